"""All that is known of a member. Its functions, sheet, schedule, report and manual page read it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from rcxl.aci318.combinations import KINDS
from rcxl.core.code import Code
from rcxl.core.ops import Values
from rcxl.members.fields import Block, Field, Result, entries
from rcxl.sections.checks import Verdict


class Inputs(dict[str, Any]):
    """Values by name, which are also attributes. `loads` has the rows of the table of loads.

    With `as_typed` a blank in the design is refused, and with `by_rule` it is filled in by the
    member's `size`, where there would else be a search.
    """

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None

    def having(self, values: Mapping[str, Values]) -> "Inputs":
        return Inputs(self | dict(values))


class Outcome(NamedTuple):
    """`not_checked` has what these inputs call for and no check covers, each with its condition."""

    results: Mapping[str, Values]
    verdict: Verdict
    not_checked: Mapping[str, Values] = {}


class Loads(NamedTuple):
    """The columns of the table of loads, and the kinds of load case that it may hold."""

    forces: Sequence[Field]
    kinds: Sequence[str] = KINDS
    usual_kind: str = ""
    """That of a row which names none."""


VERDICT = (
    Result("ratio", "Governing D/C ratio"),
    Result("ok", "Whether every check passes"),
    Result("governs", "Governing check"),
    Result("governing_clause", "Clause of the governing check"),
    Result("governing_case", "Governing combination or location"),
    Result("outcome", "OK, or the check that fails, with its clause and combination"),
    Result("not_checked", "Not checked"),
)
"""The results that every member has."""


@dataclass(frozen=True, eq=False)
class Member:
    """`check` and `size` are written on Values, so that they can be explained and written as plain
    formulas. `search` gets floats.
    """

    name: str
    title: str
    about: str
    """One sentence, for the list of templates."""
    inputs: Sequence[Block]
    results: Sequence[Block]
    check: Callable[[Inputs, Code], Outcome]
    """It gets the inputs with the design filled in."""
    summary: Sequence[str] = ()
    """The inputs and results that `rcxl recalc` prints."""
    design: Sequence[Block] = ()
    """What the engineer chooses, or leaves blank."""
    size: Callable[[Inputs, Code], Mapping[str, Values]] | None = None
    """A direct rule for the parts of the design, which a plain sheet can follow."""
    search: Callable[[Inputs, Code], Iterable[Mapping[str, Values]]] | None = None
    """Candidates for those parts, in order of cost. It keeps to the parts that are given."""
    loads: Loads | None = None
    drawing: Callable[[Any], Sequence[Any]] | None = None
    """Descriptions from `rcxl.drawings`, given the inputs, the results and `code` as attributes.
    Those may be a sheet's cells.
    """
    signs: str = ""
    """The sign convention of the loads, if the first drawing does not state it."""
    assumptions: Sequence[str] = ()
    not_checked: Sequence[str] = ()
    """Whatever the inputs are."""
    groups: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """Results that read Valid or Invalid, each with the stems of its checks' keys."""
    lines: int = 0
    """The most that its printed calculation takes, where its example is no guide to that."""
    vectorized: bool = False
    """Whether `check` takes arrays, as the rows of a long schedule need."""

    @cached_property
    def parts(self) -> dict[str, Field]:
        """Of the design."""
        return {each.name: each._replace(default=None) for each in entries(self.design)}

    @cached_property
    def fields(self) -> dict[str, Field]:
        return {each.name: each for each in entries(self.inputs)} | self.parts

    @cached_property
    def labels(self) -> dict[str, Result]:
        """Every result. One that is declared may take the place of a part's own."""
        used = (Result(f.used_name, f.label, f.symbol, f.unit) for f in self.parts.values())
        groups = (Result(name, "Whether that group of checks passes") for name in self.groups)
        return {each.name: each for each in (*used, *entries(self.results), *groups, *VERDICT)}

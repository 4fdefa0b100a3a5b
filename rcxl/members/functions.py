"""A member as an ordinary function, with an argument for each of its inputs.

So a member is read, explained, run over rows and written as plain formulas as any function is.
"""

from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any

import numpy as np

from rcxl.calls.declaration import Declaration, Returns
from rcxl.calls.python import answer
from rcxl.calls.results import Table
from rcxl.core.code import CODES, DEFAULT_CODE, NO_UNIT, Code, Unit
from rcxl.core.errors import InputError
from rcxl.core.flow import writing
from rcxl.core.nodes.graph import Unwritable, current
from rcxl.core.ops import untraced
from rcxl.inputs.kinds import Choice, Flag, Kind
from rcxl.inputs.ranges import Argument
from rcxl.members import printing, running
from rcxl.members.declaration import Inputs, Member
from rcxl.members.fields import by_units
from rcxl.members.loads import LoadCase
from rcxl.sections.checks import Check
from rcxl.steps.tracing import as_terms, run_traced

CHECK, RESULTS, DESIGN, CALCULATION = "check", "results", "design", "calculation"
BOTH = "both"
"""The results, and after them each cell of the table of checks under a label of its own."""
PRINTED = "printed"
"""On Nodes, the results of BOTH have the rows of the calculation under this label."""
OUTCOME = "outcome"
"""The `Outcome` itself, for a report."""
ENVELOPE, LAYOUT, UNCHANGED = "envelope", "layout", "unchanged"
AS_TYPED, BY_RULE = OPTIONS = "as_typed", "by_rule"
_PARTS = ("demand", "capacity", "ratio", "clause", "case", "result")
Cases = tuple[tuple[str, str], ...]
"""The kind and the name of each row of the table of loads."""


def load_name(force: str, kind: str, name: str) -> str:
    """A cell of the table of loads as a single input, such as P[W: North]."""
    return f"{force}[{kind}]" if name == kind else f"{force}[{kind}: {name}]"


def _arguments(member: Member, cases: Cases, code: Code) -> tuple[Argument, ...]:
    found = [field.argument(code) for field in member.fields.values()]
    for case in cases:
        assert member.loads
        for force in member.loads.forces:
            named = force._replace(
                name=load_name(force.name, *case), label=f"{force.label}, {case[1]}"
            )
            found.append(named.argument(code))
        found.append(Argument(load_name(ENVELOPE, *case), Flag(""), None, f"Envelope, {case[1]}"))
    names = "The names of the inputs, which a plain copy cannot follow if they change"
    layout = Argument(LAYOUT, Choice("", UNCHANGED), None, names)
    typed = Argument(AS_TYPED, Flag(""), None, "Whether to refuse a blank in the design")
    rule = Argument(BY_RULE, Flag(""), None, "Whether to design as a plain copy does")
    return *found, typed, rule, layout, Argument("code", Kind(""), None, "Edition and units")


def example_lines(member: Member) -> int:
    """How many the example's calculation has."""
    code = CODES[DEFAULT_CODE]
    function = function_of(member, CALCULATION, (), code)
    example = {name: by_units(each.example, code) for name, each in member.fields.items()}
    return len(answer(function, [example.get(name) for name in function.places]))


@cache
def example_checks(member: Member) -> dict[str, Check]:
    """The member's checks by key, which are the same ones whatever its inputs are."""
    code, fields = CODES[DEFAULT_CODE], member.fields.items()
    example = {k: f.argument(code).read(by_units(f.example, code), code) for k, f in fields}
    with np.errstate(all="ignore"):
        outcome = running.in_plain_values(
            running.evaluated, member, Inputs(example, loads=[]), code
        )
    return outcome.verdict.checks


def check_labels(member: Member) -> dict[str, Unit]:
    return {
        f"{key}.{part}": check.unit if part in ("demand", "capacity") else NO_UNIT
        for key, check in example_checks(member).items()
        for part in _PARTS
    }


class MemberFunction(Declaration):
    """RC_CHECK, RC_RESULTS, RC_DESIGN or RC_CALCULATION, for one member and one set of load cases.

    `lines` is how many rows the calculation is to have, if that is fixed.
    """

    mixed = True

    def __init__(
        self, member: Member, view: str, cases: Cases, code: Code, arrays: bool, lines: int
    ) -> None:
        def body(*values: Any) -> Any:
            if view == CALCULATION:
                return self._calculation(values)
            return self._answer(self.inputs(values), values[-1])

        body.__name__, body.__doc__ = RESULTS if view == BOTH else view, member.title
        named = member.parts if view == DESIGN else member.labels
        units = {k: v.unit for k, v in named.items()} | (
            check_labels(member) if view == BOTH else {}
        )
        returns: Returns = Table if view in (CHECK, CALCULATION) else units
        super().__init__(body, "Members", returns, each_row=not arrays)
        self.member, self.view, self.cases, self.code = member, view, cases, code
        self.arguments, self.lines = _arguments(member, cases, code), lines

    def inputs(self, values: Sequence[Any]) -> Inputs:
        named, member = dict(zip(self.places, values, strict=True)), self.member
        forces = [each.name for each in member.loads.forces] if member.loads else []
        loads = [
            LoadCase(
                name,
                kind,
                {force: named[load_name(force, kind, name)] for force in forces},
                named[load_name(ENVELOPE, kind, name)],
            )
            for kind, name in self.cases
        ]
        return Inputs({name: named[name] for name in (*member.fields, *OPTIONS)}, loads=loads)

    def _calculation(self, values: Sequence[Any]) -> Table:
        if writing():
            raise Unwritable("RC_CALCULATION has a plain form only on a member's own tab")
        whole, values = (
            function_of(self.member, OUTCOME, self.cases, self.code),
            [*map(untraced, values)],
        )
        results, verdict, _ = run_traced(whole, as_terms(whole, values, values), self.code)
        design = (results[part.used_name] for part in self.member.parts.values())
        return Table(printing.COLUMNS, printing.rows(verdict, self.code, self.lines, design))

    def _answer(self, m: Inputs, code: Code) -> Any:
        start = len(current().nodes) if writing() else 0
        if self.view == DESIGN:
            parts = running.designed(self.member, m, code)
            return {name: running.blank_if_absent(each) for name, each in parts.items()}
        outcome = running.evaluated(self.member, m, code)
        if self.view == OUTCOME:
            return outcome
        if self.view == CHECK:
            return running.table_of_checks(outcome, code)
        results = {name: running.blank_if_absent(each) for name, each in outcome.results.items()}
        for row in running.table_of_checks(outcome, code) if self.view == BOTH else ():
            cells = dict(zip(running.CHECK_COLUMNS, row, strict=True))
            results |= {f"{cells['key']}.{part}": cells[part] for part in _PARTS}
        if self.lines and writing():
            results[PRINTED] = printing.formulas(outcome.verdict, code, self.lines, start)
        return results

    def refusal(self, first: InputError, raw: Sequence[Any], code: Code) -> InputError:
        """It names every input that cannot be read."""
        faults = []
        for argument, value in zip(self.arguments[:-1], raw, strict=False):
            try:
                argument.read(value, code)
            except InputError as fault:
                faults.append(str(fault))
        return InputError(". ".join(faults), first.cell_error)


@lru_cache(maxsize=128)
def function_of(
    member: Member, view: str, cases: Cases, code: Code, arrays: bool = False, lines: int = 0
) -> MemberFunction:
    """With `arrays`, its rows are calculated together, and none may leave its design blank."""
    return MemberFunction(member, view, cases, code, arrays and member.vectorized, lines)

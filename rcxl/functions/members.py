"""RC_CHECK, RC_RESULTS, RC_DESIGN and RC_CALCULATION, which serve every member."""

from collections.abc import Callable, Sequence
from typing import Annotated, Any

from rcxl.arguments.common import Edition
from rcxl.calls.declaration import WHOLE, Declaration
from rcxl.calls.python import answer
from rcxl.calls.results import Table
from rcxl.core.code import DEFAULT_CODE
from rcxl.core.errors import InputError
from rcxl.inputs.edition import read_code
from rcxl.inputs.kinds import Count, Flag, Kind
from rcxl.inputs.ranges import CellError, is_blank, is_range
from rcxl.members import catalog
from rcxl.members.binding import Binding, bound
from rcxl.members.functions import BOTH, function_of

__all__ = ["calculation", "check", "design", "results"]

Name = Annotated[Any, Kind('The member, named as its template is, such as "footing"')]
Named = Annotated[Any, Kind("Two columns, or two rows: the inputs' names and their values"), WHOLE]
LoadTable = Annotated[
    Any, Kind("A table with headers and a row for each load case, of a kind such as D or W"), WHOLE
]
Names = Annotated[Any, Kind("The inputs' names, where inputs has only their values"), WHOLE]


class AnyMember(Declaration):
    """It stands for the function of whichever member it is given."""

    def binding(
        self, raw: Sequence[Any], value: Callable[[Any], Any] = lambda cell: cell
    ) -> Binding:
        """`value` reads a cell, where `raw` has more than the values."""
        cells = dict(zip(self.places, raw, strict=True))
        single = {k: None if v is None or is_range(v) else value(v) for k, v in cells.items()}
        for name, each in single.items():
            if isinstance(each, CellError):
                raise InputError(f"{name} holds the error {each.value}", each.value)
            if name in ("member", "checks", "rows") and is_range(cells[name]):
                raise InputError(f"{name} is one value for the whole call, not a range")
        if is_blank(single["member"]):
            raise InputError(f"member is blank. Use one of {', '.join(catalog.NAMES)}")
        checks = (
            self.arguments[-1].read(single["checks"], read_code(None))
            if "checks" in cells
            else False
        )
        inputs, loads, names = (
            cells[name] if is_range(cells[name]) or not is_blank(single[name]) else None
            for name in ("inputs", "loads", "names")
        )
        member, code = (
            catalog.find(single["member"]),
            read_code(value(cells["code"]) if is_range(cells["code"]) else single["code"]),
        )
        found = bound(member, BOTH if checks else self.name, code, inputs, loads, names, value)
        pinned = [[cells[name]] for name in ("member", "checks") if cells.get(name) is not None]
        function = found.function
        if rows := "rows" in cells and self.arguments[-1].read(single["rows"], code):
            lines = 0 if rows != rows else int(rows)
            function = function_of(member, self.name, function.cases, code, lines=lines)
        return Binding(function, [*found.cells[:-1], cells["code"]], pinned + found.pinned)

    def resolved(self, raw: Sequence[Any]) -> tuple[Declaration, list[Any]]:
        return self.binding(raw)[:2]


def _answer(function: Callable[..., Any], *raw: Any) -> Any:
    return answer(*GENERIC[function.__name__].resolved(raw))


def check(
    member: Name,
    inputs: Named,
    code: Edition = DEFAULT_CODE,
    loads: LoadTable = None,
    names: Names = None,
) -> Table:
    """Every check of a member, as a table: key, check, demand, capacity, unit, ratio, clause, case
    and result, which is OK or NG. Any part of the design that is left blank is designed first.

    In a worksheet, a check that does not apply keeps its row, with no result, so that the table
    keeps its size. In Python it is left out, and `inputs` may be a dict.
    """
    table = _answer(check, member, inputs, code, loads, names)
    return Table(table.columns, [row for row in table if row[-1]])


def results(
    member: Name,
    inputs: Named,
    code: Edition = DEFAULT_CODE,
    loads: LoadTable = None,
    names: Names = None,
    checks: Annotated[
        Any, Flag("TRUE adds each cell of RC_CHECK, under a label such as soil.ratio")
    ] = False,
) -> dict[str, Any]:
    """A member's results as a labeled table, under the names that its sheet gives them. `ok` is
    the verdict, `ratio` and `governs` are the governing check's, and `not_checked` is the rest.
    """
    return _answer(results, member, inputs, code, loads, names, checks)


def design(
    member: Name,
    inputs: Named,
    code: Edition = DEFAULT_CODE,
    loads: LoadTable = None,
    names: Names = None,
) -> dict[str, Any]:
    """The parts of a member's design that were left blank, as a labeled table. RC_CHECK says
    whether the member then passes: a part that was given may still fail.
    """
    return _answer(design, member, inputs, code, loads, names)


def calculation(
    member: Name,
    inputs: Named,
    code: Edition = DEFAULT_CODE,
    loads: LoadTable = None,
    names: Names = None,
    rows: Annotated[
        Any, Count("How many rows to give, so that it fills a fixed range", 2, 2000)
    ] = None,
) -> Table:
    """A member's calculation as its sheet prints it: step, equation, value, unit and clause. Each
    check has a row with its D/C ratio and OK or NG, and then the steps of the case that governs it.
    """
    return _answer(calculation, member, inputs, code, loads, names, rows)


GENERIC = {
    each.__name__: AnyMember(
        each, "Members", {} if each in (results, design) else Table, each_row=True
    )
    for each in (check, results, design, calculation)
}

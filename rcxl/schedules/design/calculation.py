"""A schedule's calculation, held both as values and as the formulas that give them.

A step names its arguments' columns once. That gives the call over all the rows here, and the RC_
formula of each row in a workbook, so the two cannot differ.
"""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from rcxl.calls.declaration import Declaration
from rcxl.calls.results import heading
from rcxl.calls.rows import Rows
from rcxl.core.code import NO_UNIT, Code, Unit
from rcxl.core.errors import VALUE, InputError
from rcxl.core.nodes.graph import NUMBER, TEXT, TRUTH, Node
from rcxl.core.ops import TOLERANCE
from rcxl.inputs.ranges import REQUIRED, Argument, CellError
from rcxl.members.binding import bound
from rcxl.members.declaration import Member
from rcxl.members.functions import AS_TYPED, DESIGN, RESULTS, function_of
from rcxl.registry.declared import DECLARED
from rcxl.schedules import progress
from rcxl.schedules.reading.cells import Cells, objects
from rcxl.schedules.reading.headers import CALLOUTS, is_quantity, unit_of
from rcxl.schedules.reading.numbers import DECIMALS, factor, in_code_units
from rcxl.schedules.reading.tables import Column, Table, text
from rcxl.xlsx import formulas

OK, FAIL, ERROR = "OK", "FAIL", "ERROR"
GOVERNING = "greatest ratio"
_CELL = re.compile(r"\{[^}]*\}")


class Live(NamedTuple):
    """A value for each row, and its formula, in which {name} stands for that column's cell."""

    cells: list[Any]
    formula: str = ""
    reason: str = '""'
    """The formula for why a function refused."""

    def node(self) -> Node:
        kinds = set(map(type, self.cells))
        kind = TRUTH if bool in kinds else TEXT if kinds & {str, float} == {str} else NUMBER
        return formulas.cell(self.formula, kind)


class Rule(NamedTuple):
    broken: Live
    status: str
    message: Live


@dataclass
class Checked:
    """A member's results by name, and its verdict as the rules and the remark of `Work.close`."""

    results: Mapping[str, Live]
    rules: list[Rule]
    remark: Live

    def __getitem__(self, name: str) -> Live:
        return self.results[name]


@dataclass
class Result:
    header: str
    cells: list[Any]
    """None for a blank, and a CellError where a function refused."""
    formula: str
    unit: Unit = NO_UNIT
    working: bool = False
    """Needed by the formulas alone, so that only a workbook has it."""
    typed: set[int] = field(default_factory=set)
    """The rows that hold a value for the user to edit, in place of the formula."""


class Link(NamedTuple):
    """For each row, another row: its formula knows that one's cell as {name@link}."""

    work: "Work"
    rows: Sequence[int]


def is_error(cell: Any) -> bool:
    return type(cell) is CellError


def refusal(live: Live, status: str) -> Rule:
    """The rule that a function gives an answer."""
    reasons = [cell.reason if is_error(cell) else "" for cell in live.cells]
    refused = Live(list(map(is_error, live.cells)), f"ISERROR({live.formula})")
    return Rule(refused, status, Live(reasons, live.reason))


def _picked(function: str, arguments: str, columns: Mapping[str, list[Any]]) -> dict[str, Live]:
    formula = f"{function}({arguments})"
    reason = f'INDEX(RC_EXPLAIN("{function}",{arguments}),1,1)'
    reason = f"MID({reason},{len(f'{function} refuses: ') + 1},999)"
    return {
        label: Live(cells, f'VLOOKUP("{label}",{formula},2,FALSE)' if label else formula, reason)
        for label, cells in columns.items()
    }


def argument_of(function: str, name: str, required: bool = False) -> Argument:
    found = DECLARED[function].arguments[DECLARED[function].places[name]]
    return found._replace(default=REQUIRED if required else None)


def _validate(table: Table, column: Column, argument: Argument, code: Code) -> None:
    low, high = argument.kind.bare(code)
    used, scale = in_code_units(column, code), factor(column, code)
    doubtful = ~((low <= used.numbers) & (used.numbers <= high))
    if not doubtful.any():
        return
    places, cells = column.cells.replaced(~doubtful, Cells.same(low, len(table))).coded()
    converted = in_code_units(replace(column, cells=Cells.of(cells)), code)
    faults: list[str | None] = []
    for place, (cell, given) in enumerate(zip(cells, converted, strict=True)):
        try:
            value = argument.read(given, code)
        except InputError as error:
            typed = f" = {text(cell)}, converted to " if scale != 1 and cell != given else " = "
            faults.append(str(error).replace(" = ", typed, 1))
            continue
        faults.append(None)
        if type(cell) is str and is_quantity(column.field):  # such as 1'-6"
            cells[place] = float(value) / scale if value == value else None
    why = Cells(places, faults)
    table.fault(doubtful & ~why.blank, why)
    column.cells = column.cells.replaced(column.cells.says(bool), Cells(places, cells))


def validate(table: Table, arguments: Mapping[str, Argument], code: Code) -> None:
    """Give each row its first bad cell as a fault, under the column's own header."""
    for name in filter(table.__contains__, arguments):
        _validate(table, table[name], arguments[name]._replace(name=table[name].header), code)


class Work:
    def __init__(self, table: Table, code: Code) -> None:
        self.table, self.code = table, code
        self.results: dict[str, Result] = {}
        self.inputs: dict[str, Live] = {}
        self.links: dict[str, Link] = {}
        self.names: dict[str, list[str]] = {}
        """Lists of inputs' names, by the defined name that formulas know each by."""
        self.not_checked: list[str] = []
        """In any row, beyond what its member lists."""
        self.failures: set[int] = set()
        """The rows whose fault is that no design exists. They FAIL, and the rest are an ERROR."""
        for column in (each for each in table.columns if each.field and each.shown):
            name, cell = column.field, f"{{in_{column.field}}}"
            self.inputs[name] = Live(cells := in_code_units(column, code).tolist(), cell)
            if name in CALLOUTS and column.unit:
                marked = f'{cell}&"mm"' if column.unit == "mm" else f'"#"&{cell}'
                formula = f'IF(ISNUMBER({cell}),{marked},{cell}&"")'
            elif (scale := factor(column, code)) != 1 and name != "length":
                formula = f"ROUND({cell}*{scale!r},{DECIMALS})"
                formula = f'IF(ISNUMBER({cell}),{formula},IF({cell}="","",NA()))'
            else:
                continue
            used = Live([*cells], formula)
            self.inputs[name] = self.add(f"{name} used", used, unit_of(name), working=True)

    def __len__(self) -> int:
        return len(self.table)

    @property
    def governing(self) -> str:
        """The result that a row is ranked by. A beam's `ratio` is for flexure alone."""
        return GOVERNING if GOVERNING in self.results else "ratio"

    def given(self, *names: str, **renamed: str) -> dict[str, Live]:
        """Arguments from those of the columns that the table has."""
        pairs = dict(zip(names, names, strict=True)) | renamed
        return {key: self.inputs[name] for key, name in pairs.items() if name in self.inputs}

    def constant(self, value: float | str) -> Live:
        return Live([value] * len(self), f'"{value}"' if type(value) is str else f"{value:g}")

    def or_zero(self, name: str) -> Live:
        if name not in self.inputs:
            return self.constant(0.0)
        cells, cell, _ = self.inputs[name]
        return Live([each or 0.0 for each in cells], f'IF({cell}="",0,{cell})')

    def derive(self, function: Callable[..., Any], *args: Live) -> Live:
        """A little arithmetic between calls, written on Values. An error is passed on."""
        with formulas.tracing():
            formula = formulas.text(function(*(each.node() for each in args)))
        columns = [each.cells for each in args]
        if not (self.table.faults or any(CellError in map(type, each) for each in columns)):
            with suppress(TypeError):
                return Live(list(map(function, *columns)), formula)

        def cell(row: int, *values: Any) -> Any:
            try:
                return (
                    None
                    if row in self.table.faults
                    else next(filter(is_error, values), None) or function(*values)
                )
            except TypeError:  # arithmetic on text
                return CellError(VALUE)

        return Live(list(map(cell, range(len(self)), *columns)), formula)

    def choose(self, test: Live, yes: Live, no: Live) -> Live:
        """An error in the branch that is not taken does no harm."""
        rows = zip(test.cells, yes.cells, no.cells, strict=True)
        cells = [chosen if is_error(chosen) else a if chosen else b for chosen, a, b in rows]
        return Live(cells, f"IF({test.formula},{yes.formula},{no.formula})", yes.reason)

    def unless_error(self, live: Live, value: float | str) -> Live:
        cells = [value if is_error(cell) else cell for cell in live.cells]
        return Live(cells, f"IFERROR({live.formula},{self.constant(value).formula})")

    def linked(self, link: str, name: str) -> Live:
        """A result, or an input by the name in_b, in the rows that a link leads to."""
        work, rows = self.links[link]
        source = work.results[name] if name in work.results else work.inputs[name[3:]]
        dead = work.table.faults if name in work.results and "status" not in work.results else ()
        return Live([None if r in dead else source.cells[r] for r in rows], f"{{{name}@{link}}}")

    def typed(self, name: str, cells: list[Any], unit: Unit = NO_UNIT, **more: Any) -> Live:
        """A column of results that are not formulas, but values for the user to edit."""
        return self.add(name, Live(cells), unit, typed=set(range(len(self))), **more)

    def add(self, name: str, live: Live, unit: Unit = NO_UNIT, **more: Any) -> Live:
        """Make a column of it. Later formulas then read that cell."""
        self.results[name] = Result(heading(name, unit, self.code), *live[:2], unit, **more)
        return live._replace(formula=f"{{{name}}}")

    def _run(
        self, declared: Declaration, rows: Iterable[int] | None, args: Mapping[str, Live]
    ) -> dict[str, list[Any]]:
        """The cells for each label of a result, or "" for a lone one, in the rows with no fault."""
        size = len(self)
        rows = [r for r in (range(size) if rows is None else rows) if r not in self.table.faults]
        labels = declared.returns if isinstance(declared.returns, Mapping) else [""]
        columns = {label: np.full(size, None, dtype=object) for label in labels}
        given = {name: objects(live.cells) for name, live in args.items()}
        for part in progress.blocks(len(rows), declared.excel_name):
            block = rows[part.start : part.stop]
            cells = {name: column[block] for name, column in given.items()} | {"code": self.code}
            raw = list(map(cells.get, declared.places))
            outcome = Rows(declared, raw)
            for label, values in outcome.values.items():
                columns[label][block] = values
            for at, fault in outcome.faults.items():
                passed = filter(is_error, (each[at] for each in raw if type(each) is np.ndarray))
                error = next(passed, CellError(fault.cell_error, str(fault)))
                for column in columns.values():
                    column[block[at]] = error
        return {label: cells.tolist() for label, cells in columns.items()}

    def call(
        self, function: str, rows: Iterable[int] | None = None, /, **args: Live
    ) -> dict[str, Live]:
        declared = DECLARED[function]
        written = {name: live.formula for name, live in args.items()} | {"code": "code"}
        listed = ",".join(written.get(each.name, "") for each in declared.arguments).rstrip(",")
        return _picked(declared.excel_name, listed, self._run(declared, rows, args))

    def _of_member(
        self, member: Member, view: str, rows: Iterable[int] | None, inputs: Mapping[str, Live]
    ) -> dict[str, list[Any]]:
        function, cells, _ = bound(member, view, self.code, dict(inputs))
        free = AS_TYPED in inputs and "No" in inputs[AS_TYPED].cells[:1]
        arrays = view != DESIGN and not (free and member.search)
        function = function_of(member, view, function.cases, self.code, arrays)
        named = zip(function.places, cells, strict=True)
        return self._run(function, rows, {name: live for name, live in named if live})

    def designed(self, member: Member, /, **inputs: Live) -> dict[str, list[Any]]:
        """Each part of the design, of which none is given."""
        return self._of_member(member, DESIGN, None, inputs)

    def tried(
        self, member: Member, rows: Iterable[int] | None = None, /, **inputs: Live
    ) -> dict[str, list[Any]]:
        """The values of a member's results, for a search. They get no columns."""
        return self._of_member(member, RESULTS, rows, inputs)

    def member(self, member: Member, /, **inputs: Live) -> Checked:
        """Its inputs get columns side by side. A design that is given must stay whole,
        unless `as_typed` is "No".
        """
        if inputs.keys() & member.parts.keys():
            inputs.setdefault(AS_TYPED, self.constant("Yes"))
        self.names[names := member.name.replace("-", "_") + "_inputs"] = list(inputs)
        block = []
        for name, live in inputs.items():
            blank = f'IF({live.formula}="","",{live.formula})'
            copied = Live([*live.cells], blank if _CELL.fullmatch(live.formula) else live.formula)
            block.append(self.add(f"{member.name}: {name}", copied, working=True).formula)
        listed = f'"{member.name}",{block[0]}:{block[-1]},code,,{names}'
        found = _picked("RC_RESULTS", listed, self.tried(member, None, **inputs))
        outcome = self.add("outcome", found["outcome"], working=True)
        failed = Rule(self.derive(lambda said: said != "OK", outcome), FAIL, outcome)
        always = "; ".join(member.not_checked)
        omitted = self.add("not checked", found["not_checked"], working=True)
        remark = Live(
            [
                f"Not checked: {each[: -len(always) - 2]}." if each != always else ""
                for each in (cell if type(cell) is str else always for cell in omitted.cells)
            ],
            f'IF(LEN({omitted.formula})={len(always)},"","Not checked: "&'
            f'LEFT({omitted.formula},LEN({omitted.formula})-{len(always) + 2})&".")',
        )
        return Checked(found, [refusal(outcome, FAIL), failed], remark)

    def refuse(self, live: Live) -> None:
        """Make a function's refusals the faults of their rows."""
        for row, cell in enumerate(live.cells):
            if is_error(cell):
                self.table.faults.setdefault(row, cell.reason)

    def unweakened(self, several: Sequence[bool], **strengths: Live) -> list[Rule]:
        """A row that stands for several loadings vouches for no lesser design than the run's."""
        if not any(several):
            return []
        pairs = []
        for name, live in strengths.items():
            rows = zip(live.cells, several, strict=True)
            cells = [cell if many and type(cell) is float else 0.0 for cell, many in rows]
            ran = self.typed(f"{name} in the run", cells, working=True)
            pairs.append(f"{live.formula}<{ran.formula}*{1 - TOLERANCE}")
        why = "The design is weakened, and only its governing loads are checked here: run again"
        weakened = Live([False] * len(self), f"OR({','.join(pairs)})")
        return [Rule(weakened, ERROR, self.constant(why))]

    def close(
        self,
        rules: Sequence[Rule],
        remark: Live,
        order: Sequence[str] = (),
        after: Sequence[str] = (),
    ) -> None:
        """Add the status and message of the first rule that each row breaks, or else the remark.

        A row with a fault has no results. The columns are put in order, with those `after` the
        message, and the working last.
        """
        status, message = [OK] * len(self), list(remark.cells)
        status_formula, message_formula = f'"{OK}"', remark.formula
        for broken, verdict, why in reversed(rules):
            for row in (row for row, cell in enumerate(broken.cells) if cell is True):
                status[row], message[row] = verdict, why.cells[row]
            status_formula = f'IF({broken.formula},"{verdict}",{status_formula})'
            message_formula = f"IF({broken.formula},{why.formula},{message_formula})"
        self.add("status", Live(status, status_formula))
        self.add("message", Live(message, message_formula))
        shown = [name for name, each in self.results.items() if not each.working]
        shown.sort(key=after.__contains__)
        names = [*filter(self.results.__contains__, order), *shown, *self.results]
        self.results = {name: self.results[name] for name in names}
        for row, fault in self.table.faults.items():
            for result in self.results.values():
                result.cells[row] = None
            status[row], message[row] = FAIL if row in self.failures else ERROR, fault


class LeftOut(NamedTuple):
    """Members of the file that are in no schedule."""

    kind: str
    number: int
    why: str


class Schedules(NamedTuple):
    """All that a run gives."""

    works: dict[str, Work]
    """By kind of member."""
    notes: list[str]
    building: bool
    left_out: Sequence[LeftOut] = ()
    cases: Mapping[str, str] = {}
    """By each load case of the file, what was done with it."""

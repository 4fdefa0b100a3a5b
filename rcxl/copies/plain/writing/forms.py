"""Where a plan's cells go, and the words around them: down a page, or along one row of a table."""

import re
from collections import Counter
from collections.abc import Mapping
from functools import cached_property
from itertools import count
from typing import Any, NamedTuple

from rcxl.copies.plain.planning.evaluating import Evaluator
from rcxl.copies.plain.planning.expressions import Ref, Span, reads
from rcxl.copies.plain.planning.plan import Line, Plan
from rcxl.xlsx.formulas import written

MAIN, ROWS, GRIDS, LISTS = "Workings", "Workings by row", "Workings aside", "Workings lists"
COLUMNS = ("Step", "Symbol", "Formula", "Value", "Unit", "Clause")
FORMULA, VALUE, FAULT = 3, 4, 7
ELSEWHERE = re.compile(r"\[\0(\d+)\]")
"""In a formula's words, this stands for the address of a line that is set aside."""
_LONGEST_SHOWN, _WIDEST = 280, 250
FIRST_IN_ROW = 3
"""A table's row begins with the number of the row that asks, and with its status."""


class Spot(NamedTuple):
    """A cell: its row counts from the block's first on that page."""

    page: str
    row: int
    column: int


class Words(NamedTuple):
    title: str
    symbol: str
    formula: str
    unit: str
    clause: str


def look(line: Line) -> str:
    looks = {"result": "result", "fault": "fault", "input": "value", "step": "value"}
    return looks.get(line.role, "minor")


class Form:
    def __init__(self, plan: Plan) -> None:
        self.plan, self.traced, self.evaluator = plan, plan.traced, Evaluator(plan)
        self.read = self._read()
        """How often each line is named in what a reader is shown."""
        self._symbols = [line.label.symbol if line.label else "" for line in plan.lines]
        numbers, taken = {"q": count(1), "t": count(1)}, Counter[str]()
        for at in sorted(self.read):
            line = plan.lines[at]
            if line.row:
                self._symbols[at] += f"[\0{at}]"
            elif not self._symbols[at] and line.role in ("part", "step"):
                letter = "q" if line.off is False else "t"
                self._symbols[at] = f"{letter}{next(numbers[letter])}"
        for at, uses in self.read.most_common():  # no two of them have one name
            taken[symbol := self._symbols[at]] += uses > 0
            self._symbols[at] += f"_{taken[symbol]}" * (uses > 0 and taken[symbol] > 1)

    def _read(self) -> Counter[int]:
        """Any other line only decides what is calculated, or gathers the reasons for a refusal."""
        lines, outcome = self.plan.lines, self.plan.outcome
        waiting = [
            at for at, line in enumerate(lines) if line.label and not line.row and at != outcome
        ]
        found = Counter(dict.fromkeys(waiting, 0))
        for at in waiting:
            for each in reads(lines[at].shown):
                waiting += [each] * (each not in found)
                found[each] += 1
        return found

    def _name(self, part: Any) -> str:
        if type(part) is Span:
            return f"[\0{part.first}]:[\0{part.last}]"
        if type(part) is not Ref:
            return f"[{part.table}: {part.heading}]"
        symbol = self._symbols[part.line]
        return f"({symbol})" if "/" in symbol and symbol[0] != "(" else symbol

    def words(self, at: int) -> Words:
        line, code = self.plan.lines[at], self.traced.code
        told = line.shown is not None and at in self.read
        shown = written(line.shown, self._name, symbols=True) if told else ""
        if len(shown) > _LONGEST_SHOWN:
            shown = shown[:_LONGEST_SHOWN].rpartition(" ")[0] + " …"
        symbol = self._symbols[at].partition("[\0")[0]
        if line.label is None:
            title = "Condition" if line.off is False else "Part of what follows"
            return Words("" if line.role == "fault" else title, symbol, shown, "", "")
        _, title, unit, clause = line.label
        return Words(title, symbol, shown, code.unit(unit), code.clause(clause) if clause else "")

    @cached_property
    def along(self) -> list[int]:
        """The lines in the order of a table's columns: what is set aside comes last."""
        lines = self.plan.lines
        return sorted(
            range(len(lines)), key=lambda at: bool(lines[at].row) or lines[at].role == "fault"
        )

    @cached_property
    def upright(self) -> "Upright":
        return Upright(self)


class Upright:
    """A block down the page. Its first row is its heading, and its second its status."""

    def __init__(self, form: Form) -> None:
        plan, traced = form.plan, form.traced
        self.spots: dict[int, Spot] = {}
        self.texts: list[tuple[Spot, str, str]] = []
        """The words that every such block has, each with its look."""
        self.folded: list[int] = []
        self.heights = {MAIN: 2, GRIDS: 0}
        self._form, self._lines = form, plan.lines
        for remark in dict.fromkeys(traced.graph.remarks):
            self._row(["Method", "", remark, "", "", ""], "aside")
        tabled = {at for row in plan.results for at in row} if traced.function.spills else set()
        on_tab = {at for row in (*plan.results, *plan.printed) for at in row if plan.printed}
        aside: dict[str, dict[int, list[int]]] = {}
        for at, line in enumerate(plan.lines):
            if at in on_tab:
                continue
            if line.row and line.role != "fault":
                aside.setdefault(line.row[0], {}).setdefault(line.row[1], []).append(at)
            elif at not in tabled and line.role != "fault":
                self._step(at)
        for raw, fault in plan.faults.items():
            self.spots[fault] = self.spots[raw]._replace(column=FAULT)
        if tabled or aside:
            self.heights[GRIDS] = 1
        if tabled:
            self._table(plan)
        for title, rows in aside.items():
            self._set_aside(title, rows)

    def _row(self, texts: list[str], style: str) -> int:
        row = self.heights[MAIN]
        self.heights[MAIN] += 1
        for column, text in enumerate(texts, 1):
            own = {2: "symbol", 5: "aside", 6: "aside"}.get(column, style)
            self.texts.append((Spot(MAIN, row, column), text, own))
        return row

    def _step(self, at: int) -> None:
        title, symbol, formula, unit, clause = self._form.words(at)
        line = self._lines[at]
        labelled = isinstance(self._form.traced.function.returns, Mapping)
        if labelled and line.role == "result" and at != self._form.plan.outcome:
            # With its value and its unit, the label makes the table that the function gives.
            title, symbol, formula = f"Result, from {formula}"[:120], "", symbol
        style = "aside" if look(line) == "minor" or at == self._form.plan.outcome else "text"
        row = self._row([title, symbol, formula, "", unit, clause], style)
        self.spots[at] = Spot(MAIN, row, VALUE)
        self.folded += [row] * (at not in self._form.read)

    def _grid_row(self, texts: list[str], style: str = "column") -> int:
        row = self.heights[GRIDS]
        self.heights[GRIDS] += 1
        self.texts += [(Spot(GRIDS, row, at), text, style) for at, text in enumerate(texts, 1)]
        return row

    def _table(self, plan: Plan) -> None:
        self._grid_row(["Result", *plan.traced.headings])
        for number, cells in enumerate(plan.results, 1):
            row = self._grid_row([str(number)], "aside")
            self.spots |= {at: Spot(GRIDS, row, column) for column, at in enumerate(cells, 2)}

    def _set_aside(self, title: str, rows: dict[int, list[int]]) -> None:
        """A table with a row for each step of a search. Cells of one name share a column, unless
        that makes it too wide for an older spreadsheet.
        """
        columns: dict[tuple[str, int], int] = {}
        first = self.heights[GRIDS] + 1
        for row, lines in enumerate(rows.values(), first):
            seen = Counter[str]()
            for at in lines:
                label = self._lines[at].label
                name = (label.symbol or label.title) if label else ""
                seen[name] += 1
                column = columns.setdefault((name, seen[name]), len(columns) + 2)
                self.spots[at] = Spot(GRIDS, row, column)
        if len(columns) > _WIDEST:
            self._grid_row([title])
            for place, at in enumerate(at for lines in rows.values() for at in lines):
                self.spots[at] = Spot(GRIDS, first + place // _WIDEST, 2 + place % _WIDEST)
            self.heights[GRIDS] = self.spots[at].row + 1
            return
        self._grid_row([title, *(name for name, _ in columns)])
        for number in rows:
            self._grid_row([str(number + 1)], "aside")

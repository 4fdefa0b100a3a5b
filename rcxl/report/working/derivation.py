"""Each cell of a workbook as a Term, under the name that its sheet gives it."""

from collections import Counter
from collections.abc import Container, Hashable, Iterable
from typing import Any

from rcxl.copies.plain.suggestions import PREFIX
from rcxl.core.terms import Label, Term
from rcxl.recalc.calculation import Calculation
from rcxl.recalc.callbacks import Place
from rcxl.report.reading.outline import Grid, Item, Quantity
from rcxl.report.reading.workbook import named_cells, workings
from rcxl.report.working.formulas import WITH_UNIT, Formulas, Site, agree, following
from rcxl.report.working.identity import ByQuantity, is_number, key
from rcxl.steps.notation import bare, number
from rcxl.xlsx.addresses import Cell, cell_name

_DEEPEST = 30
"""Cells in a chain, before the first of them is taken as given."""


class Case(str):
    """A note that names the row of a table whose steps follow."""


def opened(term: Term) -> Term:
    """A step's own equation, within the reasons for which the step was chosen."""
    if term.op == "case":
        return Term(term.value, "case", (opened(term.args[0]), *term.args[1:]), note=term.note)
    inner = bare(term)
    equation = inner.args[0] if inner.args else Term(inner.value)
    earlier = [arg for arg in term.args if inner is not term and bare(arg) is not inner]
    return Term(term.value, "case", (equation, following(True, earlier)))


def _is_symbol(symbol: str) -> bool:
    return bool(symbol) and not {" ", "/"} & set(symbol)


def _is_quotient(term: Term) -> bool:
    return term.op == "/" and all(bare(arg).label for arg in term.args)


class Derivation:
    """`aliases` gives, for a step of the engine, the row of the sheet that shows it. `converted`
    gives, for an argument in inches, the cell that has it in feet.
    """

    def __init__(self, calculation: Calculation, items: Iterable[Item]) -> None:
        self.calculation = calculation
        self.formulas = Formulas(calculation, self)
        self.aliases = ByQuantity[Term]()
        self.converted: dict[Hashable, Term] = {}
        self._rows: dict[Place, Label] = {}
        self._grids: dict[tuple[object, int], Grid] = {}
        for item in items:
            if isinstance(item, Quantity):
                self._rows[item.place] = item.label
            elif isinstance(item, Grid):
                self._grids |= {(item.sheet, row): item for row in item.rows}
        self._symbols = Counter(label.symbol for label in self._rows.values())
        self.names = named_cells(calculation)
        self._terms: dict[Place, Term] = {}
        self._cells: set[int] = set()
        self._nameless: set[int] = set()
        """The Terms whose symbol gives way to that of the first function to read them."""
        self._anchors: dict[object, dict[Cell, Cell]] = {}
        self._depth, self._unread = 0, workings(calculation.book)

    def site(self, place: Place) -> Site | None:
        """The formula that fills a cell."""
        sheet, at = place
        if sheet not in self._anchors:
            areas = {a: b.area for a, b in sheet.blocks.items()} | self.calculation.spills[sheet]
            self._anchors[sheet] = {c: a for a, area in areas.items() for c in area.cells()}
        first = self._anchors[sheet].get(at)
        if first in sheet.formulas:
            return Site((sheet, first), (at[0] - first[0], at[1] - first[1]))
        return Site(place, None) if at in sheet.formulas else None

    def _grid(self, place: Place) -> Grid | None:
        grid = self._grids.get((place[0], place[1][0]))
        return grid if grid and place[1][1] in grid.rows[place[1][0]] else None

    def _label(self, place: Place) -> tuple[Label | None, bool]:
        """The sheet's label, and whether its symbol is one to keep."""
        if grid := self._grid(place):
            label = grid.label(place[1])
            own = [each for each in grid.header.values() if each.text.split()[:1] == [label.symbol]]
            return label, len(own) == 1 and len(label.symbol) < 4
        found = self._rows.get(place)
        symbol = found.symbol if found else ""
        worded = (
            found is not None and symbol == found.title and (len(symbol) > 3 or symbol.isascii())
        )
        return found, _is_symbol(symbol) and self._symbols[symbol] == 1 and not worded

    def read(self, place: Place, reader: Place) -> Term:
        grid, row = self._grid(place), place[1][0]
        if grid is None or (grid is self._grid(reader) and reader[1][0] == row):
            return self.cell(place)
        if grid is self._grid(reader):  # another case of the same table
            return Term(self.calculation.value(*place), "input", label=grid.label(place[1]))
        return self.cell(place)

    def governing(self, place: Place, term: Term) -> Term:
        """Name the case: a row of a table on a sheet, or of one that a function spilled."""
        (sheet, (row, _)), site, grid = place, self.site(place), self._grid(place)
        name = grid.name(row) if grid and grid.header else ""
        if not name and site and site.offset:
            first = site.place[1]
            title, value = (self.calculation.value(sheet, at) for at in (first, (row, first[1])))
            name = f"{title} {number(value)}" if isinstance(title, str) and is_number(value) else ""
        return Term(term.value, "case", (term,), note=Case(name)) if name else term

    def cell(self, place: Place) -> Term:
        if place not in self._terms:
            value, (label, firm) = self.calculation.value(*place), self._label(place)
            self._terms[place] = term = Term(value, "input" if label else "constant", label=label)
            # A search's answer is taken as given: its check follows.
            suggested = self.names.get(place, "").startswith(PREFIX) and label is not None
            body = None if suggested else self._body(place, value)
            if label is None:
                if body is not None:
                    named = bare(body).label or _is_quotient(bare(body))
                    self._terms[place] = body if named else following(value, [body])
                return self._terms[place]
            self._cells.add(id(term))
            if not firm:
                self._nameless.add(id(term))
            if not _is_symbol(label.symbol) and not suggested:
                brief = len(label.title) < 24 and "!" not in label.title
                spare = (
                    self.names.get(place) or f"[{label.title if brief else cell_name(place[1])}]"
                )
                quotient = "/" in label.symbol and not spare.startswith("ratio")
                term.label = label._replace(
                    symbol=label.symbol.replace(" ", "") if quotient else spare
                )
            if body is not None:
                term.op, term.args = "step", (body,)
                self._merge(term, body)
        return self._terms[place]

    def _body(self, place: Place, value: Any) -> Term | None:
        unread = place[0] in self._unread or self.names.get(place) == "refusal"
        site = None if unread else self.site(place)
        if site is None or self._depth >= _DEEPEST or site.place in self.calculation.kept:
            return None
        self._depth += 1
        body = self.formulas.term(site)
        self._depth -= 1
        return body if agree(body.value, value) else following(value, [body])

    def _merge(self, term: Term, body: Term) -> None:
        """A cell that only shows a step of the engine becomes that step, and one that only repeats
        another cell stands for it.
        """
        inner, own = bare(body), term.label
        if inner.label is None or own is None:
            return
        if id(inner) in self._cells:
            if id(term) in self._nameless or own.symbol == inner.label.symbol:
                term.op, term.label = "case", None
            return
        theirs = inner.label
        looked_up = inner.op == "input" and own.symbol in self._symbols
        renamed = id(term) in self._nameless and theirs.symbol and not looked_up
        symbol = theirs.symbol if renamed else own.symbol
        title = own.title if theirs.title in ("", theirs.symbol) else theirs.title
        unit = own.unit if own.unit.us else theirs.unit
        term.label = Label(symbol, title, unit, theirs.clause or own.clause)
        self._nameless.discard(id(term))
        term.args = (opened(body),)
        self.aliases.keep(inner, term)

    def _name(self, cell: Term, theirs: Label) -> None:
        if cell.label and id(cell) in self._nameless:
            self._nameless.discard(id(cell))
            cell.label = cell.label._replace(symbol=theirs.symbol)

    def link(self, given: Term, source: Term, others: Container[str]) -> None:
        """Make a function's argument the cell that it came from, or a step for its arithmetic."""
        inner, theirs = bare(source), given.label
        if theirs and inner.note == WITH_UNIT:
            source = inner = bare(inner.args[0])
            cell, factor = map(bare, inner.args) if inner.op == "·" else (inner, inner)
            scaled = factor.op == "constant" and factor.value in (12, 1000)
            if cell.label and (scaled or not agree(cell.value, given.value)):
                self._name(cell, theirs)
                self.converted.setdefault(key(given), cell)
                return
        if theirs is None or not agree(given.value, source.value) or inner.op == "constant":
            return
        if inner.label is None:
            given.op, given.args = "step", (source,)
            return
        given.op, given.args, given.label = "case", (source,), None
        if inner.label.title in others:  # fy, which is also given as fyt
            return
        self._name(inner, theirs)
        if inner.op == "input" and " " not in inner.label.title:
            inner.label = inner.label._replace(title=theirs.title)
        if not inner.label.unit.us:
            inner.label = inner.label._replace(unit=theirs.unit)

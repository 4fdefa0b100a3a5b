"""What each row of a sheet is: a heading, a note, a quantity with its label, or part of a table."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, takewhile
from typing import NamedTuple, TypeAlias

from rcxl.core.code import Clause, Unit
from rcxl.core.terms import Label
from rcxl.recalc.callbacks import Place
from rcxl.registry.declared import find
from rcxl.report.reading.cells import Entry, verdict_of
from rcxl.xlsx.addresses import Cell, Movable, cell_name
from rcxl.xlsx.book import Sheet
from rcxl.xlsx.calls import calls_in

Row: TypeAlias = dict[int, Entry]
"""By column."""

_COLUMNS = ["Symbol", "Value", "Unit", "Clause"]
_WITH_UNIT = re.compile(r"(.+?)\s*[(\[]([^()\[\]]{1,10})[)\]]")
_SYMBOL = re.compile(r"[^\W\d][\w′'’,+−]{0,9}")
_UNIT = re.compile(r"[^\s\d.]\S{0,7}")
_RATIO = re.compile(
    r"(?!.*(steel|slender|modular))(.*\b(ratio|utili[sz]ation|dcr|d/c|unity)\b)", re.I
)


class Heading(NamedTuple):
    row: int
    text: str


class Note(NamedTuple):
    row: int
    text: str


class Picture(NamedTuple):
    """Those that start in one row stand side by side."""

    row: int
    svgs: list[str]


class Quantity(NamedTuple):
    row: int
    place: Place
    entry: Entry
    label: Label
    remark: str = ""


class Grid(NamedTuple):
    """A table. Its `header` may be empty."""

    row: int
    sheet: Sheet
    header: Row
    rows: dict[int, Row]

    def ratios(self) -> list[int]:
        return [column for column, entry in self.header.items() if _RATIO.match(entry.text)]

    def failures(self) -> Iterator[Cell]:
        for number, row in self.rows.items():
            yield from (
                (number, c) for c, e in row.items() if e.calculated and verdict_of(e.value) is False
            )

    def governing(self) -> int | None:
        """Of the rows with ratios, the one that fails or else has the greatest, if any does."""
        failing = {row for row, _ in self.failures()}

        def severity(row: int) -> tuple[bool, bool, float]:
            cells = self.rows[row]
            ratios = [cells[c].value for c in self.ratios() if c in cells]
            ratios = [each for each in ratios if isinstance(each, float)]
            return bool(ratios), row in failing, max(ratios, default=0.0)

        worst = max(self.rows, key=severity)
        return worst if any(severity(worst)) else None

    def name(self, row: int) -> str:
        """What a reader calls a row, from its first cells."""
        (column, first), *_ = self.rows[row].items()
        if first.is_words:
            words = takewhile(lambda e: e.is_words and not e.calculated, self.rows[row].values())
            return " ".join([each.text for each in words][:4]) or first.text
        title = self.header[column].text if column in self.header else ""
        return f"{title} {first.text}" if title.isalpha() and len(title) > 2 else f"Row {row}"

    def label(self, at: Cell) -> Label:
        """From the column's heading, or else from the words on its left."""
        row, column = at
        beside = [e.text for c, e in self.rows[row].items() if c < column and e.is_words]
        words = self.header[column].text if column in self.header else "".join(beside[-1:])
        return labelled(words or self.sheet.label(cell_name(at)))


Item: TypeAlias = Heading | Note | Picture | Quantity | Grid


def labelled(title: str, symbol: str = "", unit: str = "", clause: str = "") -> Label:
    """The title may hold the unit, in brackets, and may itself be a symbol."""
    title = " ".join(title.split()).rstrip(" :=")
    if not unit and (found := _WITH_UNIT.fullmatch(title)):
        title, unit = found.groups()
    symbol = symbol.rstrip(" =") or title * bool(_SYMBOL.fullmatch(title))
    symbol = symbol.replace("’", "'")
    return Label(symbol, title, Unit("", unit, unit), Clause(clause, clause) if clause else None)


def by_row(cells: Mapping[Cell, Entry]) -> dict[int, Row]:
    rows: dict[int, Row] = {}
    for (row, column), entry in cells.items():
        rows.setdefault(row, {})[column] = entry
    return rows


def filled_down(sheet: Sheet, at: Cell) -> bool:
    """Whether a cell has the formula of the one above or below it, or shares an array's."""
    row, column = at
    if at not in sheet.formulas:
        return True
    own = Movable(sheet.formulas[at])
    tall = sheet.filled_by(at).shape[0] > 1
    return tall or any(sheet.formulas.get((row + n, column)) == own.moved(n) for n in (1, -1))


def _values(row: Row) -> list[int]:
    """The columns that hold more than words of description."""
    first = min(row)
    return [c for c, e in row.items() if not e.is_words or (e.calculated and c > first)]


def _quantity(sheet: Sheet, number: int, row: Row) -> Quantity | None:
    """A label, perhaps a symbol, one value, and then perhaps a unit and a remark."""
    values = _values(row) or list(row)[1:2]
    if len(values) != 1 or (values[0] == min(row) and not row[values[0]].calculated):
        return None
    at = number, values[0]
    before = [e.text.strip() for c, e in row.items() if c < at[1] and e.text.strip() != "="]
    after = [e.text.strip() for c, e in row.items() if c > at[1]]
    symbol = before.pop() if before[1:] and _SYMBOL.fullmatch(before[-1].rstrip(" =")) else ""
    unit = after.pop(0) if after and _UNIT.fullmatch(after[0]) else ""
    label = labelled(" ".join(before) or sheet.label(cell_name(at)), symbol, unit)
    return Quantity(number, (sheet, at), row[at[1]], label, " ".join(after))


def _is_header(sheet: Sheet, number: int, rows: Mapping[int, Row]) -> bool:
    row, below = rows[number], rows.get(number + 1)
    if not below or not all(entry.is_words for entry in row.values()):
        return False
    if all(entry.look.bold for entry in row.values()):
        return len(row) > 1
    listed = all(filled_down(sheet, (number + 1, c)) for c in _values(below) if below[c].calculated)
    wide = len(_values(below)) > 1 or (len(row) > 1 and not _quantity(sheet, number + 1, below))
    return wide and listed and set(below) <= set(row)


def _table(sheet: Sheet, first: int, rows: Mapping[int, Row]) -> tuple[Grid, int]:
    """The rows under a header, which blank ones do not end if the next fits it, and its last."""
    header, body, last = rows[first], dict[int, Row](), first
    for number in (each for each in rows if each > first):
        row = rows[number]
        (column, entry), *others = row.items()
        wide = (
            entry.look.bold
            or len(entry.text) > 40
            or any(a.holds((number, column)) for a in sheet.merged)
        )
        alone = not others and entry.is_words and wide
        apart = number > last + 1 and (not body or set(row) != set(rows[last]))
        if alone or apart or (body and all(e.look.bold and e.is_words for e in row.values())):
            break
        body[number], last = row, number
    numbered = [n for n, row in body.items() if set(row) == {min(header)} and len(header) > 2]
    return Grid(first, sheet, header, {n: body[n] for n in body if n not in numbered}), last


def _spilled_labels(sheet: Sheet, rows: dict[int, Row], spills: Sequence[Cell]) -> Iterator[Item]:
    """Head each RC_ table that spills with the words beside it, which leave their row."""
    for number, column in spills:
        row = rows.get(number, {})
        beside = [c for c in row if c < column and row[c].is_words and not row[c].calculated]
        if beside and len(beside) == sum(c < column for c in row) and row[column].is_words:
            yield Heading(number, " ".join(row.pop(c).text for c in beside))


def _spilled_results(sheet: Sheet, rows: dict[int, Row], spills: Sequence[Cell]) -> Iterator[Item]:
    """A function's rows of label, value and unit are quantities, and leave `rows`."""
    for top, left in spills:
        function = find(next(calls_in(sheet.formulas[top, left])).name)
        labels = function.returns if function and isinstance(function.returns, Mapping) else {}
        found = [rows.get(number, {}) for number in range(top, top + len(labels))]
        if len(found) > 1 and [row[left].text for row in found if left in row] == list(labels):
            for number, row in enumerate(found, top):
                name, value, unit = (row.pop(left + n, None) for n in range(3))
                if name and value:
                    label = labelled(name.text, unit=unit.text if unit else "")
                    yield Quantity(number, (sheet, (number, left + 1)), value, label)
                if not row:
                    del rows[number]


def outline(sheet: Sheet, cells: Mapping[Cell, Entry]) -> list[Item]:
    """Of any sheet."""
    rows, done = by_row(cells), 0
    spills = [at for at in sheet.blocks if at in cells and any(calls_in(sheet.formulas[at]))]
    items = [*_spilled_labels(sheet, rows, spills), *_spilled_results(sheet, rows, spills)]
    loose: list[int] = []
    for number, row in rows.items():
        (column, first), *others = row.items()
        if number <= done:
            continue
        if _is_header(sheet, number, rows) and (table := _table(sheet, number, rows))[1] > number:
            grid, done = table
            listed = [_quantity(sheet, *each) for each in grid.rows.items()]
            alike = [q for q in listed if q and q.entry.calculated and filled_down(*q.place)]
            apart = all(listed) and not alike and (len(row) > 2 or not listed)
            items += filter(None, listed) if apart else [grid]
        elif not others and first.is_words and not _calls(sheet, (number, column)):
            items.append((Heading if first.look.bold else Note)(number, first.text))
        elif quantity := _quantity(sheet, number, row):
            items.append(quantity)
        else:
            loose.append(number)
    for _, run in groupby(enumerate(loose), key=lambda each: each[1] - each[0]):
        body = {number: rows[number] for _, number in run}
        items.append(Grid(min(body), sheet, {}, body))
    return sorted(items, key=lambda item: item.row)


def _calls(sheet: Sheet, at: Cell) -> bool:
    names = {call.name for call in calls_in(sheet.formulas.get(at, ""))}
    return bool(names - {"RC_EXPLAIN", "RC_EDITION"})


def template_outline(sheet: Sheet, cells: Mapping[Cell, Entry]) -> list[Item]:
    """Of a template's first sheet: description, symbol, value, unit and clause, under headings."""
    items: list[Item] = []
    grid, rows = None, by_row(cells)
    headings = (row for row in rows.values() if [e.text for e in row.values()][1:] == _COLUMNS)
    columns = list(next(headings, range(1, 6)))
    for number, row in rows.items():
        title, symbol, value, unit, clause = (row[c].text if c in row else "" for c in columns)
        if 1 in row and row[1].look.bold and row[1].look.fill:
            items.append(Heading(number, title))
            grid = None
            if value not in ("", "Value"):
                items.append(grid := Grid(number, sheet, {c: row[c] for c in row if c > 1}, {}))
        elif grid:
            grid.rows[number] = row
        elif items and value:
            label = labelled(title, symbol, unit, clause)
            label = label._replace(title=title, symbol=symbol, unit=Unit("", unit, unit))
            items.append(Quantity(number, (sheet, (number, columns[2])), row[columns[2]], label))
        elif items and any(
            area.holds((number, 1)) and area.right >= columns[1] for area in sheet.merged
        ):
            items.append(Note(number, title))
    return [each for each in items if not isinstance(each, Grid) or each.rows]

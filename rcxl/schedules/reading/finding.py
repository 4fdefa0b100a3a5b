"""Finding the tables among a file's rows: their titles, headers, units and data.

Rows come in blocks. Only those that could be something other than data are looked at singly.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np

from rcxl.core.code import NO_UNIT
from rcxl.schedules.reading import headers
from rcxl.schedules.reading.cells import Array, Cells
from rcxl.schedules.reading.headers import LABELS, Aliases, bare_unit, known_names, meaning
from rcxl.schedules.reading.labelling import holds_numbers, labelled
from rcxl.schedules.reading.numbers import with_mark
from rcxl.schedules.reading.recognizing import TITLE
from rcxl.schedules.reading.tables import Column, Table, text

_NUMBER = re.compile(r"[-+−]?[.,]?\d[\d.,\s]*(e[-+]?\d+)?", re.IGNORECASE)
_TOTAL = re.compile(r"(grand |sub-?)?(totals?|sum):?", re.IGNORECASE)


class Block(NamedTuple):
    """Some rows of a file. `lengths` counts each one's cells, where they can differ."""

    lines: Array
    columns: list[Cells]
    lengths: Array | None = None
    mark: str = ""
    """The decimal mark with which some columns have been read as numbers."""

    def row(self, place: int) -> list[Any]:
        length = None if self.lengths is None else self.lengths[place]
        return [column[place] for column in self.columns[:length]]


class Grid(NamedTuple):
    """A sheet or a text file. `read` is told which columns should hold numbers."""

    name: str
    read: Callable[[Sequence[int]], Block | None]
    separator: str = ""
    units: str = ""
    """FORCE,LENGTH, if the file states them once for all of its tables."""


def stripped(cell: str) -> str | None:
    return cell.strip() or None


def _has_number(row: Sequence[Any]) -> bool:
    return any(type(c) is float or (type(c) is str and _NUMBER.fullmatch(c)) for c in row)


def _is_header(row: Sequence[Any], aliases: Aliases) -> bool:
    """Two known names make a header. It takes four where some columns are headed by numbers."""
    if not _has_number(row):
        return known_names(row, aliases) >= 2
    words = [cell for cell in row if type(cell) is str and not cell[-1].isdigit()]
    return len(words) >= 4 and known_names(words, aliases) >= 4


def _is_units(row: Sequence[Any], names: Sequence[str]) -> bool:
    own = [None if text(cell) == name else cell for cell, name in zip(row, names, strict=False)]
    written = [bare_unit(cell) for cell in own]
    if _has_number(own) or any(map(headers.is_unit, written)):
        return not _has_number(own)
    if any(unit[:1].isdigit() for unit in written):  # such as "300 mm"
        return False
    fields = [meaning(name).field for name in names]
    return not any(unit and name in LABELS for unit, name in zip(written, fields, strict=False))


def _header(name: str, unit: str) -> str:
    """A name and the unit below it, as one header."""
    known = meaning(name)
    if not unit or unit == name or (known.field and headers.unit_of(known.field) == NO_UNIT):
        return f"{name} (mm)" if unit == "mm" and not known.unit else name
    return name if meaning(f"{known.spelling} ({unit})") == known else f"{name} ({unit})"


def _sorted_out(block: Block, aliases: Aliases) -> tuple[Array, Array]:
    """The rows that hold anything, and those of them that may be no data."""
    filled, names, number, total = np.zeros((4, len(block.lines)), dtype=np.int32)
    for cells in block.columns:
        filled += (present := ~cells.blank)
        if cells.values is None:
            number += present
            continue
        number += ~np.isnan(cells.numbers) | cells.says(_NUMBER.fullmatch)
        names += cells.says(lambda cell: not cell[-1].isdigit() and known_names([cell], aliases))
        total += cells.says(lambda cell: _TOTAL.fullmatch(cell) or TITLE.match(cell))
    return filled > 0, (filled > 0) & ((filled == 1) | (number == 0) | (names > 3) | (total > 0))


@dataclass
class _Draft:
    """A table, as far as it has been read."""

    title: str = ""
    head: list[Any] = field(default_factory=list)
    units: list[Any] | None = None
    parts: list[tuple[Block, Array]] = field(default_factory=list)
    """Blocks, each with its rows that are data marked."""
    totals: list[int] = field(default_factory=list)

    @property
    def names(self) -> list[str]:
        return [" ".join(text(cell).split()) for cell in self.head]

    def is_units(self, row: list[Any]) -> bool:
        """Whether it is the row of units, or a repeat of that."""
        if self.units is None and not self.has_rows() and _is_units(row, self.names):
            self.units = row
        return row == self.units

    def may_hold(self, row: list[Any], aliases: Aliases) -> bool:
        """Whether a row of words is data: "L1, B7, Beam, V" has two names that a header has."""
        count = sum(cell is not None for cell in row)
        fits = row != self.head and not any(row[len(self.head) :])
        return fits and 2 * known_names(row, aliases) <= count <= sum(map(bool, self.head))

    def has_rows(self) -> bool:
        return any(rows.any() for _, rows in self.parts)

    def takes(self, row: list[Any], line: int) -> bool:
        if _TOTAL.fullmatch(text(next(cell for cell in row if cell is not None))):
            self.totals.append(line)
            return False
        return not self.is_units(row)

    def _column(self, place: int, marks: set[str], numeric: bool) -> Cells:
        parts = [
            block.columns[place][slice(None) if rows.all() else rows]
            if place < len(block.columns)
            else Cells.same(None, int(rows.sum()))
            for block, rows in self.parts
        ]
        if numeric and len(marks) == 1:
            parts = [with_mark(each, *marks) for each in parts]
        return Cells.joined(parts)

    def _overflow(self, table: Table) -> None:
        """A row with more cells than headers is a fault, and its last column shows the rest."""
        lengths = [block.lengths[rows] for block, rows in self.parts if block.lengths is not None]
        width, separator = len(self.head), table.separator
        if not lengths or (counts := np.concatenate(lengths)).max() <= width:
            return
        more = [self._column(place, set(), False) for place in range(width, counts.max())]
        bad = counts > max(width, np.bincount(counts).argmax())
        bad |= np.any([~each.blank for each in more], axis=0)
        last = table.columns[-1].cells.tolist()
        for row in np.flatnonzero(bad).tolist():
            table.faults[row] = (
                f"the row has {counts[row]} cells under {width} headers: is there a "
                f"{separator!r} within a number or a name that is not in quotes?"
            )
            rest = (each[row] for each in more[: counts[row] - width])
            last[row] = separator.join(map(text, (last[row], *rest)))
        if bad.any():
            table.columns[-1].cells = Cells.of(last)

    def table(self, name: str, separator: str, aliases: Aliases) -> Table:
        self.parts = [each for each in self.parts if each[1].any()] or self.parts[:1]
        lines = np.concatenate([block.lines[rows] for block, rows in self.parts])
        marks = {block.mark for block, _ in self.parts} - {""}
        table = Table(self.title or name, [], lines, separator, marks=marks)
        table.notes += [f"Row {line} is a total, and is left out." for line in self.totals]
        below = (self.units or [])[: len(self.head)]
        for place, (header, unit) in enumerate(zip_longest(self.names, map(bare_unit, below))):
            cells = self._column(place, marks, holds_numbers(header, aliases))
            table.columns.append(Column(_header(header, unit or ""), cells, below=unit or ""))
        self._overflow(table)
        for place, column in enumerate(table.columns, 1):
            column.shown = bool(column.header) or not column.cells.blank.all()
            column.header = column.header or f"unnamed {place}"
        table.columns = [column for column in table.columns if column.shown]
        return table


def table_from(name: str, head: list[Any], block: Block) -> Table:
    """A header and its rows, of which the first may be units."""
    draft, (filled, unusual) = _Draft(head=head), _sorted_out(block, {})
    draft.parts.append((block, rows := np.zeros_like(filled)))
    start = 0
    for place in np.flatnonzero(unusual).tolist():
        rows[start:place], start = filled[start:place], place + 1
        rows[place] = draft.takes(block.row(place), block.lines[place])
    rows[start:] = filled[start:]
    return labelled(draft.table(name, "", {}), {})


def unknown_header(grid: Grid) -> list[str]:
    """The widest row of words above the first row of data, if there is one."""
    block, words = grid.read([]), list[str]()
    for row in map(block.row, range(min(len(block.lines), 50))) if block else ():
        cells = [cell for cell in row if cell is not None]
        if _has_number(cells) and 2 * len(cells) > len(words) > 1:
            return words
        if not _has_number(cells) and len(cells) > len(words):
            words = list(map(text, cells))
    return []


def find_tables(grid: Grid, aliases: Aliases) -> Iterator[Table]:
    """Each header that has rows below it, with no fields yet. One that is repeated counts once."""
    draft = _Draft()
    lone: list[tuple[Array, int, str]] = []  # the latest rows of one cell, which may be titles
    while block := grid.read([p for p, n in enumerate(draft.names) if holds_numbers(n, aliases)]):
        (filled, unusual), start = _sorted_out(block, aliases), 0
        draft.parts.append((block, rows := np.zeros_like(filled)))
        for place in [*np.flatnonzero(unusual).tolist(), len(filled)]:
            lone = [] if filled[start:place].any() else lone
            rows[start:place], start = filled[start:place], place + 1
            row = block.row(place) if place < len(filled) else []
            cells = [cell for cell in row if cell is not None]
            named = bool(cells and TITLE.match(text(cells[0])))
            alone = text(cells[0]) if len(cells) == 1 or named else ""
            if not cells or alone.startswith("```"):
                continue
            measured = draft.head and any(map(headers.is_unit, map(bare_unit, row)))
            first = not draft.head and TITLE.match(draft.title) and not (alone or _has_number(row))
            within = not lone and filled[max(place - 1, 0)] and draft.may_hold(row, aliases)
            header = first or (_is_header(cells, aliases) and not within)
            if not named and (not header or (measured and draft.is_units(row))):
                rows[place] = not draft.head or draft.takes(row, block.lines[place])
                lone = [*lone[-9:], (rows, place, alone)] if alone else []
                continue
            for marked, at, _ in lone:
                marked[at] = False
            above, lone = [title for *_, title in lone], []
            if row == draft.head and not above:
                continue
            if draft.head and draft.has_rows():
                yield draft.table(grid.name, grid.separator, aliases)
                draft.title = ""
            title = alone if named else draft.title or (above[0] if above else "")
            draft = _Draft(title, [] if named else row)
            draft.parts.append((block, rows := np.zeros_like(filled)))
    if draft.head and draft.has_rows():
        yield draft.table(grid.name, grid.separator, aliases)

"""A table: its columns, and what is known to be wrong with it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from rcxl.core.errors import InputError
from rcxl.schedules.reading.cells import Array, Cells
from rcxl.schedules.reading.headers import name_and_unit

MOST_ROWS = 5_000_000
MOST_CELLS = 125_000_000
MOST_BYTES = 2**30


def check_size(rows: int, cells: int = 0) -> None:
    if rows > MOST_ROWS + 100 or cells > MOST_CELLS:  # titles and headers are not counted
        limits = f"{MOST_ROWS:,} rows and {MOST_CELLS:,} cells"
        raise InputError(f"the table is too large: the limit is {limits}. Split it")


class Assumption(str):
    """A note that the engineer should read with the verdict. Any other is only for the log."""


class Incomplete(Assumption):
    """A guess that decides the result, or something left out unasked. It ends with the option that
    settles it, and the verdict is not Valid while there is one.
    """


class Omission(Assumption):
    """What was not designed or not checked. A report looks for those words at its start."""


@dataclass
class Column:
    header: str
    cells: Cells
    field: str = ""
    unit: str = ""
    shown: bool = True
    """Whether the output repeats it."""
    below: str = ""
    """Its cell in a row of units."""

    @property
    def written_unit(self) -> str:
        """In its header or below that, whether or not it has a field."""
        return name_and_unit(self.header)[1] or self.below

    @property
    def has_values(self) -> bool:
        """Other than zeros."""
        return bool((abs(self.cells.numbers) > 0).any() or self.cells.says(bool).any())


@dataclass
class Table:
    name: str
    columns: list[Column]
    lines: Array
    """Where each row stands in its file."""
    separator: str = ""
    faults: dict[int, str] = field(default_factory=dict)
    """By row, why it cannot be calculated."""
    notes: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    """Why the table is refused, if it is needed at all."""
    marks: set[str] = field(default_factory=set)
    """The decimal marks of the numbers that are no longer text."""
    layout: str = ""
    """What it holds, as in `programs`. Empty for a hand-made table of members or sections."""
    program: str = ""
    """The one that wrote it, if it has a known layout."""
    merged: bool = False
    """Whether rows that share a mark are one member's."""

    def __len__(self) -> int:
        return len(self.lines)

    def __contains__(self, name: str) -> bool:
        return any(column.field == name for column in self.columns)

    def __getitem__(self, name: str) -> Column:
        return next(column for column in self.columns if column.field == name)

    def cells(self, name: str) -> Cells:
        return self[name].cells if name in self else Cells.same(None, len(self))

    def having(self, *names: str) -> list[Cells]:
        return [self[name].cells for name in names if name in self]

    def put(self, name: str, cells: Cells, shown: bool = True) -> None:
        if name in self:
            self[name].cells = cells
        else:
            self.columns.append(Column(name, cells, name, shown=shown))

    def fault(self, rows: Array, why: str | Cells) -> None:
        """Give the marked rows a fault, unless they have one."""
        places = np.flatnonzero(rows)
        reasons = [why] * len(places) if isinstance(why, str) else why[places]
        self.faults = dict(zip(places.tolist(), reasons, strict=True)) | self.faults

    @property
    def faulty(self) -> Array:
        found = np.zeros(len(self), dtype=bool)
        found[list(self.faults)] = True
        return found

    def take(self, rows: Array) -> "Table":
        """A new table of the rows at those places."""
        bad = np.flatnonzero(self.faulty[rows])
        pairs = zip(bad.tolist(), rows[bad].tolist(), strict=True)
        return replace(
            self,
            columns=[replace(each, cells=each.cells[rows]) for each in self.columns],
            lines=self.lines[rows],
            faults={place: self.faults[row] for place, row in pairs},
            notes=[*self.notes],
        )

    def only(self, rows: Array) -> "Table":
        """The table of the marked rows, which may be this one."""
        return self if rows.all() else self.take(np.flatnonzero(rows))


def text(cell: Any) -> str:
    """A cell as it reads: the mark 12 is not "12.0"."""
    return "" if cell is None else str(cell).removesuffix(".0" if type(cell) is float else "")


def listed(items: Sequence[Any], most: int = 8) -> str:
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(map(str, items[:most])) + more


def stacked(tables: Sequence[Table]) -> Table:
    """One table's rows after another's. Columns are matched by field, or else by header."""
    if len(tables) == 1:
        return tables[0]
    columns: dict[tuple[str, int], tuple[Column, list[Cells]]] = {}
    for place, table in enumerate(tables):
        seen = Counter[str]()
        for column in table.columns:
            seen[name := column.field or column.header] += 1
            blanks = [Cells.same(None, len(each)) for each in tables]
            columns.setdefault((name, seen[name]), (column, blanks))[1][place] = column.cells
    starts = np.cumsum([0, *map(len, tables)]).tolist()
    return replace(
        tables[0],
        columns=[replace(column, cells=Cells.joined(parts)) for column, parts in columns.values()],
        lines=np.concatenate([each.lines for each in tables]),
        faults={
            start + row: fault
            for start, each in zip(starts, tables, strict=False)
            for row, fault in each.faults.items()
        },
        notes=list(dict.fromkeys(note for each in tables for note in each.notes)),
    )

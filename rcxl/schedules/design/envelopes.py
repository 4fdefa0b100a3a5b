"""An export's many rows for each member, brought down to those that govern."""

import re

import numpy as np

from rcxl.schedules.reading.cells import Array, Cells, firsts, grouped
from rcxl.schedules.reading.headers import ASIDES, CALLOUTS, CHOICES, LOADS, QUANTITIES
from rcxl.schedules.reading.joining import key
from rcxl.schedules.reading.tables import Assumption, Column, Table, listed, text
from rcxl.steps.notation import counted
from rcxl.xlsx.addresses import LAST_ROW

ROWS_MERGED = "rows merged"
_FIXED = {*QUANTITIES, *CALLOUTS, *CHOICES, *ASIDES} - {*LOADS, "length"}
_OF_ONE_FORCE = r"(?:[pnmv]u?[xyz23]?|axial|moment|shear) m"
_BOUND = re.compile(rf"(?!{_OF_ONE_FORCE})(.*?)(?:^|\s)(max|min)", re.IGNORECASE)
"""Such as "Envelope Max". The forces of a row named "P max" do act together."""


def members(table: Table) -> Array:
    """Each row's member, numbered from 0. A line with no name is a member of its own."""
    named = np.zeros(len(table), dtype=bool)
    for cells in table.having("mark", "unique"):
        named |= ~cells.blank
    names = map(key, table.having("story", "mark", "unique"))
    return grouped(np.where(named, -1, table.lines), *names)


def by_section(table: Table, groups: Array) -> Array:
    """Rows are merged only where the section, materials and bars are the same."""
    return grouped(groups, *table.having(*_FIXED))


def places(table: Table, groups: Array) -> Array:
    """Each row's point on its member. Two elements that meet at a station make two points."""
    return grouped(groups, *table.having("station", "element", "location"))


def case_names(table: Table) -> Cells:
    """Without the Max or Min that older exports put after a name."""
    return table.cells("case").map(lambda c: m[1] or c if (m := _BOUND.fullmatch(c)) else c)


def bounds(table: Table) -> Array:
    """1 in an envelope's Max rows, -1 in its Min rows, and otherwise 0."""

    def bound(cell: str) -> float | None:
        found = _BOUND.fullmatch(cell)
        return (1.0 if found[2].lower() == "max" else -1.0) if found else None

    step, case = (table.cells(name).map(bound).numbers for name in ("step", "case"))
    return np.nan_to_num(np.where(np.isnan(step), case, step)).astype(np.int8)


def mark_of(table: Table, row: int) -> str:
    names = ("story", "mark" if "mark" in table else "unique")
    return " ".join(text(cells[row]) for cells in table.having(*names)).strip()


def note_repeats(table: Table, groups: Array) -> None:
    repeated = [mark_of(table, row) for row in firsts(groups)[np.bincount(groups) > 1]]
    if repeated:
        table.notes.append(Assumption(f"Repeated marks, each row on its own: {listed(repeated)}."))


def refuse_cut(table: Table) -> None:
    """An export that fills a sheet may have been cut off, in the middle of a member."""
    if table.separator or not table.merged or table.lines.max() != LAST_ROW:
        return
    table.notes.append(
        Assumption("A sheet is full, so the export may have lost the members that came after.")
    )
    groups = members(table)
    cases = np.bincount(groups[firsts(grouped(groups, table.cells("case")))])
    why = "the sheet ends here, and the member lacks load cases that others have"
    table.fault((table.lines == LAST_ROW) & (cases[groups] < cases.max()), why)


def spoiled(table: Table, groups: Array) -> Cells:
    """For each group, the fault of its first bad row."""
    why: list[str | None] = [None] * (groups.max() + 1)
    bad = np.flatnonzero(table.faulty)
    for row in bad[np.unique(groups[bad], return_index=True)[1]].tolist():
        fault = table.faults[row]
        why[groups[row]] = fault if fault.startswith("row ") else f"row {table.lines[row]}: {fault}"
    return Cells.of(why)


def count_rows(table: Table) -> None:
    """Keep each member's number of rows as they were read, since combining makes more."""
    groups = by_section(table, members(table))
    table.put("rows read", Cells(np.bincount(groups)[groups] * 1.0), shown=False)


def reduced(table: Table, groups: Array, chosen: Array, what: str) -> Table:
    """The chosen rows, each standing for its group. A bad row spoils its own member.

    A column that is not understood is kept as the chosen row has it.
    """
    short, owners = table.take(chosen), groups[chosen]
    short.columns.append(Column(ROWS_MERGED, short["rows read"].cells))
    why, short.faults = spoiled(table, groups)[owners], {}
    short.fault(~why.blank, why)
    count = counted(int(groups.max()) + 1, "member")
    rows = counted(int(table["rows read"].cells.numbers[firsts(groups)].sum()), "row")
    short.notes.append(f"Merged {rows} into {count}: {what}.")
    return short

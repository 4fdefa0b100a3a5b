"""Which program's table this is, by its title and its exact headers."""

import re
from collections.abc import Mapping
from fnmatch import fnmatchcase
from functools import cache

from rcxl.core.code import NO_UNIT
from rcxl.schedules.reading.cells import Cells
from rcxl.schedules.reading.headers import LOADS, fits, meaning, name_and_unit, squashed, unit_of
from rcxl.schedules.reading.programs import LAYOUTS, Layout
from rcxl.schedules.reading.tables import Column, Table, text

TITLE = re.compile(r"table( \d+)?\s*:", re.IGNORECASE)
"""How ETABS and SAP2000 begin every title."""
_NO_SECTION = ("n/a", "n.a.", "none")


def title_of(table: Table) -> str:
    title = re.sub("[–—]", "-", TITLE.sub("", table.name, count=1))
    return " ".join(title.replace('"', "").lower().split())


def by_name(table: Table) -> dict[str, Column]:
    return {name_and_unit(column.header)[0]: column for column in reversed(table.columns)}


@cache
def _spellings(headers: str) -> list[str]:
    return [squashed(each.lower()) for each in headers.split("|")]


NUMERIC = frozenset(
    name
    for layout in LAYOUTS
    for field, headers in layout.fields.items()
    for name in _spellings(headers)
    if field in (*LOADS, "station") and not meaning(name).field
)
"""The other headers of forces and stations in the known layouts."""


def having(named: Mapping[str, Column], headers: str) -> list[Column]:
    return [named[name] for name in _spellings(headers) if name in named]


def recognized(table: Table) -> Layout | None:
    """A title is heeded only if a program wrote it: a sheet of beams may be named "Story 2"."""
    named, title = by_name(table), title_of(table) if TITLE.match(table.name) else ""
    for layout in LAYOUTS:
        titled = not layout.titles or any(fnmatchcase(title, t) for t in layout.titles.split("|"))
        if titled and all(having(named, each) for each in layout.needs.split(", ") if each):
            return layout
    return None


def give_field(table: Table, column: Column, field: str) -> None:
    wanted, unit = unit_of(field), column.written_unit
    if wanted != NO_UNIT and unit and not fits(unit, wanted.si):
        table.problems.append(
            f"the column {column.header!r} has the unit {unit!r}, which rcxl cannot use for "
            f'{field}. Give its unit, as in --column "{field} ({wanted.si})={column.header}"'
        )
        unit = ""
    column.field, column.unit = field, "" if wanted == NO_UNIT else unit


def first_section(columns: list[Column]) -> Cells:
    """Each row's first that names one. A design section is N/A until the design has been run."""
    named = [c.cells.map(lambda s: None if text(s).lower() in _NO_SECTION else s) for c in columns]
    cells = named[0]
    for other in named[1:]:
        cells = cells.replaced(cells.blank, other)
    return cells


def apply_layout(table: Table, layout: Layout) -> list[Column]:
    """Give the columns their fields, but for those that the user has named.

    Gives the columns that the layout does not know.
    """
    named, known = by_name(table), list[Column]()
    table.program, table.layout = layout.program, layout.holds
    for field, headers in layout.fields.items():
        free = [column for column in having(named, headers) if not column.field]
        known += free
        if free and field not in table:
            give_field(table, free[0], field)
            if field == "section":
                free[0].cells = first_section(free)
    own = set(map(id, known + having(named, layout.ignored)))
    return [column for column in table.columns if not column.field and id(column) not in own]

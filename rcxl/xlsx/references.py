"""What a reference in a formula points at: cells, a table's columns, or a defined name."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from rcxl.xlsx.addresses import Area, Cell
from rcxl.xlsx.book import Book, ListTable, Name, Sheet


class Uncomputable(Exception):
    """A formula that cannot be computed rightly here. Its cell gets `value`, and is reported."""

    def __init__(self, reason: str, value: str = "#N/A") -> None:
        super().__init__(reason)
        self.value = value


class Range(NamedTuple):
    sheet: Sheet
    area: Area
    address: str
    """As it was written, so that its relative parts still move when the formula is copied."""

    @classmethod
    def fixed(cls, sheet: Sheet, area: Area) -> "Range":
        return cls(sheet, area, area.absolute())

    @property
    def text(self) -> str:
        return f"{self.sheet.alias}!{self.address}"


_QUALIFIED = re.compile(r"(?:'((?:[^']|'')+)'|((?:\[\d+\])?[^'!\[]*))!(.+)", re.DOTALL)
_STRUCTURED = re.compile(r"([^\[]*)\[(.*)\]", re.DOTALL)
_ITEM = re.compile(r"\[((?:'.|[^]'])*)\]", re.DOTALL)


def prefix(title: str) -> str:
    """What comes before an address or a name on that sheet. A title such as B2 needs its quotes."""
    return "'" + title.replace("'", "''") + "'!"


def _in_table(table: ListTable, spec: str, at: Cell) -> Range | str:
    items = ["#This Row"] if spec.startswith("@") else []
    spec = spec.removeprefix("@")
    items += _ITEM.findall(spec) if spec.lstrip().startswith("[") else filter(None, [spec])
    top, left, bottom, right = table.area
    first, last = top + table.headers, bottom - table.totals
    bands = {
        "#all": (top, bottom),
        "#data": (first, last),
        "#headers": (top, first - 1),
        "#totals": (last + 1, bottom),
        "#this row": (at[0], at[0]),
    }
    rows = [bands[item.lower()] for item in items if item.lower() in bands] or [(first, last)]
    names = [re.sub("'(.)", r"\1", item).lower() for item in items if item.lower() not in bands]
    if missing := [name for name in names if name not in table.columns]:
        raise Uncomputable(f"the table has no column {missing[0]!r}", "#REF!")
    columns = [left + table.columns.index(name) for name in names] or [left, right]
    area = Area(min(rows)[0], min(columns), max(end for _, end in rows), max(columns))
    if "#this row" in map(str.lower, items) and not top <= at[0] <= bottom:
        return "#VALUE!"
    return Range.fixed(table.sheet, area) if area.top <= area.bottom else "#REF!"


def resolve(book: Book, text: str, sheet: Sheet, at: Cell) -> list[Range] | Name | str:
    """The ranges (several if it runs through sheets), the defined name, or an error value."""
    sheets = [sheet]
    if found := _QUALIFIED.fullmatch(text):
        owner, text = (found[1] or found[2]).replace("''", "'").removeprefix("[0]"), found[3]
        if "[" in owner or (re.search(r"\.xl\w+$", owner) and owner.lower() not in book.sheets):
            raise Uncomputable("it reads another workbook, which is not opened", "#REF!")
        order, ends = list(book.sheets), owner.lower().split(":") if owner else []
        if missing := [end for end in ends if end not in order]:
            raise Uncomputable(f"there is no sheet {missing[0]!r}", "#REF!")
        if places := [order.index(end) for end in ends]:
            sheets = list(book.sheets.values())[min(places) : max(places) + 1]
    if area := Area.parse(text):
        return [Range(each, area, text.upper()) for each in sheets]
    if name := book.name(text, sheets[0]):
        return name
    found = _STRUCTURED.fullmatch(text)
    title, spec = found.groups() if found else (text, "")
    here = (t for t in book.tables.values() if t.sheet is sheet and t.area.overlap(Area(*at, *at)))
    table = book.tables.get(title.lower()) if title else next(here, None)
    if table is None:
        raise Uncomputable(f"the name {title or text} is not defined", "#NAME?")
    cells = _in_table(table, spec, at)
    return cells if isinstance(cells, str) else [cells]


def target(book: Book, name: Name) -> tuple[Sheet, Area] | None:
    """The one range that a defined name stands for, perhaps by way of other names."""
    found: list[Range] | Name | str = name
    try:
        for _ in book.names:
            if not isinstance(found, Name):
                break
            found = resolve(book, found.formula, found.sheet or book.first, (1, 1))
    except Uncomputable:
        return None
    return found[0][:2] if isinstance(found, list) and len(found) == 1 else None


def distinct_names(book: Book) -> Iterator[Name]:
    """The defined names, less each local one that means the same cells as the workbook's.

    A workbook's name that was lost with its sheet is left out too, if other sheets have their own.
    """
    local = {key for sheet, key in book.names if sheet}
    for (sheet, key), name in book.names.items():
        if sheet is None:
            stands_for = book.names.get((None, name.formula.lower()), name)
            if not (key in local and "#REF!" in stands_for.formula):
                yield name
        elif not (
            (shared := book.names.get((None, key)))
            and (cells := target(book, name))
            and cells == target(book, shared)
        ):
            yield name

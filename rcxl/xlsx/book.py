"""What a workbook holds: its sheets, their cells, its tables and its defined names."""

from datetime import datetime, timedelta
from functools import cached_property
from math import isfinite
from typing import Any, NamedTuple

from rcxl.core.errors import InputError
from rcxl.inputs.ranges import CellError
from rcxl.xlsx.addresses import LAST_COLUMN, LAST_ROW, Area, Cell, Movable, column_number
from rcxl.xlsx.package import Damaged, Package
from rcxl.xlsx.sheet_xml import SheetXml, rich_text, unescaped

MOST_ARRAY_CELLS = 5_000_000
_TRUE = ("1", "true")


def day_zero(date1904: bool) -> datetime:
    """The moment from which a workbook counts its dates."""
    return datetime(1904, 1, 1) if date1904 else datetime(1899, 12, 30)


class Block(NamedTuple):
    """The cells that one formula fills."""

    kind: str
    """"array" for a fixed block, "spill" for one that grows with its result, or "dataTable"."""
    area: Area


class ListTable(NamedTuple):
    sheet: "Sheet"
    area: Area
    columns: list[str]
    headers: int
    totals: int


class Name(NamedTuple):
    name: str
    formula: str
    sheet: "Sheet | None"
    """The sheet that it is local to."""


def _area(text: str | None) -> Area:
    area = Area.parse(text or "")
    if area is None:
        raise Damaged(f"{text!r} is not a range")
    return area


class Sheet:
    def __init__(self, book: "Book", name: str, part: str, place: int) -> None:
        self.name, self.part, self.place = name, part, place
        self.hidden = False
        self.alias = f"sheet_{place}"
        """Its name for the evaluator, which never needs quotes."""
        self.xml = SheetXml(book.package.read(part))
        self.values: dict[Cell, Any] = {}
        """The constants: what no formula gives."""
        self.formulas: dict[Cell, str] = {}
        self.stored: dict[Cell, Any] = {}
        """What the file holds in the cells that formulas fill, where it holds anything."""
        self.blocks: dict[Cell, Block] = {}
        self.hidden_rows: set[int] = set()
        self.merged = [_area(each.get("ref")) for each in self.xml.frame.iter("{*}mergeCell")]
        self.filters: list[Area] = []
        self.note_filters(self.xml.frame)
        self._read(book)

    def note_filters(self, owner: Any) -> None:
        found = owner.iterfind("{*}autoFilter/{*}filterColumn/..")
        self.filters += [_area(each.get("ref")) for each in found]

    def _read(self, book: "Book") -> None:
        xml, shared = self.xml, dict[str, tuple[Cell, Movable]]()
        values, formulas = self.values, self.formulas
        tags = [xml.ns + tag for tag in ("row", "c", "f", "v", "is")]
        row_tag, c_tag, f_tag, v_tag, is_tag = tags
        row, column = at = 0, 0
        cell: Any = None
        for element in xml.elements(tags):  # one flat loop is much quicker than three nested
            tag = element.tag
            if tag == c_tag:
                cell, name = element, element.get("r")
                column = column_number(name.rstrip("0123456789")) if name else column + 1
                if not (0 < row <= LAST_ROW and 0 < column <= LAST_COLUMN):
                    raise Damaged(f"{self.name} has a cell outside the sheet")
                at = row, column
            elif tag == v_tag:
                text, kind = element.text, cell.get("t", "n")
                if not text:
                    if kind == "str":
                        self.stored[at] = ""
                elif at in formulas:
                    self._note_stored(book, at, kind, text)
                else:
                    values[at] = float(text) if kind == "n" else book.constant(kind, text)
            elif tag == f_tag:
                self._formula(at, cell, element, shared)
            elif tag == is_tag and at not in formulas:
                values[at] = rich_text(element)
            elif tag == row_tag:
                row, column = int(element.get("r")), 0
                if element.get("hidden") in _TRUE:
                    self.hidden_rows.add(row)
        if not all(isfinite(each) for each in self.values.values() if type(each) is float):
            raise Damaged(f"{self.name} holds a number that is not finite")
        if sum(b.area.shape[0] * b.area.shape[1] for b in self.blocks.values()) > MOST_ARRAY_CELLS:
            raise InputError(f"{self.name} has over {MOST_ARRAY_CELLS:,} cells in array formulas")
        for block in self.blocks.values():
            for inside in block.area.cells():
                if inside in values:
                    self.stored[inside] = values.pop(inside)

    def _note_stored(self, book: "Book", at: Cell, kind: str, text: str) -> None:
        try:
            self.stored[at] = float(text) if kind == "n" else book.constant(kind, text)
        except (ValueError, LookupError):
            return  # the formula is calculated again, so no harm is done

    def _formula(
        self, at: Cell, cell: Any, element: Any, shared: dict[str, tuple[Cell, Movable]]
    ) -> None:
        kind, text = element.get("t"), unescaped(element.text or "").removeprefix("=")
        if kind == "shared" and text:
            shared[element.get("si")] = at, Movable(text)
        elif kind == "shared":
            (row, column), first = shared[element.get("si")]
            text = first.moved(at[0] - row, at[1] - column)
        elif kind in ("array", "dataTable"):
            height, width = _area(element.get("ref") or "A1").shape
            kind = "spill" if kind == "array" and cell.get("cm") else kind
            self.blocks[at] = Block(kind, Area.sized(at, height, width))
        elif not text:
            return
        self.formulas[at] = text

    def filled_by(self, at: Cell) -> Area:
        """The cells that a formula filled when the file was saved."""
        return self.blocks[at].area if at in self.blocks else Area.sized(at)

    def label(self, place: object) -> str:
        """An address on this sheet, as a person would type it."""
        name = self.name if self.name.isidentifier() else "'" + self.name.replace("'", "''") + "'"
        return f"{name}!{place}"


class Book:
    def __init__(self, data: bytes) -> None:
        self.package = Package(data)
        self.part = next(iter(self.package.related("", "officeDocument").values()), "")
        self.root: Any = self.package.xml(self.part) if self.part.endswith(".xml") else None
        if self.root is None or not self.root.tag.endswith("workbook"):
            raise InputError("this is not an .xlsx or .xlsm workbook: save it as one")
        self.sheets: dict[str, Sheet] = {}
        """By name in lower case, as are the tables and the names."""
        self.tables: dict[str, ListTable] = {}
        self.names: dict[tuple[Sheet | None, str], Name] = {}
        try:
            self._read()
        except InputError:
            raise
        except (ValueError, LookupError, TypeError, AttributeError) as error:
            raise Damaged(f"it holds a value that makes no sense ({error})") from None

    @property
    def first(self) -> Sheet:
        """The sheet from which a name of the whole workbook is read."""
        return next(iter(self.sheets.values()))

    @cached_property
    def extent(self) -> Cell:
        """The last row and the last column with anything in them, on any sheet."""
        cells = [(1, 1)]
        for sheet in self.sheets.values():
            cells += [*sheet.values, *sheet.formulas, *(b.area[2:] for b in sheet.blocks.values())]
        return max(cells)[0], max(column for _, column in cells)

    def option(self, element: str, name: str, default: bool = False) -> bool:
        found = self.root.find("{*}" + element)
        return default if found is None or name not in found.attrib else found.get(name) in _TRUE

    def constant(self, kind: str, text: str) -> Any:
        if kind == "s":
            return self._strings[int(text)]
        if kind == "b":
            return text in _TRUE
        if kind == "e":
            return CellError(text)
        if kind == "d":
            start = day_zero(self.date1904)
            moment = datetime.fromisoformat(text if "-" in text else f"{start.date()}T{text}")
            return (moment.replace(tzinfo=None) - start) / timedelta(days=1)
        return unescaped(text)

    def _read(self) -> None:
        package = self.package
        self.date1904 = self.option("workbookPr", "date1904")
        self._strings = [
            rich_text(item)
            for part in package.related(self.part, "sharedStrings").values()
            for item in package.xml(part).iterfind("{*}si")
        ]
        parts, by_place = package.related(self.part, "worksheet"), {}
        for place, entry in enumerate(self.root.iterfind("{*}sheets/{*}sheet")):
            link = next(value for key, value in entry.attrib.items() if key.endswith("}id"))
            if link in parts:
                sheet = by_place[place] = Sheet(self, entry.get("name"), parts[link], place)
                sheet.hidden = entry.get("state", "visible") != "visible"
                self.sheets[sheet.name.lower()] = sheet
                for part in package.related(sheet.part, "table").values():
                    self._read_table(sheet, package.xml(part))
        if not self.sheets:
            raise Damaged("it has no worksheet")
        for entry in self.root.iterfind("{*}definedNames/{*}definedName"):
            name, local = entry.get("name"), entry.get("localSheetId")
            if local is None or int(local) in by_place:
                owner = None if local is None else by_place[int(local)]
                formula = (entry.text or "#REF!").removeprefix("=")
                self.names[owner, name.lower()] = Name(name, formula, owner)

    def _read_table(self, sheet: Sheet, table: Any) -> None:
        columns = [unescaped(each.get("name")).lower() for each in table.iter("{*}tableColumn")]
        headers, totals = int(table.get("headerRowCount", 1)), int(table.get("totalsRowCount", 0))
        found = ListTable(sheet, _area(table.get("ref")), columns, headers, totals)
        self.tables[table.get("displayName").lower()] = found
        sheet.note_filters(table)

    def name(self, name: str, sheet: Sheet | None) -> Name | None:
        """A defined name as that sheet sees it."""
        return self.names.get((sheet, name.lower())) or self.names.get((None, name.lower()))

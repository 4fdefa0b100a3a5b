"""A schedule as a worksheet of formulas, each stored with its value.

XlsxWriter makes the workbook, with each sheet's headers and looks. A column has one formula for
all its rows, so the rows are written here from a pattern.
"""

import io
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from math import isfinite
from typing import Any
from xml.sax.saxutils import escape

import xlsxwriter

from rcxl.aci318.footings import PRESSURE
from rcxl.core.code import AREA, FORCE, LENGTH, MOMENT, Unit
from rcxl.core.errors import InputError
from rcxl.inputs.ranges import CellError
from rcxl.schedules import progress
from rcxl.schedules.design.calculation import ERROR, FAIL, Result, Work
from rcxl.schedules.design.drawings import MASS, VOLUME
from rcxl.schedules.reading.headers import LABELS
from rcxl.schedules.reading.tables import Column, text
from rcxl.schedules.writing.layout import PRINTED_HEADERS, input_headers, shown_columns
from rcxl.xlsx.addresses import LAST_ROW, column_letters
from rcxl.xlsx.package import Package
from rcxl.xlsx.sheet_xml import escaped

NAVY, BLUE, GREY = "#1F3864", "#0000FF", "#595959"
COLOURS = {FAIL: ("#B3261E", "#FBE0DD"), ERROR: ("#7A4B00", "#FFE9B8")}
FORMATS = {
    LENGTH: ("0.00", "0"),
    AREA: ("0.00", "#,##0"),
    FORCE: ("#,##0.0", "#,##0.0"),
    MOMENT: ("#,##0.0", "#,##0.0"),
    PRESSURE: ("0.00", "0"),
    VOLUME: ("#,##0.0", "#,##0.0"),
    MASS: ("#,##0", "#,##0"),
}
_PATTERNS = dict.fromkeys(("ratio", "shear ratio", "torsion ratio"), "0.000") | {"rho_g": "0.00%"}
_NAME = re.compile(r"\{([^@}]*)@?([^}]*)\}")
_MOST_XML = 1.9e9
"""What a part of a zip file can hold."""


def _passed_on(cell: str) -> Any:
    """Text becomes a number only if it reads the same that way, which 007 and 1.10 do not."""
    try:
        same = len(cell) < 16 and cell[-1].isdigit() and text(float(cell)) == cell
    except ValueError:
        return cell
    return float(cell) if same else cell


def _width(header: str, cells: Sequence[Any], most: int) -> float:
    texts = (len(cell) if type(cell) is str else 7 for cell in cells[:2000] if cell is not None)
    return min(max(4, *texts, *(len(word) + 2 for word in header.split())) + 2.5, most)


def _side(cells: Sequence[Any]) -> dict[str, Any]:
    numbers = any(type(cell) is float for cell in cells[:2000])
    return {"align": "right"} if numbers else {"align": "left", "indent": 1}


def write_text(sheet: Any, row: int, column: int, words: str, style: Any = None) -> None:
    marked_up = words.startswith("<r>") and words.endswith("</r>")
    sheet.write_string(row, column, " " * marked_up + words, style)


@lru_cache(maxsize=4096)
def _words(cell: str) -> str:
    return escape(escaped(cell[:32_767]))


def _stored(cell: Any) -> tuple[str, str]:
    """A formula's value: its type, and its text."""
    if type(cell) is float and isfinite(cell):
        return "n", repr(cell)
    if type(cell) in (bool, int):
        return "b" if type(cell) is bool else "n", str(int(cell))
    return ("e", cell.value) if type(cell) is CellError else ("str", _words(text(cell)))


def _typed(place: str, style: int, cell: Any) -> str:
    if cell is None or cell == "":
        return f'<c r="{place}" s="{style}"/>'
    kind, value = _stored(cell)
    if kind in ("n", "b"):
        return f'<c r="{place}" s="{style}" t="{kind}"><v>{value}</v></c>'
    words = f'<is><t xml:space="preserve">{value}</t></is>'
    return f'<c r="{place}" s="{style}" t="inlineStr">{words}</c>'


class Sheet:
    """A Work's inputs and then its results, with a row of headers above."""

    def __init__(self, book: "Book", name: str, work: Work) -> None:
        self.book, self.work, self.name = book, work, name
        self.sheet, self.inputs = book.add(name), shown_columns(work)
        self.number = len(book.workbook.worksheets())
        self.prefix = f"'{name}'!" if " " in name else f"{name}!"
        names = [f"in_{column.field}" for column in self.inputs] + list(work.results)
        self.letters = {name: column_letters(place) for place, name in enumerate(names, 1)}
        self.given = [
            (each.cells if each.field else each.cells.map_words(_passed_on)).tolist()
            for each in self.inputs
        ]
        if len(work) >= LAST_ROW:
            raise InputError(f"{len(work):,} rows are too many for a workbook: write a .csv file")
        self._lay_out()

    def column(self, name: str) -> str:
        """The address of all of a column's rows."""
        letter = self.letters[name]
        return f"{self.prefix}${letter}$2:${letter}${len(self.work) + 1}"

    def table(self, whole: bool = False) -> str:
        """The address of what is printed, or of the `whole`, with its headers."""
        last = [name for name, each in self.work.results.items() if whole or not each.working][-1]
        return f"{self.prefix}$A$1:${self.letters[last]}${len(self.work) + 1}"

    def row(self, row: int) -> str:
        last = column_letters(len(self.inputs) + len(self.work.results))
        return f"{self.prefix}$A${row + 2}:${last}${row + 2}"

    def _lay_out(self) -> None:
        sheet, work, results = self.sheet, self.work, self.work.results.values()
        headers = input_headers(work) + [result.header for result in results]
        look = {"bold": True, "font_color": "#FFFFFF", "text_wrap": True, "valign": "top"}
        sheet.set_row(0, 32)
        for place, cells in enumerate(self.given + [each.cells for each in results]):
            words = PRINTED_HEADERS.get(headers[place], "")
            sheet.set_column(place, place, _width(words or headers[place], cells, 30))
            ground = {"bg_color": "#44608F" if place < len(self.inputs) else NAVY}
            if words:
                ground["num_format"] = f'0;0;0;"{words}"'
            write_text(
                sheet, 0, place, headers[place], self.book.style(look | ground | _side(cells))
            )
        message, last = headers.index("message", len(self.inputs)), len(headers) - 1
        sheet.set_column(message, message, max(40, _width("", work.results["message"].cells, 90)))
        sheet.print_area(0, 0, len(work), last - sum(each.working for each in results))
        named = [p for p, each in enumerate(self.inputs[:5]) if each.field in ("mark", "face")]
        sheet.freeze_panes(1, max(named, default=-1) + 1)
        if self.book.sortable:
            sheet.autofilter(0, 0, len(work), last)
        for word, (ink, paper) in COLOURS.items():
            style = self.book.workbook.add_format({"font_color": ink, "bg_color": paper})
            test = f'=${self.letters["status"]}2="{word}"'
            rule = {"type": "formula", "criteria": test, "format": style}
            sheet.conditional_format(1, 0, len(work), last, rule)
        sheet.set_landscape()
        sheet.set_paper(work.code.pick(us=3, si=8))  # tabloid, A3
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)
        sheet.set_header("&L&B&A")
        sheet.set_footer(
            f"&LACI {work.code.name}. To be reviewed by a qualified engineer.&RPage &P"
        )
        self.styles = [
            self._input_style(*pair) for pair in zip(self.inputs, self.given, strict=True)
        ]
        self.result_styles = {
            name: [self._result_style(name, each, ink) for ink in ("black", BLUE)]
            for name, each in work.results.items()
        }

    def _pattern(self, unit: Unit) -> str:
        return self.work.code.pick(*FORMATS.get(unit, ("General",) * 2))

    def _input_style(self, column: Column, cells: Sequence[Any]) -> int:
        """Blue is for the cells that formulas read."""
        look = _side(cells)
        if column.field in (*LABELS, "zone") and column.field != "station":
            look["num_format"] = "@"
        elif any(f"{{in_{column.field}}}" in each.formula for each in self.work.results.values()):
            look["font_color"] = BLUE
        if column.field and any(type(c) is float and len(repr(c)) > 9 for c in cells[:2000]):
            look.setdefault("num_format", "General" if column.unit else "0.00")
        return self.book.style_number(look)

    def _result_style(self, name: str, result: Result, ink: str) -> int:
        look = {"num_format": _PATTERNS.get(name) or self._pattern(result.unit)}
        look["font_color"] = GREY if result.working else ink
        return self.book.style_number(look | _side(result.cells))

    def _formula(self, formula: str) -> Callable[[int], str]:
        """A row's formula, from the column's."""
        rows: list[Sequence[int]] = []

        def address(found: re.Match[str]) -> str:
            name, link = found.groups()
            if link == "above":
                return f"{self.letters[name]}$1:{self.letters[name]}\1"
            if not link:
                return self.letters[name] + "\0"
            work, lines = self.work.links[link]
            sheet = self.book.sheets[id(work)]
            rows.append(lines)
            return f"{sheet.prefix * (sheet is not self)}{sheet.letters[name]}{{{len(rows) - 1}}}"

        pattern = escape(_NAME.sub(address, formula))
        if not rows and "\1" not in pattern:
            pieces = pattern.split("\0")
            return lambda row: str(row + 2).join(pieces)
        pattern = pattern.replace("\0", "{own}").replace("\1", "{last}")
        return lambda row: pattern.format(*(r[row] + 2 for r in rows), own=row + 2, last=row + 1)

    def _result_cells(self, name: str, rows: range) -> Iterator[str]:
        result, letter, dead = self.work.results[name], self.letters[name], self.work.table.faults
        formula, (black, blue) = self._formula(result.formula), self.result_styles[name]
        for row, cell in zip(rows, result.cells[rows.start : rows.stop], strict=True):
            if row in result.typed or row in dead or not result.formula:
                yield _typed(f"{letter}{row + 2}", blue if row in result.typed else black, cell)
            else:
                kind, value = _stored(cell)
                start = f'<c r="{letter}{row + 2}" s="{black}" t="{kind}">'
                yield f"{start}<f>{formula(row)}</f><v>{value}</v></c>"

    def xml(self, frame: bytes) -> Iterator[bytes]:
        """The sheet's part, from the one that has its headers alone."""
        head, end, tail = frame.partition(b"</sheetData>")
        yield re.sub(rb'(<dimension ref="A1:[A-Z]+)1"', rb'\g<1>%d"' % (len(self.work) + 1), head)
        size = 0
        for rows in progress.blocks(len(self.work), "Writing"):
            columns: list[Any] = [[f'<row r="{row + 2}">' for row in rows]]
            for place, (cells, style) in enumerate(zip(self.given, self.styles, strict=True), 1):
                letter = column_letters(place)
                columns.append([_typed(f"{letter}{row + 2}", style, cells[row]) for row in rows])
            columns += [self._result_cells(name, rows) for name in self.work.results]
            xml = ("</row>".join(map("".join, zip(*columns, strict=True))) + "</row>").encode()
            if (size := size + len(xml)) > _MOST_XML:
                raise InputError("the schedule is too long for a workbook: write a .csv file")
            yield xml
        yield end + tail


class _Worksheet(xlsxwriter.worksheet.Worksheet):  # type: ignore[misc]
    def _xml_formula_element(self, formula: str, result: Any, attributes: Any = ()) -> None:
        empty = [("t", "str")] if result == "" else []  # or it is read as having no stored value
        result = escaped(result) if type(result) is str else result
        super()._xml_formula_element(formula, result, [*attributes, *empty])


class Book:
    """It is made in memory, so only saving it can meet a full disk."""

    def __init__(self, sortable: bool) -> None:
        self.sortable = sortable
        """Rows that read each other are given no filter, which would offer to sort them."""
        self._stream = io.BytesIO()
        self.workbook = xlsxwriter.Workbook(self._stream, {"in_memory": True})
        self.workbook.calc_on_load = False  # the stored values stand, for a reader with no add-in
        self.sheets: dict[int, Sheet] = {}

    def add(self, name: str) -> Any:
        return self.workbook.add_worksheet(name, _Worksheet)

    def style(self, look: Mapping[str, Any]) -> Any:
        return self.workbook.add_format(dict(look))

    def style_number(self, look: Mapping[str, Any]) -> int:
        return self.style(look)._get_xf_index()

    def schedule(self, name: str, work: Work) -> Sheet:
        return self.sheets.setdefault(id(work), Sheet(self, name, work))

    def name(self, name: str, address: str) -> None:
        self.workbook.define_name(name, "=" + address)

    def to_bytes(self) -> bytes:
        self.workbook.close()
        package = Package(self._stream.getvalue())
        parts = {f"xl/worksheets/sheet{each.number}.xml": each for each in self.sheets.values()}
        return package.with_parts({p: each.xml(package.read(p)) for p, each in parts.items()})

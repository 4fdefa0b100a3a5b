"""A worksheet that is written cell by cell, as XML, and the styles that it uses."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import chain
from textwrap import wrap
from typing import Any
from xml.sax.saxutils import escape

from lxml import etree

from rcxl.inputs.ranges import CellError
from rcxl.xlsx.addresses import Cell, column_letters
from rcxl.xlsx.draft import Draft
from rcxl.xlsx.package import parse_xml
from rcxl.xlsx.sheet_xml import escaped

_SPACE = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
_NAVY, _GREY = "FF1F3864", "FF595959"
_LOOKS = {  # font, fill, alignment
    "title": ('<b/><sz val="15"/>', _NAVY, "", "left"),
    "note": ('<sz val="9"/>', _GREY, "", "left"),
    "heading": ('<b/><sz val="10"/>', "FFFFFFFF", _NAVY, "left"),
    "band": ('<b/><sz val="10"/>', "FFFFFFFF", _NAVY, "left"),
    "column": ('<b/><sz val="9"/>', _NAVY, "FFE8ECF4", "left"),
    "text": ('<sz val="10"/>', "FF000000", "", "left"),
    "symbol": ('<i/><sz val="10"/>', "FF000000", "", "right"),
    "aside": ('<sz val="9"/>', _GREY, "", "left"),
    "minor": ('<sz val="9"/>', _GREY, "", "right"),
    "value": ('<sz val="10"/>', "FF000000", "", "right"),
    "words": ('<sz val="10"/>', "FF000000", "", "right"),
    "result": ('<b/><sz val="10"/>', "FF000000", "FFE8ECF4", "right"),
    "reason": ('<b/><sz val="10"/>', "FF000000", "", "left"),
    "fault": ('<sz val="9"/>', "FFB3261E", "", "left"),
}
_WRAPPED = {"heading": 1.1, "column": 1.15, "text": 1.15, "aside": 1.3, "words": 1.0}
"""The looks whose text wraps, and how many letters of each fit in one unit of a column's width."""
_LINE = 13.0
"""In points. Each row is given its height, since LibreOffice does not fit them on loading."""
_BARE = f"""<styleSheet {_SPACE}><fonts><font/></fonts><fills>
<fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>
</fills><borders><border/></borders><cellXfs><xf/></cellXfs></styleSheet>"""


def add_styles(draft: Draft, book_part: str) -> dict[str, int]:
    """The number of each look, once it has joined the workbook's styles."""
    part, media = draft.first(book_part, "styles"), "spreadsheetml.styles+xml"
    if part is None:
        part, _ = draft.create(
            book_part, "styles", "xl/styles{}.xml", media, parse_xml(_BARE.encode())
        )
    root = draft.edit(part)

    def appended(group: str, xml: str) -> int:
        holder = root.find("{*}" + group)
        holder.append(parse_xml(f"<all {_SPACE}>{xml}</all>".encode())[0])
        holder.set("count", str(len(holder)))
        return len(holder) - 1

    hair = '<bottom style="hair"><color rgb="FFA6A6A6"/></bottom>'
    ruled, numbers = appended("borders", f"<border><left/><right/><top/>{hair}</border>"), {}
    for name, (face, ink, paper, side) in _LOOKS.items():
        font = appended("fonts", f'<font>{face}<color rgb="{ink}"/><name val="Calibri"/></font>')
        solid = f'<patternFill patternType="solid"><fgColor rgb="{paper}"/></patternFill>'
        fill = appended("fills", f"<fill>{solid}</fill>") if paper else 0
        numbers[name] = appended(
            "cellXfs",
            f'<xf numFmtId="0" fontId="{font}" fillId="{fill}" applyFont="1" applyFill="1" '
            f'borderId="{ruled * (name not in ("title", "note", "fault"))}" applyBorder="1" '
            f'applyAlignment="1"><alignment horizontal="{side}" vertical="top" indent="1" '
            f'wrapText="{int(name in _WRAPPED)}"/></xf>',
        )
    etree.cleanup_namespaces(root, keep_ns_prefixes=[each for each in root.nsmap if each])
    return numbers


@lru_cache(maxsize=256, typed=True)
def stored(value: Any) -> tuple[str, str]:
    """A value's type, as a cell's attribute, and its element."""
    kind = type(value)
    if kind is str:
        space = ' xml:space="preserve"' * (value != value.strip())
        return ' t="str"', f"<v{space}>{escape(escaped(value))}</v>"
    if kind is bool:
        return ' t="b"', f"<v>{int(value)}</v>"
    if kind is CellError:
        return ' t="e"', f"<v>{value.value}</v>"
    return "", f"<v>{repr(value + 0.0).removesuffix('.0')}</v>"


def formula_element(text: str, attributes: str = "") -> str:
    return f"<f{attributes}>{escape(escaped(text))}</f>"


class Page:
    """`widths` are those of the first columns. The last serves for all the rest.

    With none, the page is the hidden rows below those that are `used` of a sheet that exists.
    """

    def __init__(
        self, title: str, widths: Sequence[float], styles: dict[str, int], used: int = 0
    ) -> None:
        self.title, self._widths, self.styles = title, widths, styles
        self.used, self.hidden = used, not widths
        """The rows that are spoken for."""
        self.folded: set[int] = set()
        """The rows that are hidden in an outline, which a click opens."""
        self._cells: dict[int, dict[int, str]] = {}
        self._lines: dict[int, float] = {}

    def reserve(self, rows: int) -> int:
        """The first of that many rows."""
        self.used += rows
        return self.used - rows + 1

    def row(self, number: int) -> dict[int, str]:
        """The elements of a row's cells, by column."""
        return self._cells.setdefault(number, {})

    def put(self, at: Cell, value: Any, look: str, formula: str = "") -> None:
        """`formula` is its element. With none, text is stored as text, whatever it looks like."""
        start = f'<c r="{column_letters(at[1])}{at[0]}" s="{self.styles[look]}"'
        if type(value) is str and not self.hidden:
            self._make_room(at, value, look)
        if not formula and isinstance(value, str):
            text = f'<is><t xml:space="preserve">{escape(escaped(value))}</t></is>'
            cell = f'{start} t="inlineStr">{text}</c>' if value else f"{start}/>"
        else:
            kind, element = stored(value)
            cell = f"{start}{kind}>{formula}{element}</c>"
        self.row(at[0])[at[1]] = cell

    def _make_room(self, at: Cell, text: str, look: str) -> None:
        width = int(self._widths[min(at[1], len(self._widths)) - 1] * _WRAPPED.get(look, 0))
        if look == "title" or (width and len(text) > width):
            lines = 1.7 if look == "title" else len(wrap(text, width))
            self._lines[at[0]] = max(lines, self._lines.get(at[0], 1))

    def line(self, row: int, texts: Sequence[Any], look: str) -> None:
        for column, text in enumerate(texts, 1):
            self.put((row, column), text, look)

    def _row_start(self, number: int) -> str:
        lines = self._lines.get(number)
        height = f' ht="{2 + lines * _LINE:g}" customHeight="1"' if lines else ""
        folded = ' hidden="1" outlineLevel="1"' * (self.hidden or number in self.folded)
        return f'<row r="{number}"{height}{folded}>'

    def taken(self, number: int) -> dict[int, str]:
        """A row's cells, which the page then no longer has."""
        return self._cells.pop(number, {})

    @staticmethod
    def element(cell: str) -> Any:
        return parse_xml(f"<all {_SPACE}>{cell}</all>".encode())[0]

    def rows(self, declared: bool = False) -> Iterator[bytes]:
        """If they are `declared`, each names its namespace."""
        for number, cells in sorted(self._cells.items()):
            start = self._row_start(number).replace(">", f" {_SPACE}>" if declared else ">")
            yield f"{start}{''.join(map(cells.__getitem__, sorted(cells)))}</row>".encode()

    def pieces(self, fitted: bool) -> Iterator[bytes]:
        ends = [*range(1, len(self._widths)), 16_384]
        columns = "".join(
            f'<col min="{first}" max="{last}" width="{width}" customWidth="1"/>'
            for first, (last, width) in enumerate(zip(ends, self._widths, strict=True), 1)
        )
        start = (
            f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n<worksheet {_SPACE}>'
            f'<sheetPr><pageSetUpPr fitToPage="{int(fitted)}"/></sheetPr><sheetViews>'
            f'<sheetView showGridLines="0" workbookViewId="0"/></sheetViews>'
            f'<sheetFormatPr defaultRowHeight="15" outlineLevelRow="{int(bool(self.folded))}"/>'
            f"<cols>{columns}</cols><sheetData>"
        )
        end = (
            '</sheetData><pageMargins left="0.5" right="0.5" top="0.6" '
            'bottom="0.7" header="0.3" footer="0.3"/><pageSetup fitToHeight="0" '
            f'orientation="{"portrait" if fitted else "landscape"}"/><headerFooter><oddFooter>'
            "&amp;L&amp;F&amp;C&amp;A&amp;RPage &amp;P of &amp;N</oddFooter></headerFooter>"
            "</worksheet>"
        )
        return chain([start.encode()], self.rows(), [end.encode()])

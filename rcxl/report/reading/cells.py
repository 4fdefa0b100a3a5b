"""A sheet's cells as they are shown: their text, and what their style says of them."""

import re
from collections.abc import Container, Iterable
from typing import Any, NamedTuple

from openpyxl.styles.numbers import BUILTIN_FORMATS

from rcxl.core.errors import InputError
from rcxl.inputs.ranges import CellError
from rcxl.recalc.builtins.number_formats import formatted
from rcxl.recalc.recalculated import Recalculated
from rcxl.recalc.values import Failed, string
from rcxl.xlsx.addresses import Cell
from rcxl.xlsx.book import Book, Sheet
from rcxl.xlsx.references import Uncomputable

MOST_CELLS = 200_000
_GOOD = ("valid", "ok", "o.k.", "okay", "pass", "passes", "safe", "adequate")
_BAD = {"invalid", "not valid", "fail", "fails", "error", "ng", "n.g.", "not ok", "no good"}
_BAD |= {"unsafe", "inadequate"}


class Look(NamedTuple):
    pattern: str = "General"
    bold: bool = False
    colour: str = ""
    fill: str = ""
    align: str = ""


class Entry(NamedTuple):
    value: Any
    text: str
    look: Look
    calculated: bool

    @property
    def is_words(self) -> bool:
        return isinstance(self.value, str)


def verdict_of(value: Any) -> bool | None:
    """Whether a word says that a check passes, or None if it is no such word."""
    word = value.strip(" !").lower() if isinstance(value, str) else ""
    return True if word in _GOOD else False if word in _BAD or word[:6] == "fails " else None


def _rgb(element: Any, path: str) -> str:
    found = element.find(path)
    colour = "" if found is None else found.get("rgb", "")[-6:]
    return colour if re.fullmatch("[0-9A-Fa-f]{6}", colour) else ""


def _looks(book: Book) -> list[Look]:
    """By the number of the style. One that cannot be read is plain."""
    found = []
    for part in book.package.related(book.part, "styles").values():
        root = book.package.xml(part)
        patterns = {str(number): text for number, text in BUILTIN_FORMATS.items()}
        patterns |= {f.get("numFmtId"): f.get("formatCode") for f in root.iter("{*}numFmt")}
        fonts, fills = (
            {str(n): each for n, each in enumerate(root.iterfind(f"{{*}}{tag}s/{{*}}{tag}"))}
            for tag in ("font", "fill")
        )
        for style in root.iterfind("{*}cellXfs/{*}xf"):
            font, fill = (
                fonts.get(style.get("fontId"), style),
                fills.get(style.get("fillId"), style),
            )
            bold, side = font.find("{*}b"), style.find("{*}alignment")
            found.append(
                Look(
                    patterns.get(style.get("numFmtId")) or "General",
                    bold is not None and bold.get("val") not in ("0", "false"),
                    _rgb(font, "{*}color"),
                    _rgb(fill, "{*}patternFill[@patternType='solid']/{*}fgColor"),
                    "" if side is None else side.get("horizontal", ""),
                )
            )
    return found


def _text(value: Any, pattern: str, date1904: bool) -> str:
    if isinstance(value, CellError):
        return value.value
    if not isinstance(value, float):
        return string(value)
    try:
        return formatted(value, "yyyy-mm-dd" if pattern == "mm-dd-yy" else pattern, date1904)
    except (Uncomputable, Failed):
        return formatted(value, "General")


def widths(sheet: Sheet) -> dict[int, float]:
    """Those that the sheet states, in characters. A hidden column has none."""
    return {
        column: 0.0 if each.get("hidden") in ("1", "true") else float(each.get("width") or 9)
        for each in sheet.xml.frame.iter("{*}col")
        for column in range(int(each.get("min", 1)), min(int(each.get("max", 0)), 16_384) + 1)
    }


class Cells:
    """`visible` are the sheets that a reader sees, and `hidden` says what is left out."""

    def __init__(self, book: Recalculated) -> None:
        self.book, self._looks, self._count = book, _looks(book.book), 0
        self.visible = [each for each in book.book.sheets.values() if not each.hidden]
        self.hidden = self.hidden_among(book.book.sheets.values())

    @staticmethod
    def hidden_among(sheets: Iterable[Sheet]) -> list[str]:
        unseen, partly = [], []
        for sheet in sheets:
            if sheet.hidden:
                unseen.append(sheet.name)
            elif sheet.hidden_rows or 0 in widths(sheet).values():
                partly.append(f"some rows or columns of {sheet.name}")
        return [f"these sheets, with their steps: {', '.join(unseen)}"] * bool(unseen) + partly

    def of(self, sheet: Sheet, rows: Container[int] | None = None) -> dict[Cell, Entry]:
        """Those that show something, in reading order."""
        calculation, stated = self.book.calculation, widths(sheet)
        results = calculation.results[sheet]
        filled = [
            at
            for at in sorted({*sheet.values, *results})
            if (rows is None or at[0] in rows)
            and at[0] not in sheet.hidden_rows
            and stated.get(at[1]) != 0
            and calculation.value(sheet, at) not in (None, "")
        ]
        self._count += len(filled)
        if self._count > MOST_CELLS:
            raise InputError(
                f"it shows over {MOST_CELLS:,} cells, which is more than a report holds"
            )
        styles, looks = {}, dict(enumerate(self._looks))
        for row in sheet.xml.rows():
            if rows is None or int(row.get("r")) in rows:
                for column, cell in sheet.xml.cells(row):
                    styles[int(row.get("r")), column] = cell.get("s", "")
        found = {}
        for at in filled:
            style, value = styles.get(at, ""), calculation.value(sheet, at)
            look = looks.get(int(style) if style.isdecimal() else 0, Look())
            text = _text(value, look.pattern, self.book.book.date1904)
            found[at] = Entry(value, text, look, at in results)
        return found

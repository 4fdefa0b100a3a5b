"""Sheets that hold their own workings, so that a copy of one is independent of it.

Such a home has the name `rcxl_workings`. Its workings are hidden rows below all else.
"""

import re
from collections.abc import Iterator, Mapping
from math import floor, log10
from typing import Any, NamedTuple

from lxml import etree

from rcxl.copies.plain.planning.evaluating import rounded
from rcxl.copies.plain.planning.expressions import OFF
from rcxl.copies.plain.writing.pages import Page
from rcxl.xlsx.addresses import Area, Cell
from rcxl.xlsx.book import Book, Sheet
from rcxl.xlsx.package import xml_bytes
from rcxl.xlsx.references import target

_GAP = 20
_PRINTS = re.compile(r"IF\((ISNUMBER\()?([$A-Z0-9]+)")


def named_area(book: Book, sheet: Sheet, name: str) -> Area | None:
    """The cells of that name, if they are on that sheet."""
    found = (entry := book.name(name, sheet)) and target(book, entry)
    return found[1] if found and found[0] is sheet else None


def last_rows(book: Book) -> dict[Sheet, int]:
    """For each home, the row after which its workings begin."""
    found = {}
    for sheet in book.sheets.values():
        if mark := named_area(book, sheet, "rcxl_workings"):
            rows = (int(row.get("r")) for row in sheet.xml.rows())
            found[sheet] = max(mark.bottom, *rows) + _GAP
    return found


class TabBlocks(NamedTuple):
    """The two array formulas of a member's tab. In a plain copy each cell has its own formula."""

    results: Area
    steps: Area

    @classmethod
    def of(cls, book: Book, sheet: Sheet) -> "TabBlocks | None":
        areas = [named_area(book, sheet, name) for name in ("rcxl_results", "rcxl_steps")]
        intact = [each for each in areas if each and sheet.filled_by(each[:2]) == each]
        return cls(*intact) if len(intact) == len(areas) else None

    def labels(self, sheet: Sheet) -> dict[Any, Cell]:
        return {sheet.values.get((row, at - 1)): (row, at) for row, at in self.results.cells()}


def printed(sheet: Sheet, steps: Mapping[Cell, Any]) -> Iterator[tuple[Cell, Any]]:
    """The values of the cells that print those of a tab's calculation."""
    for at, formula in sheet.formulas.items():
        found = _PRINTS.match(formula)
        if found and (area := Area.parse(found[2])) and area[:2] in steps:
            value = steps[area[:2]]
            if found[1] and type(value) is float:
                value = rounded(value, max(0, 3 - floor(log10(abs(value) + 1e-6))))
            yield at, "" if value == OFF else value


def with_workings(root: Any, sheet: Sheet, page: Page) -> Iterator[bytes]:
    """The sheet's XML. The page's cells in rows that the sheet has take the place of its own."""
    data = root.find("{*}sheetData")
    for row in data:
        if cells := page.taken(int(row.get("r"))):
            for column, cell in list(sheet.xml.cells(row)):
                if column in cells:
                    row.replace(cell, page.element(cells[column]))
    for each in root.findall("{*}dimension"):
        root.remove(each)
    if (settings := root.find("{*}sheetFormatPr")) is not None:
        settings.set("outlineLevelRow", max(settings.get("outlineLevelRow", "1"), "1"))
    etree.cleanup_namespaces(root, keep_ns_prefixes=[each for each in root.nsmap if each])
    text = xml_bytes(root)
    end = text.rindex(b"</", 0, text.rindex(b"sheetData>"))
    yield text[:end]
    yield from page.rows(declared=bool(data.prefix))
    yield text[end:]

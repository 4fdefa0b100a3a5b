"""Plain copies, calculated afresh and held to the engine."""

import io
import os
import re
import zipfile

import openpyxl

from rcxl.copies.plain.converting import Plain
from rcxl.inputs.ranges import CellError
from rcxl.recalc.recalculated import Recalculated
from rcxl.xlsx.book import Book
from support import libreoffice_convert, saved

ROUNDS = int(os.environ.get("RCXL_ROUNDS", "0"))
"""If it is set, the random tests take everything under every code, with that many cases each."""

_OLD = """ABS ACOS AND ASINH ATAN ATAN2 CEILING CHOOSE COLUMN COLUMNS COS COUNT COUNTA COUNTIF
    ERROR.TYPE EXACT EXP FIND FIXED FLOOR HLOOKUP IF IFERROR INDEX INT ISBLANK ISERROR ISLOGICAL
    ISNA ISNUMBER ISTEXT LEFT LEN LN LOWER MATCH MAX MID MIN MOD N NA NOT OFFSET OR PI REPT RIGHT
    ROUND ROUNDDOWN ROUNDUP ROW ROWS SIGN SIN SQRT SUBSTITUTE SUM SUMPRODUCT TAN TEXT TODAY TRIM
    UPPER VALUE VLOOKUP"""
OLD_FUNCTIONS = set(_OLD.split())
"""Excel 2010 has each of these."""


def formulas(data):
    """Each sheet's formulas and constants, and the defined names."""
    book = Book(data)
    cells = {title: (sheet.formulas, sheet.values) for title, sheet in book.sheets.items()}
    return cells, {name.name: name.formula for name in book.names.values()}


def functions(data):
    """Those that a workbook's cells and names call."""
    cells, names = formulas(data)
    texts = [*names.values(), *(text for found, _ in cells.values() for text in found.values())]
    return set(re.findall(r"([A-Za-z_][\w.]*+)\(", re.sub(r'"[^"]*"', "", " ".join(texts))))


def plain(book):
    return Plain(Recalculated(book if isinstance(book, bytes) else saved(book)))


def without_values(data):
    """The file with no stored result, so that whatever opens it must calculate each one."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(buffer, "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(rb"(</f>|<f [^>]*/>)<v[ >].*?</v>", rb"\1", old.read(name)))
    return buffer.getvalue()


def in_libreoffice(data, folder):
    """The file, once LibreOffice with no add-in has calculated it."""
    (path := folder / "copy.xlsx").write_bytes(without_values(data))
    return libreoffice_convert(path, "xlsx", folder / "out").read_bytes()


def sheet_values(data, title):
    """By row and column. Empty text is left out, and an error is a CellError."""
    sheet = openpyxl.load_workbook(io.BytesIO(data), data_only=True, read_only=True)[title]
    kinds = {"e": CellError, "n": float}
    return {
        (cell.row, cell.column): kinds.get(cell.data_type, lambda value: value)(cell.value)
        for row in sheet.iter_rows()
        for cell in row
        if cell.value not in (None, "")
    }

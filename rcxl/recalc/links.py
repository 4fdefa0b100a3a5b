"""An input that is a formula on other tabs, such as a footing's load from a beam's reaction."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from rcxl.core.code import CODES, NO_UNIT
from rcxl.core.errors import InputError
from rcxl.members import catalog
from rcxl.recalc.inputs import meant, sheet_named
from rcxl.recalc.job import Job
from rcxl.recalc.rewriting.pieces import parse
from rcxl.xlsx.addresses import Area, Cell
from rcxl.xlsx.book import Book, Sheet
from rcxl.xlsx.draft import Draft
from rcxl.xlsx.elements import add
from rcxl.xlsx.package import parse_xml
from rcxl.xlsx.references import Uncomputable, prefix, target
from rcxl.xlsx.sheet_xml import escaped

INPUT_FILL = "FFF9E5"
_AFTER = r"\s*!\s*(?:\$?[A-Za-z]{1,3}\$?\d+:)?[\w.$]+"
_REFERENCE = re.compile(rf"""((?:'(?:[^']|'')+'|[\w.]+){_AFTER})|"(?:[^"]|"")*\"""")


class Link(NamedTuple):
    """A setting that is a formula, as it was typed. No text is ever taken for one."""

    text: str


def _lone(book: Book, text: str) -> bool:
    found = re.fullmatch(rf"(.+){_AFTER}", text)
    return bool(found and sheet_named(book.sheets, found[1]))


def _reference(book: Book, text: str) -> str:
    name = meant(book, text)
    return prefix(name.sheet.name) + name.name if name.sheet else name.name


def formula(book: Book, link: Link) -> str:
    """As a file stores it. Each name that it reads is that tab's own.

    A link to a cell that is, or becomes, blank gives an error, so that no load is dropped.
    """
    text = link.text.strip().removeprefix("=").strip()
    if _lone(book, text):
        return 'IF({0}="",NA(),{0})'.format(_reference(book, text))
    if not any(_REFERENCE.findall(text)):
        raise InputError(f"the link {link.text!r} reads no tab: write it as TAB!NAME")
    text = _REFERENCE.sub(lambda found: _reference(book, found[1]) if found[1] else found[0], text)
    try:
        parse(text)
    except Uncomputable:
        raise InputError(
            f"the link {link.text!r} is not a formula. In one, quote a tab's name that has spaces"
        ) from None
    return text


def _unit(book: Book, place: tuple[Sheet, Cell]) -> str | None:
    """Of a member's input or result, if it has one."""
    job, (sheet, cell) = Job(book), place
    member, code = job.stored("rcxl_member", sheet), CODES.get(job.stored("code", sheet))
    if member in catalog.NAMES and code:
        declared = catalog.find(member)
        for name, each in (declared.fields | declared.labels).items():
            if each.unit != NO_UNIT and job.cells(name, sheet) == (sheet, Area.sized(cell)):
                return code.unit(each.unit)
    return None


def check_units(name: str, book: Book, place: tuple[Sheet, Cell], link: Link, source: Book) -> None:
    """Refuse a link straight from a cell of `source` that is in other units."""
    text = link.text.strip().removeprefix("=").strip()
    if _lone(source, text) and (found := target(source, meant(source, text))):
        given, wanted = _unit(source, (found[0], found[1][:2])), _unit(book, place)
        if given and wanted and given != wanted:
            raise InputError(
                f"{name} ({wanted}) and {text} ({given}) differ in units: put the factor in, "
                f'as in "{name}={text}*FACTOR"'
            )


def blank_warning(name: str, link: Link) -> str:
    return f"{name} is linked to {link.text}, which is blank or an error"


def is_linked(book: Book, sheet: Sheet, at: Cell) -> bool:
    """Whether a cell is a tab's input, by its shading, and reads another sheet."""
    if at in sheet.blocks or not any(_REFERENCE.findall(sheet.formulas.get(at, ""))):
        return False
    row = next(each for each in sheet.xml.rows() if int(each.get("r")) == at[0])
    number = int(dict(sheet.xml.cells(row))[at[1]].get("s", 0))
    for part in book.package.related(book.part, "styles").values():
        root = book.package.xml(part)
        for style in root.findall("{*}cellXfs/{*}xf")[number : number + 1]:
            fill = root.findall("{*}fills/{*}fill")[int(style.get("fillId", 0)) :][:1]
            colors = (each.get("rgb", "") for one in fill for each in one.iter("{*}fgColor"))
            return any(each.upper().endswith(INPUT_FILL) for each in colors)
    return False


def with_formulas(
    data: bytes, book: Book, formulas: Mapping[tuple[Sheet, Cell], str | None], values: Any = None
) -> bytes:
    """The file of `book` with those formulas, or for None an empty cell.

    `values` has what to store with each formula, by its place.
    """
    draft = Draft(data)
    for sheet in {sheet for sheet, _ in formulas}:
        own = {at: text for (owner, at), text in formulas.items() if owner is sheet}
        stored = {at: (values or {}).get((sheet, at)) for at in own}
        root = draft.changed[sheet.part] = parse_xml(b"".join(sheet.xml.patched(stored, {})))
        number = 0
        for row in root.iterfind("{*}sheetData/{*}row"):
            number = int(row.get("r") or number + 1)
            for column, cell in sheet.xml.cells(row):
                at, old = (number, column), cell.find("{*}f") if len(cell) else None
                if old is not None and old.get("t") == "shared":  # its first cell may be going
                    old.attrib.clear()
                    old.text = escaped(sheet.formulas[at])
                if at in own and old is not None:
                    cell.remove(old)
                if text := own.get(at):
                    cell.insert(0, add(cell, "f", escaped(text)))
    for key, chain in draft.related(book.part, "calcChain").items():
        draft.delete(book.part, key, chain)  # it may list a formula that is gone
    return draft.to_bytes()

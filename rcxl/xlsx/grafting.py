"""Adding one workbook's only sheet to another's package, whose other parts stay as they are."""

import re
from collections.abc import Callable, Iterator
from copy import deepcopy
from functools import cache
from typing import Any

from lxml import etree

from rcxl.core.errors import InputError
from rcxl.xlsx.book import Book
from rcxl.xlsx.draft import RELATIONS, Draft
from rcxl.xlsx.elements import BOOK_ORDER, add, child
from rcxl.xlsx.package import Package, parse_xml
from rcxl.xlsx.references import prefix

_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_STYLE_ORDER = "numFmts fonts fills borders cellStyleXfs cellXfs cellStyles dxfs"
_FIRST_STYLES = f"""<styleSheet xmlns="{_MAIN}"><fonts count="1"><font><sz val="11"/>
<name val="Calibri"/></font></fonts><fills count="2"><fill><patternFill patternType="none"/></fill>
<fill><patternFill patternType="gray125"/></fill></fills><borders count="1"><border/></borders>
<cellStyleXfs count="1"><xf/></cellStyleXfs><cellXfs count="1"><xf xfId="0"/></cellXfs>
</styleSheet>""".encode()
_FIRST_CUSTOM_FORMAT = 164
_PARTS = {
    "drawing": ("xl/drawings/drawing{}.xml", "drawing+xml"),
    "chart": ("xl/charts/chart{}.xml", "drawingml.chart+xml"),
}
_FORMULAS = ("{*}f", "{*}formula", "{*}formula1", "{*}formula2")
LONGEST_TITLE = 31


def titles(book: Book) -> list[str]:
    """Of every sheet, chart sheets too, in lower case."""
    return [each.get("name").lower() for each in book.root.iterfind("{*}sheets/{*}sheet")]


def check_title(title: str, taken: list[str]) -> None:
    """Refuse a name for a sheet that a spreadsheet program would."""
    if not title.strip() or len(title.encode("utf-16-le", "replace")) > 2 * LONGEST_TITLE:
        raise InputError(f"a tab's name has 1 to {LONGEST_TITLE} characters")
    if re.search(r"[\\/?*:\[\]]|^['\s]|['\s]$", title) or not title.isprintable():
        raise InputError(
            f"{title!r} cannot name a tab: use none of \\ / ? * : [ ], and no space or apostrophe "
            "at either end"
        )
    if title.lower() == "history":
        raise InputError("Excel keeps the name History for itself")
    if title.lower() in taken:
        raise InputError(f"it has a tab named {title} already: choose another with --name")


class _Styles:
    """Gives the source's styles their numbers in the draft, which gains those that it lacks."""

    def __init__(self, draft: Draft, book_part: str, source: Book) -> None:
        part, media = draft.first(book_part, "styles"), "spreadsheetml.styles+xml"
        if part is None:
            first = parse_xml(_FIRST_STYLES)
            part, _ = draft.create(book_part, "styles", "xl/styles{}.xml", media, first)
        self._root = draft.edit(part)
        (own,) = source.package.related(source.part, "styles").values()
        self._source = source.package.xml(own)
        self._places: dict[str, dict[bytes, int]] = {}
        self.cell_style, self.rule_style = cache(self._cell_style), cache(self._rule_style)

    def _group(self, tag: str) -> Any:
        if tag == "numFmts" and self._root.find("{*}numFmts") is None:
            self._root.insert(0, add(self._root, tag))
        return child(self._root, tag, _STYLE_ORDER)

    def _own(self, group: str, number: str) -> Any:
        return deepcopy(self._source.find("{*}" + group)[int(number)])

    def _place(self, group: str, element: Any) -> str:
        def spelled(each: Any) -> bytes:
            return etree.tostring(each, method="c14n", exclusive=True)

        holder = self._group(group)
        entries = list(holder.iterchildren("{*}*"))
        if group not in self._places:
            self._places[group] = {spelled(each): at for at, each in enumerate(entries)}
        place = self._places[group].setdefault(spelled(element), len(entries))
        if place == len(entries):
            holder.append(element)
            holder.set("count", str(place + 1))
        return str(place)

    def _number_format(self, number: str) -> str:
        own = self._source.find(f"{{*}}numFmts/{{*}}numFmt[@numFmtId='{number}']")
        if own is None:
            return number
        holder, pattern = self._group("numFmts"), own.get("formatCode")
        for each in holder.iterchildren("{*}numFmt"):
            if each.get("formatCode") == pattern:
                return each.get("numFmtId")
        taken = [int(each.get("numFmtId")) for each in self._root.iter("{*}numFmt")]
        number = str(max([_FIRST_CUSTOM_FORMAT - 1, *taken]) + 1)
        add(holder, "numFmt", numFmtId=number, formatCode=pattern)
        holder.set("count", str(len(holder)))
        return number

    def _cell_style(self, number: str) -> str:
        style = self._own("cellXfs", number)
        for kind in ("font", "fill", "border"):
            own = self._own(f"{kind}s", style.get(f"{kind}Id", "0"))
            style.set(f"{kind}Id", self._place(f"{kind}s", own))
            style.set(f"apply{kind.title()}", "1")
        style.set("numFmtId", self._number_format(style.get("numFmtId", "0")))
        style.attrib.update({"applyNumberFormat": "1", "xfId": "0"})
        return self._place("cellXfs", style)

    def _rule_style(self, number: str) -> str:
        return self._place("dxfs", self._own("dxfs", number))


def _renaming(old: str, new: str) -> Callable[[str], str]:
    """For formulas that name the sheet."""
    named = rf"{re.escape(prefix(old))}|(?<![\w.']){re.escape(old)}!"
    pattern = re.compile(rf'("(?:[^"]|"")*")|{named}')
    return lambda text: pattern.sub(lambda found: found[1] or prefix(new), text)


def _rename(root: Any, renamed: Callable[[str], str]) -> None:
    for each in root.iter(*_FORMULAS):
        if each.text and "!" in each.text:
            each.text = renamed(each.text)


def _linked(source: Package, part: str) -> Iterator[tuple[str, str, str]]:
    for kind in _PARTS:
        yield from ((kind, key, each) for key, each in source.related(part, kind).items())


def _copy_linked(
    draft: Draft, source: Package, old: str, new: str, renamed: Callable[[str], str]
) -> None:
    """The drawing of a sheet that has been copied, or the charts of a drawing."""
    keys = {}
    for kind, key, part in _linked(source, old):
        _rename(root := source.xml(part), renamed)
        copy, keys[key] = draft.create(new, kind, *_PARTS[kind], root)
        _copy_linked(draft, source, part, copy, renamed)
    for each in draft.edit(new).iter("{*}drawing", "{*}chart"):
        if key := each.get(f"{{{RELATIONS}}}id"):
            each.set(f"{{{RELATIONS}}}id", keys[key])


def _restyled(source: Book, styles: _Styles) -> Any:
    """The sheet's XML, with its text in place and the draft's numbers for its styles."""
    root = source.package.xml(source.first.part)
    for each in root.iter("{*}c", "{*}row", "{*}col", "{*}cfRule"):
        for key in ("s", "style"):
            if each.get(key):
                each.set(key, styles.cell_style(each.get(key)))
        if each.get("dxfId"):
            each.set("dxfId", styles.rule_style(each.get("dxfId")))
    strings = [
        item
        for part in source.package.related(source.part, "sharedStrings").values()
        for item in source.package.xml(part).iterfind("{*}si")
    ]
    for cell in root.findall("{*}sheetData/{*}row/{*}c[@t='s']") if strings else ():
        cell.remove(number := cell.find("{*}v"))
        cell.set("t", "inlineStr")
        add(cell, "is").extend(map(deepcopy, strings[int(number.text)]))
    for view in root.iter("{*}sheetView"):  # tabs that are selected together are edited together
        view.attrib.pop("tabSelected", None)
    return root


def _graft(draft: Draft, book_part: str, source: Book, title: str) -> None:
    if len(source.sheets) > 1:
        raise InputError("this template has several sheets, and cannot be added as one tab")
    sheet, renamed = source.first, _renaming(source.first.name, title)
    body = _restyled(source, _Styles(draft, book_part, source))
    if title != sheet.name:
        _rename(body, renamed)
    media = "spreadsheetml.worksheet+xml"
    part, key = draft.create(book_part, "worksheet", "xl/worksheets/sheet{}.xml", media, body)
    _copy_linked(draft, source.package, sheet.part, part, renamed)

    root = draft.edit(book_part)
    sheets = root.find("{*}sheets")
    numbers = [int(each.get("sheetId")) for each in sheets.iterchildren("{*}sheet")]
    entry = add(sheets, "sheet", name=title, sheetId=str(max(numbers, default=0) + 1))
    entry.set(f"{{{RELATIONS}}}id", key)
    names = child(root, "definedNames", BOOK_ORDER)
    own = list(source.root.iterfind("{*}definedNames/{*}definedName"))
    own.sort(key=lambda each: "localSheetId" in each.attrib)  # a local name overrules its twin
    for each in {each.get("name").lower(): each for each in own}.values():
        settings = {**each.attrib, "localSheetId": str(len(numbers))}
        add(names, "definedName", renamed(each.text), **settings)


def check_open(book: Book) -> None:
    """Refuse a workbook that can take no more sheets."""
    if "purl.oclc.org" in book.root.tag:
        raise InputError("it is a Strict Open XML file: save it as an ordinary workbook")
    if book.option("workbookProtection", "lockStructure"):
        raise InputError("its structure is protected, so no tab can be added: unprotect it")
    if book.name("rcxl_frozen", None):
        raise InputError("it is a frozen copy, whose results are fixed: use the original")


def with_sheet(data: bytes, book: Book, source: bytes, title: str) -> bytes:
    """The file of `book`, with a last sheet whose names are all local to it."""
    draft = Draft(data)
    _graft(draft, book.part, Book(source), title)
    return draft.to_bytes()


def alone(source: bytes, title: str) -> bytes:
    """A workbook of that sheet, under that title, with its names all local to it."""
    book, draft = Book(source), Draft(source)

    def drop(owner: str, key: str, part: str) -> None:
        for _, inner_key, inner in list(_linked(draft, part)):
            drop(part, inner_key, inner)
        draft.delete(owner, key, part)

    for key, part in draft.related(book.part, "worksheet").items():
        drop(book.part, key, part)
    root = draft.edit(book.part)
    for group in root.iterchildren("{*}sheets", "{*}definedNames"):
        group.clear()
    _graft(draft, book.part, book, title)
    return draft.to_bytes()

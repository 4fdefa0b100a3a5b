"""A workbook as a reader meets it: its title block, and its sheets' rows in the order to print."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import filterfalse
from math import inf
from pathlib import Path
from typing import Any, TypeGuard

from rcxl.copies.plain.suggestions import PREFIX
from rcxl.recalc.calculation import Calculation
from rcxl.recalc.callbacks import Place
from rcxl.recalc.job import is_further_sheet
from rcxl.recalc.recalculated import Recalculated
from rcxl.recalc.tabs import Tab, tabs
from rcxl.recalc.values import string
from rcxl.report.reading.cells import Cells, Entry
from rcxl.report.reading.charts import pictures
from rcxl.report.reading.outline import (
    Grid,
    Heading,
    Item,
    Note,
    Picture,
    Quantity,
    outline,
    template_outline,
)
from rcxl.xlsx.addresses import Cell
from rcxl.xlsx.book import Book, Sheet
from rcxl.xlsx.references import Range, Uncomputable, resolve

TITLE_BLOCK = ("project", "member", "by", "checked", "date")
_OF_A_TAB = ("firm", "job", "revision")
_OTHER_WORDS = {"job": "project", "designed by": "by", "engineer": "by", "checked by": "checked"}
_HELP = re.compile(r"\b(blank|[Gg]ive|Type)\b|#[A-Z]+!")
_HINT = re.compile(r"(, or blank\b|; blank\b|, such as \d|\. An error|\. Free makes).*")
_PLAIN = "This is a plain copy"


def named_range(book: Recalculated, name: str) -> Range | None:
    found = book.book.name(name, None)
    try:
        target = found and resolve(book.book, found.formula, book.book.first, (1, 1))
    except Uncomputable:
        return None
    return target[0] if isinstance(target, list) else None


def named_cells(calculation: Calculation) -> dict[Place, str]:
    return {at: name.name for _, name in calculation.names() if (at := calculation.cell_of(name))}


def workings(book: Book) -> list[Sheet]:
    """The sheets where a plain copy works its calls."""
    sheets = [each for each in book.sheets.values() if each.name.startswith("Workings")]
    return sheets * any(string(each.values.get((2, 1))).startswith(_PLAIN) for each in sheets)


def _is_refusal(item: Item) -> TypeGuard[Note]:
    return isinstance(item, Note) and bool(re.match(r"RC_\w+ refuses", item.text))


def _for_print(items: Iterable[Item]) -> Iterator[Item]:
    """Without a template's empty tables, and its sentences on how to fill it in."""
    for item in items:
        if isinstance(item, Note):
            first, *rest = re.split(r"(?<=\.) ", item.text)
            kept = " ".join([first, *filterfalse(_HELP.search, rest)])
            yield from [item._replace(text=kept)] * (not _HELP.search(first))
        elif isinstance(item, Quantity):
            yield item._replace(label=item.label._replace(title=_HINT.sub("", item.label.title)))
        elif not isinstance(item, Grid) or item.header:
            yield item


def _headed(items: Sequence[Item]) -> Iterator[Item]:
    """Without a template's headings that have nothing under them, or only a note on it."""
    wanted = True
    for place, item in enumerate(items):
        if isinstance(item, Heading):
            rest = (each for each in items[place + 1 :] if not isinstance(each, Note))
            wanted = not isinstance(next(rest, item), Heading)
        if wanted:
            yield item


class Workbook:
    """`items` are for the calculation. A template's `summary` is for the first page, and the rows
    that are `aside` are not printed: its suggestions, and the inputs that overrule them.

    It reads `sheets`: a written template's `home` with any that go with it, or the user's own.
    """

    def __init__(self, book: Recalculated, path: Path, cells: Cells | None = None) -> None:
        self.book, self.path, self.cells = book, path, cells or Cells(book)
        self.title, self.tabs = path.stem, tabs(book.calculation)
        """The members' tabs, which are reported from their declarations and are not read here."""
        self.sheets = list(book.book.sheets.values())
        self.home: Tab | None = None
        self.template: Range | None = None
        """The rows of a written template's summary."""
        self.block: dict[str, str] = {}
        self.items: list[Item] = []
        self.summary: list[Item] = []
        self.aside: list[Item] = []
        self.refusals: list[str] = []
        """Why a template has no design to suggest."""
        self.remarks: list[str] = []

    def parts(self) -> list["Workbook"]:
        """One for each written tab, and a last for the other sheets. A template that is the only
        tab takes those too.
        """
        job = self.book.calculation.job
        members = [each.sheet for each in self.tabs]
        rest = [e for e in self.sheets if e not in job.tabs and e not in job.bad_copies]
        found = []
        for home in (e for e in job.tabs if e not in members and e not in job.bad_copies):
            earlier = home is job.first and not job.name("rcxl_workings", home)
            its = [
                each
                for each in rest
                if len(job.tabs) == 1
                or (
                    earlier
                    and (each.hidden or is_further_sheet(each) or each in workings(job.book))
                )
            ]
            rest = [each for each in rest if each not in its]
            found.append(self._part([home, *its], home))
        return found + [self._part(rest, None)] * bool(rest)

    def _part(self, sheets: list[Sheet], home: Sheet | None) -> "Workbook":
        part = Workbook(self.book, self.path, self.cells)
        part.sheets, part.home = sheets, Tab(self.book.calculation, home) if home else None
        part.template = part.named("rcxl_summary") or part.named("design_summary") if home else None
        job = self.book.calculation.job
        hidden = self.cells.hidden_among(
            e for e in sheets if not (home and (e.hidden or e in job.tabs))
        )
        part.remarks = [f"Hidden, and not printed: {'; '.join(hidden)}."] * bool(hidden)
        return part

    def named(self, name: str) -> Range | None:
        """On the sheets that it reads."""
        job = self.book.calculation.job
        own = self.home and job.cells(name, self.home.sheet)
        found = Range.fixed(*own) if own else named_range(self.book, name)
        return found if found and found.sheet in self.sheets else None

    def value(self, name: str) -> Any:
        """None if the name is missing, or is another tab's."""
        if self.home:
            return self.home.value(name)
        found, cells = self.book.book.name(name, None), named_range(self.book, name)
        mine = found and (not cells or cells.sheet in self.sheets)
        return self.book.calculation.evaluate(found.formula) if found and mine else None

    def read(self, with_pictures: bool = True) -> None:
        unread = [each for each in workings(self.book.book) if each in self.sheets]
        sheets = [each for each in self.cells.visible if each in self.sheets and each not in unread]
        if unread:
            self.remarks.append(
                f"{_PLAIN}, whose steps are on its sheet Workings. For them to be set out here, "
                "report the workbook that it was made from."
            )
        outlines = {sheet: self._outline(sheet, with_pictures) for sheet in sheets}
        outlines = {sheet: items for sheet, items in outlines.items() if items}
        if self.template and self.template.sheet in outlines:
            own = outlines.pop(self.template.sheet)
            self.refusals = [each.text for each in own if _is_refusal(each)]
            own = [each for each in own if not _is_refusal(each)]
            tables = self.named("rcxl_tables")
            after = [each for each in own if tables and each.row >= tables.area.top]
            own = own[: len(own) - len(after)]
            self.summary = [each for each in own if each.row >= self.template.area.top - 1]
            others = {
                e: [*_for_print(outlines.pop(e))] for e in list(outlines) if is_further_sheet(e)
            }
            others |= {self.template.sheet: [*_for_print(after)]} if after else {}
            spliced = self._spliced([*_for_print(own[: -len(self.summary) or None])], others)
            self.items = list(_headed([*spliced]))
        elif len(outlines) == 1:
            (only,) = outlines.values()
            if isinstance(only[0], Heading):
                self.title, only[:] = only[0].text, only[1:]
            only[:0] = [Heading(0, "Calculation")] * (not only or not isinstance(only[0], Heading))
        for sheet, items in outlines.items():
            self.items += [Heading(0, sheet.name)] * bool(
                self.template or len(outlines) > 1
            ) + items

    def _outline(self, sheet: Sheet, with_pictures: bool) -> list[Item]:
        cells = self.cells.of(sheet)
        self._named_block(sheet, cells)
        if self.template and sheet is self.template.sheet:
            self.title = cells[1, 1].text if (1, 1) in cells else self.title
            top = tables.area.top if (tables := self.named("rcxl_tables")) else inf
            items = template_outline(sheet, {at: e for at, e in cells.items() if at[0] < top})
            items += outline(sheet, {at: e for at, e in cells.items() if at[0] >= top})
        else:
            if self.template and is_further_sheet(sheet):
                cells = {at: entry for at, entry in cells.items() if at[0] > 1}
            items = [each for each in outline(sheet, cells) if not self._in_block(each)]
        drawn = pictures(self.book.calculation, sheet, bool(self.template)) if with_pictures else []
        items += (Picture(row, [svg for at, svg in drawn if at == row]) for row in dict(drawn))
        return sorted(items, key=lambda item: item.row)

    def _named_block(self, sheet: Sheet, cells: dict[Cell, Entry]) -> None:
        for name in (*TITLE_BLOCK, *_OF_A_TAB * bool(self.home)):
            found = self.named(name)
            if found and found.sheet is sheet and found.area[:2] in cells:
                self.block[name] = cells[found.area[:2]].text

    def block_of(self, tab: Tab) -> dict[str, str]:
        places = {key: at for key in (*TITLE_BLOCK, *_OF_A_TAB) if (at := tab.cell(key))}
        cells = self.cells.of(tab.sheet, {row for _, (row, _) in places.values()})
        block = {"workbook": self.path.name}
        for key, place in places.items():
            if place[1] in cells:
                block[key] = cells[place[1]].text
        if len(self.book.calculation.job.tabs) > 1:  # a copy may still bear the first one's mark
            title, mark = tab.sheet.name, block.get("member", "")
            block["member"] = title if mark in ("", title) else f"{mark} (tab {title})"
        return block

    def _in_block(self, item: Item) -> bool:
        """Take a row such as "Project: Depot" for the title block."""
        if not isinstance(item, Quantity) or item.remark or item.label.unit.us:
            return False
        name = _OTHER_WORDS.get(item.label.title.lower(), item.label.title.lower())
        words = item.entry.text
        return name in TITLE_BLOCK and self.block.setdefault(name, words) == words

    def _spliced(self, own: list[Item], others: dict[Sheet, list[Item]]) -> Iterator[Item]:
        """A template's further sheets come before its first ratio, or else at the end of the
        section whose heading points to them.
        """
        names, pointed = named_cells(self.book.calculation), list[Sheet]()
        advised = {each.removeprefix(PREFIX) for each in names.values() if each.startswith(PREFIX)}
        for item in own:
            name = names.get(item.place, "") if isinstance(item, Quantity) else ""
            if isinstance(item, Heading):
                yield from (each for sheet in pointed for each in others.pop(sheet, ()))
                pointed = [each for each in others if f"the sheet {each.name}" in item.text]
                item = (
                    item._replace(text=item.text.partition(":")[0])
                    if "sheet" in item.text
                    else item
                )
            elif name.startswith("ratio") and not name.endswith("_ok") and others:
                yield from (each for sheet in list(others) for each in others.pop(sheet))
                yield Heading(item.row, "The greatest ratios")
            if name.removeprefix(PREFIX) in advised:
                self.aside.append(item)
            else:
                yield item
        yield from (each for items in others.values() for each in items)

    def scope(self) -> list[str]:
        """The notes under a template's verdict."""
        return [each.text for each in self.summary if isinstance(each, Note)]

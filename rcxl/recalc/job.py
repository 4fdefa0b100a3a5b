"""A job: a workbook whose tabs are calculations, each with defined names of its own."""

import re
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from rcxl.recalc.precedents import reading
from rcxl.xlsx.addresses import Area
from rcxl.xlsx.book import Book, Name, Sheet
from rcxl.xlsx.references import target

_MARKS = ("design_summary", "rcxl_member")
_FEWEST_FORMULAS = 10
_ALIKE = 0.6
"""The share of a tab's kinds of formula that makes another sheet its copy."""


def _kinds_of_formula(sheet: Sheet) -> set[str]:
    """Inserting a row or a column does not change them."""
    return {re.sub(r"\$?\b[A-Z]{1,3}\$?\d+\b", "@", each) for each in sheet.formulas.values()}


def is_further_sheet(sheet: Sheet) -> bool:
    """Up to release 0.2.0, a template's further sheets began by repeating its title block."""
    return "project&" in sheet.formulas.get((1, 1), "")


class Job:
    """`tabs` are the sheets of the members and of the written templates, in their order.

    `first` is the one that the workbook's own names belong to, if there is one.
    """

    def __init__(self, book: Book) -> None:
        self.book = book
        marks = [name for (_, key), name in book.names.items() if key in _MARKS]
        homes = {name: found[0] for name in marks if (found := target(book, name))}
        self.tabs = [each for each in book.sheets.values() if each in homes.values()]
        self.first = next((sheet for name, sheet in homes.items() if not name.sheet), None)

    def name(self, name: str, sheet: Sheet) -> Name | None:
        """A sheet's own name: never a name of the workbook that belongs to another tab."""
        found = self.book.name(name, sheet)
        if found is None or found.sheet:
            return found
        owner = cells[0] if (cells := target(self.book, found)) else None
        if sheet is self.first:
            return found if owner is sheet or owner not in self.tabs else None
        return found if owner is sheet or not (owner or self.tabs) else None

    def cells(self, name: str, sheet: Sheet) -> tuple[Sheet, Area] | None:
        found = self.name(name, sheet)
        return target(self.book, found) if found else None

    def stored(self, name: str, sheet: Sheet) -> Any:
        """What the file holds in a tab's named cell."""
        at = self.cells(name, sheet)
        return at and at[0].values.get(at[1][:2], at[0].stored.get(at[1][:2]))

    @cached_property
    def bad_copies(self) -> dict[Sheet, str]:
        """The copies of a tab that are no members of their own, each with what to do about it."""
        return dict((*self._nameless(), *self._sharing())) if self.tabs else {}

    def _nameless(self) -> Iterator[tuple[Sheet, str]]:
        others = [
            each
            for each in self.book.sheets.values()
            if each not in self.tabs and len(each.formulas) >= _FEWEST_FORMULAS
        ]
        kinds = {each: _kinds_of_formula(each) for each in (*self.tabs, *others) if others}
        for sheet in others:
            for tab in self.tabs:
                if len(kinds[tab] & kinds[sheet]) >= max(
                    _ALIKE * len(kinds[tab]), _FEWEST_FORMULAS
                ):
                    yield (
                        sheet,
                        f"The tab {sheet.name} is a copy of {tab.name} with no defined names of "
                        "its own, so its results cannot be trusted. Delete it, and copy the whole "
                        "tab in a spreadsheet program, or add one with rcxl new TEMPLATE --into.",
                    )
                    break

    def _read_by(self, sheet: Sheet) -> set[Sheet]:
        readings = (reading(self.book, sheet, at) for at in sheet.formulas)
        return {owner for each in readings for owner, _ in each.areas}

    def _sharing(self) -> Iterator[tuple[Sheet, str]]:
        """Up to release 0.2.0, a template had helper sheets, which its copy still reads."""
        book = self.book
        for sheet in (each for each in self.tabs if each is not self.first):
            seen = book.name("edition", sheet)
            if not (seen and (found := target(book, seen))) or found[0] is sheet:
                continue
            named = (target(book, each) for each in book.names.values() if not each.sheet)
            firsts = {each[0] for each in named if each}
            firsts |= self._read_by(self.first) if self.first else set()
            shared = firsts & {found[0], *self._read_by(sheet)}
            listed = [
                each.name
                for each in book.sheets.values()
                if each in shared
                and each not in self.tabs
                and (each.hidden or each.name.startswith("Workings") or is_further_sheet(each))
            ]
            if listed:
                yield (
                    sheet,
                    f"The tab {sheet.name} is a copy of a sheet from an earlier release, and still "
                    f"reads the first tab's {', '.join(listed)}, so its results cannot be trusted. "
                    "Add a new tab with rcxl new TEMPLATE --into, type its inputs there, and "
                    "delete this one.",
                )

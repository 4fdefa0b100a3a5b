"""Finding the cell that a user means by `fc`, `B2!fc` or `Sheet!A1`."""

from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any, TypeVar

from rcxl.core.errors import InputError
from rcxl.recalc.job import Job
from rcxl.xlsx.addresses import Area, Cell
from rcxl.xlsx.book import Book, Name, Sheet
from rcxl.xlsx.references import Uncomputable, resolve, target

EVERY_TAB = "*"
_T = TypeVar("_T")
_QUOTES = ("''", '""', "‘’", "“”")


def sheet_named(sheets: Mapping[str, _T], title: str) -> _T | None:
    """With or without quotes. The keys are in lower case."""
    spellings = [title, title := title.strip()]
    if title[:1] + title[-1:] in _QUOTES:
        spellings += [title[1:-1].replace("''", "'"), title[1:-1]]
    return next(filter(None, (sheets.get(each.lower()) for each in spellings)), None)


def _hint(name: str, names: list[Name]) -> str:
    known = {each.name.lower(): each.name for each in names}
    close = [known[each] for each in get_close_matches(name.lower(), known)]
    return f"Did you mean {' or '.join(close)}?" if close else "Give a name or Sheet!A1"


def _unqualified(book: Book, name: str) -> Name:
    found = [each for (_, key), each in book.names.items() if key == name.lower()]
    if not found:
        hint = _hint(name, list(book.names.values()))
        raise InputError(f"{name!r} is not a defined name in the workbook. {hint}")
    meant = {cells: each for each in found if (cells := target(book, each))}
    if len(meant) > 1:
        owners = {each.sheet or at[0] for at, each in meant.items()}
        listed = ", ".join(each.label(name) for each in book.sheets.values() if each in owners)
        raise InputError(
            f"several tabs have {name}: write one of {listed}, or {EVERY_TAB}!{name} for them all"
        )
    return next(iter(meant.values()), found[0])


def meant(book: Book, text: str) -> Name:
    """The defined name, or for an address a name that stands for it."""
    title, sign, name = text.rpartition("!")
    if not sign:
        return _unqualified(book, name)
    if (sheet := sheet_named(book.sheets, title)) is None:
        listed = ", ".join(each.name for each in book.sheets.values() if not each.hidden)
        raise InputError(f"there is no sheet {title.strip()!r} for {text}. It has {listed}")
    if Area.parse(name := name.strip()):
        return Name(name, name, sheet)
    job = Job(book)
    if found := job.name(name, sheet):
        return found
    own = [each for each in book.names.values() if job.name(each.name, sheet) == each]
    raise InputError(f"the tab {sheet.name} has no name {name!r}. {_hint(name, own)}")


def spread(book: Book, text: str) -> list[str]:
    """`*!fc` is `fc` on every tab that has it."""
    title, _, name = text.rpartition("!")
    if title.strip(" '\"") != EVERY_TAB:
        return [text]
    job = Job(book)
    if found := [tab.label(name) for tab in job.tabs if job.name(name.strip(), tab)]:
        return found
    raise InputError(f"no tab has the name {name!r}")


def one_cell(book: Book, text: str) -> tuple[Sheet, Cell]:
    found: Any = meant(book, text)
    try:
        for _ in range(len(book.names) + 1):  # one name may stand for another
            if isinstance(found, Name):
                found = resolve(book, found.formula, found.sheet or book.first, (1, 1))
    except Uncomputable:
        found = None
    if type(found) is not list or len(found) > 1:
        raise InputError(f"{text} cannot be set, as it is not a cell")
    sheet, area, _ = found[0]
    merged = next((each for each in sheet.merged if each.overlap(area)), Area(*area[:2] * 2))
    if (area.shape != (1, 1) and area != merged) or area[:2] != merged[:2]:
        raise InputError(f"{text} cannot be set: it is not one cell, or is hidden by a merged one")
    return sheet, area[:2]

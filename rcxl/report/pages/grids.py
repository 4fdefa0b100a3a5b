"""A sheet's table, set as one. A wide one goes in bands, each with the columns that name a row."""

from collections.abc import Iterator

from rcxl.inputs.ranges import CellError
from rcxl.report.pages.elements import Element, cell, element, table
from rcxl.report.pages.maths import figures
from rcxl.report.reading.cells import Entry, verdict_of
from rcxl.report.reading.outline import Grid

PORTRAIT, LANDSCAPE = 132, 180
"""A page's width, in characters."""
_WIDEST, _NARROWEST = 30, 12
"""The most characters that a column is made wide for, and the width that wrapping may leave it."""


def text(entry: Entry) -> str:
    """As the sheet shows it, but with sensible figures where the sheet sets none."""
    general = isinstance(entry.value, float) and entry.look.pattern == "General"
    return figures(entry.value, 4 if entry.calculated else 6) if general else entry.text


def _cell(entry: Entry | None, side: str) -> Element:
    if entry is None:
        return cell()
    verdict = False if isinstance(entry.value, CellError) else verdict_of(entry.value)
    tone = {True: " good", False: " bad", None: " bold" * entry.look.bold}[verdict]
    return cell(text(entry), kind=side + tone)


def bands(widths: dict[int, float], page: float, keys: int = 0) -> Iterator[list[int]]:
    columns = list(widths)
    band = columns[:keys]
    for column in columns[keys:]:
        if len(band) > keys and sum(map(widths.__getitem__, band)) + widths[column] > page:
            yield band
            band = columns[:keys]
        band.append(column)
    yield band


def _wrapped(widths: dict[int, float], least: dict[int, float], page: float) -> dict[int, float]:
    """With the widest columns narrowed, if that lets them all stand side by side."""
    for most in range(_WIDEST + 3, _NARROWEST - 1, -1):
        found = {column: min(each, max(most, least[column])) for column, each in widths.items()}
        if sum(found.values()) <= page:
            return found
    return widths


def tables(
    grid: Grid, marked: int | None = None, page: int = PORTRAIT, whole: bool = False
) -> Iterator[Element]:
    """Without the columns that are empty, or that have a heading and nothing under it.

    To keep a table `whole`, its longest cells may take several lines.
    """
    columns: dict[int, list[Entry]] = {}
    for row in grid.rows.values():
        for column, entry in row.items():
            columns.setdefault(column, []).append(entry)
    widths, least, sides = {}, {}, {}
    for column, entries in sorted(columns.items()):
        heading = grid.header[column].text.split() if column in grid.header else []
        longest = max(*(len(text(each)) for each in entries), *map(len, heading), 2)
        widths[column] = min(longest, _WIDEST) + 2.5
        words = [*heading, *(word for each in entries for word in text(each).split())]
        least[column] = max(map(len, words), default=0) + 2.5
        sides[column] = "left" if all(each.is_words for each in entries) else "center"
    widths = _wrapped(widths, least, page) if whole else widths
    keys = 2 if all(sides[c] == "left" and widths[c] < 16 for c in list(widths)[:2]) else 1
    for band in bands(widths, page, keys):
        titles = [
            cell(grid.header[c].text if c in grid.header else "", kind=sides[c]) for c in band
        ]
        rows = [element("tr", titles, kind="head")] * bool(grid.header)
        for number, row in grid.rows.items():
            cells = [_cell(row.get(column), sides[column]) for column in band]
            rows.append(
                element("tr", cells, kind="governs" * (number == marked and len(grid.rows) > 1))
            )
        yield table("grid", [widths[column] for column in band], rows)

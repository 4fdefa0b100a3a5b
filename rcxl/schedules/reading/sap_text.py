"""SAP2000's own text files, as rows of cells: its printed tables, and .s2k or .$2k."""

import re
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from rcxl.core.errors import InputError

_KEYED = re.compile(r'^TABLE: +"[^"\n]+"\s+\w+=', re.MULTILINE)
_PRINTED = re.compile(r"^Table( \d+)?:  .*\n\s*\w+ +\w[^\n\t,;|]*$", re.MULTILINE)
_TITLE = re.compile(r"table(?: \d+)?: +(.*?)(?:, Part (\d+) of \d+)?\s*", re.IGNORECASE)
_PAIR = re.compile(r'([^\s=]+)=(?:"([^"]*)"|(\S*))')
_BANNER = re.compile(r"\s*(SAP2000 |Computers and Structures|END TABLE DATA)|.*\bPage \d+")
_UNITS = re.compile(r'\bCurrUnits="(\w+), *(\w+)')

Line = tuple[int, str]
Row = tuple[int, list[str]]
"""Each with its number in the file."""


class SapText(NamedTuple):
    rows: list[Row]
    units: str
    """Those of the whole file, as FORCE,LENGTH, where its tables have none."""


def _tidy(text: str) -> str:
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\xa0", " ")
    return text.replace("\f", "").lstrip("\ufeff")


def is_sap_text(start: str) -> bool:
    return bool(_KEYED.search(start := _tidy(start)) or _PRINTED.search(start))


def _sections(text: str) -> Iterator[tuple[Line, str, list[Line]]]:
    """Each title, its part if the table is too wide for a page, and the lines below it."""
    lines = text.split("\n")
    titles = [(n, m) for n, line in enumerate(lines) if (m := _TITLE.fullmatch(line))]
    ends = [*(start for start, _ in titles[1:]), len(lines)]
    for (start, title), end in zip(titles, ends, strict=False):
        below = enumerate(lines[start + 1 : end], start + 2)
        kept = [(n, line) for n, line in below if line.strip() and not _BANNER.match(line)]
        if kept:
            yield (start + 1, title[1].strip('"')), title[2] or "", kept


def _keyed(lines: list[Line]) -> list[Row]:
    """A row leaves its blanks out, and runs on after an underscore."""
    records: list[tuple[int, dict[str, str]]] = []
    runs_on = False
    for number, line in lines:
        if not runs_on:
            records.append((number, {}))
        records[-1][1].update((key, quoted or bare) for key, quoted, bare in _PAIR.findall(line))
        runs_on = line.rstrip().endswith(" _")
    head = list(dict.fromkeys(key for _, record in records for key in record))
    rows = [(number, [record.get(key, "") for key in head]) for number, record in records]
    return [(lines[0][0], head), *rows]


def _printed(lines: list[Line]) -> list[Row]:
    """Columns part at the first place after a header that is blank in every line."""
    words, cuts = list(re.finditer(r"\S+", lines[0][1])), [0]
    for word, following in pairwise(words):
        gap = range(word.end(), following.start())
        blank = (at for at in gap if not any(line[at : at + 1].strip() for _, line in lines))
        if (cut := next(blank, None)) is None:
            number = next(n for n, line in lines if line[gap[0] : gap[0] + 1].strip())
            raise InputError(
                f"line {number} does not line up with the headers {word[0]} and {following[0]}. "
                "Export the tables to Excel, or to an .s2k file"
            )
        cuts.append(cut)
    spans = list(pairwise([*cuts, None]))
    return [(number, [line[a:b].strip() for a, b in spans]) for number, line in lines]


def _paged(pages: list[list[Row]]) -> list[Row]:
    """One part's pages. Each repeats the header, and any units on the line below that."""
    rows = pages[0]
    for page in pages[1:]:
        units = len(page) > 1 and page[1][0] == page[0][0] + 1 and page[1][1] == rows[1][1]
        rows += page[1 + units :]
    return rows


def _side_by_side(title: str, parts: list[list[Row]]) -> list[Row]:
    """Each part repeats the columns that name the rows. Only some have a row of units."""
    if len(parts) == 1:
        return parts[0]
    for part in parts:
        if len(part) < 2 or part[1][0] != part[0][0] + 1:
            part.insert(1, (part[0][0] + 1, [""] * len(part[0][1])))
    rows = parts[0]
    for part in parts[1:]:
        if [row[0] for _, row in part[2:]] != [row[0] for _, row in rows[2:]]:
            raise InputError(f"the parts of the table {title!r} do not have the same rows")
        new = [place for place, name in enumerate(part[0][1]) if name not in rows[0][1]]
        for (_, row), (_, more) in zip(rows, part, strict=True):
            row += [more[place] for place in new]
    return rows


def read_sap_text(text: str) -> SapText:
    keyed, rows = bool(_KEYED.search(text := _tidy(text))), list[Row]()
    for title, sections in groupby(_sections(text), key=lambda section: section[0][1]):
        parts: dict[str, list[list[Row]]] = {}
        for (number, _), part, lines in sections:
            rows += [] if parts else [(number, [f"TABLE:  {title}"])]
            parts.setdefault(part, []).append((_keyed if keyed else _printed)(lines))
        rows += _side_by_side(title, list(map(_paged, parts.values())))
    units = _UNITS.search(text) if keyed and "UnitsCurr=No" not in text else None
    return SapText(rows, ",".join(units.groups()) if units else "")

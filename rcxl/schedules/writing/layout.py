"""The columns of the output, and the CSV file of them."""

import csv
import io
import re
from functools import lru_cache
from itertools import repeat
from typing import Any

from rcxl.inputs.ranges import CellError
from rcxl.schedules.design.calculation import Schedules, Work
from rcxl.schedules.reading.headers import ASIDE_LABELS
from rcxl.schedules.reading.tables import Assumption, Column, text
from rcxl.schedules.writing import verdict

PRINTED_HEADERS = {
    **{f"bars_{side}": f"bars along {side}" for side in "bh"},
    **{f"legs_{side}": f"tie legs along {side}" for side in "bh"},
    **{"bars_1": "bars along L", "bars_2": "bars along B"},
}
"""How a sheet and a report show those headers. The cells keep the names that programs look up."""
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_NUMBER = re.compile(r"-?\d+([.,]\d+)?([eE][-+]?\d+)?")


def _name(header: str) -> str:
    return re.split(r"\s*[(\[]", header.lower())[0]


def _result_names(work: Work) -> set[str]:
    return {_name(each.header) for each in work.results.values() if not each.working}


def shown_columns(work: Work) -> list[Column]:
    return [column for column in work.table.columns if column.shown]


def input_headers(work: Work) -> list[str]:
    """The input's own, apart from those that would be taken for a result or for each other."""
    results = _result_names(work)
    headers: dict[str, str] = {}
    for column in shown_columns(work):
        first = f"given {column.header}" if _name(column.header) in results else column.header
        header, count = first, 1
        while header in headers:
            header = f"{first} {(count := count + 1)}"
        headers[header] = header
    return list(headers)


def note_unread(work: Work) -> None:
    """An input column such as d or stirrups looks as if it counted."""
    results = _result_names(work)
    unread = [c.header for c in work.table.columns if not c.field and _name(c.header) in results]
    if unread:
        work.table.notes.append(
            Assumption(f"Not read, and worked out afresh: {', '.join(unread)}.")
        )


def _plain(work: Work) -> dict[str, list[Any]]:
    given = (column.cells.tolist() for column in shown_columns(work))
    found = dict(zip(input_headers(work), given, strict=True))
    for result in work.results.values():
        if not result.working:
            cells = result.cells
            found[result.header] = [None if type(c) is CellError or c == "" else c for c in cells]
    return found


def plain_columns(done: Schedules) -> dict[str, list[Any]]:
    """By header, the input and then the results, with a blank where a function refused.

    Beams and columns from one table stay one table, whose last column says which each is.
    """
    parts = {kind: _plain(work) for kind, work in done.works.items()}
    if why := " ".join(verdict.incomplete(done)):  # a plain table has no other place for it
        for part in parts.values():
            part["message"] = [f"{c.rstrip('.')}. {why}" if c else why for c in part["message"]]
    if len(parts) == 1:
        return parts.popitem()[1]
    for kind, part in parts.items():
        part["kind "] = [kind.removesuffix("s")] * len(done.works[kind])
    headers = sorted(dict.fromkeys(h for part in parts.values() for h in part), key="kind ".__eq__)
    return {
        "kind" if header == "kind " and "kind" not in headers else header: [
            cell
            for part in parts.values()
            for cell in part.get(header, [None] * len(part["kind "]))
        ]
        for header in headers
    }


@lru_cache(maxsize=4096, typed=True)
def _written(cell: Any, may_be_number: bool = False) -> str:
    """Text that a spreadsheet would take for a formula gets an apostrophe."""
    if type(cell) is float:
        return f"{cell + 0.0:.15g}"
    if type(cell) is not str:
        return cell.value if type(cell) is CellError else text(cell).upper()
    risky = cell.startswith(FORMULA_STARTS) and not (may_be_number and _NUMBER.fullmatch(cell))
    return "'" + cell if risky else cell


def csv_bytes(done: Schedules) -> bytes:
    """With a byte-order mark, without which Excel does not read UTF-8."""
    table, stream = plain_columns(done), io.StringIO()
    passed_on = {
        header
        for work in done.works.values()
        for header, column in zip(input_headers(work), shown_columns(work), strict=True)
        if not column.field or column.field in ASIDE_LABELS
    }
    writer = csv.writer(stream)
    writer.writerow(map(_written, table))
    columns = (map(_written, cells, repeat(name in passed_on)) for name, cells in table.items())
    writer.writerows(zip(*columns, strict=True))
    return stream.getvalue().encode("utf-8-sig", "replace")

"""Each function's plain formulas, on random arguments, against the engine.

A copy is written for one set of arguments and then given another, so nothing can have been fixed.
"""

import random
from collections import Counter
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

import openpyxl
import pytest
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.formula import ArrayFormula
from support import needs_libreoffice, sampling, together
from support.plain import ROUNDS, in_libreoffice, plain, sheet_values

from rcxl.calls import cells as engine
from rcxl.copies.plain.uses import SEARCHES
from rcxl.copies.plain.writing.answers import EXACT, SOLVED, difference
from rcxl.core.code import CODES
from rcxl.inputs.ranges import CellError
from rcxl.recalc.recalculated import Recalculated
from rcxl.registry.declared import DECLARED

FUNCTIONS = [each for each in DECLARED.values() if each.excel_name not in SEARCHES]
SOLVERS = {"column_phi_mn", "column_ratio", "interaction", "column_mn"}
LARGE = {*SOLVERS, "design_bars", "bar_options", "stirrup_zones", "lap_table", "check_beam"}
LARGE |= {"span_forces", "span_reactions", "span_envelope"}
ROOM = 210, 16
"""The rows and columns that are left for a table."""


class Case(NamedTuple):
    function: object
    args: list
    row: int
    """Of its arguments."""
    top: int
    """Of its result."""


def chosen(edition, large):
    """A large function takes one code, and any other takes two, unless all are asked for."""
    turn = list(CODES).index(edition)
    for place, function in enumerate(FUNCTIONS):
        due = ROUNDS or (place - turn) % (6 if large else 3) == 0
        if due and large == (function.name in LARGE):
            yield function, max(1, ROUNDS // 5) if large else ROUNDS or 6


EDITIONS = [
    together((each, large), f"functions-{each}{'-large' * large}", slow=large or "-19" not in each)
    for each in CODES
    for large in (False, True)
    if any(chosen(each, large))
]


def spread_out(args):
    return [cell for each in args for cell in (each if isinstance(each, list) else [each])]


def call(function, args, row):
    column, texts = 1, []
    for each in args:
        width = len(each) if isinstance(each, list) else 1
        ends = dict.fromkeys(get_column_letter(column + at) + str(row) for at in (0, width - 1))
        texts.append("Given!" + ":".join(ends))
        column += width
    return f"{function.excel_name}({','.join(texts)})"


@cache
def written(edition, large):
    """The cases, and the plain copy once their arguments are in it and rcxl has recalculated it."""
    code, book, cases, settings, top = CODES[edition], openpyxl.Workbook(), [], {}, 1
    book.active.title, found = "Given", book.create_sheet("Found")
    for function, count in chosen(edition, large):
        rng = random.Random(f"{function.name} {edition}")
        first = sampling.arguments(function, code, rng, slips=False)
        for _ in range(count):
            cases.append(
                case := Case(function, sampling.arguments(function, code, rng), len(cases) + 1, top)
            )
            for column, (old, new) in enumerate(
                zip(spread_out(first), spread_out(case.args), strict=True), 1
            ):
                cell = book.active.cell(case.row, column, old)
                cell.data_type = cell.data_type.replace("f", "s")  # a criterion such as "=0.4"
                settings[f"Given!{get_column_letter(column)}{case.row}"] = new
            text, returns = call(function, first, case.row), function.returns
            if isinstance(returns, Mapping):
                for column in range(1, len(returns) + 1):
                    found.cell(top, column, f"=INDEX({text},{column},2)")
            elif function.spills:
                found.cell(top, 1).value = ArrayFormula(f"A{top}:P{top + ROOM[0] - 1}", f"={text}")
                top += ROOM[0]
            else:
                found.cell(top, 1, f"={text}")
            top += 1
    return cases, Recalculated(plain(book).data, settings).to_bytes()


def outcome(case, shown):
    """ "same", "refused" by both, "declined" by the copy alone, or else what differs."""
    function = case.function
    wanted = engine.call(function, [[a] if isinstance(a, list) else a for a in case.args])
    first = shown.get((case.top, 1), "")
    if isinstance(first, CellError) or isinstance(wanted, CellError):
        both = isinstance(first, CellError) and isinstance(wanted, CellError)
        return "refused" if both else "declined" if isinstance(first, CellError) else (case, first)
    rows = wanted if isinstance(wanted, list) else [[wanted]]
    if isinstance(function.returns, Mapping):
        rows = [[row[1] for row in rows]]
    got = [
        [shown.get((case.top + y, 1 + x), "") for x in range(len(row))]
        for y, row in enumerate(rows)
    ]
    if function.spills and not isinstance(function.returns, Mapping):
        below = shown.get((case.top + len(rows), 1))  # an array formula repeats a lone row
        if not isinstance(below, CellError | None) and (len(rows) > 1 or below != first):
            return case, "an extra row"
        got, rows = (each if function.returns is list else each[1:] for each in (got, rows))
    limit = SOLVED if function.name in SOLVERS else EXACT
    return "same" if difference(got, rows) <= limit else (case, got, rows)


def check(cases, data, large):
    shown = sheet_values(data, "Found")
    found = [outcome(case, shown) for case in cases]
    assert [each for each in found if not isinstance(each, str)] == []
    counts = Counter(found)
    assert large or counts["same"] > len(cases) / 2 > counts["refused"] > 0
    assert counts["declined"] <= len(cases) / 50


@pytest.mark.parametrize("edition", EDITIONS)
def test_rcxl_recalc_gives_the_engines_results(edition):
    check(*written(*edition), edition[1])


@needs_libreoffice
@pytest.mark.parametrize("edition", EDITIONS)
def test_libreoffice_gives_the_engines_results(edition, tmp_path):
    cases, data = written(*edition)
    check(cases, in_libreoffice(data, tmp_path), edition[1])

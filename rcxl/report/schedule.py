"""A schedule's workbook: its summary and schedules, and the working of each kind's worst member."""

import re
from collections.abc import Iterator, Sequence
from math import nan

from rcxl.core.terms import Label
from rcxl.recalc.recalculated import Recalculated
from rcxl.recalc.values import string
from rcxl.report import declared, front
from rcxl.report.calculation import Calculation
from rcxl.report.front import Member
from rcxl.report.member import editions, governing, problems
from rcxl.report.pages import grids
from rcxl.report.pages.elements import Element, element
from rcxl.report.reading.cells import verdict_of
from rcxl.report.reading.outline import Grid, Heading, Item, Quantity, by_row, outline
from rcxl.report.reading.workbook import Workbook, named_range
from rcxl.report.working.calls import Calls
from rcxl.report.working.checks import Check
from rcxl.report.working.formulas import agree
from rcxl.report.working.identity import is_number
from rcxl.xlsx.book import Sheet

KINDS = ("beam", "column", "footing")
_CAVEAT = re.compile(r"Incomplete: |Not designed: |([\w ]+: )?Not checked( in [\w -]+)?: ")
_NAMING = ("story", "mark", "zone", "face", "case")
_UNWORKED = (*_NAMING, "status", "message", "rows merged", "governing case")
_WORDS = {
    "As_req": "Steel required",
    "d_c": "From the face to the bars' centres",
    "lap": "Lap in tension",
    "Pu_min": "Least factored axial load",
    "Pu_max": "Greatest factored axial load",
}
"""For the columns that no function has words for."""
_RESULTS = {
    **{name: (name,) for name in ("d", "As_prov", "phi_Mn", "stirrups", "Al", "ld", "q_max")},
    **{name: (f"{name}_used",) for name in ("s", "legs_h", "legs_b", "bars_1", "bars_2")},
    "ratio": ("flexure_ratio", "ratio_1", "ratio"),
    "shear ratio": ("ratio_shear",),
}
"""For a row's columns, the member's result that each shows: the first of these that it has."""


def is_schedule(book: Recalculated) -> bool:
    """Whether `rcxl schedule` made it: for a building, or for one table."""
    sheets, verdict_at = book.book.sheets, named_range(book, "verdict")
    single = verdict_at and verdict_at.sheet is sheets.get("notes") and "schedule" in sheets
    return bool(single or any(named_range(book, f"{kind}_schedule") for kind in KINDS))


def table_of(workbook: Workbook, sheet: Sheet, rows: tuple[int, ...] | None = None) -> Grid:
    header, *body = by_row(workbook.cells.of(sheet, rows)).items() or [(1, {})]
    return Grid(1, sheet, header[1], dict(body))


def _printed(grid: Grid) -> Grid:
    """Without the columns of working, which follow the message."""
    last = max((c for c, entry in grid.header.items() if entry.text == "message"), default=10**6)
    rows = {n: {c: e for c, e in row.items() if c <= last} for n, row in grid.rows.items()}
    return grid._replace(rows=rows)


def _titled(grid: Grid) -> Grid:
    """With the headers as the sheet shows them, where their format has words of its own."""
    shown = {c: re.fullmatch(r'.*;"(.+)"', e.look.pattern) for c, e in grid.header.items()}
    words = {c: grid.header[c]._replace(text=found[1]) for c, found in shown.items() if found}
    return grid._replace(header=grid.header | words)


def _worded(row: Quantity) -> Quantity:
    return row._replace(
        label=row.label._replace(title=_WORDS.get(row.label.title, row.label.title))
    )


def _worked(workbook: Workbook, grid: Grid, row: int) -> Calculation:
    """One row as a calculation sheet. Its columns of working are brought in where they are read."""
    cells, shown = grid.rows[row], _printed(grid).rows[row]
    rows = [
        Quantity(row, (grid.sheet, (row, column)), entry, grid.label((row, column)))
        for column, entry in cells.items()
        if column in grid.header and grid.header[column].text not in _UNWORKED
    ]
    aside = [each for each in rows if each.place[1][1] not in shown]
    rows = [_worded(each) for each in rows if each.place[1][1] in shown]
    given, found = ([e for e in rows if e.entry.calculated == made] for made in (False, True))
    items: list[Item] = [Heading(0, "Given"), *given, Heading(0, "Calculation"), *found]
    return Calculation(workbook.book, items, False, aside)


def words_of(grid: Grid, row: int) -> dict[str, str]:
    return {grid.header[c].text: e.text for c, e in grid.rows[row].items() if c in grid.header}


def with_marks(workbook: Workbook, grid: Grid) -> Grid:
    """With the headers story and mark, whatever a single table calls those columns."""
    header = dict(grid.header)
    for name in ("story", "mark"):
        if (found := named_range(workbook.book, f"schedule_{name}")) and found.area.left in header:
            header[found.area.left] = header[found.area.left]._replace(text=name)
    return grid._replace(header=header)


def _disagreements(grid: Grid, row: int, worked: declared.Worked) -> list[str]:
    """A row's formulas may have been typed over."""
    found, results = [], worked.results
    for column, entry in _printed(grid).rows[row].items():
        header = grid.header[column].text if column in grid.header else ""
        names = _RESULTS.get(header.partition(" (")[0], ())
        value = next((results[name] for name in names if name in results), nan)
        if value == value and not agree(entry.value, value, 1e-6):
            found.append(
                f"The schedule's {header} is {entry.text}, and its inputs give {string(value)}."
            )
    return found


def calculation(
    workbook: Workbook,
    title: str,
    grid: Grid,
    row: int,
    calls: Calls,
    others: Sequence[str] = (),
    caveats: Sequence[str] = (),
) -> Member:
    """Of one row of checks. Any of the `others`, which are problems, makes it invalid.

    The `caveats` stand beside its verdict, and may make that Incomplete.
    """
    words = words_of(grid, row)
    place = " ".join(words[each] for each in _NAMING[:-1] if each in words)
    name = ", ".join(filter(None, (place, words.get("case")))) or f"Row {row}"
    block = {"member": name, "workbook": workbook.path.name}
    passes = verdict_of(words.get("status")) is True
    for call in calls.of_members((grid.sheet, (row, column)) for column in grid.rows[row]):
        member = declared.Worked(call)
        own = [words.get("message", "")] * bool(member.results.get("ok") and not passes)
        found = [*own, *others, *_disagreements(grid, row, member)]
        return member.report(block, found, title, caveats)
    codes, passes = editions(calls), passes and not others
    worked = _worked(workbook, grid, row)  # it has no member's call: a plain copy, or an old one
    every = Label("", f"Every rule. {words.get('message', '')}".rstrip(". "))
    whole = Label("", "Demand over capacity, in all")
    checks = [e._replace(label=whole) if e.label.title == "ratio" else e for e in worked.checks]
    checks.append(Check(every, passes, []))
    ratios = [grid.rows[row][column].value for column in grid.ratios() if column in grid.rows[row]]
    ratio, governs = governing(checks, max(filter(is_number, ratios), default=""))
    incomplete = passes and any(map(front.is_incomplete, caveats))
    passes = passes and not incomplete
    first = [
        element("h1", title),
        front.title_block(block, codes, workbook.path.name),
        front.verdict(passes, checks, ratio, incomplete=incomplete),
        *(element("p", each, kind="problem") for each in others),
        *front.caveats(caveats),
        element("h2", "Checks"),
        *front.table_of_checks(checks, worked.setter, ratio),
    ]
    section = element("section", first, worked.body)
    return Member(title, block, codes, passes, ratio, governs, [section], incomplete=incomplete)


def schedules(workbook: Workbook) -> dict[str, Grid]:
    """By kind, or under "member" where the workbook has one table."""
    named = {kind: named_range(workbook.book, f"{kind}_schedule") for kind in KINDS}
    sheets = {kind: found.sheet for kind, found in named.items() if found}
    sheets = sheets or {"member": workbook.book.book.sheets["schedule"]}
    return {kind: table_of(workbook, sheet) for kind, sheet in sheets.items()}


def summary_of(workbook: Workbook) -> tuple[list[str], list[Element]]:
    """From the sheet that has the verdict: what stands beside that, and the rest that follows."""
    if not (found := named_range(workbook.book, "verdict")):
        return [], []
    cells = {at: e for at, e in workbook.cells.of(found.sheet).items() if at[0] > found.area.top}
    beside = {
        at[0]: e.text for at, e in cells.items() if _CAVEAT.match(e.text) and not e.calculated
    }
    rest = {at: entry for at, entry in cells.items() if at[0] not in beside}
    lines = list(beside.values())
    if workbook.value("verdict") == "Incomplete" and not any(map(front.is_incomplete, lines)):
        lines.insert(0, "Incomplete: the workbook no longer says why. Run the schedule again.")
    return lines, list(_set_out(outline(found.sheet, rest)))


def _appendix(workbook: Workbook) -> list[Element]:
    if not (found := named_range(workbook.book, "schedule_log")):
        return []
    title = "Appendix: log of joins and defaults"
    cells = workbook.cells.of(found.sheet)
    lines = [element("div", entry.text) for at, entry in cells.items() if found.area.holds(at)]
    running = f"{workbook.path.name} · Appendix"
    return [element("section", element("h1", title), lines, title=running)]


def _set_out(items: list[Item]) -> Iterator[Element]:
    for item in items:
        if isinstance(item, Grid):
            yield from grids.tables(item)
        elif isinstance(item, Quantity):
            yield element("p", f"{item.label.title}: {item.entry.text} {item.remark}")
        else:
            yield element("h2", item[1]) if isinstance(item, Heading) else element("div", item[1])


def members(workbook: Workbook) -> Iterator[Member]:
    book, listed, title = workbook.book, schedules(workbook), "Summary and schedules"
    calls = Calls(book.calculation)
    codes, block = editions(calls), {"workbook": workbook.path.name}
    caveats, summary = summary_of(workbook)
    incomplete = not book.errors and set(book.verdicts().values()) == {"Incomplete"}
    words = front.INCOMPLETE if incomplete else "Invalid: not every member passes."
    if book.passes:
        words = front.VALID_WITH_CAVEATS if caveats else "Valid: every member passes."
    page = [element("h1", title), front.title_block(block, codes, workbook.path.name)]
    page += [front.banner(book.passes, words), *front.caveats(caveats), *problems(book), *summary]
    tables = []
    for kind, grid in listed.items():
        tables.append(element("h2", f"Schedule of {kind}s"))
        tables += grids.tables(_titled(_printed(grid)), page=grids.LANDSCAPE, whole=True)
    pages = [element("section", page), element("section", tables, kind="wide")]
    first = Member(title, block, codes, book.passes, None, "Incomplete" * incomplete, pages)
    yield first._replace(caveats=caveats, incomplete=incomplete, appendix=_appendix(workbook))
    for kind, grid in listed.items():
        if at := named_range(book, f"worst_{kind}"):
            grid = table_of(workbook, at.sheet, (1, at.area.top))
        if grid.rows and (row := grid.governing()):
            grid, why = with_marks(workbook, grid), list(filter(front.is_incomplete, caveats))
            yield calculation(workbook, f"The worst {kind}", grid, row, calls, caveats=why)

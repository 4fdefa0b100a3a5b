"""One workbook's part of a report: its first page, and then its calculation."""

from collections.abc import Iterable, Sequence
from typing import Any

from rcxl.core.terms import Label
from rcxl.inputs.ranges import CellError
from rcxl.recalc.recalculated import Recalculated
from rcxl.report import figures, front
from rcxl.report.calculation import Calculation
from rcxl.report.front import Member
from rcxl.report.pages import grids
from rcxl.report.pages.elements import Element, cell, element
from rcxl.report.pages.lines import tabled
from rcxl.report.reading.outline import Quantity
from rcxl.report.reading.workbook import Workbook
from rcxl.report.working.calls import Calls
from rcxl.report.working.checks import Check
from rcxl.report.working.formulas import agree
from rcxl.report.working.identity import is_number
from rcxl.steps.notation import counted
from rcxl.xlsx.book import Sheet

MOST_PROBLEMS = 30


def editions(calls: Calls) -> list[str]:
    return sorted({code.name for each in calls.editions().values() for code in each})


def problems(
    book: Recalculated, every: bool = False, sheets: Iterable[Sheet] | None = None
) -> list[Element]:
    """Each cause of an error once, unless `every` cell is wanted, and each warning."""
    failed = book.errors if sheets is None else book.errors_on(sheets)
    causes = {
        each.reason.partition("RC_")[2].partition(": ")[2] or each.reason: each
        for each in reversed(failed)
        if not each.follows
    }
    errors = failed if every else list(causes.values())[::-1]
    found = [*book.calculation.job.bad_copies.values()] * (sheets is None)
    found += [*map(str, errors), *book.warnings]
    if len(found) > MOST_PROBLEMS:
        found[MOST_PROBLEMS:] = [f"There are {len(found) - MOST_PROBLEMS:,} more."]
    if others := len(failed) - len(errors):
        found.append(f"The same causes put errors in {counted(others, 'more cell')}.")
    return [element("p", each, kind="problem") for each in found]


def governing(checks: Sequence[Check], ratio: Any) -> tuple[float | None, str]:
    """The ratio to quote, and the check that governs: one that fails, or else has that ratio."""
    ratios = [(each.ratio, check) for check in checks for each in check.limits if each.ratio]
    if ratio is None:
        ratio = max((each for each, _ in ratios), default=None)
    named = [check for check in checks if not check.passes]
    named += [check for each, check in ratios if agree(each, ratio)]
    return ratio if is_number(ratio) else None, named[0].label.title if named else ""


def _summary(rows: Iterable[Quantity]) -> list[Element]:
    pairs = []
    for row in rows:
        unit = row.label.unit.us * is_number(row.entry.value)
        kind = "bad" if isinstance(row.entry.value, CellError) else "bold"
        pairs.append([cell(row.label.title), cell(f"{grids.text(row.entry)} {unit}", kind=kind)])
    return [element("h2", "Summary"), *tabled(pairs)] * bool(pairs)


def _verdicts(workbook: Workbook) -> list[Any]:
    """Those of its own sheets. A name that is no cell belongs to any."""
    calculation = workbook.book.calculation
    places = {
        key: calculation.cell_of(name)
        for key, name in calculation.names()
        if name.name.lower() == "verdict"
    }
    found = workbook.book.verdicts()
    return [found[key] for key, at in places.items() if not at or at[0] in workbook.sheets]


def member(workbook: Workbook) -> Member:
    """Of one that has been read."""
    book, home = workbook.book, workbook.home
    block = workbook.block | (workbook.block_of(home) if home else {"workbook": workbook.path.name})
    if home and isinstance(refusal := home.value("refusal"), str) and refusal:
        return front.unchecked(workbook.title, block, refusal)
    worked = Calculation(book, workbook.items, not workbook.template, workbook.aside)
    checks = [each for each in worked.checks if each.label.title.lower() != "verdict"]
    rows = [each for each in workbook.summary if isinstance(each, Quantity)]
    for row in (each for each in rows if worked.derivation.names.get(each.place) == "inputs_ok"):
        checks.append(Check(Label("", row.label.title), row.entry.value == "Valid", []))
    rows = [each for each in rows if each.entry.value not in ("Valid", "Invalid")]
    verdicts = _verdicts(workbook)
    sound = not book.errors_on(workbook.sheets) and all(each == "Valid" for each in verdicts)
    sound = sound and all(each.passes for each in checks)
    passes = sound if verdicts or not sound else None
    stated = workbook.value("ratio")
    ratio, governs = governing(checks, "" if workbook.template and stated is None else stated)

    drawings = [*figures.figures(figures.described(workbook.value))]
    codes = editions(worked.derivation.formulas.calls)
    if not codes and isinstance(code := workbook.value("code"), str):
        codes = [code]
    first = [
        element("h1", workbook.title),
        front.title_block(block, codes, workbook.path.name),
        front.verdict(passes, checks, ratio),
        *(element("p", each, kind="problem") for each in workbook.refusals if not passes),
        *problems(book, sheets=workbook.sheets),
        *drawings,
        *[element("h2", "Checks")] * bool(checks),
        *front.table_of_checks(checks, worked.setter, ratio),
        *_summary(rows),
        *(
            element("p", each, kind="note")
            for each in workbook.scope() + workbook.remarks + worked.remarks
        ),
    ]
    return Member(
        workbook.title,
        block,
        codes,
        passes,
        ratio,
        governs,
        [element("section", first, worked.body)],
    )

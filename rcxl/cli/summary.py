"""Telling the user how a calculated workbook stands."""

import re
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from rcxl.inputs.ranges import CellError
from rcxl.steps.notation import counted, number

if TYPE_CHECKING:
    from rcxl.recalc.findings import Finding
    from rcxl.recalc.recalculated import Recalculated
    from rcxl.recalc.tabs import Tab

MOST_CAUSES = 200
MOST_NAMES = 30


def _shown(value: Any) -> str:
    return (
        value.value if isinstance(value, CellError) else "" if value is None else number(value, 4)
    )


def _lines(book: "Recalculated", tab: "Tab | None") -> Iterator[list[str]]:
    """The range named `design_summary`, which the templates have, or else the named results."""
    name = book.book.name("design_summary", None)
    rows = tab.value("design_summary") if tab else name and book.calculation.evaluate(name.formula)
    if isinstance(rows, list):
        yield from ([_shown(cell) for cell in row] for row in rows)
        return
    single = [(key, value) for key, value in book.names().items() if not isinstance(value, list)]
    shown = dict(single[:MOST_NAMES]) | book.verdicts()
    yield from ([key, _shown(value)] for key, value in shown.items())


def _print_table(lines: list[list[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        click.echo(("  " + "  ".join(map(str.ljust, line, widths))).rstrip())


def _standing(book: "Recalculated", tab: "Tab") -> list[str]:
    """Its name, its verdict, its governing ratio, and the check that governs or the refusal."""
    from rcxl.report.front import ratio_text

    ratio, refusal = tab.value("ratio"), tab.value("refusal")
    return [
        tab.sheet.name,
        "Valid" if book.tab_passes(tab) else "Invalid",
        ratio_text(ratio) if isinstance(ratio, float) and not refusal else "",
        "Not checked" if refusal else _shown(tab.value("governs")),
    ]


def print_verdicts(book: "Recalculated") -> None:
    """A line for each tab, if there are several."""
    from rcxl.recalc.tabs import every_tab

    bad = book.calculation.job.bad_copies
    lines = {each.sheet: _standing(book, each) for each in every_tab(book.calculation)}
    lines |= {each: [each.name, "Invalid", "", "Not checked"] for each in bad}
    if len(lines) > 1:
        ordered = [lines[each] for each in book.book.sheets.values() if each in lines]
        _print_table([["Tab", "Verdict", "D/C", "Governing check"], *ordered])


def print_summary(book: "Recalculated", path: Path) -> None:
    from rcxl.recalc.tabs import every_tab

    count = sum(len(sheet.formulas) for sheet in book.book.sheets.values())
    click.echo(f"{path}: {counted(count, 'formula')} calculated")
    found, bad = every_tab(book.calculation), book.calculation.job.bad_copies
    several = len({*bad, *(each.sheet for each in found)}) > 1
    if not found:
        _print_table(list(_lines(book, None)))
    for tab in (each for each in found if each.sheet not in bad):
        if several:
            click.echo(f"{tab.sheet.name}: {_shown(book.calculation.value(tab.sheet, (1, 1)))}")
        _print_table(list(_lines(book, tab)))
        if tab.is_member and isinstance(tab.value("ratio"), float):
            click.echo(f"  Not checked: {tab.value('not_checked')}.")
    if several:
        click.echo("All tabs")
        print_verdicts(book)


def print_untouched(inputs: dict[str, Any], path: Path) -> None:
    """A template's inputs that the user did not set, and may have forgotten."""
    if inputs:
        listed = " ".join(
            f"{name}={_shown(value).replace(' ', '~')}," for name, value in inputs.items()
        )
        lines = textwrap.fill(
            listed[:-1], 100, initial_indent="  ", subsequent_indent="  ", break_on_hyphens=False
        )
        click.echo(f"{path}: these inputs still hold the example's values")
        click.echo(lines.replace("~", " "))


def _by_cause(causes: list["Finding"]) -> Iterator[str]:
    """A line for each reason: one bad input is refused by every function that reads it."""
    alike: dict[tuple[str, str], list[Finding]] = {}
    for each in causes:
        alike.setdefault((each.value, re.sub(r"^RC_\w+: ", "", each.reason)), []).append(each)
    for first, *others in alike.values():
        places = ", ".join(each.place for each in others[:MOST_NAMES])
        places += f" and {len(others) - MOST_NAMES:,} more" * (len(others) > MOST_NAMES)
        yield f"{first}. Likewise {places}" if others else str(first)


def print_notes(book: "Recalculated", path: Path) -> None:
    for note in book.notes():
        click.echo(f"{path}: {note}", err=True)


def print_problems(book: "Recalculated", path: Path) -> None:
    from rcxl.copies.plain.reasons import with_reasons
    from rcxl.recalc.tabs import tabs

    causes = [each for each in with_reasons(book) if not each.follows]
    following = [each.place for each in book.errors if each.follows]
    job = book.calculation.job
    messages = [*job.bad_copies.values(), *_by_cause(causes[:MOST_CAUSES])]
    if len(causes) > MOST_CAUSES:
        messages.append(f"{len(causes) - MOST_CAUSES:,} more cells hold errors")
    if following:
        listed = ", ".join(following[:MOST_NAMES]) + ", ..." * (len(following) > MOST_NAMES)
        messages.append(f"{len(following):,} more hold an error that comes from another: {listed}")
    messages += book.warnings[:MOST_CAUSES]
    failed = {name: value for name, value in book.verdicts().items() if value != "Valid"}
    if failed and (note := book.book.name("why_no_design", None)) and not tabs(book.calculation):
        why = book.calculation.evaluate(note.formula)
        messages[:0] = [f"it suggests no design: {why}"] if why and isinstance(why, str) else []
    if failed and (len(job.tabs) > 1 or not book.errors):  # an error fails every check it reaches
        messages += book.failed_checks()[:MOST_CAUSES]
    if failed and (note := book.book.name("why_incomplete", None)):
        messages.append(str(book.calculation.evaluate(note.formula)))
    for name, value in failed.items():
        if name == "verdict" and job.first and len(job.tabs) > 1:
            name = job.first.label(name)
        what = "a range" if isinstance(value, list) else _shown(value) or "blank"
        messages.append(f"the check fails: {name} is {what}")
    for message in messages:
        click.echo(f"{path}: {message}", err=True)

"""What a run says at the terminal."""

import re
from collections.abc import Iterator
from typing import Any

from rcxl.schedules.design.beams.uniformity import ROWS_OF_A_BEAM
from rcxl.schedules.design.calculation import ERROR, FAIL, OK, Schedules, Work
from rcxl.schedules.design.envelopes import mark_of, members
from rcxl.schedules.reading.tables import listed, text
from rcxl.schedules.writing import verdict
from rcxl.steps.notation import counted

MOST_ASSUMPTIONS = 6
MOST_FAILURES = 6
MOST_FAULTS = 4
MOST_PASSING = 3
"""With those, a run fits on one screen."""

_ROW = re.compile(r"row \d+: ")
_VALUE = re.compile(r"-?\d[\d.,e+]*|'[^']*'")


def _name(work: Work, row: int) -> str:
    table = work.table
    parts = table.having("face", "zone") if "face" in table else table.having("case")
    mark = mark_of(table, row) or f"row {table.lines[row]}"
    return " ".join([mark, *(text(cells[row]) for cells in parts if cells[row])])


def _counts(done: Schedules) -> str:
    code = next(iter(done.works.values())).code.name
    statuses = {
        kind: verdict.statuses(work) if done.building else work.results["status"].cells
        for kind, work in done.works.items()
    }
    every = [status for each in statuses.values() for status in each]
    what = counted(len(every), "row")
    if done.building:
        what = ", ".join(counted(len(each), kind[:-1]) for kind, each in statuses.items())
    tally = ", ".join(f"{every.count(each):,} {each}" for each in (OK, FAIL, ERROR))
    left_out = sum(each.number for each in done.left_out)
    return f"{what} to ACI {code}: {tally}" + f"; {left_out:,} more left out" * bool(left_out)


def _worst(done: Schedules) -> Iterator[str]:
    """Members that fail in the same way make one line, so that they hide no others."""
    found: list[tuple[bool, float, Work, int]] = []
    for work in done.works.values():
        status, ratio = (work.results[name].cells for name in ("status", work.governing))
        for row in set(range(len(work))) - (set(work.table.faults) - work.failures):
            size = ratio[row] if type(ratio[row]) is float else float("inf")
            found.append((status[row] != OK, size, work, row))
    lines: dict[Any, list[tuple[Work, int]]] = {}
    for failed, _, work, row in sorted(found, key=lambda each: each[:2], reverse=True):
        if not failed and len(lines) >= MOST_PASSING:
            break
        own = (id(work), row // ROWS_OF_A_BEAM if "zone" in work.table else row)
        key = _VALUE.sub("", text(work.results["message"].cells[row])) if failed else own
        lines.setdefault(key, []).append((work, row))
    shown = list(lines.values())
    width = max((len(_name(*rows[0])) for rows in shown), default=0)
    for (work, row), *rest in shown:
        ratio, status, message = (
            work.results[n].cells[row] for n in (work.governing, "status", "message")
        )
        figure = f"{ratio:.3f}" if type(ratio) is float else "-"
        others = {mark_of(w.table, r) or _name(w, r): None for w, r in rest}
        others.pop(mark_of(work.table, row), None)
        also = f" (also {listed(list(others), 4)})" if others else ""
        yield f"{_name(work, row):<{width}}  {figure:>5}  {status:<4}  {message}{also}"


def _faults(done: Schedules) -> list[str]:
    """A line for each kind of fault: the first row that has it, and the other members that do."""
    alike: dict[str, dict[tuple[int, int], tuple[Work, int]]] = {}
    for work in done.works.values():
        table = work.table
        owners = members(table) if table.merged else range(len(table))
        for row, fault in sorted(table.faults.items()):
            if row not in work.failures:
                _, lost, source = fault.partition(" is not in ")
                kind = lost + source or _VALUE.sub("", _ROW.sub("", fault))
                alike.setdefault(kind, {}).setdefault((id(work), int(owners[row])), (work, row))
    lines = []
    for (work, row), *rest in (each.values() for each in alike.values()):
        table, fault = work.table, work.table.faults[row]
        place = "" if fault.startswith("row ") else f"row {table.lines[row]}: "
        name = mark_of(table, row) if table.merged else _name(work, row)
        names = [mark_of(w.table, r) or f"row {w.table.lines[r]}" for w, r in rest]
        also = f" (and {len(names):,} more like it: {listed(names, 4)})" if names else ""
        lines.append(f"{ERROR} {f'{name}, ' * bool(mark_of(table, row))}{place}{fault}{also}")
    return lines


def _cut(lines: list[str], most: int, what: str, whole: bool) -> list[str]:
    if whole or len(lines) <= most + 1:
        return lines
    return [*lines[:most], f"{len(lines) - most:,} more {what}: --log prints them."]


def summary(done: Schedules, name: str, whole: bool) -> Iterator[str]:
    """`whole` asks for the log too, and for lists that are not cut short."""
    yield f"{name}: {_counts(done)}"
    yield f"Verdict: {verdict.word(done)}. {verdict.member_count(done)}"
    yield from (f"  {line}" for line in verdict.caveats(done))
    assumed = [verdict.case_count(done)] * bool(done.cases) + verdict.assumptions(done)
    log = verdict.log(done)
    sections = {
        "Worst members, with their ratios:": _cut(
            list(_worst(done)), MOST_FAILURES, "kinds of failure", whole
        ),
        "Assumptions:": _cut(assumed, MOST_ASSUMPTIONS, "assumptions", whole),
        "Log:": log * whole,
    }
    for title, lines in sections.items():
        yield from [title, *(f"  {line}" for line in lines)] * bool(lines)
    if log and not whole:
        sheet = ", and the Log sheet has them" * name.lower().endswith(".xlsx")
        yield f"{counted(len(log), 'note')} on joins and defaults: --log prints them{sheet}."


def errors(done: Schedules, whole: bool) -> list[str]:
    return _cut(_faults(done), MOST_FAULTS, "kinds of error", whole)

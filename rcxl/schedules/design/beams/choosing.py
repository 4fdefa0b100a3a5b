"""Choosing a beam's bars. They are designed for a moment, which is raised until they pass."""

import math
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any, NamedTuple

from rcxl.aci318.columns import acts_as_column, least_tie
from rcxl.aci318.flexure import PHI_TENSION
from rcxl.arguments.bars import sizes
from rcxl.core.code import Code
from rcxl.inputs import callouts
from rcxl.members.beam_section.member import MEMBER as SECTION
from rcxl.schedules.design.beams import uniformity
from rcxl.schedules.design.beams.uniformity import ROWS_OF_A_BEAM
from rcxl.schedules.design.calculation import Live, Work, is_error
from rcxl.schedules.reading.tables import Assumption
from rcxl.steps.notation import counted

DESIGNED_FROM = (
    *("b", "h", "fc", "fy", "Mu", "cover", "stirrup"),
    *("bf", "hf", "aggregate", "per_layer", "continuous", "bar"),
)
_ROUNDS = 24
_STEP = 1.08


class Choice(NamedTuple):
    bars: Live
    others: Live
    """The compression bars that they need."""


def is_zoned(work: Work) -> bool:
    """Then each top row is followed by its bottom row."""
    return "zone" in work.table


def _own(work: Work, top: Live) -> list[Any]:
    named = map(work.table.cells, ("top_bars", "bottom_bars", "bars"))
    faces = zip(top.cells, *named, strict=True)
    return [(above if is_top else below) or either for is_top, above, below, either in faces]


def _area(bars: Any, code: Code) -> float:
    return callouts.total(bars, code).area if bars and type(bars) is str else 0.0


def _tied_sizes(code: Code) -> list[str]:
    """The usual ones that the smallest tie may hold."""
    held = (each for each in sizes("", code) if least_tie(each.db, code) == least_tie(0.0, code))
    return [callouts.name(each, code) for each in held]


def _columns(work: Work, given: Mapping[str, Live]) -> set[int]:
    """The rows with so much compression that they get like bars on both faces."""
    loads = [given[name].cells for name in ("Pu", "Pu_max") if name in given]
    rows = zip(*(given[name].cells for name in ("fc", "b", "h")), *loads, strict=True)
    return {
        row
        for row, (fc, b, h, *Pu) in enumerate(rows if loads else ())
        if row not in work.table.faults
        and any(each and acts_as_column(each, fc, b * h, work.code) for each in Pu)
    }


def _strengthen(
    work: Work, choice: Choice, free: set[int], given: Mapping[str, Live], own: list[Any]
) -> None:
    """Give more bars to the rows that need them for more than their own moment.

    Each keeps to its `own` size, if it has one.
    """
    bars, others, zoned, code = choice.bars.cells, choice.others.cells, is_zoned(work), work.code
    Mu, fy, h, cover = (given[name].cells for name in ("Mu", "fy", "h", "cover"))
    loads = [given[name].cells for name in ("Tu", "Pu", "Pu_max") if name in given]
    going = {row for row in free if (zoned and others[row]) or any(each[row] for each in loads)}
    columns, held = _columns(work, given), ", ".join(_tied_sizes(code))
    section = work.given(*DESIGNED_FROM)
    for _ in range(_ROUNDS):
        for row in going & columns:
            others[row] = max(others[row], bars[row], key=lambda each: _area(each, code))
        compression = (
            [bars[row ^ 1] if each else "" for row, each in enumerate(others)] if zoned else others
        )
        rows = sorted(going | {row ^ 1 for row in going if zoned})
        found = work.tried(SECTION, rows, **given, bars=Live(bars), comp_bars=Live(compression))
        moments: list[Any] = [None] * len(work)
        going = {row for row in going if found["bars_ok"][row] == "Invalid"}
        for row in going:
            wanted, has = _area(others[row], code), _area(bars[row ^ 1 if zoned else row], code)
            at, step = row, _STEP
            if zoned and wanted > has and row ^ 1 in free and type(found["d"][row ^ 1]) is float:
                at, step = row ^ 1, max(_STEP, min(wanted / has, 1.5))
            lever = PHI_TENSION * fy[at] * (h[at] - cover[at]) / code.per_moment
            needed, strength = abs(Mu[at]) + found["As_extra"][at] * lever, found["phi_Mn"][at]
            hogs = Mu[at] < 0 or given["top"].cells[at] == "Yes"
            moments[at] = (needed if needed > strength else strength * step) * (-1 if hogs else 1)
        if not (raised := [row for row in free if moments[row]]):
            return
        offered = [
            own[row] or (held if row in columns or others[row] else "") for row in range(len(own))
        ]
        again = work.call(
            "design_bars", raised, **section | {"Mu": Live(moments), "bar": Live(offered)}
        )
        for row in raised:
            if is_error(again["bars"].cells[row]):
                free.discard(row)
            else:
                bars[row], others[row] = again["bars"].cells[row], again["comp_bars"].cells[row]
                going.add(row)
    for row in going & columns:
        others[row] = others[row] or bars[row]


def _design(
    work: Work, choice: Choice, rows: list[int], given: Mapping[str, Live], size: Mapping[int, str]
) -> None:
    """Those rows again, each with its `size` if it has one."""
    own = [size.get(row, bar) for row, bar in enumerate(_own_sizes(work))]
    found = work.call("design_bars", rows, **work.given(*DESIGNED_FROM) | {"bar": Live(own)})
    for row in rows:
        choice.bars.cells[row] = found["bars"].cells[row]
        choice.others.cells[row] = found["comp_bars"].cells[row]
    free = {row for row in rows if type(choice.bars.cells[row]) is str}
    _strengthen(work, choice, free, given, own)


def _own_sizes(work: Work) -> list[Any]:
    return work.inputs.get("bar", work.constant("")).cells


def _failing(
    work: Work, choice: Choice, rows: Iterable[int], given: Mapping[str, Live]
) -> set[int]:
    """Those of the rows in whose zone either face's bars or stirrups fail the member's check."""
    rows, bars, others = set(rows), choice.bars.cells, choice.others.cells
    opposite = [bars[row ^ 1] if type(bars[row ^ 1]) is str else "" for row in range(len(work))]
    more = {
        "opposite_bars": opposite,
        "comp_bars": [each if others[row] else "" for row, each in enumerate(opposite)],
        "ties": ["Yes" if others[row ^ 1] else "No" for row in range(len(work))],
    }
    both = sorted(rows | {row ^ 1 for row in rows})
    found = work.tried(
        SECTION, both, **given, bars=choice.bars, **{k: Live(v) for k, v in more.items()}
    )
    failed = {
        r
        for r in both
        for name in ("bars_ok", "stirrups_ok")
        if found[name][r] not in ("Valid", None)
    }
    return {row for row in rows if row in failed or row ^ 1 in failed}


def _with_few_sizes(work: Work, choice: Choice, rows: list[int], given: Mapping[str, Live]) -> None:
    """A beam that would fail with its line's size may have any."""
    own, section = _own_sizes(work), work.given(*DESIGNED_FROM)
    free = [row for row in rows if not own[row] and row not in work.table.faults]
    size = uniformity.few_sizes(work, free, _tied_sizes(work.code), section)
    _design(work, choice, rows, given, size)
    beams = {row // ROWS_OF_A_BEAM for row in _failing(work, choice, free, given)}
    if again := [row for row in rows if row // ROWS_OF_A_BEAM in beams]:
        _design(work, choice, again, given, {})


def _agree_at_supports(
    work: Work, choice: Choice, free: set[int], given: Mapping[str, Live]
) -> None:
    """The heaviest top bars at a support run through it, unless a check would then fail."""
    bars, before, supports = choice.bars.cells, {}, uniformity.supports(work)
    for rows in supports:
        heaviest = max((bars[row] for row in rows), key=lambda each: _area(each, work.code))
        for row in (r for r in rows if r in free and type(bars[r]) is str and bars[r] != heaviest):
            before[row], bars[row] = bars[row], heaviest
    for row in _failing(work, choice, before, given) if before else ():
        bars[row] = before[row]
    differing = sum(len({bars[r] for r in rows if type(bars[r]) is str}) > 1 for rows in supports)
    if supports:
        work.table.notes.append("Beams that run on through a joint share their top bars.")
    if differing:
        where = counted(differing, "support")
        why = "since they were given, or the heavier ones would fail a check"
        work.table.notes.append(Assumption(f"Top bars differ across {where}, {why}."))


def chosen(work: Work, given: Mapping[str, Live], top: Live) -> Choice:
    """Each row's own bars, or else those designed for it. `given` are the member's other inputs."""
    table, own = work.table, _own(work, top)
    rows = [row for row, bars in enumerate(own) if not bars]
    formulas = work.call("design_bars", (), **work.given(*DESIGNED_FROM))
    choice = Choice(formulas["bars"], formulas["comp_bars"])
    for row, (bars, more) in enumerate(zip(own, table.cells("compression_bars"), strict=True)):
        if bars:
            choice.bars.cells[row], choice.others.cells[row] = bars, more
        elif more:
            table.faults.setdefault(row, "compression bars are given, and bars are not")
    if is_zoned(work):
        _with_few_sizes(work, choice, rows, given)
        _agree_at_supports(work, choice, set(rows), given)
    else:
        _design(work, choice, rows, given, {})
    return choice


@cache
def bars_for(area: float, count: int, least_db: float, code: Code) -> str:
    """That many bars of the smallest usual size that gives the area, or else more pairs."""
    usual = [size for size in sizes("", code) if size.db >= least_db]
    size = next((each for each in usual if count * each.area >= area), usual[-1])
    count = count if count * size.area >= area else 2 * math.ceil(area / size.area / 2)
    return callouts.write(min(count, 998), size, code)

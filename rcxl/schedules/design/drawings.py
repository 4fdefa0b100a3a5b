"""A building's schedules as a drawing has them: a row for each member, read from its checks."""

from collections.abc import Mapping, Sequence
from functools import partial, reduce
from operator import and_, ge, or_
from typing import Any, NamedTuple

import numpy as np
import pandas

from rcxl.core.code import LENGTH, NO_UNIT, Code, Unit
from rcxl.core.flow import worded
from rcxl.core.nodes.arithmetic import joined
from rcxl.core.ops import Values, where
from rcxl.schedules.design import callouts, envelopes
from rcxl.schedules.design.beams.forces import FACES, ZONES
from rcxl.schedules.design.calculation import ERROR, FAIL, OK, Link, Live, Work, is_error
from rcxl.schedules.reading.cells import Cells
from rcxl.schedules.reading.settings import BEAMS, COLUMNS, FOOTINGS
from rcxl.schedules.reading.tables import Column, Table, text

VOLUME, MASS = Unit("volume", "yd³", "m³"), Unit("mass", "lb", "kg")
_SHORTEST = (48.0, 150.0)
"""A bare length below this was surely in feet or metres."""
_UNPRINTED = ("shape", *"bhLB", "bars_b", "bars_h", "legs_h", "legs_b", "bars_1", "bars_2")
"""They keep their columns beside what is printed, for formulas to look up."""


class _Plan(NamedTuple):
    prefix: str
    """Of its type marks."""
    places: Sequence[str]
    """What each of a member's rows of checks is for."""
    shares: Sequence[float]
    """And the share of the length that has its steel."""
    shown: dict[str, tuple[str, int]]
    """By heading, a column of the checks and the row to read it in."""
    alike: Sequence[str]
    """What else two members of one type have in common."""


_ROWS = [(zone, face) for zone in ZONES for face in FACES]
_PLANS = {
    BEAMS: _Plan(
        "BT",
        [f"{face} {zone}" for zone, face in _ROWS],
        [ZONES[zone] for zone, _ in _ROWS],
        {"b": ("in_b", 0), "h": ("in_h", 0)}
        | {f"{f} {z}": ("bars", _ROWS.index((z, f))) for f in FACES for z in ZONES}
        | {"side bars": ("side bars", 0)}
        | {f"stirrups {zone}": ("stirrups", 2 * place) for place, zone in enumerate(ZONES)},
        ("in_fc", "in_fy", "in_fyt", "in_cover", "in_bf", "in_hf"),
    ),
    COLUMNS: _Plan(
        "CT",
        [""],
        [1.0],
        {name: (f"in_{name}", 0) for name in ("shape", "b", "h", "bars")}
        | {"bars_b": ("n_b", 0), "bars_h": ("n_h", 0)}
        | {name: (name, 0) for name in ("ties", "legs_h", "legs_b")},
        ("in_fc", "in_fy", "in_fyt", "d_c"),
    ),
    FOOTINGS: _Plan(
        "FT",
        [""],
        [1.0],
        {name: (name, 0) for name in ("L", "B", "h", "bars_1", "bars_2", "hooks")},
        ("in_fc", "in_fy", "in_cover"),
    ),
}


def measure(table: Table, code: Code) -> None:
    """Give each row its member's `measured` length: as stated, or else between its end stations."""
    members = envelopes.members(table)
    parts = envelopes.by_section(table, members)
    stations = pandas.Series(table.cells("extent").numbers).groupby(parts)
    between = (stations.transform("max") - stations.transform("min")).to_numpy()
    whole = pandas.Series(parts).groupby(members).transform("nunique").to_numpy() == 1
    length = np.where(whole, table.cells("length").numbers, np.nan)
    length = np.where(length >= code.pick(*_SHORTEST), length, between)
    table.put("measured", Cells(np.where(length > 0, length.round(6), np.nan)), shown=False)


def _shown(work: Work, name: str, row: int) -> Live:
    """A cell of the checks, which stays blank if it is blank, and is "?" if it is an error."""
    found = work.linked(str(row), name)
    cells = ["?" if is_error(cell) else "" if cell is None else cell for cell in found.cells]
    return Live(cells, f'IFERROR(IF({found.formula}="","",{found.formula}),"?")')


def _worst_message(work: Work, plan: _Plan, statuses: list[Live], ratios: list[Live]) -> Live:
    """Of the rows that are not OK, one with no ratio comes first, and then the greatest ratio."""
    scores = []
    for status, ratio in zip(statuses, ratios, strict=True):
        pairs = zip(status.cells, ratio.cells, strict=True)
        cells = [-1.0 if s == OK else r if type(r) is float else 1e9 for s, r in pairs]
        size = f"IF(ISNUMBER({ratio.formula}),{ratio.formula},1E9)"
        scores.append(Live(cells, f'IF({status.formula}="{OK}",-1,{size})'))
    cells = [max(0.0, *row) for row in zip(*(each.cells for each in scores), strict=True)]
    most = Live(cells, f"MAX(0,{','.join(each.formula for each in scores)})")
    most, message = work.add("worst failure", most, working=True), work.constant("")
    for row, place in reversed(list(enumerate(plan.places))):
        said = work.derive(partial(joined, f"{place}: "), _shown(work, "message", row))
        message = work.choose(work.derive(ge, scores[row], most), said, message)
    return message


def _outcome(work: Work, checks: Work, plan: _Plan) -> tuple[Live, Live]:
    """The greatest ratio and the worst status, with the message of the row that fails worst."""
    rows, size = range(len(plan.places)), len(plan.places)
    names = [n for n in (checks.governing, "shear ratio", "torsion ratio") if n in checks.results]
    ratios = [work.linked(str(row), name) for row in rows for name in names]
    listed = ",".join(each.formula for each in ratios)
    cells = [
        "" if any(map(is_error, found)) else max((c for c in found if type(c) is float), default="")
        for found in zip(*(each.cells for each in ratios), strict=True)
    ]
    ratio = work.add("ratio", Live(cells, f'IFERROR(IF(COUNT({listed}),MAX({listed}),""),"")'))
    statuses = [work.unless_error(work.linked(str(row), "status"), ERROR) for row in rows]

    def worst(*found: Values) -> Values:
        passes = reduce(and_, (each == OK for each in found))
        return where(passes, OK, where(reduce(or_, (each == ERROR for each in found)), ERROR, FAIL))

    status = work.derive(worst, *statuses)
    status = work.add("status", status)
    message = (
        _worst_message(work, plan, statuses, ratios) if size > 1 else _shown(work, "message", 0)
    )
    work.add("message", message)
    return ratio, status


def _types(work: Work, plan: _Plan, parts: Sequence[Live], status: Live) -> None:
    """Members that pass with the same section and bars share a number, in order of appearance."""
    keys = ["|".join(map(text, row)) for row in zip(*(each.cells for each in parts), strict=True)]
    key = Live(keys, '&"|"&'.join(each.formula for each in parts))
    design = work.derive(lambda status, key: where(status == OK, key, ""), status, key)
    design = work.add("design", design, working=True)
    numbers: dict[str, float] = {"": 0.0}
    cells = [numbers.setdefault(cell.lower(), float(len(numbers))) for cell in design.cells]
    earlier = "INDEX({type number@above},MATCH({design},{design@above},0))"
    formula = f'IF({{design}}="",0,IFERROR({earlier},MAX({{type number@above}})+1))'
    number = work.add("type number", Live(cells, formula), working=True)
    mark = work.derive(lambda n: where(n == 0, "", worded(plan.prefix + "{n:.0f}", n=n)), number)
    work.add("type", mark)


def _quantities(work: Work, checks: Work, plan: _Plan, parts: Mapping[str, Live]) -> None:
    """Blank where the length or the design is not known."""
    length = work.linked("0", "L") if "L" in checks.results else parts["length"]
    concrete = [work.linked("0", n) for n in ("in_b", "in_h") if "concrete" not in checks.results]
    concrete = concrete or [work.linked("0", "concrete")]
    steel = [work.linked(str(row), "steel") for row in range(len(plan.shares))]
    per_volume, density = work.code.pick(us=(46_656, 490 / 1728), si=(1e9, 7.85e-6))

    def add(name: str, unit: Unit, areas: list[Live], total: Any, formula: str) -> None:
        factors = [length, *areas]
        rows = zip(*(each.cells for each in factors), strict=True)
        cells = [row[0] * total(row[1:]) if set(map(type, row)) == {float} else "" for row in rows]
        known = f"COUNT({','.join(each.formula for each in factors)})={len(factors)}"
        product = f"{length.formula}*{formula.format(*(each.formula for each in areas))}"
        work.add(name, Live(cells, f'IFERROR(IF({known},{product},""),"")'), unit, working=True)

    product = "*".join(["{}"] * len(concrete)) + f"/{per_volume:.0f}"
    add("concrete", VOLUME, concrete, lambda sizes: float(np.prod(sizes)) / per_volume, product)
    weighted = f"({'+'.join(f'{share:g}*{{}}' for share in plan.shares)})*{density!r}"
    add("steel", MASS, steel, lambda areas: float(np.dot(areas, plan.shares)) * density, weighted)


def _called_out(work: Work, kind: str, parts: Mapping[str, Live]) -> dict[str, Live]:
    """What is printed, by heading."""
    unit = " (mm)" * work.code.si
    if kind == FOOTINGS:
        size = callouts.footing(work, parts["L"], parts["B"], parts["h"])
        bars = {"bars along L": parts["bars_1"], "bars along B": parts["bars_2"]}
        return {f"L × B × h{unit}": size, **bars, "hooks": parts["hooks"]}
    found = {f"b × h{unit}": callouts.section(work, parts["b"], parts["h"], parts.get("shape"))}
    found[("span" if kind == BEAMS else "height") + unit] = callouts.length(work, parts["length"])
    if kind == BEAMS:
        found |= {title: parts[title] for title in parts if " " in title}
        for place, zone in enumerate(ZONES):
            faces = (_shown(work, "stirrups", 2 * place + face) for face in (0, 1))
            found[f"stirrups {zone}"] = callouts.stirrups(work, *faces)
        return found
    by_face = callouts.by_side(work, parts["bars_b"], parts["bars_h"])
    return found | {
        "bars": parts["bars"],
        "bars in each face": by_face,
        "ties": callouts.spaced(work, parts["ties"]),
        "tie legs": callouts.tie_legs(work, parts["legs_b"], parts["legs_h"], by_face),
    }


def drawing(kind: str, checks: Work) -> Work:
    plan, code = _PLANS[kind], checks.code
    heads = checks.table.take(np.arange(0, len(checks), len(plan.places)))
    columns = [Column(name, heads.cells(name), name) for name in ("story", "mark")]
    work = Work(Table(kind, columns, heads.lines), code)
    for row in range(len(plan.places)):
        work.links[str(row)] = Link(checks, range(row, len(checks), len(plan.places)))

    def exists(name: str) -> bool:
        return name in checks.results or name.removeprefix("in_") in checks.inputs

    parts = {title: _shown(work, *at) for title, at in plan.shown.items() if exists(at[0])}
    for title in (each for each in parts if each in _UNPRINTED):
        unit = LENGTH if title in tuple("bhLB") else NO_UNIT
        parts[title] = work.add(title, parts[title], unit, working=True)
    design = [*parts.values(), *(_shown(work, name, 0) for name in plan.alike if exists(name))]
    if kind != FOOTINGS:
        lengths = heads.cells("measured").tolist()
        parts["length"] = work.typed("length", lengths, LENGTH, working=True)
    for title, words in _called_out(work, kind, parts).items():
        work.add(title, words)
    ratio, status = _outcome(work, checks, plan)
    _types(work, plan, design, status)
    _quantities(work, checks, plan, parts)
    rows = zip(ratio.cells, status.cells, strict=True)
    ranks = [
        min(ratio or 0.0, 999) + {OK: 0, FAIL: 2000, ERROR: 1000}[status] - row / 1e9
        for row, (ratio, status) in enumerate(rows, 2)
    ]
    rank = (
        f'MIN(N({{ratio}}),999)+IF({{status}}="{OK}",0,IF({{status}}="{FAIL}",2000,1000))-ROW()/1E9'
    )
    work.add("rank", Live(ranks, rank), working=True)
    shown = sorted(work.results, key=lambda name: (work.results[name].working, name != "type"))
    work.results = {name: work.results[name] for name in shown}
    return work


def worst_row(kind: str, checks: Work, members: Work) -> int:
    """Among the checks: of the worst member that has a working, the row that governs."""
    size, ranks = len(_PLANS[kind].places), members.results["rank"].cells
    status, ratio = (checks.results[name].cells for name in ("status", checks.governing))

    def severity(row: int) -> tuple[bool, float, bool, float]:
        worked = type(ratio[row]) is float
        return worked, ranks[row // size], status[row] != OK, ratio[row] if worked else 0.0

    return max(range(len(checks)), key=severity)

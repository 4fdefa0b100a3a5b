"""Designing a spread footing for each joint of a table of reactions."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import product
from operator import mul

import numpy as np

from rcxl.aci318.combinations import KINDS, REVERSIBLE
from rcxl.aci318.footings import PRESSURE, ground_cover
from rcxl.calls.results import heading
from rcxl.core.code import AREA, FORCE, LENGTH, MOMENT, NO_UNIT, Code
from rcxl.core.errors import InputError
from rcxl.core.ops import maximum
from rcxl.drawings.values import per_span
from rcxl.members.footing.member import MEMBER as FOOTING
from rcxl.members.functions import ENVELOPE, load_name
from rcxl.schedules.design import case_kinds, load_cases
from rcxl.schedules.design.calculation import (
    Checked,
    Live,
    Work,
    argument_of,
    is_error,
)
from rcxl.schedules.design.combining import Effects, effects
from rcxl.schedules.design.envelopes import members
from rcxl.schedules.reading.cells import Array, Cells
from rcxl.schedules.reading.programs import STAAD_REACTIONS
from rcxl.schedules.reading.settings import supply
from rcxl.schedules.reading.tables import Column, Table, listed

REQUIRED = ("Pu", "c1", "c2", "qa", "fc", "fy")
_SITE = (*REQUIRED[1:], "cover", "surcharge", "friction", "dowels", "fc_column")
ARGUMENTS = {
    **{name: argument_of("design_footing", name, name in REQUIRED) for name in (*_SITE, "bar")},
    **{name: argument_of("column_ratio", name, True) for name in ("Pu", "Mux", "Muy")},
    **{name: argument_of("stirrups", "Vu") for name in ("Vu", "V3")},
}

_FORCES = {"Pu": "P", "Mux": "M_1", "Muy": "M_2", "Vu": "H_1", "V3": "H_2"}
_INPUTS = {"c_1": "c1", "c_2": "c2", "bar_sizes": "bar"} | {name: name for name in _SITE[2:]}
_LONGEST_NAME = 60
_MOST_ON_DEAD, _MOST_ON_OTHERS = 1.5, 1.7
"""Load factors that allow for Ev, for ρ with the orthogonal direction, and for older codes."""


def has_dead_load(table: Table, stated: Mapping[str, str]) -> bool:
    return bool(load_cases.read_kinds(table, stated)[0].says("D".__eq__).any())


def service_loads(table: Table, stated: Mapping[str, str]) -> Table:
    """The rows of the load cases. A combination does not show what the soil carries."""
    kinds, unknown = load_cases.read_kinds(table, stated)
    service = case_kinds.SERVICE_LOADS
    if not has_dead_load(table, stated):
        example = load_cases.option(next(filter(None, unknown), "NAME"), "D")
        raise InputError(
            f"footings need service loads, and {table.name!r} has no case of dead load, but only "
            f"{listed(table.cells('case').distinct()) or 'rows with no case'}. Service loads are "
            f"not guessed from factored ones: export the reactions of the load cases, or add "
            + example
        )
    nonlinear = load_cases.nonlinear_cases(table)
    load_cases.refuse_unknown([name for name in unknown if name not in nonlinear])
    rows = kinds.says(service.__contains__)
    if left := table["case"].cells[~rows].distinct():
        table.notes.append(f"Not used, since footings take the load cases: {listed(left)}.")
    dead = table.only(kinds.says("D".__eq__))
    up, *across = (np.nansum(abs(dead.cells(name).numbers)) for name in ("Pu", "Vu", "V3"))
    if up < max(across):
        raise InputError(
            f"in {table.name!r}, the dead load pushes sideways more than it does along "
            f"{table['Pu'].header!r}, which is taken to point up. Is another axis the vertical?"
        )
    load_cases.note_kinds(table, kinds)
    load_cases.note_steps(table, kinds)
    table.put("load", kinds, shown=False)
    return replace(table.only(rows), merged=True)


def lost_loads(table: Table, stated: Mapping[str, str]) -> tuple[Array, Array]:
    """The rows that are passed over and may be load cases, and the combinations whose reactions
    are beyond what any usual factors make of their joint's load cases.
    """
    kinds, joints = load_cases.read_kinds(table, stated)[0], members(table)
    by_name = {name: kind for name, kind in stated.items() if name != load_cases.ANY_UNKNOWN}
    unknown = load_cases.read_kinds(table, by_name)[0].says(case_kinds.UNKNOWN.__eq__)
    passed = kinds.says((case_kinds.FACTORED, case_kinds.SERVICE, case_kinds.UNKNOWN).__contains__)
    dead, lateral = kinds.says("D".__eq__), kinds.says(REVERSIBLE.__contains__)
    gravity = kinds.says(case_kinds.SERVICE_LOADS.__contains__) & ~lateral
    factors, beyond = gravity * np.where(dead, _MOST_ON_DEAD, _MOST_ON_OTHERS), passed & False
    for name, sign in product(filter(table.__contains__, _FORCES), (1, -1)):
        values = sign * np.nan_to_num(table[name].cells.numbers)
        worst = np.zeros(joints.max() + 1)
        np.maximum.at(worst, joints, abs(values) * lateral)
        bound = np.bincount(joints, factors * np.maximum(values, 0)) + _MOST_ON_OTHERS * worst
        beyond |= values > bound[joints] + 0.01 * abs(values).max() + 0.1
    return passed & unknown, passed & beyond & (np.bincount(joints, dead) > 0)[joints]


def _acting(found: Effects, load: int) -> Iterator[tuple[str, bool, dict[str, Array]]]:
    """A load as the member's cases: the name, whether it is an envelope, and the forces.

    The extremes of a gravity load with Max and Min rows are cases that may each be absent.
    """
    name, kind = re.sub(r"[{}@\s]+", " ", found.names[load])[:_LONGEST_NAME], found.kinds[load]
    name = kind if found.kinds.count(kind) == 1 else name.strip()
    parts = {_FORCES[f]: (found.middle[f][:, load], found.spread[f][:, load]) for f in found.middle}
    if not any(spread.any() for _, spread in parts.values()):
        yield name, kind == "L", {force: middle for force, (middle, _) in parts.items()}
    elif kind in REVERSIBLE:
        yield name, True, {force: abs(mid) + spread for force, (mid, spread) in parts.items()}
    else:
        for (word, sign), axial in product((("max", 1), ("min", -1)), (True, False)):
            some = {f: each for f, each in parts.items() if (f == "P") == axial}
            forces = {f: sign * np.maximum(sign * mid + wide, 0) for f, (mid, wide) in some.items()}
            yield f"{name} {'P' if axial else 'M'} {word}", True, forces


def _short(force: str, kind: str) -> str:
    """As in PD and MW1."""
    return force[0] + kind + force[2:]


def _loaded(table: Table, code: Code) -> tuple[Table, dict[str, tuple[str, str]], list[str]]:
    """A row for each joint, the force and kind of each column of loads, and the envelopes."""
    turned = "Vu" if table.layout == STAAD_REACTIONS else "V3"  # to the sign of its moment
    if turned in table:
        table.put(turned, Cells(0.0 - table[turned].cells.numbers))
    found = effects(table)
    found = found._replace(middle={f: found.middle[f] for f in _FORCES if f in found.middle})
    joints, loads, envelopes = found.points, {}, []
    joints.columns = [c for c in joints.columns if c.field in ("story", "mark", "bar", *_SITE)]

    def put(field: str, title: str, values: Array) -> None:
        header = heading(title, MOMENT if title[0] == "M" else FORCE, code)
        joints.columns.append(Column(header, Cells(values.round(9) + 0.0), field))

    dead = found.of_kind("D")
    for field, middle in found.middle.items():
        middle, spread, force = middle[:, dead], found.spread[field][:, dead], _FORCES[field]
        why = "its dead load has Max and Min rows that differ: export one step of it"
        joints.fault(((middle != 0) & (spread > 0)).any(axis=1), why)
        if (total := (middle + spread).sum(axis=1)).any() or force == "P":
            put(force[0] + "D" + force[1:], _short(force, "D"), total)
        if force == "P":
            why = "the support is in uplift under dead load, and a spread footing takes no tension"
            joints.fault(total.round(9) < 0, why)
    for load in found.of_kind(*(kind for kind in KINDS if kind != "D")):
        kind = found.kinds[load]
        for name, envelope, forces in _acting(found, load):
            forces = {force: values for force, values in forces.items() if values.any()}
            envelopes += [load_name(ENVELOPE, kind, name)] * bool(envelope and forces)
            for force, values in forces.items():
                loads[field := load_name(force, kind, name)] = force, kind
                put(field, _short(force, kind) + f" {name}" * (name != kind), values)
    return joints, loads, envelopes


def _totals(work: Work, loads: Mapping[str, tuple[str, str]]) -> None:
    """PL and PW and their moments, where no one case has those columns: the sum of the live and
    roof loads, and the greatest of the lateral ones.
    """
    headers = {column.header for column in work.table.columns}
    for group, force in product("LW", _FORCES.values()):
        lateral, unit = group == "W", MOMENT if force[0] == "M" else FORCE
        alike = (
            n for n, (f, kind) in loads.items() if f == force and (kind in REVERSIBLE) == lateral
        )
        parts, name = [work.inputs[each] for each in alike], _short(force, group)
        if (parts or name == "PL") and heading(name, unit, work.code) not in headers:
            total = (lambda *c: maximum(*map(abs, c))) if lateral else lambda *c: sum(c)
            work.add(name, work.derive(total, work.constant(0.0), *parts), unit)


def _designed(work: Work, given: Mapping[str, Live]) -> dict[str, Live]:
    """The plan is in the units of the thickness, as on a drawing."""
    found, design = work.designed(FOOTING, **given), {}
    for row, cell in enumerate(found["L"]):
        if is_error(cell):
            work.table.faults[row] = cell.reason
            work.failures.add(row)
    for name, cells in found.items():
        cells = [None if is_error(cell) else cell for cell in cells]
        if name in ("L", "B"):
            cells = [cell and round(cell * per_span(work.code), 6) for cell in cells]
        if name == "hooks":
            cells = [cell and cell.lower() for cell in cells]
        design[name] = work.typed(name, cells, LENGTH if name in ("L", "B", "h") else NO_UNIT)
    return design


def _quantities(work: Work, design: Mapping[str, Live], checked: Checked) -> None:
    """The concrete and the steel, each as an area along L."""
    L, B, h = (design[name] for name in ("L", "B", "h"))
    work.add("concrete", work.derive(mul, B, h), AREA, working=True)
    steel = work.derive(
        lambda one, two, L, B, cover: (one * (L - 2 * cover) + two * (B - 2 * cover)) / L,
        *(checked["As_prov_1"], checked["As_prov_2"], L, B, work.inputs["cover"]),
    )
    work.add("steel", steel, AREA, working=True)


def schedule(table: Table, code: Code, building: bool) -> Work:
    supply(table, "cover", ground_cover(code), code, "Default")
    joints, loads, envelopes = _loaded(table, code)
    work = Work(joints, code)
    given = work.given(*FOOTING.fields, *loads, **_INPUTS) | dict.fromkeys(
        envelopes, work.constant("Yes")
    )
    if "friction" not in table:
        given["check_sliding"] = work.constant("No")
    _totals(work, loads)
    design = _designed(work, given)
    plan = {name: work.derive(lambda side: side / per_span(code), design[name]) for name in "LB"}
    given.pop("bar_sizes", None)
    checked = work.member(FOOTING, **given | design | plan)
    work.add("case", checked["governing_case"])
    for name, unit in (("d", LENGTH), ("q_max", PRESSURE), ("As_dowels", AREA), ("ratio", NO_UNIT)):
        work.add(name, checked[name], unit)
    _quantities(work, design, checked)
    work.close(checked.rules, checked.remark, ["case"])
    slides = "friction" not in table and any(name[0] == "H" for name in given)
    work.not_checked.append("overlap between footings")
    work.table.notes += [
        "Each joint gets a square footing of its own, and shows the combination that governs.",
        *["Sliding is not checked: --set friction=... checks it."] * slides,
    ]
    return work

"""A table of columns, from its forces to its results."""

from operator import add
from typing import Any

import numpy as np

from rcxl.core.code import AREA, FORCE, LENGTH, MOMENT, NO_UNIT, Code
from rcxl.core.flow import worded
from rcxl.core.ops import Values, where
from rcxl.inputs import callouts
from rcxl.inputs.kinds import Flag
from rcxl.inputs.ranges import Argument
from rcxl.members.column.member import MEMBER as COLUMN
from rcxl.schedules.design import envelopes
from rcxl.schedules.design.calculation import (
    ERROR,
    Checked,
    Live,
    Work,
    argument_of,
    refusal,
    validate,
)
from rcxl.schedules.design.columns import forces, inputs
from rcxl.schedules.design.columns.choosing import LAYOUT, Chooser
from rcxl.schedules.design.combining import combined
from rcxl.schedules.reading.cells import Array, Cells, greatest
from rcxl.schedules.reading.numbers import in_code_units
from rcxl.schedules.reading.settings import supply
from rcxl.schedules.reading.tables import Assumption, Table, text

REQUIRED = ("b", "h", "fc", "fy", "Pu")
ARGUMENTS = {
    **{
        name: argument_of("column_ratio", name, required=name in (*REQUIRED, "Mux", "Muy"))
        for name in (*LAYOUT, "fc", "fy", "Pu", "Mux", "Muy")
    },
    **{name: argument_of("stirrups", name) for name in ("cover", "Vu", "Tu", "fyt")},
    "compatibility": Argument("compatibility", Flag(""), None, ""),
    "stirrup": argument_of("stirrups", "bar"),
    "aggregate": argument_of("column_limits", "dagg"),
    "V3": argument_of("stirrups", "Vu"),
    "bar": argument_of("design_column", "bar"),
    "splice": argument_of("design_column", "splice"),
}
OPTIONS = {
    "slender": Argument("slender", Flag(""), None, ""),
    "lu": argument_of("design_column", "lu"),
    "k": argument_of("design_column", "k_x", required=True)._replace(name="k"),
    "beta_d": argument_of("design_column", "beta_d", required=True),
    "lightweight": argument_of("stirrups", "lightweight"),
}
"""What may be set besides, and is read only for slenderness or shear."""

_ORDER = ("d_c", "s", "ties", "legs_h", "legs_b", "rho_g", "Mcx", "Mcy", "ratio", "shear ratio")


def _is_slender(table: Table, code: Code) -> bool:
    """Whether the moments are to be magnified. If so, the table gains all that it takes."""
    asked = [OPTIONS["slender"].read(cell, code) for cell in table.cells("slender").distinct()]
    if not (any(asked) if asked else not table.cells("lu").blank.all()):
        table.notes.append(
            "Slenderness is not applied: the moments must include it. --set slender=yes applies it."
        )
        return False
    if asked:  # otherwise a row with no lu says that its slenderness is not checked
        if "length" in table:
            supply(table, "lu", in_code_units(table["length"], code), code, "Default", "its length")
        table.fault(table.cells("lu").blank, "slenderness needs lu, the unsupported length")
    supply(table, "lu", None, code, "")
    for name in ("k", "beta_d"):
        supply(table, name, 1.0, code, "Default")
    validate(table, OPTIONS, code)
    forces.end_moments(table)
    table.notes.append(
        Assumption(
            "Slenderness is applied as in a nonsway frame, to each case's greatest moments. Where "
            "the "
            "frame sways, the moments must include that."
        )
    )
    return True


def _refuse_lightweight(table: Table, code: Code) -> None:
    """It has less strength in shear, and less stiffness, than the functions for columns take."""
    validate(table, {"lightweight": (kind := OPTIONS["lightweight"])}, code)
    given = table.cells("lightweight").replaced(table.faulty, Cells.same(None, len(table)))
    light = given.map(lambda cell: kind.read(cell, code)).says("no".__ne__)
    table.fault(
        light, "a lightweight column's shear, torsion and slenderness are not designed here"
    )


def _respell(table: Table, code: Code) -> None:
    """Bars as a count and then a size, which is how a formula finds the size."""

    def written(bars: Any) -> str:
        parts = callouts.parse(bars, code)
        return callouts.write(sum(count or 1 for count, _ in parts), parts[0][1], code)

    good, bars = ~table.faulty, table["bars"].cells
    spelled = bars.replaced(~good, Cells.same(None, len(table))).map(written)
    table.put("bars", bars.replaced(good, spelled))


def _case(table: Table, row: int) -> str:
    case = text(table["case"].cells[row]) if "case" in table else ""
    return case or f"row {table.lines[row]}"


def _merged(chooser: Chooser, worst: Array) -> tuple[Work, dict[str, Live]]:
    """With a second load case: the row of least compression, under the greatest shears.

    Compatibility torsion takes a third, since the greatest compression sets the cracking torque.
    """
    table, groups, code = chooser.table, chooser.groups, chooser.code
    what = "each shows the row with its greatest ratio. After changing a section, run again"
    short = envelopes.reduced(table, groups, worst, what)
    for moment, name in forces.SHEARS.items():
        shears = forces.shear(table, moment, chooser.slender, code)
        rows = greatest(shears, groups)
        if name in table:
            short.put(name, table[name].cells[rows])
        if chooser.slender:
            supply(short, name, Cells(shears[rows]), code, "Default", "that of the end moments")
    lightest = greatest(-table["Pu"].cells.numbers, groups)
    if "Tu" in table:
        rows = np.where(chooser.Tu > 0, greatest(chooser.torques, groups), lightest)
        short.put("Tu", table["Tu"].cells[rows])
        short.notes.append(
            "A column's Tu is its greatest torque that reaches the threshold at its own axial "
            "load, and acts with every load case. If none does, it is that at Pu_min."
        )
    work = Work(short, code)
    short.notes.append("A column's greatest shears are taken with its least compression, Pu_min.")

    def at_least_load(name: str) -> list[Any]:
        return Cells(forces.numbers(table, name, code)[lightest]).tolist()

    second = work.given(*forces.SHEARS.values()) | {"case": work.constant("Pu_min")}
    second["Pu"] = work.typed("Pu_min", at_least_load("Pu"), FORCE)
    second |= dict.fromkeys(forces.ENDS, work.constant(0.0))
    for name in (*forces.ENDS, *forces.ENDS.values()) if chooser.slender else ():
        unit = MOMENT if name in forces.ENDS else NO_UNIT
        second[name] = work.typed(f"{name} at Pu_min", at_least_load(name), unit, working=True)
    found = inputs.load_case(work, 2, second)
    if "compatibility" in table and "Tu" in table:
        loads = forces.numbers(table, "Pu", code)
        most = work.typed("Pu_max", Cells(loads[greatest(loads, groups)]).tolist(), FORCE)
        third = dict.fromkeys((*forces.ENDS, *forces.SHEARS.values()), work.constant(0.0))
        found |= inputs.load_case(work, 3, third | {"case": work.constant("Pu_max"), "Pu": most})
    return work, found


def _ties(tie: Values, spiral: Values, s: Values, Al: Values) -> Values:
    kind, closed = where(spiral, " spiral", ""), where(spiral, "", where(Al > 0, " closed", ""))
    return worded("{tie}{kind} @ {s}{closed}", tie=tie, kind=kind, s=s, closed=closed)


def _is_positive(cell: Any) -> bool:
    return type(cell) is float and cell > 0


def _show(work: Work, checked: Checked, s: Live, slender: bool) -> None:
    if "d_c" not in work.inputs or None in work.inputs["d_c"].cells:
        work.add("d_c", checked["d_c"], LENGTH)
    Al = work.constant(0.0)
    if "Tu" in work.inputs:
        Al = work.add(
            "Al", checked["Al"], AREA, working=not any(map(_is_positive, checked["Al"].cells))
        )
    work.add("ties", work.derive(_ties, work.inputs["stirrup"], checked["is_spiral"], s, Al))
    for name in ("legs_h", "legs_b"):
        work.add(name, checked[f"{name}_used"])
    for name in ("Mcx", "Mcy") if slender else ():
        work.add(name, checked[f"{name}_1"], MOMENT)
    ratio = checked["ratio_1"]
    if slender:  # a column that buckles has no ratio of strength
        ratio = work.add("strength ratio", ratio, working=True)
        buckles = Live([cell == "" for cell in ratio.cells], f'{ratio.formula}=""')
        ratio = work.choose(buckles, checked["ratio"], ratio)
    work.add("ratio", ratio)
    work.add("shear ratio", checked["ratio_shear"])
    if "Tu" in work.inputs:
        work.add("torsion ratio", checked["ratio_torsion"], working=work.results["Al"].working)
    for name in ("n_b", "n_h"):
        work.add(name, checked[name], working=True)
    work.add("concrete", checked["Ag"], AREA, working=True)
    work.add("steel", work.derive(add, checked["Ast"], checked["A_ties"]), AREA, working=True)


def _strengths(work: Work, checked: Checked, cover: Live, slender: bool) -> dict[str, Live]:
    """If any of these falls, another load case may govern."""
    found = work.given("b", "h", "fc", "fy") | {"As": checked["Ast"]}
    found["phi_Pn_max"] = checked["phi_Pn_max"]
    found["core"] = work.derive(lambda h, cover: h - 2 * cover, found["h"], cover)
    for side in "bh":  # a circle has no faces
        share = work.derive(
            lambda As, some, n: As * some / n, found["As"], checked[f"n_{side}"], checked["n_used"]
        )
        found[f"As along {side}"] = work.unless_error(share, 0.0)
    return found | ({"Pc": checked["Pc_x"]} if slender else {})


def _chosen(table: Table, slender: bool, building: bool, code: Code) -> Chooser:
    groups = envelopes.members(table)
    if not table.merged:
        envelopes.note_repeats(table, groups)
    chooser = Chooser(table, envelopes.by_section(table, groups), ARGUMENTS, slender, code)
    with np.errstate(all="ignore"):
        if table.cells("bars").blank.any():
            chooser.choose_bars(few_sizes=building)
        chooser.supply_ties()
        _respell(table, code)
        chooser.complete_given()
    return chooser


def schedule(table: Table, code: Code, building: bool) -> Work:
    for name in ("Mux", "Muy"):
        if name not in table:
            supply(table, name, 0.0, code, "Default")
    envelopes.count_rows(table)
    table = combined(table, code, extremes_only=False)
    slender = _is_slender(table, code)
    table = forces.pairings(table)
    if slender or table.having("Vu", "V3", "Tu"):
        _refuse_lightweight(table, code)
    chooser = _chosen(table, slender, building, code)
    worst = chooser.worst_rows()
    cases = [None if row in table.faults else _case(table, row) for row in worst.tolist()]
    if table.merged:
        (work, second), owners = _merged(chooser, worst), np.arange(len(worst))
    else:
        work, second, owners = Work(table, code), {}, chooser.groups
    work.failures = set(np.flatnonzero(chooser.hopeless[owners]).tolist())
    work.table.faults |= {row: table.faults[worst[owners[row]]] for row in work.failures}

    given = inputs.section(work) | inputs.load_case(work, 1, work.inputs) | second
    given["s"] = work.typed("s", Cells(chooser.s[owners]).tolist(), LENGTH)
    if slender:
        given |= work.given("lu", k_x="k", k_y="k", beta_dns="beta_d")
    checked = work.member(COLUMN, **given)
    _show(work, checked, given["s"], slender)
    placed = work.call("column_limits", **work.given(*LAYOUT) | {"d_c": checked["d_c"]})["rho_g"]
    rules = [refusal(work.add("rho_g", placed), ERROR), *checked.rules]
    work.add("governing case", Live([cases[each] for each in owners]))
    if table.merged:
        several = (np.bincount(chooser.groups) > 1).tolist()
        rules += work.unweakened(several, **_strengths(work, checked, given["cover"], slender))
    work.close(rules, checked.remark, _ORDER)
    return work

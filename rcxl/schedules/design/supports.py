"""What a footing needs to know of the column that stands on it."""

import math
from collections.abc import Collection, Mapping
from typing import Any

from rcxl.core.code import Code
from rcxl.core.errors import InputError
from rcxl.schedules.design.calculation import Work
from rcxl.schedules.reading.settings import COLUMNS, supply
from rcxl.schedules.reading.tables import Assumption, Table, listed, text


def _columns(work: Work) -> list[dict[str, Any]]:
    """Which way a column faces is not known, so it counts as a square on its shorter side.

    One that is an ERROR still has its size.
    """
    names = ("b", "h", "fc", "bars", "shape")
    cells = [work.inputs[n].cells if n in work.inputs else [None] * len(work) for n in names]
    ends = map(work.table.cells, ("joint_i", "joint_j"))
    found = []
    for row, (start, end, b, h, fc, bars, shape) in enumerate(zip(*ends, *cells, strict=True)):
        if type(b) is type(h) is float and min(b, h) > 0:
            circle = text(shape).lower().startswith(("circ", "round"))
            side = round(min(b, h) * (math.sqrt(math.pi) / 2 if circle else 1), 3)
            found.append({"joint_i": start, "joint_j": end, "c1": side, "c2": side})
            if row not in work.table.faults or row in work.failures:
                found[-1] |= {"fc_column": fc, "dowels": bars}
    return found


def _refuse_for_members(works: Mapping[str, Work], lacking: list[str]) -> None:
    """The cause is the members' fault, and not the reactions."""
    faults = (each for work in works.values() for each in work.table.faults.values())
    if lacking and (fault := next(faults, None)):
        raise InputError(
            f"the footings take {listed(lacking)} from the members above them, and those cannot "
            f"be designed: {fault}. Mend that, or add {' '.join(f'--set {n}=...' for n in lacking)}"
        )


def supply_columns(
    table: Table, works: Mapping[str, Work], settings: Collection[str], code: Code
) -> None:
    """From the column that ends at the joint, or else the least that the building has."""
    columns = _columns(works[COLUMNS]) if COLUMNS in works else []
    standing = {each[end]: each for end in ("joint_j", "joint_i") for each in columns if each[end]}
    joints = table.cells("unique" if "unique" in table else "mark")
    for name in ("c1", "c2", "fc_column", "dowels"):
        cells = joints.map(lambda joint, name=name: standing.get(joint, {}).get(name))  # type: ignore[misc]
        if name not in settings and not cells.blank.all():
            supply(table, name, cells, code, "Default", "that of the column on it")
    for name in ("c1", "c2"):
        if columns and name not in settings:
            sound = [column for column in columns if "fc_column" in column]
            least = min(column[name] for column in sound or columns)
            supply(table, name, least, code, "Default, the least side of any column")
    for name in ("fc", "fy"):
        values = [
            cell
            for work in works.values()
            for row, cell in enumerate(work.inputs[name].cells)
            if row not in work.table.faults or row in work.failures
        ]
        if values and name not in settings:
            supply(table, name, min(values), code, "Default, the least of any member")
    if any(work.table.cells("is_light").says("Yes".__eq__).any() for work in works.values()):
        table.notes.append(Assumption("The footings are taken to be of normalweight concrete."))
    needed = ("fc", "fy", *(("c1", "c2") if COLUMNS in works else ()))
    _refuse_for_members(works, [n for n in needed if n not in table and n not in settings])

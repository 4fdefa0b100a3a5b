"""What a footing needs to know of the column that stands on it."""

import math
from collections.abc import Collection, Mapping
from typing import Any

from rcxl.core.code import Code
from rcxl.schedules.design.calculation import Work
from rcxl.schedules.reading.settings import COLUMNS, supply
from rcxl.schedules.reading.tables import Table, text


def _columns(work: Work) -> list[dict[str, Any]]:
    """Which way a column faces is not known, so it counts as a square on its shorter side."""
    names = ("b", "h", "fc", "bars", "shape")
    cells = [work.inputs[n].cells if n in work.inputs else [None] * len(work) for n in names]
    found = []
    for row, (foot, b, h, fc, bars, shape) in enumerate(
        zip(work.table.cells("joint_i"), *cells, strict=True)
    ):
        if (
            type(b) is type(h) is float
            and min(b, h) > 0
            and (row not in work.table.faults or row in work.failures)
        ):
            circle = text(shape).lower().startswith(("circ", "round"))
            side = round(min(b, h) * (math.sqrt(math.pi) / 2 if circle else 1), 3)
            found.append({"foot": foot, "c1": side, "c2": side, "fc_column": fc, "dowels": bars})
    return found


def supply_columns(
    table: Table, works: Mapping[str, Work], settings: Collection[str], code: Code
) -> None:
    """From the column whose first joint it is, or else the least that the building has."""
    columns = _columns(works[COLUMNS]) if COLUMNS in works else []
    standing = {column["foot"]: column for column in columns if column["foot"]}
    joints = table.cells("unique" if "unique" in table else "mark")
    for name in ("c1", "c2", "fc_column", "dowels"):
        cells = joints.map(lambda joint, name=name: standing.get(joint, {}).get(name))  # type: ignore[misc]
        if name not in settings and not cells.blank.all():
            supply(table, name, cells, code, "Default", "that of the column on it")
    for name in ("c1", "c2"):
        if columns and name not in settings:
            least = min(column[name] for column in columns)
            supply(table, name, least, code, "Default, the least side of any column")
    for name in ("fc", "fy"):
        values = [
            cell
            for work in works.values()
            for row, cell in enumerate(work.inputs[name].cells)
            if row not in work.table.faults
        ]
        if values and name not in settings:
            supply(table, name, min(values), code, "Default, the least of any member")

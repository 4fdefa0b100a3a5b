"""The units of a table whose headers have none."""

from collections.abc import Sequence
from typing import NamedTuple

from rcxl.core.code import FORCE, LENGTH, MOMENT, STRESS, Code
from rcxl.core.errors import InputError
from rcxl.schedules.reading.headers import LOADS, fits, unit_of
from rcxl.schedules.reading.programs import PROPERTIES
from rcxl.schedules.reading.tables import Assumption, Column, Incomplete, Table, listed


class Units(NamedTuple):
    force: str
    length: str

    def of(self, field: str) -> str:
        force, length = self
        by_kind = {FORCE: force, MOMENT: f"{force}-{length}", STRESS: f"{force}/{length}2"}
        return by_kind.get(unit_of(field), length)


def read_units(given: object) -> Units:
    """From "tonf,m", or a pair."""
    parts = given if isinstance(given, list | tuple) else str(given).split(",")
    names = [str(each).strip() for each in parts]
    if len(names) != 2 or not (fits(names[0] or "?", "kN") and fits(names[1] or "?", "m")):
        raise InputError(
            f"--units {','.join(names)} should be FORCE,LENGTH, such as kN,m or kip,ft. The force "
            "is N, kN, MN, kgf, tonf (metric), lb or kip, and the length mm, cm, m, in or ft"
        )
    return Units(*names)


def _bare(table: Table) -> list[Column]:
    """The loads with no unit, or the sizes and strengths in a program's own table of them.

    Sizes that a person typed are seldom in the unit of the moment's arm.
    """
    bare = [column for column in table.columns if column.field and not column.unit]
    if table.layout == PROPERTIES:
        return [column for column in bare if unit_of(column.field) in (LENGTH, STRESS)]
    return [column for column in bare if column.field in LOADS]


def give_units(table: Table, units: Units) -> bool:
    """Whether it lacked any."""
    bare = _bare(table)
    if bare and "station" in table and not table["station"].written_unit:
        bare.append(table["station"])
    for column in bare:
        column.unit = units.of(column.field)
        column.header += f" ({column.unit})"
    if bare:
        table.notes.append(f"Units: {listed([column.header for column in bare])}.")
    return bool(bare)


def state_units(tables: Sequence[Table], given: object, code: Code) -> list[str]:
    """Apply --units, if it is given, and give the notes on that."""
    units = None if given is None else read_units(given)
    used = [give_units(table, units) for table in tables if units]
    for table in (each for each in tables if each.layout == PROPERTIES):
        note_default_units(table, code)
    return ["--units is not used: every table has its own."] if units and not any(used) else []


def note_default_units(table: Table, code: Code) -> None:
    """Any load is plausible, so a mistake in its unit is not caught. A program has many units."""
    bare = [column for column in _bare(table) if column.has_values]
    taken = ", ".join(f"{each.header} in {code.unit(unit_of(each.field))}" for each in bare)
    if bare and table.program:
        why = f"The {table.program} export gives no units, and was read with {taken}."
        table.notes.append(Incomplete(f"{why} Give --units FORCE,LENGTH, such as --units tonf,m."))
    elif bare:
        table.notes.append(Assumption(f"Default units: {taken}."))

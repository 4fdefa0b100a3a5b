"""Values that a table lacks: those that the caller sets, and the defaults."""

from collections.abc import Collection, Mapping
from difflib import get_close_matches
from typing import Any

from rcxl.aci318.spacing import usual_cover
from rcxl.calls.results import heading
from rcxl.core.code import Code
from rcxl.core.errors import InputError
from rcxl.inputs.kinds import figure
from rcxl.inputs.ranges import Argument, is_blank, is_range
from rcxl.schedules.reading.cells import Cells
from rcxl.schedules.reading.headers import is_quantity, meaning, unit_of
from rcxl.schedules.reading.numbers import factor
from rcxl.schedules.reading.tables import Assumption, Column, Table, text
from rcxl.steps.notation import counted

BEAMS, COLUMNS, FOOTINGS = KINDS = "beams", "columns", "footings"


def supply(table: Table, name: str, value: Any, code: Code, source: str, shown: str = "") -> int:
    """Fill a field's blanks, or add its column, and say so. Gives the number of rows filled.

    The value is in the code's unit, and may be Cells with one for each row. With no `source`,
    nothing is said.
    """
    if name not in table:
        table.columns.append(Column(heading(name, unit_of(name), code), table.cells(name), name))
    column = table[name]
    cells = value if isinstance(value, Cells) else Cells.of([value])
    if (scale := factor(column, code)) != 1:
        cells = cells.map(lambda c: float(f"{c / scale:.14g}") if type(c) is float else c)
    cells = cells if len(cells) == len(table) else Cells.same(cells[0], len(table))
    filled = column.cells.blank & ~cells.blank
    column.cells = column.cells.replaced(filled, cells)
    if type(value) is float:
        shown = f"{figure(value)} {code.unit(unit_of(name))}".rstrip()
    if (blanks := int(filled.sum())) and source:
        rows = "" if blanks == len(table) else f", in {counted(blanks, 'row')} with none"
        table.notes.append(f"{source}: {name} = {shown or value}{rows}.")
    return blanks


def supply_cover(table: Table, code: Code) -> None:
    supply(table, "cover", usual_cover(code), code, "Default")
    supply(table, "stirrup", code.pick(us="#4", si="Ø10"), code, "Default")


def settings_by_field(settings: Mapping[str, Any]) -> dict[str, Any]:
    """Names are read as headers are, so "f'c (ksi)" may be set to 4. One may begin with a kind
    of member, as columns.cover does.
    """
    found = {}
    for name, value in settings.items():
        kind, dot, rest = name.partition(".")
        prefix = kind.lower() + dot if dot and kind.lower() in KINDS else ""
        known = meaning(rest if prefix else name)
        if is_range(value) or is_blank(value):
            raise InputError(f"{name} should be set to one value, for every row that has none")
        unit = known.unit if is_quantity(known.field) else ""
        found[prefix + (known.field or (rest if prefix else name))] = (
            f"{value} {unit}" if unit else value
        )
    return found


def settings_by_kind(
    settings: Mapping[str, Any], known: Mapping[str, Collection[str]]
) -> dict[str, dict[str, Any]]:
    """`known` has what each kind of member in the run takes."""
    found: dict[str, dict[str, Any]] = {kind: {} for kind in known}
    for full, value in sorted(settings.items(), key=lambda pair: "." in pair[0]):
        only, _, name = full.rpartition(".")
        kinds = [kind for kind in known if name in known[kind] and only in ("", kind)]
        if not only and len(kinds) > 1 and name in ("bars", "cover", "h", "bar"):
            kinds = [kind for kind in kinds if kind != FOOTINGS]  # theirs is another matter
        if name == "bars" and len(kinds) > 1:
            raise InputError("bars could be for beams or columns: set beams.bars or columns.bars")
        if only and only not in known:
            raise InputError(f"{full} cannot be set: there are no {only} to design")
        if not kinds:
            names = list(
                dict.fromkeys(n for kind in known if only in ("", kind) for n in known[kind])
            )
            close = get_close_matches(name, names, 1)
            hint = f"Did you mean {close[0]}?" if close else f"Set one of {', '.join(names)}"
            raise InputError(f"{full} cannot be set in this table. {hint}")
        for kind in kinds:
            found[kind][name] = value
    return found


def apply_settings(
    table: Table, settings: Mapping[str, Any], arguments: Mapping[str, Argument], code: Code
) -> None:
    for name, value in settings.items():
        read = arguments[name].read(value, code)
        value = read if type(read) is float else value if isinstance(value, bool) else text(value)
        if value != value:  # bf = 0 is no flange
            continue
        if not supply(table, name, value, code, "Set"):
            table.notes.append(
                Assumption(f"The setting of {name} is not used: every row has its own.")
            )

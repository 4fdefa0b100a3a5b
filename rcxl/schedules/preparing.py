"""From a table of forces, as it was read, to a table of beams or of columns that can be used."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from rcxl.calls.results import heading
from rcxl.core.code import LENGTH, Code
from rcxl.core.errors import InputError
from rcxl.inputs import units
from rcxl.inputs.ranges import Argument
from rcxl.schedules.design import envelopes
from rcxl.schedules.design.calculation import validate
from rcxl.schedules.reading import materials
from rcxl.schedules.reading.cells import Cells
from rcxl.schedules.reading.headers import (
    ASIDE_LABELS,
    CALLOUTS,
    CHOICES,
    LABELS,
    LOADS,
    QUANTITIES,
    meaning,
    unit_of,
)
from rcxl.schedules.reading.joining import Missing
from rcxl.schedules.reading.layouts import internal_forces
from rcxl.schedules.reading.numbers import in_code_units
from rcxl.schedules.reading.programs import REACTIONS, STAAD_REACTIONS
from rcxl.schedules.reading.settings import apply_settings, supply
from rcxl.schedules.reading.stated_units import note_default_units
from rcxl.schedules.reading.tables import Assumption, Column, Table, listed, text


def _is_export(table: Table, joined: bool) -> bool:
    """Whether rows that share a mark are load cases and stations, and not members of their own."""
    if "mark" not in table and "unique" not in table:
        return False
    if "M3" in table:
        return True
    cases, stations = "case" in table, "station" in table
    if not (joined or ((cases or stations) and "b" not in table) or (cases and stations)):
        return False
    return bool(envelopes.members(table).max() + 1 < len(table))


def _compression_positive(table: Table) -> None:
    lettered = meaning(table["P"].header).spelling == "p"
    if lettered and "M3" not in table:
        raise InputError(
            f"the sign of {table['P'].header!r} is not known: head it Pu, positive in compression"
        )
    column = table["P"]
    table.notes.append(f"{column.header} is positive in tension, so Pu = -P.")
    why = column.cells.map_words(lambda cell: f"{column.header} = {cell!r} is not a force")
    table.fault(words := column.cells.says(bool), why)
    column.cells = column.cells.replaced(~words, Cells(0.0 - column.cells.numbers))
    unit = f" ({column.unit})" * bool(column.unit)
    column.header, column.field = "Pu" + (column.header[1:] if lettered else unit), "Pu"


def settle(table: Table, joined: bool, missing: Sequence[Missing], code: Code) -> None:
    """What is the same for beams and columns, once the sections have been joined."""
    for column in table.columns:
        if column.field in (*LABELS, *ASIDE_LABELS) and column.field != "station":
            column.cells = column.cells.map(text)
        elif column.field == "shape":  # ETABS writes "Concrete Rectangular"
            column.cells = column.cells.map(lambda cell: text(cell).removeprefix("Concrete "))
    if "diameter" in table and (circles := table.cells("shape").says(_is_round)).any():
        across = in_code_units(table["diameter"], code)
        for name in "bh":
            supply(table, name, across.replaced(~circles, table.cells("")), code, "")
    if "h" in table and meaning(table["h"].header).spelling == "t3":  # a circle has no t2
        depth = in_code_units(table["h"], code)
        circles = table.cells("shape").says(_is_round)
        supply(table, "b", depth.replaced(~circles, table.cells("")), code, "")
    materials.refuse_shapes(table)
    if (light := table.cells("is_light").says(lambda cell: cell.lower() == "yes")).any():
        kinds = Cells(light * 1, [None, "all"])
        supply(table, "lightweight", kinds, code, "From the materials", "all")
    for rows, fields, why in missing:  # a setting must not stand in for a lost section
        for name in {*fields} & {"b", "h", "fc", "fy"}:
            table.fault(rows & table[name].cells.blank, why)
        if {"section", "material"} & {*fields}:
            for cells in table.having("b", "h", "fc", "fy"):
                table.fault(rows & cells.blank, why)
    table.merged |= _is_export(table, joined)
    internal_forces(table)
    if "P" in table and "Pu" not in table:
        _compression_positive(table)


def _is_round(shape: str) -> bool:
    return shape.lower().startswith("circ")


def name_moments(table: Table, names: Mapping[str, str]) -> None:
    """Give an analysis program's local moments their design names."""
    for old, new in names.items():
        if old in table and new in table:
            both = f"{table[old].header!r} and {table[new].header!r}"
            raise InputError(f"the columns {both} both give {new}: rename one")
        if old in table:
            table.notes.append(f"{table[old].header} is read as {new}.")
            table[old].field = new


def _require(table: Table, names: Sequence[str]) -> None:
    if not (missing := [name for name in names if name not in table]):
        return
    ways = []
    if loads := [name for name in missing if name in LOADS]:
        ways.append(f"name the column that has it (--column {loads[0]}=HEADER)")
    if rest := [name for name in missing if name not in LOADS]:
        ways.append(f"set a value for all rows ({' '.join(f'--set {n}=...' for n in rest)})")
        ways[-1] += "" if table.program else f", or name a column (--column {rest[0]}=HEADER)"
    if {"b", "h", "fc"} & {*missing} and table.layout not in (REACTIONS, STAAD_REACTIONS):
        ways[-1] += ", or give the tables of sections and materials (--sections FILE)"
    source = "section" if {"b", "h"} & {*missing} else "material" if "fc" in missing else ""
    undefined = listed(list(map(repr, table.cells(source).distinct())), 3) if source else ""
    cause = f", since no table defines the {source} {undefined}" if undefined else ""
    raise InputError(
        f"the table lacks {listed(missing)}{cause}. Add them to it, or {', and '.join(ways)}. Its "
        f"columns are: {listed([c.header for c in table.columns if c.shown], 20)}"
    )


def complete(
    table: Table,
    settings: Mapping[str, Any],
    arguments: Mapping[str, Argument],
    options: Mapping[str, Argument],
    required: Sequence[str],
    code: Code,
) -> None:
    """Supply what is set, and refuse what is lacking or cannot be read."""
    note_default_units(table, code)
    apply_settings(table, settings, {**arguments, **options}, code)
    materials.supply_named_strength(table, code)
    if "lightweight" in arguments:
        materials.supply_named_weight(table, code)
    _require(table, required)
    unread = {*QUANTITIES, *CALLOUTS, *CHOICES} - {*arguments, "shape"}
    for column in table.columns:
        if column.field in unread and column.has_values:
            note = f"The column {column.header!r} is passed on, and is not checked."
            table.notes.append(note if table.program else Assumption(note))
    validate(table, arguments, code)


def in_standard_form(table: Table, kept: Sequence[str], code: Code) -> Table:
    """Those fields and the labels, under their own names and in the code's units.

    So tables can be stacked, however each was headed. `extent` is a station whose unit is known.
    """
    columns = []
    hidden = (*LABELS, *ASIDE_LABELS, "load", "length", "M2")
    for name in dict.fromkeys(("story", "mark", *hidden, *kept)):
        if name in table:
            shown = name in ("story", "mark", "case", "station", "section", *kept)
            header = heading(name, unit_of(name), code)
            columns.append(Column(header, in_code_units(table[name], code), name, shown=shown))
    standard = replace(table, columns=columns, merged=True)
    if "mark" not in table:
        marks = table["unique"].cells if "unique" in table else Cells(table.lines * 1.0).map(text)
        standard.columns.insert("story" in table, Column("mark", marks, "mark"))
    if "station" in table and (unit := table["station"].unit):
        scale = units.factor(unit, code.unit(LENGTH))
        standard.put("station", Cells((table["station"].cells.numbers * scale).round(6)))
        standard.put("extent", standard["station"].cells, shown=False)
        standard["station"].header = heading("station", LENGTH, code)
    return standard

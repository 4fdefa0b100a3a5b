"""Which tables hold forces, of what, and which of their members are beams and which columns."""

from collections.abc import Sequence

import numpy as np

from rcxl.core.code import Code
from rcxl.core.errors import InputError
from rcxl.schedules.design import envelopes
from rcxl.schedules.reading.cells import Array, greatest, grouped
from rcxl.schedules.reading.headers import meaning
from rcxl.schedules.reading.labelling import MOMENTS
from rcxl.schedules.reading.numbers import in_code_units
from rcxl.schedules.reading.programs import (
    BEAM_FORCES,
    COLUMN_FORCES,
    NOT_DESIGNED,
    OTHER,
    PROPERTIES,
    REACTIONS,
    STAAD_REACTIONS,
)
from rcxl.schedules.reading.recognizing import title_of
from rcxl.schedules.reading.settings import BEAMS, COLUMNS
from rcxl.schedules.reading.tables import Assumption, Table, listed
from rcxl.steps.notation import counted


def is_reactions(table: Table) -> bool:
    return table.layout in (REACTIONS, STAAD_REACTIONS)


def has_forces(table: Table) -> bool:
    if table.layout:
        return table.layout not in (PROPERTIES, OTHER)
    meant = {meaning(column.header).resembles for column in table.columns}
    return any(name in table or name in meant for name in MOMENTS)


def not_designed(table: Table) -> str:
    """The count and kind of the table's members, if they are of a kind that is not designed."""
    if table.layout not in NOT_DESIGNED:
        return ""
    return counted(int(grouped(*table.having("mark", "story")).max()) + 1, table.layout)


def _refuse_without_forces(tables: Sequence[Table]) -> None:
    advice = "Head the moments Mu, Mux or M3, or name their column with --column Mu=HEADER"
    if any(table.layout for table in tables):
        advice = "Export the frames' Element Forces, and give their sections with --sections"
    names = listed([repr(table.name) for table in tables], 4)
    raise InputError(f"it has no forces of members, and no reactions, in {names}. {advice}")


def _repeats_reactions(table: Table, found: Sequence[Table]) -> bool:
    """ETABS lists the same supports again, for its design combinations."""
    titles = {title_of(each) for each in found}
    return title_of(table).endswith("design reactions") and "joint reactions" in titles


def tables_of_forces(tables: Sequence[Table], name: str | None, soil: bool) -> list[Table]:
    """Those to design. Reactions are among them if the soil's strength is known."""
    every = [table for table in tables if has_forces(table)]
    every = every or [table for table in tables if "Pu" in table and not table.layout]
    if not every and (len(tables) > 1 or tables[0].layout):
        _refuse_without_forces(tables)
    every = every or [*tables]
    found = [table for table in every if not not_designed(table)]
    if name is not None:
        exact = [table for table in every if name.lower() in (table.name.lower(), title_of(table))]
        found = exact or [table for table in every if name.lower() in table.name.lower()]
        if not found:
            names = listed([repr(table.name) for table in every])
            raise InputError(f"no table of forces has {name!r} in its name: there are {names}")
    if len(found) > 1:
        found = [table for table in found if not _repeats_reactions(table, found)]
        found = [table for table in found if "mark" in table or "unique" in table] or found
        found = [t for t in found if soil or "qa" in t or not is_reactions(t)] or found
    if not soil and found and all(is_reactions(t) and "qa" not in t for t in found):
        raise InputError(
            f"it has the reactions in {found[0].name!r}, and no forces of beams or columns. Add "
            "--set qa=... to design footings, or export the frames' Element Forces"
        )
    if not (designed := [table for table in found if not not_designed(table)]):
        kinds = listed([not_designed(table) for table in found or every])
        raise InputError(f"it has {kinds}, and only beams, columns and footings are designed")
    return designed


def _named_kind(table: Table) -> str:
    """What the table's layout, its title or the header of its marks calls its members."""
    if table.layout in (BEAM_FORCES, COLUMN_FORCES):
        return BEAMS if table.layout == BEAM_FORCES else COLUMNS
    marks = table["mark"].header.lower() if "mark" in table and not table.program else ""
    for words in (marks, table.name.lower() if "M3" in table else ""):
        if ("col" in words) != ("beam" in words):
            return COLUMNS if "col" in words else BEAMS
    return ""


def _by_forces(table: Table, groups: Array, code: Code) -> Array:
    """A column's compression exceeds its shear or, with no shear given, its moment over h."""

    def most(values: Array) -> Array:
        return values[greatest(values, groups)][groups]

    def numbers(name: str) -> Array:
        return (in_code_units(table[name], code) if name in table else table.cells(name)).numbers

    across = abs(numbers("Vu"))
    if "Vu" not in table:
        across = abs(numbers("M3")) * code.per_moment / code.per_force / numbers("h")
    return most(numbers("Pu")) > most(across)


def _counted(table: Table, groups: Array, rows: Array, kind: str) -> str:
    heads = np.flatnonzero(rows)[np.unique(groups[rows], return_index=True)[1]]
    marks = listed([envelopes.mark_of(table, row) for row in heads], 4)
    return f"{counted(len(heads), kind)} ({marks})" if heads.size else ""


def _told_apart(table: Table, groups: Array, rows: Array, columns: Array, how: str) -> list[str]:
    kinds = (("column", rows & columns), ("beam", rows & ~columns))
    parts = [_counted(table, groups, these, kind) for kind, these in kinds if these.any()]
    return [f"Told apart by {how}: {' and '.join(parts)}."] if parts else []


def _typed(table: Table, word: str, field: str) -> Array:
    """By the member's own design type, or where it has none, by its section's."""
    own = table.cells("design_type")
    section = table.cells("section_type").says(lambda cell: word in cell.lower())
    section |= table.cells(field).says(lambda cell: cell.lower() == "yes")
    return np.where(own.blank, section, own.says(lambda cell: word in cell.lower()))


def are_columns(table: Table, code: Code) -> Array:
    """For each row. A table's own word for its members holds, whatever their sections are for."""
    every = np.ones(len(table), dtype=bool)
    if "Mux" in table or "Muy" in table:
        return every
    if "Pu" not in table:
        return ~every
    named, export = _named_kind(table), "M3" in table and table.merged
    if not named and not export and "bars" in table:
        raise InputError(
            "with an axial load and bars, the members could be beams or columns. Head their marks "
            '"beam" or "column"'
        )
    if named == COLUMNS or not export:
        return every if named == COLUMNS else ~every
    columns = _typed(table, "col", "is_column")
    if named:
        columns |= table.cells("section_type").says(lambda cell: "col" in cell.lower())
        if columns.any():
            beams = _counted(table, envelopes.members(table), columns, "beam")
            why = "Designed as beams, though their sections have the design type Column"
            table.notes.append(Assumption(f"{why}: {beams}."))
        return ~every
    groups, known = envelopes.members(table), columns | _typed(table, "beam", "is_beam")
    table.notes += _told_apart(table, groups, known, columns, "the design type of their sections")
    if not known.all():
        columns = np.where(known, columns, _by_forces(table, groups, code))
        how = "their forces, since a column's are mostly axial"
        table.notes += map(Assumption, _told_apart(table, groups, ~known, columns, how))
    return columns

"""Giving each column of a table its field, as the user says, by its layout, or by its header."""

import re
from collections.abc import Iterable, Sequence

from rcxl.core.code import NO_UNIT
from rcxl.core.errors import InputError
from rcxl.schedules.reading import headers
from rcxl.schedules.reading.headers import (
    ASIDE_LABELS,
    ASIDES,
    CALLOUTS,
    CHOICES,
    LABELS,
    LETTERS,
    LOADS,
    QUANTITIES,
    Aliases,
    Meaning,
    meaning,
    name_and_unit,
    plain_header,
    unit_of,
)
from rcxl.schedules.reading.layouts import name_rows, with_extremes
from rcxl.schedules.reading.programs import (
    NOT_DESIGNED,
    OTHER,
    PLAIN_REACTIONS,
    PROPERTIES,
    REACTIONS,
    STAAD_REACTIONS,
)
from rcxl.schedules.reading.recognizing import (
    NUMERIC,
    TITLE,
    apply_layout,
    by_name,
    first_section,
    having,
    recognized,
    title_of,
)
from rcxl.schedules.reading.tables import Assumption, Column, Incomplete, Table, listed

MOMENTS = ("Mu", "M3", "Mux", "Muy")
_AT_JOINTS = ("fx", "fy", "fz", "mx", "my", "mz", "f1", "f2", "f3", "m1", "m2", "m3")
_NOT_OF_SUPPORTS = re.compile(
    r"frame|beam|member|elem|shell|plate|^area(elem|obj|$)|link|object|pattern|cut$|^(mu|pu|b|h)$"
)
"""Headers that put the forces at a joint on a member, or make them loads."""
_AXIS = re.compile(r"[\W_]([xyz23]|yy|zz|xx|22|33|major|minor|strong|weak)\b", re.IGNORECASE)
_ABOUT_AN_AXIS = ("mx", "my")
"""Beside an Mz, either may be the torque."""

_ASIDES = {
    spelling: field
    for field, spellings in (ASIDE_LABELS | {n: each[1] for n, each in ASIDES.items()}).items()
    for spelling in spellings.split()
}


def aliases_from(pairs: Iterable[tuple[str, str]]) -> Aliases:
    """From fields and their headers. A field is spelled as a header is, and may have a unit."""
    found = {}
    for name, header in pairs:
        known, (spelling, unit) = meaning(name), name_and_unit(name)
        if not known.field and spelling in _ASIDES:
            known = Meaning(_ASIDES[spelling], unit)
        if not known.field:
            fields = ", ".join([*LABELS, *QUANTITIES, *CALLOUTS, *CHOICES, *ASIDES])
            raise InputError(f"--column {name}: that is not a field. The fields are {fields}")
        found[plain_header(header)] = known
    return found


def alias_of(header: str, aliases: Aliases) -> str | None:
    """The key that names a header, which may since have gained the unit below it."""
    names = plain_header(header), plain_header(re.sub(r" \([^(]*\)$", "", header))
    return next(filter(aliases.__contains__, names), None)


def refuse_unused(aliases: Aliases, tables: Sequence[Table]) -> None:
    names = [column.header for table in tables for column in table.columns]
    used = {alias_of(header, aliases) for header in names}
    if unused := [header for header in aliases if header not in used]:
        known = listed(list(dict.fromkeys(names)), 30)
        raise InputError(f"--column names {unused[0]!r}, which is no header. There are: {known}")


def holds_numbers(header: str, aliases: Aliases) -> bool:
    """Whether any number is plausible there, so that none can show a decimal mark by its size."""
    field = (aliases.get(plain_header(header)) or meaning(header)).field
    return field in LOADS or field == "station" or name_and_unit(header)[0] in NUMERIC


def _of_an_axis(name: str, rivals: Sequence[str]) -> str:
    """Which axis is which is for the user to say."""
    ways = {
        "Vu": '--column "Vu=HEADER" for the shear along the depth h, and --column "V3=HEADER" for '
        "the shear along b",
        "Mu": '--column "M3=HEADER" for the moment that bends the depth h, positive with tension '
        'at the bottom, and --column "M2=HEADER" for the moment that bends b',
    }
    ways |= dict.fromkeys(("Mux", "Muy"), ways["Mu"] + ', and --column "Tu=HEADER" for a torque')
    way = ways.get(name, f'--column "{name}=HEADER" for the right one')
    names = " or ".join(map(repr, rivals))
    return f"{names} may be {name}, and rcxl does not choose an axis. Add {way}"


def _doubt(table: Table, header: str, known: Meaning, rivals: Sequence[str]) -> None:
    """A header that is nearly known is never passed over in silence.

    `rivals` are all those that resemble the same field.
    """
    name, unit = known.resembles, unit_of(known.resembles)
    example = f'"{name} ({unit.us})" or "{name} ({unit.si})"' if unit.si else f'"{name}"'
    symbol = name in LOADS and len(known.spelling) <= 3 and name not in ("M2", "V3")
    axis = name in ("Vu", "Mu") and bool(_AXIS.search(header))
    axis |= known.spelling in _ABOUT_AN_AXIS and not known.unit
    given = name in table or (name == "Mu" and "M3" in table)
    if given or not (known.unit or symbol or axis or headers.has_unit_of(header, name)):
        table.notes.append(
            Assumption(f"The column {header!r} is passed on, and is not read as {name}.")
        )
    elif axis or (len(rivals) > 1 and not known.unit):
        table.problems.append(_of_an_axis(name, rivals))
    else:
        cause = (
            f"has the unit {known.unit!r}, which rcxl cannot use for" if known.unit else "may be"
        )
        option = "" if known.unit else f'add --column "{name}={header}", '
        if name == "Pu" and option:
            option = f'{option[:-2]} (or "P={header}" if it is positive in tension), '
        table.problems.append(
            f"the column {header!r} {cause} {name}. Head it as {example}, {option}or give it "
            "another name"
        )


def _name(table: Table, column: Column, known: Meaning) -> None:
    """The unit is the one given with the field, or else the header's."""
    wanted = unit_of(known.field)
    unit = known.unit or column.written_unit
    if wanted == NO_UNIT:
        unit = unit if known.field in CALLOUTS and unit in ("mm", "#") else ""
    elif unit and not headers.fits(unit, wanted.si):
        table.problems.append(
            f"the column {column.header!r} has the unit {unit!r}, which rcxl cannot use for "
            f'{known.field}. Give its unit, as in --column "{known.field} ({wanted.si})=..."'
        )
        unit = ""
    if known.field in table:
        table.problems.append(f"--column names two columns as {known.field}")
    column.field, column.unit = known.field, unit
    table.notes.append(f"{column.header} is read as {known.field}{f', in {unit}' * bool(unit)}.")


def _label_asides(table: Table, columns: Sequence[Column]) -> None:
    for column in columns:
        name, unit = name_and_unit(column.header)[0], column.written_unit
        field = "" if column.field else _ASIDES.get(name, "")
        measured = unit_of(field) != NO_UNIT
        suits = not unit or (measured and headers.fits(unit, unit_of(field).si))
        if field and field not in table and (suits or field in ASIDE_LABELS):
            column.field, column.unit = field, unit * measured


def _doubt_three_moments(table: Table, meanings: Sequence[tuple[Column, Meaning]]) -> None:
    read = [c.header for c, known in meanings if c.field and known.spelling in _ABOUT_AN_AXIS]
    about_z = (c for c, _ in meanings if re.match(r"mz(?![a-z])", c.header.lower()))
    if read and (third := next((c for c in about_z if c.has_values), None)):
        why = f"{' and '.join(map(repr, read))} may not be the bending, beside {third.header!r}."
        table.notes.append(
            Incomplete(f"{why} Name the moments with --column Mux=HEADER, and so for Muy and Tu.")
        )


def _forgiving(table: Table, columns: Sequence[Column]) -> None:
    """Read those columns by any usual spelling of their headers."""
    named = {column.field for column in table.columns} - {""}
    meanings = [(c, meaning(c.header)) for c in columns if c.shown and not c.field]
    if table.layout == PROPERTIES:  # its own columns are many, and none is a load or a key
        meanings = [m for m in meanings if m[1].field and m[1].field not in (*LABELS, *LOADS)]
    meanings.sort(key=lambda pair: pair[1].rank if pair[1].field else 0)
    export = "M3" in named or any(known.field == "M3" for _, known in meanings)
    for column, known in (pair for pair in meanings if pair[1].field):
        letter = known.spelling in LETTERS
        if known.field in named and known.field in LABELS:
            continue
        if known.field in named or (
            letter and (known.field in table or not (export or known.unit))
        ):
            table.notes.append(
                Assumption(f"The column {column.header!r} is not read as {known.field}.")
            )
        elif known.field not in table:
            column.field, column.unit = known.field, known.unit
        elif known.field not in LABELS:
            both = f"{table[known.field].header!r} and {column.header!r}"
            table.problems.append(f"the columns {both} both give {known.field}: rename one")
    sections = [column for column, known in meanings if known.field == "section"]
    if sections and sections[0].field:
        sections[0].cells = first_section(sections)
    for column, known in meanings:
        if known.resembles:
            rivals = [c.header for c, other in meanings if other.resembles == known.resembles]
            _doubt(table, column.header, known, rivals)
    _doubt_three_moments(table, meanings)
    _label_asides(table, columns)


def _forces_at_joints(table: Table) -> str:
    """Whether a table of no known layout holds reactions, other forces at joints, or neither."""
    named = {name: column for name, column in by_name(table).items() if not column.field}
    numbered = {"f1", "f2", "f3"} <= named.keys()
    if not (numbered or "fz" in named):
        return ""
    title = title_of(table)
    if "reaction" not in title and (TITLE.match(table.name) or "joint forces" in title):
        return OTHER
    joints = "mark" in table or having(named, PLAIN_REACTIONS.fields["mark"])
    if joints and not any(map(_NOT_OF_SUPPORTS.search, named)):
        return REACTIONS
    return OTHER if numbered else ""


def _is_of_members(table: Table) -> bool:
    """Whether a table under a program's title, of no known layout, is yet for a design.

    A program writes hundreds, in which names and numbers may happen to be those of frames.
    """
    fields = {column.field for column in table.columns}
    loaded = fields & {"mark", "unique"} and fields & {*MOMENTS}
    understood = "" not in fields and fields & {*QUANTITIES, *CALLOUTS}
    return bool(loaded or understood or {"b", "h"} <= fields)


def labelled(table: Table, aliases: Aliases) -> Table:
    for column in table.columns:
        if key := alias_of(column.header, aliases):
            _name(table, column, aliases[key])
    layout = recognized(table)
    if not layout and (holds := _forces_at_joints(table)):
        layout = PLAIN_REACTIONS._replace(holds=holds)
    table = table if layout else with_extremes(table)
    rest = apply_layout(table, layout) if layout else table.columns
    if table.layout in (OTHER, *NOT_DESIGNED):
        return table
    if table.layout in (REACTIONS, STAAD_REACTIONS):
        for column in rest:  # the moment about the vertical
            column.shown = name_and_unit(column.header)[0] not in _AT_JOINTS
    _forgiving(table, rest)
    name_rows(table)
    if not layout and TITLE.match(table.name) and not _is_of_members(table):
        table.layout = OTHER
        for column in table.columns:
            column.field = ""
    if "station" in table:
        unit = table["station"].written_unit
        table["station"].unit = unit if headers.fits(unit or "?", "mm") else ""
    return table

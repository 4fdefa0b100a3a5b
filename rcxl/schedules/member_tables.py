"""A table of any declared member: one in each row, under the names of its inputs."""

import re
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from typing import Any

from rcxl.arguments.common import YesNo
from rcxl.calls.results import heading
from rcxl.core.code import NO_UNIT, Code
from rcxl.core.errors import InputError
from rcxl.inputs import units
from rcxl.inputs.kinds import Number
from rcxl.inputs.ranges import REQUIRED
from rcxl.members.binding import known
from rcxl.members.declaration import Member
from rcxl.members.fields import Field, by_units
from rcxl.members.functions import AS_TYPED, ENVELOPE, load_name
from rcxl.schedules.design.calculation import Schedules, Work
from rcxl.schedules.reading.cells import Cells
from rcxl.schedules.reading.headers import Meaning, meaning, name_and_unit, plain_header, squashed
from rcxl.schedules.reading.numbers import read_figures
from rcxl.schedules.reading.tables import Assumption, Column, Table, listed, text
from rcxl.schedules.scheduling import edition

NOTE = "note"
"""What `--column` calls a column that is only to be passed on."""
_LABELS = ("mark", "story", "code")
_WRITTEN = ("governs", "status", "message")
_LOAD = re.compile(r"(\w+) ?\[ ?(\w+) ?(?:: ?([^{}@]*?))? ?\] ?(?:[(\[](.*)[)\]])?")
"""A cell of the table of loads, such as P[W: North], and any unit after it."""
_NUMBER = re.compile(r"^[-+(]?[.,]?\d|\d$")
_AS_TYPED = Field(AS_TYPED, YesNo, "")


class Headers(dict[str, Meaning]):
    """The headers that the user has named, and then any that is the name of an input."""

    def __init__(self, member: Member, pairs: Sequence[tuple[str, str]]) -> None:
        self.member, names = member, [*member.fields, *_LABELS, NOTE]
        self._fields = {squashed(name.lower()): name for name in member.fields}
        self.fields = dict(member.fields)
        """With the loads that the table turns out to have."""
        what = f"an input of {member.name}"
        super().__init__({plain_header(h): Meaning(known(name, names, what)) for name, h in pairs})

    def get(self, header: str, default: Any = None) -> Any:
        name, unit = (
            (whole, "") if (whole := squashed(header)) in self._fields else name_and_unit(header)
        )
        if header in self:
            return self[header]._replace(unit=unit)
        return Meaning(self._fields[name], unit) if name in self._fields else default

    def _load(self, header: str) -> Meaning | None:
        found, loads = _LOAD.fullmatch(header.strip()), self.member.loads
        if not (found and loads and found[2].lower() in map(str.lower, loads.kinds)):
            return None
        forces = {each.name: each for each in (*loads.forces, Field(ENVELOPE, YesNo, ""))}
        force, kind = known(found[1], forces, "a column of loads"), known(found[2], loads.kinds, "")
        name = load_name(force, kind, found[3] or kind)
        self.fields[name] = forces[force]._replace(name=name)
        return Meaning(name, found[4] or "")

    def _refuse_unknown(self, column: Column, rerun: bool) -> None:
        """A load under a misspelled name would be taken as zero, and bars under a result's name
        would be designed afresh. Only a schedule that is run again may have results.
        """
        name = name_and_unit(column.header)[0]
        if name == squashed(AS_TYPED):
            raise InputError(f"{AS_TYPED} is for the whole table: use --set {AS_TYPED}=yes")
        written = {squashed(each.lower()) for each in self.member.labels} - {*_WRITTEN}
        close = [self._fields[each] for each in get_close_matches(name, self._fields, 1)]
        numbers = any(_NUMBER.search(text(cell)) for cell in column.cells.distinct())
        passed = name in _WRITTEN or (rerun and name in written)
        if not passed and (close or numbers or meaning(column.header).field):
            raise InputError(
                f"the column {column.header!r} is not an input of {self.member.name}. Read it "
                f'as one with --column "{close[0] if close else "NAME"}={column.header}", or pass '
                f'it on with --column "{NOTE}={column.header}"'
            )

    def label(self, table: Table) -> None:
        rerun = {plain_header(each.header) for each in table.columns}.issuperset(_WRITTEN)
        for place, column in enumerate(table.columns):
            header = plain_header(column.header)
            load = None if header in self else self._load(column.header)
            found = load or self.get(header)
            name = found.field if found else meaning(column.header).field
            if not found and name not in _LABELS:
                marks = name_and_unit(column.header)[0] == self.member.name.replace("-", "")
                name = "mark" if marks and not place else ""
            if name in self.fields and name in table:
                both = f"{table[name].header!r} and {column.header!r}"
                raise InputError(f"the columns {both} both give {name}: rename one")
            if name and name != NOTE and name not in table:
                written = load.unit if load else found and found.unit and column.written_unit
                column.field, column.unit = name, written or column.below
            elif not name:
                self._refuse_unknown(column, rerun)
                table.notes.append(
                    Assumption(f"The column {column.header!r} is passed on, and is not read.")
                )


def _read(table: Table, column: Column, field: Field, code: Code) -> None:
    """Into the code's unit. A cell that cannot be read is its row's fault, and stays as it is."""
    argument, faults = field.argument(code)._replace(default=None), {}

    def value(cell: Any) -> Any:
        own = type(cell) is float and column.unit not in ("", code.unit(field.unit))
        try:
            found = argument.read(f"{cell!r} {column.unit}" if own else cell, code)
        except InputError as error:
            faults[cell] = str(error)
            return cell
        return found if type(found) is float and found == found else cell

    read = column.cells.map(value)
    table.fault(~(why := column.cells.map(faults.get)).blank, why)
    column.cells, column.unit, column.header = read, "", heading(field.name, field.unit, code)


def _read_all(table: Table, fields: Mapping[str, Field], code: Code) -> None:
    columns = [each for each in table.columns if each.field in fields]
    for column in columns:
        unit = code.unit(fields[column.field].unit)
        if column.unit and not (unit and units.fits(column.unit, unit)):
            raise InputError(
                f"the column {column.header!r} has a unit that {column.field} cannot take"
            )
        column.unit = column.unit or unit

    def plausible(column: Column, number: float) -> bool:
        field = fields[column.field]
        low, high = field.kind.bare(code)
        scale = units.factor(column.unit, code.unit(field.unit)) if column.unit else 1.0
        return low <= number * scale <= high

    numeric = [each for each in columns if isinstance(fields[each.field].kind, Number)]
    read_figures(table, numeric, [each.field for each in numeric], code, plausible)
    for column in columns:
        _read(table, column, fields[column.field], code)


def _complete(table: Table, member: Member, settings: Mapping[str, Any], code: Code) -> None:
    for key, value in settings.items():
        field = member.fields[known(key, member.fields, f"an input of {member.name}")]
        read = field.argument(code).read(value, code)
        if field.name not in table:
            header = heading(field.name, field.unit, code)
            table.columns.append(Column(header, table.cells(field.name), field.name))
        cells, value = (
            table[field.name].cells,
            read if type(read) is float and read == read else text(value),
        )
        table[field.name].cells = cells.replaced(cells.blank, Cells.same(value, len(table)))
        table.notes.append(
            f"Set: {field.name} = {text(value)} {code.unit(field.unit)}".rstrip() + "."
        )
    required = [name for name, field in member.fields.items() if field.default is REQUIRED]
    if missing := [name for name in required if name not in table]:
        raise InputError(
            f"the table lacks {listed(missing)}. Add them, name a column (--column "
            f"{missing[0]}=HEADER), or set one value for all rows (--set {missing[-1]}=...)"
        )
    for name in required:
        table.fault(table[name].cells.blank, f"{name} is blank")
    defaults = {name: by_units(field.default, code) for name, field in member.fields.items()}
    taken = [
        f"{name} = {text(value)} {code.unit(member.fields[name].unit)}".rstrip()
        for name, value in defaults.items()
        if value and value is not REQUIRED and table.cells(name).blank.any()
    ]
    table.notes += [Assumption(f"Default: {', '.join(taken)}.")] * bool(taken)


def calculate(
    tables: Sequence[Table],
    headers: Headers,
    code: Any,
    settings: Mapping[str, Any],
    name: str | None,
) -> Schedules:
    """Each row is as the member's sheet would be: a part of its design that is blank is chosen."""
    found = [each for each in tables if name is None or each.name.lower() == name.lower()]
    if len(found) != 1:
        names = listed([repr(each.name) for each in tables])
        raise InputError(f"it has the tables {names}: choose one with --table")
    (table,), member, notes = found, headers.member, list[str]()
    if unused := set(headers) - {plain_header(each.header) for each in table.columns}:
        raise InputError(f"--column names {unused.pop()!r}, which is no header")
    headers.label(table)
    settings = dict(settings)
    named = settings.pop("code", None)
    code = edition([table], named if code is None else code, notes)
    typed = _AS_TYPED.argument(code).read(settings.pop(AS_TYPED, "No"), code)
    for column in (each for each in table.columns if each.field in _LABELS):
        column.cells, column.unit = column.cells.map(text), ""
    _read_all(table, headers.fields, code)
    _complete(table, member, settings, code)
    work = Work(table, code)
    checked = work.member(member, **work.given(*headers.fields), **{AS_TYPED: work.constant(typed)})
    used = (each.used_name for each in member.parts.values())
    for result in dict.fromkeys(n for n in (*member.summary, *used) if n in member.labels):
        work.add(result, checked[result], member.labels[result].unit)
    for result in ("ratio", "governs"):
        work.add(result, checked[result], NO_UNIT)
    work.close(checked.rules, checked.remark)
    return Schedules({f"{member.name}s": work}, notes + table.notes, building=False)

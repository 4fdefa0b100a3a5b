"""From the tables that were read to finished schedules."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from types import ModuleType
from typing import Any

from rcxl.core.code import Code
from rcxl.core.errors import InputError
from rcxl.inputs.edition import read_code
from rcxl.schedules import preparing
from rcxl.schedules.design import combining, envelopes, footings, load_cases, sorting, supports
from rcxl.schedules.design.accounting import Account, acknowledged
from rcxl.schedules.design.beams import schedule as beams
from rcxl.schedules.design.calculation import Schedules, Work
from rcxl.schedules.design.columns import schedule as columns
from rcxl.schedules.design.drawings import measure
from rcxl.schedules.reading.cells import Cells
from rcxl.schedules.reading.joining import join
from rcxl.schedules.reading.materials import are_steel
from rcxl.schedules.reading.numbers import factor, read_numbers
from rcxl.schedules.reading.programs import END_FORCES
from rcxl.schedules.reading.settings import (
    BEAMS,
    COLUMNS,
    FOOTINGS,
    settings_by_field,
    settings_by_kind,
)
from rcxl.schedules.reading.stated_units import state_units
from rcxl.schedules.reading.tables import (
    Assumption,
    Column,
    Incomplete,
    Table,
    listed,
    stacked,
    text,
)
from rcxl.schedules.writing.layout import note_unread

_DESIGNERS: dict[str, ModuleType] = {BEAMS: beams, COLUMNS: columns, FOOTINGS: footings}
_MOMENTS = {BEAMS: {"M3": "Mu"}, COLUMNS: {"M3": "Mux", "Mu": "Mux", "M2": "Muy"}, FOOTINGS: {}}
_OPTIONS = {BEAMS: {}, COLUMNS: columns.OPTIONS, FOOTINGS: {}}


@dataclass
class Request:
    code: Any = None
    settings: Mapping[str, Any] = field(default_factory=dict)
    cases: Mapping[str, str] = field(default_factory=dict)
    """The kinds that the user has given to load cases."""
    table: str | None = None
    workbook: bool = False
    """Whether the output can hold several tables."""
    building: bool = False
    """Whether to lay out even one kind of member as a building."""
    units: Any = None
    """FORCE,LENGTH for the tables that have none."""
    leave_out: Sequence[str] = ()
    """What the user knows is not designed, so that it leaves nothing incomplete."""


def edition(tables: Sequence[Table], asked: Any, notes: list[str]) -> Code:
    """A column that names an edition is never overruled in silence."""
    written = {
        text(c) for each in tables for c in each.cells("code").distinct() if "318" in text(c)
    }
    named = {read_code(each) for each in [*written, *([] if asked is None else [asked])]}
    if len(named) > 1:
        names = " and ".join(sorted(each.name for each in named))
        raise InputError(f"a schedule has one code, and its column code makes that {names}")
    if not named:
        notes.append(Assumption(f"Default: code = {read_code(None).name}."))
    return named.pop() if named else read_code(None)


def _read_numbers(tables: Sequence[Table], code: Code) -> None:
    known = footings.ARGUMENTS | columns.ARGUMENTS | beams.ARGUMENTS

    def plausible(column: Column, number: float) -> bool:
        if column.field not in known:
            return True
        low, high = known[column.field].kind.bare(code)
        return low <= number * factor(column, code) <= high

    for table in tables:
        read_numbers(table, code, plausible)


def _refuse_unused_cases(tables: Sequence[Table], stated: Mapping[str, str]) -> None:
    names = [text(n) for table in tables for n in envelopes.case_names(table).distinct()]
    used = {load_cases.ANY_UNKNOWN, *(load_cases.stated_for(name, stated) for name in names)}
    if unused := [name for name in stated if name not in used]:
        have = f"The cases are {listed(list(dict.fromkeys(names)), 20)}" if names else "It has none"
        raise InputError(f"--case names {unused[0]!r}, and there is no such load case. {have}")


class _Run:
    def __init__(self, forces: list[Table], others: list[Table], request: Request) -> None:
        self.forces, self.others, self.request = forces, others, request
        self.notes: list[str] = []
        self.account = Account(request.cases, acknowledged(request.leave_out))
        self.unused = [table for table in others if not sorting.not_designed(table)]
        self.settings = settings_by_field(request.settings)
        named = self.settings.pop("code", None)
        self.code = edition(forces, named if request.code is None else request.code, self.notes)
        several = len(forces) > 1 or (not request.table and any(map(sorting.has_forces, others)))
        several |= forces[0].layout == END_FORCES  # whose two ends need their zones
        self.building = request.building or (request.workbook and several)

    def _members(self, table: Table) -> Iterator[tuple[str, Table]]:
        """A table's beams, and its columns."""
        used, missing = join(table, [t for t in self.others if not sorting.has_forces(t)])
        self.unused = [each for each in self.unused if not any(each is t for t in used)]
        steel = are_steel(table)
        preparing.settle(table, bool(missing), missing, self.code)
        if steel.any():
            self.account.steel(table.only(steel))
        if not len(table := table.only(~steel)):
            return
        kept = load_cases.with_kinds(table, self.request.cases)
        are_columns = sorting.are_columns(kept, self.code)
        parts = {BEAMS: kept.only(~are_columns), COLUMNS: kept.only(are_columns)}
        for kind, part in parts.items():
            if len(part):
                self.account.frames(kind, part)
                yield kind, part
        self.account.skipped(table, kept)

    def sorted_out(self) -> dict[str, list[Table]]:
        for table in self.forces:
            if table.problems:
                within = f"in {table.name!r}, " if len(self.forces) > 1 else ""
                raise InputError(within + table.problems[0])
        self.notes += state_units([*self.forces, *self.others], self.request.units, self.code)
        _refuse_unused_cases(self.forces, self.request.cases)
        _read_numbers(
            [*self.forces, *(t for t in self.others if not sorting.has_forces(t))], self.code
        )
        found: dict[str, list[Table]] = {kind: [] for kind in _DESIGNERS}
        for table in self.forces:
            self.account.read(table)
            if sorting.is_reactions(table):
                preparing.settle(table, False, (), self.code)
                found[FOOTINGS].append(footings.service_loads(table, self.request.cases))
                self.account.footings(table, found[FOOTINGS][-1])
                continue
            for kind, part in self._members(table):
                found[kind].append(part)
        others = list(filter(sorting.has_forces, self.others))
        self.account.not_designed(others, bool(self.request.table), bool(found[FOOTINGS]))
        self.account.without_forces([t for t in self.others if not sorting.has_forces(t)])
        if not any(found.values()):
            left_out = listed(self.account.described())
            raise InputError(f"it has {left_out}, and nothing of concrete to design")
        return {kind: tables for kind, tables in found.items() if tables}

    def _ready(self, kind: str, table: Table, settings: Mapping[str, Any]) -> Table:
        designer, options = _DESIGNERS[kind], _OPTIONS[kind]
        preparing.name_moments(table, _MOMENTS[kind])
        preparing.complete(
            table, settings, designer.ARGUMENTS, options, designer.REQUIRED, self.code
        )
        if kind == BEAMS:
            beams.refuse_rows(table)
        if not self.building and kind != FOOTINGS:
            return table
        return preparing.in_standard_form(table, [*designer.ARGUMENTS, *options], self.code)

    def schedules(self) -> Schedules:
        found, works = self.sorted_out(), dict[str, Work]()
        self.building |= self.request.workbook and (len(found) > 1 or FOOTINGS in found)
        known = {kind: [*_DESIGNERS[kind].ARGUMENTS, *_OPTIONS[kind]] for kind in found}
        settings = settings_by_kind(self.settings, known)
        if {"lu", "k", "beta_d"} & settings.get(COLUMNS, {}).keys():  # they have no other use
            settings[COLUMNS].setdefault("slender", "yes")
        for kind, tables in found.items():
            for place, table in enumerate(tables):
                if kind == FOOTINGS:
                    supports.supply_columns(table, works, settings[kind], self.code)
                try:
                    tables[place] = table = self._ready(kind, table, settings[kind])
                except InputError as error:
                    within = f"in {table.name!r}, " if len(self.forces) > 1 else ""
                    raise InputError(f"{within}{error}") from None
                if len(tables) > 1 and "story" not in table:  # marks may recur from table to table
                    table.columns.insert(
                        0, Column("story", Cells.same(table.name, len(table)), "story")
                    )
            envelopes.refuse_cut(table := stacked(tables))
            if self.building and kind != FOOTINGS:
                measure(table, self.code)
            works[kind] = _DESIGNERS[kind].schedule(table, self.code, self.building)
            note_unread(works[kind])
            combining.note_governing(works[kind].table, self.code)
        left_out, cases = self.account.left_out, self.account.cases
        return Schedules(works, self._notes(works), self.building, left_out, cases)

    def _notes(self, works: Mapping[str, Work]) -> list[str]:
        """A note that is not on every kind of member says which it is on."""
        kinds: dict[str, dict[str, None]] = {}
        for kind, work in works.items():
            for note in work.table.notes:
                kinds.setdefault(note, {})[kind] = None
        notes = [*self.notes]
        for note, some in sorted(kinds.items(), key=lambda pair: -len(pair[1])):
            on = f"{' and '.join(some).capitalize()}: " * (len(some) < len(works))
            notes.append(type(note)(on + note))
        notes += self.account.notes()
        if self.unused:
            note = f"Not used: {listed([repr(table.name) for table in self.unused])}."
            nameless = (t for t in self.unused if "mark" not in t and "unique" not in t)
            lost = [repr(t.name) for t in nameless if sorting.has_forces(t)]
            notes.append(Assumption(note) if lost else note)
            if lost and not self.request.table:
                why = f"The forces in {listed(lost)} have no marks, and were not designed."
                notes.append(Incomplete(f"{why} Add --column mark=HEADER, or --table NAME."))
        return list(dict.fromkeys(notes))


def calculate(tables: Sequence[Table], sections: Sequence[Table], request: Request) -> Schedules:
    soil = any(name.lower().endswith("qa") for name in request.settings)
    forces = sorting.tables_of_forces(tables, request.table, soil)
    reactions = list(filter(sorting.is_reactions, forces))
    if soil and not reactions:
        raise InputError(
            "qa is set, and there is no table of reactions for footings. It needs a row for each "
            "joint and load case, with headers such as Joint, Case, FZ, MX and MY"
        )
    factored = [each for each in reactions if not footings.has_dead_load(each, request.cases)]
    if len(factored) < len(reactions):
        forces = [each for each in forces if not any(each is t for t in factored)]
    if len(forces) > 1 and not request.workbook:
        starts = listed([f"{table.name!r} from row {table.lines[0]}" for table in forces])
        raise InputError(
            f"it has several tables of forces: {starts}. Choose one with --table, or write them "
            "all to an .xlsx workbook"
        )
    others = [each for each in (*tables, *sections) if not any(each is t for t in forces)]
    return _Run(forces, others, request).schedules()

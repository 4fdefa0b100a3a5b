"""What became of each member and each load case of a file."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from rcxl.core.errors import InputError
from rcxl.schedules.design import envelopes, footings, sorting
from rcxl.schedules.design.calculation import LeftOut
from rcxl.schedules.design.case_kinds import (
    FACTORED,
    SERVICE,
    SERVICE_LOADS,
    SKIP,
    UNKNOWN,
    has_earthquake,
    loads_in,
)
from rcxl.schedules.design.load_cases import READ_AS, named, option, read_kinds, stated_for
from rcxl.schedules.reading.cells import Array, Cells, firsts, grouped
from rcxl.schedules.reading.headers import meaning
from rcxl.schedules.reading.programs import LINK, NOT_DESIGNED
from rcxl.schedules.reading.settings import FOOTINGS
from rcxl.schedules.reading.tables import Incomplete, Omission, Table, listed, text
from rcxl.steps.notation import counted

MISSING_CASES = "missing-cases"
_MOST_NAMES = 100
_STEEL = "steel member"
_NO_CASES = "with no load cases"
_MAIN_LOADS = {"D": "dead load", "L": "live load", "W": "wind", "E": "earthquake"}
_OF_CONCRETE = tuple(kind for kind in NOT_DESIGNED if kind != LINK)
MAY_BE_LEFT_OUT = (*(f"{kind}s" for kind in _OF_CONCRETE), FOOTINGS, MISSING_CASES)

_USES = _COMBINED, _AS_GIVEN, _NO_LOAD, _SKIPPED, _NOT_FOR_FOOTINGS, _ELSEWHERE = (
    "combined",
    "taken as factored",
    "left out as no load",
    "left out by --case",
    "left out, since footings take only load cases",
    "only on members that were left out",
)
"""A case that several tables have is listed under the first that fits."""


class Name(NamedTuple):
    story: str
    mark: str
    unique: str

    def __str__(self) -> str:
        return f"{self.story} {self.mark or self.unique}".strip()


class _Known:
    """Members, by any of the names that another table may know them by."""

    def __init__(self, names: Iterable[Name] = ()) -> None:
        self.keys: set[tuple[str, str]] = set()
        self.add(names)

    def add(self, names: Iterable[Name]) -> None:
        for story, mark, unique in (map(str.lower, each) for each in names):
            self.keys |= {("unique", unique), (f"at {story}", mark), ("anywhere", mark)}

    def __contains__(self, name: Name) -> bool:
        story, mark, unique = map(str.lower, name)
        places = (f"at {story}", "at ") if story else ("anywhere",)
        keys = [("unique", unique), *((place, mark) for place in places)]
        return any(key in self.keys for key in keys if key[1])


class _Loaded(NamedTuple):
    """Beams, columns or footings of one table that have the same cases."""

    kind: str
    names: list[Name]
    cases: dict[str, str]
    """The kind of each load case that is combined, by its name in lower case."""
    factored: Sequence[str] = ()
    """The combinations that they have at every station."""
    partly: Sequence[str] = ()
    """Those that they have at only some."""
    governing: bool = False
    """Whether the table gives only the combination that governs."""


def _kinds_by_key(table: Table, kinds: Cells) -> dict[str, str]:
    return {key: kind for kind in SERVICE_LOADS for key in _by_key(named(table, kinds, kind))}


def _alike(kind: str, table: Table, groups: Array, names: list[Name]) -> Iterator[_Loaded]:
    """Of a table whose kinds have been read."""
    loads, points = table.cells("load"), envelopes.places(table, groups)
    cases, factored = _kinds_by_key(table, loads), table[READ_AS].cells.says(FACTORED.__eq__)
    keys, owners = (
        envelopes.case_names(table).map(lambda n: text(n).lower()),
        groups[firsts(points)],
    )
    which, combinations = keys[factored].coded()
    one_each = np.bincount(points, factored).max() == 1 < len(combinations)
    written_here = any(column.header == envelopes.ROWS_MERGED for column in table.columns)
    governing = written_here or (bool(one_each) and not table.program)
    once = firsts(grouped(points[factored], which)) if factored.any() else which
    shape = len(names), len(combinations)
    pairs = groups[factored][once] * shape[1] + which[once]
    counts = np.bincount(pairs, minlength=shape[0] * shape[1]).reshape(shape)
    whole = counts >= (1 if governing else np.bincount(owners)[:, None])
    loaded = np.bincount(groups, loads.says(SERVICE_LOADS.__contains__)) > 0
    found: dict[tuple[bool, bytes, bytes], _Loaded] = {}
    for name, has_cases, full, part in zip(
        names, loaded, whole, (counts > 0) & ~whole, strict=True
    ):
        if (key := (has_cases, full.tobytes(), part.tobytes())) not in found:
            own, partly = (list(compress(combinations, each)) for each in (full, part))
            found[key] = _Loaded(kind, [], cases if has_cases else {}, own, partly, governing)
        found[key].names.append(name)
    yield from found.values()


def acknowledged(words: Iterable[str]) -> set[str]:
    """What --leave-out names."""
    found = {each.strip().lower().removesuffix("s") + "s" for w in words for each in w.split(",")}
    if unknown := sorted(found - {*MAY_BE_LEFT_OUT}):
        raise InputError(f"--leave-out takes {', '.join(MAY_BE_LEFT_OUT)}, and not {unknown[0]!r}")
    return found


def _names(table: Table, groups: Array | None = None) -> list[Name]:
    heads = firsts(envelopes.members(table) if groups is None else groups)
    columns = (map(text, table.cells(field)[heads]) for field in Name._fields)
    return list(map(Name, *columns))


def _by_key(names: Iterable[object]) -> dict[str, str]:
    return {text(name).lower(): text(name) for name in names}


def _described(some: LeftOut) -> str:
    comma = "," * some.why.startswith(("for ", "by "))
    return f"{counted(some.number, some.kind)}{comma} {some.why}".rstrip()


def _lack(kind: str, names: Sequence[Name], cases: Sequence[str]) -> str:
    who = f"{counted(len(names), kind.removesuffix('s'))} ({listed(names, 3)})"
    return f"{who} {'lacks' if len(names) == 1 else 'lack'} {listed(cases, 4)}"


def _assigns_sections(table: Table) -> bool:
    """As against defining them, under a Name."""
    marked = "mark" in table and meaning(table["mark"].header).spelling != "name"
    return (marked or "unique" in table) and ("section" in table or "b" in table)


class Account:
    def __init__(self, stated: Mapping[str, str], leave_out: set[str]) -> None:
        self.stated, self.leave_out = stated, leave_out
        self._uses: dict[str, tuple[str, str]] = {}
        self._earthquakes: dict[str, None] = {}
        self._loaded: list[_Loaded] = []
        self._lacks: list[str] = []
        self._passed_over: dict[str, None] = {}
        self._loads: set[str] = set()
        """The kinds of load that the cases and the combinations' names show."""
        self._frames, self._supports = _Known(), _Known()
        self._left_out: dict[tuple[str, str], list[Name]] = {}

    @property
    def cases(self) -> dict[str, str]:
        return dict(sorted(self._uses.values(), key=lambda each: _USES.index(each[1])))

    @property
    def left_out(self) -> list[LeftOut]:
        """Those of concrete come first."""
        found = (LeftOut(kind, len(names), why) for (kind, why), names in self._left_out.items())
        return sorted(found, key=lambda each: each.kind == _STEEL)

    def _use(self, names: Iterable[object], use: str) -> None:
        for key, name in _by_key(names).items():
            if _USES.index(use) <= _USES.index(self._uses.get(key, (name, use))[1]):
                self._uses[key] = name, use

    def _leave(self, kind: str, why: str, names: Iterable[Name], known: _Known) -> None:
        """Each member once, however many tables have it."""
        if new := [name for name in names if name not in known]:
            self._left_out.setdefault((kind, why), []).extend(new)
            known.add(new)

    def read(self, table: Table) -> None:
        """Any table of forces, whether or not it is designed."""
        names = envelopes.case_names(table)
        self._use(every := names.distinct(), _ELSEWHERE)
        spectra = names[table.cells("case_type").says(lambda each: "spec" in each.lower())]
        quakes = (*filter(has_earthquake, map(text, every)), *map(text, spectra.distinct()))
        self._earthquakes |= dict.fromkeys(quakes)

    def steel(self, table: Table) -> None:
        self._leave(_STEEL, "", _names(table), self._frames)

    def skipped(self, table: Table, kept: Table) -> None:
        """Once the members that were kept have been counted."""
        if len(kept) < len(table):
            self._note_skipped(named(table, read_kinds(table, self.stated)[0], SKIP))
            self._leave("member", "whose cases were all left out", _names(table), self._frames)

    def _note_skipped(self, names: list[str]) -> None:
        for name in names:
            self._use([name], _SKIPPED if stated_for(text(name), self.stated) else _NO_LOAD)

    def frames(self, kind: str, table: Table) -> None:
        """Beams or columns that are designed."""
        groups = envelopes.members(table)
        self._frames.add(names := _names(table, groups))
        if READ_AS not in table:
            return
        kinds, loads, cases = table[READ_AS].cells, table.cells("load"), envelopes.case_names(table)
        if "M3" in table or "case_type" in table:
            self._loaded += _alike(kind, table, groups, names)
            self._note_loads(table, kinds)
        table.columns = [each for each in table.columns if each.field != READ_AS]
        self._use(cases[~loads.says(SERVICE_LOADS.__contains__)].distinct(), _AS_GIVEN)
        self._use(named(table, loads, *SERVICE_LOADS), _COMBINED)
        self._earthquakes |= dict.fromkeys(named(table, loads, "E"))

    def _note_loads(self, table: Table, kinds: Cells) -> None:
        combinations = named(table, kinds, FACTORED, SERVICE)
        self._loads.update(kinds.distinct(), *map(loads_in, combinations))

    def footings(self, table: Table, kept: Table) -> None:
        kinds = read_kinds(table, self.stated)[0]
        self._note_skipped(named(table, kinds, SKIP))
        self._use(envelopes.case_names(table).distinct(), _NOT_FOR_FOOTINGS)
        self._use(envelopes.case_names(kept).distinct(), _COMBINED)
        self._earthquakes |= dict.fromkeys(named(table, kinds, "E"))
        self._supports.add(names := _names(kept))
        self._loaded.append(_Loaded(FOOTINGS, names, _kinds_by_key(kept, kept["load"].cells)))
        self._note_loads(table, kinds)
        unknown, beyond = footings.lost_loads(table, self.stated)
        self._passed_over |= dict.fromkeys(
            map(text, envelopes.case_names(table)[unknown].distinct())
        )
        if beyond.any():
            cases = listed(envelopes.case_names(table)[beyond].distinct(), 4)
            what = f"load cases that account for {cases}"
            self._lacks.append(_lack(FOOTINGS, _names(table.only(beyond)), [what]))
        self._unasked("footing", _NO_CASES, _names(table), self._supports)

    def _unasked(self, kind: str, why: str, names: list[Name], known: _Known) -> None:
        """Concrete members that have forces."""
        asked = f"{kind}s" in self.leave_out
        self._leave(kind, "by --leave-out" if asked else why, names, known)

    def not_designed(self, tables: Sequence[Table], chosen: bool, soil: bool) -> None:
        """The tables of forces that were not taken. `chosen` is whether the user picked others."""
        known = {kind: _Known() for kind in NOT_DESIGNED}
        unchosen = "in a table that was not chosen"
        for table in tables:
            self.read(table)
            names, kind = _names(table), table.layout
            if kind in _OF_CONCRETE and not chosen:
                self._unasked(kind, "", names, known[kind])
            elif kind in known:
                self._leave(kind, unchosen * chosen, names, known[kind])
            elif not sorting.is_reactions(table):
                why = unchosen if chosen else "in a table with no marks"
                self._leave("member", why, filter(any, names), self._frames)
            elif chosen or not soil:
                why = unchosen if chosen else "for want of --set qa=..."
                self._leave("footing", why, names, self._supports)
            else:
                self._unasked("footing", _NO_CASES, names, self._supports)

    def without_forces(self, tables: Sequence[Table]) -> None:
        """The forces may be those of a selection, so this leaves nothing incomplete."""
        for table in filter(_assigns_sections, tables):
            real = ~table.cells("section").says(lambda each: each.lower() == "none")
            names = filter(any, _names(table.only(real))) if real.any() else ()
            self._leave("member", "with a section and no forces", names, self._frames)

    def _lacking(self) -> Iterator[str]:
        """Each member needs the file's combinations, or else the load cases that make them. Within
        one table, a member that has only some of the load cases is an ERROR.
        """
        cases = dict.fromkeys(key for each in self._loaded for key in each.cases)
        every = (key for each in self._loaded for key in (*each.factored, *each.partly))
        shown = {key: loads_in(key) for key in dict.fromkeys(every)}
        found: dict[tuple[str, tuple[str, ...]], list[Name]] = {}
        for each in self._loaded:
            kinds, keys = {*each.cases.values()}, list[str]()
            if not each.factored:
                keys += [key for key in cases if key not in each.cases]
            if each.kind != FOOTINGS and not (each.governing and each.factored):
                keys += [k for k in shown if k not in each.factored and not shown[k] <= kinds]
            lacks = [self._uses[k][0] + " at some stations" * (k in each.partly) for k in keys]
            held = kinds.union(*(shown[key] for key in each.factored))
            if not lacks and held and UNKNOWN not in held and not each.governing:
                what = "a load case of" if each.kind == FOOTINGS else "a strength combination with"
                missing = self._loads - held
                lacks = [f"{what} {load}" for kind, load in _MAIN_LOADS.items() if kind in missing]
            if lacks:
                found.setdefault((each.kind, tuple(lacks)), []).extend(each.names)
        return (_lack(kind, names, lacks) for (kind, lacks), names in found.items())

    def described(self) -> list[str]:
        """Those that were left out, each kind with its count and its reason."""
        return list(map(_described, self.left_out))

    def notes(self) -> Iterator[str]:
        if unasked := [
            each
            for each in self.left_out
            if each.why == _NO_CASES or (each.kind in _OF_CONCRETE and not each.why)
        ]:
            yield Incomplete(
                f"The file has forces for {listed(list(map(_described, unasked)))}, and no design "
                f"was made. To accept that, add --leave-out "
                f"{','.join(f'{each.kind}s' for each in unasked)}."
            )
        if found := [*self._lacks, *self._lacking()]:
            lacks = "; ".join(found[:3]) + "; and others lack other cases" * (len(found) > 3)
            if MISSING_CASES in self.leave_out:
                yield Omission(f"Not checked: loads that the file has elsewhere. {lacks}.")
            else:
                yield Incomplete(
                    f"{lacks}, though the file has those loads. Export every case for every "
                    f"member, or add --leave-out {MISSING_CASES}."
                )
        if (cases := list(self._passed_over)) and MISSING_CASES in self.leave_out:
            yield Omission(f"Not checked: the footings under {listed(cases, 4)}.")
        elif cases:
            yield Incomplete(
                f"The footings leave out {listed(cases, 4)}, which may be a load case. Add "
                f"{option(cases[0], 'KIND')}, or for a combination, --leave-out {MISSING_CASES}."
            )
        if self._left_out:
            yield Omission(f"Not designed: {'; '.join(self.described())}.")
        for each in self.left_out:
            names = listed(self._left_out[each.kind, each.why], _MOST_NAMES)
            yield f"Left out, {_described(each)}: {names}."
        if self._earthquakes:
            quakes = listed(list(self._earthquakes), 4)
            yield Omission(
                f"Not checked: seismic detailing, though there are earthquake cases ({quakes})."
            )

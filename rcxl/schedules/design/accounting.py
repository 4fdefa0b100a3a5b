"""What became of each member and each load case of a file."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from rcxl.core.errors import InputError
from rcxl.schedules.design import envelopes, sorting
from rcxl.schedules.design.calculation import LeftOut
from rcxl.schedules.design.case_kinds import FACTORED, SERVICE_LOADS, SKIP, has_earthquake
from rcxl.schedules.design.combining import BESIDE
from rcxl.schedules.design.load_cases import READ_AS, named, read_kinds, stated_for
from rcxl.schedules.reading.cells import Array, firsts
from rcxl.schedules.reading.headers import meaning
from rcxl.schedules.reading.programs import LINK, NOT_DESIGNED
from rcxl.schedules.reading.settings import FOOTINGS
from rcxl.schedules.reading.tables import Incomplete, Omission, Table, listed, text
from rcxl.steps.notation import counted

MISSING_CASES = "missing-cases"
_MOST_NAMES = 100
_STEEL = "steel member"
_NO_CASES = "with no load cases"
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
    """The cases of one table's beams, columns or footings."""

    kind: str
    names: list[Name]
    combined: dict[str, str]
    """The load cases that its design rests on, by their names in lower case."""
    factored: Sequence[str] = ()
    has: Sequence[Sequence[bool]] = ()
    """For each member, whether it has each of the factored ones."""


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
        table.columns = [each for each in table.columns if each.field != READ_AS]
        self._use(cases[~loads.says(SERVICE_LOADS.__contains__)].distinct(), _AS_GIVEN)
        self._use(combined := named(table, loads, *SERVICE_LOADS), _COMBINED)
        self._earthquakes |= dict.fromkeys(named(table, loads, "E"))
        if not ("M3" in table or "case_type" in table):
            return
        if combined and not loads.says(BESIDE.__eq__).any():
            self._loaded.append(_Loaded(kind, names, _by_key(combined)))
            bare = np.bincount(groups, loads.says(SERVICE_LOADS.__contains__)) == 0
            if bare.any():
                self._lacks.append(_lack(kind, list(compress(names, bare)), combined))
            return
        factored = _by_key(named(table, kinds, FACTORED))
        places = {key: float(place) for place, key in enumerate(factored)}
        which = cases.map(lambda name: places.get(text(name).lower())).numbers
        has = np.zeros((len(names), len(places) + 1), dtype=bool)
        has[groups, np.nan_to_num(which, nan=-1).astype(int)] = True
        self._loaded.append(_Loaded(kind, names, {}, list(factored), has[:, :-1].tolist()))

    def footings(self, table: Table, kept: Table) -> None:
        kinds = read_kinds(table, self.stated)[0]
        self._note_skipped(named(table, kinds, SKIP))
        self._use(envelopes.case_names(table).distinct(), _NOT_FOR_FOOTINGS)
        self._use(combined := envelopes.case_names(kept).distinct(), _COMBINED)
        self._earthquakes |= dict.fromkeys(named(table, kinds, "E"))
        self._supports.add(names := _names(kept))
        self._loaded.append(_Loaded(FOOTINGS, names, _by_key(combined)))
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
                self._leave("member", unchosen, filter(any, names), self._frames)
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

    def _lacking_load_cases(self) -> Iterator[str]:
        """Within one table, a member that has only some of the load cases is an ERROR."""
        every = {key: name for each in self._loaded for key, name in each.combined.items()}
        for each in self._loaded:
            if each.combined and (lacks := [n for k, n in every.items() if k not in each.combined]):
                yield _lack(each.kind, each.names, lacks)

    def _lacking_combinations(self) -> Iterator[str]:
        """A member lacks some if it has only a part of those of the member that has the most."""
        alike: dict[tuple[str, tuple[str, ...]], list[Name]] = {}
        for each in (part for part in self._loaded if not part.combined):
            for name, row in zip(each.names, each.has, strict=True):
                alike.setdefault((each.kind, tuple(compress(each.factored, row))), []).append(name)
        most = max((own for _, own in alike), key=len, default=())
        for (kind, own), names in alike.items():
            if {*own} < {*most}:
                yield _lack(kind, names, [self._uses[key][0] for key in most if key not in own])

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
        if found := [*self._lacks, *self._lacking_load_cases(), *self._lacking_combinations()]:
            lacks = "; ".join(found[:3]) + "; and others lack other cases" * (len(found) > 3)
            if MISSING_CASES in self.leave_out:
                yield Omission(f"Not checked: cases that only other members have. {lacks}.")
            else:
                yield Incomplete(
                    f"{lacks}, which other members have. Export every case for every "
                    f"member, or add --leave-out {MISSING_CASES}."
                )
        if self._left_out:
            yield Omission(f"Not designed: {'; '.join(self.described())}.")
        for each in self.left_out:
            names = listed(self._left_out[each.kind, each.why], _MOST_NAMES)
            yield f"Left out, {_described(each)}: {names}."
        if self._earthquakes:
            cases = listed(list(self._earthquakes), 4)
            yield Omission(
                f"Not checked: seismic detailing, though there are earthquake cases ({cases})."
            )

"""Combining load cases at each point of a member, with the forces that act together."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas

from rcxl.aci318 import combinations as provisions
from rcxl.core.code import Code
from rcxl.schedules.design import envelopes
from rcxl.schedules.design.case_kinds import SERVICE_LOADS
from rcxl.schedules.reading.cells import Array, Cells, firsts, grouped
from rcxl.schedules.reading.headers import LOADS
from rcxl.schedules.reading.joining import key
from rcxl.schedules.reading.tables import Assumption, Table, check_size, listed, stacked
from rcxl.steps.notation import counted

BESIDE = "beside"
"""The `load` of a row that stands as it is, in a table that has combinations of its own."""

_MADE = "combined here"
_ROUNDING = 5e-4
_BLOCK = 20_000
_SAMPLE = 200
"""The members by which a table's combinations are judged."""
_MOST_APART = 3
"""Beside a table's own combinations, more gravity cases of a kind than this make one envelope."""
_ALIKE = (("P", "Pu", "Vu", "V3"), ("M3", "M2", "Mu", "Mux", "Muy", "Tu"))
"""Forces, and moments."""


class Effects(NamedTuple):
    """What each load does at each point. An envelope lies `spread` to either side of `middle`."""

    points: Table
    names: list[str]
    kinds: list[str]
    middle: dict[str, Array]
    """By force, a row for each point and a column for each load."""
    spread: dict[str, Array]

    def of_kind(self, *kinds: str) -> list[int]:
        return [place for place, kind in enumerate(self.kinds) if kind in kinds]


def _fault_gaps(points: Table, present: Array, names: Sequence[str], needed: Array) -> None:
    """A case that is missing at a point would be taken for no load there."""
    owners = envelopes.members(points)
    anywhere = pandas.DataFrame(present).groupby(owners).transform("any").to_numpy()
    gaps = ~present & (anywhere | needed)
    why = [f"the member lacks a row of {name}, which its other cases have" for name in names]
    points.fault(gaps.any(axis=1), Cells(gaps.argmax(axis=1), why))


def effects(table: Table) -> Effects:
    """Of a table whose `load` has each row's kind. Each step of a case is a load of its own."""
    names, bounds = envelopes.case_names(table), envelopes.bounds(table)
    loads = grouped(key(names), table.cells("step_number"))
    points = envelopes.places(table, envelopes.by_section(table, envelopes.members(table)))
    same = grouped(points, loads, bounds)
    points = grouped(points, pandas.Series(same).groupby(same).cumcount().to_numpy())
    heads, shape = firsts(loads), (points.max() + 1, loads.max() + 1)
    check_size(0, int(shape[0] * shape[1]))
    steps, kinds = table.cells("step_number")[heads], table["load"].cells[heads].tolist()
    labels = [f"{n}({s})" if s else n for n, s in zip(names[heads], steps, strict=True)]
    spectra = table.cells("case_type").says(lambda each: "spec" in each.lower())
    has_max, has_min = (np.bincount(loads, bounds == each) > 0 for each in (1, -1))
    unsigned = spectra | (has_max != has_min)[loads]
    middle, spread = {}, {}
    for name in (n for n in LOADS if n in table and not table[n].cells.blank.all()):
        table.fault(table[name].cells.blank, f"{table[name].header} is blank: write 0 for none")
        values, high, low = np.nan_to_num(table[name].cells.numbers), *np.zeros((2, *shape))
        for side, rows, sign in ((high, bounds >= 0, 1), (low, bounds <= 0, -1)):
            rows = rows | unsigned
            side[points[rows], loads[rows]] = np.where(unsigned, sign * abs(values), values)[rows]
        middle[name], spread[name] = (high + low) / 2, abs(high - low) / 2
    short, present = table.take(firsts(points)), np.zeros(shape, dtype=bool)
    why, short.faults = envelopes.spoiled(table, points), {}
    short.fault(~why.blank, why)
    present[points, loads] = True
    exported = "M3" in table or "case_type" in table
    _fault_gaps(short, present, labels, (np.array(kinds) == "D") | exported)
    return Effects(short, labels, kinds, middle, spread)


def _factors(found: Effects) -> tuple[list[str], Array]:
    """Each combination's name, and its factor on each load."""
    table = provisions.generated(tuple(found.kinds), tuple(found.names))
    return [each.name for each in table], np.array([each.factors for each in table])


def _lumped(found: Effects) -> Effects:
    """Many cases of a kind, each of which may be absent, would make too many combinations. Their
    envelope runs from the sum of the negative forces to the sum of the positive ones.
    """
    loads: list[list[int]] = []
    for kind in dict.fromkeys(found.kinds):
        cases = found.of_kind(kind)
        many = len(cases) > _MOST_APART and kind not in ("D", *provisions.REVERSIBLE)
        loads += [cases] if many else [[case] for case in cases]
    if len(loads) == len(found.kinds):
        return found
    heads, middle, spread = [cases[0] for cases in loads], {}, {}
    for name in found.middle:
        middle[name], spread[name] = found.middle[name][:, heads], found.spread[name][:, heads]
        for load, cases in enumerate(loads):
            if len(cases) > 1:
                each, wide = found.middle[name][:, cases], found.spread[name][:, cases]
                high, low = (np.maximum(sign * each + wide, 0).sum(axis=1) for sign in (1, -1))
                middle[name][:, load], spread[name][:, load] = (high - low) / 2, (high + low) / 2
    kinds = [found.kinds[first] for first in heads]
    names = [found.kinds[first] if rest else found.names[first] for first, *rest in loads]
    return Effects(found.points, names, kinds, middle, spread)


def peaks(table: Table, kinds: Cells, *sets: Sequence[str]) -> list[dict[str, Array]]:
    """For each set of kinds, each force's maximum on a sample of the members that have every set.
    Load cases are combined, and any other row is taken as it stands.
    """
    owners = envelopes.members(table)
    having = [np.bincount(owners, kinds.says(each.__contains__)) > 0 for each in sets]
    chosen = np.flatnonzero(np.all(having, axis=0))
    chosen = chosen[:: 1 + len(chosen) // _SAMPLE]
    rows = np.flatnonzero(np.isin(owners, chosen))
    sample, kinds, owners = table.take(rows), kinds[rows], np.searchsorted(chosen, owners[rows])
    sample.put("load", kinds)
    sample.put("owner", Cells(owners * 1.0))
    result = []
    for each in sets:
        most = {name: np.zeros(len(chosen)) for name in LOADS if name in table}
        wanted, loads = kinds.says(each.__contains__), kinds.says(SERVICE_LOADS.__contains__)
        for name in most:
            values = abs(np.nan_to_num(sample[name].cells.numbers))
            np.maximum.at(most[name], owners, values * (wanted & ~loads))
        if (wanted & loads).any():
            found = _lumped(effects(sample.only(wanted & loads)))
            factors, at = _factors(found)[1].T, found.points["owner"].cells.numbers.astype(int)
            for name, middle in found.middle.items():
                values = abs(middle @ factors) + found.spread[name] @ abs(factors)
                np.maximum.at(most[name], at, values.max(axis=1))
        result.append(most)
    return result


def _alike(forces: dict[str, Array]) -> Iterator[tuple[str, list[str]]]:
    """The forces and then the moments, each with the one that is greatest on the whole."""
    for names in _ALIKE:
        if some := [name for name in names if name in forces and forces[name].size]:
            yield max(some, key=lambda name: forces[name].sum()), some


def exceeds(first: dict[str, Array], second: dict[str, Array]) -> bool:
    """Whether one set of peaks is above another on any member, by more than rounding."""
    return any(
        (first[name] > 1.02 * second[name] + 0.01 * second[main].max()).any()
        for main, names in _alike(second)
        for name in names
    )


def falls_short(first: dict[str, Array], second: dict[str, Array], share: float) -> bool:
    """Whether one set of peaks is on the whole less than that share of another."""
    return any(first[main].sum() < share * second[main].sum() for main, _ in _alike(second))


def _repeated(made: Table, which: Array, own: Table, forces: Sequence[str]) -> Array:
    """The combined rows that the table has already at their points, but for its rounding."""
    both = stacked([made, own])
    places = envelopes.places(both, envelopes.by_section(both, envelopes.members(both)))
    here, there = places[: len(made)], places[len(made) :]
    values = [(made[name].cells.numbers, own.cells(name).numbers) for name in forces]
    repeated, whose = np.zeros(len(made), dtype=bool), np.empty(places.max() + 1, dtype=int)
    for combination in np.unique(which):
        whose[:] = -1
        rows = np.flatnonzero(which == combination)
        whose[here[rows]] = rows
        theirs = np.flatnonzero(whose[there] >= 0)
        ours = whose[there[theirs]]
        for new, old in values:
            close = abs(new[ours] - old[theirs]) <= _ROUNDING * (1 + abs(new[ours]))
            ours, theirs = ours[close], theirs[close]
        repeated[ours] = True
    return repeated


def note_governing(table: Table, code: Code) -> None:
    """Of a table's governing rows: where those combined here exceed its own combinations."""
    if _MADE not in table:
        return
    rows = np.flatnonzero(~table[_MADE].cells.blank & ~table["case"].cells.blank & ~table.faulty)
    if marks := list({envelopes.mark_of(table, row): None for row in rows.tolist()}):
        table.notes.append(
            Assumption(
                f"The load cases, combined by {code.clause(provisions.COMBINATIONS)}, govern over "
                f"the table's own combinations in {counted(len(marks), 'member')}: "
                f"{listed(marks, 4)}."
            )
        )


def _governing(found: Effects, factors: Array) -> Array:
    """For each point and combination, whether that gives an extreme anywhere on the member."""
    owners = envelopes.members(found.points)
    kept = np.zeros((owners.max() + 1, len(factors)), dtype=bool)
    for name, start in product(found.middle, range(0, len(owners), _BLOCK)):
        part = slice(start, start + _BLOCK)
        middle, ranges = found.middle[name][part] @ factors.T, found.spread[name][part]
        spread = ranges @ abs(factors.T) if ranges.any() else 0.0
        kept[owners[part], (middle + spread).argmax(axis=1)] = True
        kept[owners[part], (middle - spread).argmin(axis=1)] = True
    return kept[owners]


def combined(table: Table, code: Code, extremes_only: bool) -> Table:
    """Rows of combinations, in place of load cases. Any with an envelope has Max and Min rows."""
    if "load" not in table:
        return table
    ready = ~table["load"].cells.says(SERVICE_LOADS.__contains__)
    if ready.all():
        return table
    found = effects(table.only(~ready))
    if table["load"].cells.says(BESIDE.__eq__).any():
        found = _lumped(found)
    names, factors = _factors(found)
    wanted = np.ones((len(found.points), len(names)), dtype=bool)
    points, which = np.nonzero(_governing(found, factors) if extremes_only else wanted)
    enveloped = np.any([each.any(axis=0) for each in found.spread.values()], axis=0)
    twice = (abs(factors) @ enveloped > 0)[which]
    check_size(len(points) + int(twice.sum()))
    sides = np.concatenate([1 * twice, np.full(twice.sum(), -1)])
    points, which = (np.concatenate([each, each[twice]]) for each in (points, which))
    result = found.points.take(points)
    for name in found.middle:
        total = np.zeros(len(points))
        for load, factor in enumerate(factors.T):
            total += factor[which] * found.middle[name][points, load]
            if enveloped[load]:
                total += sides * abs(factor)[which] * found.spread[name][points, load]
        result.put(name, Cells(total.round(9)))
    result.put("case", Cells(which, names))
    result.put("step", Cells(sides, [None, "Max", "Min"]), shown=False)
    for name, value in (("case_type", "Combination"), ("step_number", None)):
        result.put(name, Cells.same(value, len(result)), shown=False)
    lateral = " W and E are taken at strength level and both ways, with nothing added for Ev or ρ."
    reversible = bool(found.of_kind(*provisions.REVERSIBLE))
    result.notes.append(
        (Assumption if reversible else str)(
            f"The load cases are combined at each station by {code.clause(provisions.COMBINATIONS)}"
            f". Any load but D may be absent.{lateral * reversible}"
        )
    )
    if ready.any():
        own = replace(table.only(ready), notes=[])
        new = ~_repeated(result, which, own, list(found.middle)) | result.faulty | (sides != 0)
        result.put(_MADE, Cells.same(1.0, len(result)), shown=False)
        result = stacked([result.only(new), own]) if new.any() else replace(own, notes=result.notes)
    return result.take(np.argsort(result.lines, kind="stable"))

"""A column's factored load cases, from the typed rows and the table of loads, with their sway."""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import partial, reduce
from operator import or_
from typing import NamedTuple, TypeVar, cast

from rcxl.aci318 import slenderness
from rcxl.aci318.combinations import FACTORED, REVERSIBLE
from rcxl.core.code import FORCE, MOMENT, Code
from rcxl.core.flow import attempt, tabulated, unchecked, worded, writing
from rcxl.core.ops import (
    QUIET,
    Values,
    anywhere,
    at_least,
    fallback,
    given,
    negate,
    plain,
    require,
    where,
)
from rcxl.core.provision import step
from rcxl.members.column.fields import AXES, CASES, FORCES, SWAY
from rcxl.members.column.moments import Ends, short_of
from rcxl.members.declaration import Inputs
from rcxl.members.loads import LoadCase, Loading, combined
from rcxl.sections.checks import Check, limit
from rcxl.sections.columns.buckling import about

T = TypeVar("T")

_LATERAL = (*REVERSIBLE, "H", FACTORED)
"""The kinds of load case whose whole moment causes sway, unless its sway part is given."""
_GRAVITY = ("d|dl|dead( loads?)?", "l|ll|live( loads?)?")
"""The names of a dead load and of a live load, which no factored combination has."""


class Bending(NamedTuple):
    """About one axis. Unless the story is `stable`, the end moments are without their sway."""

    ends: Ends
    Vu: Values
    """The shear that goes with it, or 0 if that is not known."""
    shear_known: Values
    delta_s: Values
    stable: Values
    checks: list[Check]


class Case(NamedTuple):
    """`place` counts from 1, and the combinations come after the typed rows."""

    place: int
    name: Values
    acts: Values
    Pu: Values
    x: Bending
    y: Bending

    @property
    def shear_known(self) -> Values:
        return self.x.shear_known & self.y.shear_known


def sways(m: Inputs, x: str) -> Values:
    return given(m[f"drift_{x}"]) | given(m[f"sum_Pc_{x}"])


def stability_index(m: Inputs, x: str, sum_Pu: Values) -> Values:
    """It is 0 where the drift is not given."""
    drift, Vus, lc = (
        fallback(m[f"drift_{x}"], 0.0),
        fallback(m[f"Vus_{x}"], 1.0),
        fallback(m.lc, 1.0),
    )
    return slenderness.stability_index(sum_Pu, drift, Vus, lc)


def end_shear(change: Values, lu: Values, code: Code) -> Values:
    """From the change of moment between the ends."""
    return abs(change) * (code.per_moment / code.per_force) / lu


def _require_story(m: Inputs) -> None:
    sway, drifts = plain(m.moments) == SWAY, given(m.drift_x) | given(m.drift_y)
    for name in ("sum_Pu", "drift_x", "drift_y", "sum_Pc_x", "sum_Pc_y"):
        message = f'{name} = {{value}} is for a sway frame: clear it, or set moments to "{SWAY}"'
        require(sway | negate(given(m[name])), message, value=m[name])
    for x in AXES:
        drift, Vus = m[f"drift_{x}"], m[f"Vus_{x}"]
        require(given(drift) == given(Vus), f"drift_{x} and Vus_{x} go together: give both")
        require(fallback(Vus, 1.0) != 0, f"Vus_{x} must be the shear that causes the drift, not 0")
        both = given(drift) & given(m[f"sum_Pc_{x}"])
        require(negate(both), f"give drift_{x} or sum_Pc_{x}, but not both")
    require(drifts == given(m.lc), "lc and a drift go together: give both, or neither")
    message = "a sway frame needs the story's drift and shear, or its ΣPc, for each axis that sways"
    require(negate(sway) | sways(m, "x") | sways(m, "y"), message)
    require(negate(sway) | (fallback(m.sum_Pu, 0.0) > 0), "sum_Pu must be given in a sway frame")
    require(negate(sway) | given(m.lu), "lu must be given in a sway frame")


def _additive(m: Inputs, row: Mapping[str, Values], kind: str, mark: str) -> dict[str, Values]:
    """A row's forces with no blanks, in a form that adds from one load case to another.

    `dM` and `dMs` are the change between the ends that stands for a shear which is not given.
    Where the curvature is `unknown` it is single for slenderness, and double for that shear.
    """
    found = {"Pu": fallback(row["Pu"], 0.0)}
    for x, side in AXES.items():
        M2, other, Vu = fallback(row[f"Mu{x}"], 0.0), row[f"M1{x}"], row[f"Vu_{side}"]
        M1, swaying = fallback(other, M2), sways(m, x)
        message = f"M1{x}{mark} is blank, and a sway frame needs the moment at each end"
        require(negate(swaying) | given(other) | (plain(M2) == 0), message)
        parts = []
        for name, whole in ((f"Ms{x}", M2), (f"M1s{x}", M1)):
            message = (
                f"{name}{mark} = {{part}} is a sway moment, and the frame is nonsway about {x}. "
                f'Clear it, or set moments to "{SWAY}" and give drift_{x} or sum_Pc_{x}'
            )
            require(swaying | (plain(fallback(row[name], 0.0)) == 0), message, part=row[name])
            parts.append(fallback(row[name], whole if kind in _LATERAL else 0.0))
        unknown = row.get(f"unknown_{x}", False)
        change, of_sway = (
            where(unknown, near + far, near - far, QUIET) for near, far in ((M2, M1), parts)
        )
        change = where(given(other), change, 2 * M2, QUIET)
        found |= {f"M2{x}": M2, f"M1{x}": M1, f"M2s{x}": parts[0], f"M1s{x}": parts[1]}
        found |= {
            f"V{x}": fallback(Vu, 0.0),
            f"dM{x}": where(given(Vu), 0.0, change, QUIET),
            f"dMs{x}": where(given(Vu), 0.0, of_sway, QUIET),
        }
    return found


def _story_load(m: Inputs, own: Values, mark: str) -> Values:
    message = f"sum_Pu{mark} = {{own}} is for a sway frame: clear it"
    require((plain(m.moments) == SWAY) | negate(given(own)), message, own=own)
    return fallback(own, fallback(m.sum_Pu, 0.0))


def _as_one(work: Callable[[], T]) -> T:
    """Its requirements take a single formula of a plain sheet, with the first reason."""
    if not writing():
        return work()
    result, conditions = attempt(work)
    why: Values = ""
    for each in reversed(conditions):
        why = where(each.ok, why, worded(each.message, **each.values))
    require(why == "", "{why}", why=why)
    return cast(T, result)


def _typed_row(m: Inputs, n: int, bent: Mapping[str, Values]) -> Loading | None:
    """Its moments are magnitudes with a curvature. `bent` is whether any row has a moment."""
    row = {force.name: m[f"{force.name}_{n}"] for force in FORCES}
    acts, others = given(row["Pu"]), reduce(or_, map(given, row.values()))
    require(acts | negate(others), f"Pu_{n} is blank: write 0 if the case has no axial load")
    if not anywhere(acts):
        return None
    for x in AXES:
        message = f"Mu{x}_{n} is blank, and other cases have one: write 0 if there is none"
        require(negate(acts & bent[x]) | given(row[f"Mu{x}"]), message)
        for whole, sway in ((f"Mu{x}", f"Ms{x}"), (f"M1{x}", f"M1s{x}")):
            message = (
                f"{whole}_{n} and {sway}_{n} are both negative. Give {whole}_{n} with no sign, "
                f"and {sway}_{n} as negative only if it opposes that"
            )
            both = (fallback(row[whole], 0.0) < 0) & (fallback(row[sway], 0.0) < 0)
            require(negate(both), message)
        curvature = plain(m[f"curvature_{x}_{n}"])
        double, row[f"unknown_{x}"] = curvature == "double", curvature == ""
        M1, part = abs(row[f"M1{x}"]), row[f"M1s{x}"]
        row[f"Mu{x}"], row[f"M1{x}"] = abs(row[f"Mu{x}"]), where(double, -M1, M1, QUIET)
        row[f"M1s{x}"] = where(double, -part, part, QUIET)
    forces = _additive(m, row, FACTORED, f"_{n}")
    forces["sum_Pu"] = _story_load(m, row["sum_Pu"], f"_{n}")
    name = plain(m[f"case_{n}"])
    return Loading(where(name != "", name, f"Case {n}"), forces, acts=acts)


def _typed(m: Inputs) -> Iterator[tuple[int, Loading]]:
    bent = {x: reduce(or_, (given(m[f"Mu{x}_{n}"]) for n in CASES)) for x in AXES}
    for n in tabulated("Load cases as typed", CASES):
        if found := _as_one(partial(_typed_row, m, n, bent)):
            yield n, found


def _require_kinds(m: Inputs) -> None:
    """A row with no kind is factored, and would be checked alone with no load factor."""
    names = [str(case.name).lower() for case in m.loads if case.kind == FACTORED]
    dead, live = ([name for name in names if re.fullmatch(each, name)] for each in _GRAVITY)
    if named := [name for name in dead + live if len(name) > 1 or (dead and live)]:
        message = "load case {name} is taken as factored: give it its kind, such as D or L"
        require(False, message, name=named[0])


def _from_table(m: Inputs) -> list[Loading]:
    _require_kinds(m)
    cases, service = [], [case for case in m.loads if case.kind != FACTORED]
    for name, kind, row, envelope in m.loads:
        mark = f" of load case {name}"
        require(negate(envelope), f"load case {name} is an envelope: give forces that act together")
        forces = _additive(m, row, kind, mark)
        if kind == FACTORED:
            require(given(row["Pu"]), f"Pu{mark} is blank: write 0 if there is none")
            forces["sum_Pu"] = _story_load(m, row["sum_Pu"], mark)
        else:
            message = f"sum_Pu{mark} cannot be combined: give the story's maximum as an input"
            require(negate(given(row["sum_Pu"])), message)
            for x in AXES:
                told = reduce(or_, (given(each.forces[f"M1{x}"]) for each in service))
                known = given(row[f"M1{x}"]) | (plain(forces[f"M2{x}"]) == 0)
                message = f"M1{x}{mark} is blank: give it in every case with a moment, or in none"
                require(known | negate(told), message)
        cases.append(LoadCase(name, kind, forces))
    factored = [case for case in cases if case.kind == FACTORED]
    story = {"sum_Pu": fallback(m.sum_Pu, 0.0)}
    found = combined([case for case in cases if case.kind != FACTORED])
    return [each._replace(forces={**each.forces, **story}) for each in found] + combined(factored)


def _sway(m: Inputs, x: str, sum_Pu: Values) -> tuple[Values, Values, list[Check]]:
    """δs, whether the story has one, and the checks that say so."""
    by_drift, by_load = given(m[f"drift_{x}"]), given(m[f"sum_Pc_{x}"])
    key, title = f"sway_{x}", f"Story stability about {x}"
    Q, sum_Pc = stability_index(m, x, sum_Pu), fallback(m[f"sum_Pc_{x}"], 1.0)
    share = step(sum_Pu / sum_Pc, "ΣPu/ΣPc", "Story load over its critical load")
    Q, share = about(x, Q), about(x, share)
    most_Q, most = slenderness.MOST_INDEX, slenderness.STIFFNESS_FACTOR
    checks = [
        limit(key, title, Q, most_Q, clause=slenderness.SWAY_BY_INDEX, applies=by_drift),
        limit(key, title, share, most, clause=slenderness.SWAY_BY_LOAD, applies=by_load),
    ]
    if not anywhere(by_drift | by_load):
        return 1.0, True, checks
    from_drift, from_load = unchecked(
        lambda: (
            slenderness.sway_magnifier_by_index(where(plain(Q) < most_Q, Q, most_Q, QUIET)),
            slenderness.sway_magnifier(short_of(sum_Pu, most * sum_Pc), sum_Pc),
        )
    )
    stable = where(by_load, plain(at_least(most, share)), plain(at_least(most_Q, Q)))
    delta_s = where(by_load, about(x, from_load), about(x, from_drift), QUIET)
    return where(stable, delta_s, 1.0, QUIET), stable, checks


def _bending(m: Inputs, forces: Mapping[str, Values], x: str, code: Code) -> Bending:
    M2, M1, change = (forces[f"{name}{x}"] for name in ("M2", "M1", "dM"))
    delta_s, stable, checks = _sway(m, x, forces["sum_Pu"])
    ends = Ends(M2, M1)
    if anywhere(swaying := sways(m, x)):
        first = step(
            slenderness.larger_end(M1, M2), f"Mo{x}", "Larger first-order end moment", MOMENT
        )
        title, clause = "End moment, with the sway magnified", slenderness.SWAY_MOMENTS
        M2, M1 = (
            where(
                swaying,
                step(M + (delta_s - 1) * sway, f"{end}{x},s", title, MOMENT, clause),
                M,
                QUIET,
            )
            for M, sway, end in ((M2, forces[f"M2s{x}"], "M2"), (M1, forces[f"M1s{x}"], "M1"))
        )
        ends, change = Ends(M2, M1, swaying, first), change + (delta_s - 1) * forces[f"dMs{x}"]
    Vu, derived = abs(forces[f"V{x}"]), given(m.lu) & (plain(change) != 0)
    by_ends = end_shear(change, fallback(m.lu, 1.0), code)
    Vu = where(derived, where(plain(Vu) > 0, Vu + by_ends, by_ends, QUIET), Vu, QUIET)
    Vu = step(Vu, f"Vu,{AXES[x]}", f"Factored shear along {AXES[x]}", FORCE)
    return Bending(ends, Vu, given(m.lu) | (plain(change) == 0), delta_s, stable, checks)


def factored_loads(m: Inputs) -> dict[int, Loading]:
    """Those that act in any row, by place."""
    _require_story(m)
    loadings = dict([*_typed(m), *enumerate(_from_table(m), len(CASES) + 1)])
    loaded = reduce(or_, (each.acts for each in loadings.values()), False)
    require(loaded, "there is no load case: give Pu_1, or a table of loads")
    for each in tabulated("Story loads", loadings.values()) if anywhere(given(m.sum_Pu)) else ():
        story, Pu = plain(each.forces["sum_Pu"]), plain(each.forces["Pu"])
        message = "ΣPu = {story} {force} is the whole story's, and is less than Pu = {Pu} {force}"
        require(negate(each.acts & given(m.sum_Pu) & (story < Pu)), message, story=story, Pu=Pu)
    return loadings


def case_of(m: Inputs, place: int, loading: Loading, code: Code) -> Case:
    Pu = step(loading.forces["Pu"], "Pu", "Factored axial load", FORCE)
    x, y = (_bending(m, loading.forces, axis, code) for axis in AXES)
    return Case(place, loading.name, loading.acts, Pu, x, y)


def cases_of(m: Inputs, loadings: Mapping[int, Loading], code: Code) -> list[Case]:
    rows = tabulated("Sway and shear of each case", loadings.items())
    return [case_of(m, place, each, code) for place, each in rows]


def factored_cases(m: Inputs, code: Code) -> list[Case]:
    return cases_of(m, factored_loads(m), code)

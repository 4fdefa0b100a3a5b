"""The check of a column: its strength and shear under each load case, and its detailing."""

from collections.abc import Callable, Mapping
from functools import reduce
from math import nan
from operator import or_
from typing import NamedTuple

import numpy as np

from rcxl.aci318 import columns, slenderness
from rcxl.aci318.bars import Bars
from rcxl.arguments.bars import bars_of
from rcxl.core.code import AREA, FORCE, LENGTH, MOMENT, Code
from rcxl.core.flow import chosen, select, solved, tabulated, unchecked, writing
from rcxl.core.ops import (
    QUIET,
    Values,
    anywhere,
    fallback,
    given,
    maximum,
    minimum,
    negate,
    plain,
    sqrt,
    untraced,
    where,
)
from rcxl.core.provision import step
from rcxl.members.column import detailing, diagram, twisting
from rcxl.members.column.cases import (
    Case,
    case_of,
    cases_of,
    factored_loads,
    stability_index,
    sways,
)
from rcxl.members.column.fields import AXES, BY_CASE, CASES, MAGNIFIED
from rcxl.members.column.governing import reworked, unnamed
from rcxl.members.column.moments import Strut, design_moment, strut
from rcxl.members.declaration import Inputs, Outcome
from rcxl.members.loads import Loading
from rcxl.sections.checks import Check, Verdict, limit
from rcxl.sections.columns import capacity, shared_surface, torsion
from rcxl.sections.columns.column import Cage, Column, cage, column_of
from rcxl.sections.columns.shared_surface import Surface
from rcxl.sections.columns.surface import Forces
from rcxl.sections.columns.ties import Ties, legs_of, shear_checks

_NOT_REWORKED = {
    "shear_section": ("Vu", "Factored shear"),
    "shear_biaxial": ("ratio", "The two shears' D/C ratios, summed and divided by 1.5"),
}
"""Demands whose steps a plain sheet has given under the checks of shear along each side."""


class _Bent(NamedTuple):
    """One load case, with its design moments in `load` and the checks of slenderness and sway."""

    case: Case
    load: Forces
    stable: Values
    results: dict[str, Values]
    checks: list[Check]


class _Checked(NamedTuple):
    """One load case. `results` has those of BY_CASE, and `point` is Pu, Mcx and Mcy."""

    results: dict[str, Values]
    checks: list[Check]
    point: tuple[Values, ...]
    strength: Values
    shear: Values
    tension: Values
    """Whether the load lies outside the kern."""


def magnifies(m: Inputs) -> Values:
    return given(m.lu) & (plain(m.moments) != MAGNIFIED)


def _section(m: Inputs, code: Code) -> tuple[Column, Ties]:
    columns.require_column(m.b, m.h)
    bar, tie = bars_of(m.bar, code, "", "one bar"), bars_of(m.tie, code, ",tie", "the tie")
    d_c = step(m.cover + tie.db + bar.db / 2, "d′", "Face to bar center", LENGTH)
    Ab = step(solved(bar.area), "Ab", "Area of one bar", AREA)
    bars = Bars(m.n, bar.db, step(m.n * Ab, "Ast", "Longitudinal reinforcement", AREA))
    shape = where(plain(m.shape) == "Circle", "circle", "rectangle")
    section = cage(m.b, m.h, bars, d_c, m.bars_b, nan, shape)
    ties = Ties(tie, m.s, *legs_of(section, m.legs_h, m.legs_b, code), fallback(m.fyt, m.fy))
    return column_of(section, m.fc, m.fy, plain(m.transverse) == "Spiral"), ties


def struts_of(m: Inputs, section: Cage, code: Code) -> dict[str, Strut]:
    found = {}
    for x, turned in zip(AXES, (section, section.transposed()), strict=True):
        k = where(plain(m[f"k_{x}"]) > 1, 1.0, m[f"k_{x}"], ("the ends are taken as held", ""))
        found[x] = strut(
            turned, m.fc, lu=fallback(m.lu, 1.0), k=k, beta_d=m.beta_dns, code=code, axis=x
        )
    return found


def _frame(m: Inputs, struts: Mapping[str, Strut]) -> tuple[dict[str, Values], list[Check]]:
    results, checks = dict[str, Values](), list[Check]()
    for x, braced in struts.items():
        k, swaying = m[f"k_{x}"], sways(m, x)
        in_sway = braced.Pc * (1 + m.beta_dns) / k**2
        results |= {
            f"klu_r_{x}": where(given(m.lu), braced.klu_r * maximum(plain(k), 1.0), nan, QUIET),
            f"Pc_{x}": where(given(m.lu), braced.Pc, nan, QUIET),
            f"Pc_sway_{x}": where(given(m.lu) & (plain(k) > 1), in_sway, nan, QUIET),
            f"Q_{x}": where(
                given(m[f"drift_{x}"]), stability_index(m, x, fallback(m.sum_Pu, 0.0)), nan, QUIET
            ),
            f"sways_{x}": swaying,
        }
        checks.append(
            limit(
                "nonsway_k",
                "Effective length factor, nonsway frame",
                *(k, 1.0),
                clause=slenderness.ALIGNMENT_CHARTS,
                case=f"about {x}",
                applies=negate(swaying) & (plain(m.moments) != MAGNIFIED),
            )
        )
    return results, checks


def _outside_kern(section: Cage, Pu: Values, Mx: Values, My: Values, code: Code) -> Values:
    b, h, Pu, Mx, My = map(plain, (section.b, section.h, Pu, Mx, My))
    bent = where(section.circle, 8 * sqrt(Mx**2 + My**2) / h, 6 * Mx / h + 6 * My / b)
    return bent * (code.per_moment / code.per_force) > Pu


def _bent(case: Case, m: Inputs, struts: Mapping[str, Strut], code: Code) -> _Bent:
    Pu, results, checks, moments = case.Pu, {}, [], list[Values]()
    stable: Values = True
    for (x, side), bending in zip(AXES.items(), (case.x, case.y), strict=True):
        found = design_moment(Pu, bending.ends, struts[x], magnifies(m), code)
        stands, title = bending.stable & found.stable, f"Design moment about {x}"
        Mc = step(
            where(stands, found.Mc, 0.0, QUIET), f"Mc{x}", title, MOMENT, slenderness.MAGNIFIED
        )
        most = slenderness.STIFFNESS_FACTOR * struts[x].Pc
        checks += [
            *bending.checks,
            limit(
                f"buckling_{x}",
                f"Buckling about {x}",
                *(Pu, most, FORCE, slenderness.BUCKLING),
                applies=found.slender,
            ),
            limit(
                f"second_order_{x}",
                f"Second-order moment limit about {x}",
                *(Mc, found.most, MOMENT, slenderness.SECOND_ORDER),
                applies=found.slender & stands,
            ),
        ]
        results[f"Mc{x}"] = where(stands, Mc, nan, QUIET)
        results[f"V{side}"] = where(bending.shear_known, bending.Vu, nan, QUIET)
        results[f"delta_s{x}"] = where(sways(m, x) & bending.stable, bending.delta_s, nan, QUIET)
        stable, moments = stable & stands, [*moments, Mc]
    return _Bent(case, Forces(Pu, *moments), stable, results, checks)


def _under(
    bent: _Bent, ratio: Values, column: Column, cage: Cage, ties: Ties, code: Code
) -> _Checked:
    """`column` has the bars that torsion leaves, and `cage` has them all."""
    case, (Pu, Mcx, Mcy), stable, results, checks = bent
    results = results | {"ratio": where(stable, ratio, nan, QUIET)}
    title, cap = "Axial and flexural strength", column.axial_cap(code)
    strength = [
        Check("strength", title, ratio, 1.0, clause=columns.DESIGN_STRENGTH, applies=stable),
        Check("strength_axial", "Maximum axial strength", Pu, cap, FORCE, columns.AXIAL_CAP),
    ]
    shear, of_shear = unchecked(
        lambda: shear_checks(case.x.Vu, case.y.Vu, Pu, cage, column.fc, ties, code)
    )
    sheared = (plain(case.x.Vu) > 0) | (plain(case.y.Vu) > 0)
    of_shear = [each._replace(applies=plain(each.applies) & sheared) for each in of_shear]
    return _Checked(
        {name: where(case.acts, each, nan, QUIET) for name, each in results.items()},
        [
            each._replace(case=case.name, applies=plain(each.applies) & case.acts)
            for each in (*strength, *checks, *of_shear)
        ],
        bent.load,
        where(case.acts & stable, plain(ratio), -1.0),
        where(case.acts & (sheared | case.shear_known), plain(shear["ratio"]), -1.0),
        case.acts & (negate(stable) | _outside_kern(column.cage, Pu, Mcx, Mcy, code)),
    )


def _shared_surface(m: Inputs, column: Column, code: Code) -> Surface | None:
    """A plain sheet has one, and so has a single column that is checked as a plain sheet does."""
    by_rule = anywhere(m.get("by_rule", False))
    if not (writing() or (by_rule and np.ndarray not in map(type, m.values()))):
        return None
    with unnamed(everywhere=True):
        return Surface(untraced(column), code)


def _from_one_surface(
    surface: Surface, column: Column, bents: list[_Bent], code: Code
) -> tuple[list[Values], Callable[[Forces, Values], Values]]:
    """Each case's ratio as a plain sheet finds it, and what gives the steps of a load's ratio."""
    loads = [
        select(each.case.acts & each.stable, untraced(each.load), Forces(0.0, 0.0, 0.0))
        for each in tabulated("Loads on the section", bents)
    ]
    with unnamed(everywhere=True):
        ratios, best = shared_surface.ratios(surface, loads)

    def worked(load: Forces, ratio: Values) -> Values:
        has_axis = (ratio == best.ratio) & (ratio > 0)
        return capacity.worked_ratio(column, load, ratio, best.axis, has_axis, code)

    return ratios, worked


def _load_cases(
    m: Inputs,
    loadings: Mapping[int, Loading],
    cases: list[Case],
    column: Column,
    cage: Cage,
    ties: Ties,
    surface: Surface | None,
    code: Code,
) -> tuple[list[_Checked], list[Check]]:
    """What was found for each case, and the checks among which the worst are."""
    struts = struts_of(m, cage, code)
    with unnamed(everywhere=False):
        bents = [_bent(each, m, struts, code) for each in tabulated("Design moments", cases)]
        if surface:
            ratios, worked = _from_one_surface(surface, column, bents, code)
            if not writing():
                ratios = [
                    worked(each.load, ratio) for each, ratio in zip(bents, ratios, strict=True)
                ]
        else:
            ratios = [
                capacity.ratio_either_way(column, *each.load, True, code, summed=True)
                for each in bents
            ]
        rows = tabulated("Case", zip(bents, ratios, strict=True))
        checked = [_under(*each, column, cage, ties, code) for each in rows]
    if not writing():
        return checked, [check for each in checked for check in each.checks]

    def work(place: Values, loading: Loading) -> list[Check]:
        bent = _bent(case_of(m, 0, loading, code), m, struts, code)
        found = _under(
            bent, worked(bent.load, chosen(place, ratios)), column, cage, ties, code
        ).checks
        return [
            each._replace(demand=step(solved(each.demand), *_NOT_REWORKED[each.key], each.unit))
            if each.key in _NOT_REWORKED
            else each
            for each in found
        ]

    return checked, list(reworked([*loadings.values()], [c.checks for c in checked], work))


def _governing(cases: list[Case], checked: list[_Checked]) -> dict[str, Values]:
    strength: tuple[Values, ...] = (-1.0, nan, nan, nan)
    shear: tuple[Values, ...] = (-1.0, nan)
    for case, each in tabulated("Governing cases", zip(cases, checked, strict=True)):
        strength = select(each.strength > strength[0], (each.strength, *each.point), strength)
        shear = select(each.shear > shear[0], (each.shear, float(case.place)), shear)
    ratio, of_shear = (where(each[0] >= 0, each[0], nan) for each in (strength, shear))
    found = dict(zip(("Pu", "Mcx", "Mcy"), strength[1:], strict=True))
    return found | {"ratio_strength": ratio, "ratio_shear": of_shear, "shear_case": shear[1]}


def check(m: Inputs, code: Code) -> Outcome:
    loadings = factored_loads(m)
    column, ties = _section(m, code)
    with unnamed(everywhere=False):
        cases = cases_of(m, loadings, code)
    need = twisting.demand(m, cases, column, ties, code)
    net, ties = torsion.less_torsion(column, need), ties._replace(At_s=need.At_s)
    surface = _shared_surface(m, net, code)
    checked, checks = _load_cases(m, loadings, cases, net, column.cage, ties, surface, code)

    results: dict[str, Values] = {f"{name}_{n}": nan for name in BY_CASE for n in CASES}
    for case, each in zip(cases, checked, strict=True):
        results |= {f"{name}_{case.place}": value for name, value in each.results.items()}
    with unnamed(everywhere=True):
        results |= _governing(cases, checked) | diagram.curves(untraced(net), surface, code)
    results["phi_Pn_max"] = net.axial_cap(code)
    tension = reduce(or_, (each.tension for each in checked), need.counts)
    for more, limits in (
        unchecked(lambda: twisting.checked(m, cases, need, column, ties, code)),
        _frame(m, struts_of(m, column.cage, code)),
        detailing.bars(m, column, code),
        detailing.transverse(m, column, ties, code),
        detailing.lap_splice(m, column, ties, tension, code),
    ):
        results, checks = results | more, checks + limits

    unknown = (c.acts & negate(c.shear_known) for c in cases)
    b, h, second_order = plain(m.b), plain(m.h), plain(m.moments) == MAGNIFIED
    omitted = {
        "slenderness, with no lu": negate(given(m.lu) | second_order),
        "the 1.4 limit on second-order moments": second_order,
        "shear, with neither Vu nor lu": reduce(or_, unknown),
        "torsion, with no Tu": negate(given(m.Tu)),
        "room for the lap splice, which is longer than lu": (
            fallback(plain(results["lap"]), 0.0) > fallback(plain(m.lu), 1e9)
        ),
        "a wall's in-plane shear and distributed reinforcement, as the section is over 3 to 1": (
            maximum(b, h) > columns.WALL_BY_DEFINITION * minimum(b, h)
        ),
    }
    return Outcome(results, Verdict(checks, code), omitted)

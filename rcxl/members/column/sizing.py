"""A column's bars and ties by a direct rule, which a plain sheet can follow.

The area of steel is an estimate on the safe side. The check then judges the design as any other.
"""

from collections.abc import Sequence
from functools import reduce
from math import pi
from typing import NamedTuple

from rcxl.aci318 import columns, flexure, slenderness
from rcxl.aci318.bars import Bars, Size
from rcxl.aci318.materials import CRUSHING_STRAIN, beta1, yield_strain
from rcxl.aci318.spacing import column_clear_spacing
from rcxl.aci318.torsion import bar_spacing
from rcxl.arguments.bars import parts
from rcxl.core.code import Code
from rcxl.core.flow import aside, meaning, select, tabulated, unchecked
from rcxl.core.ops import (
    Values,
    at_least,
    ceil,
    fallback,
    floor,
    maximum,
    minimum,
    sqrt,
    where,
)
from rcxl.members.column import twisting
from rcxl.members.column.cages import usual_bars, usual_ties
from rcxl.members.column.cases import Case, factored_cases
from rcxl.members.column.check import magnifies, struts_of
from rcxl.members.column.governing import unnamed
from rcxl.members.column.moments import DesignMoment, design_moment, short_of
from rcxl.members.declaration import Inputs
from rcxl.sections.columns import ties as transverse
from rcxl.sections.columns import torsion
from rcxl.sections.columns.column import Cage, Column, column_of, gross_area
from rcxl.sections.columns.stepwise import MOST_BARS
from rcxl.sections.columns.surface import Forces, clipped
from rcxl.sections.columns.torsion import Torsion

_USUAL_PITCH, _WIDEST_PITCH = 6.0, 14.0
"""Of the bars around the section, in inches."""


class _Diagram(NamedTuple):
    """An interaction diagram in two parts, fitted to the solved strengths of a sweep of sections.

    Forces are shares of 0.85·f′c·Ag, and moments of that times the depth.
    """

    arm: Values
    """Of the steel when tension-controlled, as a share of the distance between the outer bars."""
    block: Values
    """The concrete's moment is then this times n·(1 − n)."""
    brittle_arm: Values
    balanced_moment: Values
    """Of the concrete. From there, a straight line runs to pure compression."""
    balanced_load: Values
    reach: Values
    """The load that the steel adds at the top of that line, as a share of its yield force."""
    onset: Values
    rate: Values
    """Where the second part starts to take over from the first, and how fast."""


def _diagram(column: Column, code: Code) -> _Diagram:
    strain = yield_strain(column.fy, code)
    ring = _Diagram(
        arm=0.398,
        block=0.259,
        brittle_arm=0.379 - 75 * strain,
        balanced_moment=0.077,
        balanced_load=0.745,
        reach=1.64 - 253 * strain,
        onset=0.081,
        rate=0.883,
    )
    box = _Diagram(
        arm=0.5,
        block=0.315,
        brittle_arm=0.462 - 84 * strain,
        balanced_moment=0.09,
        balanced_load=0.746,
        reach=1.537 - 217 * strain,
        onset=0.105,
        rate=0.87,
    )
    return select(column.cage.circle, ring, box)


def _steel_for(load: Forces, column: Column, code: Code) -> Values:
    """The area that carries one load, with bars spread evenly around the section."""
    cage, fc, fy, spiral = column
    crushing, fit = 0.85 * fc * gross_area(*cage[:3]), _diagram(column, code)
    p, lever = load.P * (code.per_force / crushing), code.per_moment / crushing
    x, y = maximum(load.Mx * (lever / cage.h), 1e-9), load.My * (lever / cage.b)
    bent = sqrt(squares := x * x + y * y)
    skew = where(cage.circle, 0.0, 2 * x * y / squares)
    spread = 1 - 2 * cage.d_c * (x * x / cage.h + y * y / cage.b) / squares

    n, m = p / flexure.PHI_TENSION, bent * (1 + 0.45 * skew) / flexure.PHI_TENSION
    held = clipped(n, 0.0, 0.5)
    ductile = (m - fit.block * held * (1 - held)) / (fit.arm * spread) + maximum(-n, 0.0)

    phi, arm = columns.phi_compression(spiral), fit.brittle_arm * spread
    n, m, tension = p / phi, bent * (1 + 0.14 * skew) / phi, -n
    linear = fit.reach * (fit.balanced_moment - m) + arm * (1 - n)
    constant = fit.balanced_moment * (1 - n) - m * (1 - fit.balanced_load)
    root = sqrt(maximum(linear**2 - 4 * arm * fit.reach * constant, 0.0))
    brittle = maximum((root - linear) / (2 * arm * fit.reach), (m - fit.balanced_moment) / arm)

    depth = beta1(fc, code) * CRUSHING_STRAIN / (CRUSHING_STRAIN + yield_strain(fy, code))
    share = fit.rate * ((p + bent) / (depth * (1 + spread) / 2) + 0.23 * skew - fit.onset)
    return maximum(ductile + clipped(share, 0.0, 1.0) * (brittle - ductile), tension) * (
        crushing / fy
    )


def _fewest_on_faces(m: Inputs, twisted: Values, code: Code) -> tuple[Values, Values]:
    """Along b and along h: a bar for each leg, and with torsion one at each maximum spacing."""
    along_b, along_h = (
        maximum(fallback(legs, 2.0), twisted * (1 + ceil((side - 2 * m.cover) / bar_spacing(code))))
        for legs, side in ((m.legs_h, m.b), (m.legs_b, m.h))
    )
    return along_b, along_h


def _cage(m: Inputs, bar: Bars, tie: Bars, n: Values, fewest: tuple[Values, Values]) -> Cage:
    """The bars are spread as evenly as the typed parts and the `fewest` on each face allow."""
    d_c, circle = m.cover + tie.db + bar.db / 2, m.shape == "Circle"
    b, h = m.b - 2 * d_c, m.h - 2 * d_c
    even = floor(1.5 + n / 2 * b / maximum(b + h, 1e-9))
    even = clipped(even, fewest[0], n / 2 + 2 - fewest[1])
    along_b = fallback(m.bars_b, where(fallback(m.n, 1.0) % 4 == 0, n / 4 + 1, even))
    along_b, along_h = select(circle, (2.0, 2.0), (along_b, maximum(n / 2 + 2 - along_b, 2.0)))
    return Cage(m.b, m.h, circle, n, bar.db, n * bar.area, d_c, along_b, along_h)


def _critical_load(Pu: Values, found: DesignMoment, Pc: Values) -> Values:
    """That at which the moment is at its second-order limit, from its value at another."""
    share = slenderness.STIFFNESS_FACTOR
    unmagnified = found.Mc * (1 - short_of(Pu, share * Pc) / (share * Pc))
    return Pu / (share * maximum(1 - unmagnified / maximum(found.most, 1e-9), 1e-3))


def _required_steel(
    m: Inputs, cases: Sequence[Case], trial: Column, Al: Values, code: Code
) -> Values:
    """Moments are magnified as for the minimum reinforcement, up to the second-order limit."""
    least = columns.least_steel(gross_area(*trial.cage[:3]))
    bare, lightest = (trial._replace(cage=trial.cage._replace(A_st=each)) for each in (0.0, least))
    limp, struts = (struts_of(m, each.cage, code) for each in (bare, lightest))

    def linear(wanted: Values, with_none: Values, with_least: Values) -> Values:
        return (wanted - with_none) * (least / (with_least - with_none))

    areas, caps = list[Values]([0.0]), (bare.axial_cap(code), lightest.axial_cap(code))
    for case in tabulated("Steel for each case", cases):
        moments, area = [], linear(case.Pu, *caps)
        for x, bending in zip(struts, (case.x, case.y), strict=True):
            found = design_moment(case.Pu, bending.ends, struts[x], magnifies(m), code)
            over = found.slender & (found.Mc > found.most)
            moments.append(where(over, found.most, found.Mc))
            stiff = linear(_critical_load(case.Pu, found, struts[x].Pc), limp[x].Pc, struts[x].Pc)
            area = maximum(area, where(over, stiff, 0.0))
        area = maximum(area, _steel_for(Forces(case.Pu, *moments), trial, code))
        areas.append(where(case.acts, area, 0.0))
    return maximum(least, reduce(maximum, areas) + Al)


def _first(sizes: Sequence[Size], tests: Sequence[Values]) -> tuple[Values, Bars]:
    """The first size whose test holds, or else the last."""
    options = [(each.name, Bars(1.0, each.db, each.area)) for each in sizes]
    pairs = reversed(list(zip(tests, options, strict=True)))
    return reduce(lambda rest, pair: select(pair[0], pair[1], rest), pairs, options[-1])


def _typed_or(typed: Values, other: tuple[Values, Bars], code: Code) -> tuple[Values, Bars]:
    return select(typed != "", (typed, (parts(typed, code) or [other[1]])[0]), other)


def _bars(
    m: Inputs, area: Values, trial: Column, twisted: Values, code: Code
) -> tuple[Values, Bars, Values]:
    """The smallest size that gives the area at about the usual pitch, and the count of it."""
    cage, inch = trial.cage, code.pick(us=1.0, si=25.4)
    b, h = cage.b - 2 * cage.d_c, cage.h - 2 * cage.d_c
    around, along_b = where(cage.circle, pi * h, 2 * (b + h)), fallback(m.bars_b, 2.0)
    on_b, on_h = _fewest_on_faces(m, twisted, code)
    fewest = 2 * (maximum(along_b, on_b) + on_h) - 4
    ring = maximum(6.0, twisted * 2 * ceil(around / (2 * bar_spacing(code)) + 0.1))
    fewest = maximum(
        where(cage.circle, ring, fewest), 2 * ceil(around / (2 * _WIDEST_PITCH * inch) - 0.5)
    )
    usual = minimum(maximum(2 * floor(around / (2 * _USUAL_PITCH * inch)), fewest), MOST_BARS)
    sizes = usual_bars(code)
    enough = [at_least(fallback(m.n, usual) * each.area, area) for each in sizes]
    name, bar = _typed_or(m.bar, _first(sizes, enough), code)
    rho = where(m.splice == "Lapped", columns.MOST_LAPPED_STEEL, columns.MOST_STEEL)
    room = around / (bar.db + column_clear_spacing(bar.db, m.dagg, code))
    most = minimum(rho * gross_area(*cage[:3]) / bar.area, room, MOST_BARS)
    n = maximum(
        2 * minimum(ceil(area / (2 * bar.area)), floor(most / 2)), minimum(fewest, MOST_BARS)
    )
    return name, bar, fallback(m.n, n)


def _ties(
    m: Inputs, cases: Sequence[Case], column: Column, need: Torsion, code: Code
) -> tuple[Values, Bars, Values]:
    """The smallest size that need not be close, for the greatest shears and the least load."""
    cage, fc, _, spiral = column
    (Vu_h, Vu_b), Pu = twisting.greatest_shears(cases), twisting.torque(m, cases).Pu_min
    fyt, (along_h, along_b) = fallback(m.fyt, m.fy), transverse.fewest_legs(cage, code)
    legs = fallback(m.legs_h, along_h), fallback(m.legs_b, along_b)
    unit = where(spiral, code.pick(us=0.25, si=5.0), code.pick(us=1.0, si=25.0))

    def spacings(tie: Bars) -> tuple[Values, Values]:
        least, most = transverse.spacing_limits(column, tie, fyt, m.cover, m.dagg, code)
        ties = transverse.Ties(tie, most, *legs, fyt, need.At_s)
        most = minimum(most, torsion.widest_tie_spacing(need, cage, fc, ties, code))
        most = minimum(most, transverse.spacing_for_shear(Vu_h, Vu_b, Pu, cage, fc, ties, code))
        return unit * ceil(least / unit), unit * floor(most / unit)

    def serves(size: Size) -> Values:
        least, most = spacings(Bars(1.0, size.db, size.area))
        wanted = fallback(m.s, where(spiral, least, maximum(least, code.pick(us=4.0, si=100.0))))
        smallest = transverse.smallest_transverse(cage.db, spiral, code)
        return at_least(size.db, smallest) & at_least(most, wanted)

    sizes = usual_ties(code)
    name, tie = _typed_or(m.tie, _first(sizes, [*map(serves, sizes)]), code)
    return name, tie, maximum(*spacings(tie))


def _sized(m: Inputs, code: Code) -> dict[str, Values]:
    cases, spiral = factored_cases(m, code), m.transverse == "Spiral"

    def assumed(typed: Values, size: Size) -> Bars:
        return _typed_or(typed, (size.name, size.times(1.0)), code)[1]

    def column(bar: Bars, tie: Size, n: Values, twisted: Values = 0.0) -> Column:
        fewest = _fewest_on_faces(m, twisted, code)
        return column_of(_cage(m, bar, assumed(m.tie, tie), n, fewest), m.fc, m.fy, spiral)

    count = fallback(m.n, 2 * fallback(m.bars_b, 4.0) + 4)
    trial = column(assumed(m.bar, usual_bars(code)[4]), usual_ties(code)[1], count)
    with aside("The rule for torsion"):
        d_s = m.cover + assumed(m.tie, usual_ties(code)[-1]).db / 2
        need = torsion.demand(twisting.torque(m, cases), trial, d_s, fallback(m.fyt, m.fy), code)
    area, twisted = _required_steel(m, cases, trial, need.Al, code), where(need.counts, 1.0, 0.0)
    with aside("The rule for bars and ties"):
        bar_name, bar, n = _bars(m, area, trial, twisted, code)
        chosen = column(bar, usual_ties(code)[-1], n, twisted)
        tie_name, tie, s = _ties(m, cases, chosen, need, code)
    names = {"bar": meaning(bar_name, [bar]), "tie": meaning(tie_name, [tie])}
    return names | {"n": n, "bars_b": chosen.cage.bars_b, "s": s}


def size(m: Inputs, code: Code) -> dict[str, Values]:
    with unnamed(everywhere=True):
        return unchecked(lambda: _sized(m, code))

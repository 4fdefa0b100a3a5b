"""A direct rule for a footing: its size from the soil pressure, its thickness from shear, and its
bars from the required area. It takes each force at its peak, which errs on the safe side.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from operator import and_
from typing import Any, NamedTuple

from rcxl.aci318 import footings, plain_concrete, punching, shear, slabs
from rcxl.aci318.bars import Bars
from rcxl.arguments.bars import group_of
from rcxl.core.code import Code
from rcxl.core.flow import aside, first_count, select, tabulated
from rcxl.core.ops import Values, ceil, fallback, given, maximum, minimum, negate, sqrt, where
from rcxl.members.footing import check
from rcxl.members.footing.demands import Footing
from rcxl.members.footing.mat import anchorage
from rcxl.members.loads import Loading
from rcxl.sections.bending.bar_trials import Offer
from rcxl.sections.slabs import perimeter

_LEVER = 1.5
"""A shear acts on this multiple of the thickness that is assumed while the plan is chosen."""
_MOST_STEEL = 0.009


class _Resultant(NamedTuple):
    """Of one combination: the whole load, the weight as a pressure, and e / L and e / B."""

    total: Values
    weight: Values
    shares: Sequence[Values]

    def peak(self, share: Values) -> Values:
        """Over the mean pressure, from the moment in one direction."""
        return where(6 * share > 1, 4 / (3 - 6 * minimum(share, 0.49)), 1 + 6 * share)


def _scale(code: Code) -> float:
    return code.per_moment / code.per_force


def _resultants(
    f: Footing, loadings: Sequence[Loading], lever: Values, code: Code
) -> Iterator[_Resultant]:
    scale = _scale(code)
    area, weight = f.plan.L * f.plan.B / scale**2, f.weight(code)
    for each in loadings:
        forces, total = each.forces, maximum(each.forces["P"] + each.dead * weight * area, 1e-9)
        moments = (abs(forces[f"M_{w}"]) * scale + abs(forces[f"H_{w}"]) * lever for w in "12")
        shares = [M / (total * side) for M, side in zip(moments, f.plan[:2], strict=True)]
        yield _Resultant(total, each.dead * weight, shares)


def _stands(f: Footing, code: Code) -> Values:
    """Whether the soil pressure, overturning and sliding are within their limits."""
    area, tests = f.plan.L * f.plan.B / _scale(code) ** 2, []
    service, light = f.loads.service, [each for each in f.loads.strength if each.dead < 1]
    for each, found in zip(service, _resultants(f, service, _LEVER * f.h, code), strict=True):
        (one, two), safety = found.shares, footings.safety_factor(each.dead)
        pressure = found.total / area * found.peak(one) * found.peak(two) - found.weight
        push = safety * sqrt(each.forces["H_1"] ** 2 + each.forces["H_2"] ** 2)
        tests += [pressure <= f.qa * (1 + 1e-10), 2 * safety * maximum(one, two) <= 1]
        tests.append(push <= fallback(f.friction, 1e9) * found.total)
    tests += [maximum(*each.shares) < 0.45 for each in _resultants(f, light, _LEVER * f.h, code)]
    return reduce(and_, tests)


def with_plan(f: Footing, overhang: Values, code: Code) -> Footing:
    """The smallest plan that stands, at the thickness which `f` assumes. A side that is absent
    overhangs by that much or more, and if both are absent the plan is square.
    """
    (L, B, c1, c2), unit = f.plan, code.pick(us=3.0, si=50.0)
    column = maximum(where(given(L), 0.0, c1), where(given(B), 0.0, c2))
    least = ceil(maximum(column + 2 * overhang, code.pick(us=18.0, si=450.0)) / unit)

    def sized(count: Values) -> Footing:
        side = unit * (least + count)
        return f._replace(plan=f.plan._replace(L=fallback(L, side), B=fallback(B, side)))

    return sized(first_count(lambda count: _stands(sized(count), code), 255.0, "Size in plan"))


def thinnest(holds: Callable[[Values], Values], least: Values, code: Code) -> Values:
    unit = code.pick(us=1.0, si=25.0)
    first = ceil(least / unit)
    return unit * (first + first_count(lambda n: holds(unit * (first + n)), 127.0, "Thickness"))


class Cantilever(NamedTuple):
    """In one direction. `pressure` is the greatest that bears on it, and `hung` the greatest
    weight that it carries where the base lifts, as a multiple of the footing's own.
    """

    overhang: Values
    width: Values
    pressure: Values
    hung: Values

    def moment(self, pressure: Values, code: Code) -> Values:
        return pressure * self.width * self.overhang**2 / (2 * _scale(code) ** 3)

    def shear(self, d: Values, code: Code) -> Values:
        return self.pressure * self.width * maximum(self.overhang - d, 0) / _scale(code) ** 2

    def for_flexure(self, f: Footing, d: Values, code: Code) -> Values:
        force = self.moment(self.pressure, code) * code.per_moment / 0.9
        block = 0.85 * f.fc * self.width
        return block * (d - sqrt(maximum(d**2 - 2 * force / block, 0))) / f.fy

    def steel(self, f: Footing, d: Values, code: Code) -> Values:
        least = slabs.minimum_ratio(f.fy, code) * f.h * self.width
        return maximum(self.for_flexure(f, d, code), least)

    def holds(self, f: Footing, d: Values, A_s: Values, code: Code) -> Values:
        Vc = shear.concrete_strength(shear.Web(self.width, d, f.fc, A_s, footing=True), False, code)
        needed = self.for_flexure(f, d, code)
        ductile = needed <= minimum(A_s * (1 + 1e-10), _MOST_STEEL * self.width * d)
        return (self.shear(d, code) <= shear.phi_shear() * Vc) & ductile & self.hangs(f, code)

    def hangs(self, f: Footing, code: Code) -> Values:
        h = plain_concrete.thickness_on_soil(f.h, code)
        strength = plain_concrete.design_moment(self.width, h, f.fc, code)
        return self.moment(self.hung * f.weight(code), code) <= strength


def cantilevers(f: Footing, code: Code) -> list[Cantilever]:
    L, B, c1, c2 = f.plan
    area, pressures, hung = L * B / _scale(code) ** 2, [0.0, 0.0], [0.0, 0.0]
    found = _resultants(f, f.loads.strength, _LEVER * f.h, code)
    for each in tabulated("Peak pressures", found):
        for way, share in enumerate(each.shares):
            mean = each.total / area
            pressures[way] = maximum(pressures[way], mean * each.peak(share) - each.weight)
            lightest = maximum(mean * (1 - 6 * share), 0)
            hung[way] = maximum(hung[way], each.weight - lightest)
    sides = ((L - c1) / 2, B), ((B - c2) / 2, L)
    return [Cantilever(*sides[way], pressures[way], hung[way] / f.weight(code)) for way in range(2)]


def bar_size(
    f: Footing, offers: Sequence[Offer], spacing: float, room: Values, code: Code
) -> Offer:
    """The largest that gives no more than the minimum reinforcement at that spacing, and that a
    hook can anchor within `room`. Else it is the smallest.
    """
    most, best = slabs.minimum_ratio(f.fy, code) * f.h * spacing, offers[0]
    ranks = []
    for each in tabulated("Bar sizes", offers):
        fits = (each.area <= most) & (shortest_anchorage(f, each.db, code) <= room)
        ranks.append(where(each.offered, where(fits, 1e4 + each.db, 1e3 - each.db), 0.0))
    rank = ranks[0]
    for each, rival in zip(offers[1:], ranks[1:], strict=True):
        best, rank = select(rival > rank, each, best), maximum(rank, rival)
    return best


def shortest_anchorage(f: Footing, db: Values, code: Code) -> Values:
    return minimum(*anchorage(f, db, 6 * db, code))


def least_overhang(f: Footing, offers: Sequence[Offer], typed: Values, code: Code) -> Values:
    """For the bars of that diameter, or if it is 0 for the smallest that are offered."""
    db = reduce(minimum, (where(each.offered, each.db, 1e3) for each in offers))
    return f.cover + shortest_anchorage(f, where(typed > 0, typed, db), code)


def _punching(f: Footing, d: Values, soil: bool, code: Code) -> tuple[Values, Values]:
    """Whether two-way shear is met, and the minimum reinforcement in a unit of width."""
    L, B, c1, c2 = f.plan
    P, *moments = (
        reduce(maximum, (abs(each.forces[name]) for each in f.loads.strength))
        for name in ("P", "M_1", "M_2")
    )
    p = perimeter.perimeter(c1, c2, d, "interior")
    inside = minimum(c1 + d, L) * minimum(c2 + d, B) / (L * B) if soil else 0.15
    vu = direct = perimeter.direct_stress(p, Vu := P * (1 - inside), code)
    for along, across, Mu in zip((p.one, p.two), (p.two, p.one), moments, strict=True):
        share = perimeter.transfer(p, along, across, Vu, Mu, False, code)
        vu = vu + share.moment * share.inner / share.Jc
    vc = punching.concrete_stress(c1, c2, d, p.bo, f.fc, "interior", False, code, footing=True)
    steel = punching.steel_per_width(
        direct, p.bo, d, f.fc, f.fy, "interior", False, code, footing=True
    )
    return vu <= shear.phi_shear() * vc, steel


def _count(
    f: Footing, way: Cantilever, run: Values, A_s: Values, size: Offer, code: Code
) -> Values:
    """Short bars, which `run` less than the width, are wider apart outside their band."""
    widest = footings.greatest_spacing(f.h, code)
    spaced = ceil((way.width - 2 * f.cover - size.db) / widest) + 1
    banded = where(run < way.width, ceil(1.1 * (way.width + run) / widest) + 2, 0.0)
    return maximum(ceil(A_s / size.area), spaced, banded)


def under_column(
    f: Footing, joint: check.Joint, typed: Sequence[Bars], offers: Sequence[Offer], code: Code
) -> dict[str, Any]:
    """`typed` has the bars each way, with no area where they are to be chosen. Sides are in the
    unit of a section.
    """
    h, usual = f.h, code.pick(us=0.75, si=20.0)
    with aside("Thickness for the dowels"):
        (_, _, c1, c2), scale = f.plan, 6 * _scale(code)
        forces = (each.forces for each in f.loads.strength)
        pulls = (scale * (abs(F["M_1"]) / c1 + abs(F["M_2"]) / c2) - F["P"] for F in forces)
        dowels = check.dowel_embedment(f, joint, reduce(maximum, pulls) > 0, code)
        dowels = where(joint.dowels.n > 0, dowels, 0.0)

    def least(db: Values) -> Values:
        return f.cover + maximum(footings.least_depth(code) + 1.5 * db, dowels + 2 * db)

    guess = thinnest(
        lambda h: _punching(f, h - f.cover - usual, False, code)[0], least(usual), code
    )
    f = f._replace(h=fallback(h, guess))
    db = maximum(typed[0].db, typed[1].db)
    f = with_plan(f, least_overhang(f, offers, db, code), code)
    ways = cantilevers(f, code)
    room = minimum(ways[0].overhang, ways[1].overhang) - f.cover
    size = bar_size(f, offers, code.pick(us=15.0, si=375.0), room, code)
    db = where((typed[0].n > 0) & (typed[1].n > 0), db, maximum(db, size.db))

    def trial(h: Values) -> tuple[Values, list[Values]]:
        at, d, first = f._replace(h=h), h - f.cover - db, f.plan.L >= f.plan.B
        ok, per_width = _punching(at, d, True, code)
        areas = []
        for way, own, long in zip(ways, typed, (first, negate(first)), strict=True):
            depth = where(long, d, d - db / 2)
            areas.append(maximum(way.steel(at, depth, code), per_width * way.width))
            ok = ok & way.holds(at, depth, where(own.n > 0, own.area, areas[-1]), code)
        return ok, areas

    steady = reduce(maximum, (each.hung for each in ways)) <= 0  # no weight is counted on
    start = maximum(least(db), where(steady, 0.0, f.h))
    h = fallback(h, thinnest(lambda h: trial(h)[0], start, code))
    with aside("Bars"):
        f, (L, B, _, _) = f._replace(h=h), f.plan
        counts = [
            _count(f, way, run, A_s, size, code)
            for way, run, A_s in zip(ways, (L, B), trial(h)[1], strict=True)
        ]
        counts = [where(L == B, maximum(*counts), n) for n in counts]
        straight: Values = True
        for way, n, own in zip(ways, counts, typed, strict=True):
            n, db = select(own.n > 0, own[:2], (n, size.db))
            closest = (minimum(way.width, L, B) - 2 * f.cover - db) / n
            straight = straight & (anchorage(f, db, closest, code)[0] <= way.overhang - f.cover)
    bars = {f"bars_{way}": group_of(n, size) for way, n in enumerate(counts, 1)}
    return {"L": L, "B": B, "h": h, **bars, "hooks": where(straight, "No", "Yes")}

"""The bars that run one way in a footing: what they must carry, and their checks."""

from collections.abc import Sequence
from math import nan
from typing import NamedTuple

from rcxl.aci318 import development, flexure, footings, hooks, plain_concrete, shear, slabs
from rcxl.aci318.bars import Bars
from rcxl.aci318.punching import TOP_STEEL
from rcxl.aci318.spacing import CLEAR_SPACING, clear_spacing
from rcxl.core.code import AREA, FORCE, LENGTH, LINE_LOAD, MOMENT, Code
from rcxl.core.ops import (
    QUIET,
    Values,
    anywhere,
    at_least,
    ceil,
    floor,
    maximum,
    minimum,
    negate,
    where,
)
from rcxl.core.provision import step
from rcxl.members.footing.demands import Case, Footing, worst
from rcxl.members.loads import Governing
from rcxl.sections.bending import capacity
from rcxl.sections.bending.beam import Beam
from rcxl.sections.checks import Check, limit


class Demand(NamedTuple):
    """On the bars that run in direction `way`, over their whole `width`."""

    way: int
    length: Values
    width: Values
    overhang: Values
    d: Values
    Mu: Governing
    Vu: Governing
    Mu_top: Governing
    As_slab: Values
    As_punching: Governing

    @property
    def As_min(self) -> Values:
        more = self.As_punching.value
        return where(more > self.As_slab, more, self.As_slab, QUIET)


def demand(
    f: Footing, factored: Sequence[Case], way: int, d: Values, punching: Governing, code: Code
) -> Demand:
    """`punching` is the minimum reinforcement that two-way shear asks for, in a unit of width."""
    L, B, c1, c2 = f.plan
    length, width, column = (L, B, c1) if way == 1 else (B, L, c2)
    forces = [case.bearing.cantilever(way, d) for case in factored]
    Mu, Vu, Mu_top = (worst(factored, each) for each in zip(*forces, strict=True))
    symbol, title, unit = f"As{way},min", "Minimum reinforcement", _units(f)[2]
    usual = step(
        slabs.minimum_ratio(f.fy, code) * f.h * width, symbol, title, unit, slabs.MINIMUM_STEEL
    )
    more = step(punching.value * width, symbol, f"{title} for two-way shear", unit, TOP_STEEL)
    overhang = (length - column) / 2
    return Demand(
        way, length, width, overhang, d, Mu, Vu, Mu_top, usual, Governing(more, punching.case)
    )


def _units(f: Footing) -> tuple[Values, Values, Values]:
    """Of force, moment and area. A wall's are for each unit of its length."""
    return (
        (LINE_LOAD, slabs.MOMENT_PER_WIDTH, slabs.AREA_PER_WIDTH)
        if f.wall
        else (FORCE, MOMENT, AREA)
    )


def _spread(f: Footing, need: Demand, bars: Bars, used: Values) -> tuple[Values, Values, Values]:
    """The bars in the band, and the minimum and maximum spacing. `used` is As,req over As."""
    if f.wall:
        return bars.n, need.width / bars.n, need.width / bars.n
    n, short, long = bars.n, need.length, need.width
    even = (long - 2 * f.cover - bars.db) / maximum(n - 1, 1)
    banded = negate(at_least(short, long))
    if not anywhere(banded):
        return n, even, even
    wanted = maximum(ceil(footings.band_share(short, long) * used * n), floor(n * short / long), 1)
    wanted = step(wanted, "n,req", "Short bars required in the band", clause=footings.BAND)
    outer = step(
        maximum(floor((n - wanted) / 2), 0), "n,out", "Short bars on each side of the band"
    )
    band = step(n - 2 * outer, "n,band", "Short bars in the band", clause=footings.BAND)
    within = step(
        minimum(short, long - 2 * f.cover - bars.db) / band, "s,band", "Spacing in the band", LENGTH
    )
    beyond = ((long - short + within - bars.db) / 2 - f.cover) / maximum(outer, 0.5)
    beyond = step(beyond, "s,out", "Spacing outside the band", LENGTH)
    closest = where(outer > 0, minimum(within, beyond), within, QUIET)
    spacings = (where(banded, s, even, QUIET) for s in (closest, maximum(within, beyond)))
    return where(banded, band, n, QUIET), *spacings


class Mat(NamedTuple):
    """`band` of the bars lie in the band, or all if there is none."""

    results: dict[str, Values]
    band: Values
    checks: list[Check]


def _named(f: Footing, need: Demand, checks: list[Check]) -> list[Check]:
    if f.wall:
        return checks
    side = f", bars along {'LB'[need.way - 1]}"
    return [each._replace(key=f"{each.key}_{need.way}", title=each.title + side) for each in checks]


def anchorage(
    f: Footing, db: Values, closest: Values, code: Code, way: str = ""
) -> tuple[Values, Values]:
    """The development length of bars at that spacing: straight, and hooked."""
    cb = maximum(minimum(f.cover + db / 2, closest / 2), db / 2)
    cb = step(cb, f"cb{way}", "Cover to the bar's center, or half the spacing", LENGTH)
    bond = development.Bond(
        f.fc, f.fy, cb, Ktr=0.0, top=False, coating="none", lightweight=False, tight=False
    )
    hook = hooks.Setting(
        f.fc,
        f.fy,
        confined=hooks.confined_by_spacing(closest, db, code),
        side_cover=hooks.covered_at_side(f.cover, db, code),
        coating="none",
        lightweight=False,
    )
    ld = development.development_length(db, bond, 1, code)
    return ld, hooks.development_length(db, hook, 1, code)


def mat(f: Footing, need: Demand, bars: Bars, hooked: Values, code: Code) -> Mat:
    (way, _, b, _, d, Mu, Vu, *_), (force, moment, area) = need, _units(f)
    section = Beam(b, d, f.fc, f.fy, nan, b, 0.0, d, False)
    A_s = where(bars.area > 0.1 * b * d, 0.1 * b * d, bars.area, QUIET)  # brittle long before that
    state = capacity.strength(section, A_s, 0.0, code)
    eps_t = capacity.net_tensile_strain(section, state.c)
    phi_Mn = flexure.phi(eps_t, f.fy, code) * state.Mn
    phi_Mn = step(phi_Mn, f"φMn{way}", "Design moment strength", moment, slabs.STRENGTH)

    band, closest, widest = _spread(
        f, need, bars, maximum(Mu.value / phi_Mn, need.As_min / bars.area)
    )
    widest = step(widest, f"s{way}", "Widest bar spacing", LENGTH)
    closest = step(closest, f"s{way},c", "Closest bar spacing", LENGTH)
    least = bars.db + clear_spacing(bars.db, code.pick(us=0.75, si=20), code)
    least = maximum(least, development.spacing_without_ties(f.fy, code))

    Vc = shear.concrete_strength(shear.Web(b, d, f.fc, A_s, footing=True), False, code, str(way))
    phi_Vc = step(shear.phi_shear() * Vc, f"φVc{way}", "Design shear strength", force)

    ld, ldh = anchorage(f, bars.db, closest, code, str(way))
    la = step(
        need.overhang - f.cover,
        f"la{way}",
        "Available embedment length",
        LENGTH,
        footings.ANCHORAGE,
    )
    length = where(hooked, minimum(ld, ldh), ld, QUIET)

    minimum_steel, (for_punching, case) = ("minimum", "Minimum reinforcement"), need.As_punching
    checks = [
        Check("shear", "One-way shear", Vu.value, phi_Vc, force, shear.STRENGTH, Vu.case),
        Check("flexure", "Flexure", Mu.value, phi_Mn, moment, slabs.STRENGTH, Mu.case),
        limit(
            "ductility",
            "Minimum tensile strain",
            flexure.least_beam_strain(f.fy, code),
            eps_t,
            clause=slabs.DUCTILITY,
        ),
        limit(*minimum_steel, need.As_slab, bars.area, area, slabs.MINIMUM_STEEL),
        limit(*minimum_steel, for_punching, bars.area, area, TOP_STEEL, case),
        limit(
            "spacing_max",
            "Maximum spacing",
            widest,
            footings.greatest_spacing(f.h, code),
            LENGTH,
            footings.SPACING,
        ),
        limit("spacing_min", "Minimum spacing", least, closest, LENGTH, CLEAR_SPACING),
        limit("anchorage", "Development length", length, la, LENGTH, footings.ANCHORAGE),
    ]
    results = {"Mu": Mu.value, "phi_Mn": phi_Mn, "As_min": need.As_min, "As_prov": bars.area}
    results |= {"s": widest, "Vu": Vu.value, "phi_Vc": phi_Vc, "la": la, "ld": ld, "ldh": ldh}
    return Mat(results, band, _named(f, need, checks))


def top_in_tension(f: Footing, need: Demand, code: Code) -> Check:
    """Where the base lifts, the footing hangs from the column, and its top has no bars."""
    h = plain_concrete.thickness_on_soil(f.h, code)
    strength = plain_concrete.design_moment(need.width, h, f.fc, code)
    (Mu, case), title = need.Mu_top, "Negative moment, unreinforced top"
    return Check("top", title, Mu, strength, _units(f)[1], plain_concrete.FLEXURE, case, Mu > 0)

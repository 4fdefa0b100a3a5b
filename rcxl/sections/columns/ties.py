"""A column's ties or spiral. A shear along h goes with Mux, and one along b with Muy."""

from collections.abc import Sequence
from math import pi
from typing import NamedTuple

from rcxl.aci318 import columns, shear
from rcxl.aci318.bars import Bars
from rcxl.aci318.spacing import past_aggregate
from rcxl.core.code import AREA, AREA_PER_LENGTH, FORCE, LENGTH, Code
from rcxl.core.flow import select
from rcxl.core.ops import (
    QUIET,
    Values,
    anywhere,
    at_least,
    fallback,
    given,
    maximum,
    minimum,
    negate,
    plain,
    require,
    sqrt,
    where,
)
from rcxl.core.provision import step
from rcxl.sections.checks import NO_CAPACITY, Check, limit
from rcxl.sections.columns.column import Cage, Column, gross_area
from rcxl.sections.rules import outcome


class Ties(NamedTuple):
    bar: Bars
    s: Values
    legs_h: Values
    """Legs that run along h."""
    legs_b: Values
    fyt: Values
    At_s: Values = 0.0
    """What torsion takes of an outer leg. Every leg takes an equal share of the shear."""


class _Way(NamedTuple):
    """The check along one side."""

    phi_Vn: Values
    ratio: Values
    required: Values
    checks: list[Check]


_FAULTS = {
    "shear_section": "section too small",
    "shear_spacing": "spacing too wide",
    "shear_minimum": "below the minimum",
}
"""The released values of `status`, in the order of blame. Any other is a want of strength."""


def fewest_legs(cage: Cage, code: Code) -> tuple[Values, Values]:
    """Along h and along b: the hoop's two, and the cross-ties that the bars need."""
    along_h, along_b = (
        where(cage.circle, 2.0, 2 + columns.cross_ties(count, spacing - cage.db, code), QUIET)
        for count, spacing in zip((cage.bars_b, cage.bars_h), cage.face_spacings(), strict=True)
    )
    return along_h, along_b


def legs_of(cage: Cage, legs_h: Values, legs_b: Values, code: Code) -> tuple[Values, Values]:
    """Those that are given, or else the fewest."""
    message = "legs_h and legs_b are for a rectangle: a hoop or a spiral has two legs"
    require(negate(cage.circle & (given(legs_h) | given(legs_b))), message)
    require(
        negate((legs_h > cage.bars_b) | (legs_b > cage.bars_h)),
        "each leg must hold a bar: legs_h is at most bars_b, and legs_b at most bars_h",
    )
    along_h, along_b = fewest_legs(cage, code)
    return fallback(legs_h, along_h), fallback(legs_b, along_b)


def spacing_limits(
    column: Column, tie: Bars, fyt: Values, cover: Values, dagg: Values, code: Code
) -> tuple[Values, Values]:
    """The minimum and maximum spacing of the ties, or pitch of the spiral, apart from shear."""
    cage, fc, _, spiral = column
    closest = tie.db + past_aggregate(0.0, dagg)
    closest = step(closest, "s,min", "Minimum spacing of the ties", LENGTH, columns.TIE_SPACING)
    limits = closest, columns.tie_spacing(cage.b, cage.h, cage.db, tie.db)
    if not anywhere(spiral):
        return limits
    core = step(cage.h - 2 * cover, "Dch", "Core diameter, to the outside of the spiral", LENGTH)
    Ach = step(pi * core**2 / 4, "Ach", "Core area", AREA)
    volume = columns.spiral_ratio(gross_area(*cage[:3]), Ach, fc, fyt, code)
    pitch = columns.greatest_pitch(volume, core, tie.db, tie.area, code)
    return select(spiral, (columns.least_pitch(tie.db, dagg, code), pitch), limits)


def smallest_transverse(db: Values, spiral: Values, code: Code) -> Values:
    """The diameter of the smallest tie for those bars, or of the smallest spiral."""
    return where(spiral, columns.smallest_transverse_bar(code), columns.least_tie(db, code), QUIET)


def _along(side: str, Vu: Values, web: shear.Web, legs: Values, ties: Ties, code: Code) -> _Way:
    mark, phi = f",{side}", shear.phi_shear()
    steel = legs * ties.bar.area / ties.s
    steel = step(steel, f"(Av/s){side}", f"Ties that run along {side}", AREA_PER_LENGTH)
    least = shear.minimum_stirrups(web.b, web.fc, ties.fyt, code)
    tied, bare = columns.concrete_shear(web, code, mark)
    title = f"Whether the shear along {side} needs ties"
    required = step(Vu > 0.5 * phi * bare, f"needed{mark}", title, clause=columns.TIES_FOR_SHEAR)
    close = at_least(shear.limit_along(web.d, True, code), ties.s)
    widest = shear.limit_along(web.d, False, code)
    widest = step(
        widest, f"s,max{mark}", "Maximum spacing for shear", LENGTH, columns.SHEAR_SPACING
    )
    most = shear.greatest_steel_shear(web, code)
    left = where(plain(ties.At_s) > 0, maximum(steel - legs * ties.At_s, 0.0), steel, QUIET)
    Vs = left * shear.usable_yield(ties.fyt, code) * web.d / code.per_force
    Vs = minimum(Vs, where(close, most, shear.heavy_steel_shear(web, code), QUIET))
    Vs = where(at_least(widest, ties.s), Vs, 0.0, ("", "they are too far apart to count"))
    Vs = step(Vs, f"Vs{mark}", "Shear strength of the ties", FORCE, shear.STEEL)
    strength = phi * (where(at_least(steel, least), tied, bare, QUIET) + Vs)
    strength = step(strength, f"φVn{mark}", "Design shear strength", FORCE, shear.STRENGTH)
    ceiling = step(phi * (tied + most), f"φVn,max{mark}", "Maximum design shear strength", FORCE)
    # Tension can leave no strength at all, and that is no want of demand.
    some = plain(strength) > plain(Vu) / NO_CAPACITY
    ratio = Vu / where(some, strength, 1.0, QUIET)
    ratio = where(some, ratio, where(Vu > 0, NO_CAPACITY, 0.0), QUIET)
    checks = [
        Check(f"shear_{side}", f"Shear along {side}", Vu, strength, FORCE, shear.STRENGTH),
        limit("shear_section", "Section size for shear", Vu, ceiling, FORCE, shear.SECTION_LIMIT),
        limit(
            "shear_spacing",
            "Tie spacing for shear",
            *(ties.s, widest, LENGTH, columns.SHEAR_SPACING),
            applies=required,
        ),
        limit(
            "shear_minimum",
            "Minimum shear reinforcement",
            *(least, steel, AREA_PER_LENGTH, columns.TIES_FOR_SHEAR),
            applies=required,
        ),
    ]
    ratio = step(ratio, f"ratio{mark}", f"Demand over capacity, along {side}")
    return _Way(strength, ratio, required, checks)


def shears_by_side(Vu_h: Values, Vu_b: Values, cage: Cage) -> tuple[Values, Values]:
    along_h = where(cage.circle, sqrt(Vu_h**2 + Vu_b**2), abs(Vu_h), QUIET)
    return along_h, where(cage.circle, 0.0, abs(Vu_b), QUIET)


def usable_load(Pu: Values, Ag: Values, fc: Values, code: Code) -> Values:
    """For shear and torsion. Heavy steel can carry more than f′c·Ag."""
    Nu = minimum(Pu, 0.99 * fc * Ag / code.per_force)
    return where(Nu < Pu, Nu, Pu, QUIET)


def webs(Pu: Values, cage: Cage, fc: Values, code: Code) -> tuple[shear.Web, shear.Web]:
    """For a shear along h, and along b."""
    circle, Ag = cage.circle, gross_area(cage.b, cage.h, cage.circle)
    Nu = usable_load(Pu, Ag, fc, code)

    def web(side: str, width: Values, depth: Values, face: Values) -> shear.Web:
        d = where(circle, 0.8 * depth, depth - cage.d_c, QUIET)
        d = step(d, f"d,{side}", f"Effective depth along {side}", LENGTH, columns.ROUND_WEB)
        A_s = where(circle, cage.A_st / 4, face * cage.A_st / cage.n, QUIET)
        A_s = step(minimum(A_s, 0.1 * width * d), f"As,{side}", "Steel at the tension face", AREA)
        return shear.Web(width, d, fc, A_s, Nu, Ag)

    return web("h", cage.b, cage.h, cage.bars_b), web("b", cage.h, cage.b, cage.bars_h)


def spacing_for_shear(
    Vu_h: Values, Vu_b: Values, Pu: Values, cage: Cage, fc: Values, ties: Ties, code: Code
) -> Values:
    """One that passes `shear_checks` if the section is large enough. That of `ties` is not used."""
    sides, phi, widest = webs(Pu, cage, fc, code), shear.phi_shear(), list[Values]()
    shears, concrete = (
        shears_by_side(Vu_h, Vu_b, cage),
        [columns.concrete_shear(w, code, "") for w in sides],
    )
    shares = [
        Vu / maximum(phi * tied, 1e-9) for Vu, (tied, _) in zip(shears, concrete, strict=True)
    ]
    full = where(minimum(*shares) > 0.5, columns.shear_both_ways(1.0, 1.0, code), 1.0)
    for Vu, web, (tied, bare), legs in zip(shears, sides, concrete, ties[2:4], strict=True):
        Vs = shear.required_steel_shear(Vu * full, tied)
        steel = shear.steel_for_strength(Vs, web.d, ties.fyt, code) + legs * ties.At_s
        steel = maximum(steel, shear.minimum_stirrups(web.b, fc, ties.fyt, code))
        most = shear.limit_along(web.d, Vs > shear.heavy_steel_shear(web, code), code)
        widest.append(
            where(Vu > 0.5 * phi * bare, minimum(most, legs * ties.bar.area / steel), 1e9)
        )
    return minimum(*widest)


def shear_checks(
    Vu_h: Values, Vu_b: Values, Pu: Values, cage: Cage, fc: Values, ties: Ties, code: Code
) -> tuple[dict[str, Values], list[Check]]:
    """A circle takes the resultant, which is reported along h."""
    Vu_h, Vu_b = shears_by_side(Vu_h, Vu_b, cage)
    along_h, along_b = webs(Pu, cage, fc, code)
    one = _along("h", Vu_h, along_h, ties.legs_h, ties, code)
    two = _along("b", Vu_b, along_b, ties.legs_b, ties, code)
    ratio = columns.shear_both_ways(one.ratio, two.ratio, code)
    interact = plain(ratio) > maximum(plain(one.ratio), plain(two.ratio))
    both = Check(
        "shear_biaxial", "Biaxial shear", ratio, 1.0, clause=columns.BOTH_SHEARS, applies=interact
    )
    results = {
        "legs_h": ties.legs_h,
        "legs_b": ties.legs_b,
        "phi_Vn_h": one.phi_Vn,
        "phi_Vn_b": two.phi_Vn,
        "required": one.required | two.required,
        "ratio": ratio,
    }
    return results, [one.checks[0], two.checks[0], both, *one.checks[1:], *two.checks[1:]]


def is_met(check: Check) -> Values:
    return negate(check.applies) | at_least(check.capacity, check.demand)


def shear_status(checks: Sequence[Check]) -> dict[str, Values]:
    weak = "not strong enough"
    rules: dict[str, Values] = dict.fromkeys((*_FAULTS.values(), weak), True)
    for check in checks:
        rules[_FAULTS.get(check.key, weak)] &= is_met(check)
    return outcome(rules)

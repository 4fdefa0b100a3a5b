"""Choosing stirrups for a section, and checking those that it has.

Every leg takes an equal share of the shear, and the two outer legs take the torsion as well.
"""

from typing import NamedTuple

from rcxl.aci318 import shear, torsion
from rcxl.aci318.bars import A615, METRIC, Bars, up_to_no_8
from rcxl.aci318.spacing import usual_cover
from rcxl.core.code import AREA, AREA_PER_LENGTH, FORCE, LENGTH, STRESS, Code
from rcxl.core.ops import (
    QUIET,
    Values,
    at_least,
    ceil,
    fallback,
    floor,
    given,
    maximum,
    minimum,
    negate,
    plain,
    remark,
    require,
    where,
)
from rcxl.core.provision import provision, step
from rcxl.sections.checks import Check, Verdict, limit
from rcxl.sections.shear.web_steel import Demand, require_large_enough


class Stirrup(NamedTuple):
    """A bar and where it lies: `d_s` from each face to its centre, and `width` between those."""

    db: Values
    area: Values
    d_s: Values
    width: Values


def stirrup(bar: Bars, cover: Values, b: Values, code: Code) -> Stirrup:
    usual = code.pick(us=A615[3], si=METRIC[10])
    title = f"of the stirrup's bar, taken as {usual.name}"
    db = where(given(bar.db), bar.db, step(usual.db, "db", f"Diameter {title}", LENGTH))
    area = where(given(bar.db), bar.area, step(usual.area, "Ab", f"Area {title}", AREA))
    message = "bar is {db} {length} across, and the code has no stirrup above No. 8 (25)"
    require(up_to_no_8(db, code), message, db=db)
    cover = fallback(cover, usual_cover(code))
    d_s = step(cover + db / 2, "ds", "From the face to the stirrup's centre", LENGTH)
    message = "a stirrup with {cover} {length} of cover does not fit in b = {b} {length}"
    require(at_least(b, 2 * d_s), message, cover=cover, b=b)
    return Stirrup(db, area, d_s, step(b - 2 * d_s, "xo", "Width of the stirrup", LENGTH))


def leg_spacing(bent: Stirrup, legs: Values) -> Values:
    """A single leg is held to the limit as if it were two."""
    gap = where(legs > 1, bent.width / (legs - 1), bent.width, QUIET)
    return step(gap, "sw", "Spacing of legs across the web", LENGTH)


def _require_buildable(need: Demand, bent: Stirrup, legs: Values) -> None:
    require(negate(need.torsion.counts & (legs < 2)), "torsion needs a closed stirrup: 2 legs")
    message = "{legs} legs do not fit side by side in b = {b} {length}"
    require(at_least(bent.width, (legs - 1) * bent.db), message, legs=legs, b=need.web.b)


def _leg_demand(need: Demand, legs: Values) -> Values:
    leg = maximum(need.Av_s / legs + need.torsion.At_s, need.Av_s_min / legs)
    title = "Steel that an outer leg needs"
    return step(leg, "(Ab/s)req", title, AREA_PER_LENGTH)


def legs_for(need: Demand, bent: Stirrup, unit: Values, code: Code) -> Values:
    """The fewest that meet the limit across the web and leave room to place the concrete."""
    roomy = code.pick(us=3, si=75)
    target = minimum(ceil(roomy / plain(unit)), floor(plain(need.s_max / unit))) * plain(unit)
    spare = plain(bent.area) / maximum(target, plain(unit))
    for_shear = plain(need.Av_s) / maximum(spare - plain(need.torsion.At_s), 1e-9)
    wanted = ceil(maximum(for_shear, plain(need.Av_s_min) / spare))
    wanted = minimum(wanted, floor(plain(bent.width) / roomy) + 1)
    fewest = shear.fewest_legs(bent.width, need.across_max, code)
    more = step(wanted, "n,s", "Legs that keep the stirrups far enough apart to place concrete")
    chosen = where(wanted > fewest, maximum(fewest, more), fewest, QUIET)
    return step(chosen, "legs", "Legs", clause=shear.SPACING)


def choose_legs(need: Demand, bent: Stirrup, legs: Values, unit: Values, code: Code) -> Values:
    legs = where(given(legs), legs, legs_for(need, bent, unit, code))
    _require_buildable(need, bent, legs)
    require(
        at_least(need.across_max, leg_spacing(bent, legs)),
        "{legs} legs are too far apart across the web: {code} {clause} needs {fewest} here",
        legs=legs,
        fewest=shear.fewest_legs(bent.width, need.across_max, code),
        clause=shear.SPACING,
    )
    return legs


def closest_spacing(code: Code) -> float:
    """That can be built."""
    return code.pick(us=2.0, si=50.0)


def widest_spacing(need: Demand, bent: Stirrup, legs: Values) -> Values:
    enough = step(bent.area / _leg_demand(need, legs), "s,req", "Spacing for that steel", LENGTH)
    return minimum(enough, need.s_max)


def choose_spacing(need: Demand, bent: Stirrup, legs: Values, unit: Values, code: Code) -> Values:
    most = widest_spacing(need, bent, legs)
    spacing = step(unit * floor(most / unit), "s", "Spacing, rounded down", LENGTH)
    require(
        at_least(spacing, closest_spacing(code)),
        "the stirrups would be {most} {length} apart at most, which rounds down to {s} {length}: "
        "too close to build. Use a larger bar, more legs, a finer increment or a larger section",
        most=most,
        s=spacing,
    )
    return spacing


def increment(unit: Values, code: Code) -> Values:
    return fallback(unit, code.pick(us=1.0, si=25.0))


def design(
    need: Demand, bent: Stirrup, legs: Values, unit: Values, code: Code
) -> tuple[Values, Values]:
    """Legs and spacing: never less than the minimum stirrups, whether or not they are required."""
    require_large_enough(need, code)
    unit = increment(unit, code)
    legs = choose_legs(need, bent, legs, unit, code)
    return legs, choose_spacing(need, bent, legs, unit, code)


@provision(shear.STEEL, "Vs", FORCE)
def steel_strength(need: Demand, bent: Stirrup, legs: Values, s: Values, code: Code) -> Values:
    """Shear strength of the stirrups.

    They count for more than the shear that halves the limits on spacing only if they meet those,
    and for nothing if a crack could pass between them.
    """
    web, twisted = need.web, need.torsion
    left = remark(maximum(bent.area / s - twisted.At_s, 0), "torsion takes its share first")
    steel = legs * where(twisted.counts, left, bent.area / s, QUIET)
    force = steel * shear.usable_yield(need.fyt, code) * web.d / code.per_force
    close = at_least(shear.limit_along(plain(web.d), True, code), s)
    close = close & at_least(shear.limit_across(web, True, code), leg_spacing(bent, legs))
    most = where(
        close, shear.greatest_steel_shear(web, code), shear.heavy_steel_shear(web, code), QUIET
    )
    crossed = at_least(shear.limit_along(plain(web.d), False, code), s)
    return where(crossed, minimum(force, most), 0.0, ("", "they are too far apart to count"))


@provision(shear.STRENGTH, "φVn", FORCE)
def design_strength(Vc: Values, Vs: Values) -> Values:
    """Design shear strength."""
    return shear.phi_shear() * (Vc + Vs)


FAULTS = {
    "section too small": ["section"],
    "spacing too wide": ["stirrup_spacing"],
    "legs too far apart": ["stirrup_legs"],
    "below the minimum": ["stirrup_minimum"],
    "not strong enough": ["shear", "torsion"],
}
"""Each status, with the stems of its checks' keys."""


def checked(
    need: Demand, bent: Stirrup, legs: Values, s: Values, code: Code, case: Values = ""
) -> tuple[dict[str, Values], list[Check]]:
    """The strengths and limits of the stirrups that a section has, and their checks."""
    _require_buildable(need, bent, legs)
    require(s > bent.db, "s = {s} {length} is no more than the bar's diameter", s=s)
    twisted = need.torsion
    steel = step(legs * bent.area / s, "Av/s", "Stirrups provided", AREA_PER_LENGTH)
    enough, across = at_least(steel, need.Av_s_min), leg_spacing(bent, legs)
    Vc = shear.concrete_strength(need.web, enough, code)
    Vs = steel_strength(need, bent, legs, s, code)
    strength = design_strength(Vc, Vs)
    ratio = where(need.Vu > 0, need.Vu / strength, 0.0, QUIET)
    with_torsion = maximum(ratio, twisted.At_s * s / bent.area, twisted.stress / twisted.stress_max)
    ratio = where(twisted.counts, with_torsion, ratio, QUIET)
    ratio = step(ratio, "ratio", "Demand over capacity")
    most = shear.phi_shear() * (need.Vc + shear.greatest_steel_shear(need.web, code))
    most = step(most, "φVn,max", "Maximum design shear strength", FORCE, shear.SECTION_LIMIT)
    leg = step(bent.area / s, "At,prov/s", "Closed stirrups provided, in one leg", AREA_PER_LENGTH)
    stress, gaps = (twisted.stress, twisted.stress_max), (across, need.across_max)
    torque, needed = (case, twisted.counts), (case, need.required)
    checks = [
        Check("shear", "Shear", need.Vu, strength, FORCE, shear.STRENGTH, case),
        Check(
            "section_shear",
            "Section size for shear",
            need.Vu,
            most,
            FORCE,
            shear.SECTION_LIMIT,
            case,
        ),
        Check("torsion", "Torsion", twisted.At_s, leg, AREA_PER_LENGTH, torsion.COMBINED, *torque),
        Check(
            "section_torsion",
            "Section size for torsion",
            *stress,
            STRESS,
            torsion.ADEQUACY,
            *torque,
        ),
        limit("stirrup_spacing", "Stirrup spacing", s, need.s_max, LENGTH, shear.SPACING, *needed),
        limit("stirrup_legs", "Leg spacing across the web", *gaps, LENGTH, shear.SPACING, *needed),
        limit(
            "stirrup_minimum",
            "Minimum shear reinforcement",
            need.Av_s_min,
            steel,
            AREA_PER_LENGTH,
            shear.NEEDED,
            *needed,
        ),
    ]
    results = {
        "Vc": Vc,
        "Vs": Vs,
        "phi_Vn": strength,
        "required": need.required,
        "Av_s": steel,
        "Av_s_min": need.Av_s_min,
        "s_max": need.s_max,
        "across": across,
        "across_max": need.across_max,
        "Al": twisted.Al,
        "ratio": ratio,
    }
    return results, checks


def check(need: Demand, bent: Stirrup, legs: Values, s: Values, code: Code) -> dict[str, Values]:
    results, checks = checked(need, bent, legs, s, code)
    status = Verdict(checks, code).status(FAULTS)
    return results | {
        "status": step(status, "status", "First rule that is broken, if any"),
        "ok": step(status == "OK", "ok", "Whether every rule is met"),
    }

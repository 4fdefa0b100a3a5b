"""Torsion of solid sections, with closed stirrups in the web and struts at 45°."""

from math import nan, pi
from typing import NamedTuple

from rcxl.aci318.materials import lightweight_factor
from rcxl.aci318.shear import Web, phi_shear, root_fc, usable_yield
from rcxl.core.code import AREA, AREA_PER_LENGTH, LENGTH, MOMENT, STRESS, Clause, Code
from rcxl.core.ops import (
    QUIET,
    Values,
    anywhere,
    at_least,
    ceil,
    given,
    maximum,
    minimum,
    negate,
    require,
    sqrt,
    where,
)
from rcxl.core.provision import provision, step

FLANGES = Clause("9.2.4.4", aci11="11.5.1.1")
THRESHOLD = Clause("22.7.4.1", aci11="11.5.1")
CRACKING = Clause("22.7.5.1", aci11="11.5.2.2")
NEGLECTED = Clause("22.7.1.1", aci11="11.5.1")
COMPATIBILITY = Clause("22.7.3.2", aci11="11.5.2.2")
ADEQUACY = Clause("22.7.7.1", aci11="11.5.3.1")
COMBINED = Clause("9.5.4.3", aci11="11.5.3.8")
BAR_SPACING = Clause("9.7.5.1", aci11="11.5.6.2")
BAR_SIZE = Clause("9.7.5.2", aci11="11.5.6.2")
LEAST_LONGITUDINAL = Clause("9.6.4.3", aci11="11.5.5.3")
BAR_PER_SPACING = 0.042
"""The minimum diameter of a longitudinal bar, over the spacing of the stirrups."""


class Outline(NamedTuple):
    """The concrete that resists torsion before it cracks."""

    Acp: Values
    pcp: Values


class Hoop(NamedTuple):
    """The centreline of the closed stirrup."""

    x: Values
    y: Values
    Aoh: Values
    ph: Values


def outline(b: Values, h: Values, hf: Values = nan, flanges: Values = 0) -> Outline:
    """The web, and as much of a slab on one or both sides as counts."""
    flanged = flanges > 0
    require(given(hf) | negate(flanged), "hf is needed with flanges")
    require(flanged | negate(given(hf)), "flanges is needed with hf: 1 for an L beam, 2 for a T")
    area, perimeter = b * h, 2 * (b + h)
    if anywhere(flanged):
        require(negate(hf > h), "hf = {hf} {length} is more than h = {h} {length}", hf=hf, h=h)
        overhang = step(minimum(h - hf, 4 * hf), "bo", "Overhang that counts", LENGTH, FLANGES)
        whole, around = area + flanges * overhang * hf, perimeter + 2 * flanges * overhang
        helps = flanged & (whole**2 / around > area**2 / perimeter)
        why = ("", "the flanges would lower Acp² / pcp, and are left out")
        area, perimeter = where(helps, whole, area, why), where(helps, around, perimeter, QUIET)
    return Outline(
        step(area, "Acp", "Area of the section", AREA),
        step(perimeter, "pcp", "Perimeter of the section", LENGTH),
    )


def hoop(b: Values, h: Values, d_s: Values, twisted: Values = True) -> Hoop:
    require(
        negate(twisted & (2 * d_s >= minimum(b, h))),
        "a stirrup {d_s} {length} from each face encloses nothing in a section {b} by {h} {length}",
        d_s=d_s,
        b=b,
        h=h,
    )
    x = step(b - 2 * d_s, "xo", "Width of the stirrup", LENGTH)
    y = step(h - 2 * d_s, "yo", "Height of the stirrup", LENGTH)
    area = step(x * y, "Aoh", "Area within the stirrup", AREA)
    return Hoop(x, y, area, step(2 * (x + y), "ph", "Perimeter of the stirrup", LENGTH))


def column_outline(b: Values, h: Values, circle: Values) -> Outline:
    return Outline(
        step(where(circle, pi * h**2 / 4, b * h, QUIET), "Acp", "Area of the section", AREA),
        step(where(circle, pi * h, 2 * (b + h), QUIET), "pcp", "Perimeter of the section", LENGTH),
    )


def column_hoop(b: Values, h: Values, circle: Values, d_s: Values) -> Hoop:
    """A closed tie, or a turn of a spiral."""
    x, y = b - 2 * d_s, h - 2 * d_s
    area = step(where(circle, pi * y**2 / 4, x * y, QUIET), "Aoh", "Area within the tie", AREA)
    around = where(circle, pi * y, 2 * (x + y), QUIET)
    return Hoop(x, y, area, step(around, "ph", "Perimeter of the tie", LENGTH))


def _torque(factor: float, shape: Outline, web: Web, code: Code) -> Values:
    strength = lightweight_factor(web.lightweight) * root_fc(web.fc, code)
    torque = factor * strength * shape.Acp**2 / shape.pcp / code.per_moment
    if not anywhere(web.Nu != 0):
        return torque
    stress = code.per_force * web.Nu / where(given(web.Ag), web.Ag, shape.Acp)
    require(negate(stress > web.fc), "Nu / Ag is more than f′c. Nu is in {force}")
    gain = sqrt(maximum(1 + stress / (code.pick(us=4, si=0.33) * strength), 0))
    return torque * step(gain, "kN", "Factor for the axial load", clause=THRESHOLD)


@provision(THRESHOLD, "Tth", MOMENT)
def threshold(shape: Outline, web: Web, code: Code) -> Values:
    """Threshold torsion."""
    return _torque(code.pick(us=1, si=0.083), shape, web, code)


@provision(CRACKING, "Tcr", MOMENT)
def cracking(shape: Outline, web: Web, code: Code) -> Values:
    """Cracking torsion."""
    return _torque(code.pick(us=4, si=0.33), shape, web, code)


@provision(ADEQUACY, "vt", STRESS)
def torsional_stress(Tu: Values, core: Hoop, code: Code) -> Values:
    """Shear stress from torsion."""
    return code.per_moment * Tu * core.ph / (1.7 * core.Aoh**2)


@provision(ADEQUACY, "vu", STRESS)
def combined_stress(Vu: Values, vt: Values, web: Web, code: Code) -> Values:
    """Stress from shear and torsion together."""
    return sqrt((code.per_force * Vu / (web.b * web.d)) ** 2 + vt**2)


@provision(ADEQUACY, "vu,max", STRESS)
def greatest_stress(vc: Values, fc: Values, code: Code) -> Values:
    """Most stress that the section may take."""
    return phi_shear() * (vc + code.pick(us=8, si=0.66) * root_fc(fc, code))


def require_adequate(stress: Values, limit: Values) -> None:
    require(
        at_least(limit, stress),
        "the section is too small for this torsion: its shear stress of {v} {stress} is over the "
        "{limit} {stress} that {code} {clause} allows. Enlarge it, or raise f′c",
        v=stress,
        limit=limit,
        clause=ADEQUACY,
    )


def _flow_area(core: Hoop) -> Values:
    clause = Clause("22.7.6.1.1", aci11="11.5.3.6")
    return step(0.85 * core.Aoh, "Ao", "Area within the shear flow", AREA, clause)


@provision(Clause("22.7.6.1", aci11="11.5.3.6"), "At/s", AREA_PER_LENGTH)
def transverse_steel(Tu: Values, core: Hoop, fyt: Values, code: Code) -> Values:
    """One leg of the closed stirrups, for strength."""
    return code.per_moment * Tu / (2 * phi_shear() * _flow_area(core) * usable_yield(fyt, code))


@provision(Clause("22.7.6.1", aci11="11.5.3.7"), "Al,req", AREA)
def longitudinal_steel(Tu: Values, core: Hoop, fy: Values, code: Code) -> Values:
    """Longitudinal steel for strength."""
    fy = usable_yield(fy, code, "fy")
    return code.per_moment * Tu * core.ph / (2 * phi_shear() * _flow_area(core) * fy)


@provision(LEAST_LONGITUDINAL, "Al,min", AREA)
def minimum_longitudinal(
    At_s: Values, shape: Outline, core: Hoop, web: Web, fy: Values, fyt: Values, code: Code
) -> Values:
    """Minimum longitudinal steel."""
    fy, fyt = usable_yield(fy, code, "fy"), usable_yield(fyt, code)
    leg = maximum(At_s, code.pick(us=25, si=0.175) * web.b / fyt)
    whole = code.pick(us=5, si=0.42) * sqrt(web.fc) * shape.Acp / fy
    return maximum(whole - leg * core.ph * fyt / fy, 0)


@provision(Clause("9.7.6.3.3", aci11="11.5.6.1"), "st,max", LENGTH)
def greatest_spacing(core: Hoop, code: Code) -> Values:
    """Greatest spacing for torsion."""
    return minimum(core.ph / 8, code.pick(us=12, si=300))


def bar_spacing(code: Code) -> float:
    """The maximum, for the longitudinal bars around the stirrup."""
    return code.pick(us=12, si=300)


@provision(BAR_SPACING, "n,min")
def fewest_bars(core: Hoop, code: Code) -> Values:
    """Fewest longitudinal bars around the stirrup, with one in each corner."""
    gap = bar_spacing(code)
    return 2 * (ceil(core.x / gap) + ceil(core.y / gap))


@provision(BAR_SIZE, "db,min", LENGTH)
def smallest_bar(s: Values, code: Code) -> Values:
    """Least diameter of the longitudinal bars."""
    return maximum(BAR_PER_SPACING * s, code.pick(us=0.375, si=10))

"""A column's torsion: one torque, with the least favorable axial load and shears of its cases."""

from typing import NamedTuple

from rcxl.aci318 import shear, torsion
from rcxl.core.code import AREA, AREA_PER_LENGTH, FORCE, LENGTH, MOMENT, STRESS, Code
from rcxl.core.flow import select, solved
from rcxl.core.ops import QUIET, Values, maximum, minimum, plain, where
from rcxl.core.provision import clause_of, step
from rcxl.sections.checks import Check, limit
from rcxl.sections.columns.column import Cage, Column, gross_area
from rcxl.sections.columns.ties import Ties, shears_by_side, usable_load, webs

_LEAST_LEFT = 0.01
"""The share of the bars that is left to a section whose torsion takes them all, and so fails."""


class Torque(NamedTuple):
    """With the range of the axial loads that it may act with."""

    Tu: Values
    compatibility: Values
    Pu_min: Values
    Pu_max: Values


class Torsion(NamedTuple):
    """What a torque asks for. Where it does not `count`, `Tu`, `At_s` and `Al` are 0."""

    counts: Values
    phi_Tth: Values
    phi_Tcr: Values
    Tu: Values
    core: torsion.Hoop
    At_s: Values
    Al: Values


def _web(b: Values, h: Values, circle: Values, fc: Values, Pu: Values, code: Code) -> shear.Web:
    Ag = gross_area(b, h, circle)
    narrow = step(minimum(b, h), "bw", "Lesser side", LENGTH)
    return shear.Web(narrow, h, fc, Nu=usable_load(Pu, Ag, fc, code), Ag=Ag)


def design_threshold(
    b: Values, h: Values, circle: Values, fc: Values, Pu: Values, code: Code
) -> Values:
    shape, web = torsion.column_outline(b, h, circle), _web(b, h, circle, fc, Pu, code)
    least = shear.phi_shear() * torsion.threshold(shape, web, code)
    return step(least, "φTth", "Design threshold torsion", MOMENT, torsion.NEGLECTED)


def demand(torque: Torque, column: Column, d_s: Values, fyt: Values, code: Code) -> Torsion:
    """Compression raises the threshold, and also the torque that cracking leaves. So the first is
    taken at the least axial load and the second at the greatest. `d_s` is to the tie's center.
    """
    (b, h, circle, *_), fc, fy, _ = column
    Tu, shape = abs(torque.Tu), torsion.column_outline(b, h, circle)
    least = design_threshold(b, h, circle, fc, torque.Pu_min, code)
    web, core = _web(b, h, circle, fc, torque.Pu_max, code), torsion.column_hoop(b, h, circle, d_s)
    cracks = shear.phi_shear() * torsion.cracking(shape, web, code)
    cracks = step(cracks, "φTcr", "Design cracking torsion", MOMENT, torsion.COMPATIBILITY)
    counts = (plain(Tu) > 0) & (plain(Tu) >= plain(least))
    reduced = torque.compatibility & (plain(cracks) > 0)
    Tu = where(counts, where(reduced, minimum(Tu, cracks), Tu, QUIET), 0.0, QUIET)
    Tu = step(Tu, "Tu,d", "Design torque", MOMENT, torsion.COMPATIBILITY)
    At_s = torsion.transverse_steel(Tu, core, fyt, code)
    Al_min = torsion.minimum_longitudinal(At_s, shape, core, web, fy, fyt, code)
    Al = where(counts, maximum(torsion.longitudinal_steel(Tu, core, fy, code), Al_min), 0.0, QUIET)
    Al = step(Al, "Al", "Longitudinal torsion reinforcement", AREA, torsion.LEAST_LONGITUDINAL)
    return Torsion(counts, least, cracks, Tu, core, At_s, Al)


def less_torsion(column: Column, need: Torsion) -> Column:
    """With the bars that are left for axial load and flexure. Each gives an equal share of Al."""
    whole = column.cage.A_st
    left = maximum(whole - need.Al, _LEAST_LEFT * whole)
    left = step(left, "Ast,net", "Reinforcement left after torsion", AREA, torsion.COMBINED)
    return column._replace(cage=column.cage._replace(A_st=where(need.counts, left, whole, QUIET)))


def widest_bar_spacing(cage: Cage) -> Values:
    widest = where(cage.circle, cage.spacing(), maximum(*cage.face_spacings()), QUIET)
    return step(widest, "s,bars", "Widest spacing of the bars", LENGTH)


def _least_leg(cage: Cage, fc: Values, ties: Ties, code: Code) -> Values:
    """The minimum of shear and torsion reinforcement together, for each leg."""
    width = maximum(cage.b / ties.legs_h, cage.h / ties.legs_b)
    width = step(width, "bw/legs", "Width of the section for each tie leg", LENGTH)
    return shear.minimum_stirrups(width, fc, ties.fyt, code)


def widest_tie_spacing(need: Torsion, cage: Cage, fc: Values, ties: Ties, code: Code) -> Values:
    """For torsion with no shear. The spacing of `ties` is not used."""
    leg = maximum(need.At_s, _least_leg(cage, fc, ties, code))
    most = minimum(torsion.greatest_spacing(need.core, code), ties.bar.area / leg)
    return where(need.counts, minimum(most, cage.db / torsion.BAR_PER_SPACING), 1e9)


def section_check(
    need: Torsion, Vu_h: Values, Vu_b: Values, Pu: Values, cage: Cage, fc: Values, code: Code
) -> Check:
    """With the shear along whichever side brings the stress nearer to its limit."""
    vt, found = torsion.torsional_stress(need.Tu, need.core, code), []
    for Vu, web in zip(shears_by_side(Vu_h, Vu_b, cage), webs(Pu, cage, fc, code), strict=True):
        vc = code.per_force * shear.concrete_strength(web, True, code) / (web.b * web.d)
        found.append((Vu, web.b, web.d, plain(vc)))
    shares = [
        plain(torsion.combined_stress(Vu, vt, shear.Web(b, d, fc), code))
        / plain(torsion.greatest_stress(vc, fc, code))
        for Vu, b, d, vc in found
    ]
    along_h = shares[0] >= shares[1]
    Vu, b, d, vc = solved(select(along_h, found[0], found[1]))
    Vu = step(Vu, "Vu,max", "Maximum factored shear along that side", FORCE)
    b, d = step(b, "bw,v", "Web width", LENGTH), step(d, "dv", "Effective depth", LENGTH)
    vc = step(vc, "vc", "Vc / (bw·d), at the minimum axial load", STRESS)
    stress = torsion.combined_stress(Vu, vt, shear.Web(b, d, fc), code)
    return Check(
        "torsion_section",
        "Section size for torsion",
        *(stress, torsion.greatest_stress(vc, fc, code), STRESS, torsion.ADEQUACY),
        case=where(cage.circle, "", where(along_h, "shear along h", "shear along b")),
        applies=need.counts,
    )


def steel_checks(need: Torsion, cage: Cage, fc: Values, ties: Ties, code: Code) -> list[Check]:
    """Shear and flexure are checked elsewhere, with the reinforcement that torsion leaves."""
    leg = step(ties.bar.area / ties.s, "Ab/s", "Closed ties provided, in one leg", AREA_PER_LENGTH)
    wanted = maximum(need.At_s, _least_leg(cage, fc, ties, code))
    wanted = step(wanted, "(At/s)req", "One leg for torsion, or the minimum", AREA_PER_LENGTH)
    checks = [
        Check("torsion_ties", "Ties for torsion", wanted, leg, AREA_PER_LENGTH, torsion.COMBINED),
        Check("torsion_bars", "Bars for torsion", need.Al, cage.A_st, AREA, torsion.COMBINED),
        limit(
            "torsion_spacing",
            "Tie spacing for torsion",
            *(ties.s, torsion.greatest_spacing(need.core, code)),
            *(LENGTH, clause_of(torsion.greatest_spacing)),
        ),
        limit(
            "torsion_bar_spacing",
            "Torsion bar spacing",
            *(widest_bar_spacing(cage), torsion.bar_spacing(code), LENGTH, torsion.BAR_SPACING),
        ),
        limit(
            "torsion_bar_size",
            "Torsion bar diameter",
            *(torsion.smallest_bar(ties.s, code), cage.db, LENGTH, torsion.BAR_SIZE),
        ),
    ]
    return [each._replace(applies=need.counts) for each in checks]

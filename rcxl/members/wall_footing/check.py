"""The check of a strip footing, as reinforced concrete or, where that serves, as plain concrete."""

from collections.abc import Sequence
from math import nan

from rcxl.aci318 import plain_concrete, slabs
from rcxl.aci318.bars import Bars
from rcxl.aci318.slabs import AREA_PER_WIDTH, MOMENT_PER_WIDTH
from rcxl.core.code import AREA, LENGTH, LINE_LOAD, Code
from rcxl.core.flow import select
from rcxl.core.ops import QUIET, Values, maximum, negate, plain, require, where
from rcxl.core.provision import step
from rcxl.members.footing.check import Checked, concluded, minimum_depth
from rcxl.members.footing.demands import Case, Footing, cases, stability, worst
from rcxl.members.footing.mat import Demand, demand, mat, top_in_tension
from rcxl.members.footing.pressure import Plan
from rcxl.members.loads import Governing
from rcxl.sections.checks import Check, Verdict, condition, limit


def strip(B: Values, t: Values, masonry: Values, code: Code) -> Plan:
    message = "B = {B} {length} is no more than the wall's thickness of {t} {length}"
    require(negate(t >= B), message, B=B, t=t)
    why = ("under masonry, the moment is taken halfway from the center to the face", "")
    unit = code.pick(us=12.0, si=1000.0)
    return Plan(B, unit, where(masonry, t / 2, t, why), unit)


def transverse_demand(f: Footing, factored: Sequence[Case], db: Values, code: Code) -> Demand:
    d = step(f.h - f.cover - db / 2, "d", "Effective depth", LENGTH)
    return demand(f, factored, 1, d, Governing(0.0, ""), code)


def longitudinal_steel(f: Footing, code: Code) -> Values:
    area = slabs.minimum_ratio(f.fy, code, slabs.SHRINKAGE) * f.plan.L * f.h
    return step(area, "As,long,min", "Minimum longitudinal reinforcement", AREA, slabs.SHRINKAGE)


def _longitudinal(f: Footing, bars: Bars, As_long: Values, code: Code) -> list[Check]:
    s = (f.plan.L - 2 * f.cover - bars.db) / maximum(bars.n - 1, 1)
    s, most = (
        step(s, "s,long", "Longitudinal bar spacing", LENGTH),
        slabs.shrinkage_spacing(f.h, code),
    )
    spacing = "longitudinal_spacing", "Longitudinal bars, spacing"
    return [
        limit(
            "longitudinal_area",
            "Longitudinal bars, area",
            As_long,
            bars.area,
            AREA,
            slabs.SHRINKAGE,
        ),
        limit(*spacing, s, most, LENGTH, slabs.SHRINKAGE_SPACING),
        limit(*spacing, 3 * bars.db, s, LENGTH),
        condition("longitudinal_count", "Longitudinal bars, at least two", bars.n > 1),
    ]


def _as_plain_concrete(
    f: Footing, factored: Sequence[Case], Mu: Governing, code: Code
) -> list[Check]:
    h, b = plain_concrete.thickness_on_soil(f.h, code), f.plan.B
    Vu = worst(factored, [case.bearing.cantilever(1, h).Vu for case in factored])
    phi_Vn = plain_concrete.design_shear(b, h, f.fc, code)
    phi_Mn = plain_concrete.design_moment(b, h, f.fc, code)
    least = plain_concrete.minimum_footing_thickness(code)
    return [
        Check(
            "shear_plain",
            "One-way shear, plain concrete",
            Vu.value,
            phi_Vn,
            LINE_LOAD,
            plain_concrete.SHEAR,
            Vu.case,
        ),
        Check(
            "flexure_plain",
            "Flexure, plain concrete",
            Mu.value,
            phi_Mn,
            MOMENT_PER_WIDTH,
            plain_concrete.FLEXURE,
            Mu.case,
        ),
        limit(
            "depth_plain",
            "Minimum thickness, plain concrete",
            least,
            f.h,
            LENGTH,
            plain_concrete.THICKNESS,
        ),
    ]


def seismic(f: Footing) -> Values:
    """Whether an earthquake acts, which leaves plain concrete to the seismic design category."""
    found: Values = False
    for each in f.loads.strength:
        found = found | (each.acts if "E" in each.kinds else False)
    return found


def wall_footing(f: Footing, across: Bars, along: Bars, hooked: Values, code: Code) -> Checked:
    """`across` are the bars in the strip, of which there may be none. Those that fail are left out
    of account where plain concrete passes, as they then only carry the bars `along` the wall.
    They must still leave room for the concrete between them.
    """
    factored, there = list(cases(f, code)), plain(across.area) > 0
    stand_in = Bars(1.0, code.pick(us=0.5, si=12.0), code.pick(us=0.2, si=113.0))
    bars = Bars(*(where(there, *pair, QUIET) for pair in zip(across, stand_in, strict=True)))
    need = transverse_demand(f, factored, bars.db, code)
    found = mat(f, need, bars, hooked, code)
    reinforced = [*found.checks, minimum_depth(need.d, code)]
    unreinforced = _as_plain_concrete(f, factored, need.Mu, code)
    shaken = seismic(f)
    instead = negate(Verdict(reinforced, code).ok) & Verdict(unreinforced, code).ok & negate(shaken)
    is_plain, As_long = negate(there) | instead, longitudinal_steel(f, code)

    title = "Plain concrete, with no earthquake load"
    unreinforced.append(condition("seismic", title, negate(shaken), plain_concrete.SEISMIC))
    checks = [
        *stability(f, factored, code),
        *(
            each._replace(applies=there if each.key == "spacing_min" else negate(is_plain))
            for each in reinforced
        ),
        *(each._replace(applies=is_plain) for each in unreinforced),
        top_in_tension(f, need, code),
        *_longitudinal(f, along, As_long, code),
    ]
    shear, flexure = unreinforced[:2]
    results = {"Vu": shear.demand, "phi_Vc": shear.capacity, "phi_Mn": flexure.capacity}
    results |= dict.fromkeys(("As_min", "la", "ld", "ldh"), 0.0)
    results = {name: select(is_plain, each, found.results[name]) for name, each in results.items()}
    results |= {"As_long": As_long, "As_prov": across.area, "plain": is_plain}
    results["d"] = where(there, need.d, nan, QUIET)
    results["s"] = where(there, found.results["s"], 0.0, QUIET)
    return concluded(f, found.results | results, checks, code)


def across_wall(bar: Bars, s: Values, code: Code) -> Bars:
    """Those in a unit of the wall's length."""
    n = code.pick(us=12.0, si=1000.0) / s
    area = where(bar.area > 0, n * bar.area, 0.0, QUIET)
    return Bars(n, bar.db, step(area, "As", "Transverse reinforcement", AREA_PER_WIDTH))

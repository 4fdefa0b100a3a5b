"""The check of a rectangular, T or L section with given bars, declared."""

from math import nan
from typing import Any

from rcxl.aci318 import flexure
from rcxl.arguments.bars import bars_of
from rcxl.arguments.common import FlangeWidth, Moment, YesNo
from rcxl.core.code import AREA, LENGTH, MOMENT, NO_UNIT, STRESS, Code
from rcxl.core.ops import QUIET, fallback, plain, require, where
from rcxl.core.provision import clause_of, step
from rcxl.drawings.beam import BeamSection
from rcxl.inputs.kinds import Number
from rcxl.members.declaration import Inputs, Member, Outcome
from rcxl.members.fields import Field, Group, Result
from rcxl.members.shared import beam_fields as fields
from rcxl.members.shared.fields import MATERIALS
from rcxl.sections.bending import capacity
from rcxl.sections.bending.beam import beam
from rcxl.sections.checks import Check, Verdict, limit

_DISTANCE = Number("", LENGTH, (0, 60), (0, 1500))


def _check(m: Inputs, code: Code) -> Outcome:
    bf, hf, negative = fields.flange_size(m, "bf"), fields.flange_size(m, "hf"), plain(m.Mu) < 0
    dt = step(m.h - m.co, "dt", "Depth to the extreme tension bars", LENGTH)
    d = step(dt - m.s, "d", "Effective depth", LENGTH)
    require(d > 0, "co and s leave no effective depth in h = {h} {length}", h=m.h)
    A_s = bars_of(m.bars, code, "", "the tension bars").area
    A_sc = bars_of(m.bars_c, code, ",c", "the compression bars").area
    section = beam(m.b, d, m.fc, m.fy, m.d_c, bf, hf, dt, displaced=False, hogging=negative)
    found = capacity.summary(section, A_s, A_sc, code)
    in_tension = where(negative & (plain(m.determinate) == "Yes"), bf, nan, QUIET)
    As_min = flexure.minimum_steel(m.b, d, m.fc, m.fy, in_tension, code)
    widest = flexure.widest_flange(m.b, hf, plain(m.shape) == "L")
    strain = flexure.least_beam_strain(m.fy, code), found["eps_t"]
    checks = [
        Check("flexure", "Flexure", abs(m.Mu), found["phi_Mn"], MOMENT, flexure.DESIGN_STRENGTH),
        limit("ductility", "Net tensile strain", *strain, NO_UNIT, flexure.DUCTILITY),
        limit("minimum", "Minimum reinforcement", As_min, A_s, AREA, flexure.MINIMUM_STEEL),
        limit(
            "flange",
            "Effective flange width",
            bf,
            widest,
            LENGTH,
            flexure.FLANGE,
            applies=fields.is_flanged(m),
        ),
        fields.room_for_cover(m.co, code),
    ]
    results = found | {"c_na": found["c"], "section_class": found["class"], "d": d, "dt": dt}
    results |= {"As_prov": A_s, "Asc_prov": A_sc, "As_min": As_min}
    results |= {"bf_used": fallback(plain(bf), 0.0), "hf_used": fallback(plain(hf), 0.0)}
    return Outcome(results, Verdict(checks, code))


def _drawing(v: Any) -> list[Any]:
    bars = {"bars": v.bars, "comp_bars": v.bars_c, "d_c": v.d_c}
    flange = {"bf": v.bf_used, "hf": v.hf_used, "edge": v.shape == "L", "hogging": v.Mu < 0}
    return [BeamSection(v.code, v.b, v.h, v.d, v.dt, **bars, **flange, a=v.a, c=v.c_na)]


MEMBER = Member(
    "beam-check",
    "Beam in bending: check of given bars",
    "Check a rectangular, T or L beam with given bars: its strains, φ and capacity.",
    inputs=(
        Group(
            "Section",
            (
                fields.SHAPE,
                fields.WIDTH,
                fields.HEIGHT,
                Field(
                    "bf",
                    FlangeWidth,
                    "Effective flange width",
                    "bf",
                    None,
                    (48, 1200),
                    "It counts only in a T or an L. RC_BEFF gives it from the span and the "
                    "spacing.",
                ),
                fields.FLANGE_THICKNESS,
                *MATERIALS,
            ),
        ),
        Group(
            "Reinforcement",
            (
                *fields.GIVEN_BARS,
                Field(
                    "co",
                    _DISTANCE,
                    "Tension face to the outer bars' center",
                    "co",
                    example=(2.5, 65),
                ),
                Field(
                    "s",
                    _DISTANCE,
                    "Outer bars to the tension bars' centroid",
                    "s",
                    0,
                    0,
                    "0 for one layer. Above 0, the bars are drawn in two layers.",
                ),
            ),
        ),
        Group(
            "Load",
            (
                Field(
                    "Mu",
                    Moment,
                    "Factored moment",
                    "Mu",
                    example=(340, 440),
                    hint="A negative moment puts the flange in tension.",
                ),
                Field(
                    "determinate",
                    YesNo,
                    "Statically determinate",
                    default="Yes",
                    example="Yes",
                    hint="As a cantilever is. A flange in tension then raises As,min.",
                ),
            ),
        ),
    ),
    results=(
        Group(
            "Depths and reinforcement",
            (
                Result("dt", "Depth to the extreme tension bars", "dt", LENGTH),
                Result("d", "Effective depth", "d", LENGTH),
                Result("As_prov", "Tension reinforcement", "As", AREA),
                Result("Asc_prov", "Compression reinforcement", "A′s", AREA),
                Result("As_min", "Minimum reinforcement", "As,min", AREA, flexure.MINIMUM_STEEL),
            ),
        ),
        Group(
            "At nominal strength",
            (
                Result("c_na", "Neutral axis depth", "c", LENGTH, flexure.EQUILIBRIUM),
                Result("a", "Stress block depth", "a", LENGTH, flexure.STRESS_BLOCK),
                Result("fs", "Stress in the tension bars", "fs", STRESS, flexure.STEEL_STRESS),
                Result(
                    "fsc", "Stress in the compression bars", "f′s", STRESS, flexure.STEEL_STRESS
                ),
                Result("eps_t", "Net tensile strain", "εt", NO_UNIT, flexure.STRAINS, "0.00000"),
                Result("section_class", "Classification", clause=clause_of(flexure.section_class)),
                Result("phi", "Strength reduction factor", "φ", NO_UNIT, flexure.PHI),
                Result("Mn", "Nominal moment strength", "Mn", MOMENT, flexure.NOMINAL_MOMENT),
                Result("phi_Mn", "Design moment strength", "φMn", MOMENT, flexure.DESIGN_STRENGTH),
            ),
        ),
        Group(
            "",
            (
                Result("bf_used", "Flange width, or 0", "bf", LENGTH),
                Result("hf_used", "Flange thickness, or 0", "hf", LENGTH),
            ),
        ),
    ),
    check=_check,
    drawing=_drawing,
    summary=("Mu", "phi_Mn"),
    groups={"strength_ok": ["flexure"]}
    | {f"{stem}_ok": [stem] for stem in ("ductility", "minimum", "flange", "geometry")},
    assumptions=("The concrete that compression bars displace is not deducted.",),
    signs="A positive Mu puts the bottom in tension, and a negative Mu the top.",
    not_checked=(
        "limits on the flange width from the span and the web spacing",
        "bar fit, cover and spacing",
        "shear",
        "deflection",
    ),
)

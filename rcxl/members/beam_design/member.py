"""The design of a rectangular, T or L beam from its span and service loads, declared."""

from typing import Any

from rcxl.aci318 import combinations, depth, flexure, spacing
from rcxl.arguments.bars import PerLayer
from rcxl.arguments.common import Aggregate, dropdown, long_length
from rcxl.arguments.service import Uniform
from rcxl.core.code import AREA, FORCE, LENGTH, LINE_LOAD, MOMENT, NO_UNIT
from rcxl.core.ops import plain
from rcxl.drawings.beam import BeamSection
from rcxl.members.beam_design.check import check, size
from rcxl.members.declaration import Member
from rcxl.members.fields import Field, Group, Result
from rcxl.members.shared import beam_fields as fields
from rcxl.members.shared.fields import BAR_SIZES, EXPOSURE, MATERIALS, BarGroup, OneBar


def _drawing(v: Any) -> list[Any]:
    bars = {"bars": v.bars, "layout": v.layout, "comp_bars": v.bars_c, "d_c": v.d_c}
    bars |= {"cover": v.cover, "stirrup": v.stirrup}
    flange = {"bf": v.bf_used, "hf": v.hf_used, "edge": v.shape == "L", "hogging": v.Mu < 0}
    return [BeamSection(v.code, v.b, v.h, v.d, v.dt, **bars, **flange, a=v.a, c=v.c_na)]


MEMBER = Member(
    "beam-design",
    "Beam in bending: design from loads",
    "Design a rectangular, T or L beam: from its span and service loads to bars that fit.",
    inputs=(
        Group(
            "Span and section",
            (
                Field(
                    "support", dropdown("Simple", "Cantilever"), "Support", "", "Simple", "Simple"
                ),
                Field("span", fields.BeamSpan, "Span, center to center", "ℓ", example=(24, 7.2)),
                Field(
                    "clear_span",
                    fields.BeamSpan,
                    "Clear span",
                    "ℓn",
                    None,
                    (23, 6.9),
                    "Blank is the span, as on supports of no width.",
                ),
                fields.SHAPE,
                fields.WIDTH,
                fields.HEIGHT,
                fields.FLANGE_THICKNESS._replace(example=(5, 125)),
                Field(
                    "web_gap",
                    long_length((0, 200), (0, 60)),
                    "Clear distance to the next web",
                    "sw",
                    None,
                    (9, 2.7),
                    fields.FLANGE_THICKNESS.hint,
                ),
                *MATERIALS,
            ),
        ),
        Group(
            "Service loads",
            (
                Field(
                    "w_dead",
                    Uniform,
                    "Dead load",
                    "wD",
                    0,
                    (1.2, 18),
                    "With any slab, but not the web, whose weight is added.",
                ),
                Field("w_live", Uniform, "Live load", "wL", 0, (1.4, 22)),
            ),
        ),
        Group(
            "Detailing",
            (
                EXPOSURE,
                fields.COVER,
                Field("stirrup", OneBar, "Stirrup size", "", ("No.4", "Ø10"), ("No.4", "Ø10")),
                Field(
                    "aggregate", Aggregate, "Maximum aggregate size", "dagg", (0.75, 20), (0.75, 20)
                ),
                BAR_SIZES._replace(example=("#6, #7, #8, #9", "Ø25, Ø28, Ø32")),
                Field(
                    "per_layer",
                    PerLayer,
                    "Maximum bars in a layer",
                    default=None,
                    hint="Blank is all that fit.",
                ),
            ),
        ),
    ),
    design=(
        Group(
            "Design, or blank to have it chosen",
            (
                Field(
                    "own_bars",
                    BarGroup,
                    "Tension bars",
                    hint="Such as 3#9+2#8 or 4Ø25.",
                    used="bars",
                ),
                Field(
                    "own_bars_c",
                    fields.BarsOrNone,
                    "Compression bars",
                    hint="Blank is none, once the tension bars are typed.",
                    needed=lambda m: plain(m.own_bars) == "",
                    used="bars_c",
                ),
            ),
        ),
    ),
    results=(
        Group(
            "Loads and section",
            (
                Result("w_self", "Self-weight of the web, below any slab", "w,self", LINE_LOAD),
                Result("wu", "Factored load", "wu", LINE_LOAD, combinations.COMBINATIONS),
                Result("Mu", "Factored moment", "Mu", MOMENT),
                Result("RD", "Service dead load reaction", "RD", FORCE),
                Result("RL", "Service live load reaction", "RL", FORCE),
                Result("bf_used", "Effective flange width", "bf", LENGTH, flexure.FLANGE),
                Result("h_min", "Minimum depth", "h,min", LENGTH, depth.BEAM_DEPTH),
                Result("suggested", "Suggested tension bars"),
                Result("suggested_c", "Suggested compression bars"),
                Result("skin_bars", "Skin bars on each side face", "", NO_UNIT, spacing.SKIN, "0"),
            ),
        ),
        Group(
            "Bars as checked",
            (
                Result("layout", "Bars in each layer, from the tension face"),
                Result("d", "Effective depth", "d", LENGTH),
                Result("dt", "Depth to the extreme tension bars", "dt", LENGTH),
                Result("d_c", "Depth to the compression bars, or 0", "d′", LENGTH),
                Result("As_prov", "Tension reinforcement", "As", AREA),
                Result("As_min", "Minimum reinforcement", "As,min", AREA, flexure.MINIMUM_STEEL),
                Result("c_na", "Neutral axis depth", "c", LENGTH, flexure.EQUILIBRIUM),
                Result("a", "Stress block depth", "a", LENGTH, flexure.STRESS_BLOCK),
                Result("eps_t", "Net tensile strain", "εt", NO_UNIT, flexure.STRAINS, "0.00000"),
                Result("phi_Mn", "Design moment strength", "φMn", MOMENT, flexure.DESIGN_STRENGTH),
                Result("spacing", "Bar spacing in the outer layer", "s", LENGTH),
                Result(
                    "max_spacing",
                    "Maximum spacing for crack control",
                    "s,max",
                    LENGTH,
                    spacing.CRACK_CONTROL,
                ),
            ),
        ),
        Group("", (Result("hf_used", "Flange thickness, or 0", "hf", LENGTH),)),
    ),
    check=check,
    size=size,
    drawing=_drawing,
    summary=("Mu", "bars", "bars_c", "layout"),
    groups={"strength_ok": ["flexure"]}
    | {
        f"{stem}_ok": [stem]
        for stem in ("ductility", "minimum", "fit", "crack", "cover", "depth", "span")
    },
    assumptions=(
        "The concrete is normalweight, and the load is uniform over one span. The minimum depth "
        "does not protect partitions that deflection would damage.",
        "A clear span of 4h or less, or 2h for a cantilever, is a deep beam, which is not covered.",
    ),
    signs="Loads act downward. The tension bars are at the bottom of a simple span, and at the "
    "top of a cantilever.",
    not_checked=("shear", "torsion", "bar anchorage", "lateral bracing"),
)

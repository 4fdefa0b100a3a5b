"""A beam's section under all its forces, declared. It is a row of a beam schedule."""

from typing import Any

from rcxl.aci318 import development, flexure, shear, torsion
from rcxl.arguments import common
from rcxl.arguments import shear as shears
from rcxl.arguments.bars import GroupText, PerLayer
from rcxl.arguments.bond import Coating
from rcxl.arguments.common import YesNo
from rcxl.core.code import AREA, FORCE, LENGTH, MOMENT
from rcxl.core.ops import where
from rcxl.drawings.beam import BeamSection
from rcxl.members.beam_section.check import check
from rcxl.members.beam_section.section import stirrups_for
from rcxl.members.declaration import Member
from rcxl.members.fields import Field, Group, Result
from rcxl.members.shared.fields import EXPOSURE, LIGHTWEIGHT, MATERIALS, BarGroup, OneBar, Spacing

_Optional = GroupText("", may_be_none=True)


def _drawing(v: Any) -> list[Any]:
    hogging = where((v.Mu < 0) | (v.top == "Yes"), 1, 0)
    bars = {"bars": v.bars, "layout": v.layout, "side_bars": v.side_bars, "between": 1}
    bars |= {"comp_bars": v.other_bars, "comp_layout": v.other_layout}
    bars |= {"d_c": v.d_other, "dt_c": v.dt_other}
    stirrups = {"cover": v.cover, "stirrup": v.stirrup, "legs": v.legs_used, "spacing": v.s_used}
    stirrups["closed"] = 1 * (v.Al > 0)
    flange = {"bf": v.bf, "hf": v.hf, "hogging": hogging}
    return [BeamSection(v.code, v.b, v.h, v.d, v.dt, **bars, **stirrups, **flange)]


MEMBER = Member(
    "beam-section",
    "Beam section under combined forces",
    "Check one face of a beam for moment, shear, torsion and axial load, as a schedule's row does.",
    inputs=(
        Group(
            "Factored forces",
            (
                Field(
                    "Mu", common.Moment, "Moment, negative for top bars", "Mu", example=(180, 240)
                ),
                Field(
                    "Vu",
                    shears.Shear,
                    "Shear",
                    "Vu",
                    None,
                    (45, 200),
                    "Blank leaves shear unchecked.",
                ),
                Field("Tu", shears.Torque, "Torque", "Tu", None, (25, 34)),
                Field("Pu", shears.Axial, "Axial load, positive in compression", "Pu", 0, 0),
                Field(
                    "Pu_max",
                    shears.Axial,
                    "Maximum compression, if it differs",
                    "Pu,max",
                    None,
                    hint="For an envelope, whose Pu is then the most tension.",
                ),
            ),
        ),
        Group(
            "Section and materials",
            (
                Field("b", common.Width, "Web width", "bw", example=(16, 400)),
                Field("h", common.Height, "Overall depth", "h", example=(26, 650)),
                Field("bf", common.FlangeWidth, "Effective flange width", "bf", None),
                Field("hf", common.FlangeDepth, "Flange thickness", "hf", None),
                Field(
                    "continuous",
                    YesNo,
                    "Continuous beam",
                    "",
                    "No",
                    "No",
                    "Its flange in tension does not raise As,min.",
                ),
                *MATERIALS,
                Field(
                    "fyt", shears.Fyt, "Stirrup yield strength", "fyt", None, hint="Blank takes fy."
                ),
                LIGHTWEIGHT,
                Field(
                    "aggregate",
                    common.Aggregate,
                    "Maximum aggregate size",
                    "dagg",
                    None,
                    (0.75, 20),
                ),
                EXPOSURE,
                Field(
                    "cover", common.Cover, "Clear cover to the stirrups", "cc", (1.5, 40), (1.5, 40)
                ),
            ),
        ),
        Group(
            "Reinforcement",
            (
                Field("bars", BarGroup, "Tension bars", example=("4#8", "4Ø25")),
                Field("top", YesNo, "Top bars, where Mu is zero", "", "No", "No"),
                Field(
                    "per_layer",
                    PerLayer,
                    "Maximum bars in a layer",
                    "",
                    None,
                    hint="Blank takes as many as fit.",
                ),
                Field("comp_bars", _Optional, "Compression reinforcement", "", None),
                Field(
                    "opposite_bars",
                    _Optional,
                    "Bars on the opposite face",
                    "",
                    None,
                    ("3#5", "3Ø16"),
                ),
                Field(
                    "check_opposite",
                    YesNo,
                    "Check the opposite face here",
                    "",
                    "Yes",
                    "Yes",
                    "No, if it has a check of its own.",
                ),
                Field(
                    "side_bars",
                    _Optional,
                    "Side bars, both sides together",
                    "",
                    None,
                    ("2#5", "2Ø16"),
                ),
                Field("coating", Coating, "Bar coating", "", "none", "none"),
                Field("stirrup", OneBar, "Stirrup bar", "", ("#4", "Ø10"), ("#4", "Ø12")),
                Field(
                    "ties",
                    YesNo,
                    "Stirrups also act as ties",
                    "",
                    "No",
                    "No",
                    "They always do with compression bars, or from Pu = 0.1 f′c·b·h.",
                ),
            ),
        ),
    ),
    design=(
        Group(
            "Stirrups, or blank to have them chosen",
            (
                Field("legs", shears.Legs, "Stirrup legs"),
                Field("s", Spacing, "Stirrup spacing", "s"),
            ),
        ),
    ),
    results=(
        Group(
            "Flexure",
            (
                Result("layout", "Bars in each layer"),
                Result("d", "Effective depth", "d", LENGTH),
                Result("dt", "Depth to the extreme tension bars", "dt", LENGTH),
                Result("d_c", "Depth to the compression bars", "d′", LENGTH),
                Result("As_prov", "Reinforcement provided", "As", AREA),
                Result("As_min", "Minimum reinforcement", "As,min", AREA, flexure.MINIMUM_STEEL),
                Result("eps_t", "Net tensile strain", "εt", shown="0.0000"),
                Result("phi_Mn", "Design moment strength", "φMn", MOMENT, flexure.DESIGN_STRENGTH),
                Result("flexure_ratio", "Flexure D/C, with torsion and axial load"),
                Result("ld", "Development length", "ld", LENGTH, development.SIMPLIFIED),
                Result("lap", "Class B lap splice", "lst", LENGTH, development.LAP),
            ),
        ),
        Group(
            "Shear, torsion and axial tension",
            (
                Result("stirrups", "Stirrups"),
                Result("phi_Vn", "Design shear strength", "φVn", FORCE, shear.STRENGTH),
                Result(
                    "Al",
                    "Longitudinal torsion reinforcement",
                    "Al",
                    AREA,
                    torsion.LEAST_LONGITUDINAL,
                ),
                Result("Al_sides", "Share of Al in the two sides", "", AREA),
                Result("As_extra", "Each face's share of Al and tension", "", AREA),
                Result("side_count", "Minimum side bars, with torsion", shown="0"),
                Result("face_count", "Minimum bars in a face, with torsion", shown="0"),
            ),
        ),
        Group(
            "",
            (
                Result("other_bars", "Compression bars or opposite bars, whichever are more"),
                Result("other_layout", "Bars in each layer of the other face"),
                Result("d_other", "Depth to the centroid of the other face's bars", "", LENGTH),
                Result("dt_other", "Depth to the outer layer of the other face", "", LENGTH),
            ),
        ),
    ),
    check=check,
    size=stirrups_for,
    drawing=_drawing,
    summary=("bars", "phi_Mn", "stirrups"),
    groups={
        "bars_ok": [
            "flexure",
            "ductility",
            "minimum",
            "fit",
            "crack",
            "torsion_spacing",
            "tie_size",
        ],
        "stirrups_ok": ["shear", "section", "stirrup", "tie"],
    },
    assumptions=(
        "Compression may be absent, so flexure is checked with it and without, and it adds "
        "nothing to the shear strength. Each face takes half of any tension.",
        "Torsion is equilibrium torsion, on the web alone. Each bar takes Al for the part of the "
        "stirrup's perimeter that is nearest to it.",
    ),
    signs="A positive Mu puts the bottom in tension, and Pu is positive in compression. The signs "
    "of Vu and Tu do not matter.",
    not_checked=(
        "deflection",
        "bar cutoffs and anchorage",
        "deep beam action",
        "weak-axis bending",
    ),
    vectorized=True,
)

"""A bracket or corbel, declared."""

from rcxl.aci318 import corbels
from rcxl.arguments.common import Aggregate, Cover, Depth, Height, Width, dropdown
from rcxl.core.code import AREA, FORCE, LENGTH, MOMENT
from rcxl.inputs.kinds import Count, Number
from rcxl.members.corbel.check import check, size
from rcxl.members.corbel.drawing import Corbel
from rcxl.members.declaration import Member
from rcxl.members.fields import Field, Group, Result
from rcxl.members.shared.fields import EXPOSURE, LIGHTWEIGHT, MATERIALS, BarGroup, OneBar

_Load = Number("", FORCE, (0, 1e4), (0, 5e4))
_Reaction = Number("", FORCE, (0.1, 1e4), (0.5, 5e4))
_Length = Number("", LENGTH, (1, 120), (25, 3000))
_Plate = Number("", AREA, (4, 5000), (2500, 3e6))
_Surface = dropdown("monolithic", "roughened", "smooth")

MEMBER = Member(
    "corbel",
    "Bracket or corbel",
    "Design or check a corbel by shear friction: its primary bars and closed ties.",
    inputs=(
        Group(
            "Factored loads",
            (
                Field("Vu", _Reaction, "Vertical load, downward", "Vu", example=(80, 350)),
                Field(
                    "Nuc",
                    _Load,
                    "Horizontal tension",
                    "Nuc",
                    0,
                    (16, 70),
                    "At least 0.2·Vu is taken, unless 318-19 has the reaction on a pad.",
                ),
                Field(
                    "V_sustained",
                    _Reaction,
                    "Sustained service reaction on a pad",
                    "",
                    None,
                    hint="Under 318-19, the minimum Nuc is then 0.32 times this.",
                ),
            ),
        ),
        Group(
            "Geometry",
            (
                Field("av", _Length, "Shear span, from the face", "av", example=(6, 150)),
                Field("b", Width, "Width", "b", example=(16, 400)),
                Field("h", Height, "Depth at the face", "h", example=(18, 450)),
                Field("d", Depth, "Effective depth at the face", "d", example=(16, 400)),
                Field("h_edge", _Length, "Depth at the bearing's outer edge", "", None, (10, 250)),
                Field("A_bearing", _Plate, "Bearing area", "A1", None, (48, 30_000)),
                Field("surface", _Surface, "Surface at the face", "", "monolithic", "monolithic"),
            ),
        ),
        Group(
            "Materials and detailing",
            (
                *MATERIALS,
                LIGHTWEIGHT,
                Field("aggregate", Aggregate, "Maximum aggregate size", "dagg", None, (0.75, 20)),
                EXPOSURE,
                Field("cover", Cover, "Clear cover, top and sides", "cc", (1.5, 40), (1.5, 40)),
                Field("tie", OneBar, "Tie bar", "", ("#3", "Ø10"), ("#3", "Ø10")),
            ),
        ),
    ),
    design=(
        Group(
            "Design, or blank to have it chosen",
            (
                Field("bars", BarGroup, "Primary tension bars", hint="Such as 4#6 or 4Ø20."),
                Field("n_ties", Count("", 1, 50), "Closed ties, of two legs each"),
            ),
        ),
    ),
    results=(
        Group(
            "Design forces",
            (
                Result("Nuc_design", "Horizontal tension", "Nuc", FORCE, corbels.RESTRAINT),
                Result("Mu", "Moment at the face", "Mu", MOMENT, corbels.FACE_MOMENT),
                Result("phi_Vn", "Maximum design shear", "φVn", FORCE, corbels.SHEAR_LIMIT),
            ),
        ),
        Group(
            "Reinforcement",
            (
                Result("Af", "For flexure", "Af", AREA, corbels.FLEXURE),
                Result("An", "For horizontal tension", "An", AREA, corbels.TENSION),
                Result("Avf", "For shear friction", "Avf", AREA, corbels.FRICTION),
                Result("Asc_req", "Primary, required", "Asc", AREA, corbels.PRIMARY),
                Result("Asc_prov", "Primary, provided", "", AREA),
                Result("Ah_req", "Closed ties, required", "Ah", AREA, corbels.TIES),
                Result("Ah_prov", "Closed ties, provided", "", AREA),
                Result("s", "Tie spacing, within 2d/3", "s", LENGTH, corbels.TIE_ZONE),
            ),
        ),
    ),
    check=check,
    size=size,
    drawing=lambda v: [Corbel(v.code, v.av, v.h, v.d, v.h_edge, v.bars_used, v.tie, v.n_ties_used)],
    summary=("Asc_req", "bars_used", "Ah_req", "n_ties_used"),
    assumptions=(
        "The primary bars lie in one layer, and are welded to a cross bar or a plate at the outer "
        "face. The bearing does not project past that anchorage.",
        "Bearing is on the loaded area alone, with no increase for the concrete around it.",
    ),
    signs="Vu acts downward, and Nuc away from the column.",
    not_checked=("anchorage of the primary bars at both ends", "the supporting member"),
    vectorized=True,
)

"""A column's inputs and results."""

from typing import Any

from rcxl.aci318 import columns, shear, slenderness, torsion
from rcxl.arguments import columns as kinds
from rcxl.arguments.common import Aggregate, Cover, Moment, Words, YesNo, dropdown, span
from rcxl.arguments.shear import Fyt, Torque
from rcxl.core.code import AREA, FORCE, LENGTH, MOMENT, NO_UNIT
from rcxl.core.ops import Values, fallback, plain
from rcxl.inputs.kinds import TRUTH_WORDS, Count, Number, Offset
from rcxl.members.fields import Field, Group, Result, numbered
from rcxl.members.shared.fields import MATERIALS, OneBar, Spacing

AXES = {"x": "h", "y": "b"}
"""Each axis of bending, with the side that is the depth for it."""
CASES = range(1, 41)
BRACED, SWAY, MAGNIFIED = "First-order, braced", "First-order, sway", "Second-order"

Splice = dropdown("Lapped", "Couplers", also={"lap": "Lapped", "mechanical": "Couplers"})
_Shape = dropdown(
    *("Rectangle", "Circle"),
    also=dict.fromkeys(("rectangular", "square"), "Rectangle")
    | dict.fromkeys(("circular", "round"), "Circle"),
)
_Transverse = dropdown(
    *("Ties", "Spiral"),
    also={word: "Spiral" if truth else "Ties" for word, truth in TRUTH_WORDS.items()},
)
_Length = span("", least_bare=(48, 1000))
_StoryLoad = Number("", FORCE, (0, 1e9))
_Shear = Number("", FORCE, (-1e5, 1e5), (-5e5, 5e5))
_Curvature = dropdown("single", "double")

_PU = Field(
    "Pu", kinds.AxialLoad, "Pu", "Pu", None, [(490, 2200), (720, 3200), (610, 2700), (180, 800)]
)
_EXAMPLES: dict[str, list[Any]] = {
    "Mux": [(42, 57), (95, 130), (215, 280), (190, 260)],
    "M1x": [(21, 28), (48, 65), (140, 180), (120, 160)],
    "Muy": [(14, 19), (36, 50), (60, 80), (45, 60)],
    "M1y": [(7, 10), (18, 25), (30, 40), (25, 35)],
}
_MOMENTS = {
    name: Field(name, Moment, name, name, None, _EXAMPLES.get(name))
    for x in AXES
    for name in (f"Mu{x}", f"M1{x}", f"Ms{x}", f"M1s{x}")
}
_SHEARS = [Field(f"Vu_{side}", _Shear, f"Vu,{side}", f"Vu,{side}", None) for side in AXES.values()]
_SUM_PU = Field("sum_Pu", _StoryLoad, "ΣPu", "ΣPu", None)
FORCES = tuple(each._replace(example=None) for each in (_PU, *_MOMENTS.values(), *_SHEARS, _SUM_PU))
"""The columns of the table of loads."""


def _story(x: str) -> list[Field]:
    drift = Offset("", (-100, 100), (-2500, 2500), (0, 0.2))
    return [
        Field(f"drift_{x}", drift, f"First-order story drift, with Mu{x}", "Δo", None),
        Field(f"Vus_{x}", Number("", FORCE, (-1e8, 1e8)), f"Story shear, with Mu{x}", "Vus", None),
        Field(
            f"sum_Pc_{x}",
            Number("", FORCE, (0.1, 1e11)),
            f"Story critical load, about {x}",
            *("ΣPc", None),
            hint="In place of the drift and the shear: the sum of Pc in sway.",
        ),
    ]


def _legs(side: str) -> Field:
    hint = "Blank takes the hoop's two, and the cross-ties that the bars need."
    return Field(f"legs_{side}", Count("", 2, 100), f"Tie legs along {side}", "", None, hint=hint)


INPUTS = (
    Group(
        "Section and materials",
        (
            Field(
                "shape",
                _Shape,
                "Shape",
                "",
                "Rectangle",
                "Rectangle",
                "In a circle, b and h are both the diameter.",
            ),
            Field("b", kinds.ColumnWidth, "Width, along x", "b", example=(18, 450)),
            Field("h", kinds.ColumnDepth, "Depth, along y", "h", example=(22, 550)),
            Field(
                "transverse",
                _Transverse,
                "Transverse reinforcement",
                "",
                "Ties",
                "Ties",
            ),
            Field("cover", Cover, "Clear cover to the ties", "cc", (1.5, 40), (1.5, 40)),
            Field("dagg", Aggregate, "Maximum aggregate size", "dagg", (0.75, 20), (0.75, 20)),
            *MATERIALS,
            Field(
                "fyt",
                Fyt,
                "Tie or spiral yield strength",
                "fyt",
                None,
                (60_000, 420),
                "Blank takes fy.",
            ),
            Field("splice", Splice, "Splice type", "", "Lapped", "Lapped"),
            *map(_legs, AXES.values()),
        ),
    ),
    Group(
        "Frame",
        (
            Field(
                "moments",
                dropdown(BRACED, SWAY, MAGNIFIED, also={"First-order, nonsway": BRACED}),
                "Analysis that gave the moments",
                default=BRACED,
                example=BRACED,
                hint="Second-order moments must include the curvature between the column's ends.",
            ),
            Field(
                "lu",
                _Length,
                "Unsupported length",
                "lu",
                None,
                (180, 4500),
                "Blank leaves slenderness unchecked.",
            ),
            *(
                Field(
                    f"k_{x}",
                    Number("", NO_UNIT, (0.5, 100)),
                    f"Effective length factor about {x}",
                    f"k{x}",
                    1,
                    1,
                )
                for x in AXES
            ),
            Field("beta_dns", Number("", NO_UNIT, (0, 1)), "Sustained load ratio", "βdns", 1, 0.7),
            Field(
                "Tu",
                Torque,
                "Maximum factored torque",
                *("Tu", None),
                hint="It acts with every load case. Blank leaves torsion unchecked.",
            ),
            Field(
                "compatibility",
                YesNo,
                "Compatibility torsion",
                *("", "No", "No"),
                hint="Yes only where other members can take up the torque above φTcr.",
            ),
        ),
    ),
    Group(
        "Story, in a sway frame only",
        (
            _SUM_PU._replace(label="Maximum factored story load"),
            Field(
                "lc",
                _Length,
                "Story height, center to center",
                "lc",
                None,
                hint="Needed with a drift.",
            ),
            *_story("x"),
            *_story("y"),
        ),
    ),
    numbered(
        "Factored load cases",
        "Case",
        len(CASES),
        Field(
            "case", Words(""), "Name", example=["1.4D", "1.2D + 1.6L", "1.2D + L + W", "0.9D + W"]
        ),
        _PU,
        *(_MOMENTS["Mux"], _MOMENTS["M1x"]),
        Field(
            "curvature_x",
            _Curvature,
            "Curvature x",
            example=["double", "double", "single", "single"],
        ),
        *(_MOMENTS["Muy"], _MOMENTS["M1y"]),
        Field("curvature_y", _Curvature, "Curvature y", example=["double"] * 4),
        *_SHEARS,
        _SUM_PU,
        *(_MOMENTS[name] for name in ("Msx", "M1sx", "Msy", "M1sy")),
        note="Pu is positive in compression. Mu is the larger end moment and M1 the smaller; their "
        "signs do not matter. With M1 blank the moment is uniform, which also suits a load between "
        "the ends. Vu,h goes with Mux. A blank shear is the change of moment between the ends over "
        "lu, or 2·Mu / lu with M1 blank. A blank curvature is single for slenderness and double "
        "for shear. In a sway frame, Ms and M1s are the parts of Mu and M1 "
        "from the loads that cause sway: negative where they oppose the total, 0 for gravity "
        "alone, and the whole moment if blank. A blank ΣPu is the story's maximum.",
    ),
)


def _has_unequal_faces(m: Any) -> Values:
    return (plain(m.shape) != "Circle") & (plain(fallback(m.n, 1.0)) % 4 != 0)


DESIGN = Group(
    "Design, or blank to have it chosen",
    (
        Field("bar", OneBar, "Longitudinal bar size", example=("No.9", "Ø28")),
        Field("n", Count("", 4, 999), "Number of bars", "n", example=10),
        Field(
            "bars_b",
            kinds.BarsB,
            "Bars along each face b",
            hint="With the corners, in a rectangle. Blank gives equal faces where n allows that.",
            needed=_has_unequal_faces,
            used="n_b",
        ),
        Field("tie", OneBar, "Tie or spiral size", example=("No.3", "Ø10")),
        Field(
            "s",
            Spacing,
            "Tie spacing or spiral pitch",
            "s",
            example=(16, 400),
        ),
    ),
)

_BY_CASE = (
    *(Result(f"delta_s{x}", f"δs{x}", shown="0.000") for x in AXES),
    *(Result(f"Mc{x}", f"Mc{x}", unit=MOMENT) for x in AXES),
    *(Result(f"V{side}", f"Vu,{side}", unit=FORCE) for side in AXES.values()),
    Result("ratio", "Strength D/C", shown="0.000"),
)
BY_CASE = [each.name for each in _BY_CASE]


def _slenderness(x: str) -> list[Result]:
    critical = slenderness.CRITICAL_LOAD
    return [
        Result(
            f"klu_r_{x}",
            f"Slenderness ratio about {x}",
            "k lu / r",
            clause=slenderness.SLENDERNESS,
            shown="0.0",
        ),
        Result(f"Pc_{x}", f"Critical load about {x}, nonsway", f"Pc{x}", FORCE, critical),
        Result(f"Pc_sway_{x}", f"Critical load about {x}, sway", f"Pc{x}", FORCE, critical),
        Result(f"Q_{x}", f"Stability index about {x}", f"Q{x}", clause=slenderness.STABILITY_INDEX),
    ]


RESULTS = (
    numbered("Design forces of each load case", "Case", len(CASES), *_BY_CASE),
    Group(
        "Longitudinal bars and ties",
        (
            Result("bars", "Longitudinal bars"),
            Result("n_h", "Bars along each face h", shown="0"),
            Result("d_c", "Face to bar center", "d′", LENGTH),
            Result("Ag", "Gross area", "Ag", AREA),
            Result("Ast", "Longitudinal reinforcement", "Ast", AREA),
            Result("rho_g", "Reinforcement ratio", "ρg", shown="0.00%"),
            Result(
                "cross_ties", "Bars held by cross-ties, faces b and h", clause=columns.TIE_LAYOUT
            ),
            *(
                Result(f"legs_{side}_used", f"Tie legs along {side}", shown="0")
                for side in AXES.values()
            ),
            Result("lap_kind", "Lap splice class", clause=columns.LAPS),
            Result("lap", "Lap splice length", "", LENGTH, columns.LAPS, "0"),
            Result("s_lap", "Tie spacing along the lap splice", "", LENGTH, columns.LAP_TIES),
        ),
    ),
    Group("Slenderness", (*_slenderness("x"), *_slenderness("y"))),
    Group(
        "Strength, in the governing case",
        (
            Result("Pu", "Factored axial load", "Pu", FORCE),
            *(
                Result(
                    f"Mc{x}", f"Design moment about {x}", f"Mc{x}", MOMENT, slenderness.MAGNIFIED
                )
                for x in AXES
            ),
            Result(
                "phi_Pn_max", "Maximum design axial strength", "φPn,max", FORCE, columns.AXIAL_CAP
            ),
            Result("ratio_strength", "Axial and flexural D/C", clause=columns.DESIGN_STRENGTH),
            Result("ratio_shear", "Shear D/C, of any case", clause=shear.STRENGTH),
            Result("phi_Tth", "Design threshold torsion", "φTth", MOMENT, torsion.NEGLECTED),
        ),
    ),
)
UNPRINTED = (
    Result("db", "Bar diameter", "db", LENGTH),
    Result("clear", "Clear spacing of the bars", "", LENGTH),
    Result("clear_min", "Minimum clear spacing", "", LENGTH),
    Result("s_max", "Maximum tie spacing or pitch", "s,max", LENGTH),
    Result("ratio_torsion", "Torsion D/C"),
    Result("Al", "Longitudinal torsion reinforcement", "Al", AREA),
    Result("is_spiral", "Whether a spiral confines the core"),
    Result("A_ties", "Volume of ties in a unit of height, without hooks", "", AREA),
    Result("shear_case", "Number of the case that governs shear"),
    *(Result(f"sways_{x}", f"Whether the story sways about {x}") for x in AXES),
)

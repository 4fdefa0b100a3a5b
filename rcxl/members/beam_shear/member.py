"""A beam's stirrups for shear and torsion, declared."""

from collections.abc import Iterator
from itertools import chain
from typing import Any

from rcxl.aci318 import shear, torsion
from rcxl.arguments import shear as kinds
from rcxl.arguments.common import Depth, YesNo
from rcxl.core.code import AREA, AREA_PER_LENGTH, FORCE, LENGTH, MOMENT, NO_UNIT, STRESS
from rcxl.core.flow import worded
from rcxl.core.nodes.arithmetic import joined
from rcxl.core.ops import given, minimum, negate, where
from rcxl.core.provision import clause_of
from rcxl.drawings.beam import BeamSection
from rcxl.drawings.elevations import StirrupZones
from rcxl.drawings.shear_diagram import ShearDiagram
from rcxl.inputs.kinds import Count, Number
from rcxl.members.beam_shear.check import ZONES, check, size
from rcxl.members.declaration import Inputs, Member
from rcxl.members.fields import Field, Grid, Group, Result
from rcxl.members.shared import beam_fields as fields
from rcxl.members.shared.fields import LIGHTWEIGHT, MATERIALS, OneBar
from rcxl.sections.shear.stirrups import FAULTS
from rcxl.sections.spans.stirrup_zones import CRITICAL_SECTION

_SPACING = Number("", LENGTH, (2, 48), (50, 1200))
_SPACES = Count("", 0, 250)
_SECOND = "A zone between the end zone and the middle. Blank is none, once the end zone is typed."
_AT_D = (
    "Only if the supports push on the beam, it is loaded on top, and no point load lies within d."
)


def _end(side: str) -> Iterator[Field]:
    def chosen(m: Inputs) -> Any:
        return negate(given(m[f"own_s_{side}"]) | given(m[f"own_n_{side}"]))

    def second(m: Inputs) -> Any:
        return chosen(m) | given(m[f"own_s_{side}_next"])

    end, after = f"{side.capitalize()} end zone", f"{side.capitalize()} second zone"
    for name, kind, label, needed, hint in (
        (f"s_{side}", _SPACING, f"{end}, spacing", None, ""),
        (f"n_{side}", _SPACES, f"{end}, spaces", None, "Blank gives as many as it needs."),
        (f"s_{side}_next", _SPACING, f"{after}, spacing", chosen, _SECOND),
        (f"n_{side}_next", _SPACES, f"{after}, spaces", second, _SECOND),
    ):
        yield Field(f"own_{name}", kind, label, name[0], hint=hint, needed=needed, used=name)


def _zone(name: str) -> list[Result]:
    columns = (
        Result("from", "From", "", LENGTH, shown="#,##0.0"),
        Result("to", "To", "", LENGTH, shown="#,##0.0"),
        Result("spaces", "Spaces", shown="0"),
        Result("spacing", "Spacing", "s", LENGTH, shown="General"),
        Result("Vu", "Vu", "Vu", FORCE),
        Result("phi_Vn", "φVn", "φVn", FORCE),
        Result("required", "Stirrups required"),
    )
    return [each._replace(name=f"zone_{each.name}_{name}") for each in columns]


def _drawing(v: Any) -> list[Any]:
    starts, ends, spaces, spacings, strengths = (
        [getattr(v, f"zone_{column}_{zone}") for zone in ZONES]
        for column in ("from", "to", "spaces", "spacing", "phi_Vn")
    )
    title = joined(worded("{legs}-leg ", legs=v.legs_used), v.bar, " stirrups")
    tip = abs(v.Vu_right) <= v.V_mid
    stirrups = {"cover": v.cover, "stirrup": v.bar, "legs": v.legs_used, "spacing": v.s_least}
    stirrups["closed"] = 1 * (v.n_long > 0)
    side_bars = where(v.n_long > 0, joined(worded("{n} ", n=v.n_long), v.bar_long), "")
    bf = v.b + v.flanges * minimum(v.h - v.hf_used, 4 * v.hf_used)
    flange = {"bf": bf, "hf": v.hf_used, "edge": v.shape == "L"}
    shears = v.V_left, v.V_mid, v.V_right, v.phi_Vc
    return [
        StirrupZones(v.code, v.h, v.cover, v.length, starts, ends, spaces, spacings, title, tip),
        BeamSection(v.code, v.b, v.h, v.d, **stirrups, side_bars=side_bars, **flange),
        ShearDiagram(v.code, v.length, v.reach, *shears, starts, ends, spaces, strengths),
    ]


MEMBER = Member(
    "beam-shear",
    "Beam in shear and torsion: stirrups along the span",
    "Design or check a beam's stirrups for shear and torsion, in zones along its span.",
    inputs=(
        Group(
            "Span and section",
            (
                Field(
                    "span",
                    fields.BeamSpan,
                    "Clear span, or cantilever length",
                    "ln",
                    example=(28, 8.5),
                ),
                fields.SHAPE._replace(example="L"),
                fields.WIDTH,
                fields.HEIGHT._replace(example=(26, 650)),
                Field("d", Depth, "Effective depth", "d", example=(23.5, 585)),
                fields.FLANGE_THICKNESS._replace(example=(6, 150)),
                fields.COVER,
                Field(
                    "As_prov",
                    kinds.AnchoredSteel,
                    "Minimum tension steel along the span",
                    "As",
                    None,
                    (2.37, 1500),
                    "An area, or bars such as 3#8. Under 318-19, Vc depends on it.",
                ),
            ),
        ),
        Group(
            "Factored loads",
            (
                Field("Vu_left", kinds.Shear, "Shear at the left face", "Vl", example=(100, 440)),
                Field(
                    "Vu_mid",
                    kinds.Shear,
                    "Shear at midspan",
                    "Vm",
                    example=(14, 60),
                    hint="With live load on part of the span.",
                ),
                Field(
                    "Vu_right",
                    kinds.Shear,
                    "Shear at the right face, or tip",
                    "Vr",
                    example=(88, 380),
                ),
                Field("at_d", YesNo, "Design for the shear at d", "", "No", "Yes", _AT_D),
                Field("Tu", kinds.Torque, "Torque, along the whole span", "Tu", 0, (12, 16)),
                Field(
                    "compatibility",
                    YesNo,
                    "Compatibility torsion",
                    default="No",
                    example="No",
                    hint="Yes only where other members can take up the torque above φTcr.",
                ),
                Field("Nu", kinds.Axial, "Axial load", "Nu", 0, 0, "Positive in compression."),
                Field(
                    "Ag",
                    kinds.GrossArea,
                    "Gross area",
                    "Ag",
                    None,
                    hint="Needed with an axial load.",
                ),
            ),
        ),
        Group(
            "Materials and bars",
            (
                *MATERIALS,
                Field(
                    "fyt",
                    kinds.Fyt,
                    "Stirrup yield strength",
                    "fyt",
                    None,
                    (60_000, 420),
                    "Blank is fy.",
                ),
                LIGHTWEIGHT,
                Field("bar", OneBar, "Stirrup size", "", ("No.4", "Ø12"), ("No.4", "Ø12")),
                Field("increment", kinds.Increment, "Spacing increment", "", (1, 25), (1, 25)),
                Field(
                    "bar_long",
                    OneBar,
                    "Longitudinal torsion bar size",
                    "",
                    ("No.6", "Ø20"),
                    ("No.6", "Ø20"),
                ),
                Field(
                    "n_long",
                    Count("", 0, 200),
                    "Number of longitudinal torsion bars",
                    "n",
                    0,
                    6,
                    "Beyond those that flexure needs.",
                ),
            ),
        ),
    ),
    design=(
        Group(
            "Design, or blank to have it chosen",
            (
                Field("legs", kinds.Legs, "Stirrup legs"),
                *_end("left"),
                Field("own_s_mid", _SPACING, "Middle zone, spacing", "s", used="s_mid"),
                *_end("right"),
            ),
        ),
    ),
    results=(
        Grid(
            "Stirrup zones, measured from the left face",
            [(title, _zone(name)) for name, title in ZONES.items()],
            "Each zone starts and ends at a stirrup. The middle zone's spaces may be closer than "
            "its spacing, to fill the span.",
        ),
        Group(
            "Shear, and the stirrups at the maximum shear",
            (
                Result("V_left", "Shear at the left critical section", "", FORCE, CRITICAL_SECTION),
                Result("V_mid", "Midspan shear, at least half the ends' difference", "", FORCE),
                Result(
                    "V_right", "Shear at the right critical section", "", FORCE, CRITICAL_SECTION
                ),
                Result("Vu", "Maximum factored shear", "Vu", FORCE),
                Result("Vc", "Concrete shear strength", "Vc", FORCE, shear.CONCRETE),
                Result(
                    "Av_s", "Stirrups for shear, all legs", "Av/s", AREA_PER_LENGTH, shear.STEEL
                ),
                Result(
                    "Av_s_min",
                    "Minimum stirrups, all legs",
                    "",
                    AREA_PER_LENGTH,
                    clause_of(shear.minimum_stirrups),
                ),
                Result("s_least", "Closest stirrup spacing", "s", LENGTH),
                Result("s_max", "Maximum spacing along the beam", "s,max", LENGTH, shear.SPACING),
                Result("across", "Leg spacing across the web", "sw", LENGTH, shear.SPACING),
                Result("across_max", "Maximum leg spacing", "sw,max", LENGTH, shear.SPACING),
                Result(
                    "phi_Vn", "Design shear strength, after torsion", "φVn", FORCE, shear.STRENGTH
                ),
                Result("ratio_zones", "Maximum Vu/φVn of the zones", clause=shear.STRENGTH),
            ),
        ),
        Group(
            "Torsion",
            (
                Result("d_s", "Face to the stirrup's center", "ds", LENGTH),
                Result("phi_Tth", "Threshold torsion", "φTth", MOMENT, torsion.THRESHOLD),
                Result(
                    "Tu_used",
                    "Design torque, 0 below the threshold",
                    "Tu",
                    MOMENT,
                    torsion.COMPATIBILITY,
                ),
                Result("stress", "Stress from shear and torsion", "vu", STRESS, torsion.ADEQUACY),
                Result("stress_max", "Maximum stress", "vu,max", STRESS, torsion.ADEQUACY),
                Result(
                    "At_s",
                    "Stirrups for torsion, one leg",
                    "At/s",
                    AREA_PER_LENGTH,
                    clause_of(torsion.transverse_steel),
                ),
                Result(
                    "Al_req", "Longitudinal steel required", "Al", AREA, torsion.LEAST_LONGITUDINAL
                ),
                Result("Al_prov", "Longitudinal steel provided", "", AREA),
                Result(
                    "n_min",
                    "Minimum number of bars",
                    "",
                    NO_UNIT,
                    clause_of(torsion.fewest_bars),
                    "0",
                ),
                Result(
                    "db_min",
                    "Minimum bar diameter",
                    "",
                    LENGTH,
                    clause_of(torsion.smallest_bar),
                    "0.000",
                ),
            ),
        ),
        Group(
            "",
            (
                Result("length", "Clear span", "ln", LENGTH),
                Result("reach", "Face to the critical section", "", LENGTH),
                Result("hf_used", "Flange thickness, or 0", "hf", LENGTH),
                Result("flanges", "Sides with a flange"),
                Result("phi_Vc", "Design shear strength of the concrete", "φVc", FORCE),
            ),
        ),
    ),
    check=check,
    size=size,
    drawing=_drawing,
    summary=("legs_used", "s_left", "s_mid", "s_right", "s_least", "Al_req"),
    groups={"stirrups_ok": list(chain(*FAULTS.values()))}
    | {f"{stem}_ok": [stem] for stem in ("section", "longitudinal", "geometry")},
    assumptions=(
        "The shear runs straight from each face to midspan: a point load elsewhere must lie under "
        "those lines. For torsion, the slab must run min(h − hf, 4hf) past the web.",
    ),
    signs="The signs of the shears and of Tu do not matter. Nu is positive in compression.",
    not_checked=(
        "flexure",
        "concrete cover",
        "anchorage of stirrups and bars",
        "hanger reinforcement",
        "ties around compression bars",
        "integrity reinforcement",
        "seismic detailing",
    ),
)

"""The deflection of a beam, declared."""

from typing import Any

from rcxl.aci318 import deflection, stiffness
from rcxl.arguments.common import Depth, FlangeWidth, dropdown
from rcxl.arguments.service import EndMoment, Point, Sustained, Uniform
from rcxl.core.code import AREA, INERTIA, LENGTH, MOMENT, NO_UNIT, STRESS, Clause, Unit
from rcxl.core.provision import clause_of
from rcxl.drawings.beam import BeamSection
from rcxl.inputs.kinds import Number
from rcxl.members.beam_deflection.check import check
from rcxl.members.declaration import Member
from rcxl.members.fields import Field, Grid, Group, Result
from rcxl.members.shared import beam_fields as fields
from rcxl.members.shared.fields import DENSITY, MATERIALS

_MONTHS = Unit("months", "months", "months")
_ENDS = "A continuous span needs all four, and no other takes them. Give 0 for a pinned end."


def _loads(mark: str, example: tuple[float, float]) -> list[Field]:
    return [
        Field(f"w{mark}", Uniform, "Uniform load", f"w{mark}", 0, example),
        Field(f"P{mark}", Point, "Point load", f"P{mark}", 0, 0, "At midspan, or at the tip."),
        *(
            Field(f"M{mark}_{end}", EndMoment, f"Moment, {end}", f"M{mark},{end}", None, hint=_ENDS)
            for end in ("left", "right")
        ),
    ]


def _delta(name: str, label: str, symbol: str, clause: Clause | None = None) -> Result:
    return Result(name, label, symbol, LENGTH, clause, "0.000")


def _stage(name: str, mark: str) -> list[Result]:
    return [
        Result(f"Ma_{name}", "Service moment", f"Ma,{mark}", MOMENT),
        Result(f"Ie_{name}", "Effective inertia", f"Ie,{mark}", INERTIA, stiffness.CRACKING),
        _delta(f"delta_{name}", "Deflection", f"Δ{mark}", deflection.IMMEDIATE),
    ]


def _drawing(v: Any) -> list[Any]:
    bars = {"bars": v.bars, "comp_bars": v.bars_c, "d_c": v.d_c}
    flange = {"bf": v.bf, "hf": v.hf, "hogging": v.support == "Cantilever"}
    return [BeamSection(v.code, v.b, v.h, v.d, **bars, **flange)]


MEMBER = Member(
    "beam-deflection",
    "Deflection of a beam",
    "Check the immediate and long-term deflection of a beam, and its stresses in service.",
    inputs=(
        Group(
            "Span, and section at midspan or at a cantilever's support",
            (
                Field(
                    "support",
                    dropdown("Simple", "Continuous", "Cantilever"),
                    "Support",
                    default="Simple",
                    example="Simple",
                ),
                Field(
                    "span", fields.BeamSpan, "Span, or cantilever length", "l", example=(24, 7.2)
                ),
                fields.WIDTH,
                fields.HEIGHT,
                Field("d", Depth, "Effective depth", "d", example=(21.5, 535)),
                Field(
                    "bf", FlangeWidth, "Effective width of the top flange", "bf", None, (48, 1200)
                ),
                fields.FLANGE_THICKNESS._replace(hint="Blank is no flange."),
                *fields.GIVEN_BARS,
                *MATERIALS,
                DENSITY,
            ),
        ),
        Grid(
            "Service loads, and negative moments at the ends",
            (("Dead", _loads("D", (1.3, 19))), ("Live", _loads("L", (0.9, 13)))),
            "The dead load must include the beam's self-weight.",
        ),
        Group(
            "Duration and limits",
            (
                Field("sustained", Sustained, "Sustained fraction of the live load", "", 1, 0.3),
                Field(
                    "months",
                    Number("", _MONTHS, (12, 2400)),
                    "Duration of the sustained load",
                    "t",
                    60,
                    60,
                    "60 is five years or more.",
                ),
                Field(
                    "attached",
                    Number("", _MONTHS, (0, 2400)),
                    "Time under dead load before attachment",
                    "t0",
                    0,
                    3,
                ),
                Field("use", dropdown("Floor", "Roof"), "Floor or roof", "", "Floor", "Floor"),
                Field(
                    "elements",
                    dropdown("Sensitive", "Tolerant", "None"),
                    "Attached nonstructural elements",
                    default="Sensitive",
                    example="Sensitive",
                    hint="Sensitive if deflection would damage them.",
                ),
            ),
        ),
    ),
    results=(
        Group(
            "Section properties and stresses",
            (
                Result("As_prov", "Tension reinforcement", "As", AREA),
                Result("Asc_prov", "Compression reinforcement", "A′s", AREA),
                Result(
                    "Ec",
                    "Modulus of elasticity",
                    "Ec",
                    STRESS,
                    clause_of(stiffness.concrete_modulus),
                    "#,##0",
                ),
                Result(
                    "fr", "Modulus of rupture", "fr", STRESS, clause_of(stiffness.rupture_modulus)
                ),
                Result("n", "Modular ratio", "n"),
                Result("Ig", "Gross moment of inertia", "Ig", INERTIA),
                Result("Mcr", "Cracking moment", "Mcr", MOMENT, stiffness.CRACKING),
                Result("kd", "Cracked neutral axis depth", "kd", LENGTH),
                Result("Icr", "Cracked moment of inertia", "Icr", INERTIA),
                Result("f_c", "Concrete stress under D + L", "fc", STRESS),
                Result("fs", "Tension bar stress under D + L", "fs", STRESS),
            ),
        ),
        Grid(
            "Immediate deflection",
            (
                ("Dead", _stage("D", "D")),
                ("Sustained", _stage("sus", "sus")),
                ("Dead and live", _stage("DL", "D+L")),
            ),
        ),
        Group(
            "Live load and long-term deflection",
            (
                _delta("delta_L", "Live load deflection, ΔD+L − ΔD", "ΔL", deflection.IMMEDIATE),
                _delta(
                    "limit_L", "Limit: l/360 for a floor, l/180 for a roof", "", deflection.LIMITS
                ),
                Result("multiplier", "Long-term multiplier", "λΔ", NO_UNIT, deflection.LONG_TERM),
                _delta(
                    "delta_creep", "Creep and shrinkage deflection", "Δcs", deflection.LONG_TERM
                ),
                _delta("delta_total", "Total long-term deflection", "Δtotal"),
                _delta("delta_after", "Deflection after attachment", "Δafter"),
                _delta(
                    "limit_after",
                    "Limit: l/480 if Sensitive, l/240 if Tolerant",
                    "",
                    deflection.LIMITS,
                ),
            ),
        ),
    ),
    check=check,
    drawing=_drawing,
    summary=("delta_L", "delta_after"),
    groups={f"{stem}_ok": [stem] for stem in ("live", "after", "elastic", "geometry")},
    assumptions=(
        "Deflection is at midspan, or at the tip of a cantilever whose support does not rotate. "
        "Each stage of load has its own Ie, from the one section.",
        "Cracking under an earlier, heavier load would add to the long-term deflection.",
    ),
    signs="Loads act downward. A moment at an end puts the top in tension.",
    not_checked=("strength", "crack control", "ponding", "vibration"),
)

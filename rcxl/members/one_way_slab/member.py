"""A one-way slab, declared."""

from functools import partial
from typing import Any

from rcxl.aci318 import combinations, depth, loads, shear, slabs, spacing
from rcxl.aci318.slabs import AREA_LOAD, AREA_PER_WIDTH, MOMENT_PER_WIDTH, SHEAR_PER_WIDTH
from rcxl.arguments.bars import BarCover
from rcxl.arguments.common import SPAN, dropdown, long_length
from rcxl.arguments.slabs import Increment, Thickness
from rcxl.core.code import LENGTH
from rcxl.drawings.slab import SlabStrip
from rcxl.inputs.kinds import Number
from rcxl.members.declaration import Member
from rcxl.members.fields import Field, Group, Result
from rcxl.members.one_way_slab.check import FACES, check, has_bars, size
from rcxl.members.one_way_slab.demands import REACTIONS
from rcxl.members.shared.fields import DENSITY, MATERIALS, OneBar, Spacing

_LAYERS = (*FACES, "shrinkage")
_LOAD = Number("", AREA_LOAD, (0, 20_000), (0, 1000))
_CONTINUOUS = "It counts only for two or more spans."


def _size(layer: str) -> Field:
    usual = "No.4", "Ø12" if layer in FACES else "Ø10"
    return Field(f"bar_{layer}", OneBar, f"{layer.capitalize()} bar size", "", usual, usual)


def _spacing(layer: str) -> Field:
    needed = partial(has_bars, face=layer) if layer in FACES else None
    label = f"{layer.capitalize()} bar spacing"
    return Field(f"own_s_{layer}", Spacing, label, "s", needed=needed, used=f"s_{layer}")


def _layer(layer: str, *rows: Result) -> Group:
    named = [each._replace(name=f"{each.name}_{layer}") for each in rows]
    title = f"{layer.capitalize()} bars"
    return Group(title, [Result(f"bars_{layer}", title), *named])


_PROVIDED = Result("As_prov", "Reinforcement provided", "As", AREA_PER_WIDTH)
_MINIMUM = Result("As_min", "Minimum reinforcement", "As,min", AREA_PER_WIDTH, slabs.MINIMUM_STEEL)
_WIDEST = Result("s_max", "Maximum spacing", "s,max", LENGTH, slabs.SPACING)
_MAIN = (
    Result("d", "Effective depth", "d", LENGTH),
    Result("As_req", "Reinforcement for strength", "As,req", AREA_PER_WIDTH),
    _MINIMUM,
    _WIDEST,
    _PROVIDED,
    Result("phi_Mn", "Design moment strength", "φMn", MOMENT_PER_WIDTH, slabs.STRENGTH),
)


def _drawing(v: Any) -> list[Any]:
    bars = v.bar_bottom, v.s_bottom, v.bar_top, v.s_top, v.bar_shrinkage, v.s_shrinkage
    return [SlabStrip(v.code, v.h, v.cc, *bars)]


MEMBER = Member(
    "one-way-slab",
    "One-way slab",
    "Design or check a one-way slab: its thickness, main bars, shrinkage bars and shear.",
    inputs=(
        Group(
            "Slab",
            (
                Field(
                    "support", dropdown(*REACTIONS), "Support", "", "Simple", "Three or more spans"
                ),
                Field(
                    "exterior",
                    dropdown("Unrestrained", "Spandrel"),
                    "Exterior supports",
                    default="Unrestrained",
                    example="Spandrel",
                    hint=_CONTINUOUS,
                ),
                Field(
                    "span",
                    long_length((0.5, 100), (0.15, 30)),
                    "Span",
                    "l",
                    example=(14, 4.2),
                    hint="Between centers, or a cantilever's projection.",
                ),
                Field(
                    "b_support",
                    Number("", LENGTH, (0, 120), (0, 3000)),
                    "Support width",
                    default=0,
                    example=(12, 300),
                    hint=_CONTINUOUS,
                ),
                Field("h", Thickness, "Slab thickness", "h", example=(7, 180)),
                *MATERIALS,
                DENSITY,
            ),
        ),
        Group(
            "Service loads",
            (
                Field("q_added", _LOAD, "Superimposed dead load", "", 0, (25, 1.2)),
                Field("qL", _LOAD, "Live load", "qL", 0, (100, 4.8)),
            ),
        ),
        Group(
            "Reinforcement",
            (
                Field(
                    "exposure",
                    dropdown("Interior", "Weather"),
                    "Exposure",
                    default="Interior",
                    example="Interior",
                    hint="Weather includes a formed face against ground.",
                ),
                Field("cc", BarCover, "Clear cover to the main bars", "cc", (0.75, 20), (0.75, 20)),
                *map(_size, _LAYERS),
                Field("increment", Increment, "Spacing increment", "", (0.5, 10), (0.5, 10)),
            ),
        ),
    ),
    design=(Group("Design, or blank to have it chosen", [*map(_spacing, _LAYERS)]),),
    results=(
        Group(
            "Loads and forces, for each unit of width",
            (
                Result("qD", "Dead load with self-weight", "qD", AREA_LOAD),
                Result("qu", "Factored load", "qu", AREA_LOAD, combinations.COMBINATIONS),
                Result("l_design", "Design span, clear if continuous", "", SPAN),
                Result("Mu_pos", "Positive moment", "Mu+", MOMENT_PER_WIDTH, loads.MOMENTS),
                Result("Mu_neg", "Negative moment", "Mu−", MOMENT_PER_WIDTH, loads.MOMENTS),
                Result("Vu", "Shear at the support", "Vu", SHEAR_PER_WIDTH, loads.SHEARS),
            ),
        ),
        *(_layer(face, *_MAIN) for face in FACES),
        _layer(
            "shrinkage",
            _MINIMUM._replace(clause=slabs.SHRINKAGE),
            _WIDEST._replace(clause=slabs.SHRINKAGE_SPACING),
            _PROVIDED,
        ),
        Group(
            "Section",
            (
                Result("phi_Vc", "Design shear strength", "φVc", SHEAR_PER_WIDTH, shear.CONCRETE),
                Result("h_min", "Minimum thickness", "h,min", LENGTH, depth.SLAB_DEPTH),
                Result("cc_min", "Minimum cover", "", LENGTH, spacing.COVER),
            ),
        ),
        Group(
            "Service loads on the most loaded support",
            (
                Result("beam_wD", "Dead load on the support", "wD", SHEAR_PER_WIDTH),
                Result("beam_wL", "Live load on the support", "wL", SHEAR_PER_WIDTH),
            ),
        ),
        Group("", (Result("continuous", "Whether the slab has two or more spans"),)),
    ),
    check=check,
    size=size,
    drawing=_drawing,
    summary=("h", "bars_bottom", "bars_top", "bars_shrinkage", "beam_wD", "beam_wL"),
    groups={
        f"{stem}_ok": [stem] for stem in ("thickness", "load", *_LAYERS, "cover", "fit", "shear")
    },
    assumptions=(
        "The slab is solid, under uniform dead and live load. Continuous spans are equal, and the "
        "end span's bars serve for all.",
        "The minimum thickness is for a slab that carries nothing that deflection would damage.",
    ),
    signs="Loads act downward. Positive moment puts the bottom in tension, and negative moment "
    "the top.",
    not_checked=("bar anchorage and cut-off points", "point loads", "fire resistance"),
)

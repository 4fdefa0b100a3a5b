"""A slab's connection to an interior, edge or corner column, declared."""

from typing import Any

from rcxl.aci318 import punching
from rcxl.arguments.common import Moment, depth, dropdown, width
from rcxl.arguments.shear import Shear
from rcxl.core.code import AREA, INERTIA, LENGTH, MOMENT, NO_UNIT, STRESS
from rcxl.drawings.punching import Perimeter
from rcxl.inputs.kinds import Steel
from rcxl.members.declaration import Member
from rcxl.members.fields import Field, Group, Result
from rcxl.members.punching_shear.check import check
from rcxl.members.shared.fields import LIGHTWEIGHT, MATERIALS

_SIGN = (
    "Where the span ends at the slab's edge, it is positive if it adds to the shear on the inner "
    "face, as gravity load does."
)
_GRAVITY = "Its sign does not matter: it is taken as gravity load, not uplift."
_STEEL = Steel("", may_be_zero=True)
_TOP = "An area, or bars such as 8#5. The width is the column and 1.5h of slab on each side."
_BOTTOM = "Only bars that are anchored in the column. They resist a negative Msc at a slab's edge."


def _direction(way: str) -> Group:
    rows = (
        Result("b", "Side of the critical section", "b", LENGTH, punching.PERIMETER),
        Result("c_AB", "Centroid to inner face", "cAB", LENGTH),
        Result("Jc", "Polar property", "Jc", INERTIA, punching.ECCENTRIC),
        Result("Msc", "Moment about the centroid", "Msc", MOMENT, punching.ECCENTRIC),
        Result("gamma_v", "Fraction transferred by shear", "γv", NO_UNIT, punching.SHARE),
        Result("Mu_flexure", "Moment transferred by flexure", "γfMsc", MOMENT, punching.FLEXURE),
        Result("b_slab", "Transfer width", "bslab", LENGTH, punching.TRANSFER_WIDTH),
        Result("phi_Mn", "Design moment strength", "φMn", MOMENT, punching.STRENGTH),
        Result("As_min", f"Minimum top bars along c{way}", "As,min", AREA),
    )
    return Group(f"Along c{way}", [each._replace(name=f"{each.name}_{way}") for each in rows])


def _drawing(v: Any) -> list[Any]:
    edges = 1 * (v.position != "Interior") + 1 * (v.position == "Corner")
    return [Perimeter(v.code, v.c_1, v.c_2, v.d, edges, v.b_1, v.b_2, v.bo, v.c_AB_1, v.c_AB_2)]


MEMBER = Member(
    "punching-shear",
    "Two-way shear at a column",
    "Check two-way shear and moment transfer at an interior, edge or corner column.",
    inputs=(
        Group(
            "Column and slab",
            (
                Field(
                    "position",
                    dropdown("Interior", "Edge", "Corner"),
                    "Column position",
                    example="Edge",
                ),
                Field("c_1", width(""), "Column size, normal to any edge", "c1", example=(20, 500)),
                Field("c_2", width(""), "Column size, along any edge", "c2", example=(20, 500)),
                Field("h", depth(""), "Slab thickness", "h", example=(9.5, 240)),
                Field("d", depth(""), "Mean effective depth", "d", example=(8, 204)),
                *MATERIALS,
                LIGHTWEIGHT,
            ),
        ),
        Group(
            "Factored loads",
            (
                Field(
                    "Vu",
                    Shear,
                    "Shear on the critical section",
                    "Vu",
                    example=(55, 245),
                    hint=_GRAVITY,
                ),
                Field("Mu_1", Moment, "Unbalanced moment along c1", "Mu1", 0, (70, 95), _SIGN),
                Field("Mu_2", Moment, "Unbalanced moment along c2", "Mu2", 0, (15, 20), _SIGN),
                Field(
                    "moments_about",
                    dropdown(
                        "Section centroid", "Column center", also={"Column centre": "Column center"}
                    ),
                    "Axis of the moments",
                    default="Section centroid",
                    example="Section centroid",
                ),
                Field(
                    "corner_axes",
                    dropdown("Also principal axes", "Slab axes only"),
                    "Axes for a corner column's stress",
                    default="Also principal axes",
                    example="Also principal axes",
                ),
            ),
        ),
        Group(
            "Reinforcement within the transfer width",
            (
                Field("As_prov_1", _STEEL, "Top bars along c1", "As1", 0, (2.48, 1608), _TOP),
                Field("As_prov_2", _STEEL, "Top bars along c2", "As2", 0, (1.86, 1206), _TOP),
                Field("As_bottom_1", _STEEL, "Bottom bars along c1", "As1,bot", 0, hint=_BOTTOM),
                Field("As_bottom_2", _STEEL, "Bottom bars along c2", "As2,bot", 0, hint=_BOTTOM),
            ),
        ),
    ),
    results=(
        _direction("1"),
        _direction("2"),
        Group(
            "Shear stress, d/2 from the column",
            (
                Result("bo", "Critical perimeter", "bo", LENGTH, punching.PERIMETER),
                Result("vuv", "Stress from direct shear", "vuv", STRESS, punching.ECCENTRIC),
                Result(
                    "vu_orthogonal",
                    "Stress about the slab's axes",
                    "vu,o",
                    STRESS,
                    punching.ECCENTRIC,
                ),
                Result("vu_max", "Maximum factored shear stress", "vu", STRESS, punching.ECCENTRIC),
                Result("vc", "Concrete shear strength", "vc", STRESS, punching.CONCRETE),
                Result("phi_vc", "Design shear stress", "φvc", STRESS, punching.STRENGTH),
            ),
        ),
    ),
    check=check,
    drawing=_drawing,
    summary=("vu_max", "phi_vc"),
    groups={
        "geometry_ok": ["cover"],
        "shear_ok": ["shear"],
        "transfer_ok": ["transfer", "ductility"],
        "top_steel_ok": ["top"],
    },
    assumptions=(
        "The slab has no shear reinforcement, drop panel or opening near the column, and any edge "
        "is flush with the column. Take a round column as the square of equal area.",
        "Shear and flexure share the moment about the critical section's centroid, with no "
        "increase in γf. All bars are taken at the mean depth d.",
    ),
    signs="Vu acts downward on the slab. At a slab's edge, a positive moment adds to the shear on "
    "the inner face.",
    not_checked=(
        "flexure of the column and middle strips",
        "bar spacing and anchorage",
        "one-way shear",
        "integrity reinforcement",
        "seismic drift",
    ),
)

"""A tied or spiral column, declared."""

from typing import Any

from rcxl.aci318.combinations import FACTORED, KINDS
from rcxl.drawings.column import ColumnSection
from rcxl.members.column import design, diagram, fields, sizing
from rcxl.members.column.check import check
from rcxl.members.declaration import Loads, Member
from rcxl.members.fields import Group
from rcxl.sections.columns import shared_surface


def _drawing(v: Any) -> list[Any]:
    section = ColumnSection(
        *(v.code, v.b, v.h, v.bars, v.d_c),
        bars_b=0 if isinstance(v.n_b, str) else v.n_b,
        circle=1 * (v.shape == "Circle"),
        tie=v.tie_used,
        spacing=v.s_used,
        spiral=1 * ((v.shape == "Circle") & (v.transverse == "Spiral")),
        legs_h=v.legs_h_used,
        legs_b=v.legs_b_used,
        closed=1 * (v.Al > 0),
    )
    return [section, diagram.described(v)]


MEMBER = Member(
    "column",
    "Column under axial load and biaxial bending",
    "Design or check a tied or spiral column: its bars, ties, shear, slenderness, sway and lap.",
    inputs=fields.INPUTS,
    loads=Loads(fields.FORCES, (*KINDS, FACTORED), FACTORED),
    design=(fields.DESIGN,),
    results=(*fields.RESULTS, Group("", (*fields.UNPRINTED, *diagram.RESULTS))),
    check=check,
    size=sizing.size,
    search=design.candidates,
    drawing=_drawing,
    summary=("bars", "n_b", "tie_used", "s_used", "cross_ties", "lap"),
    groups={
        "strength_ok": ["strength", "sway", "buckling", "second_order"],
        "braced_ok": ["nonsway"],
    }
    | {f"{stem}_ok": [stem] for stem in ("shear", "torsion", "bars", "ties", "cover", "lap")},
    assumptions=(
        "The concrete is normalweight, and the bars are uncoated and of one size. Lapped bars are "
        "all lapped at one level. Cross-ties need hooks, which are not drawn.",
        "A section more than 6 times as long as it is thick is a wall, and is refused. ACI 318 "
        "defines a wall from 3 to 1, but such columns are common and a wall pier reaches 6 to 1, "
        "so up to that they are checked as columns, with a column's reinforcement and ties.",
        "A spiral counts only in a circle, since it cannot enclose bars along a rectangle's faces.",
        "Mcx and Mcy act together, each with its minimum moment where the column is slender. A "
        "circle takes their resultant, on the weaker of two turns of its ring.",
        "The torque acts with every load case. Above the threshold the ties must be closed with "
        "135° hooks, and shear, axial load and flexure get the reinforcement that torsion leaves.",
        "In a table of loads, Mux and M1x are the moments at the two ends, with the same sign in "
        "single curvature, and likewise Muy and M1y. In a sway frame the moments of W, E and H "
        "cause sway and the others do not, unless Ms and M1s are given.",
        shared_surface.METHOD,
    ),
    not_checked=(
        "cover in exposure",
        "offset bends",
        "joints",
        "fire resistance",
        "seismic detailing",
    ),
    vectorized=True,
)

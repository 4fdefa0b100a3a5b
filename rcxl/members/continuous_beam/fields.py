"""A continuous beam's inputs and design, as its sheet has them."""

from collections.abc import Sequence
from functools import reduce
from typing import Any

from rcxl.arguments.common import (
    SPAN,
    Aggregate,
    Cover,
    FlangeDepth,
    Height,
    Width,
    YesNo,
    dropdown,
    long_length,
)
from rcxl.arguments.service import Months, Sustained
from rcxl.arguments.shear import Fyt
from rcxl.core.code import LENGTH
from rcxl.core.flow import writing
from rcxl.core.nodes.logic import lazily
from rcxl.core.ops import Values, given, negate, plain
from rcxl.inputs.kinds import Count, Number
from rcxl.members.continuous_beam import arguments as kinds
from rcxl.members.continuous_beam.check import ZONES
from rcxl.members.fields import Field, Grid, Group, numbered
from rcxl.members.shared.fields import BAR_SIZES, EXPOSURE, MATERIALS, BarGroup, OneBar

SPANS, POINTS = 8, 3
SUPPORT_SIZES = "width", "c_across", "l_above", "l_below"
_END = dropdown("Pinned", "Fixed", "Free", also={"simple": "Pinned", "cantilever": "Free"})
_ACROSS = Number("", LENGTH, (0, 600), (0, 15_000))
_COLUMN = Number("", SPAN, (0, 500), (0, 150))


def has_span(m: Any, n: int) -> Values:
    """And every span before it, so that one test switches off all that follow a blank."""
    if not 1 <= n <= SPANS:
        return False
    tests = [given(m[f"span_{k}"]) for k in range(1, n + 1)]
    return reduce(lazily, tests) if writing() else all(tests)


def has_support(m: Any, n: int) -> Values:
    """A tip has a number, and is no support."""
    if n == 1:
        return plain(m.left_end) != "Free"
    return has_span(m, n - 1) & negate((plain(m.right_end) == "Free") & negate(has_span(m, n)))


def _choice(name: str, label: str, default: str, example: str, hint: str = "") -> Field:
    return Field(name, YesNo, label, "", default, example, hint)


_SYSTEM = Group(
    "Supports",
    (
        *(
            Field(
                f"{side}_end",
                _END,
                f"{side.title()} end",
                "",
                "Pinned",
                "Pinned",
                "Free makes the end span a cantilever.",
            )
            for side in ("left", "right")
        ),
        Field("width", kinds.Widths, "Support width, along the beam", example=(20, 500)),
        Field("c_across", _ACROSS, "Column size across the beam", "", None, (20, 500)),
        *(
            Field(f"l_{place}", _COLUMN, f"Column length {place}", "", None, hint="Blank is none.")
            for place in ("above", "below")
        ),
        _choice("monolithic", "Cast with the supports", "Yes", "Yes", "Yes takes Mu at the faces."),
        _choice("at_d", "Supported below and loaded on top", "No", "Yes", "Yes takes Vu at d."),
        _choice("perimeter", "Perimeter beam", "No", "No", "Yes makes some top bars continuous."),
    ),
)
_SECTION = Group(
    "Section and loads",
    (
        Field(
            "shape",
            dropdown("Rectangular", "T", "L"),
            "Section shape",
            "",
            None,
            "T",
            "Blank is rectangular.",
        ),
        Field("b", Width, "Web width", "b", example=(14, 350)),
        Field("h", Height, "Overall depth", "h", example=(24, 600)),
        Field("hf", FlangeDepth, "Slab thickness, for a T or an L", "hf", None, (5, 125)),
        Field(
            "web_gap",
            long_length((0.1, 500), (0.025, 150)),
            "Clear distance to the next web",
            "sw",
            None,
            (9, 2.7),
        ),
        Field(
            "w_dead",
            kinds.Dead,
            "Typical service dead load",
            "wD",
            0,
            (1.4, 21),
            "Include any slab. The web's weight is added.",
        ),
        Field("w_live", kinds.Live, "Typical service live load", "wL", 0, (1.4, 21)),
        Field("sustained", Sustained, "Sustained share of the live load", "", 0.25, 0.25),
        Field(
            "limit",
            dropdown("Floor", "Roof", "Tolerant", "Sensitive"),
            "Deflection limit",
            default="Floor",
            example="Floor",
            hint="Floor is ℓ/360 and Roof ℓ/180. With attached elements, "
            "Tolerant is ℓ/240 and Sensitive ℓ/480.",
        ),
        Field("attached", Months, "Months before elements are attached", "", 0, 0),
    ),
)
_STEEL = Group(
    "Materials and bars",
    (
        *MATERIALS,
        Field("fyt", Fyt, "Stirrup yield strength", "fyt", None, (60_000, 420), "Blank is fy."),
        EXPOSURE,
        Field("cover", Cover, "Clear cover to the stirrups", "", (1.5, 40), (1.5, 40)),
        Field("stirrup", OneBar, "Stirrup size", "", ("No.3", "Ø10"), ("No.3", "Ø10")),
        Field("aggregate", Aggregate, "Maximum aggregate size", "dagg", (0.75, 20), (0.75, 20)),
        Field("legs", kinds.Legs, "Stirrup legs", "", 2, 2),
        BAR_SIZES._replace(example=("#6, #7, #8, #9", "Ø16, Ø20, Ø25, Ø28")),
        _choice(
            "hook_covered",
            "End hooks with side cover",
            "No",
            "Yes",
            "Yes if they have 2.5 in (65 mm), inside a column's core.",
        ),
        _choice("hook_confined", "End hooks confined by ties", "No", "No"),
        Field("drawn_from", Count("", 1, SPANS), "First of the three spans drawn", "", 1),
    ),
)
_ALONG = long_length((0, 500), (0, 150))
_LENGTH = long_length((0.1, 500), (0.025, 150))


def _by_support(title: str, *columns: Field, of_supports: Sequence[str], note: str = "") -> Grid:
    """One row has a support and the span to its right, so the last has a support alone."""
    *rows, (_, last) = numbered("", "", SPANS + 1, *columns).rows
    pairs = zip(columns, last, strict=True)
    end = [entry if column.name in of_supports else None for column, entry in pairs]
    headed = [(f"Support/span {n}", row) for n, (_, row) in enumerate(rows, 1)]
    return Grid(title, [*headed, (f"Support {SPANS + 1}", end)], note)


_SPANS = _by_support(
    "Spans, and supports that differ from those below",
    Field(
        "span",
        _LENGTH,
        "Span length",
        example=[(24, 7.2), (26, 7.8), (24, 7.2)],
        hint="From center to center, or to a tip.",
    ),
    Field("width", kinds.Widths, "Support width"),
    Field("c_across", _ACROSS, "Column across"),
    Field("l_above", _COLUMN, "Column above", hint="Its length. 0 means none."),
    Field("l_below", _COLUMN, "Column below", hint="Its length. 0 means none."),
    of_supports=SUPPORT_SIZES,
)
_LOADS = numbered(
    "Service loads of each span, positive downward",
    "Span",
    SPANS,
    Field("wD", kinds.Dead, "wD"),
    Field("wL", kinds.Live, "wL"),
    *(
        Field(f"{name}_{n}_span", kind, f"{name} {n}")
        for n in range(1, POINTS + 1)
        for name, kind in (("PD", kinds.PointDead), ("PL", kinds.PointLive), ("a", _ALONG))
    ),
    note="A blank wD or wL is the typical load. Each point load is at a from its span's left end.",
)
INPUTS = (_SPANS, _SECTION, _SYSTEM, _STEEL, _LOADS)
DESIGN = _by_support(
    "Design, or blank to have it chosen",
    Field("top", BarGroup, "Top bars", needed=has_support),
    Field("bottom", BarGroup, "Bottom bars", needed=has_span),
    *(Field(f"s_{zone}", kinds.Spacing, f"Stirrups, {zone}", needed=has_span) for zone in ZONES),
    of_supports=("top",),
    note="The top bars are those of the support, and the rest those of the span to its right.",
)

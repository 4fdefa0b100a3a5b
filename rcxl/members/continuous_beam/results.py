"""A continuous beam's results, as its sheet has them. Each name in a table ends in its row."""

from rcxl.aci318 import deflection, flexure, shear, spacing
from rcxl.core.code import FORCE, LENGTH, LINE_LOAD, MOMENT, NO_UNIT, Unit
from rcxl.core.provision import clause_of
from rcxl.members.continuous_beam.diagrams import STATIONS
from rcxl.members.continuous_beam.fields import SPANS
from rcxl.members.fields import Grid, Group, Result, numbered


def _column(name: str, label: str, unit: Unit = NO_UNIT, shown: str = "") -> Result:
    return Result(name, label, unit=unit, shown=shown)


def _moments(place: str, words: str) -> list[Result]:
    return [
        _column(f"Mu_{place}", f"Mu, {words}", MOMENT),
        _column(f"phi_Mn_{place}", f"φMn, {words}", MOMENT),
    ]


def _stirrups(zone: str) -> list[Result]:
    found = [_column(f"s_{zone}_used", f"Spacing, {zone}", LENGTH, "General")]
    if zone != "mid":
        found += [_column(f"zone_{zone}_up", "Zone length", LENGTH, "0")]
        found += [_column(f"Vu_{zone}", f"Vu, {zone}", FORCE)]
    return [*found, _column(f"phi_Vn_{zone}", f"φVn, {zone}", FORCE)]


def _length(name: str, label: str) -> Result:
    return _column(f"{name}_up", label, LENGTH, "0")


ROUNDED_UP = (
    "zone_left",
    "zone_right",
    "cut_left",
    "cut_right",
    "top_lap",
    "top_hook",
    "lap",
    "hook",
)
"""Lengths that are printed rounded up, under names that end in _up."""

OF_SPANS = (
    numbered(
        "Flexure and deflection",
        "Span",
        SPANS,
        _column("top_left", "Top bars, left"),
        *_moments("left", "left"),
        _column("bottom_used", "Bottom bars"),
        *_moments("pos", "positive"),
        _column("top_right", "Top bars, right"),
        *_moments("right", "right"),
        _column("ratio_bending", "D/C, flexure", shown="0.00"),
        _column("delta_L", "Δ, live load", LENGTH),
        _column("delta_after", "Δ after attaching", LENGTH),
        _column("delta_max", "Δ limit", LENGTH),
        _column("ratio_deflection", "D/C, Δ", shown="0.00"),
        _column("status", "All checks"),
    ),
    numbered(
        "Stirrups",
        "Span",
        SPANS,
        *(each for zone in ("left", "mid", "right") for each in _stirrups(zone)),
        _column("ratio_shear", "D/C, shear", shown="0.00"),
        note="Each end's spacing runs from the face over its zone, and the middle's from there.",
    ),
    numbered(
        "Cutoffs, lap splices and hooks",
        "Span",
        SPANS,
        _length("cut_left", "Top cutoff, left"),
        _length("cut_right", "Top cutoff, right"),
        _column("top_through", "Continuous top bars", shown="0"),
        _length("top_lap", "Top lap splice"),
        _length("top_hook", "Top ldh"),
        _column("through", "Continuous bottom bars", shown="0"),
        _length("lap", "Bottom lap splice"),
        _length("hook", "Bottom ldh"),
        note="Cutoffs are measured from the faces. Continuous top bars are spliced at midspan, or "
        "cross the span in one piece where no splice is listed. All the bottom bars run 6 in "
        "(150 mm) into an interior support, and across an end support. The continuous ones are "
        "spliced over each interior support, by the longer of its two lengths. Where there is an "
        "ldh, the top bars and the continuous bottom bars end in hooks.",
    ),
)
REACTIONS = (
    _column("RD", "Service dead", FORCE),
    _column("RL", "Service live", FORCE),
    _column("Ru_min", "Minimum Ru", FORCE),
    _column("Ru", "Maximum Ru", FORCE),
    _column("Mu", "Mu", MOMENT),
    _column("MD", "Service MD", MOMENT),
    _column("ML", "Service ML", MOMENT),
)
COLUMN_LOADS = (
    _column("column_Pu_min", "Column Pu,min", FORCE),
    _column("column_Pu", "Column Pu", FORCE),
    _column("column_Mu", "Column Mu, top", MOMENT),
    _column("column_M1", "M1, base", MOMENT),
    *(
        _column(f"column_{name}", f"{name}, base", MOMENT if name[0] == "M" else FORCE)
        for name in ("PD", "PL", "MD", "ML", "HD", "HL")
    ),
)
OF_SUPPORTS = numbered(
    "Reactions, and loads for the column and footing sheets",
    "Support",
    SPANS + 1,
    *REACTIONS,
    *COLUMN_LOADS,
    note="A column's loads are from this floor alone, with its weight: add the floors above, and "
    "any beams that cross this one. It bends in double curvature, and its base is fixed.",
)
ENVELOPES = {"Mu_min": MOMENT, "Mu_max": MOMENT, "Vu_min": FORCE, "Vu_max": FORCE}


def _unprinted(grid: Grid) -> Group:
    return Group("", grid.entries)


DRAWN = _unprinted(
    numbered(
        "",
        "",
        SPANS,
        *(_column(name, name, LENGTH) for name in ("ln", "ld_left", "ld_right", *ROUNDED_UP)),
        *(
            _column(f"{name}_at_{station}_span", f"{name} at {station}/{STATIONS}", unit)
            for name, unit in ENVELOPES.items()
            for station in range(STATIONS + 1)
        ),
    )
)
RESULTS = (
    Group(
        "Section",
        (
            Result("w_self", "Weight of the web, below any slab", "w,self", LINE_LOAD),
            Result("bf_used", "Effective flange width", "bf", LENGTH, flexure.FLANGE),
            Result("skin_bars", "Skin bars on each side face", clause=spacing.SKIN, shown="0"),
        ),
    ),
    Group(
        "All spans",
        (
            Result("ratio_bending", "D/C ratio in flexure", clause=flexure.DESIGN_STRENGTH),
            Result("ratio_shear", "D/C ratio in shear", clause=clause_of(shear.STRENGTH)),
            Result("ratio_deflection", "D/C ratio in deflection", clause=deflection.LIMITS),
        ),
    ),
    *OF_SPANS,
    OF_SUPPORTS,
    Group(
        "",
        (
            Result("spans", "Number of spans"),
            Result("hf_used", "Flange thickness", "hf", LENGTH),
            Result("top_bars", "Top bars, from the left"),
            Result("bottom_bars", "Bottom bars"),
            Result("stirrups", "Stirrup spacing: left/middle/right", unit=LENGTH),
            Result("status", "First check that fails"),
        ),
    ),
    _unprinted(numbered("", "", SPANS + 1, _column("width_used", "Support width", LENGTH))),
    DRAWN,
)

"""The checks of a beam's section, and the development and lap lengths of its bars."""

from math import nan

from rcxl.aci318 import columns, development, spacing
from rcxl.aci318.bars import up_to_no_11
from rcxl.arguments.bars import parts
from rcxl.core.code import LENGTH, Code
from rcxl.core.flow import select
from rcxl.core.ops import (
    QUIET,
    Values,
    at_least,
    fallback,
    given,
    maximum,
    minimum,
    negate,
    plain,
    where,
)
from rcxl.members.beam_section import longitudinal
from rcxl.members.beam_section.section import Section, diameters, section
from rcxl.members.declaration import Inputs, Outcome
from rcxl.members.shared import bars as bar_results
from rcxl.members.shared.beam_checks import cover_check
from rcxl.members.shared.fields import concrete_type
from rcxl.members.shared.stirrups import callout
from rcxl.sections.bending.bar_check import flexure_checks
from rcxl.sections.bending.bar_layout import lay_out
from rcxl.sections.checks import Verdict, limit
from rcxl.sections.shear import stirrups
from rcxl.sections.shear.web_steel import Demand


def _lengths(m: Inputs, found: Section, confined: Values, code: Code) -> dict[str, Values]:
    """By the simplified table, for the largest bar. Lapped bars lie side by side."""
    outer, top = found.laid.layers[0], (m.Mu < 0) | (plain(m.top) == "Yes")
    db, wanted = outer.db, outer.db * where(confined, 1, 2)
    layers = (found.laid.count < 2) | at_least(spacing.layer_gap(0.0, code), wanted)
    roomy = at_least(plain(outer.y), 1.5 * db) & layers

    def bond(abreast: int) -> development.Bond:
        tight = negate(roomy & at_least(plain(found.bending.spacing) - abreast * db, wanted))
        concrete = concrete_type(m.lightweight)
        return development.Bond(m.fc, m.fy, nan, 0.0, top, m.coating, concrete, tight)

    lap = development.lap_of_one_size(db, bond(2), "B", code)
    return {
        "ld": development.development_length(db, bond(1), 1.0, code),
        "lap": where(up_to_no_11(db, code), lap, nan, QUIET),
    }


def _with_steel(found: Section, legs_per_length: Values) -> Demand:
    """Below the minimum stirrups, Vc may depend on the tension bars."""
    need, web = found.web, found.web.web
    enough = at_least(plain(legs_per_length * found.bent.area), plain(need.Av_s_min))
    A_s = minimum(found.bending.A_s, 0.1 * web.b * web.d)
    return need._replace(web=web._replace(A_s=where(enough, nan, A_s, QUIET)))


def _other_face(m: Inputs, found: Section, code: Code) -> dict[str, Values]:
    """Its bars, as they are drawn. The opposite bars include any compression bars."""
    drawn: tuple[Values, ...] = ("", "", 0.0, 0.0)
    most: Values = 0.0
    for bars, mark, layers in ((m.comp_bars, "′", 3), (m.opposite_bars, ",opp", 6)):
        if group := parts(bars, code):
            laid = lay_out(group, found.room, code, mark, layers)
            here = bar_results.in_layers(laid), plain(laid.centroid), plain(laid.layers[0].y)
            drawn = select(plain(laid.area) > most, (plain(bars), *here), drawn)
            most = maximum(most, plain(laid.area))
    return dict(zip(("other_bars", "other_layout", "d_other", "dt_other"), drawn, strict=True))


def check(m: Inputs, code: Code) -> Outcome:
    found, there = section(m, code), plain(given(m.s))
    web, bent, share = found.web, found.bent, longitudinal.shares(m, found, code)
    legs, s = fallback(m.legs, 2.0), where(there, m.s, maximum(m.h, 2 * bent.db), QUIET)
    provided, transverse = stirrups.checked(_with_steel(found, legs / s), bent, legs, s, code)
    _, largest = diameters(code, m.bars, m.comp_bars, m.opposite_bars)
    tie = columns.least_tie(largest, code), bent.db
    checks = [
        *flexure_checks(abs(m.Mu), found.bending, code),
        *longitudinal.strength(m, found, share, code),
        *(each._replace(applies=each.applies & there) for each in transverse),
        limit(
            "tie_size", "Stirrups as ties, size", *tie, LENGTH, columns.TIE_SIZE, applies=found.tied
        ),
        limit(
            "tie_spacing",
            "Stirrups as ties, spacing",
            s,
            found.tie_spacing,
            LENGTH,
            columns.TIE_SPACING,
            applies=found.tied,
        ),
        limit(
            "tie_legs",
            "Stirrups as ties, legs",
            2,
            legs,
            clause=columns.TIE_LAYOUT,
            applies=found.tied,
        ),
        *longitudinal.placement(m, found, share, s, code),
        cover_check(m.exposure, m.cover, bent.db, largest, code),
    ]
    verdict, closed = Verdict(checks, code), web.torsion.counts | found.tied
    confined = there & at_least(provided["Av_s"], web.Av_s_min) & at_least(web.s_max, s)
    results = bar_results.placing(found.laid, found.bending) | _lengths(m, found, confined, code)
    results |= _other_face(m, found, code) | {
        "flexure_ratio": verdict.strength_ratio("flexure"),
        "stirrups": where(there, callout(legs, bent, s, closed, code), "", QUIET),
        "phi_Vn": where(there, provided["phi_Vn"], nan, QUIET),
        "Al": web.torsion.Al,
        "As_extra": share.face,
        "Al_sides": share.sides,
        "side_count": share.side_count,
        "face_count": share.face_count,
    }
    omitted = {
        "shear": negate(given(m.Vu)),
        "slenderness, and crossties for the bars between the legs": found.tied,
        "skin reinforcement": spacing.needs_skin_steel(m.h, code),
        "splices, as these bars are too large to lap": negate(given(results["lap"])),
    }
    return Outcome(results, verdict, omitted)

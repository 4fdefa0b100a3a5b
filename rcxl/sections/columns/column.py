"""A column's section: a rectangle with bars along its faces, or a circle with a ring of them."""

from math import pi
from typing import NamedTuple

import numpy as np

from rcxl.aci318 import columns
from rcxl.aci318.bars import Bars
from rcxl.aci318.spacing import column_clear_spacing
from rcxl.core.code import AREA, LENGTH, Code
from rcxl.core.ops import (
    QUIET,
    Values,
    anywhere,
    at_least,
    given,
    minimum,
    negate,
    plain,
    require,
    where,
)
from rcxl.core.provision import step


class Cage(NamedTuple):
    """The outline and its bars. `bars_b` and `bars_h` mean nothing in a circle."""

    b: Values
    h: Values
    circle: Values
    n: Values
    db: Values
    A_st: Values
    d_c: Values
    bars_b: Values
    bars_h: Values
    turned: Values = 0.0
    """How far a ring is turned from having a bar at the extreme fibre, as a share of its pitch."""

    def transposed(self) -> "Cage":
        """With x and y exchanged."""
        return self._replace(b=self.h, h=self.b, bars_b=self.bars_h, bars_h=self.bars_b)

    def face_spacings(self) -> tuple[Values, Values]:
        """Centre to centre, along b and along h."""
        return (
            (self.b - 2 * self.d_c) / (self.bars_b - 1),
            (self.h - 2 * self.d_c) / (self.bars_h - 1),
        )

    def spacing(self) -> Values:
        """Centre to centre, of the two bars that are closest."""
        spacing = minimum(*self.face_spacings())
        if anywhere(self.circle):
            chord = step(np.sin(pi / plain(self.n)), "sin(π/n)", "Chord between bars, per diameter")
            spacing = where(self.circle, (self.h - 2 * self.d_c) * chord, spacing, QUIET)
        return step(spacing, "s,bars", "Spacing of the bars, center to center", LENGTH)


class Column(NamedTuple):
    cage: Cage
    fc: Values
    fy: Values
    spiral: Values

    def squash_load(self, code: Code) -> Values:
        Ag = gross_area(*self.cage[:3])
        return columns.squash_load(Ag, self.cage.A_st, self.fc, self.fy, code)

    def axial_cap(self, code: Code) -> Values:
        return columns.axial_cap(self.squash_load(code), self.spiral)

    def tensile_strength(self, code: Code) -> Values:
        return columns.tensile_strength(self.cage.A_st, self.fy, code)


def column_of(section: Cage, fc: Values, fy: Values, spiral: Values) -> Column:
    """No spiral can enclose bars that lie along a rectangle's faces, so those count as tied."""
    return Column(section, fc, fy, where(section.circle, spiral, False, QUIET))


def is_circle(b: Values, h: Values, shape: Values) -> Values:
    circle = plain(shape) == "circle"
    require(
        negate(circle) | (abs(b - h) <= 1e-9 * h),
        "b = {b} {length} and h = {h} {length} differ: in a circle both are the diameter",
        b=b,
        h=h,
    )
    return circle


def gross_area(b: Values, h: Values, circle: Values) -> Values:
    return step(where(circle, pi * h**2 / 4, b * h), "Ag", "Gross area", AREA)


def cage(
    b: Values, h: Values, bars: Bars, d_c: Values, bars_b: Values, bars_h: Values, shape: Values
) -> Cage:
    """A section, once its bars are known to fit. `bars_b` and `bars_h` may be absent.

    So may `bars`, in some rows of a range, and those rows are not checked.
    """
    circle, n = is_circle(b, h, shape), plain(bars.n)
    bare = negate(given(n))
    require(bare | (n >= 4), "bars has {n} bars, and a column needs at least 4", n=n)
    require(
        negate(circle & (given(bars_b) | given(bars_h))),
        "bars_b and bars_h are for a rectangle: a circle's bars are evenly spaced",
    )
    require(
        bare | at_least(d_c, bars.db / 2) & (2 * d_c < minimum(b, h)),
        "d_c = {d_c} {length} puts the bars outside the section, or past its middle: "
        "it runs from the face to the bars' centres",
        d_c=d_c,
    )
    section = Cage(
        b, h, circle, bars.n, bars.db, bars.area, d_c, *_faces(n, bars_b, bars_h, circle | bare)
    )
    spacing = section.spacing()
    require(
        bare | at_least(spacing, bars.db),
        "the bars overlap: they are {db} {length} across and {spacing} {length} apart",
        db=bars.db,
        spacing=spacing,
    )
    return section


def _faces(n: Values, bars_b: Values, bars_h: Values, faceless: Values) -> tuple[Values, Values]:
    """The bars along each face. Either count settles the other."""
    require(faceless | (n % 2 == 0), "bars has {n} bars: a rectangle needs an even number", n=n)
    require(
        faceless | given(bars_b) | given(bars_h) | (n % 4 == 0),
        "{n} bars cannot be shared equally among four faces: give bars_b or bars_h",
        n=n,
    )
    both = n / 2 + 2
    along_b = where(given(bars_h), both - plain(bars_h), both / 2)
    along_b = where(given(bars_b), plain(bars_b), along_b)
    along_h = where(given(bars_h), plain(bars_h), both - along_b)
    require(
        faceless | (along_b + along_h == both) & (minimum(along_b, along_h) >= 2),
        "bars_b and bars_h count the corners too, so for {n} bars each is at least 2 and together "
        "they make {both}",
        n=n,
        both=both,
    )
    return (
        where(given(bars_b), bars_b, step(along_b, "bars_b", "Bars along each face of length b")),
        where(given(bars_h), bars_h, step(along_h, "bars_h", "Bars along each face of length h")),
    )


def steel_limits(cage: Cage, spiral: Values, dagg: Values, code: Code) -> dict[str, Values]:
    """All that a checker asks about the longitudinal bars."""
    Ag = gross_area(cage.b, cage.h, cage.circle)
    least, most = columns.least_steel(Ag), columns.most_steel(Ag)
    clear = step(cage.spacing() - cage.db, "clear", "Clear distance between the bars", LENGTH)
    clear_min = column_clear_spacing(cage.db, dagg, code)
    limits = {
        "rho_g": step(cage.A_st / Ag, "ρg", "Ratio of longitudinal steel"),
        "Ast_min": least,
        "Ast_max": most,
        "clear": clear,
        "clear_min": clear_min,
    }
    counts = cage.bars_b, cage.bars_h
    for face, count, spacing in zip("bh", counts, cage.face_spacings(), strict=True):
        held = columns.cross_ties(count, spacing - cage.db, code)
        held = where(cage.circle, 0.0, held, ("a round tie or a spiral holds every bar", ""))
        title = f"Bars that a cross-tie must hold, on each face of length {face}"
        limits[f"cross_ties_{face}"] = step(held, f"n{face},held", title, clause=columns.TIE_LAYOUT)
    area_ok = at_least(cage.A_st, least) & at_least(most, cage.A_st)
    permitted = area_ok & (cage.n >= columns.fewest_bars(spiral)) & at_least(clear, clear_min)
    return limits | {"permitted": step(permitted, "permitted", "Whether the bars are permitted")}

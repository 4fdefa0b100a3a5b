"""The strength surface of column sections: their forces at any neutral axis, and its searches.

All is in plain values, in lb and lb·in or in N and N·mm: arrays with a row for each load case, or
floats for a single one, since NumPy is slow on single numbers.
From the centre, x runs along b and y along h. A rectangle is symmetric, so one quadrant serves, and
the corner at +x, +y crushes. A circle is bent about x alone, with a bar at −y.

The neutral axis's `tilt` runs from 0, bending about x, to 1, bending about y. At 0.5 the axis is
parallel to a diagonal.
"""

from collections.abc import Callable
from contextlib import suppress
from contextvars import Context
from math import acos, atan2, pi
from typing import NamedTuple

import numpy as np

from rcxl.aci318 import flexure
from rcxl.aci318.materials import CRUSHING_STRAIN, beta1, steel_modulus, yield_strain
from rcxl.core.code import Code
from rcxl.core.flow import select, tabulated
from rcxl.core.ops import Values, anywhere, maximum, minimum, negate, plain, sqrt, where
from rcxl.core.terms import Term
from rcxl.sections.columns.column import Cage, Column
from rcxl.sections.roots import find_roots

_CHUNK = 512
"""Rows solved together: few enough that the arrays of all their bars stay in the cache."""
_SCAN = 16
"""Depths that are tried between the tension-controlled and the balanced strains."""
_DEEPEST = 1 - 1e-9
_TINY = 1e-100


class Forces(NamedTuple):
    """Compression is positive. Moments are about the section's centre."""

    P: Values
    Mx: Values
    My: Values


def bar_stress(c: Values, depth: Values, fy: Values, Es: Values) -> Values:
    """Positive in compression."""
    elastic = Es * CRUSHING_STRAIN * (c - depth) / c
    if type(elastic) is not Term:
        return clipped(elastic, -fy, fy)
    return where(plain(elastic) < 0, maximum(elastic, -fy), minimum(elastic, fy))


def clipped(x: Values, low: Values, high: Values) -> Values:
    if type(x) is float:
        return low if x < low else high if x > high else x
    return np.minimum(np.maximum(x, low), high)


def _angle(y: Values, x: Values) -> Values:
    return atan2(y, x) if type(y) is type(x) is float else np.arctan2(y, x)


def segment(reach: Values) -> tuple[Values, Values]:
    """The share of a circle on one side of a chord that is `reach` radii past its centre, and half
    that chord in radii.
    """
    reach = clipped(reach, -1.0, 1.0)
    root, arc = (sqrt, acos) if type(reach) is float else (np.sqrt, np.arccos)
    half_chord = root(1.0 - reach * reach)
    return (arc(-reach) + reach * half_chord) / pi, half_chord


def bar_at(cage: Cage, place: Values) -> tuple[Values, Values, Values]:
    """The area, x and y of a bar, counted round the section from 0. Past the last, it has none."""
    area = (place < cage.n) * (cage.A_st / cage.n)
    half_b, half_h = cage.b / 2 - cage.d_c, cage.h / 2 - cage.d_c
    lap = place // (cage.n / 2)
    along, side = place - lap * (cage.n / 2), 1 - 2 * (lap % 2)
    x = side * half_b * (2 * np.minimum(along / (cage.bars_b - 1), 1) - 1)
    y = side * half_h * (1 - 2 * np.maximum(along - cage.bars_b + 1, 0) / (cage.bars_h - 1))
    if anywhere(cage.circle):
        turn = 2 * pi * (place + cage.turned) / cage.n
        x, y = where(cage.circle, 0 * x, x), where(cage.circle, -half_h * np.cos(turn), y)
    return area, x, y


class Sections:
    """Columns and their bars, whose arrays have a line for each bar, padded with empty ones."""

    def __init__(self, column: Column, code: Code) -> None:
        """Every value of `column` is single, or every one is an array of the same length."""
        self.column, self.code, cage = column, code, column.cage
        self.beta, self.Es = beta1(column.fc, code), steel_modulus(code)
        self.any_circle, self.all_circles = anywhere(cage.circle), not anywhere(negate(cage.circle))
        self.scale = column.fc * cage.b * cage.h + column.fy * cage.A_st
        """A force of the order of the section's strength."""
        self._place_bars(cage)

    def _place_bars(self, cage: Cage) -> None:
        place = np.arange(np.max(cage.n)).reshape(-1, *[1] * np.ndim(cage.n))
        area, x, y = bar_at(cage, place)
        self.x, self.y, self._levers = x, y, np.array([area, area * y, area * x])

    def depths(self, top: Values, sin: Values, cos: Values) -> Values:
        return top - sin * self.x - cos * self.y

    def of_bars(self, stress_at: Callable[[Values], Values], depths: Values) -> Values:
        """The force and the two moments that the stresses in the bars add up to."""
        if (stress := stress_at(depths)).ndim == 1:
            return self._levers.dot(stress).tolist()
        return np.einsum("fbr,br->fr", self._levers, stress)


class Bent:
    """Sections with the direction of their neutral axes fixed. Depths are square to that axis."""

    def __init__(self, sections: Sections, tilt: Values) -> None:
        self.sections, cage = sections, sections.column.cage
        across, down = tilt * cage.h, (1 - tilt) * cage.b
        length = sqrt(across * across + down * down)
        self.sin, self.cos = maximum(across / length, _TINY), maximum(down / length, _TINY)
        self.height = self.sin * cage.b + self.cos * cage.h
        self.depths = sections.depths(self.height / 2, self.sin, self.cos)
        self.dt = self.height - (self.sin + self.cos) * cage.d_c

    def block(self, a: Values) -> Forces:
        """The area within the depth `a`, and its first moments."""
        sections = self.sections
        b, h, circle = sections.column.cage[:3]
        if sections.any_circle:
            share, half_chord = segment(2 * a / h - 1)
            disc = Forces(share * (pi / 4) * h * h, (half_chord * h) ** 3 / 12, 0 * a)
            if sections.all_circles:
                return disc
        # From the corner, a rectangle `start` wide and then a trapezoid, `near` and `far` deep.
        start = clipped((a - self.cos * h) / self.sin, 0.0, b)
        run = minimum(a / self.sin, b) - start
        near, far = minimum(a / self.cos, h), clipped((a - self.sin * b) / self.cos, 0.0, h)
        full, sloped = start * near, run * (near + far) / 2
        down = full * near / 2 + run * (near * (near + far) + far * far) / 6
        across = start * (full / 2 + sloped) + run * run * (near + 2 * far) / 6
        area = full + sloped
        box = Forces(area, area * h / 2 - down, area * b / 2 - across)
        return select(circle, disc, box) if sections.any_circle else box

    def displaced(self, a: Values, depths: Values) -> Values:
        """The share of each bar that lies within the block, so that the forces have no jumps."""
        return segment((a - depths) * (2 / self.sections.column.cage.db))[0]

    def of_bars(self, c: Values) -> Values:
        """Their force and two moments, less those of the concrete that they displace."""
        s = self.sections
        a, crushing = s.beta * c, 0.85 * s.column.fc

        def net_stress(depths: Values) -> Values:
            return bar_stress(c, depths, s.column.fy, s.Es) - crushing * self.displaced(a, depths)

        return s.of_bars(net_stress, self.depths)

    def forces(self, c: Values) -> Forces:
        (P, Mx, My), block = self.of_bars(c), self.block(self.sections.beta * c)
        crushing = 0.85 * self.sections.column.fc
        return Forces(crushing * block.P + P, crushing * block.Mx + Mx, crushing * block.My + My)

    def depth_at(self, strain: Values) -> Values:
        """The depth of the neutral axis at which the farthest bar has this tensile strain."""
        return self.dt * CRUSHING_STRAIN / (CRUSHING_STRAIN + strain)

    def strain(self, c: Values) -> Values:
        return CRUSHING_STRAIN * (self.dt - c) / c

    def phi(self, c: Values) -> Values:
        column, code = self.sections.column, self.sections.code
        return flexure.phi(self.strain(c), column.fy, code, column.spiral)

    def unfolded(self, u: Values) -> Values:
        """c, from a number that runs from 0 in pure tension to 1 in pure compression."""
        return self.height * u / (1 - u)


def in_chunks(
    work: Callable[..., tuple[Values, ...]], column: Column, code: Code, *loads: Values
) -> tuple[Values, ...]:
    """Call `work` with Sections and their loads. Single values in give single values out."""
    values, split = [*map(plain, (*column.cage, *column[1:], *loads))], len(column.cage)

    def solve(some: list[Values]) -> tuple[Values, ...]:
        with np.errstate(all="ignore"):
            sections = Sections(Column(Cage(*some[:split]), *some[split : split + 3]), code)
            return work(sections, *some[split + 3 :])

    # In a context of its own, the provisions give plain values even during an explanation.
    if single := np.ndarray not in map(type, values):
        # Python's floats raise, even in a branch that is discarded. An array of one does not.
        with suppress(ZeroDivisionError, OverflowError):
            return Context().run(solve, values)
    arrays = np.broadcast_arrays(*map(np.atleast_1d, values))
    parts = [
        Context().run(solve, [each[start : start + _CHUNK] for each in arrays])
        for start in range(0, arrays[0].size, _CHUNK)
    ]
    joined = map(np.concatenate, zip(*parts, strict=True))
    return tuple(each[0] if single else each for each in joined)


def on_ray(sections: Sections, P: Values, Mx: Values, My: Values) -> tuple[Values, Values]:
    """The tilt and depth of the neutral axis whose forces are in proportion to a load.

    φ shrinks the nominal surface along such rays, so it takes no part in this search. At each tilt,
    the depth is found that gives the load's eccentricity square to the axis. The tilt is then found
    at which the moments have the load's direction. Each residual is an angle, and is bracketed.
    """
    b, h = sections.column.cage[:2]
    u = c = 1 / 3

    def set_depth(bent: Bent) -> Forces:
        nonlocal u, c
        across, down, last = (
            4 * bent.sin / bent.height,
            4 * bent.cos / bent.height,
            [Forces(P, P, P)],
        )
        aim = _angle(P, Mx * down + My * across)

        def off_ray(u: Values) -> Values:
            found = last[0] = bent.forces(bent.unfolded(u))
            return _angle(found.P, abs(found.Mx * down + found.My * across)) - aim

        u = find_roots(off_ray, (0.0, -pi / 2 - aim), (1.0, pi / 2 - aim), u)
        c = bent.unfolded(u)
        return last[0]

    heading = _angle(My * h, Mx * b)
    inclined = (Mx > 0) & (My > 0)

    def off_heading(tilt: Values) -> Values:
        found = set_depth(Bent(sections, tilt))
        return inclined * (_angle(abs(found.My) * h, abs(found.Mx) * b) - heading)

    first = My * h / (My * h + Mx * b)
    tilt = find_roots(off_heading, (0.0, -heading), (1.0, pi / 2 - heading), first, 1e-11)
    return tilt, c


def surplus_of(bent: Bent, P: Values, factored: bool) -> tuple[Callable[[Values], Values], Values]:
    """Strength less load as a function of `unfolded`'s number, and its value in pure tension."""
    cage, _, fy, _ = bent.sections.column
    scale = bent.sections.scale

    def surplus(u: Values) -> Values:
        c = bent.unfolded(u)
        return ((bent.phi(c) if factored else 1) * bent.forces(c).P - P) / scale

    tension = (flexure.PHI_TENSION if factored else 1) * fy * cage.A_st
    return surplus, minimum((-tension - P) / scale, 0.0)


def at_nominal_load(sections: Sections, P: Values, tilt: Values) -> tuple[Values]:
    """The depth of the neutral axis at which Pn is P."""
    bent, high = Bent(sections, tilt), _DEEPEST
    surplus, below = surplus_of(bent, P, factored=False)
    return (bent.unfolded(find_roots(surplus, (0.0, below), (high, surplus(high)), high / 3)),)


def bracket(bent: Bent, P: Values) -> tuple[Callable[[Values], Values], Values, Values]:
    """φPn less P, with an `unfolded` number on each side of its root, and its value there.

    In the transition, φ can fall about as fast as Pn rises. Should several depths carry the same
    load, the deepest has the least moment, so the bracket is sought from the deep end.
    """
    fy, code = bent.sections.column.fy, bent.sections.code
    surplus, below = surplus_of(bent, P, factored=True)

    def folded(strain: Values) -> Values:
        c = bent.depth_at(strain)
        return c / (c + bent.height)

    balanced = folded(yield_strain(fy, code))
    stride = (folded(flexure.tension_controlled_strain(fy, code)) - balanced) / (_SCAN - 1)
    low, high, above, searching = 0.0, _DEEPEST, surplus(_DEEPEST), True
    for place in tabulated("Seeking a bracket", range(_SCAN)):
        u = balanced + place * stride
        excess = surplus(u)
        found, searching = searching & (excess <= 0), searching & (excess > 0)
        low, below = where(found, u, low), where(found, excess, below)
        high, above = where(searching, u, high), where(searching, excess, above)
        searching = searching & (P > 0)  # in tension, φ and Pn pull the same way
        if not anywhere(searching):
            break
    return surplus, (low, below), (high, above)


def at_load(sections: Sections, P: Values, tilt: Values) -> tuple[Values]:
    """The depth of the neutral axis at which φPn is P."""
    surplus, low, high = bracket(bent := Bent(sections, tilt), P)
    return (bent.unfolded(find_roots(surplus, low, high, (low[0] + high[0]) / 2)),)

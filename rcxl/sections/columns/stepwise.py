"""The searches of `surface` as plain formulas make them: bar by bar, in a fixed number of steps."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from rcxl.core.code import Code
from rcxl.core.flow import chosen, method, noted, select, tabulated
from rcxl.core.ops import Values, maximum, minimum, require, where
from rcxl.sections.columns.column import Cage, Column
from rcxl.sections.columns.surface import Bent, Sections, bar_at, bracket, surplus_of
from rcxl.sections.roots import false_position

MOST_BARS = 40
NOT_FOUND = "the steps of a plain copy did not find the neutral axis closely enough"
_ON_RAY, _AT_LOAD, _ON_DIAGRAM = 15, 14, 5
"""Steps of each search."""
_GRID = 24
_TINY = 1e-30


class Listed(Sections):
    """One section, whose bars are a list. Bent `about_x`, those at one depth count as one."""

    def __init__(self, column: Column, code: Code, about_x: bool) -> None:
        self._layers = about_x
        super().__init__(column, code)

    def _place_bars(self, cage: Cage) -> None:
        require(cage.n <= MOST_BARS, f"a plain copy allows for no more than {MOST_BARS} bars")
        title, count = ("Layers", MOST_BARS // 2 + 1) if self._layers else ("Bars", MOST_BARS)
        self._bars = []
        for place in tabulated(title, range(count)):
            area, x, y = self._layer(cage, place) if self._layers else bar_at(cage, place)
            area = noted(area, "A", "Area")
            self._bars.append((area > 0, area, noted(x, "x", ""), noted(y, "y", "")))

    @staticmethod
    def _layer(cage: Cage, place: int) -> tuple[Values, float, Values]:
        """Down one side of a rectangle, or round one half of a ring."""
        area, _, y = bar_at(cage, where(cage.circle, place, cage.bars_b - 1 + place))
        at, last = place + cage.turned, where(cage.circle, cage.n / 2, cage.bars_h - 1)
        count = where((at == 0) | (at == last), where(cage.circle, 1.0, cage.bars_b), 2.0)
        return where(at <= last, count * area, 0.0), 0.0, y

    def depths(self, top: Values, sin: Values, cos: Values) -> Values:
        return [top - sin * x - cos * y for _, _, x, y in self._bars]

    def of_bars(self, stress_at: Callable[[Values], Values], depths: Values) -> Values:
        P = Mx = My = 0.0
        for (there, area, x, y), depth in zip(self._bars, depths, strict=True):
            force = noted(where(there, area * stress_at(depth), 0.0), "F", "Force in the bars")
            P, Mx, My = P + force, Mx + force * y, My + force * x
        return P, Mx, My


class _Inverse(NamedTuple):
    """The inverse of a Jacobian of two rows."""

    A: Values
    B: Values
    C: Values
    D: Values

    def times(self, r: Values, s: Values) -> tuple[Values, Values]:
        return self.A * r + self.B * s, self.C * r + self.D * s

    def corrected(self, dv: Values, dw: Values, dr: Values, ds: Values) -> "_Inverse":
        """So that it explains a step and the change that it made, by Broyden's rule."""
        (A, B, C, D), (pv, pw) = self, self.times(dr, ds)
        left, right = dv * A + dw * C, dv * B + dw * D
        size = left * dr + right * ds
        share = where(size > _TINY, 1 / maximum(size, _TINY), 0.0)
        ev, ew = (dv - pv) * share, (dw - pw) * share
        return _Inverse(A + ev * left, B + ev * right, C + ew * left, D + ew * right)


def closing_on_ray(
    bend: Callable[[Values], Bent],
    cage: Cage,
    load: tuple[Values, Values, Values],
    steps: int,
    start: tuple[Values, Values] | None = None,
) -> tuple[Values, Values]:
    """The tilt and depth of the neutral axis whose forces are in proportion to P, Mx and My.

    The unknowns are the logarithms of the axis's depth and of its slope. The residuals
    measure the load's eccentricity and its direction, on scales that are nearly in step with them.
    """
    inclined = (load[1] > 0) & (load[2] > 0)

    def bearings(P: Values, Mx: Values, My: Values) -> tuple[Values, Values]:
        x, y = maximum(abs(Mx) / cage.h, _TINY), maximum(abs(My) / cage.b, _TINY)
        steep = P / (4 * np.hypot(x, y))
        return where(steep > 0, np.arctan(steep), np.arcsinh(steep)), where(
            inclined, np.log(y / x), 0.0
        )

    def axis(depth: Values, slope: Values) -> tuple[Values, Bent, Values]:
        tilt = where(inclined, 1 / (1 + np.exp(-slope)), where(load[2] > 0, 1.0, 0.0))
        bent = bend(tilt := noted(tilt, "tilt", "Tilt of the neutral axis"))
        return tilt, bent, noted(bent.height * np.exp(depth), "c", "Depth of the neutral axis")

    aims = bearings(*load)
    v, w = start or (aims[0] - 1.3, aims[1])
    inverse, moved, last, going = _Inverse(1.0, 0.0, 0.0, 1.0), (0.0, 0.0), (0.0, 0.0), True
    for _ in tabulated("Search for the axis", range(steps)):
        _, bent, c = axis(v, w)
        found = zip(bearings(*bent.forces(c)), aims, strict=True)
        r, s = (noted(got - aim, "miss", "") for got, aim in found)
        inverse = inverse.corrected(*moved, r - last[0], s - last[1])
        dv, dw = inverse.times(r, s)
        damping = -1 / maximum(abs(dv) / (0.15 + 0.45 * abs(v - 0.3)), abs(dw), 1.0)
        moved, last = (dv * damping, dw * damping), (r, s)
        after = v + moved[0], w + moved[1], abs(r) + abs(s) > 1e-6
        v, w, going = select(going, after, (v, w, False))
    tilt, _, c = axis(v, w)
    return tilt, c


def on_ray(sections: Sections, P: Values, Mx: Values, My: Values) -> tuple[Values, Values]:
    """`closing_on_ray`, with no first guess."""
    method(f"The neutral axis is found in up to {_ON_RAY} steps, and checked to within 0.1%.")
    return closing_on_ray(partial(Bent, sections), sections.column.cage, (P, Mx, My), _ON_RAY)


def at_load(sections: Sections, P: Values) -> Values:
    """The depth of the neutral axis at which φPn is P."""
    method(f"The neutral axis is found in {_AT_LOAD} steps, and checked to within 0.1%.")
    surplus, low, high = bracket(bent := Bent(sections, 0.0), P)
    u, miss = false_position(lambda u: surplus(maximum(u, 1e-12)), low, high, _AT_LOAD)
    require(abs(miss) < 1e-7, NOT_FOUND)
    return bent.unfolded(maximum(u, 1e-12))


def at_nominal_loads(bent: Bent, loads: Sequence[Values]) -> list[Values]:
    """The depth at which Pn is each load. One table of depths brackets them all."""
    method("Each point is found in a few steps from a table of depths, and checked to within 0.1%.")
    full = 1 / (1 + bent.sections.beta)  # there is a kink where the block fills the section
    grid = [full * (n / _GRID) ** 1.3 for n in range(_GRID + 1)]
    grid += [full + (1 - full) * share for share in (0.1, 0.2, 0.35, 0.5, 0.7, 1 - 1e-9)]
    strength, tension = surplus_of(bent, 0.0, factored=False)
    strengths = [tension]
    for n, u in enumerate(tabulated("Table of depths", grid[1:]), 1):
        grid[n] = noted(u, "x", "Trial")
        strengths.append(noted(strength(grid[n]), "Pn", "Strength, as a share"))
    found, worst = [], 0.0
    for n, load in enumerate(tabulated("Point", loads)):
        surplus, _ = surplus_of(bent, load, factored=False)
        level = load / bent.sections.scale
        place = noted(1 + sum(1.0 * (each < level) for each in strengths[1:-1]), "row", "")
        low, high = ((chosen(at, grid), chosen(at, strengths) - level) for at in (place, place + 1))
        near_an_end = n < 4 or n >= len(loads) - 3
        u, miss = false_position(surplus, low, high, _ON_DIAGRAM * (1 + near_an_end))
        found.append(bent.unfolded(u))
        worst = maximum(worst, abs(miss) / minimum(4 * u, 1.0))
    require(worst < 1e-4, NOT_FOUND)
    return found

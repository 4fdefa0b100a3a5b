"""A column's strength under many loads, in few enough formulas for a plain sheet.

One table of the strength surface gives each load a ratio that errs on the safe side, since chords
lie within that surface and a margin covers the rest. The loads with the greatest of those ratios
are then solved for their own neutral axes. Units and axes are those of `surface`.
"""

from collections.abc import Sequence
from functools import partial, reduce
from math import ceil, log2, pi
from typing import NamedTuple

import numpy as np

from rcxl.aci318 import flexure
from rcxl.aci318.materials import CRUSHING_STRAIN, yield_strain
from rcxl.core.code import Code
from rcxl.core.flow import Listed, chosen, noted, select, tabulated, when
from rcxl.core.nodes.graph import Node
from rcxl.core.ops import Values, anywhere, maximum, minimum, require, sqrt, where
from rcxl.sections.columns.capacity import Axis
from rcxl.sections.columns.column import Cage, Column, gross_area
from rcxl.sections.columns.stepwise import MOST_BARS, closing_on_ray
from rcxl.sections.columns.surface import Bent, Forces, Sections, bar_at, clipped, segment

SOLVED = len(_STEPS := (7, 4, 4, 4, 4, 4))
"""Loads that are solved, and the steps of each search. Each turn of a ring counts as one."""
METHOD = (
    f"In a plain sheet, the {SOLVED} load cases nearest to the column's strength ({SOLVED // 2} in "
    "a circle) are solved for their own neutral axes. Any others are read from one interaction "
    "surface with a margin, so their D/C ratios can be a few percent high."
)
_TILTS = (0.0, 0.14, 0.31, 0.5, 0.69, 0.86, 1.0)
_DUCTILE = (0.1, 0.2, 0.33, 0.5, 0.72, 1.0)
"""Depths of the table, as shares of the tension-controlled depth."""
_TRANSITION = (0.5, 1.0)
"""From that depth to the balanced one."""
_BRITTLE = (0.12, 0.28, 0.48, 0.72, 1.0)
"""From the balanced depth to that at which the stress block fills the section."""
_DRAWN = (13, 12, 11, 10, 8, 7, 6, 5, 4, 2)
"""The points of a line that an interaction diagram joins."""
_DUCTILE_MARGIN, _LEAST_MARGIN, _PER_YIELD_SQUARED = 1.007, 1.01, 4200.0
"""The surface has hollows near the balanced strain, which deepen with the yield strain. Each margin
is about twice the most by which a chord passed outside it, in 240,000 loads on 2,000 sections.
"""
_CLOSE = 0.005
"""With no more than this added, a solved ratio stands even where the table gave a lesser one."""
_PER_MISS, _MOST_ADDED, _PER_WIDE_MISS = 8.0, 0.006, 0.1
"""The share added to a solved ratio rises quickly with the miss at first, and then slowly."""
_OWN_CELLS = 8
"""Bars with a formula each in the table. The rest, which are often absent, are summed in place."""
_TINY = 1e-12


class _Bars(Sections):
    """One section, with a place for each bar that a plain sheet allows."""

    def _place_bars(self, cage: Cage) -> None:
        require(cage.n <= MOST_BARS, f"a plain copy allows for no more than {MOST_BARS} bars")
        self.places = []
        for place in tabulated("Bars", range(MOST_BARS)):
            if anywhere(there := place < 4 or place < cage.n):
                _, x, y = bar_at(cage, place)
                x = where(cage.circle, (cage.h / 2 - cage.d_c) * np.sin(2 * pi * place / cage.n), x)
                self.places.append((there, noted(x, "x", ""), noted(y, "y", "")))

    def depths(self, top: Values, sin: Values, cos: Values) -> Values:
        return None


class _Bent(Bent):
    """Unless it is `exact`, a bar's displaced concrete grows in step with the block's depth."""

    sections: _Bars

    def __init__(self, sections: _Bars, tilt: Values, *, turned: Values, exact: bool) -> None:
        cage = sections.column.cage
        super().__init__(sections, where(cage.circle, 0.0, tilt))
        turn, self._exact = 2 * pi * turned / cage.n, exact
        self._way = select(cage.circle, (np.sin(turn), np.cos(turn)), (self.sin, self.cos))

    def of_bars(self, c: Values) -> Forces:
        s, (sin, cos) = self.sections, self._way
        cage, fc, fy, _ = s.column
        slope, per_radius = s.Es * CRUSHING_STRAIN / c, (2 if self._exact else 1.15) / cage.db
        middle, across, down = slope * (c - self.height / 2), slope * sin, slope * cos
        edge = (s.beta * c - self.height / 2) * per_radius + (0.0 if self._exact else 0.5)
        edge_x, edge_y, crushing = per_radius * sin, per_radius * cos, 0.85 * fc
        P = Mx = My = 0.0
        for place, (there, x, y) in enumerate(s.places):
            reach = edge + edge_x * x + edge_y * y
            inside = segment(reach)[0] if self._exact else clipped(reach, 0.0, 1.0)
            stress = clipped(middle + across * x + down * y, -fy, fy) - crushing * inside
            stress = where(there, stress, 0.0)
            if type(stress) is Node and place >= _OWN_CELLS and not self._exact:
                stress.inline = True
            P, Mx, My = P + stress, Mx + stress * y, My + stress * x
        Mx, My = select(cage.circle, (Mx * cos + My * sin, 0.0), (Mx, My))
        return Forces(*(cage.A_st / cage.n * each for each in (P, Mx, My)))


class _Point(NamedTuple):
    """`x` is Mx / h and `y` is My / b. `depth` is c / dt."""

    P: Values
    x: Values
    y: Values
    depth: Values = 0.0
    tilt: Values = 0.0

    @property
    def size(self) -> Values:
        return abs(self.P) + 4 * (self.x + self.y)

    def toward(self, other: "_Point", share: Values) -> "_Point":
        return _Point(*((1 - share) * a + share * b for a, b in zip(self, other, strict=True)))


def _share(low: Values, high: Values) -> Values:
    """Of the way from one residual to the other, at which it is zero."""
    return clipped(-low / maximum(high - low, _TINY), 0.0, 1.0)


class Surface:
    """A line of points for each tilt, from pure tension to pure compression.

    A ring has the first line and the last, which is for the ring turned by half its pitch.
    """

    def __init__(self, column: Column, code: Code) -> None:
        self.bars = bars = _Bars(column, code)
        cage, fc, fy, _ = column
        ductile, balanced = (
            CRUSHING_STRAIN / (CRUSHING_STRAIN + strain)
            for strain in (flexure.tension_controlled_strain(fy, code), yield_strain(fy, code))
        )
        depths = [share * ductile for share in _DUCTILE]
        depths += [ductile + share * (balanced - ductile) for share in _TRANSITION]
        self._ductile = 0.9 * ductile
        self._margin = _LEAST_MARGIN + _PER_YIELD_SQUARED * yield_strain(fy, code) ** 2
        squash = 0.85 * fc * (gross_area(*cage[:3]) - cage.A_st)
        squash += minimum(fy, bars.Es * CRUSHING_STRAIN) * cage.A_st
        points, keys = list[_Point](), list[Values]()
        for line, tilt in enumerate(_TILTS):
            bent = _Bent(bars, tilt, turned=0.5 * (line > 0), exact=False)
            points.append(_Point(-fy * cage.A_st, 0.0, 0.0))
            keys.append(4.0 * line - 2)
            full = bent.height / (bars.beta * bent.dt)
            deep = [balanced + share * (full - balanced) for share in _BRITTLE]
            for depth in tabulated(f"Strength surface, line {line + 1}", depths + deep):
                P, Mx, My = bent.forces(depth * bent.dt)
                x = Mx / cage.h if tilt < 1 else where(cage.circle, Mx / cage.h, 0.0)
                points.append(point := _Point(P, x, My / cage.b * (tilt > 0), depth))
                keys.append(maximum(keys[-1] + _TINY, 4 * line + P / point.size))
            points.append(_Point(squash, 0.0, 0.0, 3 * full))
            keys.append(4.0 * line + 1.5)
        self._keys = Listed("Strength surface, order", keys)
        self._lines = points[: len(points) // len(_TILTS)], points[-len(points) // len(_TILTS) :]
        self._bending = Listed("Strength surface, x + y", [each.x + each.y for each in points])
        self._parts = [
            Listed(f"Strength surface, {name}", part)
            for name, part in zip(_Point._fields[:4], zip(*points, strict=True), strict=False)
        ]

    def _crossing(self, line: Values, load: _Point) -> _Point:
        """Where a line has the load's eccentricity."""
        place = self._keys.reached(4 * line + load.P / load.size)
        places, bending = (place, place + 1), load.x + load.y
        low, high = (_Point(*(each.at(at) for each in self._parts)) for at in places)
        misses = (
            each.P * bending - load.P * self._bending.at(at)
            for each, at in zip((low, high), places, strict=True)
        )
        return low.toward(high, _share(*misses))._replace(tilt=chosen(line + 1, _TILTS))

    def curves(self) -> list[list[tuple[Values, Values]]]:
        """φMn and φPn about x and about y, between the ends of each interaction diagram."""
        cage, code = self.bars.column.cage, self.bars.code
        return [
            [
                (phi * (each.x + each.y) * (side / code.per_moment), phi * each.P / code.per_force)
                for each in tabulated(f"Interaction diagram {x}", (line[at] for at in _DRAWN))
                for phi in [self._phi(each.depth)]
            ]
            for x, line, side in zip("xy", self._lines, (cage.h, cage.b), strict=True)
        ]

    def points(self, load: _Point) -> tuple[_Point, _Point]:
        """The point in the load's direction, and likewise for a ring that is turned."""
        circle, last = self.bars.column.cage.circle, len(_TILTS) - 1.0

        def past(point: _Point) -> Values:
            return point.y * load.x - point.x * load.y

        line: Values = 0.0
        for power in reversed(range(ceil(log2(last)))):
            trial = minimum(line + 2**power, last - 1)
            line = where(past(self._crossing(trial, load)) < 0, trial, line)
        low = self._crossing(where(circle, 0.0, line), load)
        high = self._crossing(where(circle, last, line + 1), load)
        return low.toward(high, where(circle, 0.0, _share(past(low), past(high)))), high

    def _phi(self, depth: Values) -> Values:
        _, _, fy, spiral = self.bars.column
        strain = CRUSHING_STRAIN * (1 / maximum(depth, _TINY) - 1)
        return flexure.phi(strain, fy, self.bars.code, spiral)

    def unmargined(self, load: _Point, point: _Point) -> Values:
        """The ratio of a load to a point in its direction."""
        return load.size / (self._phi(point.depth) * point.size)

    def ratios(self, load: _Point) -> list[Values]:
        """The second is for a ring that is turned."""
        first, second = (
            where(point.depth < self._ductile, _DUCTILE_MARGIN, self._margin)
            * self.unmargined(load, point)
            for point in self.points(load)
        )
        return [first, where(self.bars.column.cage.circle, second, 0.0)]


class Solved(NamedTuple):
    """The `ratio` is along the load's ray, and is 0 where no axis was found."""

    ratio: Values
    axis: Axis


def _solved(table: Surface, load: _Point, turned: Values, steps: int) -> tuple[Solved, Values]:
    """With the share that was added to the ratio, since the forces miss the load."""
    cage = table.bars.column.cage

    def on_table(point: _Point) -> _Point:
        return select(turned, *reversed(table.points(point)))

    near = on_table(load)
    bend = partial(_Bent, table.bars, turned=where(turned, 0.5, 0.0), exact=True)
    tilt, first = clipped(near.tilt, 1e-6, 1 - 1e-6), bend(near.tilt)
    start = np.log(maximum(near.depth, 1e-3) * first.dt / first.height), np.log(tilt / (1 - tilt))
    aim = load.P, load.x * cage.h, load.y * cage.b
    tilt, c = closing_on_ray(bend, cage, aim, steps, start)
    bent = bend(tilt)
    P, Mx, My = bent.forces(c)
    found = _Point(P, abs(Mx) / cage.h, abs(My) / cage.b)
    scale = load.size / found.size
    miss = sum(abs(scale * got - wanted) for got, wanted in zip(found[:3], load[:3], strict=True))
    miss = miss / load.size
    added = minimum(_PER_MISS * miss, _MOST_ADDED + _PER_WIDE_MISS * miss)
    angle = np.arctan2(bent.sin, bent.cos) * (180 / pi)
    axis = Axis(angle, c, bent.dt, bent.block(table.bars.beta * c), bent.of_bars(c))
    # The table carries the ratio over from the forces that were found to the load itself.
    nominal = table.unmargined(load, near) / table.unmargined(found, on_table(found))
    return Solved((1 + added) * nominal / bent.phi(c), axis), added


def _scaled(cage: Cage, load: Forces, code: Code) -> _Point:
    Mx, My = select(cage.circle, (sqrt(load.Mx**2 + load.My**2), 0.0), load[1:])
    x, y = abs(Mx) * (code.per_moment / cage.h), abs(My) * (code.per_moment / cage.b)
    return _Point(load.P * code.per_force, x, y)


def ratios(table: Surface, loads: Sequence[Forces]) -> tuple[list[Values], Solved]:
    """Each load's D/C ratio, and the solved load that has the greatest. All are plain values, in
    the code's units. A ring is taken on the weaker of two turns.
    """
    column, code = table.bars.column, table.bars.code
    cap, tension = column.axial_cap(code), column.tensile_strength(code)
    points, axial, bounds = list[_Point](), list[Values](), list[Values]()
    for load in tabulated("Ratios from the surface", loads):
        points.append(point := _scaled(column.cage, load, code))
        axial.append(maximum(load.P / cap, -load.P / tension))
        found = when(point.x + point.y > 0, partial(table.ratios, point), [0.0, 0.0])
        bounds += [noted(where(each > axial[-1], each, 0.0), "D/C", "") for each in found]

    levels, above = list[tuple[Values, Values]](), 1e99
    best = none = Solved(0.0, Axis(0.0, 1.0, 1.0, Forces(1.0, 0.0, 0.0), Forces(0.0, 0.0, 0.0)))
    for steps in tabulated("Solved load", _STEPS):
        top = reduce(maximum, (where(each < above, each, 0.0) for each in bounds))
        place = first_place([each == top for each in bounds])
        aim = _Point(*(chosen(np.ceil(place / 2), [p[at] for p in points]) for at in range(3)))
        one, added = when(top > 0, partial(_solved, table, aim, place % 2 == 0, steps), (none, 0.0))
        close = (added < _CLOSE) | (one.ratio < top)
        best = select(close & (one.ratio > best.ratio), one, best)
        levels.append((above := top * (1 - 1e-9), where(close, one.ratio, top)))

    def refined(bound: Values) -> Values:
        return reduce(lambda rest, at: where(bound > at[0], at[1], rest), reversed(levels), bound)

    pairs = tabulated("Ratios", zip(axial, bounds[::2], bounds[1::2], strict=True))
    return [maximum(least, refined(one), refined(two)) for least, one, two in pairs], best


def first_place(tests: Sequence[Values]) -> Values:
    """Of the first test that holds, counted from 1, or else of the last."""
    place: Values = float(len(tests))
    for at in reversed(range(1, len(tests))):
        place = where(tests[at - 1], float(at), place)
    return place

"""A beam's section."""

from collections.abc import Iterator
from itertools import accumulate
from math import floor
from typing import NamedTuple

import numpy as np

from rcxl.core.flow import worded, writing
from rcxl.core.ops import maximum, minimum, negate, where
from rcxl.drawings.paper import BLOCK, CONCRETE, HIDDEN, THIN, TIE, Paper, Point
from rcxl.drawings.values import (
    Value,
    Words,
    counts,
    filled,
    length,
    places,
    size,
    sizes,
    spaced,
)

_TOP, _TALL, _MIDDLE, _WIDE, _CALLOUTS, _STRESS = 24, 132, 186, 190, 326, 432
_ROOM = (12, 8, 6)
"""The bars that a chart can show in each layer."""


class Bar(NamedTuple):
    """Its distance from the web's left face, its depth, its diameter, and whether it exists."""

    x: Value
    depth: Value
    db: Value
    there: Value


def _is_absent(layout: Words) -> bool:
    return isinstance(layout, str) and not layout


class BeamSection(NamedTuple):
    """Depths are from the compression face. What is not known stays 0 or blank, and is left out.

    With no `layout`, bars whose centroid is above `dt` are taken to be in two layers.
    """

    code: Words
    b: Value
    h: Value
    d: Value
    dt: Value = 0
    bars: Words = ""
    layout: Words = ""
    comp_bars: Words = ""
    d_c: Value = 0
    cover: Value = 0
    stirrup: Words = ""
    legs: Value = 2
    spacing: Value = 0
    side_bars: Words = ""
    """For torsion, round the inside of the stirrup."""
    bf: Value = 0
    hf: Value = 0
    edge: Value = 0
    hogging: Value = 0
    a: Value = 0
    c: Value = 0
    comp_layout: Words = ""
    dt_c: Value = 0
    """The layers of the other face's bars, and the depth of the outer one. With none, it is one."""
    between: Value = 0
    """Whether the side bars lie between the two faces' bars, and so have no corners."""
    closed: Value = 0
    """Whether torsion needs the stirrups to be closed."""

    @property
    def caption(self) -> str:
        return "Section, with the bars that the calculation counts"

    def _outermost(self) -> Value:
        return where(self.dt > 0, self.dt, self.d)

    def _layer(
        self, group: Value, first: Value, n: Value, slots: Value, depth: Value, room: int
    ) -> Iterator[Bar]:
        """From the sides inwards, so that the largest are at the corners and stand in columns."""
        ends = list(accumulate(count for count, _ in group))
        side = self.h - self._outermost()
        slots = maximum(slots, n)
        pitch = (self.b - 2 * side) / maximum(slots - 1, 1)
        alone = where((n - 2 * floor(n / 2)) * (slots - 2 * floor(slots / 2)) > 0, n - 1, 1000)
        for k in places(n, room):
            db = 0
            for end, (_, diameter) in zip(ends[::-1], group[::-1], strict=True):
                db = where(k < end - first, diameter, db)
            out = where(k < alone, self.b / 2 - side - pitch * (k // 2), 0)
            yield Bar(self.b / 2 + out if k % 2 else self.b / 2 - out, depth, db, k < n)

    def _face(self, group: Value, held: Value, d: Value, dt: Value) -> Iterator[Iterator[Bar]]:
        """With `held` in each layer, from the outer one at `dt`, and their centroid at `d`."""
        starts = [sum(held[:place]) for place in range(len(held) + 1)]

        def steel(count: Value) -> Value:
            """In proportion to the area of the first so many bars."""
            found = 0
            for n, db in group:
                found, count = found + minimum(maximum(count, 0), n) * db * db, count - n
            return found

        whole = steel(sum(n for n, _ in group))
        pitch = (dt - d) * whole / maximum(sum(whole - steel(n) for n in starts[1:-1]), 1e-9)
        for place, n in enumerate(held):
            room = _ROOM[min(place, 2)]
            yield self._layer(group, starts[place], n, held[0], dt - place * pitch, room)

    def layers(self) -> Iterator[Iterator[Bar]]:
        """Of the tension bars, from the outside, and then of the other face's bars."""
        group, dt = sizes(self.bars, self.code), self._outermost()
        total = sum(n for n, _ in group)
        inner = where(dt > self.d, floor(total / 2), 0)
        held = [total - inner, inner] if _is_absent(self.layout) else counts(self.layout)
        yield from self._face(group, held, self.d, dt)
        group = sizes(self.comp_bars, self.code)
        if _is_absent(self.comp_layout):
            yield self._layer(group, 0, sum(n for n, _ in group), 0, self.d_c, _ROOM[1])
        else:
            yield from self._face(group, counts(self.comp_layout), self.d_c, self.dt_c)

    def draw(self) -> Paper:
        b, h, code = self.b, self.h, self.code
        paper = Paper(_TOP + _TALL + 26, (b > 0) & (h > self.d) & (self.d > 0))
        flanged, hogging = (self.bf > b) & (self.hf > 0), self.hogging > 0
        whole = where(flanged, (self.bf - b) / where(self.edge > 0, 1, 2), 0)
        over = minimum(whole, 0.4 * h)  # a wide flange is broken off
        back = where(self.edge > 0, 0, over)
        scale = minimum(_TALL / maximum(h, 1e-9), _WIDE / maximum(b + over + back, 1e-9))
        left, top = _MIDDLE - (b + over - back) * scale / 2, _TOP + (_TALL - h * scale) / 2
        right, bottom = left + b * scale, top + h * scale
        ends, soffit = (left - back * scale, right + over * scale), top + flanged * self.hf * scale
        face, down = where(hogging, bottom, top), where(hogging, -scale, scale)

        def outline(low: Value, kink: Value) -> list[Point]:
            """From the top down to `low`."""
            under, kinks = minimum(soffit, low), (where(self.edge > 0, 0, kink), kink)
            sides = [
                [
                    (x, top),
                    (x + k, (2 * top + under) / 3),
                    (x - k, (top + 2 * under) / 3),
                    (x, under),
                    (web, under),
                    (web, low),
                ]
                for x, k, web in zip(ends, kinks, (left, right), strict=True)
            ]
            return [*sides[0], *reversed(sides[1]), sides[0][0]]

        edges = outline(bottom, where(whole > over, 3, 0))
        paper.path(edges, CONCRETE)
        stressed, block = self.a > 0, self.a * scale
        paper.path(outline(top + block, 0), BLOCK, stressed & (self.hogging <= 0))
        paper.box((left, bottom - block), (b * scale, block), BLOCK, stressed & hogging)
        if not writing():  # the block's fill hides half of the outline
            paper.path(edges, CONCRETE._replace(fill=""))
        self._steel(paper, (left, top), scale, face, down)

        paper.across((left, right), bottom, bottom + 12, length(b, code), gap=7)
        paper.across(ends, top, top - 10, length(self.bf, code), flanged)
        paper.upright((top, bottom), ends[0] - 42, ends[0] - 54, length(h, code), "end")
        steel = face + self.d * down
        paper.upright((face, steel), ends[0], ends[0] - 9, "", "end")
        beyond = steel, face + h * down
        paper.upright(beyond, ends[0], ends[0] - 9, length(h - self.d, code), "end")
        paper.label((ends[0] - 13, (face + steel) / 2 - 5), "d =", "end")
        paper.label((ends[0] - 13, (face + steel) / 2 + 5), length(self.d, code), "end")
        paper.upright((top, soffit), ends[1], ends[1] + 9, length(self.hf, code), "start", flanged)
        self._stresses(paper, (top, bottom), face, down)
        return paper

    def _steel(self, paper: Paper, corner: Point, scale: Value, face: Value, down: Value) -> None:
        (left, top), code, b, h = corner, self.code, self.b, self.h
        right, side = left + b * scale, (h - self._outermost()) * scale
        _, ds = size(self.stirrup, code)
        tied, inset = ds > 0, (self.cover + ds / 2) * scale
        within = b * scale - 2 * inset, h * scale - 2 * inset
        paper.hoop((left + inset, top + inset), within, maximum(side - inset, 1), ds * scale, tied)
        step = within[0] / maximum(self.legs - 1, 1)
        inner = where(tied, self.legs - 2, 0)
        paper.rulings(
            (left + inset + step, top + inset), (0, within[1]), (step, 0), inner, TIE, 6, ds * scale
        )
        for layer in self.layers():
            paper.bars(
                (left + bar.x * scale, face + bar.depth * down, bar.db * scale / 2, bar.there)
                for bar in layer
            )
        paper.path(
            [(left + side, face + self.d * down), (right - side, face + self.d * down)],
            HIDDEN,
            negate(filled(self.bars)),
        )

        n, db = size(self.side_bars, code)
        clear = inset + (ds + db) * scale / 2
        pitch = (h * scale - 2 * clear) / maximum(floor((n + 1) / 2) - 1 + 2 * self.between, 1)
        x, gap, radius = left + clear, b * scale - 2 * clear, db * scale / 2
        paper.bars(
            (x + gap * (k % 2), top + clear + pitch * (k // 2 + self.between), radius, k < n)
            for k in places(n, 12)
        )

        def call(x: Value, y: Value, share: Value, text: Value, shown: Value) -> None:
            paper.callout((x, y), (_CALLOUTS, _TOP + _TALL * share), text, shown)

        flip = self.hogging > 0
        legs = where(self.spacing > 0, worded("{legs:.0f}-leg ", legs=self.legs), "")
        tension, pressed = face + self._outermost() * down, face + self.d_c * down
        call(right - side, tension, where(flip, 0.32, 0.92), self.bars, filled(self.bars))
        call(right - side, pressed, where(flip, 0.92, 0.32), self.comp_bars, filled(self.comp_bars))
        call(
            right - clear,
            top + h * scale - clear - pitch * self.between,
            where(self.between > 0, 0.62, 0.92),
            worded("{bars} for torsion", bars=self.side_bars),
            n > 0,
        )
        call(
            right - inset,
            top + 0.47 * h * scale,
            0.47,
            worded(
                "{legs}{bar} {kind}{s}",
                legs=legs,
                bar=self.stirrup,
                kind=where(self.closed > 0, "closed stirrups", "stirrups"),
                s=spaced(self.spacing, code),
            ),
            tied,
        )
        y = top + 0.77 * h * scale
        tick = np.array([0, 2, -2, 0, 0, 2, -2, 0])
        paper.line(
            right - self.cover * scale * (np.arange(8) < 4).astype(int) + tick, y - tick, THIN, tied
        )
        call(right, y, 0.77, length(self.cover, code, "{} clear cover"), tied)

    def _stresses(self, paper: Paper, faces: Point, face: Value, down: Value) -> None:
        shown, code, x = self.a > 0, self.code, _STRESS
        paper.box((x, face), (22, self.a * down), BLOCK, shown)
        paper.path([(x, faces[0]), (x, faces[1])], THIN, shown)
        axis, steel, way = face + self.c * down, face + self.d * down, where(down > 0, 1, -1)
        paper.path([(x - 14, axis), (x + 80, axis)], HIDDEN, shown)
        paper.label(
            (x, face - 7 * way), length(self.a, code, "0.85 f′c over a = {}"), "middle", shown
        )
        paper.label((x + 80, axis + 7 * way), length(self.c, code, "c = {}"), "end", shown)
        paper.line(
            x + np.array([0, 30, 25, 30, 25]),
            steel + np.array([0, 0, -2, 0, 2]),
            TIE._replace(colour="B3261E"),
            shown,
        )
        paper.label((x + 34, steel), "As fs", "start", shown)

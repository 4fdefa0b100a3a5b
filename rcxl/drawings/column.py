"""A column's section."""

from collections.abc import Iterator
from functools import partial
from itertools import product
from math import floor
from typing import NamedTuple

import numpy as np

from rcxl.aci318.columns import cross_ties
from rcxl.core.flow import worded
from rcxl.core.ops import maximum, minimum, where
from rcxl.drawings.paper import CONCRETE, TIE, WIDTH, Paper, Point
from rcxl.drawings.values import (
    Value,
    Words,
    length,
    places,
    size,
    spaced,
    under,
)

_TOP, _TALL, _MIDDLE, _WIDE, _CALLOUTS = 16, 138, 220, 240, 384
_SIGNS = (
    "Pu is positive in compression. Mux and Vu,h act on the depth h; Muy and Vu,b on the width b"
)
_ROOM = 20
"""The bars that a chart can show in each half of the section."""


def _sign_convention(paper: Paper, center: Point) -> None:
    """The axes through the section, and below it the loads."""
    x, y = center
    paper.arrow(center, (24, 0))
    paper.arrow(center, (0, -24))
    paper.label((x + 26, y), "x", "start")
    paper.label((x, y - 31), "y")
    x, y = 14, _TOP + 60
    paper.arrow((x, y), (30, 0), heads=2)
    paper.arrow((x, y), (0, -30), heads=2)
    paper.label((x + 18, y + 9), "Mux")
    paper.label((x + 5, y - 30), "Muy", "start")
    paper.label((WIDTH / 2, paper.height - 8), _SIGNS)


class ColumnSection(NamedTuple):
    """With no `tie`, none is drawn. `legs_h` run along h: 0 draws the fewest that hold the bars."""

    code: Words
    b: Value
    h: Value
    bars: Words
    d_c: Value
    bars_b: Value = 0
    circle: Value = 0
    tie: Words = ""
    spacing: Value = 0
    spiral: Value = 0
    legs_h: Value = 0
    legs_b: Value = 0
    closed: Value = 0
    """Whether torsion needs the ties to be closed."""

    @property
    def caption(self) -> str:
        return "Section"

    def _faces(self, n: Value) -> tuple[Value, Value]:
        along_b = where(self.bars_b > 0, self.bars_b, n / 4 + 1)
        return along_b, n / 2 + 2 - along_b

    def centers(self) -> Iterator[tuple[Value, Value, Value]]:
        """Each bar's x and y from the middle, and whether it exists."""
        n, _ = size(self.bars, self.code)
        (along_b, along_h), ring = self._faces(n), self.circle > 0
        half_b, half_h = self.b / 2 - self.d_c, self.h / 2 - self.d_c
        for (half, sign), k in product(enumerate((1, -1)), places(floor((n + 1) / 2), _ROOM)):
            x = half_b * (2 * minimum(k / maximum(along_b - 1, 1), 1) - 1)
            y = half_h * (1 - 2 * maximum(k - (along_b - 1), 0) / maximum(along_h - 1, 1))
            turn = (2 * k + half) * (2 * np.pi / maximum(n, 1))
            across = where(ring, half_h * np.sin(turn), sign * x)
            yield across, where(ring, -half_h * np.cos(turn), sign * y), 2 * k + half < n

    def draw(self) -> Paper:
        b, h, code = self.b, self.h, self.code
        paper = Paper(_TOP + _TALL + 42, (b > 0) & (h > 0))
        scale = minimum(_TALL / maximum(h, 1e-9), _WIDE / maximum(b, 1e-9))
        (n, db), (_, dt) = size(self.bars, code), size(self.tie, code)
        x, y, wide, tall = _MIDDLE, _TOP + _TALL / 2, b * scale, h * scale
        left, top, right, bottom = x - wide / 2, y - tall / 2, x + wide / 2, y + tall / 2
        ring, box, tied = self.circle > 0, self.circle <= 0, dt > 0
        paper.box((left, top), (wide, tall), CONCRETE, box)
        paper.circle((x, y), tall / 2, CONCRETE, ring)
        centre, bend = self.d_c * scale, (db + dt) * scale / 2
        inset = centre - bend
        within = wide - 2 * inset, tall - 2 * inset
        paper.hoop((left + inset, top + inset), within, bend, dt * scale, box & tied)
        radius = within[1] / 2
        paper.circle((x, y), radius, TIE, ring & tied, dt * scale)

        for way, (count, side, legs) in enumerate(
            zip(self._faces(n), (b, h), (self.legs_h, self.legs_b), strict=True)
        ):
            pitch = (side - 2 * self.d_c) / maximum(count - 1, 1)
            held = under(code, partial(cross_ties, count, pitch - db))
            held = where(box & tied, where(legs > 0, minimum(legs - 2, count - 2), held), 0)
            every = where(2 * held > count - 2, 1, 2)
            first = (left, top)[way] + centre + every * pitch * scale + bend
            start = first, (top, left)[way] + inset
            parts = start, (0, within[1 - way]), (every * pitch * scale, 0)
            start, reach, step = ((each[way], each[1 - way]) for each in parts)
            paper.rulings(start, reach, step, held, TIE, 8, dt * scale)
        paper.bars(
            (x + across * scale, y - up * scale, db * scale / 2, there)
            for across, up, there in self.centers()
        )

        paper.across((left, right), bottom, bottom + 12, length(b, code, "b = {}"), box, 7)
        paper.upright(
            (top, bottom),
            left,
            left - 12,
            worded("{sign} {h}", sign=where(ring, "Ø", "h ="), h=length(h, code)),
            "end",
        )
        _sign_convention(paper, (x, y))
        turn = floor(0.4 * n) * 2 * np.pi / maximum(n, 1)
        on_ring = x + (tall / 2 - centre) * np.sin(turn), y + (tall / 2 - centre) * np.cos(turn)
        corner = where(ring, on_ring[0], right - centre), where(ring, on_ring[1], top + centre)
        paper.callout(corner, (_CALLOUTS, _TOP), self.bars, n > 0)
        kind = where(self.spiral > 0, "spiral", where(self.closed > 0, "closed ties", "ties"))
        slope = where(ring, radius * 0.05, 0)
        gap = (h - 2 * self.d_c) * scale / maximum(self._faces(n)[1] - 1, 1)
        at = right - inset - slope, where(ring, y + radius * 0.31, bottom - centre - gap / 2)
        text = worded("{tie} {kind}{s}", tie=self.tie, kind=kind, s=spaced(self.spacing, code))
        paper.callout(at, (_CALLOUTS, y + 8), text, tied)
        clear = where(tied, self.d_c - db / 2 - dt, self.d_c)
        kind = where(tied, "clear cover", "to the bars' centers")
        text = worded("{clear} {kind}", clear=length(clear, code), kind=kind)
        out = where(ring, x + 8, right)
        paper.upright((bottom - clear * scale, bottom), out, right + 10, "", "start")
        at = right + 10, bottom - clear * scale / 2
        paper.callout(at, (_CALLOUTS, at[1]), text)
        return paper

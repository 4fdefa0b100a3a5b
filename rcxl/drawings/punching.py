"""The critical perimeter round a column, in plan."""

from typing import NamedTuple

import numpy as np

from rcxl.core.ops import maximum, minimum, where
from rcxl.drawings.paper import CONCRETE, HIDDEN, SUPPORT, THIN, Paper
from rcxl.drawings.values import (
    Value,
    Words,
    length,
)

_RING = HIDDEN._replace(colour="B3261E", width=1.4)


class Perimeter(NamedTuple):
    """`edges` counts the slab's: 1 is across c1, on the left, and 2 has one at the top as well."""

    code: Words
    c1: Value
    c2: Value
    d: Value
    edges: Value
    b1: Value
    b2: Value
    bo: Value
    c_AB1: Value
    c_AB2: Value

    @property
    def caption(self) -> str:
        return "Plan, with the critical perimeter dashed"

    def draw(self) -> Paper:
        code, d = self.code, self.d
        paper = Paper(186, (self.b1 > 0) & (self.b2 > 0))
        scale = minimum(190 / maximum(self.c1 + 2 * d, 1e-9), 136 / maximum(self.c2 + 2 * d, 1e-9))
        edge, corner, half = self.edges > 0, self.edges > 1, d * scale / 2
        wide, tall = self.c1 * scale, self.c2 * scale
        left, top = 220 - wide / 2, 92 - tall / 2
        right, bottom = left + wide + half, top + tall + half
        start, head = left - where(edge, 0, half), top - where(corner, 0, half)
        slab = left - where(edge, 0, 2 * half), top - where(corner, 0, 2 * half)
        far = right + half, bottom + half
        paper.box(
            slab,
            (far[0] - slab[0], far[1] - slab[1]),
            CONCRETE._replace(colour="D0D3DA", width=0.4),
        )
        paper.box((left, top), (wide, tall), SUPPORT)
        bold = CONCRETE._replace(width=1.8, fill="")
        paper.path([slab, (slab[0], far[1])], bold, edge)
        paper.path([slab, (far[0], slab[1])], bold, corner)
        ring = [
            (where(corner, right, start), head),
            (right, head),
            (right, bottom),
            (start, bottom),
        ]
        paper.path([*ring, (start, where(edge, bottom, head))], _RING)
        x, y = right - self.c_AB1 * scale, bottom - self.c_AB2 * scale
        paper.line(
            x + np.array([-4, 4, 0, 0, 0]), y + np.array([0, 0, 0, -4, 4]), THIN._replace(width=0.9)
        )

        paper.across((left, left + wide), top, slab[1] - 8, length(self.c1, code, "c1 = {}"))
        paper.upright((top, top + tall), left, slab[0] - 9, length(self.c2, code, "c2 = {}"), "end")
        paper.across((start, right), bottom, far[1] + 9, length(self.b1, code, "b1 = {}"), gap=7)
        paper.upright((head, bottom), right, far[0] + 9, length(self.b2, code, "b2 = {}"), "start")
        paper.callout(
            (right, head + 8), (372, 36), length(self.bo, code, "bo = {}, at d/2 from the faces")
        )
        paper.callout((x, y), (372, 140), length(self.c_AB1, code, "centroid: cAB1 = {}"))
        paper.label((slab[0] - 4, far[1] - 6), "edge of the slab", "end", edge)
        paper.arrow((30, 172), (24, 0))
        paper.arrow((30, 172), (0, -24))
        paper.label((57, 172), "1", "start")
        paper.label((30, 141), "2")
        return paper

"""A corbel in elevation, on the face of its column."""

from typing import NamedTuple

from rcxl.core.flow import worded
from rcxl.core.ops import maximum, where
from rcxl.drawings.paper import BAR, CONCRETE, SUPPORT, TIE, Paper
from rcxl.drawings.values import Value, Words, length, places


class Corbel(NamedTuple):
    """The projection is not an input, and is drawn a quarter of `h` past the load."""

    code: Words
    av: Value
    h: Value
    d: Value
    h_edge: Value
    bars: Words
    tie: Words
    n_ties: Value

    @property
    def caption(self) -> str:
        return "Elevation"

    def draw(self) -> Paper:
        paper, scale = Paper(190, (self.d > 0) & (self.h > self.d)), 120 / maximum(self.h, 1e-9)
        face, top, bottom = 170, 45, 165
        load, steel = face + self.av * scale, bottom - self.d * scale
        tip, edge = load + 30, top + where(self.h_edge > 0, self.h_edge, self.h / 2) * scale
        paper.box((100, 15), (70, 170), SUPPORT)
        paper.path([(face, top), (tip, top), (tip, edge), (face, bottom), (face, top)], CONCRETE)
        paper.path([(108, steel + 50), (108, steel), (tip - 6, steel)], BAR)
        for k in places(self.n_ties, 8):
            y = steel + (k + 1) * 2 / 3 * self.d * scale / maximum(self.n_ties, 1)
            reach = (tip - face) * (1 - maximum(y - edge, 0) / maximum(bottom - edge, 1e-9))
            paper.path([(112, y), (face + reach - 8, y)], TIE, k < self.n_ties)
        paper.arrow((load, top - 33), (0, 33))
        paper.arrow((load + 4, top - 5), (40, 0))
        paper.label((load + 48, top - 7), "Nuc", "start")
        paper.label((load + 5, 16), "Vu", "start")
        paper.across((face, load), top, top - 14, length(self.av, self.code))
        paper.upright((top, bottom), 100, 42, length(self.h, self.code), "end")
        paper.upright((steel, bottom), 100, 92, length(self.d, self.code, "d = {}"), "end")
        paper.callout((tip - 10, steel), (360, 50), worded("{bars}, anchored", bars=self.bars))
        ties = worded("{n} closed ties, {tie}", n=self.n_ties, tie=self.tie)
        paper.callout((face + 4, steel + 2 / 3 * self.d * scale), (360, 130), ties)
        return paper

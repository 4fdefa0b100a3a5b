"""What a drawing is made of. Places are in points, from the paper's top left corner."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from rcxl.core.flow import writing
from rcxl.core.nodes.graph import Node
from rcxl.core.ops import anywhere, maximum, minimum, where
from rcxl.drawings.values import Value, places

WIDTH = 520
Point: TypeAlias = tuple[Value, Value]
Side: TypeAlias = Literal["start", "middle", "end"]


class Pen(NamedTuple):
    colour: str
    width: float
    dashed: bool = False
    fill: str = ""
    """A chart has lines alone, and leaves it out."""


CONCRETE = Pen("1F3864", 1.2, fill="F1F2F4")
SUPPORT = Pen("1F3864", 0.9, fill="DCDFE6")
BLOCK = Pen("D9962B", 0.8, fill="F7E2BB")
BAR = Pen("B3261E", 1.5)
MAT = Pen("B3261E", 0.6)
TIE = Pen("1E6B34", 1.2)
STIRRUP = Pen("1E6B34", 0.5)
THIN = Pen("595959", 0.4)
HIDDEN = Pen("404040", 0.8, dashed=True)


def on_circle(turn: Value) -> Point:
    """The cosines and sines of an array of angles. A formula has them to four places."""
    x, y = np.cos(turn), np.sin(turn)
    return (x.round(4), y.round(4)) if writing() else (x, y)


class Line(NamedTuple):
    """`x` and `y` are each a list or an array. `width` is a bar's true one, if it is not 0."""

    x: Value
    y: Value
    pen: Pen
    shown: Value
    width: Value = 0


class Bars(NamedTuple):
    """Bars seen end on, in lists. A chart only marks those that are too `small` to outline."""

    x: Value
    y: Value
    radius: Value
    shown: Value
    small: bool


class Label(NamedTuple):
    """`y` is the middle of the text, and `side` says which part of it is at `x`."""

    x: Value
    y: Value
    text: Value
    side: Side
    shown: Value


class Paper:
    """Nothing is shown unless it is `ready`: its sizes must be such as can be drawn."""

    def __init__(self, height: int, ready: Value) -> None:
        self.height, self.ready = height, ready
        self.shapes: list[Line | Bars | Label] = []

    def line(self, x: Value, y: Value, pen: Pen, shown: Value = True, width: Value = 0) -> None:
        self._add(Line(x, y, pen, shown, width))

    def _add(self, shape: Line | Label) -> None:
        if anywhere(shape.shown):
            self.shapes.append(shape._replace(shown=self.ready & shape.shown))

    def path(self, points: Sequence[Point], pen: Pen, shown: Value = True) -> None:
        self.line([x for x, _ in points], [y for _, y in points], pen, shown)

    def box(self, corner: Point, size: Point, pen: Pen, shown: Value = True) -> None:
        x, y = np.array([[0, 1, 1, 0, 0], [0, 0, 1, 1, 0]])
        self.line(corner[0] + size[0] * x, corner[1] + size[1] * y, pen, shown)

    def circle(
        self, center: Point, radius: Value, pen: Pen, shown: Value, width: Value = 0
    ) -> None:
        x, y = on_circle(np.linspace(0, 2 * np.pi, 49))
        self.line(center[0] + radius * x, center[1] + radius * y, pen, shown, width)

    def hoop(self, corner: Point, size: Point, bend: Value, width: Value, shown: Value) -> None:
        """A tie or a stirrup, by its centre line, whose corners have the radius `bend`."""
        quarter = np.append(np.repeat(np.arange(4), 5), 0)
        turn = (quarter + np.append(np.tile(np.linspace(0, 1, 5), 4), 0)) * np.pi / 2
        x = corner[0] + bend + (size[0] - 2 * bend) * (quarter % 3 == 0).astype(int)
        y = corner[1] + bend + (size[1] - 2 * bend) * (quarter < 2).astype(int)
        cos, sin = on_circle(turn)
        self.line(x + bend * cos, y + bend * sin, TIE, shown, width)

    def rulings(
        self,
        start: Point,
        reach: Point,
        step: Point,
        count: Value,
        pen: Pen,
        room: int,
        width: Value = 0,
    ) -> None:
        """Parallel bars, each `step` from the last. A chart has `room` for so many, and draws them
        in one stroke that returns along the line of their starts.
        """
        at = places(count, room)
        if type(count) is not Node:
            for n in at:
                x, y = start[0] + n * step[0], start[1] + n * step[1]
                self.line([x, x + reach[0]], [y, y + reach[1]], pen, width=width)
            return
        out, last = np.tile([0, 1, 0], room), maximum(count - 1, 0)
        stride = maximum(last / (room - 1), 1)
        steps = np.fromiter((minimum(each * stride, last) for each in at), object).repeat(3)
        x, y = (start[i] + steps * step[i] + out * reach[i] for i in (0, 1))
        self.line(x, y, pen, count > 0)

    def bars(self, bars: Iterable[tuple[Value, Value, Value, Value]], small: bool = False) -> None:
        """Each is its x, its y, its radius and whether it exists."""
        if found := [(*bar, self.ready & there) for *bar, there in bars if anywhere(there)]:
            x, y, radius, shown = zip(*found, strict=True)
            self.shapes.append(Bars(x, y, radius, shown, small))

    def label(self, at: Point, text: Value, side: Side = "middle", shown: Value = True) -> None:
        if anywhere(text):
            self._add(Label(*at, text, side, shown))

    def callout(self, target: Point, at: Point, text: Value, shown: Value = True) -> None:
        """Text on the right, with a line that leads to what it names."""
        self.path([target, (at[0] - 12, at[1]), (at[0] - 3, at[1])], THIN, shown)
        self.label(at, text, "start", shown)

    def arrow(self, tail: Point, reach: tuple[int, int], heads: int = 1) -> None:
        """Level or upright. With two heads it is a moment, by the right-hand rule."""
        (dx, dy), points = np.sign(reach).tolist(), [tail]
        for back in range(heads):
            x, y = tail[0] + reach[0] - 4 * back * dx, tail[1] + reach[1] - 4 * back * dy
            barbs = [(x - 4 * dx + 2 * side * dy, y - 4 * dy + 2 * side * dx) for side in (1, -1)]
            points += [(x, y), barbs[0], (x, y), barbs[1], (x, y)]
        self.path(points, THIN)

    def _dimension(self, ends: Point, base: Value, at: Value) -> tuple[Value, Value]:
        """Along it and across it: a line with a tick at each end, from `base` out to `at`."""
        end = np.array([0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1])
        out = np.array([0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0])
        tick = np.array([0, 0, 2, -2, 0, 0, 0, 0, 2, -2, 0, 0])
        base = base + where(at > base, 2, -2)
        return ends[0] + (ends[1] - ends[0]) * end + tick, base + (at - base) * out - tick

    def across(
        self, ends: Point, base: Value, y: Value, text: Value, shown: Value = True, gap: int = -6
    ) -> None:
        """A level dimension, with its text `gap` below it."""
        self.line(*self._dimension(ends, base, y), THIN, shown)
        self.label(((ends[0] + ends[1]) / 2, y + gap), text, "middle", shown)

    def upright(
        self, ends: Point, base: Value, x: Value, text: Value, side: Side, shown: Value = True
    ) -> None:
        """A vertical dimension, with its text on the right if that `side` is "start"."""
        along, out = self._dimension(ends, base, x)
        self.line(out, along, THIN, shown)
        self.label((x + (4 if side == "start" else -4), (ends[0] + ends[1]) / 2), text, side, shown)

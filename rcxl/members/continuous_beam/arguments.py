"""The arguments that describe a continuous beam, and the spans that they make."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from math import nan
from typing import Annotated

from rcxl.aci318.bars import A615, METRIC, Bars
from rcxl.aci318.spacing import usual_cover
from rcxl.arguments.bars import cage
from rcxl.arguments.common import Input, span
from rcxl.arguments.lists import matched
from rcxl.calls.declaration import WHOLE
from rcxl.core.code import FORCE, LENGTH, LINE_LOAD, Code
from rcxl.core.flow import select, writing
from rcxl.core.nodes.logic import lazily
from rcxl.core.ops import QUIET, Values, anywhere, fallback, given, negate, plain, require, where
from rcxl.inputs.kinds import Callout, Choice, Count, Flag, Number, Offset, placed
from rcxl.members.continuous_beam.analysis import PATTERNS, Analysis, Span, Support, require_slender
from rcxl.members.continuous_beam.envelope import Load
from rcxl.members.continuous_beam.sections import Conditions, Section
from rcxl.sections.bending import elastic
from rcxl.sections.bending.beam import flange
from rcxl.sections.shear import stirrups

Spans = Annotated[
    Input,
    placed(span("Each span, from center to center or to a tip", least_bare=(48, 1000))),
    WHOLE,
]
_Uniform = Annotated[Input, placed(Number("", LINE_LOAD, (0, 100), (0, 1500))), WHOLE]
Dead = Annotated[_Uniform, "Service dead load of each span, or of all, with the beam's own weight"]
Live = Annotated[_Uniform, "Service live load of each span, or of all"]
_END = Choice("", "pinned", "fixed", "free", also={"simple": "pinned", "cantilever": "free"})
Left = Annotated[Input, _END, 'The left end. "pinned", "fixed", or "free" for a cantilever']
Right = Annotated[Input, _END, "The right end"]
Widths = Annotated[
    Input,
    placed(Offset("", (0, 240), (0, 6000), (4, 100))),
    WHOLE,
    "Width of each support along the beam, or of all. A list has a cell for each tip too",
]
_Point = Annotated[Input, placed(Number("", FORCE, (0, 5000), (0, 22e3))), WHOLE]
PointDead = Annotated[_Point, "Service dead point loads: a row for each span, in any columns"]
PointLive = Annotated[_Point, "Service live point loads, laid out likewise"]
Places = Annotated[
    Input,
    placed(Offset("", (0, 6000), (0, 150_000), (36, 500))),
    WHOLE,
    "Place of each point load, from the center or tip at its span's left end",
]
Across = Annotated[
    Input,
    placed(Number("", LENGTH, (4, 600), (100, 15_000))),
    WHOLE,
    "Side of each support's columns across the beam. Their other side is its width",
]
_Height = Annotated[Input, placed(span("", least_bare=(48, 1000))), WHOLE]
Above = Annotated[_Height, "Length of the column above each support, or all. Blank: none"]
Below = Annotated[_Height, "Length of the column below each support, or all. Blank: none"]
_Bars = Annotated[Input, placed(Callout("", "group")), WHOLE]
Top = Annotated[_Bars, 'Top bars of each support, or of all, such as "4#8". A tip has none']
Bottom = Annotated[_Bars, "Bottom bars of each span, or of all"]
Spacing = Annotated[Input, placed(Number("", LENGTH, (2, 48), (50, 1200))), WHOLE]
Legs = Annotated[Input, Count("Legs of each stirrup", 2, 20)]
Monolithic = Annotated[
    Input, Flag("TRUE if the beam is cast with its supports, and takes the moments at their faces")
]
AtD = Annotated[
    Input,
    Flag("TRUE if the supports push on the beam and it is loaded on top, so that Vu is taken at d"),
]
Perimeter = Annotated[Input, Flag("TRUE for a beam at the building's edge, for integrity steel")]


class Lists:
    """Reads the lists that go with `spans`. A spreadsheet's range may end in blanks."""

    def __init__(self, spans: Sequence[Values]) -> None:
        self.cells, exists = len(spans), [given(each) for each in spans]
        for n, (before, beyond) in enumerate(pairwise(exists), 1):
            require(before | negate(beyond), "spans is blank in span {n}", n=n)
        require(exists[0], "spans is blank in span 1")
        self.exists = (
            [*accumulate([True, *exists[1:]], lazily)] if writing() else [True] * sum(exists)
        )
        self.lengths = [fallback(each, spans[0]) for each in spans[: len(self.exists)]]

    def of_spans(self, values: Sequence[Values], name: str, instead: Values) -> list[Values]:
        """`instead` stands for a span that does not exist."""
        found = matched(values, name, self.cells, "spans")
        for n, (value, exists) in enumerate(zip(found, self._all(), strict=True), 1):
            there = given(value.n if isinstance(value, Bars) else value)
            require(there | negate(exists), "{name} is blank in span {n}", name=name, n=n)
            if len(values) > 1:
                message = "{name} has a value for span {n}, which has no length"
                require(exists | negate(there), message, name=name, n=n)
        return [select(x, value, instead) for x, value in zip(self.exists, found, strict=False)]

    def of_supports(self, values: Sequence[Values], name: str) -> list[Values]:
        found = matched(values, name, self.cells + 1, "the list of the spans' ends")
        return found[: len(self.exists) + 1]

    def _all(self) -> list[Values]:
        return [*self.exists, *[False] * (self.cells - len(self.exists))]

    def points(self, *lists: Sequence[Values]) -> list[list[list[Values]]]:
        """For each span: its dead point loads, its live ones, and their places."""
        cells = max(map(len, lists))
        message = "PD, PL and a need a row for each of the {spans} cells of spans, or one value"
        require(cells == 1 or cells % self.cells == 0, message, spans=self.cells)
        each = max(cells // self.cells, min(cells, 1))
        names, found = ("PD", "PL", "a"), []
        full = [
            matched(values, name, each * self.cells, "the longest of PD, PL and a")
            for values, name in zip(lists, names, strict=True)
        ]
        for at, (exists, L) in enumerate(
            zip(self._all(), [*self.lengths, *[nan] * self.cells], strict=False)
        ):
            rows = []
            for dead, live, a in list(zip(*full, strict=True))[at * each : (at + 1) * each]:
                dead, live = fallback(dead, 0.0), fallback(live, 0.0)
                loaded = dead + live > 0
                if max(map(len, lists[:2])) > 1:
                    message = "span {n} has a point load, and no length"
                    require(exists | negate(loaded), message, n=at + 1)
                loaded = loaded & exists
                message = "a point load in span {n} needs its place, a, within the span"
                require(negate(loaded) | (a <= L * (1 + 1e-9)), message, n=at + 1)
                if anywhere(loaded):
                    rows.append(select(loaded, (dead, live, a), (0.0, 0.0, 0.0)))
            found.append([[row[part] for row in rows] for part in range(3)])
        return found


def analysed(
    lists: Lists,
    loads: Sequence[Sequence[Values]],
    ends: Sequence[Values],
    supports: Sequence[Sequence[Values]],
    outline: Sequence[Values],
    code: Code,
) -> Analysis:
    """`loads` are wD, wL, PD, PL and a; `supports` are widths, c_across, l_above and l_below; and
    `outline` is b, h, bf and hf, which may be absent if there is no column.
    """
    code.clause(PATTERNS)  # refuses an edition that the envelope has not been reviewed for
    (left, right), (b, h, bf, hf) = map(plain, ends), map(plain, outline)
    exists, scale = lists.exists, code.per_moment / code.per_force
    names = "widths", "c_across", "l_above", "l_below"
    columns = zip(*map(lists.of_supports, supports, names), strict=True)
    lengths = supports[2] or supports[3]
    Ig = plain(elastic.gross(b, h, bf, hf).Ig) if lengths else nan
    joints = []
    for at, (width, across, *heights) in enumerate(columns):
        there = at == 0 or exists[at - 1]
        outer = at == 0 or there & negate(at < len(exists) and exists[at])
        tip, fixed = (outer & ((right if at else left) == word) for word in ("free", "fixed"))
        real, spring = there & negate(tip), 0.0
        if supports[0]:
            require(given(width) | negate(real), "widths is blank at support {n}", n=at + 1)
        for height in heights:
            column = real & given(height)
            message = "the column at support {n} needs widths and c_across, and the beam's b and h"
            require(negate(column) | (width > 0) & given(across) & given(Ig), message, n=at + 1)
            spring = spring + where(column, across * width**3 / (3 * height * Ig), 0.0)
        joints.append(Support(where(real, fallback(width, 0.0), 0.0), spring, fixed, tip, outer))

    wD, wL = lists.of_spans(loads[0], "wD", 0.0), lists.of_spans(loads[1], "wL", 0.0)
    spans = []
    for at, (L, (PD, PL, a)) in enumerate(
        zip(lists.lengths, lists.points(*loads[2:]), strict=False)
    ):
        dead, live = Load(wD[at] / scale, PD, a), Load(wL[at] / scale, PL, a)
        inner = joints[at]._replace(fixed=False, tip=False, outer=False)  # if this span exists
        spans.append(Span(L, dead, live, inner if at else joints[0], joints[at + 1], exists[at]))
        require_slender(spans[-1], at + 1, h)
    return Analysis(spans)


def section(
    outline: Sequence[Values],
    materials: Sequence[Values],
    room: Sequence[Values],
    conditions: Conditions,
    code: Code,
) -> Section:
    (b, h, bf, hf), (fc, fy, fyt), (cover, bar, legs, aggregate) = outline, materials, room
    flanged, usual = flange(b, h, bf, hf), code.pick(us=A615[3], si=METRIC[10])
    bar, cover = select(given(bar.db), bar, usual.times(1.0)), fallback(cover, usual_cover(code))
    bent = stirrups.stirrup(bar, cover, b, code)
    message = "{legs} legs do not fit side by side in b = {b} {length}"
    require(bent.width >= (legs - 1) * bent.db, message, legs=legs, b=b)
    within = cage(b, h, cover, bar, aggregate, 3.0, nan, code)
    shape = b, h, where(flanged, bf, b, QUIET), where(flanged, hf, 0.0, QUIET)
    return Section(*shape, fc, fy, fallback(fyt, fy), cover, within, bent, legs, conditions)


def placeholder(code: Code) -> Bars:
    """The bars that stand for those of a tip, or of a span that does not exist."""
    return code.pick(us=A615[3], si=METRIC[10]).times(2.0)

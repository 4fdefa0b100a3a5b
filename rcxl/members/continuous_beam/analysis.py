"""The elastic analysis of a prismatic beam on its supports, by slope and deflection.

A column's far end is fixed, and nothing sways. Rotations are clockwise, and times the beam's EI.
In a plain workbook the spans are a fixed number, of which the last may not `exist`.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple, TypeVar

from rcxl.core.code import Clause
from rcxl.core.flow import select, tabulated, when
from rcxl.core.nodes.logic import lazily
from rcxl.core.ops import Values, maximum, minimum, negate, require, where
from rcxl.members.continuous_beam.envelope import Envelope, Line, Load, factored

T = TypeVar("T")

PATTERNS = Clause("6.4.2", aci11="8.11.2")
AT_FACE = Clause("9.4.2.1", aci11="8.9.3")
DEEP_BEAM = Clause("9.9.1.1", aci11="10.7.1")


class Support(NamedTuple):
    """The end of a span. At a `tip` there is no support, and it has no width.

    `spring` is the moment that turns its columns by one unit, and `outer` marks the beam's end.
    """

    width: Values
    spring: Values
    fixed: Values
    tip: Values
    outer: Values


class Span(NamedTuple):
    L: Values
    dead: Load
    live: Load
    left: Support
    right: Support
    exists: Values

    @property
    def ends(self) -> tuple[Support, Support]:
        return self.left, self.right

    @property
    def cantilever(self) -> Values:
        return self.left.tip | self.right.tip

    def has(self, test: Values) -> Values:
        """Whether the span exists and the test holds. An absent span's test is not calculated."""
        return test if self.exists is True else lazily(self.exists, test)

    @property
    def faces(self) -> tuple[Values, Values]:
        return self.left.width / 2, self.L - self.right.width / 2

    @property
    def clear(self) -> Values:
        return self.L - (self.left.width + self.right.width) / 2


def each_span(title: str, spans: Sequence[Span], work: Callable[[int], T]) -> list[T]:
    """The work on each, by its place. An absent span refuses nothing, so its formulas rest."""
    found: list[T] = []
    for at, span in tabulated(title, enumerate(spans)):
        when(span.exists, partial(lambda at: found.append(work(at)), at), None)
    return found


def require_slender(span: Span, number: int, h: Values) -> None:
    """`h` may be absent."""
    idle, (start, stop) = negate(span.exists), span.faces
    require(idle | (span.clear > 0), "the supports of span {n} overlap", n=number)
    deep = "under {code} {clause} that is a deep beam, which is not covered"
    depths = where(span.cantilever, 2.0, 4.0)
    require(
        idle | negate(span.clear <= depths * h),
        "span {n} is {clear} {length} clear, which is no more than {depths} depths: " + deep,
        n=number,
        clear=span.clear,
        depths=depths,
        clause=DEEP_BEAM,
    )
    for a, dead, live in zip(span.dead.a, span.dead.P, span.live.P, strict=True):
        near = negate(span.left.tip) & (a > start) & (a - start < 2 * h)
        near = near | negate(span.right.tip) & (a < stop) & (stop - a < 2 * h)
        message = "span {n} has a point load within two depths of a support's face: " + deep
        require(idle | negate(near & (dead + live > 0)), message, n=number, clause=DEEP_BEAM)


class _Held(NamedTuple):
    """A span's end moments while its supports cannot turn, and its shear if it had none."""

    left: Values
    right: Values
    simple: Values
    total: Values


def _held(span: Span, load: Load) -> _Held:
    L, total = span.L, load.w * span.L
    left = right = total * L / 12
    about_right = total * L / 2
    for P, a in zip(load.P, load.a, strict=True):
        b = L - a
        both = P * a * b / (L * L)
        left, right = left + both * b, right + both * a
        total, about_right = total + P, about_right + P * b
    left, right = select(span.left.tip, (0.0, about_right), (left, right))
    left, right = select(span.right.tip, (total * L - about_right, 0.0), (left, right))
    return _Held(-left, -right, about_right / L, total)


class Reaction(NamedTuple):
    """`Mu`, `MD` and `ML` are the greatest sizes of the moment that the support takes."""

    dead: Values
    live: Values
    least: Values
    greatest: Values
    Mu: Values
    MD: Values
    ML: Values


class Analysis:
    """Case 0 is the dead load, and each further case is the live load of one span."""

    def __init__(self, spans: Sequence[Span]) -> None:
        self.spans, self.supports = spans, [spans[0].left, *(span.right for span in spans)]
        self._stiffness = [
            where(span.exists & negate(span.cantilever), 2 / span.L, 0.0) for span in spans
        ]
        self._factor()
        self._loads = [{at: _held(span, span.dead) for at, span in enumerate(spans)}]
        self._loads += [{at: _held(span, span.live)} for at, span in enumerate(spans)]
        self.turns = [self._turns(held) for held in tabulated("Rotations", self._loads)]
        self._ends = [list(self._end_moments(at)) for at in tabulated("Moments", range(len(spans)))]
        self.envelopes = [self._envelope(at) for at in tabulated("Patterns", range(len(spans)))]

    def _factor(self) -> None:
        """Eliminate from the left. A support that cannot turn, or has nothing on it, drops out."""
        k, give, carried = [0.0, *self._stiffness, 0.0], 0.0, []
        stands: Values = False
        for support, before, beyond in zip(self.supports, k[:-1], k[1:], strict=True):
            pivot = 2 * (before + beyond) + support.spring - before * before * give
            stands = stands | support.fixed | (pivot > 0)
            give = where(support.fixed | (pivot <= 0), 0.0, 1 / maximum(pivot, 1e-12))
            carried.append((give, beyond * give))
        message = "the beam is a mechanism: a cantilever needs a fixed end, a column or a back span"
        require(stands, message)
        self._gives = carried

    def _turns(self, loads: dict[int, _Held]) -> list[Values]:
        unbalanced: list[Values] = [0.0] * len(self.supports)
        for at, held in loads.items():
            unbalanced[at] = unbalanced[at] - held.left
            unbalanced[at + 1] = unbalanced[at + 1] + held.right
        for at, (_, carry) in enumerate(self._gives[:-1]):
            unbalanced[at + 1] = unbalanced[at + 1] - carry * unbalanced[at]
        turns: list[Values] = [0.0]
        for moment, (give, carry) in zip(unbalanced[::-1], self._gives[::-1], strict=True):
            turns.append(give * moment - carry * turns[-1])
        return turns[:0:-1]

    def _end_moments(self, at: int) -> Iterator[tuple[Line, Values]]:
        """The left end and the right moment, in each case."""
        k, L = self._stiffness[at], self.spans[at].L
        for loads, turns in zip(self._loads, self.turns, strict=True):
            held, both = loads.get(at, _Held(0.0, 0.0, 0.0, 0.0)), turns[at] + turns[at + 1]
            left, right = (
                held.left + k * (both + turns[at]),
                held.right - k * (both + turns[at + 1]),
            )
            yield Line(left, held.simple + (right - left) / L), right

    def _envelope(self, at: int) -> Envelope:
        span, (dead, *live), others = self.spans[at], self._ends[at], []
        for side in (live[:at], live[at + 1 :]):
            rising = total = Line(0.0, 0.0)
            for end, _ in side:
                rising = rising.plus(select(end.V > 0, end, Line(0.0, 0.0)))
                total = total.plus(end)
            others += [rising, total.plus(rising, -1.0)]
        return Envelope(span.L, span.dead, span.live, (dead[0], live[at][0]), others)

    def reaction(self, at: int) -> Reaction:
        forces, moments = [], []
        for case, loads in enumerate(self._loads):
            force = moment = 0.0
            if at < len(self.spans):
                moment, force = self._ends[at][case][0]
            if at:
                end, right = self._ends[at - 1][case]
                force = force - end.V + (loads[at - 1].total if at - 1 in loads else 0.0)
                moment = moment - right
            forces.append(force)
            moments.append(moment)
        (dead, down, up), (MD, back, forth) = _extremes(forces), _extremes(moments)
        low, high = factored(MD, back, forth)
        sizes = maximum(-low, high), abs(MD), maximum(-back, forth)
        return Reaction(dead, up, *factored(dead, down, up), *sizes)


def _extremes(cases: Sequence[Values]) -> tuple[Values, Values, Values]:
    low = sum(minimum(each, 0.0) for each in cases[1:])
    return cases[0], low, sum(cases[1:]) - low

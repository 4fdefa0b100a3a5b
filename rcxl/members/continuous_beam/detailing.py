"""Where the bars of one span end, hook and splice. The check and the design both read it.

Bottom bars run from support to support. Top bars pass the last point of inflection, or else meet
those of the next support in a lap splice at midspan.
"""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from rcxl.aci318 import cutoffs, development
from rcxl.aci318.flexure import PHI_TENSION
from rcxl.aci318.spacing import clear_spacing
from rcxl.core.code import FORCE, LENGTH, MOMENT, Code
from rcxl.core.flow import select, solved, when
from rcxl.core.ops import QUIET, Values, anywhere, ceil, maximum, minimum, negate, plain, where
from rcxl.core.provision import step
from rcxl.members.continuous_beam.analysis import Span
from rcxl.members.continuous_beam.envelope import Demand, Envelope, Load
from rcxl.members.continuous_beam.sections import Placed, Section

_NO_DEMAND = Demand(0.0, False)


class Cutoff(NamedTuple):
    """The end of a bar at `x`. If it is `in_tension`, the shear may reach `share` of φVn."""

    in_tension: Values = False
    x: Values = 0.0
    shear: Demand = _NO_DEMAND
    share: Values = 1.0

    @property
    def phi_Vn(self) -> Values:
        """That which it needs."""
        return where(self.in_tension, plain(self.shear.size) / plain(self.share), 0.0)


class TopBars(NamedTuple):
    """One support's, within the span. They run `cut` from the face, and have `room` to develop.

    Where they take over from the other support's bars, they carry `Mu` with a strength of `phi_Mn`.
    `short` marks bars that stop before they have passed the point of inflection.
    """

    cut: Values
    room: Values
    Mu: Demand = _NO_DEMAND
    phi_Mn: Values = 1.0
    short: Values = False
    end: Cutoff = Cutoff()


class TopRun(NamedTuple):
    """`through` bars are continuous. With no `lap` they cross the span in one piece."""

    sides: Sequence[TopBars]
    meet: Values = False
    through: Values = 0.0
    lap: Values = 0.0


class Hook(NamedTuple):
    """The length of a top bar's hook, and whether it is needed in the support or at the tip."""

    ldh: Values
    in_support: Values
    at_tip: Values


def longer(one: Values, other: Values) -> Values:
    """Their maximum, with the steps of that one alone."""
    return where(plain(one) >= plain(other), one, other, QUIET)


class Detailing:
    def __init__(self, span: Span, forces: Envelope, s: Section, code: Code) -> None:
        self.span, self.forces, self.s, self.code = span, forces, s, code
        self.scale = code.per_moment / code.per_force
        places = select(plain(s.conditions.monolithic), span.faces, (0.0, span.L))
        self.negative = [forces.negative(x) for x in places]
        """The moment at each end."""
        self.sags = [forces.moments(x)[1] > 1e-6 for x in (0.0, span.L)]
        """Whether each support can have a positive moment."""
        self.positive = Demand(maximum(forces.peak.M - 1e-6, 0.0), forces.peak.dead_alone)

    def _from_face(self, at: int, distance: Values) -> Values:
        return self.span.faces[1] - distance if at else self.span.faces[0] + distance

    def critical_sections(self, d: Values) -> tuple[Values, Values]:
        """For shear."""
        span, reach = self.span, where(plain(self.s.conditions.at_d), plain(d), 0.0)
        start, stop = span.faces
        return where(span.left.tip, start, start + reach), where(span.right.tip, stop, stop - reach)

    def _cutoff(self, x: Values, Mu: Values, phi_Mn: Values, db: Values) -> Cutoff:
        """`phi_Mn` is that of the bars which continue."""
        share = cutoffs.shear_share(Mu / self.scale, plain(phi_Mn), plain(db), self.code)
        return Cutoff(Mu > 0, x, self.forces.greatest_shear(x, False), share)

    def reach(self, at: int, bars: Placed) -> Values:
        """From the face, past the last point of inflection and no less than ld."""
        span, (start, stop) = self.span, self.forces.never_hogs
        far = maximum(span.faces[1] - stop if at else start - span.faces[0], 0.0)
        return maximum(far + development.extension(bars.db, bars.d, span.clear), bars.ld)

    def top(self, bars: Sequence[Placed]) -> TopRun:
        span, ln = self.span, self.span.clear
        reaches = [self.reach(at, each) for at, each in enumerate(bars)]
        meet = plain(reaches[0] + reaches[1] >= ln) & negate(span.cantilever)
        why = "they run to the tip", ""
        cuts = (where(span.cantilever, ln - self.s.cover, each, why) for each in reaches)
        apart = TopRun([TopBars(cut, ln) for cut in cuts])
        continuous = meet | plain(self.s.conditions.perimeter) & negate(span.cantilever)
        joined = partial(self._continuous, bars, reaches, meet)
        if type(continuous) is np.ndarray:
            return select(continuous, joined(), apart)
        return when(continuous, joined, apart)

    def _splice(self, bars: Placed, other: Placed, meet: Values) -> tuple[Values, Values]:
        """The length that these bars need, and whether the pairs are too many to lie abreast."""
        s, code = self.s, self.code
        to_match = maximum(ceil(plain(other.area * bars.n / bars.area)), other.n)
        count = where(meet, minimum(bars.n, to_match), maximum(bars.share(6), other.share(6)))
        bond = s.splice_bond(bars, count, code)
        lap = development.lap_of_one_size(bars.db, bond, "B", code)
        if anywhere(larger := plain(bars.db > other.db)):
            lap = where(larger, development.development_length(bars.db, bond, 1, code), lap, QUIET)
        gaps = (bars.across - 1) * plain(clear_spacing(bars.db, s.cage.aggregate, code))
        abreast = bars.across * bars.db + minimum(bars.across, other.across) * other.db + gaps
        return where(meet, longer(lap, bars.ld), lap, QUIET), plain(abreast > s.cage.width)

    def _continuous(self, bars: Sequence[Placed], reaches: list[Values], meet: Values) -> TopRun:
        """All the bars where they `meet`, and otherwise those for a perimeter beam's integrity.

        Like bars are not spliced where the splice would take over half of the span.
        """
        span, ln, (left, right) = self.span, self.span.clear, bars
        laps, crowded = zip(
            self._splice(left, right, meet), self._splice(right, left, meet), strict=True
        )
        lap = step(longer(*laps), "lst,top", "Top lap splice", LENGTH, development.LAP)
        alike = plain(left.db == right.db) & plain(left.area == right.area)
        spliced = negate(meet & alike & (2 * plain(lap) > ln))
        lapped = where(spliced, minimum((ln + lap) / 2, ln), ln, ("", "they cross the span"))
        drop = where(crowded[0] | crowded[1], maximum(left.db, right.db), 0.0, QUIET)
        sides = []
        for at, (own, other) in enumerate((bars, bars[::-1])):
            past = maximum(plain(other.d), 12 * plain(other.db))
            handover = self._from_face(at, minimum(ln - plain(lapped) + past, ln))
            lost = PHI_TENSION * own.area * self.s.fy * drop / self.code.per_moment
            x, far = self._from_face(at, plain(lapped)), span.ends[1 - at]
            end = self._cutoff(x, self.forces.negative(x).size, meet * other.phi_Mn, own.db)
            beyond = where(far.outer, far.width - plain(self.s.cover), plain(own.ld))
            why = "they meet those of the next support", ""
            sides.append(
                TopBars(
                    cut=where(meet, lapped, reaches[at], why),
                    room=where(spliced, ln, ln + beyond),
                    Mu=select(meet & spliced, self.forces.negative(handover), _NO_DEMAND),
                    phi_Mn=own.phi_Mn - lost,
                    short=meet & spliced & plain(lapped < reaches[at]),
                    end=end._replace(in_tension=spliced & end.in_tension),
                )
            )
        ring = maximum(left.share(6), right.share(6))
        through = where(meet, minimum(left.n, right.n), ring, QUIET)
        return TopRun(sides, meet, through, where(spliced, lap, 0.0, QUIET))

    def top_hook(self, at: int, bars: Placed, stressed: Values) -> Hook:
        """Bars that are not `stressed` are hooked only for a perimeter beam's integrity."""
        span, s, end = self.span, self.s, self.span.ends[at]
        in_support = end.outer & negate(end.tip) & (stressed | plain(s.conditions.perimeter))
        at_tip = span.ends[1 - at].tip & plain(bars.ld > span.clear - s.cover)
        if not anywhere(in_support | at_tip):
            return Hook(0.0, False, False)
        count = where(stressed, bars.n, bars.share(6))
        return Hook(s.ldh(bars, count, self.code), in_support, at_tip)

    def through(self, bars: Placed) -> Values:
        """The bottom bars that are spliced at the supports, or hooked into them."""
        why = "a support can have a positive moment, so all of them", ""
        return where(self.sags[0] | self.sags[1], bars.n, bars.share(4), why)

    def splice_room(self, at: int) -> Values:
        """The longest splice of bottom bars that this span allows, centered on that support."""
        span = self.span
        to_tip = 2 * (span.clear - plain(self.s.cover)) + span.ends[at].width
        return where(span.cantilever, to_tip, span.clear)

    def bottom_cutoff(self, at: int, bars: Placed, lap: Values, db: Values) -> Cutoff:
        """The end of the next span's bars. They are flexural bars only where the support sags."""
        end = self.span.ends[at]

        def found() -> Cutoff:
            x = self._from_face(at, minimum((plain(lap) - end.width) / 2, self.span.clear))
            return self._cutoff(x, self.forces.moments(x)[1] - 1e-6, bars.phi_Mn, db)

        return when(self.sags[at] & negate(end.outer) & (plain(lap) > end.width), found, Cutoff())

    def bottom_room(self, bars: Placed, Mn: Values) -> Values:
        """The ld that bottom bars may have, so that their strength grows as fast as the moment.
        They run right across an end support.
        """
        span, s, peak, rooms = self.span, self.s, self.forces.peak, []
        load = Load(peak.w, peak.P, span.dead.a)
        start, stop = load.sags(peak.end)
        start, stop = maximum(start, 0.0), minimum(stop, span.L)
        shears = load.shear(peak.end, start, True), -load.shear(peak.end, stop, False)
        beyond = start - span.faces[0], span.faces[1] - stop
        Mn = step(solved(Mn), "Mn", "Nominal moment strength of the bottom bars", MOMENT)
        for end, V, gap in zip(span.ends, shears, beyond, strict=True):
            past = where(end.outer, end.width - plain(s.cover), self.code.pick(us=6.0, si=150.0))
            simple = end.outer & negate(end.fixed) & (end.spring <= 0)
            usual = minimum(gap + past, maximum(plain(bars.d), 12 * bars.db))
            confined = where(simple & s.conditions.at_d, 1.3, 1.0)
            la = where(simple, gap + past, usual)
            la = step(solved(la), "la", "Embedment length past the point of zero moment", LENGTH)
            V = step(solved(maximum(V, 1e-9)), "Vu,0", "Shear at the point of zero moment", FORCE)
            rooms.append(confined * Mn * self.scale / V + la)
        return where(plain(rooms[0]) <= plain(rooms[1]), rooms[0], rooms[1], QUIET)

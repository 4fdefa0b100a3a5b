"""A continuous beam's section, and one group of bars in it: their strength and their anchorage."""

from math import nan
from typing import NamedTuple

from rcxl.aci318 import development, hooks, shear
from rcxl.aci318.bars import Bars
from rcxl.core.code import LENGTH, Clause, Code
from rcxl.core.flow import solved
from rcxl.core.ops import QUIET, Values, at_least, ceil, maximum, minimum, negate, plain, where
from rcxl.core.provision import step
from rcxl.sections.bending import bar_check
from rcxl.sections.bending.bar_layout import Cage, lay_out
from rcxl.sections.shear.stirrups import Stirrup

INTEGRITY = Clause("9.7.7", aci11="7.13.2")
BOTTOM_ANCHORAGE = Clause("9.7.3.8.3", aci11="12.11.3")


class Conditions(NamedTuple):
    """What the engineer confirms of the beam and its supports."""

    monolithic: Values
    at_d: Values
    perimeter: Values
    hook_confined: Values
    hook_covered: Values
    exposure: Values = "interior"


class Placed(NamedTuple):
    """Bars at the top or the bottom. `across` of them are in the outer layer."""

    n: Values
    db: Values
    area: Values
    top: Values
    across: Values
    d: Values
    phi_Mn: Values
    ld: Values

    def share(self, parts: int) -> Values:
        """The bars that make up one part in so many of the steel, and at least two."""
        return minimum(maximum(ceil(self.n / parts), 2.0), self.n)


class Section(NamedTuple):
    """With no flange, `bf` is `b` and `hf` is 0. `cover` is to the stirrups, and to bars' ends."""

    b: Values
    h: Values
    bf: Values
    hf: Values
    fc: Values
    fy: Values
    fyt: Values
    cover: Values
    cage: Cage
    stirrup: Stirrup
    legs: Values
    conditions: Conditions

    def demand(self, Mu: Values, top: Values, determinate: Values) -> bar_check.Demand:
        bf, hf = where(top, self.b, self.bf, QUIET), where(top, 0.0, self.hf, QUIET)
        tension = where(top & determinate & plain(self.hf > 0), self.bf, nan, QUIET)
        return bar_check.Demand(Mu, self.b, self.fc, self.fy, bf, hf, tension)

    def place(
        self, bars: Bars, top: Values, determinate: Values, code: Code
    ) -> tuple[Placed, bar_check.Check]:
        """With their strength, and the limits that do not depend on the moment. A mixed group is
        laid out as if all were its largest.
        """
        layout, need = lay_out([bars], self.cage, code), self.demand(0.0, top, determinate)
        outer, *inner = layout.layers
        title = "From the tension face to the center of the outer layer"
        outer = outer._replace(y=step(self.cage.cc + bars.db / 2, "y1", title, LENGTH))
        title = "From the tension face to the centroid of the bars"
        centroid = step(solved(layout.centroid), "ys", title, LENGTH)
        layout = layout._replace(
            layers=[outer, *inner],
            area=solved(layout.area),
            centroid=where(layout.count > 1, centroid, outer.y, QUIET),
            spacing=solved(layout.spacing),
        )
        found = bar_check.check(need, self.cage, layout, None, code, exact=False)
        group = Placed(*bars, top, layout.layers[0].n, found.section.d, found.phi_Mn, nan)
        return self.developed(group, layout.spacing, code), found

    def developed(self, bars: Placed, spacing: Values, code: Code) -> Placed:
        """With their ld, at that spacing of the outer layer's centers."""
        bond = self._bond(bars, bars.across, spacing, code)
        return bars._replace(ld=development.development_length(bars.db, bond, 1, code))

    def _bond(self, bars: Placed, n: Values, spacing: Values, code: Code) -> development.Bond:
        """Of `n` bars in a layer. Every span has at least the minimum stirrups, and Ktr takes them
        at their widest permitted spacing.
        """
        db, cc, n = bars.db, self.cage.cc, solved(n)
        spacing = step(solved(spacing), "s,bars", "Bar spacing for bond", LENGTH)
        cb = maximum(minimum(cc + db / 2, spacing / 2), db / 2)
        cb = step(cb, "cb", "Cover to the center, or half the spacing", LENGTH, development.GENERAL)
        crossing = minimum(self.legs, n) * self.stirrup.area
        return development.Bond(
            self.fc,
            self.fy,
            cb,
            Ktr=development.transverse_index(crossing, shear.limit_along(bars.d, False, code), n),
            top=bars.top & plain(self.h - cc - db > code.pick(us=12, si=300)),
            coating="none",
            lightweight=False,
            tight=negate(at_least(minimum(plain(cc), plain(spacing - db)), plain(db))),
            or_table=True,
        )

    def splice_bond(self, bars: Placed, count: Values, code: Code) -> development.Bond:
        """If so many of the bars are spliced, as far apart as they can be."""
        n = minimum(count, bars.across)
        spacing = (self.cage.width - bars.db) / maximum(n - 1, 1.0) - bars.db
        return self._bond(bars, n, spacing, code)

    def lap(self, bars: Placed, count: Values, code: Code) -> Values:
        return development.lap_of_one_size(bars.db, self.splice_bond(bars, count, code), "B", code)

    def ldh(self, bars: Placed, count: Values, code: Code) -> Values:
        """If so many of the bars are hooked, as far apart as they can be."""
        spacing = plain(self.cage.width - bars.db) / maximum(plain(count) - 1, 1e-3)
        apart = hooks.confined_by_spacing(spacing, bars.db, code)
        confined, covered = self.conditions.hook_confined | apart, self.conditions.hook_covered
        hook = hooks.Setting(self.fc, self.fy, confined, covered, "none", False)
        return hooks.development_length(bars.db, hook, 1, code)

    def widest_stirrups(self, bars: Placed) -> Values:
        """The spacing at which Ktr is 0.5·db, which high grades of steel need."""
        return 80 * self.legs * self.stirrup.area / (bars.across * bars.db)

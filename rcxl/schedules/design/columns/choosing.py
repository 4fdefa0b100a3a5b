"""The bars of the columns that have none, and every column's ties and governing row."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from rcxl.aci318.bars import A615, METRIC, Bars, Size
from rcxl.aci318.columns import is_column
from rcxl.aci318.spacing import usual_cover
from rcxl.arguments.bars import aggregate_size, sizes
from rcxl.core.code import Code
from rcxl.core.ops import at_least
from rcxl.inputs import callouts
from rcxl.inputs.ranges import Argument
from rcxl.members.column import design
from rcxl.members.column.cages import Candidates, usual_ties
from rcxl.members.column.search import Batch, Cases, Columns, Designs
from rcxl.schedules.design.calculation import Live, Work, is_error
from rcxl.schedules.design.columns import forces
from rcxl.schedules.design.columns.forces import ENDS, numbers
from rcxl.schedules.reading.cells import Array, Cells, firsts, greatest, grouped
from rcxl.schedules.reading.numbers import in_code_units
from rcxl.schedules.reading.settings import supply, supply_cover
from rcxl.schedules.reading.tables import Table, text
from rcxl.sections.columns.ties import smallest_transverse

LAYOUT = ("b", "h", "bars", "d_c", "bars_b", "bars_h", "spiral", "shape")
_MOST_MORE_STEEL = 1.2


class Chooser:
    """`groups` has each row's column, whose rows all get one design."""

    def __init__(
        self,
        table: Table,
        groups: Array,
        arguments: Mapping[str, Argument],
        slender: bool,
        code: Code,
    ) -> None:
        self.table, self.groups, self.arguments = table, groups, arguments
        self.slender, self.code, count = slender, code, groups.max() + 1
        self.governing, self.s = np.full(count, -1), np.full(count, np.nan)
        self.hopeless = np.zeros(count, dtype=bool)
        """Whether no bars would do."""
        with np.errstate(all="ignore"):
            self.torques = forces.counted_torques(table, self.circles(), code)
        self.Tu = self.torques[greatest(self.torques, groups)]
        """Each column's greatest torque that counts, or 0."""

    def _good(self, table: Table, name: str) -> Cells:
        """As text, and blank in the rows that have a fault."""
        cells = in_code_units(table[name], self.code) if name in table else table.cells(name)
        return cells.replaced(table.faulty, Cells.same(None, len(table))).map(text)

    def _says(self, table: Table, name: str, wanted: Any) -> Array:
        read = self.arguments[name].read
        return (
            self._good(table, name).map(lambda c: float(read(c, self.code) == wanted)).numbers == 1
        )

    def circles(self) -> Array:
        return self._says(self.table, "shape", "circle")

    def _columns(self, heads: Table, among: Array) -> Columns:
        code = self.code
        b, h, fc, fy, dagg = (numbers(heads, n, code) for n in ("b", "h", "fc", "fy", "aggregate"))
        found = Columns(
            *(b, h, self._says(heads, "shape", "circle"), fc, fy),
            spiral=self._says(heads, "spiral", True),
            fyt=numbers(heads, "fyt", code, fy),
            cover=numbers(heads, "cover", code, usual_cover(code)),
            dagg=aggregate_size(dagg, code),
            rho_max=design.most_steel(~self._says(heads, "splice", "Couplers")),
            Tu=self.Tu[among],
            compatibility=self._says(heads, "compatibility", True),
        )
        if not self.slender:
            return found
        lu, k, beta_d = (numbers(heads, name, code) for name in ("lu", "k", "beta_d"))
        return found._replace(lu=lu, k_x=k, k_y=k, beta_d=beta_d)

    def _cases(self, some: Table, owners: Array) -> Cases:
        """A merged member's greatest shears are taken with its least compression."""
        Pu, Mux, Muy = (numbers(some, name, self.code) for name in ("Pu", "Mux", "Muy"))
        shears = [forces.shear(some, name, self.slender, self.code) for name in ENDS]
        for shear in shears if some.merged else ():
            most, shear[:] = shear[greatest(shear, owners)], 0.0
            shear[greatest(-Pu, owners)] = most
        ends_x, ends_y = (numbers(some, name, self.code, 1.0) for name in ENDS.values())
        return Cases(owners, Pu, Mux, ends_x * Mux, Muy, ends_y * Muy, *shears)

    def _gathered(self, wanted: Array) -> tuple[Array, Array, Table, Columns, Cases]:
        """Those rows in order of their groups, the groups, and the first row of each."""
        rows = np.flatnonzero(wanted)
        rows = rows[np.argsort(self.groups[rows], kind="stable")]
        some, owners = self.table.take(rows), grouped(self.groups[rows])
        heads = some.take(first := firsts(owners))
        return (
            rows,
            self.groups[rows][first],
            heads,
            self._columns(heads, self.groups[rows][first]),
            self._cases(some, owners),
        )

    def _refuse_undesignable(self, bare: Array) -> None:
        table, circle = self.table, self.circles()
        for name in ("d_c", "bars_b", "bars_h"):
            why = f"{name} is given, and bars are not: give bars too, or leave it to the design"
            table.fault(bare & ~table.cells(name).blank, why)
        table.fault(bare & self._says(table, "spiral", True) & ~circle, design.ROUND_SPIRAL)
        b, h = (numbers(table, name, self.code) for name in "bh")
        why = "b and h differ: in a circle both are the diameter"
        table.fault(bare & circle & ~np.isclose(b, h, 1e-9), why)
        table.fault(
            bare & ~is_column(b, h), "the section is a wall, and is not designed as a column"
        )

    def _with_two_sizes(
        self, batch: Batch, found: Designs, bars: tuple[Size, ...], ties: tuple[Size, ...]
    ) -> Designs:
        """The two that most columns have, wherever they pass with little more steel."""
        areas, solved = np.array([size.area for size in bars]), found.obstacle == 0
        used = np.bincount(found.size[solved].astype(int), minlength=len(bars))
        two = np.sort(np.argsort(-used, kind="stable")[:2])
        if not (others := np.flatnonzero(solved & ~np.isin(found.size, two))).size:
            return found
        again = batch.only(others).designs(tuple(bars[place] for place in two), ties)
        fields, size = np.array(found), two[again.size.astype(int)]
        case = batch.starts[others] + again.case - batch.only(others).starts
        steel = found.n[others] * areas[found.size[others].astype(int)]
        taken = (again.obstacle == 0) & (again.n * areas[size] <= _MOST_MORE_STEEL * steel)
        fields[:, others[taken]] = np.array(again._replace(size=size, case=case))[:, taken]
        return Designs(*fields)

    def choose_bars(self, few_sizes: bool) -> None:
        table, groups, code, count = self.table, self.groups, self.code, len(self.s)
        bare = table.cells("bars").blank
        self._refuse_undesignable(bare)
        spoiled = np.bincount(groups, table.faulty, count)[groups] > 0
        table.fault(bare & spoiled & (not table.merged), "another row of this member is an ERROR")
        bare &= ~spoiled
        chosen: dict[str, list[Any]] = {
            name: [None] * count for name in ("bars", "bars_b", "bars_h", "stirrup", "why")
        }
        offers = grouped(table.cells("bar"), table.cells("stirrup"))
        for offer in np.unique(offers[bare]):
            rows, among, heads, columns, cases = self._gathered(bare & (offers == offer))
            read = self.arguments["bar"].read
            bar, tie = (read(self._good(heads, name)[0], code) for name in ("bar", "stirrup"))
            bars, ties = design.offered(bar, tie, code)
            found = (batch := Batch(columns, cases, code)).designs(bars, ties)
            if few_sizes:
                found = self._with_two_sizes(batch, found, bars, ties)
            for place, group in enumerate(among.tolist()):
                one = Designs(*(float(field[place]) for field in found))
                if one.obstacle:
                    chosen["why"][group] = design.why_none(one.obstacle, columns.rho_max[place])
                    continue
                self.governing[group], self.s[group] = rows[int(one.case)], one.s
                chosen["bars"][group] = callouts.write(int(one.n), bars[int(one.size)], code)
                chosen["stirrup"][group] = callouts.name(ties[int(one.tie)], code)
                for name in () if columns.circle[place] else ("bars_b", "bars_h"):
                    chosen[name][group] = getattr(one, name)
        reasons = Cells(groups, chosen.pop("why"))
        for name, cells in chosen.items():
            supply(table, name, Cells(groups, cells), code, "")
        table.fault(~reasons.blank, reasons)
        self.hopeless[groups[~reasons.blank]] = True

    def supply_ties(self) -> None:
        """The usual size, unless the bars need a larger one or a given d_c limits the room."""
        table, code = self.table, self.code

        def smallest(bars: str) -> str:
            least = smallest_transverse(callouts.total(bars, code).db, False, code)
            return next(callouts.name(t, code) for t in usual_ties(code) if at_least(t.db, least))

        ties, usual = self._good(table, "bars").map(smallest), code.pick(us=A615[4], si=METRIC[10])
        larger = ties.says(lambda tie: sizes(tie, code)[0].db > usual.db)
        ties = ties.replaced(~larger & table.cells("d_c").blank, Cells.same(None, len(table)))
        supply(table, "cover", usual_cover(code), code, "Default")
        supply(table, "stirrup", ties, code, "Default", "the smallest tie for the bars")
        supply_cover(table, code)

    def _cages(self, heads: Table) -> tuple[Candidates, Bars]:
        code = self.code
        bars, tie = (
            Bars(*np.array([callouts.total(each, code) for each in self._good(heads, name)]).T)
            for name in ("bars", "stirrup")
        )
        d_c = numbers(heads, "d_c", code, numbers(heads, "cover", code) + tie.db + bars.db / 2)
        both = bars.n / 2 + 2
        along_b = numbers(heads, "bars_b", code, both - numbers(heads, "bars_h", code, both / 2))
        return Candidates(bars.n, bars.db, bars.area, d_c, along_b, both - along_b), tie

    def _refuse_impossible(self, wanted: Array) -> None:
        """Bars that cannot lie as they are given."""
        rows = np.flatnonzero(wanted)
        rows = rows[firsts(grouped(self.groups[rows]))]
        work = Work(heads := self.table.take(rows), self.code)
        d_c = Live(self._cages(heads)[0].d_c.tolist())
        found = work.call("column_limits", **work.given(*LAYOUT) | {"d_c": d_c})["rho_g"].cells
        why: list[Any] = [None] * len(self.s)
        for group, cell in zip(self.groups[rows].tolist(), found, strict=True):
            why[group] = cell.reason if is_error(cell) else None
        reasons = Cells(self.groups, why)
        self.table.fault(~reasons.blank, reasons)

    def complete_given(self) -> None:
        """The spacing of the ties and the governing row, where the bars were given."""
        given = (self.governing < 0)[self.groups] & ~self.table.cells("bars").blank
        if (given & ~self.table.faulty).any():
            self._refuse_impossible(given & ~self.table.faulty)
        if not (given := given & ~self.table.faulty).any():
            return
        rows, among, heads, columns, cases = self._gathered(given)
        cages, tie = self._cages(heads)
        batch = Batch(columns._replace(cover=cages.d_c - cages.db / 2 - tie.db), cases, self.code)
        self.governing[among] = rows[batch.governing(cages)]
        self.s[among] = batch.tie_layout(np.arange(len(among)), cages, tie).s

    def worst_rows(self) -> Array:
        """Each group's first bad row, or else that with the greatest ratio."""
        table, governs = self.table, np.zeros(len(self.table))
        governs[self.governing[self.governing >= 0]] = 1.0
        worst = greatest(np.where(table.faulty, np.inf, governs), self.groups)
        return np.where(self.hopeless, greatest(table["Pu"].cells.numbers, self.groups), worst)

"""Giving every block its place on the added sheets, and so the text that refers to it."""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any, NamedTuple

from rcxl.copies.plain.blocks import Block, Formula, Reference, Spread
from rcxl.copies.plain.reading.lookups import Column
from rcxl.copies.plain.sources import Source
from rcxl.copies.plain.tracing import OK, OPENINGS, Signature
from rcxl.copies.plain.uses import sheet_prefix
from rcxl.copies.plain.writing.forms import (
    FIRST_IN_ROW,
    GRIDS,
    LISTS,
    MAIN,
    ROWS,
    VALUE,
    Form,
    Spot,
)
from rcxl.copies.plain.writing.pages import Page
from rcxl.core.code import Unit
from rcxl.xlsx.addresses import LAST_COLUMN, Area, Cell, column_letters

HEADER_ROWS = 5
"""Above a table's rows: its heading, and each column's title, symbol, formula and clause."""
ERRORS = ",".join(OPENINGS)


class RowTable(NamedTuple):
    form: Form
    blocks: list[Block]
    first: int
    """The row of its first block."""


class Placing:
    def __init__(
        self,
        calls: Iterable[Block | Spread],
        forms: Mapping[Signature, Form],
        pages: Mapping[str, Page],
    ) -> None:
        self.forms, self.pages = forms, pages
        self.uprights: dict[Block, dict[str, int]] = {}
        """The first row that each has on each page."""
        self.tables: list[RowTable] = []
        self.rows: dict[Block, int] = {}
        self.spreads: dict[Spread, Area] = {}
        self.mirrors: dict[Cell, Source] = {}
        """Cells among the tables that only repeat an argument."""
        self.on_tab: dict[Block, dict[int, Spot]] = {}
        self.columns: dict[Column, int] = {}
        self.prefixes = {
            key: sheet_prefix(page.title) * (not page.hidden) for key, page in pages.items()
        }
        self._columns_of = cache(self._along)
        groups: dict[tuple[Any, ...], list[Block]] = {}
        for call in calls:
            for block in call.blocks if isinstance(call, Spread) else [call]:
                form = forms[block.signature]
                if block.table is not None and len(form.plan.lines) + FIRST_IN_ROW <= LAST_COLUMN:
                    groups.setdefault((block.table, form, block.strict), []).append(block)
                else:
                    heights = form.upright.heights.items()
                    self.uprights[block] = {p: pages[p].reserve(n + 1) for p, n in heights if n}
            if isinstance(call, Spread):
                returns = call.blocks[0].signature.function.returns
                labelled = isinstance(returns, Mapping)
                shape = (len(call.blocks) + 1, len(returns)) if labelled else call.shape  # type: ignore[arg-type]
                self.spreads[call] = Area.sized((pages[GRIDS].reserve(shape[0] + 2) + 1, 2), *shape)
        for (_, form, _), blocks in groups.items():
            first = pages[ROWS].reserve(HEADER_ROWS + len(blocks) + 1) + HEADER_ROWS
            self.tables.append(RowTable(form, blocks, first))
            self.rows |= {block: row for row, block in enumerate(blocks, first)}

    def put_on_tab(self, block: Block, labels: Mapping[Any, Cell], steps: Area) -> None:
        """Its results go beside their labels, and its calculation in that area."""
        plan, returns = self.forms[block.signature].plan, block.signature.function.returns
        cells = dict(zip((at for row in plan.printed for at in row), steps.cells(), strict=True))
        for label, (at,) in zip(returns, plan.results, strict=True):  # type: ignore[arg-type]
            cells[at] = labels.get(label) or (self.pages[MAIN].reserve(1), VALUE)
        self.on_tab[block] = {at: Spot(MAIN, *cell) for at, cell in cells.items()}

    @staticmethod
    def _along(form: Form) -> dict[int, int]:
        return {at: column for column, at in enumerate(form.along, FIRST_IN_ROW)}

    def spot(self, block: Block, line: int) -> Spot:
        """Where one of a block's cells is, with its true row."""
        form = self.forms[block.signature]
        if block in self.rows:
            return Spot(ROWS, self.rows[block], self._columns_of(form)[line])
        if line not in form.upright.spots:
            return self.on_tab[block][line]
        page, row, column = form.upright.spots[line]
        return Spot(page, self.uprights[block][page] + row, column)

    def address(self, spot: Spot, here: str = "") -> str:
        """From outside the added sheets, it is one that a copied formula does not move."""
        page, row, column = spot
        if here:
            return f"{self.prefixes[page] * (page != here)}{column_letters(column)}{row}"
        return f"{self.prefixes[page]}${column_letters(column)}{'$' * (page != ROWS)}{row}"

    def column(self, column: Column) -> str:
        number = self.columns.setdefault(column, len(self.columns) + 1)
        area = Area.sized((self.pages[LISTS].used + 3, number), len(column.values))
        return self.prefixes[LISTS] + area.absolute()

    def text(self, formula: Formula, here: str = "") -> str:
        return "".join(
            each if isinstance(each, str) else self.reference(each, here) for each in formula
        )

    def watched(self, target: Block | Spread, text: str) -> str:
        """A reference, as a formula outside the workings is to read it."""
        return text

    def or_error(self, block: Block, value: str, here: str = "") -> str:
        outcome = self.spot(block, self.forms[block.signature].plan.outcome)
        return f"CHOOSE({self.address(outcome, here)},{value},{ERRORS})"

    def extent(self, target: Block | Spread) -> tuple[str, Area]:
        """The page and the cells of a whole result, with every row that it could have."""
        if isinstance(target, Spread):
            return GRIDS, self.spreads[target]
        results, returns = (
            self.forms[target.signature].plan.results,
            target.signature.function.returns,
        )
        (page, top, left), (_, bottom, right) = (
            self.spot(target, results[at][at]) for at in (0, -1)
        )
        if isinstance(returns, Mapping):
            return page, Area(top, left - 1, bottom, right + 1)
        return page, Area(top - (returns is not list and page == GRIDS), left, bottom, right)

    def whole(self, target: Block | Spread, padded: bool = False) -> str:
        """A result as a range. It ends at the last row that is there today, unless `padded`."""
        page, area = self.extent(target)
        cells = self.prefixes[page] + area.absolute()
        if isinstance(target, Spread):
            return cells
        plan = self.forms[target.signature].plan
        if plan.count is not None and not padded:
            rows = self.address(self.spot(target, plan.count)) + "+1" * bool(plan.traced.headings)
            corner = self.prefixes[page] + Area.sized(area[:2]).absolute()
            cells = f"{corner}:INDEX({cells},{rows},{area.shape[1]})"
        return self.or_error(target, cells)

    def reference(self, reference: Reference, here: str = "") -> str:
        target, use, nested = reference
        if isinstance(target, Spread) or not use.takes_one_cell:
            whole = self.whole(target)
            return (whole if here else self.watched(target, whole)).join(use.around)
        plan = self.forms[target.signature].plan

        def cell(line: int) -> str:
            return self.address(self.spot(target, line), here)

        if use.pick == "reason":
            status, name = cell(plan.status), use.function.excel_name
            text = f'IF({status}="{OK}","Clause","{name} refuses: "&{status})'
        else:
            single = isinstance(use.function.returns, Unit)
            row, column = use.pick if isinstance(use.pick, tuple) and not single else (1, 1)
            row, column = row - bool(plan.traced.headings), column if use.function.spills else 1
            there = row <= len(plan.results) and column <= len(plan.results[0])
            text = cell(plan.results[row - 1][column - 1]) if there else "#REF!"
            if plan.count is not None and row > 1:
                text = f"IF({cell(plan.count)}<{row},#REF!,{text})"
            text = text if target.strict else self.or_error(target, text, here)
            text = text.join(use.around) if single else text
        text = text if here else self.watched(target, text)
        if target in self.rows and not nested:
            # Sorting the user's table, or copying its formula further down, would part the rows.
            return f"IF({self.address(Spot(ROWS, self.rows[target], 1))}=ROW(),{text},#REF!)"
        return text

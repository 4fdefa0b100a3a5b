"""Writing the blocks' words, formulas and values into their places."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from rcxl.calls.results import heading
from rcxl.copies.plain.blocks import Block, Spread
from rcxl.copies.plain.planning.expressions import Ref, Span
from rcxl.copies.plain.sources import Source
from rcxl.copies.plain.tracing import ERROR_MARK, OPENINGS
from rcxl.copies.plain.uses import sheet_prefix, unqualified
from rcxl.copies.plain.writing.answers import Answers, as_read
from rcxl.copies.plain.writing.forms import (
    COLUMNS,
    ELSEWHERE,
    FIRST_IN_ROW,
    FORMULA,
    GRIDS,
    LISTS,
    MAIN,
    ROWS,
    VALUE,
    Form,
    Spot,
    look,
)
from rcxl.copies.plain.writing.pages import formula_element, stored
from rcxl.copies.plain.writing.placing import HEADER_ROWS, Placing, RowTable
from rcxl.core.nodes.graph import Unwritable
from rcxl.xlsx.addresses import Movable, cell_name, column_letters
from rcxl.xlsx.arrays import wakeful
from rcxl.xlsx.book import Sheet
from rcxl.xlsx.formulas import Tree, written

LONGEST_FORMULA = 8192


def checked(formula: str) -> str:
    if len(formula) >= LONGEST_FORMULA:
        raise Unwritable(f"it needs a formula of over {LONGEST_FORMULA:,} characters")
    return formula


class Filling:
    def __init__(self, placing: Placing, answers: Answers, home: Sheet | None) -> None:
        self._home, self._addresses = home, dict[tuple[Block, str], dict[int, str]]()
        self.placing, self.pages, self.answers = placing, placing.pages, answers
        for block in placing.uprights:
            self._upright(block)
        for table in placing.tables:
            self._table(table)
        for spread in placing.spreads:
            self._spread(spread)
        for cell, source in placing.mirrors.items():
            self._input(Spot(GRIDS, *cell), source, as_read(source.value))
        top = self.pages[LISTS].used
        for column, number in placing.columns.items():
            for row, value in enumerate((column.table, column.heading, *column.values), 1):
                empty = '""' * (value == "")  # INDEX would give 0 for a cell with nothing in it
                self._put(
                    Spot(LISTS, top + row, number), value, "value" if row > 2 else "column", empty
                )
        self.pages[LISTS].used += bool(placing.columns)

    def _put(
        self, spot: Spot, value: Any, style: str, formula: str = "", array: bool = False
    ) -> None:
        attributes = f' t="array" ref="{cell_name(spot[1:])}"' * array
        element = formula and formula_element(
            checked(wakeful(formula) if array else formula), attributes
        )
        self.pages[spot.page].put(spot[1:], value, style, element)

    def _bare(self, formula: str) -> str:
        return unqualified(formula, self._home) if self._home else formula

    def _input(self, spot: Spot, source: Source, value: Any) -> None:
        """A blank stays blank, and an error becomes text, which the checks then refuse."""
        text = self._bare(self.placing.text(source.formula, spot.page))
        if type(value) is str and 3 * len(text) >= LONGEST_FORMULA:  # as is a test of many names
            text = f'IFERROR(({text})&"","{ERROR_MARK}3")'
        elif not source.literal:
            text = f'IFERROR(IF(({text})="","",{text}),"{ERROR_MARK}"&ERROR.TYPE({text}))'
        style = "words" if spot.page == MAIN and type(value) is str else "value"
        self._put(spot, value, style, text, source.array)

    def _formula(self, block: Block, form: Form, at: int, here: str) -> str:
        known = self._addresses.setdefault((block, here), {})

        def name(part: Any) -> str:
            if type(part) is Ref:
                if part.line not in known:
                    known[part.line] = self.placing.address(
                        self.placing.spot(block, part.line), here
                    )
                return known[part.line]
            if type(part) is Span:
                last = self.placing.spot(block, part.last)
                return f"{name(Ref(part.first))}:{self.placing.address(last, last.page)}"
            return self.placing.column(part)

        line, off = form.plan.lines[at], None
        if block.strict and line.role == "result":
            errors: list[Tree] = [("error", each) for each in OPENINGS]
            off = "CHOOSE", Ref(form.plan.outcome), 0, *errors
        return checked(written(line.formula(off), name))

    def _title(self, block: Block) -> str:
        """The cell that asks, with the words that begin its row."""
        sheet, at, _, title, _ = block.site
        words = sheet.values.get((at[0], 1)) if at and at[1] > 1 else None
        return f"{title}: {words[:120]}" if isinstance(words, str) and not block.table else title

    def _located(self, block: Block, text: str) -> str:
        def address(found: re.Match[str]) -> str:
            spot = self.placing.spot(block, int(found[1]))
            return f"[{column_letters(spot.column)}{'' if spot.page == ROWS else spot.row}]"

        return ELSEWHERE.sub(address, text) if "\0" in text else text

    def _upright(self, block: Block) -> None:
        placing, form = self.placing, self.placing.forms[block.signature]
        tops, plan, values = placing.uprights[block], form.plan, self.answers.cells[block]
        main, top = self.pages[MAIN], tops[MAIN]
        main.line(top, [self._title(block), "", block.typed, "", "", ""], "heading")
        more = ""
        if GRIDS in tops:
            self.pages[GRIDS].line(
                tops[GRIDS], [f"{block.site.title}: {block.typed}", *[""] * 9], "band"
            )
            more = f". More is on {self.pages[GRIDS].title}, from row {tops[GRIDS]}"
        main.line(top + 1, [f"Status{more}", *[""] * (len(COLUMNS) - 1)], "aside")
        status = placing.address(placing.spot(block, plan.status), MAIN)
        self._put(Spot(MAIN, top + 1, FORMULA), values[plan.status], "reason", status)
        for (page, row, column), text, style in form.upright.texts:
            if not self._home or (text and (style != "aside" or page != MAIN or column > VALUE)):
                self.pages[page].put((tops[page] + row, column), self._located(block, text), style)
        if isinstance(returns := block.signature.function.returns, Mapping) and not plan.printed:
            for (at,), unit in zip(plan.results, returns.values(), strict=True):
                page, row, column = placing.spot(block, at)
                if not block.signature.code.unit(unit):  # read as a table, it would give 0
                    self._put(Spot(page, row, column + 1), "", "aside", '""')
        main.folded.update(top + row for row in form.upright.folded)
        for at, source in zip(plan.inputs, block.inputs, strict=True):
            self._input(spot := placing.spot(block, at), source, values[at])
            main.put((spot.row, FORMULA), source.typed, "text")
        for at, line in enumerate(plan.lines):
            if line.role != "input":
                spot, style = placing.spot(block, at), "minor" if at == plan.outcome else look(line)
                fixed = line.guard is True and type(line.body) is str and line.role == "part"
                text = (
                    ""
                    if fixed and line.row and line.body
                    else self._formula(block, form, at, spot.page)
                )
                self._put(spot, values[at], style, text)

    def _header(self, table: RowTable) -> None:
        page, (form, blocks, first) = self.pages[ROWS], table
        top, block = first - HEADER_ROWS, blocks[0]
        page.line(
            top, [f"{block.site.title}: {block.typed}", *[""] * (len(form.along) + 1)], "band"
        )
        words = [form.words(at) for at in form.along]
        typed = dict(zip(form.plan.inputs, (each.typed for each in block.inputs), strict=True))
        rows: list[Sequence[str]] = [
            ["Row" if block.cell else "Case", "Status", *(each.title for each in words)],
            [
                "",
                "",
                *(f"{each.symbol} ({each.unit})" if each.unit else each.symbol for each in words),
            ],
            [
                "",
                "",
                *(
                    typed.get(at, self._located(block, each.formula))[:150]
                    for at, each in zip(form.along, words, strict=True)
                ),
            ],
            ["", "", *(each.clause for each in words)],
        ]
        for row, (texts, style) in enumerate(
            zip(rows, ("column", "column", "aside", "aside"), strict=True), top + 1
        ):
            page.line(row, texts, style)

    def _table(self, table: RowTable) -> None:
        """No formula is stored as shared: see `editing.edit_cells`."""
        self._header(table)
        page, (form, blocks, first) = self.pages[ROWS], table
        plan, columns = form.plan, []
        status = self.placing.address(self.placing.spot(blocks[0], plan.status), ROWS)
        for column, at in enumerate((plan.status, *form.along), FIRST_IN_ROW - 1):
            if plan.lines[at].role == "input":
                continue
            own = column >= FIRST_IN_ROW
            text = self._formula(blocks[0], form, at, ROWS) if own else status
            shown = page.styles[look(plan.lines[at]) if own else "fault"]
            pieces = Movable(formula_element(text)).pieces
            assert pieces  # it reads no other row
            columns.append((column, at, f'<c r="{column_letters(column)}', shown, pieces))
        inputs = [self.placing.spot(blocks[0], at).column for at in plan.inputs]
        for row, block in enumerate(blocks, first):
            values, cells = self.answers.cells[block], page.row(row)
            if block.cell:
                beside = cell_name((block.cell[0], 1 + (block.cell[1] == 1)))
                asker = f"ROW({sheet_prefix(block.site.sheet.name)}{beside})"
                self._put(Spot(ROWS, row, 1), float(block.cell[0]), "value", self._bare(asker))
            else:
                page.put((row, 1), float(row - first + 1), "value")
            for at, column, source in zip(plan.inputs, inputs, block.inputs, strict=True):
                self._input(Spot(ROWS, row, column), source, values[at])
            number = str(row)
            for column, at, tag, shown, pieces in columns:
                kind, value = stored(values[at])
                cells[column] = f'{tag}{number}" s="{shown}"{kind}>{number.join(pieces)}{value}</c>'

    def _spread(self, spread: Spread) -> None:
        """The results of a call with ranges, gathered in the shape that the call gives them."""
        placing, area, first = self.placing, self.placing.spreads[spread], spread.blocks[0]
        page, (function, code, _, _) = self.pages[GRIDS], first.signature
        page.line(area.top - 1, [f"{first.site.title}: {first.typed}", *[""] * 9], "band")
        cells = area.cells()
        if isinstance(function.returns, Mapping):
            for name, unit in function.returns.items():
                page.put(next(cells), heading(name, unit, code), "column")
        for block in spread.blocks:
            plan = placing.forms[block.signature].plan
            raws = [placing.spot(block, plan.inputs[at]) for at in spread.blanking]
            blank = "&".join(placing.address(spot, GRIDS) for spot in raws)
            for (at,), value in zip(plan.results, self.answers.element(spread, block), strict=True):
                text = placing.or_error(
                    block, placing.address(placing.spot(block, at), GRIDS), GRIDS
                )
                text = f'IF({blank}="","",{text})' if blank else text
                self._put(Spot(GRIDS, *next(cells)), value, "result", text)

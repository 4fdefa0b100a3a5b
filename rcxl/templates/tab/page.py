"""A member's tab as a whole: its title block, its verdict, and where each block goes."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from math import ceil
from typing import Any

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break

from rcxl.core.code import CODES, Code
from rcxl.core.nodes.graph import ANY
from rcxl.inputs.ranges import REQUIRED
from rcxl.members.declaration import Inputs, Member
from rcxl.members.fields import Block, Grid
from rcxl.members.functions import example_lines
from rcxl.templates.kit import drawing, style
from rcxl.templates.kit.sheet import new_book, saved, unit_label
from rcxl.templates.tab.guards import MOVED, address
from rcxl.templates.tab.helpers import TOP, Helpers
from rcxl.templates.tab.panels import CHECKS, INPUTS, ROW_POINTS, WIDTHS, Panel, shown_ratio
from rcxl.templates.tab.steps import LINE_POINTS, print_steps
from rcxl.xlsx import formulas
from rcxl.xlsx.addresses import Area

_TITLE_BLOCK = (
    (
        ("Firm", "firm", 1, 3),
        ("Project", "project", 5, 9),
        ("Job no.", "job", 11, 13),
        ("Member", "member", 16, 17),
    ),
    (
        ("By", "by", 1, 3),
        ("Checked", "checked", 5, 9),
        ("Date", "date", 11, 13),
        ("Revision", "revision", 16, 17),
    ),
)
_VERDICT = 'IF(outcome&refusal="OK","Valid","Invalid")'
_WHOLE = 1, len(WIDTHS)
_PAGE_POINTS, _TITLE_ROWS, _CHART_ROWS = 58 * ROW_POINTS, 4, 8
_MORE_LINES, _SPARE_LINES, _FEWEST_LINES = 1.2, 10, 5
"""The room for a calculation, as a multiple of the example's and beyond that; and on one page."""


def _is_wide(block: Block) -> bool:
    return isinstance(block, Grid) and len(block.rows[0][1]) >= INPUTS[1]


class Tab:
    def __init__(self, member: Member, code: Code) -> None:
        self.member, self.code, self.book = member, code, new_book(member.title, code)
        self.sheet, self.inputs = self.book.active, ["code", *member.fields]
        self.helpers = helpers = Helpers(self.sheet, member)
        self._breaks: list[int] = []
        """The rows after which no block is cut."""
        top = self._head()
        left, right = Panel(helpers, code, INPUTS, top), Panel(helpers, code, CHECKS, top)
        self._edition(left)
        typed = [*member.inputs, *member.design]
        later = [each for each in typed if _is_wide(each)]
        for block in (each for each in typed if not _is_wide(each)):
            rows = len(block.rows) + 3 if isinstance(block, Grid) else len(block.entries)
            fits = self._points(_TITLE_ROWS + 1, left.row + rows + 2) <= _PAGE_POINTS
            left.block(block) if fits else later.append(block)
        sketches = list(self._charts())
        self._place(right, sketches[:1])
        if member.signs:
            right.note(member.signs)
        helpers.define("rcxl_checks", right.checks())
        left.row = right.row = max(left.row, right.row)
        self._blocks(later, left, right)
        left.row = right.row = max(left.row, right.row)
        self._blocks((each for each in member.results if each.title), left, right)
        for drawn in sketches[1:]:
            if abs(left.row - right.row) < _CHART_ROWS and drawn is sketches[1]:
                left.row = right.row = max(left.row, right.row) + 1
                self._breaks.append(left.row)
            self._place(min(left, right, key=lambda each: each.row), [drawn])
        end = Panel(helpers, code, _WHOLE, max(left.row, right.row) + 1)
        self._breaks.append(end.row)
        for words in member.assumptions:
            end.note(words)
        self._breaks.append(end.row + 1)
        self._break_pages(end)
        helpers.call()
        self._name_the_rest()
        helpers.define("rcxl_workings", Area.sized((TOP, helpers.column)))
        helpers.without_names()
        self._set_up_page(end.row)

    def _head(self) -> int:
        """Gives its last row."""
        panel, define = Panel(self.helpers, self.code, _WHOLE, 1), self.helpers.define
        panel.put(0, 10, self.member.title, style.TITLE)
        self.sheet.row_dimensions[1].height = 24
        ratio = f'=IF(ISNUMBER(ratio),"Governing D/C ratio "&FIXED({shown_ratio("ratio")},2),"")'
        panel.put(11, 16, ratio, style.HEADLINE | {"font": style.font(bold=True)})
        define(
            "verdict",
            cell := panel.put(17, 17, f"={_VERDICT}", style.HEADLINE),
        )
        style.colour_verdict(self.sheet, str(cell).partition(":")[0])
        typed = style.INPUT | {"alignment": style.aligned("left", indent=1)}
        for boxes in _TITLE_BLOCK:
            panel.row += 1
            for words, name, first, last in boxes:
                panel.put(
                    first - 1,
                    first - 1,
                    words,
                    style.ASIDE | {"alignment": style.aligned("right", indent=1)},
                )
                define(
                    name,
                    panel.put(first, last, None, typed, "yyyy-mm-dd" if name == "date" else "@"),
                )
        governs = 'governs&IF(governing_clause="",""," ("&governing_clause&")")'
        governs += '&IF(governing_case="","",", "&governing_case)'
        said = f'IF(outcome="OK","OK. Governing check: ","NG: ")&{governs}'
        panel.line(f'=IF(refusal="",{said},"Not checked. "&refusal)', style.BANNER)
        style.colour_verdict(self.sheet, f"A{panel.row}", _VERDICT)
        self.sheet.row_dimensions[panel.row].height = 2 * ROW_POINTS
        panel.line('=IF(ISNUMBER(ratio),"Not checked: "&not_checked&".","")', style.NOTE)
        self.sheet.freeze_panes = f"A{panel.row}"
        return panel.row - 1

    def _edition(self, panel: Panel) -> None:
        panel.row += 2
        panel.put(0, 3, "Edition of ACI 318, which sets the units", style.TEXT)
        self.helpers.define("code", cell := panel.put(4, 4, self.code.name, style.INPUT))
        panel.guards.tests[MOVED].append(
            f"ROW(code)=ROW($A${panel.row}),COLUMN(code)-COLUMN($A${panel.row})={cell.left - 1}"
        )
        panel.dropdown(
            cell, self.helpers.options("List", list(CODES)), "A change converts no number."
        )

    def _blocks(self, blocks: Iterable[Block], left: Panel, right: Panel) -> None:
        """Each goes in the shorter panel, or across both. A long table has the others beside it."""
        for block in blocks:
            if _is_wide(block):
                left.row = right.row = max(left.row, right.row)
            if left.row == right.row:
                self._breaks.append(left.row + 1)
            if not _is_wide(block):
                min(left, right, key=lambda each: each.row).block(block)
            elif isinstance(block, Grid) and len(block.rows) > 20 and len(block.rows[0][1]) < 11:
                right.block(block)
            else:
                whole = Panel(self.helpers, self.code, _WHOLE, left.row)
                whole.block(block)
                left.row = right.row = whole.row

    def _cells(self) -> Inputs:
        """What a drawing reads, as Nodes."""
        cells = {name: address(cell) for name, cell in self.helpers.cells.items()}
        for name, field in self.member.fields.items():
            us, si = field.default if type(field.default) is tuple else [field.default] * 2
            default = (
                f"IF(is_si,{formulas.text(si)},{formulas.text(us)})"
                if us not in (None, REQUIRED)
                else ""
            )
            cells[name] = f'IF({name}="",{default},{name})' if default else name
        return Inputs(
            {k: formulas.cell(v, ANY) for k, v in cells.items()}, code=formulas.cell("edition", ANY)
        )

    def _charts(self) -> Iterator[drawing.Drawn]:
        def written(value: Any) -> Any:
            return (
                [*map(written, value)] if isinstance(value, list | tuple) else formulas.text(value)
            )

        with formulas.tracing():
            described = self.member.drawing(self._cells()) if self.member.drawing else ()
            fields = [
                {
                    name: written(value)
                    for name, value in each._asdict().items()
                    if value is not each._field_defaults.get(name)
                }
                for each in described
            ]
        for number, (each, texts) in enumerate(zip(described, fields, strict=True), 1):
            drawn = drawing.chart(self.sheet, (TOP + 1, self.helpers.column), type(each), texts)
            self.helpers.column = drawn.last_column + 2
            self.helpers.define(f"drawing_{number}", drawn.description)
            yield drawn

    def _place(self, panel: Panel, charts: Iterable[drawing.Drawn]) -> None:
        for drawn in charts:
            scale = min(1.0, 0.19 * sum(WIDTHS[panel.left - 1 : panel.right]) / drawn.width)
            drawn.chart.width, drawn.chart.height = drawn.width * scale, drawn.height * scale
            self.sheet.add_chart(drawn.chart, f"{get_column_letter(panel.left)}{panel.row + 2}")
            panel.row += ceil(drawn.chart.height / 2.54 * 72 / ROW_POINTS + 0.95)

    def _name_the_rest(self) -> None:
        """The results that are not printed, and the block that `rcxl recalc` prints."""
        member, helpers = self.member, self.helpers
        for name in member.labels:
            if name not in self.book.defined_names:
                helpers.define(name, helpers.cells[name])
        helpers.named("Input check", {"inputs_ok": '=IF(refusal="","Valid","Invalid")'})
        entries = member.fields | member.labels
        rows = [
            [
                each.label,
                each.symbol or None,
                f'=IF({each.name}="","",{each.name})',
                unit_label(each.unit),
            ]
            for each in map(entries.__getitem__, (*member.summary, "ratio", "governs"))
        ]
        usable = '=IF(unusable="","Input check","Not usable: "&MID(unusable,3,200))'
        rows += [[usable, None, "=inputs_ok", None], ["Verdict", None, "=verdict", None]]
        helpers.define("design_summary", helpers.block("Summary", rows))

    def _points(self, first: int, last: int) -> float:
        """The height of a page that has those rows."""
        rows = (*range(1, _TITLE_ROWS + 1), *range(first, last + 1))
        return sum(self.sheet.row_dimensions[row].height or ROW_POINTS for row in rows)

    def _break_pages(self, end: Panel) -> None:
        """And add the calculation, which takes all of its last page."""
        sheet, start = self.sheet, _TITLE_ROWS
        for before, after in pairwise(self._breaks):
            if self._points(start + 1, after) > _PAGE_POINTS:
                sheet.row_breaks.append(Break(id=(start := before)))
        wanted = self.member.lines or _SPARE_LINES + _MORE_LINES * example_lines(self.member)
        page = int((_PAGE_POINTS - self._points(1, 0)) / LINE_POINTS)
        lines = int((_PAGE_POINTS - self._points(start + 1, end.row + 2)) / LINE_POINTS)
        if lines < _FEWEST_LINES:
            sheet.row_breaks.append(Break(id=end.row + 1))
            lines = page - 2
        while lines < wanted:
            sheet.row_breaks.append(Break(id=end.row + 2 + lines))
            lines += page
        print_steps(end, lines)
        for row in range(1, end.row + 1):
            sheet.row_dimensions[row].height = sheet.row_dimensions[row].height or ROW_POINTS

    def _set_up_page(self, last: int) -> None:
        sheet = self.sheet
        assert last < TOP
        for column, width in enumerate(WIDTHS, 1):
            sheet.column_dimensions[get_column_letter(column)].width = width
        self.helpers.hide()
        sheet.print_area = f"A1:{get_column_letter(len(WIDTHS))}{last}"
        sheet.print_title_rows = f"1:{_TITLE_ROWS}"
        if self.code.si:  # A4 is wider and lower than Letter, and must hold as many rows
            sheet.page_margins.left = sheet.page_margins.right = 1.2
        sheet.page_setup.orientation, sheet.sheet_view.zoomScale = "landscape", 90

    def to_bytes(self) -> bytes:
        return saved(self.book)

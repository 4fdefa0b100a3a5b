"""The printed blocks of a member's tab: its inputs, its checks and its results."""

from collections.abc import Sequence
from typing import Any

from openpyxl.formatting.rule import CellIsRule
from openpyxl.styles import Alignment, Border, Side
from openpyxl.worksheet.datavalidation import DataValidation

from rcxl.arguments.bond import BarName
from rcxl.core.code import NO_UNIT, Code, Unit
from rcxl.inputs.kinds import Choice
from rcxl.inputs.ranges import REQUIRED
from rcxl.members.fields import Block, Field, Grid, Group, Result, by_units
from rcxl.members.functions import example_checks
from rcxl.templates.kit import style
from rcxl.templates.kit.grid import header
from rcxl.templates.kit.sheet import clause_label, number_format, unit_label
from rcxl.templates.tab.guards import STRAY, address
from rcxl.templates.tab.helpers import DASH, Helpers
from rcxl.xlsx.addresses import Area

WIDTHS = (14, 9.5, 9.5, 9.5, 14, 9.5, 11, 10, 10, 10, 10, 9.5, 9.5, 8.5, 7, 11, 7, 21)
INPUTS, CHECKS = (1, 7), (8, len(WIDTHS))
"""The first and the last column of each panel."""
ROW_POINTS = 14
_SMALL = {"font": style.font(9), "alignment": style.aligned("left", indent=1)}
_GUTTER = {"border": Border(left=Side("thick", color="FFFFFF"))}
_SUBHEADING = style.HEADING | {
    "font": style.font(8.5, color="FFFFFF"),
    "alignment": style.aligned("center"),
}


def _fitted(side: str) -> style.Style:
    return {"alignment": Alignment(horizontal=side, vertical="center", shrink_to_fit=True)}


class Panel:
    """Some columns, filled from the top down. `row` is the last that is filled."""

    def __init__(self, helpers: Helpers, code: Code, columns: tuple[int, int], row: int) -> None:
        self.helpers, self.sheet, self.code, self.guards = (
            helpers,
            helpers.sheet,
            code,
            helpers.guards,
        )
        (self.left, self.right), self.row = columns, row

    def put(
        self, first: int, last: int, value: Any, look: style.Style, shown: str = "General"
    ) -> Area:
        """In this row, across those of the panel's columns, counted from 0."""
        area = Area(self.row, self.left + first, self.row, min(self.left + last, self.right))
        for cell in area.cells():
            style.dress(self.sheet.cell(*cell), None, look, shown)
        self.sheet.cell(area.top, area.left).value = value
        if area.left < area.right:
            self.sheet.merge_cells(str(area))
        return Area.sized(area[:2])

    def _shown(
        self, first: int, last: int, formula: str, look: style.Style, shown: str = "General"
    ) -> Area:
        """A cell that may not be typed over."""
        self.guards.shows(cell := self.put(first, last, f"={formula}", look, shown), formula)
        return cell

    def keep_in_place(self, top: int, label: str, cells: Sequence[Area]) -> None:
        """This row's inputs and its label, under the heading in row `top`."""
        corner, start = (Area.sized((row, self.left)) for row in (top, self.row))
        self.guards.in_place(corner, start, label, cells)

    def line(self, text: str, look: style.Style, rows: int = 1) -> None:
        self.row += 1
        style.dress(self.sheet.cell(self.row, self.left), text, look)
        self.sheet.merge_cells(None, self.row, self.left, self.row + rows - 1, self.right)
        self.row += rows - 1

    def note(self, text: str) -> None:
        room = 1.25 * sum(WIDTHS[self.left - 1 : self.right])
        self.line(text, style.NOTE, 1 + int(len(text) // room))

    def _heading(self, title: str, width: int, labels: Sequence[str]) -> None:
        self.row += 2
        self.put(
            0,
            width - 1,
            title,
            style.HEADING
            | ({"alignment": style.aligned("left", indent=1), **_GUTTER} if self.left > 1 else {}),
        )
        for place in range(width, self.right - self.left + 1):
            self.put(place, place, [*labels, *[None] * 20][place - width], _SUBHEADING)

    def dropdown(self, cell: Area, source: str | None, hint: str = "") -> None:
        rule = DataValidation(allow_blank=True, showInputMessage=True, prompt=hint[:255] or None)
        if source:
            rule.type, rule.formula1 = "list", source
            rule.showErrorMessage, rule.error = True, "Choose from the list."
        if source or hint:
            rule.add(str(cell).partition(":")[0])
            self.sheet.add_data_validation(rule)

    def _input(self, field: Field, place: int, side: str) -> Area:
        example, kind = by_units(field.example, self.code), field.kind
        cell = self.put(place, place, example, style.INPUT | _fitted(side))
        self.helpers.define(field.name, cell)
        source = self.helpers.options("List", kind.words) if isinstance(kind, Choice) else None
        if isinstance(kind, BarName):
            source = self.helpers.bars(*["none"] * kind.may_be_none, title="List")
        default = by_units(field.default, self.code)
        stated = (
            default not in (None, REQUIRED) and default != 0 and type(field.default) is not tuple
        )
        self.dropdown(cell, source, f"{field.hint} {f'Blank is {default}.' * stated}".strip())
        return cell

    def _result(self, result: Result, place: int, side: str, last: int = 0) -> None:
        shown = result.shown or number_format(result.unit, self.code)
        found = address(self.helpers.cells[result.name])
        cell = self._shown(place, last or place, found, style.RESULT | _fitted(side), shown)
        if result.name not in self.sheet.parent.defined_names:
            self.helpers.define(result.name, cell)

    def _label(self, entry: Field | Result, width: int, alone: bool = False) -> None:
        indent = {
            "alignment": Alignment(
                vertical="center", shrink_to_fit=True, horizontal="left", indent=self.left > 1
            )
        }
        self.put(0, width - 1, entry.label, style.TEXT | indent)
        if not alone:
            self.put(width, width, entry.symbol or None, style.SYMBOL)
        self.put(width + 2, width + 2, unit_label(entry.unit), style.ASIDE)

    def _inputs(self, group: Group) -> None:
        parts, labels = self.helpers.member.parts, self.helpers.member.labels
        designs = any(field.name in parts for field in group.entries)
        self._heading(group.title, 4, ("Yours", "", "Checked") if designs else ())
        top = self.row
        for field in group.entries:
            self.row += 1
            self._label(field, 3)
            self.keep_in_place(top, field.label, [self._input(field, 4, "right")])
            if field.name in parts:
                used = labels[field.used_name]
                self._result(used._replace(shown=used.shown or "General"), 6, "center")
        self.guards.same_size(Area(top, self.left, self.row + 1, self.left + 5))

    def _results(self, group: Group) -> None:
        width = 3 if self.left == 1 else 4
        self._heading(group.title, width + 3, ())
        for result in group.entries:
            self.row += 1
            if result.symbol or result.unit != NO_UNIT:
                self._label(result, width)
                self._result(result, width + 1, "right")
            else:  # it may be long text
                self._label(result, width, alone=True)
                self._result(result, width, "right", last=width + 1)
            self.put(
                width + 3,
                width + 3 + (self.left > 1),
                clause_label(result.clause),
                style.ASIDE | _fitted("left"),
            )

    def _grid(self, grid: Grid) -> None:
        columns = list(zip(*(row for _, row in grid.rows), strict=True))
        self._heading(grid.title, self.right - self.left + 1, ())
        self.row += 1
        self.sheet.row_dimensions[self.row].height = 2 * ROW_POINTS + 9 * (self.right > INPUTS[1])
        self.put(0, 0, None, style.COLUMN)
        for place, column in enumerate(columns, 1):
            first = next(filter(None, column))
            self.put(place, place, _column_heading(first.label, first.unit), style.COLUMN)
        top, typed = self.row, isinstance(grid.entries[0], Field)
        for heading, row in grid.rows:
            self.row += 1
            self.put(0, 0, heading, style.TEXT | _fitted("left"))
            cells = []
            for place, entry in enumerate(row, 1):
                if isinstance(entry, Field):
                    cells.append(self._input(entry, place, "center"))
                elif entry:
                    self._result(entry, place, "center")
                else:
                    empty = self.put(place, place, DASH, style.ASIDE | _fitted("center"))
                    unread = f'OR({address(empty)}="{DASH}",{address(empty)}="")'
                    self.guards.tests[STRAY] += [unread] * typed
            if typed:
                self.keep_in_place(top, heading, cells)
        if grid.note:
            self.note(grid.note)
        if typed:
            last = self.left + len(columns)
            self.guards.same_size(Area(top, self.left, self.row + 1, last))
            self.guards.no_number(Area(top + len(grid.rows) + 1, self.left, self.row + 1, last))
            self.guards.no_number(Area(top + 1, last + 1, self.row + 1, max(self.right, last + 1)))

    def block(self, block: Block) -> None:
        if isinstance(block, Grid):
            self._grid(block)
        else:
            (self._inputs if isinstance(block.entries[0], Field) else self._results)(block)

    def checks(self) -> Area:
        """Gives the rows of the table."""
        headings = (
            "Demand",
            "Capacity",
            "Unit",
            "D/C",
            "Clause",
            "Result",
            "Combination or location",
        )
        self._heading("Checks", 4, headings)
        top, center = self.row + 1, style.RESULT | _fitted("center")
        for key, check in example_checks(self.helpers.member).items():
            self.row += 1
            found = {
                part: address(self.helpers.cells[f"{key}.{part}"])
                for part in ("demand", "capacity", "ratio", "clause", "case", "result")
            }
            counts = check.demand % 1 == check.capacity % 1 == 0 < check.demand
            shown = "General" if counts and check.detailing else "0.00##"
            shown = shown if check.unit == NO_UNIT else number_format(check.unit, self.code)
            self.put(0, 3, check.title, style.TEXT | _SMALL)
            for place, part in ((4, "demand"), (5, "capacity")):
                self._shown(place, place, found[part], style.RESULT | _fitted("right"), shown)
            self.put(6, 6, unit_label(check.unit), style.ASIDE)
            self._shown(7, 7, shown_ratio(found["ratio"]), center, "0.00")
            self._shown(8, 8, found["clause"], style.ASIDE | _fitted("center"))
            self._shown(9, 9, f'IF({found["result"]}="","n/a",{found["result"]})', center)
            self._shown(10, 10, found["case"], style.ASIDE | _fitted("left"))
        results = str(Area(top, self.left + 9, self.row, self.left + 9))
        for word, color in (("OK", style.GREEN), ("NG", style.RED)):
            rule = CellIsRule("equal", [f'"{word}"'], font=style.font(color=color, bold=True))
            self.sheet.conditional_formatting.add(results, rule)
        return Area(top, self.left, self.row, self.right)


def shown_ratio(ratio: str) -> str:
    """A failure never reads 1.00."""
    return f"IF(N({ratio})>1+1E-9,MAX({ratio},1.01),{ratio})"


def _column_heading(label: str, unit: Unit) -> str:
    return label if unit == NO_UNIT else header(label, unit)

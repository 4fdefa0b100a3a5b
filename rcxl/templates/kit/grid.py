"""Tables that are wider than a calculation's five columns, on the pages after its summary."""

from collections.abc import Sequence
from typing import Any

from openpyxl.worksheet.pagebreak import Break

from rcxl.core.code import Unit
from rcxl.templates.kit import style
from rcxl.templates.kit.lists import fill
from rcxl.templates.kit.sheet import DASH, CalcSheet
from rcxl.xlsx.addresses import Area


def header(name: str, unit: Unit) -> str:
    """A column's heading, whose unit follows the code."""
    return f'=IF(is_si,"{name} ({unit.si})","{name} ({unit.us})")'


class Grid:
    """Of a sheet that is `wide`. It starts a page."""

    def __init__(self, owner: CalcSheet) -> None:
        self.owner, self.sheet = owner, owner.sheet
        owner.tables_from = owner.row + 1
        self.new_page()

    def new_page(self) -> None:
        self.sheet.row_breaks.append(Break(id=self.owner.row))

    def line(self, text: str, look: style.Style = style.NOTE, height: float = 15) -> None:
        """Text, or a formula, across the whole width."""
        self.owner.across(text, look, height)

    def table(
        self,
        title: str,
        headers: Sequence[Any],
        rows: Sequence[Sequence[Any]],
        formats: Sequence[str] = (),
        inputs: Sequence[int] = (),
    ) -> list[Area]:
        """Add a table, and give its columns. `inputs` are columns, counted from 0.

        In a cell's formula, {row} stands for the number of its own row.
        """
        owner = self.owner
        owner.gap()
        self.line(title, style.HEADING)
        owner.row += 1
        for column, text in enumerate(headers, 1):
            style.dress(self.sheet.cell(owner.row, column), text, style.COLUMN)
        self.sheet.row_dimensions[owner.row].height = 26
        first = owner.row + 1
        for values in rows:
            owner.row += 1
            self.sheet.row_dimensions[owner.row].height = 13.5
            for place, value in enumerate(values):
                look = style.INPUT if place in inputs else style.RESULT
                style.dress(
                    self.sheet.cell(owner.row, place + 1),
                    value.replace("{row}", str(owner.row)) if isinstance(value, str) else value,
                    look | {"alignment": style.aligned("center")},
                    formats[place] if formats else "General",
                )
        columns = [Area(first, at, owner.row, at) for at in range(1, len(headers) + 1)]
        for place in inputs:
            owner.keep_in_place(columns[place], title_row=first - 1)
        return columns

    def fill(self, formula: str, column: Area) -> None:
        """An array formula, which reads its inputs by their places. An error shows as a dash."""
        fill(self.sheet, column, f'IFERROR({formula},"{DASH}")')

    def require(self, result: Area, inputs: Sequence[Area], sentence: str) -> None:
        """Refuse the sheet if a row with anything typed in it has no result."""
        typed = "&".join(each.absolute() for each in inputs)
        lacking = f'SUMPRODUCT(({typed}<>"")*({result.absolute()}="{DASH}"))>0'
        self.owner.refuse(lacking, sentence)

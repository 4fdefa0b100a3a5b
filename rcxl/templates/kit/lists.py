"""A sheet's hidden cells: what the dropdowns read, and what makes labels follow the code.

They lie below and to the right of the printed page, on the same tab, so that a copy of the tab has
its own. A dropdown reads a range of cells, since validation cannot call a UDF.
"""

from collections.abc import Sequence
from typing import Any

from openpyxl.worksheet.formula import ArrayFormula

from rcxl.functions.catalogues import catalogues
from rcxl.xlsx.addresses import Area, column_letters
from rcxl.xlsx.arrays import wakeful

TOP, LEFT = 250, 21

SETTINGS = {
    "edition": ("Edition", '=IFERROR(RC_EDITION(IF(code="","none",code)),"?")'),
    "is_si": ("SI units", '=ISNUMBER(FIND("M",edition))'),
    "edition_year": ("Year", "=IFERROR(2000+VALUE(RIGHT(edition,2)),2019)"),
    "bar_table": ("Table of bars", '=IF(is_si,"SI/Bar","ACI/Bar")'),
}
"""Defined names that any template's formulas may use."""


def fill(sheet: Any, area: Area, formula: str) -> None:
    """One array formula. Its calls are made once, and not again in each cell."""
    sheet.cell(area.top, area.left).value = ArrayFormula(str(area), "=" + wakeful(formula))


class Lists:
    top, gap = TOP, 0
    """The row of the blocks' titles, and the columns between two blocks."""

    def __init__(self, sheet: Any) -> None:
        self.sheet, self.column = sheet, LEFT
        """The first column that is free."""
        self._options: dict[tuple[str, ...], str] = {}

    def block(self, title: str, rows: Sequence[Sequence[Any]]) -> Area:
        area = Area.sized((self.top + 1, self.column), len(rows), len(rows[0]))
        self.sheet.cell(self.top, self.column, title)
        for cell, value in zip(area.cells(), (v for row in rows for v in row), strict=True):
            self.sheet.cell(*cell, value)
        self.column = area.right + 1 + self.gap
        return area

    def add(self, title: str, values: Sequence[Any]) -> Area:
        return self.block(title, [[each] for each in values])

    def first_of(self, title: str, cases: Sequence[tuple[str, str]]) -> Area:
        """A cell with the text of the first case whose condition holds, or else empty text."""
        rows, letters = list[str](), column_letters(self.column)
        for row, (condition, text) in enumerate(cases, self.top + 1):
            own = f'IF({condition},{text},"")'
            above = f"{letters}{row - 1}"
            rows.append(f'=IF({above}="",{own},{above})' if rows else f"={own}")
        area = self.add(title, rows)
        return area._replace(top=area.bottom)

    def options(self, title: str, values: Sequence[str]) -> str:
        """The address that a dropdown reads."""
        if tuple(values) not in self._options:
            self._options[tuple(values)] = self.add(title, values).absolute()
        return self._options[tuple(values)]

    def bars(self, *more: str, title: str = "Bars") -> str:
        """The code's bars. Each has its own formula, since a spill needs a newer spreadsheet."""
        most = len(catalogues()["SI/Bar"].rows)
        formula = '=IFERROR(INDEX(RC_SEL(bar_table,"Bar"),{}),"")'
        return self.options(title, [*more, *(formula.format(place + 1) for place in range(most))])

    def hide(self) -> None:
        self.sheet.column_dimensions.group(*map(column_letters, (LEFT, self.column)), hidden=True)

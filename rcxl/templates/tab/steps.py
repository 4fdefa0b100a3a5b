"""The calculation that ends a member's tab, in rows that follow the combinations that govern."""

from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font

from rcxl.templates.kit import style
from rcxl.templates.tab.guards import TYPED_OVER, address
from rcxl.templates.tab.helpers import DASH
from rcxl.templates.tab.panels import Panel
from rcxl.xlsx.addresses import Area

LINE_POINTS = 11.5
_COLUMNS = {"": 1, "Equation": 7, "Value": 16, "Unit": 17, "Clause": 18}
"""No cell is merged: a step's title and its equation run on into the empty cells beside them."""


def _shown(found: str, number: bool) -> str:
    """A number has four figures, or all those before its point."""
    text = f'IF({found}="{DASH}","",{found})'
    places = f"MAX(0,3-INT(LN(ABS({found})+1E-6)/LN(10)))"
    return f"=IF(ISNUMBER({found}),ROUND({found},{places}),{text})" if number else f"={text}"


def print_steps(panel: Panel, lines: int) -> None:
    sheet, found = panel.sheet, panel.helpers.calculation(lines)
    panel.row += 2
    titles = {at: title for title, at in _COLUMNS.items()} | {1: "Calculation"}
    for column in range(1, panel.right + 1):
        side = "right" if column == _COLUMNS["Value"] else "left"
        look = style.HEADING | {"alignment": style.aligned(side, indent=column > 16)}
        style.dress(sheet.cell(panel.row, column), titles.get(column), look)
    top = panel.row + 1
    for row in range(top, top + lines):
        sheet.row_dimensions[row].height = LINE_POINTS
        for place, (title, column) in enumerate(_COLUMNS.items()):
            cell = address(Area.sized((found.top + 1 + row - top, found.left + place)))
            aligned = style.aligned("right" if title == "Value" else "left", indent=column > 16)
            look = {"font": style.font(9), "alignment": aligned}
            style.dress(sheet.cell(row, column), _shown(cell, title == "Value"), look)
    panel.row += lines
    for place, (title, column) in enumerate(_COLUMNS.items(), found.left):
        ours = Area(top, column, panel.row, column).absolute()
        theirs = Area(found.top + 1, place, found.bottom, place).absolute()
        differs = f'({ours}<>{theirs})*({theirs}<>"{DASH}")'
        if title == "Value":
            differs = f"--ISNUMBER(1/(ABS({ours}-{theirs})>ABS({theirs})/1000+1E-6))"
        panel.guards.tests[TYPED_OVER].append(f"SUMPRODUCT({differs})=0")
    for word, ink, paper in (("OK", style.NAVY, "E8ECF4"), ("NG", style.RED, "FBE0DD")):
        rule = FormulaRule(
            [f'$Q{top}="{word}"'], font=Font(color=ink, bold=True), fill=style.fill(paper)
        )
        sheet.conditional_formatting.add(str(Area(top, 1, panel.row, panel.right)), rule)

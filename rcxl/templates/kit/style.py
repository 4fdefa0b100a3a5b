"""How the sheets look."""

from typing import Any

from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

from rcxl.recalc.links import INPUT_FILL

NAVY, GREY, GREEN, RED = "1F3864", "595959", "1E6B34", "B3261E"

_HAIR = Side(style="hair", color="A6A6A6")
_THIN = Side(style="thin", color="BF9000")


def font(size: float = 10, **options: Any) -> Font:
    return Font(name="Calibri", size=size, **options)


def fill(colour: str) -> PatternFill:
    return PatternFill("solid", start_color=colour, end_color=colour)


def aligned(side: str, wrap: bool = False, indent: int = 0) -> Alignment:
    return Alignment(horizontal=side, vertical="center", wrap_text=wrap, indent=indent)


Style = dict[str, Any]

_RULED: Style = {"font": font(), "border": Border(bottom=_HAIR), "alignment": aligned("left")}
TITLE: Style = {"font": font(15, bold=True, color=NAVY), "alignment": aligned("left")}
NOTE: Style = {"font": font(8.5, color=GREY), "alignment": aligned("left", wrap=True)}
HEADING: Style = {
    "font": font(bold=True, color="FFFFFF"),
    "fill": fill(NAVY),
    "alignment": aligned("left"),
}
COLUMN: Style = _RULED | {
    "font": font(9, bold=True, color=NAVY),
    "fill": fill("E8ECF4"),
    "alignment": aligned("center", wrap=True),
}
TEXT: Style = _RULED | {"alignment": aligned("left", wrap=True)}
SYMBOL: Style = _RULED | {"font": font(italic=True), "alignment": aligned("right", indent=1)}
RESULT: Style = _RULED | {"alignment": aligned("right")}
ASIDE: Style = _RULED | {"font": font(9, color=GREY), "alignment": aligned("left", indent=1)}
INPUT: Style = RESULT | {
    "font": font(color="0000FF"),
    "fill": fill(INPUT_FILL),
    "border": Border(left=_THIN, right=_THIN, top=_THIN, bottom=_THIN),
}
VERDICT: Style = RESULT | {"font": font(bold=True)}
BANNER: Style = {"font": font(10.5, bold=True), "alignment": aligned("left", wrap=True, indent=1)}
HEADLINE: Style = {"font": font(13, bold=True), "alignment": aligned("center")}


def dress(cell: Any, value: Any, style: Style, number_format: str = "General") -> Any:
    cell.value, cell.number_format = value, number_format
    for attribute, setting in style.items():
        setattr(cell, attribute, setting)
    return cell


def colour_verdict(sheet: Any, cell: str, verdict: str = "") -> None:
    """By the word in the cell itself, or else in `verdict`."""
    for sign, text, ground in (("=", GREEN, "DFF2E1"), ("<>", RED, "FBE0DD")):
        rule = FormulaRule(
            [f'{verdict or cell}{sign}"Valid"'], font=Font(color=text), fill=fill(ground)
        )
        sheet.conditional_formatting.add(cell, rule)


def set_up_page(sheet: Any, metric: bool) -> None:
    sheet.sheet_view.showGridLines = False
    sheet.page_setup.paperSize = sheet.PAPERSIZE_A4 if metric else sheet.PAPERSIZE_LETTER
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.fitToHeight = 0
    sheet.page_margins.left = sheet.page_margins.right = 0.6
    sheet.page_margins.top, sheet.page_margins.bottom = 0.55, 0.7
    sheet.page_margins.footer = 0.35
    sheet.oddFooter.left.text = "Calculated with rcxl. To be reviewed by a qualified engineer."
    sheet.oddFooter.right.text = "Page &P of &N"
    sheet.oddFooter.left.size = sheet.oddFooter.right.size = 8

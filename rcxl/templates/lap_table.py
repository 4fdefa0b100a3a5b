"""Tabulate development and lap lengths for a drawing's general notes."""

from rcxl.aci318.bars import usual_sizes
from rcxl.core.code import LENGTH, STRESS, Code
from rcxl.templates.kit import style
from rcxl.templates.kit.grid import Grid
from rcxl.templates.kit.lists import fill
from rcxl.templates.kit.sheet import DASH, CalcSheet
from rcxl.xlsx.addresses import cell_name

NO_OR_YES = ("No", "Yes")
COATINGS = ("Uncoated", "Epoxy", "Epoxy, spaced")
STRENGTHS = ("fc_1", "fc_2", "fc_3")
MOST_BARS = 11
OPTIONS = 'round_to,SUBSTITUTE(coating,",",""),lightweight,tight,hook_confined,hook_covered'
HEADERS = (
    "Bar",
    *(
        f"{length},\n{bars} bars"
        for length in ("Straight", "Class A lap", "Class B lap")
        for bars in ("other", "top")
    ),
    "Standard\nhook",
    "Compression,\nstraight",
    "Compression\nlap",
)


def _table(fc: str, bars: str) -> str:
    return f"RC_LAP_TABLE({fc},fy,code,{bars},{OPTIONS})"


def _lengths(sheet: CalcSheet, fc: str, bars: str) -> list[list[str]]:
    """The formulas that show one strength's table, which is calculated once, in hidden cells."""
    area = sheet.lists.block(fc, [[None] * (len(HEADERS) + 1)] * (MOST_BARS + 1))
    fill(sheet.sheet, area, f'IFERROR({_table(fc, bars)},"")')
    shown = area.left, *range(area.left + 2, area.right + 1)
    return [
        [
            f'=IF(bar_{row}="","",IF(refusal="",{cell_name((area.top + row, at))},"{DASH}"))'
            for at in shown
        ]
        for row in range(1, MOST_BARS + 1)
    ]


def lay_out(code: Code) -> CalcSheet:
    sheet, pick = CalcSheet("Development and lap lengths", code, wide=True), code.pick

    sheet.section("Materials")
    sheet.number("fy", "Reinforcement yield strength", "fy", STRESS, pick(us=60_000, si=420))
    for name, fc in zip(STRENGTHS, pick(us=(3000, 4000, 5000), si=(21, 28, 35)), strict=True):
        first = name == STRENGTHS[0]
        description = "Concrete compressive strength" if first else "Another strength, if wanted"
        sheet.number(name, description, "f′c", STRESS, fc, optional=not first)
    sheet.as_table(len(STRENGTHS))
    sheet.choice("lightweight", "Lightweight concrete", "", "No", NO_OR_YES)
    sheet.choice("coating", "Coating (galvanized counts as uncoated)", "", COATINGS[0], COATINGS)
    sheet.note("Spaced epoxy bars have a clear cover of 3 db and a clear spacing of 6 db.")

    sheet.section("Conditions")
    sheet.choice("tight", "Straight bars have tight cover or spacing", "", "No", NO_OR_YES)
    sheet.choice("hook_confined", "Hooks earn the factor for confinement", "", "No", NO_OR_YES)
    sheet.choice("hook_covered", "Hooks earn the factor for side cover", "", "No", NO_OR_YES)
    sheet.number("round_to", "Round each length up to a multiple of", "", LENGTH, pick(us=1, si=10))
    sheet.note("The notes under the table say what these answers require of the work on site.")

    sheet.section("Bars")
    sizes = usual_sizes(code)
    for place in range(MOST_BARS):
        size = sizes[place].name if place < len(sizes) else ""
        sheet.bar(f"bar_{place + 1}", f"Bar in row {place + 1}", size, optional=True)
    sheet.define("bars", sheet.as_table(MOST_BARS))
    listed = [f'=IF(bar_{row}="","{sizes[0].name}",bar_{row})' for row in range(1, MOST_BARS + 1)]
    bars = sheet.lists.add(
        "A bar for every row, so that the tables keep their size", listed
    ).absolute()

    sheet.section("Table")
    for name in STRENGTHS:
        made = f'IF(ISBLANK({name}),"",INDEX({_table(name, bars)},2,2))'
        sheet.result(f"{name}_used", "Lengths are tabulated for", "f′c", STRESS, made)
    sheet.summary("fy", "round_to")
    sheet.note("The lengths are on the next page. No member is checked here.")

    grid = Grid(sheet)
    title = '"Lengths to ACI "&edition&", in "&IF(is_si,"millimeters","inches")'
    grid.line(f'=IF(verdict="Valid",{title},"Not for use: an input is wrong")', style.TITLE, 24)
    stress = 'IF(is_si," MPa"," psi")'
    for name in STRENGTHS:
        grid.table(
            f'=IF(ISBLANK({name}),"Not used","f′c = "&{name}&{stress}&",   fy = "&fy&{stress})',
            HEADERS,
            _lengths(sheet, name, bars),
        )
    sheet.gap()
    for number, (lines, note) in enumerate(_notes(), 1):
        grid.line(f'="{number}. {note}"', style.NOTE, 2 + 11.5 * lines)
    return sheet


def _either(test: str, yes: str, no: str = "") -> str:
    """Words that depend on the inputs, for the middle of a formula's text."""
    return f'"&IF({test},"{yes}","{no}")&"'


def _notes() -> list[tuple[int, str]]:
    """Each note's height in lines, and its text."""
    ample, no_11 = _either("is_si", "65 mm", "2.5 in"), _either("is_si", "No. 36", "No. 11")
    concrete = _either('lightweight="Yes"', "lightweight", "normalweight")
    spaced = _either('coating="Epoxy"', "", " with 3 db of clear cover and 6 db of clear spacing")
    bars = _either('coating="Uncoated"', "uncoated or galvanized bars", f"epoxy bars{spaced}")
    top = _either("is_si", "300 mm", "12 in")
    room = _either(
        'tight="Yes"',
        "may have the minimum cover and spacing that the code permits",
        "need db of clear cover, and 2 db of clear spacing, or db within minimum stirrups or ties",
    )
    confined = _either(
        "edition_year<2019",
        f"be enclosed in ties at 3 db or closer, and have {ample} of cover at such an end",
        "be 6 db apart, or be confined by ties with 0.4 of their area",
    )
    covered = _either(
        "edition_year<2019",
        f"{ample} of side cover, and {_either('is_si', '50 mm', '2 in')} beyond a 90° hook",
        f"6 db of side cover, or {ample} inside the core of a column",
    )
    claims = _either('hook_confined="Yes"', f" They must {confined}.")
    claims += _either('hook_covered="Yes"', f" They must have {covered}.")
    grade = _either(
        "AND(edition_year>=2019,fy>=IF(is_si,550,80000))",
        " This grade needs ties with Ktr ≥ 0.5 db in beams and columns, and wherever bars are "
        f"closer than {_either('is_si', '150 mm', '6 in')}.",
    )
    return [
        (1, f"For {concrete} concrete and {bars}, not bundled. db is the bar's diameter."),
        (1, f"Top bars are horizontal bars with over {top} of fresh concrete below them."),
        (1, f"Lengths are in tension unless marked. Straight bars {room}."),
        (
            2,
            "A lap is Class A only with twice the steel required and no more than half of it "
            "spliced. Between two sizes, use the greater of the smaller bar's lap and the larger "
            f"bar's straight length. A bar above {no_11} may lap only in compression, with a "
            f"{no_11} or smaller.",
        ),
        (
            3,
            f"Hooks are measured to the outside of the bend. At a discontinuous end with under "
            f"{ample} of cover both at the side and above or below, they need ties at 3 db or "
            f"closer.{claims}",
        ),
        (1, f"Seismic detailing may need more.{grade}"),
    ]

"""Look-up tables, live: limits on the steel ratio, Rn with its chart, and φMn of sections."""

from typing import Any

from rcxl.aci318 import flexure
from rcxl.core.code import AREA, LENGTH, MOMENT, NO_UNIT, STRESS, Code
from rcxl.templates.kit import blocks, charts, style
from rcxl.templates.kit.formulas import labelled
from rcxl.templates.kit.grid import Grid, header
from rcxl.templates.kit.sheet import DASH, SHEET, CalcSheet
from rcxl.xlsx.addresses import Area

US_SECTIONS = {10: (14, 18, 22), 12: (16, 20, 24), 15: (20, 25, 30), 18: (24, 30, 36)}
US_SECTIONS |= {20: (30, 35, 40), 24: (32, 40, 48)}
SI_SECTIONS = {250: (350, 450, 550), 300: (400, 500, 600), 400: (500, 650, 750)}
SI_SECTIONS |= {450: (600, 750, 900), 500: (750, 900, 1000), 600: (800, 1000, 1200)}
STEPS = 12


def _resistance(rho: str) -> str:
    """Rn, from the strength of a section 100 wide and 100 deep."""
    return f"RC_MN(100,100,{rho}*100^2,fc,fy,code)*IF(is_si,10^6,12000)/100^3"


def lay_out(code: Code) -> CalcSheet:
    sheet = CalcSheet("Design aids for singly reinforced rectangles", code, wide=True)
    sheet.section("Materials")
    blocks.materials(sheet)
    sheet.result("beta_1", "Stress block factor", "β1", NO_UNIT, "RC_BETA1(fc,code)")
    for name, title, symbol, limit, cites in (
        ("rho_min", "Minimum reinforcement ratio", "ρmin", "min", flexure.MINIMUM_STEEL),
        ("rho_t", "Maximum tension-controlled ratio", "ρt", "tension-controlled", flexure.PHI),
        ("rho_max", "Maximum ratio in a beam", "ρmax", "max", flexure.DUCTILITY),
        ("rho_b", "Balanced ratio", "ρb", "balanced", flexure.STRAINS),
    ):
        ratio = f'RC_RHO("{limit}",fc,fy,code)'
        sheet.result(name, title, symbol, NO_UNIT, ratio, cites, "0.00000")
    sheet.result("Rnt", "Mn / (b·d²) at ρt", "Rnt", STRESS, "RC_RNT(fc,fy,code)")

    sheet.section("One ratio, marked on the chart")
    sheet.number("rho", "Steel ratio As / (b·d)", "ρ", NO_UNIT, 0.01)
    sheet.result("Rn_at", "Mn / (b·d²) at that ratio", "Rn", STRESS, _resistance("rho"))
    within = "AND(rho>=rho_min,rho<=rho_max)"
    sheet.check("ratio_ok", "Steel ratio from ρmin to ρmax", within, flexure.DUCTILITY)

    room = charts.reserve(sheet, height=9)
    sheet.summary("rho_min", "rho_t", "rho_max", "Rnt", title="Summary")
    sheet.note(
        "The tables that follow are for first sizes, and the verdict does not cover them: check "
        "the bars that you choose with RC_CHECK_BARS."
    )

    grid = Grid(sheet)
    _limits(grid)
    curve = _curve(grid)
    grid.new_page()
    _sections(grid)
    charts.place(sheet, _chart(sheet, curve), room)
    return sheet


def _chart(sheet: CalcSheet, curve: list[Area]) -> Any:
    def charted(area: Area) -> str:
        return f"{SHEET}!{area.absolute()}"

    def cells(*values: Any) -> str:
        return charted(sheet.lists.add("For the chart", values))

    chart = charts.scatter(
        [
            charts.Plot(
                "Rn, from ρmin to ρmax",
                charted(curve[0]),
                charted(curve[1]),
                label=(STEPS - 2, "l"),
            ),
            charts.Plot(
                "Tension-controlled limit",
                cells("=rho_t", "=rho_t"),
                cells(0, "=Rnt"),
                "888888",
                1,
                dashed=True,
                label=(1, "t"),
            ),
            charts.Plot(
                "Your ratio",
                cells("=rho"),
                cells("=Rn_at"),
                "C00000",
                0,
                marker=7,
                label=(0, "r"),
            ),
        ],
        "Steel ratio ρ",
        "Rn = Mn / (b·d²), in the unit of f′c",
    )
    chart.x_axis.number_format = "0.000"
    return chart


def _limits(grid: Grid) -> None:
    pick = grid.owner.code.pick
    grades = pick(us=(40_000, 50_000, 60_000, 80_000), si=(300, 350, 420, 500))
    strengths = pick(us=(3000, 3500, 4000, 5000, 6000), si=(20, 25, 30, 35, 40))
    headers = [header("f′c", STRESS), header("fy", STRESS), "β1", "ρmin", "ρt", "ρmax", "ρb"]
    headers += [header("Rnt", STRESS), header("φRnt", STRESS)]
    stress = pick(us="#,##0", si="0.00")
    rows = [[fc, fy, *[None] * 7] for fy in grades for fc in strengths]
    formats = ["General", "General", "0.000", *["0.00000"] * 4, stress, stress]
    table = grid.table("Limits on the steel ratio", headers, rows, formats, (0, 1))
    fc, fy, Rnt = (table[at].absolute() for at in (0, 1, -2))
    limits = ("min", "tension-controlled", "max", "balanced")
    ratios = (f'RC_RHO("{each}",{fc},{fy},code)' for each in limits)
    results = f"RC_BETA1({fc},code)", *ratios, f"RC_RNT({fc},{fy},code)", f"0.9*{Rnt}"
    for formula, column in zip(results, table[2:], strict=True):
        grid.fill(formula, column)
    grid.require(table[-1], table[:2], "A row of the table of limits needs a usable f′c and fy.")


def _curve(grid: Grid) -> list[Area]:
    """The columns of ρ and Rn."""
    strain = labelled("RC_FLEXURE(100,100,A{row}*100^2,fc,fy,code)", "eps_t")
    rho_at = (f"rho_min+(rho_max-rho_min)*{at}/{STEPS}" for at in range(STEPS + 1))
    rows = [
        [f'=IFERROR({each},"{DASH}")', None, f'=IFERROR({strain},"{DASH}")', None, None]
        for each in rho_at
    ]
    stress = grid.owner.code.pick(us="#,##0", si="0.00")
    headers = ["ρ", header("Rn", STRESS), "εt", "φ", header("φRn", STRESS)]
    title = '="Rn against the steel ratio, for f′c = "&fc&" and fy = "&fy'
    formats = "0.00000", stress, "0.00000", "0.000", stress
    rho, Rn, eps_t, phi, phi_Rn = grid.table(title, headers, rows, formats)
    grid.fill(_resistance(rho.absolute()), Rn)
    grid.fill(f"RC_PHI({eps_t.absolute()},fy,code)", phi)
    grid.fill(f"{phi.absolute()}*{Rn.absolute()}", phi_Rn)
    return [rho, Rn]


def _sections(grid: Grid) -> None:
    pick = grid.owner.code.pick
    ratios = grid.table(
        "Steel ratios", ("ρ1", "ρ2", "ρ3"), [[0.0057, 0.01133, 0.017]], inputs=range(3)
    )
    headers = [header(name, LENGTH) for name in ("b", "d")]
    for place in range(1, len(ratios) + 1):
        headers += [header(f"As at ρ{place}", AREA), header(f"φMn at ρ{place}", MOMENT)]
    sizes = pick(us=US_SECTIONS, si=SI_SECTIONS)
    rows = [[b, d, *[None] * 6] for b, depths in sizes.items() for d in depths]
    formats = ["General"] * 2 + [pick(us="0.00", si="#,##0"), "#,##0"] * len(ratios)
    title = '="φMn of sections b by d, for f′c = "&fc&" and fy = "&fy'
    table = grid.table(title, headers, rows, formats, inputs=(0, 1))
    b, d = (each.absolute() for each in table[:2])
    for ratio, area, strength in zip(ratios, table[2::2], table[3::2], strict=True):
        rho = ratio.absolute()
        grid.fill(f"{rho}*{b}*{d}", area)
        moment = f"RC_PHI_MN({b},{d},{area.absolute()},fc,fy,code)"
        grid.fill(f'IF(AND({rho}-rho_min>=0,{rho}-rho_max<=0),{moment},"n/a")', strength)
        grid.require(
            strength, table[:2], "A row of the table of sections needs a usable b, d and ρ."
        )
    grid.line("d is the depth to the steel: add the cover and half a bar for h.", style.NOTE)
    grid.line("n/a marks a ratio that the edition does not permit in a beam.", style.NOTE)

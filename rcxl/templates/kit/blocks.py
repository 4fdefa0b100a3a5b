"""Runs of rows that several templates share."""

from rcxl.aci318 import flexure
from rcxl.core.code import LENGTH, MOMENT, NO_UNIT, STRESS
from rcxl.drawings.beam import BeamSection
from rcxl.templates.kit.drawing import draw
from rcxl.templates.kit.formulas import labelled, looked_up
from rcxl.templates.kit.sheet import CalcSheet


def materials(sheet: CalcSheet) -> None:
    """The inputs `fc` and `fy`."""
    pick = sheet.code.pick
    sheet.number("fc", "Concrete compressive strength", "f′c", STRESS, pick(us=4000, si=28))
    sheet.number("fy", "Reinforcement yield strength", "fy", STRESS, pick(us=60_000, si=420))


def called_out(bars: str) -> str:
    """The area of bars. A bare number could be a count, a size or an area, and is refused."""
    return f"IF(ISNUMBER({bars}),#VALUE!,RC_AREA({bars},code))"


def bending_strength(sheet: CalcSheet, arguments: str) -> None:
    """The rows from `c_na` to `phi_Mn` for RC_MN's arguments, and their checks against `Mu`."""
    table = f"RC_FLEXURE({arguments})"
    row, stress = looked_up(sheet, table), flexure.STEEL_STRESS
    row("c_na", "Depth of the neutral axis", "c", LENGTH, flexure.EQUILIBRIUM, label="c")
    row("a", "Depth of the stress block", "a", LENGTH, flexure.STRESS_BLOCK)
    row("fs", "Stress in the tension steel", "fs", STRESS, stress)
    row("fsc", "Stress in the compression steel", "f′s", STRESS, stress)
    row("eps_t", "Strain in the outermost tension bars", "εt", NO_UNIT, flexure.STRAINS, "0.00000")
    row("section_class", "Class of the section", "", NO_UNIT, flexure.section_class, label="class")
    row("phi", "Strength reduction factor", "φ", NO_UNIT, flexure.PHI)
    sheet.result(
        "Mn", "Nominal moment strength", "Mn", MOMENT, f"RC_MN({arguments})", flexure.NOMINAL_MOMENT
    )
    sheet.result(
        "phi_Mn",
        "Design moment strength",
        "φMn",
        MOMENT,
        f"RC_PHI_MN({arguments})",
        flexure.DESIGN_STRENGTH,
    )
    sheet.check(
        "strength_ok", "Flexural strength: φMn ≥ Mu", "phi_Mn>=ABS(Mu)", flexure.DESIGN_STRENGTH
    )
    sheet.check(
        "ductility_ok",
        "Ductility: minimum εt for a beam",
        labelled(table, "permitted"),
        flexure.DUCTILITY,
    )


def given_section(sheet: CalcSheet) -> None:
    """Draw the section that `bending_strength` checks, whose bars are placed by their centers."""
    same = {name: name for name in ("b", "h", "d", "dt", "bars", "d_c", "a")}
    sheet.section("Section, to scale. Bars with s above 0 are drawn in two layers", labels=False)
    draw(sheet, BeamSection, **same, comp_bars="bars_c", c="c_na", hogging="Mu<0")

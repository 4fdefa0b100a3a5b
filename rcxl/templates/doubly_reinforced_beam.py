"""Design a rectangular section, with compression steel if it needs it, and choose its bars."""

from rcxl.aci318 import combinations, flexure, materials
from rcxl.core.code import AREA, LENGTH, MOMENT, NO_UNIT, STRESS, Code
from rcxl.templates.kit import blocks
from rcxl.templates.kit.sheet import CalcSheet

DESIGN = "Mu,b,d,fc,fy,code,d_c,,,dt"


def lay_out(code: Code) -> CalcSheet:
    sheet, pick = CalcSheet("Rectangular beam with compression reinforcement", code), code.pick

    sheet.section("System")
    sheet.number("b", "Width of the section", "b", LENGTH, pick(us=12, si=350))
    sheet.number("h", "Depth of the section", "h", LENGTH, pick(us=32.5, si=750))
    cover = "Cover to the center of the outermost tension bars"
    sheet.number("co", cover, "co", LENGTH, pick(us=2.5, si=65))
    sheet.result("dt", "Depth to the outermost tension bars, h − co", "dt", LENGTH, "h-co")
    offset = "From those bars to the centroid of the tension steel"
    sheet.number("s", offset, "s", LENGTH, pick(us=1.2, si=30))
    sheet.result("d", "Effective depth, dt − s", "d", LENGTH, "dt-s")
    sheet.number("d_c", "Depth to the compression steel", "d′", LENGTH, pick(us=2.5, si=60))
    inside = "AND(co>=RC_DB(bar,code)/2,d_c>=RC_DB(bar_c,code)/2,d_c<d)"
    sheet.check("geometry_ok", "Bar positions within the section", inside)

    sheet.section("Load")
    sheet.number("MD", "Moment from dead load", "MD", MOMENT, pick(us=430, si=520), least=None)
    sheet.number("ML", "Moment from live load", "ML", MOMENT, pick(us=175, si=220), least=None)
    sheet.check("signs_ok", "Dead and live moments of the same sign", "MD*ML>=0")
    factored = "IF(MD*ML<0,#NUM!,IF(ABS(1.4*MD)>ABS(1.2*MD+1.6*ML),1.4*MD,1.2*MD+1.6*ML))"
    governing = "Factored moment: the larger of 1.4 MD and 1.2 MD + 1.6 ML"
    signs = "MD and ML have opposite signs: design each face for its own moment."
    sheet.result("Mu", governing, "Mu", MOMENT, factored, combinations.COMBINATIONS, refused=signs)

    sheet.section("Materials")
    blocks.materials(sheet)
    modulus = 'RC_TAB(IF(is_si,"ACI/SteelM","ACI/Steel"),"Es","fy",">0")'
    sheet.result(
        "Es", "Modulus of the steel", "Es", STRESS, modulus, materials.steel_modulus, "#,##0"
    )
    factor = "Strength reduction factor, tension-controlled"
    sheet.result("phi_t", factor, "φ", NO_UNIT, str(flexure.PHI_TENSION), flexure.PHI, "0.00")
    sheet.result(
        "beta_1", "Stress block factor", "β1", NO_UNIT, "RC_BETA1(fc,code)", materials.beta1
    )

    sheet.section("Is compression steel required?")
    stress = pick(us="0.0", si="0.00")
    needed = "ABS(Mu)*IF(is_si,1000000,12000)/(phi_t*b*dt^2)"
    sheet.result(
        "Rn", "Coefficient of resistance needed, Mu / (φ b dt²)", "Rn", STRESS, needed, None, stress
    )
    limit = "Tension-controlled limit with no compression steel"
    sheet.result(
        "Rnt", limit, "Rnt", STRESS, "RC_RNT(fc,fy,code)", flexure.tension_controlled_strain, stress
    )
    answer = 'IF(IF(Rn-Rnt>0,TRUE,SIGN(Asc_req)>0),"Required","Not required")'
    sheet.result("compression_steel", "Compression steel is", "", NO_UNIT, answer)
    sheet.note("It is required if Rn > Rnt, and a little sooner where d is less than dt.")

    sheet.section("Compression steel")
    sheet.result(
        "Asc_req", "Area required", "A′s,req", AREA, f"RC_ASC_REQ({DESIGN})", flexure.NOMINAL_MOMENT
    )
    # Two bars are just enough for the US example where its limit on the strain is 0.005.
    stricter = flexure.tension_controlled_strain(pick(us=60_000, si=420), code) > 0.005
    _bars(
        sheet, "compression", "_c", pick(us="No.6", si="Ø25"), pick(us=3 if stricter else 2, si=2)
    )
    sheet.result("Asc_prov", "Compression steel provided", "A′s,prov", AREA, "n_c*Asb_c")
    sheet.check("compression_ok", "Compression steel: A′s,prov ≥ A′s,req", "Asc_prov>=Asc_req")

    sheet.section("Tension steel")
    sheet.result(
        "As_req",
        "Area required for strength",
        "As,req",
        AREA,
        f"RC_AS_REQ({DESIGN})",
        flexure.EQUILIBRIUM,
    )
    sheet.result(
        "As_min",
        "Minimum reinforcement",
        "As,min",
        AREA,
        "RC_AS_MIN(b,d,fc,fy,code)",
        flexure.MINIMUM_STEEL,
    )
    _bars(sheet, "tension", "", pick(us="No.10", si="Ø28"), pick(us=6, si=8))
    sheet.result("As_prov", "Tension steel provided", "As,prov", AREA, "n*Asb")
    sheet.check(
        "tension_ok",
        "Tension steel: As,prov ≥ both As,req and As,min",
        "As_prov>=MAX(As_req,As_min)",
    )

    sheet.section("The section with the bars provided", new_page=True)
    blocks.bending_strength(sheet, "b,d,As_prov,fc,fy,code,Asc_prov,d_c,,,dt")
    sheet.result("ratio", "Flexural D/C ratio", "Mu / φMn", NO_UNIT, "ABS(Mu)/phi_Mn")
    blocks.given_section(sheet)

    sheet.summary(
        "Mu",
        "compression_steel",
        "bars_c",
        "Asc_prov",
        "bars",
        "As_prov",
        "phi_Mn",
        "compression_ok",
        "tension_ok",
        "strength_ok",
        "ductility_ok",
    )
    sheet.note(
        "This sheet checks bending alone, under dead and live load. It does not check the fit, "
        "cover or spacing of the bars, the ties round compression bars, shear or deflection. The "
        "concrete that compression bars displace is not deducted."
    )
    return sheet


def _bars(sheet: CalcSheet, side: str, suffix: str, bar: str, count: int) -> None:
    sheet.bar(f"bar{suffix}", f"Size of the {side} bars", bar)
    area = f'RC_TAB(bar_table,"Asb","Bar",bar{suffix})'
    sheet.result(f"Asb{suffix}", "Area of one bar", "Asb", AREA, area)
    sheet.number(f"n{suffix}", f"Number of {side} bars", "n", NO_UNIT, count, whole=True)
    chosen = f'n{suffix}&" "&bar{suffix}'
    sheet.result(f"bars{suffix}", f"{side.capitalize()} bars", "", NO_UNIT, chosen)

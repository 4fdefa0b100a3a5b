"""Anchor one size of bar straight, with a hook or in compression, and check its lap."""

from rcxl.aci318 import compression_bars, development, hooks
from rcxl.core.code import AREA, LENGTH, NO_UNIT, Code
from rcxl.templates.kit import blocks
from rcxl.templates.kit.formulas import looked_up
from rcxl.templates.kit.sheet import CalcSheet, Cites

NO_OR_YES = ("No", "Yes")
BAR = "bar,fc,fy,code"
NO_11 = "IF(is_si,36,1.42)"
"""The largest diameter that counts as No. 11 (36)."""
AMPLE = "IF(is_si,65,2.5)"
"""The cover at which a hook's rules change."""


def lay_out(code: Code) -> CalcSheet:
    sheet = CalcSheet("Anchorage and lap of a bar", code)
    _bars(sheet)
    _straight(sheet)
    _hook(sheet)
    _against_the_length_available(sheet)
    _lap(sheet)
    known = 'AND(l_avail>0,OR(lap_type="None",AND(ISNUMBER(lap_req),N(lap_prov)>0)))'
    worst = f'IF({known},MAX(l_req/l_avail,IF(lap_type="None",0,lap_req/lap_prov)),"")'
    sheet.result(
        "ratio", "Governing ratio of length required to length provided", "", NO_UNIT, worst
    )
    sheet.summary("bar", "anchored_by", "l_req", "lap_type", "lap_req", "anchorage_ok", "lap_ok")
    sheet.note(
        "This sheet does not check the minimum cover or spacing, bundled or headed bars, the "
        "offset "
        "of a lap that is not in contact, where bars may be cut off, the breakout of a group of "
        "bars, or seismic detailing. For a column's bars in tension, or a tension tie, leave the "
        "area required at the lap blank, and see the code's own rules for their splices."
    )
    return sheet


def _coating(cover: str, clear: str, db: str) -> str:
    """The functions' word for the coating, which for epoxy depends on the cover and spacing."""
    spaced = f'IF(AND({cover}>=3*{db},{clear}>=6*{db}),"epoxy-spaced","epoxy")'
    return f'IF(coating="Uncoated","none",{spaced})'


def _transverse_steel(Ktr: str, spacing: str, db: str) -> str:
    """Whether bars of Grade 80 and above have the stirrups that 318-19 asks for."""
    exempt = f'AND(member_type="Slab, wall or footing",{spacing}>=IF(is_si,150,6))'
    return f"OR(edition_year<2019,fy<IF(is_si,550,80000),{exempt},{Ktr}>=0.5*{db})"


def _bars(sheet: CalcSheet) -> None:
    pick = sheet.code.pick
    sheet.section("Bars and materials")
    sheet.bar("bar", "Size of the bars", pick(us="No.8", si="Ø25"))
    sheet.result(
        "db", "Diameter", "db", LENGTH, "RC_DB(bar,code)", None, pick(us="0.000", si="0.0")
    )
    sheet.number("n", "Number of bars side by side", "n", NO_UNIT, 4, least=1, whole=True)
    blocks.materials(sheet)
    sheet.choice("lightweight", "Lightweight concrete", "", "No", NO_OR_YES)
    sheet.choice(
        "coating", "Coating (galvanized counts as uncoated)", "", "Uncoated", ("Uncoated", "Epoxy")
    )
    sheet.choice(
        "top", "Over 12 in (300 mm) of fresh concrete below the bars", "", "Yes", NO_OR_YES
    )
    members = ("Beam or column", "Slab, wall or footing")
    sheet.choice("member_type", "Kind of member", "", members[0], members)

    sheet.section("Where the bars are anchored")
    sheet.number(
        "cover", "Clear cover to the bar itself, above or below", "", LENGTH, pick(us=2, si=50)
    )
    sheet.number(
        "side_cover", "Clear cover to the bar itself, at the side", "", LENGTH, pick(us=3, si=75)
    )
    sheet.number("spacing", "Spacing of the bars, center to center", "", LENGTH, pick(us=4, si=100))
    sheet.bars(
        "legs",
        f"Legs of each stirrup that cross the layer, such as {pick(us='2#4', si='2Ø12')}",
        pick(us="2#4", si="2Ø12"),
        True,
        "Atr",
    )
    sheet.helper("A_tr", blocks.called_out("legs"))
    sheet.number("s", "Spacing of those stirrups", "s", LENGTH, pick(us=6, si=150), optional=True)
    sheet.choice("free_end", "At a discontinuous end of the member", "", "Yes", NO_OR_YES)
    sheet.number(
        "As_req",
        "Area required, only to shorten for excess steel",
        "As,req",
        AREA,
        None,
        optional=True,
    )
    ratio = "As_req/(n*RC_AREA(bar,code))"
    excess = f'IF(ISBLANK(As_req),1,IF({ratio}>1,#NUM!,IF(free_end="Yes",1,{ratio})))'
    sheet.result(
        "excess",
        "As,req / As,prov, or 1 at a discontinuous end",
        "",
        NO_UNIT,
        excess,
        development.EXCESS,
        refused="The area required (As_req) is more than the bars provide.",
    )
    sheet.note(
        "Leave As,req blank where the bars must develop fy or be continuous, and in a system that "
        "resists earthquakes. Under 318-19 it does not shorten a hook."
    )


def _straight(sheet: CalcSheet) -> None:
    sheet.section("Straight bar")
    general, cover = development.GENERAL, "MIN(cover,side_cover)"
    sheet.result(
        "cb",
        "Cover to the center, or half the spacing if less",
        "cb",
        LENGTH,
        f"RC_CB(bar,MIN({cover},spacing),spacing,code)",  # a dowel's cover may be very deep
        general,
    )
    sheet.result(
        "Ktr",
        "Transverse reinforcement index, 40 Atr / (s n)",
        "Ktr",
        LENGTH,
        'IF(legs="",0,RC_KTR(A_tr,s,n,code))',
        general,
    )
    sheet.result(
        "coating_used",
        "Coating, given the cover and spacing",
        "",
        NO_UNIT,
        _coating(cover, "spacing-db", "db"),
        development.FACTORS,
    )
    length = f"RC_LD({BAR},cb,Ktr,top,coating_used,lightweight,FALSE,excess)"
    sheet.result("ld", "Development length in tension", "ld", LENGTH, length, general)
    sheet.choice(
        "enclosed",
        "In a spiral, or No. 4 (13) ties at 4 in (100 mm) or closer",
        "",
        "No",
        NO_OR_YES,
    )
    length = f"RC_LDC({BAR},enclosed,lightweight,excess)"
    sheet.result(
        "ldc",
        "Development length in compression",
        "ldc",
        LENGTH,
        length,
        compression_bars.DEVELOPMENT,
    )


def _hook(sheet: CalcSheet) -> None:
    pick = sheet.code.pick
    sheet.section("Standard hook in tension")
    sheet.choice("angle", "Angle of the bend", "", "90°", ("90°", "180°"))
    sheet.choice("in_core", "The hook ends inside a column's core", "", "Yes", NO_OR_YES)
    sheet.number("tail_cover", "Clear cover beyond the hook", "", LENGTH, pick(us=2, si=50))
    sheet.number(
        "A_th",
        "Area of all the legs of the ties that confine the hooks",
        "Ath",
        AREA,
        None,
        optional=True,
    )
    sheet.number("s_th", "Spacing of those ties", "", LENGTH, None, optional=True)
    sheet.note(
        "Under 318-19, count two or more ties that lie along ldh, or within 15 db down the tail. "
        "Earlier editions, and thin cover, need the first tie within 2 db of the bend; ties down "
        "the tail count there only for a 90° hook with ample cover."
    )
    sheet.helper("thin_cover", f'AND(free_end="Yes",cover<{AMPLE},side_cover<{AMPLE})')
    sheet.helper("close_ties", "AND(A_th>0,s_th>0,s_th<=3*db)")
    tied = "AND(A_th>=0.4*n*RC_AREA(bar,code),s_th>0,s_th<=8*db)"
    tail = 'OR(angle="180°",tail_cover>=IF(is_si,50,2))'
    for name, description, since_2019, before in (
        (
            "hook_confined",
            "Earns the factor for confinement",
            f"OR(AND(n>1,spacing>=6*db),{tied})",
            "AND(close_ties,NOT(thin_cover))",
        ),
        (
            "hook_covered",
            "Earns the factor for side cover",
            f'OR(side_cover>=6*db,AND(in_core="Yes",side_cover>={AMPLE}))',
            f"AND(side_cover>={AMPLE},{tail})",
        ),
    ):
        earned = f'IF(AND(db<={NO_11},IF(edition_year<2019,{before},{since_2019})),"Yes","No")'
        sheet.result(name, description, "", NO_UNIT, earned, hooks.FACTORS)
    excess = "IF(edition_year<2019,excess,1)"
    length = f"RC_LDH({BAR},hook_confined,hook_covered,coating_used,lightweight,{excess})"
    sheet.result(
        "ldh",
        "Development length, to the outside of the bend",
        "ldh",
        LENGTH,
        length,
        hooks.DEVELOPMENT,
    )
    row = looked_up(sheet, "RC_HOOK(bar,angle,code)")
    row("bend", "Minimum inside diameter of the bend", "D", LENGTH, hooks.BAR_BEND)
    row("tail", "Straight tail", "lext", LENGTH, hooks.BAR_TAIL)
    row("hook_height", "Overall height of the hook, which must fit", "H", LENGTH, label="height")


def _against_the_length_available(sheet: CalcSheet) -> None:
    sheet.section("Anchorage", new_page=True)
    available = sheet.code.pick(us=28, si=700)
    sheet.number("l_avail", "Available embedment length", "", LENGTH, available)
    ways = {"Straight": "ld", "Hook": "ldh", "Compression": "ldc"}
    for way, length in ways.items():
        fits = f'IF(l_avail-{length}>=0,"Fits","Too long")'
        sheet.result(f"{way.lower()}_fits", way, length, NO_UNIT, fits)
    sheet.choice("anchored_by", "Anchorage used", "", "Hook", list(ways))
    needed = 'IF(anchored_by="Hook",ldh,IF(anchored_by="Compression",ldc,ld))'
    sheet.result("l_req", "Length of anchorage required", "", LENGTH, needed)
    sheet.check("anchorage_ok", "Anchorage length", "l_avail>=l_req")
    sheet.check(
        "hook_ties_ok",
        "Ties at 3 db or closer, for a hook with thin cover at an end",
        'OR(anchored_by<>"Hook",NOT(thin_cover),close_ties)',
        hooks.THIN_COVER,
    )
    sheet.check(
        "transverse_ok",
        "Ktr ≥ 0.5 db, for Grade 80 (550) and above under 318-19",
        _transverse_steel("Ktr", "spacing", "db"),
        development.TRANSVERSE_STEEL,
    )


def _lap(sheet: CalcSheet) -> None:
    pick = sheet.code.pick

    def result(
        name: str,
        description: str,
        symbol: str,
        formula: str,
        cites: Cites = None,
        refused: str = "",
    ) -> None:
        unit = NO_UNIT if name in ("splice_class", "coating_lap") else LENGTH
        sheet.result(
            name,
            description,
            symbol,
            unit,
            f'IF(lap_type="None","",{formula})',
            cites,
            refused=refused,
        )

    sheet.section("Lap")
    sheet.choice("lap_type", "Lap used", "", "Tension", ("Tension", "Compression", "None"))
    sheet.bar("bar_2", "Size of the other bars, if it differs", "")
    for name, description, unit, value in (
        ("n_lap", "Number of bars lapped within one lap's length", NO_UNIT, 4),
        ("As_req_lap", "Area required at the lap; blank gives Class B", AREA, pick(us=1.2, si=750)),
        ("cover_lap", "Minimum clear cover to the lapped bars", LENGTH, pick(us=2, si=50)),
        ("clear_lap", "Clear distance between neighboring laps", LENGTH, pick(us=2, si=50)),
        ("s_lap", "Spacing of the same stirrups along the lap, if any", LENGTH, pick(us=6, si=150)),
        ("lap_prov", "Length of lap provided", LENGTH, pick(us=60, si=1500)),
    ):
        sheet.number(name, description, "", unit, value, whole=name == "n_lap", optional=True)
    sheet.helper("other_bar", 'IF(bar_2="",bar,bar_2)')
    sheet.result(
        "db_2",
        "Diameter of the other bars",
        "db2",
        LENGTH,
        "RC_DB(other_bar,code)",
        None,
        pick(us="0.000", si="0.0"),
    )
    provided = "n*MIN(RC_AREA(bar,code),RC_AREA(other_bar,code))"
    word = f"RC_SPLICE_CLASS({provided},IF(ISBLANK(As_req_lap),{provided},As_req_lap),n_lap/n,code)"
    word = f"IF(As_req_lap>{provided},#NUM!,{word})"
    refused = "The lap needs n_lap, from 1 to n, and As_req_lap no more than the bars provide."
    result("splice_class", "Class of a tension lap", "", word, development.LAP, refused)
    cb = (
        "MIN(RC_CB(bar,cover_lap,clear_lap+db,code),RC_CB(other_bar,cover_lap,clear_lap+db_2,code))"
    )
    result(
        "cb_lap", "Cover to the center, or half the spacing if less", "cb", cb, development.GENERAL
    )
    index = 'IF(OR(legs="",ISBLANK(s_lap)),0,RC_KTR(A_tr,s_lap,n_lap,code))'
    result("Ktr_lap", "Transverse reinforcement index", "Ktr", index, development.GENERAL)
    coating = _coating("cover_lap", "clear_lap", "MAX(db,db_2)")
    result("coating_lap", "Coating, given the cover and spacing", "", coating, development.FACTORS)
    bond = "cb_lap,Ktr_lap,top,coating_lap"
    for name, side, limited, lap, cites in (
        (
            "lst",
            "tension",
            "MAX",
            f"RC_LSPLICE({BAR},{bond},lightweight,FALSE,splice_class,other_bar)",
            development.LAP,
        ),
        (
            "lsc",
            "compression",
            "MIN",
            f"RC_LSC({BAR},other_bar,lightweight,{bond})",
            compression_bars.LAP,
        ),
    ):
        permitted = f'IF({limited}(db,db_2)<={NO_11},{lap},"Not permitted")'
        result(name, f"Lap in {side}", name, permitted, cites)
    result("lap_req", "Length of lap required", "", 'IF(lap_type="Compression",lsc,lst)')
    enough = 'IF(lap_type="None",TRUE,IF(ISNUMBER(lap_req),lap_prov>=lap_req,FALSE))'
    sheet.check("lap_ok", "Lap splice: bar sizes and length", enough)
    confined = _transverse_steel("Ktr_lap", "clear_lap+MIN(db,db_2)", "MAX(db,db_2)")
    sheet.check(
        "lap_transverse_ok",
        "Ktr ≥ 0.5 db at the lap, for Grade 80 (550) and above",
        f'IF(lap_type="None",TRUE,{confined})',
        development.TRANSVERSE_STEEL,
    )

"""A building's schedules as a drawing has them, and the calculation of any of its members."""

import io
import re

import openpyxl
import pytest
from support import run as command
from support.exports import BUILDING, COLUMNS, DEFINITIONS, FY, forces, reactions, span
from support.reports import missing
from support.schedules import named, run

from rcxl.recalc.recalculated import Recalculated

ZONES = [f"{face} {zone}" for face in ("top", "bottom") for zone in ("left", "middle", "right")]
SECTION = ("--set", "b=350", "--set", "h=600", "--set", "fc=30", *FY, "--building")
JOINTS = """TABLE:  Beam Object Connectivity
Story,Label,UniquePtI,UniquePtJ
L1,B1,1,2
L1,B2,2,3
L1,B3,4,3

"""


@pytest.fixture(scope="module")
def building(tmp_path_factory):
    upper = forces("Beam", span("B1", -150, -60, 40)).split("\n", 3)[3].replace("L1,", "L2,")
    export = BUILDING.replace("L1,B4,Steel", "L2,B1,Concrete Rectangular,V\nL1,B4,Steel")
    export = export.replace("L1,B2,U1", upper.rstrip() + "\nL1,B2,U1", 1)
    soil = *FY, "--set", "qa=200", "--leave-out", "piers"
    return run(tmp_path_factory.mktemp("package"), export, *soil, to=".xlsx")


def reported(book, *marks):
    asked = (part for mark in marks for part in ("--member", mark))
    return command("report", book, "-o", book.with_suffix(".html"), *asked), book.with_suffix(
        ".html"
    )


def changed(done, path, sheet, header, row, value):
    book = openpyxl.load_workbook(done.output)
    column = next(cell.column for cell in book[sheet][1] if cell.value == header)
    book[sheet].cell(row, column, value)
    book.save(path)
    return path


def test_sizes_read_in_feet_and_inches(tmp_path):
    table = reactions("1,Dead,LinStatic,0,0,210,0,0,0\n1,Live,LinStatic,0,0,140,0,0,0", "kip")
    site = (
        part
        for each in ("qa=4", "c1=18", "c2=18", "fc=4000", "fy=60000")
        for part in ("--set", each)
    )
    done = run(tmp_path, table, *site, code="318-19", to=".xlsx")
    (row,) = done.named("footing_schedule")
    feet, inches = divmod(int(row["L (in)"]), 12)
    assert feet in (9, 10)  # 350 kip on 4 ksf needs 9.35 ft square
    assert row["L × B × h"] == f'{feet}\'-{inches}" × {feet}\'-{inches}" × {row["h (in)"]:g}"'
    data = Recalculated(
        changed(done, tmp_path / "a.xlsx", "Footing checks", "L (in)", 2, 131.9).read_bytes()
    )
    assert named(io.BytesIO(data.to_bytes()), "footing_schedule")[0]["L × B × h"].startswith(
        "11'-0\" × "
    )


def test_a_column_reads_as_it_is_drawn(tmp_path):
    given = "--set", "bars=10Ø25", "--set", "bars_b=3", "--set", "stirrup=Ø12", "--building"
    done = run(tmp_path, DEFINITIONS + COLUMNS, *FY, *given, to=".xlsx")
    row, checks = done.named("column_schedule")[0], done.named("column_checks")[0]
    assert (row["b × h (mm)"], row["bars in each face"]) == ("400 × 500", "3 along b, 4 along h")
    assert row["ties"] == f"Ø12 @ {checks['s (mm)']:g} mm"
    assert row["tie legs"] == "3 along b, 2 along h"
    command("report", done.output, "-o", page := tmp_path / "a.html")
    schedule = page.read_text(encoding="utf-8").partition("Schedule of columns")[2]
    assert not re.search("(bars|legs)_[bh]", schedule.partition("</table>")[0])


def test_a_buildings_beams_have_two_sizes_of_bar_at_most(tmp_path):
    loads = {f"B{n}": 20 + 9 * n for n in range(1, 9)}
    export = forces("Beam", "".join(span(mark, -3 * w, -2 * w, w) for mark, w in loads.items()))
    rows = run(tmp_path, export, *SECTION, to=".xlsx").named("beam_schedule")
    sizes = [[row[zone].partition("Ø")[2] for zone in ZONES] for row in rows]
    assert {row["status"] for row in rows} == {"OK"}
    assert len({size for beam in sizes for size in beam}) <= 2
    assert all(len({*beam[:3]}) == len({*beam[3:]}) == 1 for beam in sizes)


def test_top_bars_agree_across_a_support(tmp_path):
    export = forces(
        "Beam", span("B1", -60, -330, 60) + span("B2", -150, -90, 40) + span("B3", -60, -240, 50)
    )
    apart = run(tmp_path, export, *SECTION, to=".xlsx").named("beam_schedule")
    assert apart[0]["top right"] != apart[1]["top left"]
    done = run(tmp_path, JOINTS + export, *SECTION, to=".xlsx")
    one, two, backward = done.named("beam_schedule")
    assert (one["top right"], two["top right"]) == (two["top left"], backward["top right"])
    assert two["top left"] != two["top right"] and done.status == 0


def test_any_member_has_its_calculation(building):
    done, page = reported(building.output, "l2 b1", "C1", "footing 1")
    assert "8 calculations" in done.output
    beam = next(row for row in building.named("beam_schedule") if row["story"] == "L2")
    stirrups = beam["stirrups left"].replace(" @", " stirrups @")
    assert not missing(
        page, "L2 B1 right bottom", beam["top left"], stirrups, "Column C1", "Footing 1"
    )
    assert missing(page, "The schedule's", "L1 B1") == ["The schedule's", "L1 B1"]


@pytest.mark.parametrize(("mark", "choices"), [("B1", "'L1 B1', 'L2 B1'"), ("B9", "'B2', 'B3'")])
def test_a_mark_of_no_one_member_is_refused_with_the_choices(mark, choices, building):
    done, _ = reported(building.output, mark)
    assert done.exit_code == 2
    assert all(choice in done.output for choice in choices.split(", "))


@pytest.mark.parametrize(
    ("sheet", "header", "value"), [("Columns", "bars", "4Ø12"), ("Column checks", "ratio", 0.1)]
)
def test_a_value_that_is_typed_over_is_not_vouched_for(sheet, header, value, building, tmp_path):
    done, page = reported(changed(building, tmp_path / "a.xlsx", sheet, header, 2, value), "C1")
    assert (done.exit_code, missing(page, f"The schedule's {header} is")) == (1, [])


def test_a_single_table_is_drawn_with_its_own_stirrups(tmp_path):
    table = "Beam,b,h,fc,fy,Mu,Vu\nG1,34,24,4000,60000,150,230\nG2,12,20,4000,60000,150,20\n"
    done = run(tmp_path, table, code="318-19", to=".xlsx")
    legs, _, bar, _, s = re.split("[- ]", run(tmp_path, table, code="318-19").column("stirrups")[0])
    _, page = reported(done.output, "G1")
    assert int(legs) >= 4  # Vs > 4√f′c·b·d, so the legs are no more than d / 2 apart
    assert not missing(page, f"{legs}-leg No.{bar[1:]} stirrups @ {s} in")


def test_a_member_of_an_incomplete_schedule_says_so(tmp_path):
    done, page = reported(run(tmp_path, BUILDING, *FY, to=".xlsx").output, "C1")
    assert (done.exit_code, missing(page, "Incomplete", "pier")) == (1, [])

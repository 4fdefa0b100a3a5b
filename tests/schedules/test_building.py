"""One run designs a building, and its workbook stays live."""

import errno
import io
import math

import openpyxl
import pytest
from click.testing import CliRunner
from openpyxl.utils.escape import unescape
from pytest import approx
from support import stored_values
from support.exports import (
    BEAMS,
    BUILDING,
    COLUMNS,
    DEFINITIONS,
    FY,
    PIERS,
    SECTION,
    as_workbook,
    forces,
    span,
)
from support.schedules import named, run

from rcxl.cli import main
from rcxl.recalc.recalculated import Recalculated

SOIL = (*FY, "--set", "qa=200", "--leave-out", "piers,shells")


@pytest.fixture(scope="module")
def building(tmp_path_factory):
    return run(tmp_path_factory.mktemp("building"), as_workbook(BUILDING), *SOIL, to=".xlsx")


def values(data):
    return [["" if c is None else c for c in row] for s in stored_values(data) for row in s.values]


def summary(data):
    """The first row that each label begins, without its blanks."""
    rows = reversed(list(stored_values(data)["Summary"].values))
    return {row[0]: [cell for cell in row[1:] if cell is not None] for row in rows}


def edited(done, sheet, row, **inputs):
    headers = openpyxl.load_workbook(done.output)[sheet][1]
    letters = {cell.value.split(" (")[0]: cell.column_letter for cell in headers}
    cells = {f"'{sheet}'!{letters[name]}{row}": value for name, value in inputs.items()}
    return Recalculated(done.output.read_bytes(), cells).to_bytes()


def test_every_table_is_designed_and_the_rest_is_counted(building):
    assert "3 beams, 2 columns, 1 footing to ACI 318M-19: 6 OK" in building.said
    assert "Not designed: 2 piers, by --leave-out; 1 steel member." in building.said
    book = openpyxl.load_workbook(building.output)
    assert book.sheetnames[:4] == [book.active.title, "Beams", "Columns", "Footings"]
    found = summary(building.output.read_bytes())
    assert (found["verdict"], found["beams"]) == (["Valid"], [3, 2, 3, 0, 0, 0])
    log = {row[1] for row in book["Log"].values}
    assert {line.strip() for line in building.said.splitlines() if "Default" in line} < log
    assert "Not designed: 2 piers, by --leave-out; 1 steel member." in found


def test_text_gives_what_a_workbook_does(building, tmp_path):
    done = run(tmp_path, BUILDING, *SOIL, to=".xlsx")
    assert values(done.output.read_bytes()) == values(building.output.read_bytes())


def test_an_exports_other_tables_change_nothing(building, tmp_path):
    others = """TABLE:  Story Definitions
        Tower,Name,Height (m)
        T1,B1,3.5

        TABLE:  Joint Loads Assignments - Force
        Story,Label,UniqueName,Load Pattern,FX,FY,FZ,MX,MY,MZ
        L1,4,14,Dead,0,0,-50,0,0,0

        TABLE:  Base Reactions
        Output Case,Case Type,FX,FY,FZ,MX,MY,MZ,X,Y,Z
        Dead,LinStatic,0,0,9000,500,-700,0,0,0,0

        TABLE:  Story Forces
        Story,Output Case,Case Type,Location,P,VX,VY,T,MX,MY
        L1,U1,Combination,Top,9000,0,0,0,500,-700

        TABLE:  Element Joint Forces - Frame
        Story,Frame,Frame Type,Joint,Output Case,F1,F2,F3,M1,M2,M3
        L1,B1,Beam,4,U1,0,0,270,0,-3000,0

        TABLE:  Concrete Column PMM Envelope - ACI 318-19
        Story,Label,Section,Location,Pu,Mu Major,Mu Minor
        L1,C1,P,Top,2500,70,30

        TABLE:  Element Forces - Area Shells
        Story,Shell Object,Unique Name,Joint,Output Case,F11,F22,M11,M22,M12
        L1,F1,31,4,U1,0,0,12,9,1

    """
    done = run(tmp_path, others + BUILDING, *SOIL, to=".xlsx")
    for name in ("beam_schedule", "column_schedule", "footing_schedule"):
        assert done.named(name) == building.named(name)
    assert (
        "Not designed: 1 shell, by --leave-out; 2 piers, by --leave-out; 1 steel member."
        in done.said
    )


def test_a_member_in_two_tables_is_one_member(tmp_path):
    again = forces("Beam", span("B1", -100, -350, 80)).replace("Element", "Design")
    done = run(tmp_path, DEFINITIONS + BEAMS + again, *FY, to=".xlsx")
    assert len(done.named("beam_schedule")) == 3
    assert [row["Mu (kN·m)"] for row in done.named("beam_checks")[0:6:4]] == [-300, -350]


def test_definitions_may_come_in_another_file(building, tmp_path):
    as_workbook(DEFINITIONS).save(path := tmp_path / "definitions.xlsx")
    done = run(tmp_path, COLUMNS + BEAMS, *FY, "--sections", path, to=".xlsx")
    assert done.named("column_schedule") == building.named("column_schedule")


def test_equal_designs_share_a_type(building):
    assert [row["type"] for row in building.named("beam_schedule")] == ["BT1", "BT1", "BT2"]
    assert [row["type"] for row in building.named("column_schedule")] == ["CT1", "CT2"]


def test_concrete_and_steel_by_storey(building):
    found, (footing,) = summary(building.output.read_bytes()), building.named("footing_schedule")
    beams, columns, pad = 3 * 0.3 * 0.6 * 6, 2 * 0.4 * 0.5 * 3, 9 * footing["h (mm)"] / 1000
    assert found["L1"][:4] == approx([beams, columns, 0, beams + columns])
    assert found["all"][:4] == approx([beams, columns, pad, beams + columns + pad])

    def kg_per_m(bars):
        count, db = bars.split("Ø")
        return int(count or 1) * math.pi * int(db) ** 2 / 4 * 7.85e-3

    mat = (kg_per_m(footing["bars_1"]) + kg_per_m(footing["bars_2"])) * (3 - 0.15)
    cages = girders = 0
    for row in building.named("column_schedule"):
        tie, s = row["ties"].removesuffix(" mm").split(" @ ")
        bent = (row["legs_h"] * 410 + row["legs_b"] * 310) / int(s)
        cages += 3 * (kg_per_m(row["bars"]) + kg_per_m(tie) * bent)
    for row in building.named("beam_schedule"):
        girders += 6 * kg_per_m(row["side bars"] or "0Ø0")
        for zone, length in (("left", 1.5), ("middle", 3), ("right", 1.5)):
            hoops = kg_per_m("Ø10") * 2 * (210 + 510) / int(row[f"stirrups {zone}"].split()[3])
            girders += length * (
                hoops + sum(kg_per_m(row[f"{f} {zone}"]) for f in ("top", "bottom"))
            )
    assert found["all"][4:] == approx([girders, cages, mat, girders + cages + mat])


@pytest.mark.parametrize("kind", ["beam", "column", "footing"])
def test_a_name_leads_to_the_worst_row_of_each_kind(kind, building):
    (worst,) = building.named(f"worst_{kind}")
    members = building.named(f"{kind}_schedule")
    assert worst["mark"] == max(members, key=lambda row: row["ratio"])["mark"]


def test_recalculation_reproduces_every_stored_value(building, tmp_path):
    hard = span("B1", -250, -250, 90, P=-1200) + span("B2", -2000, 0, 9) + span("B3", -620, 0, 9)
    columns = COLUMNS.replace("-2500", "-25000") + "Story,Label,Length (m)\nL1,C1,3\nL1,C2,4.5\n\n"
    table = DEFINITIONS + columns + forces("Beam", hard + span("B9", 0, 0, 9))
    failing = run(tmp_path, table, *FY, "--set", "slender=yes", to=".xlsx")
    assert "3 OK, 2 FAIL, 1 ERROR" in failing.said
    for done in (building, failing):
        book = Recalculated(data := done.output.read_bytes())
        for stored, again in zip(values(data), values(book.to_bytes()), strict=True):
            assert stored == approx(again)
        assert book.passes == (done is building)


@pytest.mark.parametrize(
    ("kind", "change"),
    [("beam", {"Mu": -500.0}), ("column", {"s": 600.0}), ("footing", {"L": 2000.0})],
)
def test_the_schedules_and_the_summary_follow_a_change(kind, change, building):
    data = edited(building, f"{kind.capitalize()} checks", 2, **change)
    first = named(io.BytesIO(data), f"{kind}_schedule")[0]
    assert (first["status"], bool(first["message"]), bool(first["type"])) == ("FAIL", True, False)
    assert (summary(data)["verdict"], summary(data)[f"{kind}s"][3]) == (["Not valid"], 1)


def test_a_row_that_stands_for_many_loads_vouches_for_no_weaker_design(tmp_path):
    """A footing's row has all of its loads, and so it is checked again."""
    winds = "Base,1,WX,LinStatic,0,0,0,0,90,0\nBase,1,WY,LinStatic,0,0,0,80,0,0\n"
    windy = run(tmp_path, BUILDING.rstrip() + "\n" + winds, *SOIL, to=".xlsx")
    for kind, fy, status in (
        ("column", 419, "ERROR"),
        ("column", 421, "OK"),
        ("footing", 419, "OK"),
        ("footing", 280, "FAIL"),
    ):
        data = edited(windy, f"{kind.capitalize()} checks", 2, fy=float(fy))
        assert named(io.BytesIO(data), f"{kind}_schedule")[0]["status"] == status


def test_a_member_that_a_full_sheet_cuts_short_is_an_error(tmp_path, monkeypatch):
    monkeypatch.setattr("rcxl.schedules.design.envelopes.LAST_ROW", 6)
    rows = (f"{name},Combination,,0,0,0,0,0,0,90" for name in ("B1,U1", "B1,U2", "B2,U1"))
    done = run(tmp_path, as_workbook(forces("Beam", "\n".join(rows))), *SECTION)
    assert (done.column("status"), "is full" in done.said) == (["OK"] * 2 + ["ERROR"] * 2, True)


def test_a_change_of_bars_parts_two_beams_of_one_type(building):
    data = edited(building, "Beam checks", 2, bars="4Ø28")
    assert [row["type"] for row in named(io.BytesIO(data), "beam_schedule")] == [
        "BT1",
        "BT2",
        "BT3",
    ]


def test_a_plain_copy_follows_a_change_as_the_workbook_does(tmp_path):
    table = forces("Beam", span("B1", -90, -90, 40, P=150, T=25))
    done, copy = run(tmp_path, table, *SECTION, "--building", to=".xlsx"), tmp_path / "plain.xlsx"
    assert CliRunner().invoke(main, ["plain", str(done.output), "-o", str(copy)]).exit_code == 0
    (ours,), (plain,) = (
        named(io.BytesIO(edited(each, "Beam checks", 2, Mu=-500.0)), "beam_schedule")
        for each in (done, done._replace(output=copy))
    )
    assert (plain, plain["status"]) == (approx(ours), "FAIL")


def test_only_a_row_without_bars_calls_their_design(building):
    """So that a plain copy need not write that search out for every row."""
    sheet = openpyxl.load_workbook(building.output)["Beam checks"]
    assert not any("RC_DESIGN" in str(cell) for row in sheet.values for cell in row)


@pytest.mark.parametrize("mark", ["=1+1", "007", "B<&>\x1b[0m", "B*"])
def test_a_mark_stays_text_on_every_sheet(mark, tmp_path):
    table = forces("Beam", span(mark, -90, -90, 40))
    done = run(tmp_path, table, *SECTION, "--building", to=".xlsx")
    for sheet in list(stored_values(done.output.read_bytes()))[:3]:
        assert mark in {unescape(str(cell)) for row in sheet.values for cell in row}


def test_footings_wait_for_the_soil(tmp_path):
    done = run(tmp_path, BUILDING, *FY, "--leave-out", "piers", to=".xlsx")
    assert (done.status, "1 footing, for want of --set qa" in done.said) == (0, True)


def test_beams_beside_piers_are_a_building_too(tmp_path):
    done = run(tmp_path, DEFINITIONS + PIERS + BEAMS, *FY, to=".xlsx")
    assert len(done.named("beam_schedule")) == 3


def test_a_csv_holds_one_table(tmp_path):
    done = run(tmp_path, BUILDING, *FY)
    assert (done.status, "--table" in done.said, ".xlsx" in done.said) == (2, True, True)
    assert run(tmp_path, BUILDING, *FY, "--table", "columns").column("Column") == ["C1", "C2"]


def test_a_setting_may_be_for_one_kind(tmp_path):
    done = run(tmp_path, BUILDING, *SOIL, "--set", "columns.cover=50", to=".xlsx")
    covers = [
        done.named(f"{kind}_checks")[0]["cover (mm)"] for kind in ("beam", "column", "footing")
    ]
    assert covers == [40, 50, 75]
    assert "columns.bars" in run(tmp_path, BUILDING, *FY, "--set", "bars=8Ø20", to=".xlsx").said


def test_members_with_one_fault_make_one_line(tmp_path):
    rows = "".join(f"B{n},{n}x\nC{n},{2000 + n}\n" for n in range(30))
    said = run(tmp_path, f"mark,Mu\n{rows}", *SECTION).said.splitlines()
    (error,) = (line for line in said if line.startswith("ERROR"))
    (failure,) = (line for line in said[1:] if "FAIL" in line)
    assert ("29 more" in error, "25 more" in failure) == (True, True)


@pytest.mark.parametrize("to", [".csv", ".xlsx"])
def test_a_full_disk_is_one_line_and_leaves_nothing(to, tmp_path, monkeypatch):
    def full(*args, **options):
        raise OSError(errno.ENOSPC, "No space left on device")

    for name in ("os.fsync", "tempfile.mkstemp", "tempfile.TemporaryFile"):
        monkeypatch.setattr(name, full)
    done = run(tmp_path, DEFINITIONS + BEAMS, *FY, to=to)
    (line,) = done.said.splitlines()
    assert (done.status, "No space left" in line, len(list(tmp_path.iterdir()))) == (2, True, 1)


@pytest.mark.parametrize(
    ("kind", "row", "change", "why"),
    [
        ("column", 2, {"cover": 41.0}, "weakened"),
        ("beam", 3, {"Mu": -1.0}, "face is bottom"),
    ],
)
def test_a_change_that_a_row_cannot_vouch_for_is_an_error(kind, row, change, why, building):
    data = edited(building, f"{kind.capitalize()} checks", row, **change)
    first = named(io.BytesIO(data), f"{kind}_schedule")[0]
    assert (first["status"], why in first["message"]) == ("ERROR", True)

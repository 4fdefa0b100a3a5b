"""What a schedule gives for beams, columns and analysis exports."""

import math

import openpyxl
import pandas
import pytest
from pytest import approx
from support.schedules import EXAMPLES, run

import rcxl

BEAM = "mark,b,h,fc,fy,Mu"
FORCES, SECTIONS = EXAMPLES / "beam-forces.csv", EXAMPLES / "beam-sections.csv"


def test_a_checked_beam_agrees_with_a_hand_calculation(tmp_path):
    done = run(tmp_path, f"{BEAM},bars\nB1,12,24,4000,60000,150,3#8\n", code="318-19")
    row, d = done.rows[0], 24 - 1.5 - 0.5 - 0.5
    strength = 0.9 * 2.37 * 60 * (d - 2.37 * 60 / (0.85 * 4 * 12) / 2) / 12
    Rn = 150 * 12_000 / (0.9 * 12 * d**2)
    needed = 0.85 * 4 / 60 * (1 - math.sqrt(1 - 2 * Rn / 3400)) * 12 * d
    ld = 60_000 / (20 * math.sqrt(4000))  # 2.5 in clear, and 1.5 in between laps
    names = ("d (in)", "As_req (in²)", "As_prov (in²)", "phi_Mn (kip·ft)", "ratio", "ld (in)")
    assert [float(row[name]) for name in (*names, "lap (in)")] == approx(
        [d, needed, 2.37, strength, 150 / strength, ld, 1.3 * 1.5 * ld]
    )
    assert (row["bars"], row["status"], done.status) == ("3#8", "OK", 0)
    assert "Default: cover = 1.5 in" in done.said
    assert "Default: stirrup = #4" in done.said


def test_a_negative_moment_takes_the_top_bar_factor_and_no_flange(tmp_path):
    rows = "B1,300,600,30,420,200,3Ø25,,\nB2,300,600,30,420,-200,3Ø25,1500,120\n"
    bottom, top = run(tmp_path, f"{BEAM},bars,bf,hf\n{rows}").rows
    for name, times in (("ld (mm)", 1.3), ("lap (mm)", 1.3), ("phi_Mn (kN·m)", 1)):
        assert float(top[name]) == approx(times * float(bottom[name]))


@pytest.mark.parametrize(
    ("bars", "Vu", "cover", "for_ld", "for_lap"),
    [
        ("2Ø25", "", 40, 1.7, 1.7),
        ("4Ø25", "", 40, 1.1, 1.1),  # 33 mm clear is under 2·db, with no stirrups known
        ("4Ø25", 50, 40, 1.7, 1.1),  # and leaves 8 mm between laps
        ("2Ø25", 50, 12, 1.1, 1.1),  # 22 mm of cover to the bar
        ("1Ø16+2Ø25", 50, 40, 1.7, 1.7),
    ],
)
def test_ld_and_lap_suit_the_actual_spacing_and_cover(bars, Vu, cover, for_ld, for_lap, tmp_path):
    (row,) = run(tmp_path, f"{BEAM},bars,Vu,cover\nB1,300,600,30,420,99,{bars},{Vu},{cover}\n").rows
    basic = 420 * 25 / math.sqrt(30)
    assert float(row["ld (mm)"]) == approx(basic / for_ld)
    assert float(row["lap (mm)"]) == approx(1.3 * basic / for_lap)


def test_each_row_has_its_own_status(tmp_path):
    done = run(
        tmp_path,
        f"{BEAM},Vu,bars,bf,hf\n"
        "fine,300,600,30,420,250,100,,,\n"
        "weak,300,600,30,420,400,100,3Ø20,,\n"
        "small,200,300,30,420,900,10,,,\n"
        "sheared,300,600,30,420,250,900,,,\n"
        "text,wide,600,30,420,250,100,,,\n"
        "blank,300,600,30,420,,100,,,\n"
        "psi,300,600,4000,420,250,100,,,\n"
        "flange,300,600,30,420,250,100,,200,100\n",
    )
    assert done.column("status") == ["OK", *["FAIL"] * 3, *["ERROR"] * 4]
    assert [each.split()[0] for each in done.column("message")[4:]] == ["b", "Mu", "fc", "bf"]
    assert all(done.column("message")[1:4])
    assert (done.status, "1 OK, 3 FAIL, 4 ERROR" in done.said) == (1, True)


def test_a_torque_is_designed_for_even_with_no_shear(tmp_path):
    rows = "B1,400,700,30,420,250,45\nB2,400,700,30,420,250,400\n"
    done = run(tmp_path, f"{BEAM},Tu\n{rows}")
    assert done.column("status") == ["OK", "FAIL"]
    assert "closed" in done.column("stirrups")[0]
    assert float(done.column("Al (mm²)")[0]) > 0
    assert done.column("side bars")[0] and done.column("opposite bars")[0]


def test_a_setting_fills_only_what_is_missing(tmp_path):
    table = "mark,b,h,fc (kPa),Mu\nB1,300,600,,250\nB2,300,600,35000,250\n"
    done = run(tmp_path, table, "--set", "fc=30", "--set", "FY=0.42 GPa")
    assert (done.column("fc (kPa)"), done.column("fy (MPa)")) == (["30000", "35000"], ["420"] * 2)
    assert "lacks fy" in run(tmp_path, table).said
    assert "Did you mean cover" in run(tmp_path, table, "--set", "covr=50").said
    assert run(tmp_path, table, "--set", "fy=60000").status == 2


def test_a_column_of_codes_is_followed_and_never_overruled(tmp_path):
    table = f"{BEAM},code\nB1,300,600,30,420,250,ACI 318M-14\n"
    assert "318M-14: 1 OK" in run(tmp_path, table, code=None).said
    assert run(tmp_path, table, code="318M-19").status == 2


def test_repeated_marks_in_a_plain_table_stay_apart(tmp_path):
    done = run(tmp_path, f"{BEAM}\nB1,300,600,30,420,250\nB1,300,600,30,420,-100\n")
    assert done.column("Mu") == ["250", "-100"]
    assert "Repeated marks, each row on its own: B1" in done.said


def test_an_export_gives_top_and_bottom_steel_for_each_envelope(tmp_path):
    done = run(tmp_path, FORCES, "--sections", SECTIONS)
    forces = pandas.read_csv(FORCES, skiprows=[0, 2]).groupby(["Story", "Beam"])
    assert len(done.rows) == 2 * len(forces) == 6
    for row in done.rows:
        member = forces.get_group((row["Story"], row["Beam"]))
        extreme = member.M3.min() if row["face"] == "top" else member.M3.max()
        assert float(row["M3 (kN-m)"]) == extreme
        assert abs(float(row["V2 (kN)"])) == member.V2.abs().max()
        assert float(row["phi_Mn (kN·m)"]) >= abs(extreme)
    assert done.column("h (mm)") == ["500", "500", "600", "600", "700", "700"]
    assert "Merged 18 rows into 3 members" in done.said


def test_a_bad_row_or_a_lost_section_spoils_only_its_member(tmp_path):
    forces = FORCES.read_text(encoding="utf-8").replace("Story1,B2", "Story1,B9")
    forces += "Story2,B1,1.4D,Combination,3,0,10,0,0,0,oops\n"
    done = run(tmp_path, forces, "--sections", SECTIONS, "--set", "b=300", "--set", "h=900")
    assert done.column("status") == ["ERROR", "ERROR", "OK", "OK", "ERROR", "ERROR"]
    assert "row 22: M3" in done.column("message")[0]
    assert "B9 is not in" in done.column("message")[-1]


def test_sections_that_disagree_are_an_error(tmp_path):
    sections = SECTIONS.read_text(encoding="utf-8") + "Story2,B1,300,900,30,420\n"
    done = run(tmp_path, FORCES.read_text(encoding="utf-8") + "\n" + sections)
    assert done.column("status") == ["ERROR"] * 2 + ["OK"] * 4


def test_rows_of_words_alone_are_not_taken_for_a_header(tmp_path):
    done = run(
        tmp_path,
        "Beam,Mu\nB-1,100\nB-2,90\n\nLabel,Type,Section\nB-1,Beam,B 30x60\nB-2,Beam,T 90x60\n\n"
        "Section,Shape,t2,t3,fc,fy\nB 30x60,Rectangular,300,600,30,420\n"
        "T 90x60,Tee,900,600,30,420\n",
    )
    assert done.column("status") == ["OK", "ERROR"]  # a tee's t2 is not its web
    assert "Default units: Mu in kN·m" in done.said


def model():
    """Beams and columns, with the chain from member to section to material."""
    forces = ["Unique Name", "Output Case", "Station", "P", "V2", "V3", "T", "M2", "M3"]
    units = [None] * 4 + ["m", "kN", "kN", "kN", "kN-m", "kN-m", "kN-m"]
    sheets = {
        "Element Forces - Beams": [
            ["Story", "Beam", *forces],
            units,
            ["L1", "B1", 11, "U1", 0, 0, 90, 0, 0, 0, 120],
        ],
        "Element Forces - Columns": [
            ["Story", "Column", *forces],
            units,
            ["L1", "C1", 12, "U1", 0, -2000, 9, 9, 0.1, 40, 100],
            ["L1", "C1", 12, "U2", 3, -900, 9, 9, 0.1, -60, 330],
        ],
        "Material Properties - Concrete Data": [["Material", "Fc"], [None, "MPa"], ["C30", 30]],
        "Frame Section Property Definitions - Concrete Rectangular": [
            ["Name", "Material", "Depth", "Width"],
            [None, None, "m", "m"],
            ["R1", "C30", 0.5, 0.3],
            ["R2", "C30", 0.6, 0.4],
        ],
        "Frame Assignments - Section Properties": [
            ["Story", "Label", "UniqueName", "Shape", "Section Property"],
            [],
            ["L1", "B1", "11", "Concrete Rectangular", "R1"],
            ["L1", "C1", "12", "Concrete Rectangular", "R2"],
        ],
    }
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title[:31])
        for row in [[f"TABLE:  {title}"], *rows]:
            sheet.append(row)
    return book


def test_a_workbook_of_several_tables(tmp_path):
    assert "--table" in run(tmp_path, model()).said
    beams = run(tmp_path, model(), "--table", "beams", "--set", "fy=420")
    assert (beams.column("face"), beams.column("M3 (kN-m)")) == (["top", "bottom"], ["0", "120"])
    assert (beams.status, beams.column("Depth (m)")) == (0, ["0.5", "0.5"])

    done = run(tmp_path, model(), "--table", "col", "--set", "fy=420", "--set", "bars=8Ø25")
    (row,) = done.rows
    assert row["status"] == "OK", row["message"]
    compressed = rcxl.column_ratio(900, 330, 60, 400, 600, "8Ø25", 62.5, 30, 420, "318M-19")
    assert (float(row["ratio"]), row["governing case"]) == (approx(compressed), "U2")


def test_columns_give_their_ratios_and_governing_cases(tmp_path):
    squash = 0.65 * 0.8 * (0.85 * 5 * (324 - 8) + 60 * 8)
    done = run(
        tmp_path,
        "mark,case,b,h,fc,fy,bars,Pu,Mux,Tu\n"
        "C1,light,18,18,5000,60000,8#9,400,0,0\n"
        "C1,heavy,18,18,5000,60000,8#9,1000,0,0\n"
        "C2,bare,18,18,5000,60000,4#5,100,0,0\n"
        "C3,twisted,18,18,5000,60000,8#9,100,0,50\n",
        code="318-19",
    )
    assert list(map(float, done.column("ratio")[:2])) == approx([400 / squash, 1000 / squash])
    assert done.column("governing case")[:3] == ["heavy", "heavy", "bare"]
    assert done.column("status") == ["OK", "FAIL", "FAIL", "OK"]


@pytest.mark.parametrize(
    ("header", "cause"), [("P (kN),Mux", "sign"), ("Pu,Mu", "beams or columns")]
)
def test_an_axial_load_of_unknown_meaning_is_refused(header, cause, tmp_path):
    done = run(tmp_path, f"mark,b,h,fc,fy,bars,{header}\nM1,400,400,30,420,8Ø20,500,90\n")
    assert (done.status, cause in done.said) == (2, True)


@pytest.mark.parametrize(("name", "code"), [("beams", "318M-19"), ("columns", "318-19")])
def test_a_frame_gives_what_its_file_does(name, code, tmp_path):
    frame = pandas.read_csv(EXAMPLES / f"{name}.csv").rename(index=lambda row: 10 - row)
    before, done = frame.copy(), run(tmp_path, EXAMPLES / f"{name}.csv", code=code)
    result = rcxl.schedule(frame, code)
    assert done.status == 0
    assert list(result.columns) == list(done.rows[0])
    assert list(result.ratio) == approx(list(map(float, done.column("ratio"))))
    assert result.index.equals(frame.index)
    assert frame.equals(before)
    assert any("cover" in note for note in result.attrs["notes"])


def test_a_frame_takes_settings_and_sections_and_warns_of_a_merge():
    forces = pandas.read_csv(FORCES, skiprows=1)  # its first row holds the units
    sections = pandas.read_csv(SECTIONS).drop(columns="fy (MPa)")
    with pytest.warns(UserWarning, match="Merged 18 rows"):
        result = rcxl.schedule(forces, "318M-19", sections, fy=420)
    assert list(result.status) == ["OK"] * 6
    with pytest.raises(rcxl.InputError, match="lacks fy"):
        rcxl.schedule(forces, "318M-19", sections)

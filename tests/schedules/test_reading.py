"""Files as people save them give the result of a clean one, or a message with the cause."""

import datetime
import zipfile

import openpyxl
import pytest
import xlsxwriter
from support.exports import SECTION
from support.schedules import run

from rcxl.schedules.reading import tables

HEADER = "mark,b,h,fc,fy,Mu,Vu,bar"
ROWS = "007,300,600,27.5,420,250.5,120,Ø20\n1-2,600,1200,30,420,-1250.25,400,Ø25\n"
CLEAN = f"{HEADER}\n{ROWS}"
SEMICOLONS = CLEAN.replace(",", ";")
EUROPEAN = SEMICOLONS.replace(".", ",")


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    done = run(tmp_path_factory.mktemp("clean"), CLEAN)
    assert done.status == 0
    return done


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


SAME = {
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 with no mark": CLEAN.encode("utf-16-be"),
    "cp1252": CLEAN.encode("cp1252"),
    "one stray byte": CLEAN.encode().replace("Ø".encode(), b"\xd8", 1),
    "old line ends": CLEAN.replace("\n", "\r"),
    "semicolons": "sep=;\n" + SEMICOLONS,
    "decimal commas": EUROPEAN,
    "thousands points": EUROPEAN.replace("1250", "1.250").replace("1200", "1.200"),
    "thousands spaces": EUROPEAN.replace("1250", "1\u00a0250"),
    "thousands commas": CLEAN.replace("-1250.25", '"-1,250.25"').replace("1200", '"1,200"'),
    "negative in brackets": CLEAN.replace("-1250.25", "(1250.25)"),
    "title": f"Beams, level 2\nExported 2024-05-01\n\n{HEADER}\n\n{ROWS},,,,\n\n",
    "spaces": CLEAN.replace(",", " , "),
    "header repeated": CLEAN.replace("1-2", f"{HEADER}\n1-2"),
    "total": CLEAN + "Total,900,1800,57.5,840,-999.75,520,\n",
    "units in cells": CLEAN.replace("300", "0.3 m").replace("27.5", '"27,5 MPa"', 1),
    "row of units": f"{HEADER}\n,mm,mm,MPa,MPa,kN-m,kN,\n{ROWS}",
}


@pytest.mark.parametrize("form", SAME)
def test_a_file_is_read_as_the_clean_one(form, expected, tmp_path):
    done = run(tmp_path, SAME[form])
    assert [list(row.values()) for row in done.rows] == [list(r.values()) for r in expected.rows]
    assert done.column("mark") == ["007", "1-2"]


@pytest.mark.parametrize(
    "header",
    [
        'MARK,B [mm],H [mm],f\'c (MPa),FY (N/mm²),"Mu, kN·m",VU (KN),Bar',
        "Beam,Width,Depth,f′c,f_y,Mu_kNm,Vu kN,bar size",
        'Label,bw(mm),h mm,fc\' [MPa],fy/MPa,"Moment\n(kN.m)",Shear (kN),Main bar',
    ],
)
def test_usual_spellings_of_headers(header, expected, tmp_path):
    assert run(tmp_path, f"{header}\n{ROWS}").results == expected.results


def test_a_headers_unit_is_converted_and_its_cells_are_repeated(expected, tmp_path):
    done = run(
        tmp_path,
        "mark,b (m),h (cm),fc (kPa),fy (GPa),Mu (N·m),Vu (MN),bar (mm)\n"
        "007,0.3,60,27500,0.42,250500,0.12,20\n",
    )
    assert done.results == expected.results[:1]
    assert done.column("b (m)") == ["0.3"]


@pytest.mark.parametrize(
    "header", ["Tu (t·m)", "Vu [tons]", "cover (furlong)", "Tu (kN)", "Vu_max", "Tu tm", "Max Vu"]
)
def test_a_header_that_is_nearly_known_is_refused(header, tmp_path):
    done = run(tmp_path, f"mark,b,h,fc,fy,Mu,{header}\nB1,300,600,30,420,250,40\n")
    assert done.status == 2
    assert repr(header) in done.said


def test_a_sign_in_a_header_is_not_dropped(tmp_path):
    assert run(tmp_path, "mark,b,h,fc,fy,Mu-\nB1,300,600,30,420,250\n").status == 2


def test_a_column_beside_the_real_one_is_passed_on_with_a_note(tmp_path):
    done = run(tmp_path, "mark,b,h,fc,fy,Mu,Mu service,d\nB1,300,600,30,420,250,180,500\n")
    assert "'Mu service' is passed on" in done.said
    assert "worked out afresh: d" in done.said
    assert (done.column("Mu service"), done.column("given d")) == (["180"], ["500"])


def test_two_columns_for_one_field_are_refused(tmp_path):
    done = run(tmp_path, "mark,b,h,fc,fy,Mu,Width\nB1,300,600,30,420,250,400\n")
    assert (done.status, "'b' and 'Width'" in done.said) == (2, True)


@pytest.mark.parametrize("moment", ["1,250", "1.250"])
def test_a_number_that_could_be_either_is_an_error(moment, tmp_path):
    done = run(tmp_path, f"mark;b;h;fc;fy;Mu\nB1;600;1200;30;420;{moment}\nB2;300;600;30;420;90\n")
    assert done.column("status") == ["ERROR", "OK"]
    assert "could mean 1.25 or 1250" in done.column("message")[0]


def test_the_only_plausible_reading_of_one_number_settles_the_others(tmp_path):
    done = run(
        tmp_path, "mark\tb\th\tfc\tfy\tMu\nB1\t24\t48\t4,000\t60,000\t1,250\n", code="318-19"
    )
    assert (done.column("fc"), done.column("Mu")) == (["4000"], ["1250"])


def test_a_comma_that_splits_a_number_is_an_error(tmp_path):
    rows = "B1,300,600,30,420,250,\nB2,300,600,30,420,1,250,\nB3,300,600,30,420,90,\n"
    done = run(tmp_path, "mark,b,h,fc,fy,Mu,Vu\n" + rows)
    assert done.column("status") == ["OK", "ERROR", "OK"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        (HEADER, "no rows"),
        ("name,age\nAl,3\n", "no rows below a header"),
        (f'{HEADER}\n"{ROWS}', "line 2 opens a quote"),
        (b"PK\x03\x04 and nothing more", "damaged"),
        (bytes.fromhex("d0cf11e0a1b11ae1"), ".xls"),
    ],
)
def test_what_is_not_a_table_is_refused(content, cause, tmp_path):
    done = run(tmp_path, content)
    assert (done.status, cause in done.said) == (2, True)


def test_a_guessed_code_page_is_stated_and_can_be_given(tmp_path):
    content = "mark,b,h,fc,fy,Mu\nБ1,300,600,30,420,250\n".encode("cp1251")
    assert "--encoding" in run(tmp_path, content).said
    assert run(tmp_path, content, "--encoding", "cp1251").column("mark") == ["Б1"]


def test_a_table_past_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(tables, "MOST_ROWS", 10)
    assert "too large" in run(tmp_path, CLEAN + ROWS * 100).said
    assert "too large" in run(tmp_path, workbook(HEADER.split(","), *[[1]] * 200)).said


@pytest.mark.parametrize(("cell", "Vu"), [("(120)", "-120"), ("120 kN", "120"), ("NaN", "NaN")])
def test_text_among_many_numbers_is_read_as_it_is_alone(cell, Vu, tmp_path):
    """pandas reads the numbers of a long file, a block of rows at a time."""
    rows = "B1,U,0,-80.5,50\n" * 12_000 + f"B2,U,0,-80.5,{cell}\n" + "B1,U,3,40.25,1\n" * 9
    done = run(tmp_path, f"Beam,Case,Station,M3,V2\n{rows}", *SECTION)
    assert done.column("M3")[:2] == ["-80.5", "40.25"]
    assert (done.column("V2")[2] or "NaN", done.status) == (Vu, cell == "NaN")


def test_a_workbook_shows_its_marks_and_calculates_formulas_with_no_values(expected, tmp_path):
    book = workbook(
        ["Level 2"],
        [],
        HEADER.split(","),
        [7, 300, "=2*B4", 27.5, 420, 250.5, "=100+20", "Ø20"],
        ["1-2", 600, 1200, "30", 420, -1250.25, 400, 25],
    )
    book.active["A4"].number_format = "000"
    done = run(tmp_path, book)
    assert done.results == expected.results
    assert done.column("mark") == ["007", "1-2"]


def test_a_zero_that_a_library_stored_for_a_formula_is_not_believed(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "zero.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["mark", "b", "h", "fc", "fy", "Mu"])
        sheet.write_row(1, 0, ["B1", 300, 600, 30, 420, "=125*2"])
    assert run(tmp_path, path).column("Mu") == ["250"]


def test_cells_that_are_not_numbers_are_errors_and_never_blanks(tmp_path):
    cells = ["=NO_SUCH_FUNCTION(1)", "#REF!", True, datetime.date(2024, 5, 27)]
    rows = ([f"B{n}", 300, 600, 30, 420, 250, cell] for n, cell in enumerate(cells))
    done = run(tmp_path, workbook(["mark", "b", "h", "fc", "fy", "Mu", "Vu"], *rows))
    assert done.column("status") == ["ERROR"] * 4
    assert all(message.startswith("Vu") for message in done.column("message"))


def test_a_workbook_that_unpacks_past_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("rcxl.schedules.reading.workbook_files._MOST_SHEET_BYTES", 2**20)
    with zipfile.ZipFile(path := tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b" " * 2**21)
    assert "too large" in run(tmp_path, path).said

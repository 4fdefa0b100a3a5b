"""`rcxl plain`, on workbooks such as users write."""

import io
import zipfile

import openpyxl
import pytest
from openpyxl.chart import LineChart, Reference
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.table import Table
from pytest import approx
from release import RELEASED
from support import mn, run, saved, stored_values
from support.calc import driven
from support.plain import OLD_FUNCTIONS, ROUNDS, formulas, functions, plain, without_values

from rcxl.copies.plain.reasons import with_reasons
from rcxl.core.errors import InputError
from rcxl.inputs.ranges import CellError
from rcxl.recalc.recalculated import Recalculated
from rcxl.xlsx.draft import Draft

MN = "RC_MN({},20,{},4000,60000)"
NUM, VALUE = CellError("#NUM!"), CellError("#VALUE!")


def beams(**cells):
    """Widths in A2:A4 and areas in B2:B4, as the table Beams. A2 is also named `width`."""
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title = "Beams"
    for row in (["b", "As"], [12, 3], [14, 2], [16, 4]):
        sheet.append(row)
    sheet.add_table(Table(displayName="Beams", ref="A1:B4"))
    book.defined_names["width"] = DefinedName("width", attr_text="Beams!$A$2")
    for place, value in cells.items():
        if ":" in place:
            place, value = place.split(":")[0], ArrayFormula(place, value)
        sheet[place] = value
    return book


def filled_down(pattern, column="D"):
    return {f"{column}{row}": pattern.replace("@", str(row)) for row in (2, 3, 4)}


def named():
    book = beams(D2="=strength/2")
    text = MN.format("Beams!$A$2", 3)
    book.defined_names["strength"] = DefinedName("strength", attr_text=text)
    return book


def two_sheets():
    book = beams(D2="='Bob''s loads'!B1")
    other = book.create_sheet("Bob's loads")
    other["A1"], other["B1"] = 3, "=" + MN.format("Beams!A2", "A1")
    book.create_sheet("Workings")["A1"] = "mine"
    return book


def with_a_shared_formula():
    """As Excel stores one that is filled down. Its results are empty text until a beam fails."""
    cells = filled_down('=IF(D@>150,"","NG")', "E") | {"F2": '=COUNTIF(E2:E4,"NG")'}
    draft = Draft(saved(beams(**filled_down("=" + MN.format("A@", "B@")), **cells)))
    for row in (2, 3, 4):
        element = draft.edit("xl/worksheets/sheet1.xml").find(f".//{{*}}c[@r='E{row}']/{{*}}f")
        element.attrib.update({"t": "shared", "si": "0"} | ({"ref": "E2:E4"} if row == 2 else {}))
        element.text = element.text if row == 2 else None
    return draft.to_bytes()


WIDER = {"A2": 18.0}
LIVE = {
    "a name": (beams(D2="=" + MN.format("width", "B2")), WIDER, {"D2": mn(18)}),
    "a call in a name": (named(), WIDER, {"D2": mn(18) / 2}),
    "other sheets": (two_sheets(), WIDER, {"D2": mn(18)}),
    "nested calls": (
        beams(C2="3#8", D2="=1+" + MN.format("A2", "MAX(1,RC_AREA(C2))")),
        {"C2": "3#9+2#8"},
        {"D2": 1 + mn(12, A_s=4.58)},
    ),
    "filled down": (
        beams(**filled_down("=" + MN.format("A@", "B@"))),
        {"A3": 20.0, "B4": -1.0},
        {"D2": mn(12), "D3": mn(20, A_s=2), "D4": NUM},
    ),
    "a shared formula": (with_a_shared_formula(), {"B3": 1.0}, {"F2": 1}),
    "errors that are put right": (
        beams(B3="oops", E2="=SUM(D2:D4)", **filled_down("=" + MN.format("A@", "B@"))),
        {"B3": 3.0},
        {"E2": mn(12) + mn(14) + mn(16, A_s=4)},
    ),
    "a table's columns": (
        beams(**filled_down("=" + MN.format("Beams[[#This Row],[b]]", "Beams[[#This Row],[As]]"))),
        {"A4": 20.0},
        {"D2": mn(12), "D4": mn(20, A_s=4)},
    ),
    "ranges": (
        beams(**{"D2:D4": "=" + MN.format("A2:A4", "B2:B4"), "E2": "=D3*2"}),
        {"A3": 20.0},
        {"D2": mn(12), "D3": mn(20, A_s=2), "E2": 2 * mn(20, A_s=2)},
    ),
    "no unit in a labelled table": (
        beams(**{"F1:H30": "=RC_FLEXURE(A2,20,B2,4000,60000)"}, E2="=COUNTIF(H1:H30,0)"),
        WIDER,
        {"E2": 0},
    ),
    "a sum over ranges": (
        beams(D2="=SUMPRODUCT(" + MN.format("A2:A4", 3) + ")"),
        WIDER,
        {"D2": mn(18) + mn(14) + mn(16)},
    ),
    "a caught refusal": (
        beams(D2=f'=IFERROR({MN.format("A2", "B2")},"no")'),
        {"B2": "oops"},
        {"D2": "no"},
    ),
    "a branch not taken": (
        beams(D2=f'=IF(B2="",7,{MN.format("A2", "B2")})'),
        {"B2": None},
        {"D2": 7},
    ),
    "a blank": (beams(D2="=" + MN.format("A2", "B2")), {"B2": None}, {"D2": VALUE}),
    "an error": (
        beams(C2="=1/B2", D2="=" + MN.format("A2", "C2")),
        {"B2": 0.0},
        {"D2": CellError("#DIV/0!")},
    ),
    "a strength in the wrong unit": (
        beams(C2=4000, D2="=RC_MN(A2,20,B2,C2,60000)"),
        {"C2": 4.0},
        {"D2": NUM},
    ),
    "another edition": (
        beams(C2="318-19", D2="=RC_BETA1(5000,C2)"),
        {"C2": "318-14"},
        {"D2": VALUE},
    ),
    "metric bars": (
        beams(C2="3Ø16", D2='=RC_AREA(C2,"318M-19")'),
        {"C2": "5Ø20"},
        {"D2": 500 * 3.141592653589793},
    ),
    "bars that it cannot read": (beams(C2="4#8", D2="=RC_AREA(C2)"), {"C2": "4#8x"}, {"D2": VALUE}),
}


def shown(sheet, wanted):
    return {place: sheet(openpyxl.utils.coordinate_to_tuple(place)) for place in wanted}


def expected(wanted):
    return {place: approx(v, 1e-9) if type(v) is float else v for place, v in wanted.items()}


@pytest.mark.parametrize("case", LIVE)
def test_the_copy_follows_an_edit(case):
    book, edits, wanted = LIVE[case]
    data = plain(book).data
    assert functions(data) <= OLD_FUNCTIONS
    after = Recalculated(data, {f"Beams!{place}": value for place, value in edits.items()})
    assert shown(lambda at: after.calculation.value(after.book.first, at), wanted) == expected(
        wanted
    )
    assert after.warnings == []


def test_libreoffice_follows_the_first_edit(tmp_path):
    jobs = []
    for number, (book, edits, _) in enumerate(LIVE.values()):
        (path := tmp_path / f"{number}.xlsx").write_bytes(plain(book).data)
        jobs.append({"path": str(path), "steps": [{f"Beams!{k}": v for k, v in edits.items()}]})
    found = {
        case: shown(lambda at, rows=sheets["Beams"]: rows[at[0] - 1][at[1] - 1], LIVE[case][2])
        for case, (sheets,) in zip(LIVE, driven(jobs, tmp_path / "profile"), strict=True)
    }
    assert found == {case: expected(wanted) for case, (*_, wanted) in LIVE.items()}


def test_a_variable_of_let_is_followed():
    text = "=_xlfn.LET(_xlpm.w,A2+2," + MN.format("_xlpm.w", "B2") + ")"
    after = Recalculated(plain(beams(D2=text)).data, {"Beams!A2": 18.0})
    assert after.calculation.value(after.book.first, (2, 4)) == approx(mn(20))


def test_it_is_stored_with_its_values_and_shows_its_steps():
    book = stored_values(plain(beams(D2="=" + MN.format("A2", "B2"))).data)
    assert book["Beams"]["D2"].value == approx(mn(12))
    steps = {row[1]: row[3:6] for row in book["Workings"].values}
    assert steps["a"][:2] == (approx(3 * 60 / (0.85 * 4 * 12)), "in")
    assert steps["β1"][::2] == (0.85, "22.2.2.4.3")


def test_a_repeated_call_is_written_once():
    once = plain(beams(D2="=" + MN.format("A2", "B2")))
    twice = plain(beams(D2="=" + MN.format("A2", "B2"), F7="=2*" + MN.format("A2", "B2")))
    assert (twice.count, twice.cells) == (2, once.cells)


def test_a_filled_down_formula_takes_one_row_of_workings_for_each_row():
    book = stored_values(plain(beams(**filled_down("=" + MN.format("A@", "B@")))).data)
    rows = [row for row in book["Workings by row"].values if row[1] == "OK"]
    assert [row[0] for row in rows] == [2, 3, 4]


def test_a_formula_that_is_moved_to_another_row_gives_no_other_rows_number():
    """Sorting moves the inputs and the formulas. The workings must not answer for the old row."""
    book = openpyxl.load_workbook(
        io.BytesIO(plain(beams(**filled_down("=" + MN.format("A@", "B@")))).data)
    )
    sheet = book["Beams"]
    sheet["D2"], sheet["D4"] = sheet["D4"].value, sheet["D2"].value
    after = Recalculated(saved(book))
    found = [after.calculation.value(after.book.first, (row, 4)) for row in (2, 3, 4)]
    assert [type(each) for each in found] == [CellError, float, CellError]


def test_the_reason_for_an_error_is_beside_the_workings():
    data = plain(beams(D2="=" + MN.format("A2", "B2"))).data
    first, *_ = with_reasons(Recalculated(data, {"Beams!A2": -12.0}))
    assert first.reason.startswith("Refused: b ")


def test_the_users_own_things_stay_as_they_are():
    book = beams(D2="=" + MN.format("A2", "B2"), E2="=D2*0.9", F2="RC_MN(1) is text")
    sheet, chart = book.active, LineChart()
    sheet["D2"].number_format = "0.0"
    sheet.add_data_validation(rule := DataValidation("list", formula1='"12,14"'))
    rule.add("A2")
    chart.add_data(Reference(sheet, 1, 2, 1, 4))
    sheet.add_chart(chart, "H1")
    data = plain(book).data
    after = openpyxl.load_workbook(io.BytesIO(data))
    sheet = after["Beams"]
    assert (sheet["E2"].value, sheet["F2"].value) == ("=D2*0.9", "RC_MN(1) is text")
    assert sheet["D2"].number_format == "0.0"
    assert [each.formula1 for each in sheet.data_validations.dataValidation] == ['"12,14"']
    assert (list(sheet.tables), list(after.defined_names)) == (["Beams"], ["width"])
    assert "xl/charts/chart1.xml" in zipfile.ZipFile(io.BytesIO(data)).namelist()


def test_a_label_that_looks_like_a_formula_stays_text():
    book = beams(D6="=" + MN.format("A2", "B2"))
    book.active.cell(6, 1, '=HYPERLINK("x") <b>&').data_type = "s"
    data = plain(book).data
    assert "HYPERLINK" not in functions(data)
    assert 'Beams!D6: =HYPERLINK("x") <b>&' in formulas(data)[0]["workings"][1].values()


@pytest.mark.parametrize(
    ("formula", "reason"),
    [
        ('=RC_EXPLAIN("RC_BETA1",5000)', "the Workings sheet takes its place"),
        ("=RC_NOTHING(1)", "RC_NOTHING"),
        ("=RC_BETA1(ROW()*2000)", "put it in its own cell"),
        ('=RC_BETA1(INDIRECT("A2")*400)', "put it in its own cell"),
        ('=RC_BETA1(5000,"318-99")', "one edition"),
        ("=INDEX(RC_DESIGN_FOOTING(A2),1,2)", "tries too many designs"),
    ],
)
def test_a_call_that_cannot_be_written_out_is_refused_by_its_cell(formula, reason, tmp_path):
    (source := tmp_path / "in.xlsx").write_bytes(saved(beams(C2='=RC_AREA("#8")', D2=formula)))
    result = run("plain", source, "-o", tmp_path / "out.xlsx")
    assert result.exit_code == 2
    assert "Beams!D2 cannot be written out" in result.stderr
    assert reason in result.stderr
    assert list(tmp_path.iterdir()) == [source]


def test_workings_that_would_be_too_large_are_refused_before_anything_is_calculated(
    tmp_path, monkeypatch
):
    calls = {
        f"D{row}": f'=RC_COLUMN_RATIO(A{row},100,50,18,18,"8#9",2.5,4000,60000)'
        for row in range(2, 3002)
    }
    (source := tmp_path / "in.xlsx").write_bytes(saved(beams(**calls)))
    monkeypatch.delattr("rcxl.recalc.recalculated.Calculation")
    result = run("plain", source, "-o", tmp_path / "out.xlsx")
    assert result.exit_code == 2
    assert "its 3,000 calls of RC_COLUMN_RATIO cannot be written out" in result.stderr


def test_a_call_in_a_dropdown_is_refused():
    book = beams(D2='=RC_AREA("#8")')
    book.active.add_data_validation(rule := DataValidation("custom", formula1="RC_AREA(C2)>0"))
    rule.add("C2")
    with pytest.raises(InputError, match="put its call in a cell"):
        plain(book)


def test_a_workbook_with_no_call_needs_no_copy():
    with pytest.raises(InputError, match="uses no RC_ function"):
        plain(beams())


def test_the_command_leaves_the_original_alone(tmp_path):
    data = saved(beams(D2="=" + MN.format("A2", "B2")))
    (source := tmp_path / "in.xlsx").write_bytes(data)
    assert run("plain", source, "-o", source).exit_code == 2
    result = run("plain", source, "-o", tmp_path / "out.xlsx")
    assert (result.exit_code, source.read_bytes()) == (0, data)
    assert "1 formula written out" in result.stdout


@pytest.mark.slow
def test_a_new_plain_sheet_designs_and_the_copy_of_a_tab_keeps_the_design_that_it_had(tmp_path):
    new, live, copy = (tmp_path / f"{name}.xlsx" for name in ("new", "live", "copy"))
    assert run("new", "wall-footing", "--plain", "--set", "fc=3500", "-o", new).exit_code == 0
    assert not any(name.startswith("RC_") for name in functions(new.read_bytes()))
    names = Recalculated(new.read_bytes(), {"w_dead": 16.0}).names()
    assert (names["B"], names["B_used"], names["verdict"]) == (None, (16 + 8) / 4, "Valid")

    run("new", "wall-footing", "-o", live)
    assert "today's is typed in for you: B, h" in run("plain", live, "-o", copy).stderr
    names = Recalculated(copy.read_bytes(), {"w_dead": 16.0}).names()
    assert (names["B"], names["verdict"]) == ((12 + 8) / 4, "Invalid")


def test_a_blank_design_in_a_users_call_is_stored_as_the_copy_fills_it_in():
    inputs = '{"w_dead",2;"w_live",1;"t",8;"qa",2;"fc",3000;"fy",60000;"MW",1.5}'
    copy = plain(beams(D2=f'=VLOOKUP("B_used",RC_RESULTS("wall-footing",{inputs}),2,FALSE)'))
    again = Recalculated(without_values(copy.data))
    assert stored_values(copy.data)["Beams"]["D2"].value == again.calculation.value(
        again.book.first, (2, 4)
    )
    assert "follows a direct rule" in copy.notes[0]


def test_a_copied_sheet_gives_errors_where_its_inputs_differ_from_the_workings(tmp_path):
    """The workings stay with the original. Row 3 is the same in both, and so is right."""
    cells = filled_down("=" + MN.format("A@", "B@"))
    cells |= {"E2": "=" + MN.format("width", "RC_AREA(C2)"), "C2": "3#9"}
    cells |= {"F2:F4": "=" + MN.format("A2:A4", 3), "G2": "=" + MN.format("A4", 3)}
    (path := tmp_path / "beams.xlsx").write_bytes(plain(beams(**cells)).data)
    edits = {"Copy!A2": 13, "Copy!C2": "2#5"}
    job = {"path": str(path), "steps": [{"copy sheet": ["Beams", "Copy"]}, edits]}
    ((before, after),) = driven([job], tmp_path / "profile")
    assert before["Copy"] == before["Beams"] == after["Beams"]
    rows = [row[3:] for row in after["Copy"][1:4]]
    failed = [[type(cell) is CellError for cell in row] for row in rows]
    assert failed == [[True, True, True, False], *[[False, False, True, False]] * 2]
    assert (rows[1][0], rows[0][3]) == approx((mn(14, A_s=2), mn(16)))


STORED = [
    path
    for path in sorted(RELEASED.glob("0.1.0/*.xlsx"))
    if ROUNDS or path.stem in ("beam-check", "lap-table", "schedule-of-beams")
]


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_a_released_workbook_converts_with_its_values(path):
    before, after = stored_values(path.read_bytes()), stored_values(plain(path.read_bytes()).data)
    for sheet in before:
        cells = [cell for row in sheet.iter_rows() for cell in row if cell.value is not None]
        assert [after[sheet.title][cell.coordinate].value for cell in cells] == [
            approx(cell.value, 1e-3, 1e-3) if type(cell.value) in (int, float) else cell.value
            for cell in cells
        ]

"""`rcxl new --into`: a tab is added, and nothing of the file is lost."""

import io
import json
import zipfile

import openpyxl
import pytest
from lxml import etree
from openpyxl.chart import BarChart, Reference
from openpyxl.formatting.rule import CellIsRule
from openpyxl.styles import Font
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.table import Table
from pytest import approx
from support import ROOT, run, saved

from rcxl.xlsx.draft import Draft

DOUBLY = "doubly-reinforced-beam"
MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
SHARED = {"[Content_Types].xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"}


def parts(data):
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        return {name: package.read(name) for name in package.namelist()}


def values(path):
    return json.loads(run("recalc", path, "--json").stdout)


def office_workbook():
    """With a chart sheet ahead of the worksheet, and parts that no spreadsheet library keeps."""
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title = "Loads"
    for row in (["floor", "load"], ["Roof", 40], ["Level 2", "=Macro(B2)"]):
        sheet.append(row)
    sheet["B2"].number_format, sheet["B2"].font = '0.0" kip"', Font(italic=True)
    sheet.add_table(Table(displayName="Floors", ref="A1:B3"))
    sheet.conditional_formatting.add("B2", CellIsRule("equal", ["1"], font=Font(strike=True)))
    chart = BarChart()
    chart.add_data(Reference(sheet, 2, 1, 2, 3))
    book.create_chartsheet("Plot", 0).add_chart(chart)
    book.defined_names["fc"] = DefinedName("fc", attr_text="Loads!$B$2")
    draft = Draft(saved(book))
    for kind, body in (
        ("vbaProject", b"\x00macro"),
        ("pivotCacheDefinition", f'<pivotCacheDefinition xmlns="{MAIN}"/>'.encode()),
        ("calcChain", f'<calcChain xmlns="{MAIN}"><c r="B3" i="2"/></calcChain>'.encode()),
    ):
        draft.create("xl/workbook.xml", kind, f"xl/{kind}{{}}.bin", kind, body)
    return draft.to_bytes()


def looks(sheet):
    def look(cell):
        return repr((cell.value if cell.data_type != "f" else "", cell.number_format)), [
            repr(each) for each in (cell.font, cell.fill, cell.border, cell.alignment)
        ]

    rules = [
        (str(each.sqref), [r.dxf for r in each.rules]) for each in sheet.conditional_formatting
    ]
    cells = [look(cell) for row in sheet["A6:E20"] for cell in row]
    checks = [(str(each.sqref), each.formula1) for each in sheet.data_validations.dataValidation]
    printed = sheet.print_area.partition("!")[2], sheet.print_title_rows, len(sheet._charts)
    return cells, rules, checks, printed


def test_every_other_part_stays_and_the_tab_looks_as_its_template_does(tmp_path):
    (job := tmp_path / "job.xlsm").write_bytes(before := office_workbook())
    assert run("new", DOUBLY, "--into", job, "--name", "B2", "--set", "fc=5000").exit_code == 0
    old, new = parts(before), parts(job.read_bytes())
    assert {name for name in old if old[name] != new[name]} == SHARED
    styles = [etree.fromstring(each["xl/styles.xml"]) for each in (old, new)]
    for group in styles[0]:
        kept = styles[1].find(group.tag)[: len(group)]
        assert list(map(etree.tostring, kept)) == list(map(etree.tostring, group))

    book = openpyxl.load_workbook(job)
    assert book.sheetnames == ["Plot", "Loads", "B2"]
    assert {k: v.attr_text for k, v in book.defined_names.items()} == {"fc": "Loads!$B$2"}
    ((title, address),) = book["B2"].defined_names["fc"].destinations
    assert (title, book["B2"][address].value) == ("B2", 5000)
    assert not book["B2"].sheet_view.tabSelected
    run("new", DOUBLY, "-o", tmp_path / "one.xlsx")
    assert looks(book["B2"]) == looks(openpyxl.load_workbook(tmp_path / "one.xlsx").active)
    assert [name for name in new.keys() - old.keys() if b"Calculation!" in new[name]] == []


def test_a_missing_job_is_made_and_later_tabs_take_its_title_block_and_edition(tmp_path):
    job = tmp_path / "job.xlsx"
    block = "--set", "firm=Acme", "--set", "job=24-007", "--set", "by=AB"
    assert run("new", "anchorage", "--into", job, "--code", "318M-14", *block).exit_code == 0
    styles = parts(job.read_bytes())["xl/styles.xml"]
    assert run("new", "anchorage", "--into", job).exit_code == 0
    assert parts(job.read_bytes())["xl/styles.xml"] == styles
    found = values(job)
    names = ("firm", "job", "member", "code", "by", "fc")
    assert [found[f"'anchorage 2'!{each}"] for each in names] == [
        *("Acme", "24-007", "anchorage 2", "318M-14"),
        *(None, 28),
    ]


def test_a_plain_tab_is_live_under_any_name_beside_a_released_sheet(tmp_path):
    job = tmp_path / "job.xlsx"
    job.write_bytes((ROOT / "tests/released/0.2.0/anchorage.xlsx").read_bytes())
    assert run("new", "anchorage", "--plain", "--into", job, "--name", "Bob's A=1").exit_code == 0
    result = run("recalc", job, "--set", "'Bob''s A=1'!fc=6000", "--json")
    found = json.loads(result.stdout)
    assert result.exit_code == 0
    assert found["'Bob''s A=1'!ld"] == approx(found["ld"] * (4000 / 6000) ** 0.5)


@pytest.mark.parametrize(
    ("args", "words"),
    [
        (["--name", "LOADS"], "already"),
        (["--name", "plot"], "already"),
        (["--name", "B1/B2"], "cannot name a tab"),
        (["--name", "'B1"], "cannot name a tab"),
        (["--name", "x" * 32], "1 to 31"),
        (["--name", ""], "1 to 31"),
        (["--name", "History"], "keeps the name"),
        (["--set", "Loads!B2=1"], "not on the new tab"),
        (["--set", "nothing=1"], "not a defined name"),
        (["--link", "fc=Nowhere!fc"], "no sheet"),
        (["--link", "fc=4000"], "reads no tab"),
        (["--link", "fc=Loads!B2*("], "not a formula"),
        (["--link", "fc=Loads!B3"], "which is blank or an error"),
        (["--link", "fc=Loads!B2", "--set", "FC=1"], "both"),
        (["-o", "other.xlsx"], "leave out -o"),
    ],
    ids=str,
)
def test_a_refusal_leaves_the_file_as_it_was(tmp_path, args, words):
    (job := tmp_path / "job.xlsm").write_bytes(before := office_workbook())
    result = run("new", "anchorage", "--into", job, *args)
    assert (result.exit_code, words in result.stderr) == (2, True), result.stderr
    assert (job.read_bytes(), list(tmp_path.iterdir())) == (before, [job])

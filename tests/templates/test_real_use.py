"""The sheets in LibreOffice, as engineers use them: copied, dragged, added to and printed."""

import re
import subprocess
import zipfile

import openpyxl
import pytest
from pytest import approx
from support import ROOT, libreoffice_convert, needs_libreoffice, run, saved
from support.calc import driven
from support.plain import without_values

from rcxl import templates
from rcxl.core.code import CODES
from rcxl.hosts.libreoffice import install
from rcxl.recalc.recalculated import Recalculated, input_cell
from rcxl.xlsx.addresses import Area, cell_name
from rcxl.xlsx.book import Book
from workbooks import PLAIN

pytestmark = needs_libreoffice
CODE, TAB = CODES["318-19"], "Calculation"


def kept(name):
    """The plain copy, which another test holds to its script."""
    return PLAIN[CODE.name] / f"{name}.xlsx"


def shown(path, rows, name):
    """In rows that have not moved."""
    row, column = openpyxl.utils.coordinate_to_tuple(
        Book(path.read_bytes()).name(name, None).formula.split("!")[1].replace("$", "")
    )
    return rows[row - 1][column - 1]


@pytest.fixture(params=["plain", "add-in"])
def edited(request, tmp_path):
    """Takes a template and its steps. Gives the file, and the sheets after each step."""

    def edit(name, *steps, **options):
        path, profile = kept(name), tmp_path / "profile"
        if request.param == "add-in":
            book = Recalculated(templates.build(name, CODE))
            (path := tmp_path / "live.xlsx").write_bytes(book.to_bytes())
            install(profile)
        return path, driven([{"path": str(path), "steps": steps, **options}], profile)[0]

    return edit


def test_a_copied_tab_is_a_member_of_its_own_with_its_own_charts(edited, tmp_path):
    name, bars, area = "beam-check", "bars", "As_prov"
    steps = {"copy sheet": [TAB, "B2"]}, {f"B2!{bars}": "(2) #5"}, {f"{TAB}!{bars}": "5-#8"}
    path, (*_, last) = edited(name, *steps, save=str(save := tmp_path / "saved.xlsx"))
    assert [shown(path, last[tab], area) for tab in (TAB, "B2")] == approx([5 * 0.79, 2 * 0.31])
    assert shown(path, last["B2"], "verdict") == "Invalid"
    with zipfile.ZipFile(save) as parts:
        charts = [parts.read(f"xl/charts/chart{n}.xml").decode() for n in (1, 2)]
    assert [set(re.findall(r"<c:f>(\w+)!", each)) for each in charts] == [
        {TAB},
        {"B2"},
    ]


def test_a_tab_that_a_script_copies_with_no_names_reads_its_own_inputs():
    book = openpyxl.load_workbook(kept("beam-check"))
    cell = cell_name(input_cell(Book(kept("beam-check").read_bytes()), "bars")[1])
    book.copy_worksheet(book[TAB])[cell] = "2#5"
    after = Recalculated(saved(book))
    sheets = list(after.book.sheets.values())
    at = after.calculation.cell_of(after.book.name("As_prov", None))[1]
    assert [after.calculation.value(each, at) for each in sheets] == approx([4 * 1.0, 2 * 0.31])


@pytest.mark.parametrize("kind", ["plain", "add-in"])
def test_after_an_edit_of_the_layout_the_banner_says_so_and_nothing_reads_ok(kind, tmp_path):
    path, profile = kept("footing"), tmp_path / "profile"
    if kind == "add-in":
        path = ROOT / "workbooks" / "footing.xlsx"
        install(profile)
    book = Book(path.read_bytes())

    def at(name, down=0, across=0):
        row, column = input_cell(book, name)[1]
        return f"{TAB}!{cell_name((row + down, column + across))}"

    checks = Area.parse(book.name("rcxl_checks", None).formula.split("!")[1])
    title = next(at for at, value in book.first.values.items() if value == "Equation")
    moved, stray, over = "The layout was changed", "Something was typed", "A result was typed"
    edits = [
        (moved, {"drag": ["PL", "HL_2", 1], at("PL"): 400}),
        (moved, {"insert row": "PW"}),
        (moved, {at("PL", 0, -1): "Lateral", at("PW", 0, -1): "Live"}),  # as a sort leaves them
        (stray, {at("HW_2", 0, 1): 50}),
        (over, {f"{TAB}!{cell_name((checks.top, checks.left + 5))}": 9}),
        (over, {f"{TAB}!P{title[0] + 2}": 1}),
        ("PL = 'an empty link'" if kind == "add-in" else "PL must be", {"PL": '=""'}),
    ]
    jobs = [{"path": str(path), "steps": [step], "printed": True} for _, step in edits]
    for (words, _), (sheets,) in zip(edits, driven(jobs, profile), strict=True):
        cells = [cell for row in sheets[TAB] for cell in row]
        assert (sheets[TAB][3][0][:12], words in sheets[TAB][3][0]) == ("Not checked.", True)
        assert "Valid" not in cells
        assert {*map(type, cells)} <= {str, float}


def test_a_tab_that_libreoffice_has_saved_is_recalculated_and_copied_with_no_remark(tmp_path):
    install(tmp_path / "profile")
    job = {"path": str(ROOT / "workbooks" / "wall-footing.xlsx"), "steps": [{"qa": 5}]}
    driven([job | {"save": str(path := tmp_path / "saved.xlsx")}], tmp_path / "profile")
    done = run("recalc", path)
    assert (done.exit_code, done.stderr) == (0, "")
    done = run("plain", path, "-o", tmp_path / "plain.xlsx")
    assert (done.exit_code, done.stderr.count("\n")) == (0, 1)  # that the design is typed in


@pytest.mark.slow
def test_every_plain_sheet_passes_its_example_in_turkish(tmp_path):
    """There the lower case of I has no dot, and a comma is the decimal point."""
    jobs = []
    for name in templates.names():
        (path := tmp_path / f"{name}.xlsx").write_bytes(without_values(kept(name).read_bytes()))
        jobs.append({"path": str(path), "steps": [{}], "printed": True})
    jobs[0]["steps"].append({"project": '=LOWER("I")'})
    found = driven(jobs, tmp_path / "profile", "tr-TR")
    assert "\N{LATIN SMALL LETTER DOTLESS I}" in str(found[0][-1]) or "LOWER" in str(found[0][-1])
    verdicts = {
        n: shown(kept(n), f[0][TAB], "verdict")
        for n, f in zip(templates.names(), found, strict=True)
    }
    assert verdicts == dict.fromkeys(verdicts, "Valid")


@pytest.mark.slow
@pytest.mark.parametrize("edition", PLAIN)
@pytest.mark.parametrize(
    ("name", "most"), [("beam-design", 4), ("footing", 5), ("column", 6), ("continuous-beam", 8)]
)
def test_the_whole_workbook_prints_its_steps_on_a_few_pages(name, most, edition, tmp_path):
    pdf = libreoffice_convert(PLAIN[edition] / f"{name}.xlsx", "pdf", tmp_path)
    done = subprocess.run(["pdftotext", "-layout", pdf, "-"], capture_output=True, check=True)
    text = done.stdout.decode()
    assert text.count("\f") <= most
    assert re.search(r"Cc = 0[.]85·f′c\S* / 1000 +[\d.]+ +(kip|kN) +22[.]2[.]2[.]4[.]1", text)
    assert not re.search("Part of what follows|do not fit|#[A-Z/]+[!?]", text)

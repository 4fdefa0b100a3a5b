"""The report of each template."""

import re

import openpyxl
import pypdf
import pytest
from support import run
from support.reports import MARKUP, Page, missing, new, text_of

from rcxl.templates import names

UNDRAWN = ("anchorage", "design-aids", "lap-table")


@pytest.mark.parametrize("name", names())
def test_every_template_is_valid_and_drawn_with_no_address_or_formula(tmp_path, name):
    page = Page(new(tmp_path, name, "318M-19"))
    assert (page.status, page.verdict[:26]) == (0, "Valid: every check passes.")
    assert any("To scale" in each for each in page.texts("//figcaption")) == (name not in UNDRAWN)
    assert not re.search(
        r"![A-Z]+\d|=RC_|refuses|doesnotdraw|couldnotbe|\bnan\b", text_of(page.path)
    )
    steps = [tuple(row[1:]) for row in page.rows("steps") if row[1].count("=") > 2]
    assert [row for row in steps if steps.count(row) > 1 and "OK" not in row[0]] == []


@pytest.mark.parametrize(
    ("name", "most"), [("beam-design", 4), ("beam-shear", 4), ("column", 6), ("design-aids", 3)]
)
def test_it_keeps_within_its_pages_on_the_shorter_paper(tmp_path, name, most):
    book = new(tmp_path, name)
    result = run("report", book)
    assert (result.exit_code, result.stderr) == (0, "")
    assert len(pypdf.PdfReader(book.with_suffix(".pdf")).pages) <= most


def test_the_first_page_has_the_title_block_the_verdict_the_drawing_and_the_checks(tmp_path):
    block = {"project": MARKUP, "member": "B-12", "by": "AB", "checked": "CD"}
    book = new(tmp_path, "beam-design", **block)
    before = book.read_bytes()
    run("report", book)
    first = pypdf.PdfReader(book.with_suffix(".pdf")).pages[0]
    text = re.sub(r"\s", "", first.extract_text())
    wanted = [*block.values(), "ACI 318-19", "Valid", "1.5 in clear cover", "Demand", "9.5.1.1"]
    assert [each for each in wanted if each.replace(" ", "") not in text] == []
    assert (len(first.images), book.read_bytes() == before) == (0, True)
    page = Page(book)
    assert not missing(page.path, MARKUP)
    assert page.tree.xpath("//script | //link | //*[@src]") == []


def test_a_failing_beam_says_so_with_its_demand_capacity_ratio_and_clause(tmp_path):
    """Mu = 4.0125 × 24² / 8, and φMn = 0.9 × 142.2 × (21.5 − 0.252) / 12."""
    page = Page(new(tmp_path, "beam-design", own_bars="3#8"))
    assert (page.status, page.verdict) == (
        1,
        "Invalid: 1 check fails. Governing ratio 1.27, in flexure.",
    )
    row = ["Flexure: 1.2D + 1.6L", "Mu=288.9kip·ft", "φMn=226.6kip·ft", "1.27", "9.5.1.1", "FAIL"]
    assert row in page.rows("checks")
    assert page.texts("//h2")[:4] == ["Checks", "Summary", "Given", "Calculation"]
    (least,) = page.tree.xpath("//tr[td='Least ratio of tension steel in a beam']")
    assert [len(least.xpath(f".//{tag}")) for tag in ("mfrac", "msqrt")] == [2, 2]
    assert [each.text_content() for each in least.find_class("governs")] == ["200"]


def test_a_design_does_not_borrow_the_strain_of_the_section_that_is_checked_later(tmp_path):
    """The top bars yield in both, at c = 0.375 × 30 in the design and at 11.66 in the check."""
    rows = Page(new(tmp_path, "doubly-reinforced-beam", "318-11")).rows("steps")
    design = rows[: [row[0] for row in rows].index("Area required")]
    (strain,) = [row[1] for row in design if row[0] == "Strain at depth d′"]
    assert "11.25−2.5" in strain


def test_of_many_load_cases_only_the_one_that_governs_is_worked(tmp_path):
    page = Page(new(tmp_path, "column", case_5="Crane", Pu_5=500, Mux_5=330, Muy_5=0))
    assert any(each.endswith(": Crane") for each in page.texts("//h3"))
    assert not missing(page.path, "1.4D", "0.9D + W")
    assert sum(row[0].startswith("Stress block depth") for row in page.rows("steps")) == 1


def test_a_member_with_no_design_says_why_on_its_first_page(tmp_path):
    page = Page(new(tmp_path, "wall-footing", "318M-19", h=200))
    assert page.status == 1
    assert page.verdict.startswith("Not checked. no footing of these sizes")


def test_a_plain_copy_is_worked_as_its_original_is(tmp_path):
    run("new", "corbel", "--plain", "-o", tmp_path / "plain.xlsx")
    page = Page(tmp_path / "plain.xlsx")
    assert page.verdict.startswith("Valid")
    assert page.rows("steps") == Page(new(tmp_path, "corbel")).rows("steps") != []


@pytest.mark.parametrize(
    ("name", "value", "inputs", "said"),
    [
        ("bars_used", "2#4", {}, "A result was typed over"),
        ("verdict", "Valid", {"bars": "2#4"}, "The sheet's verdict is Valid, and its inputs give"),
    ],
)
def test_a_result_that_was_typed_over_never_passes(tmp_path, name, value, inputs, said):
    book = openpyxl.load_workbook(path := new(tmp_path, "corbel", **inputs))
    ((sheet, cell),) = book.defined_names[name].destinations
    book[sheet][cell] = value
    book.save(path)
    page = Page(path)
    assert (page.status, missing(page.path, said), run("recalc", path).exit_code) == (1, [], 1)


def test_a_tables_values_stand_under_their_headings(tmp_path):
    page = Page(new(tmp_path, "footing", MD_1=25))
    (grid,) = page.tree.xpath("//table[@class='grid']")
    assert {len(row) for row in grid.xpath(".//tr")} == {len(grid.xpath(".//col"))}
    assert page.rows("grid")[1][:3] == ["Dead", "220", "25"]


def test_a_footings_checks_cite_the_earthquake_and_the_clause_that_governs(tmp_path):
    """Under 318-19 a footing that is near its two-way strength has a greater minimum."""
    loads = {"PD": 600, "PL": 300, "qa": 12, "MW_1": 900, "lateral": "Earthquake", "dowels": ""}
    rows = Page(new(tmp_path, "footing", **loads)).rows("checks")
    cases = [row[0].partition(": ")[2] for row in rows]
    assert (any("E" in each for each in cases), any("W" in each for each in cases)) == (True, False)
    assert {row[4] for row in rows if row[0].startswith("Minimum reinforcement")} == {"8.6.1.2"}


def test_the_zone_that_governs_shear_is_worked_and_listed_with_its_forces(tmp_path):
    """Vu = 100 − 86 × 32 / 168, where the second zone starts."""
    rows = Page(new(tmp_path, "beam-shear")).rows("checks")
    (zone,) = [row for row in rows if row[0] == "Shear: Left second zone"]
    assert (zone[1].partition("=")[2], zone[2][:3]) == ("83.62kip", "φVn")

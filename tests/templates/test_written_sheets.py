"""What holds for the sheets that are written in the small functions."""

import json

import pytest
from support import ROOT, template

from rcxl.core.code import CODES
from rcxl.recalc.recalculated import Recalculated
from rcxl.templates import build
from rcxl.xlsx.book import Book
from rcxl.xlsx.references import target

WRITTEN = ("anchorage", "design-aids", "doubly-reinforced-beam", "lap-table")


@pytest.mark.parametrize("name", WRITTEN)
def test_it_is_one_tab_with_every_name_its_own(name):
    book = Book(build(name, CODES["318-19"]))
    (sheet,) = book.sheets.values()
    released = json.loads((ROOT / "tests/released/0.2.0/interface.json").read_text("utf-8"))
    wanted = {*released["defined names"][name], "firm", "job", "revision"}
    assert [each for each in wanted if (sheet, each.lower()) not in book.names] == []
    assert [each for each in sheet.formulas.values() if "Calculation" in each] == []
    _, corner = target(book, book.name("rcxl_workings", sheet))
    assert corner.left > book.extent[1]


@pytest.mark.parametrize(
    ("name", "inputs", "banner"),
    [
        ("anchorage", {"l_avail": 10.0}, "NG: Anchorage length"),
        ("anchorage", {"As_req": 9.0}, "Not checked. The area required (As_req) is more than"),
        ("anchorage", {"bar": "oops"}, "Not checked. Size of the bars (bar) must be a bar size."),
        ("design-aids", {"rho": 0.03}, "NG: Steel ratio from ρmin to ρmax (9.3.3.1)"),
        ("design-aids", {"fy": 60.0}, "Not checked. fy = 60"),
        ("doubly-reinforced-beam", {"n": 4.0}, "NG: Tension steel"),
        ("doubly-reinforced-beam", {"ML": -5.0}, "Not checked. MD and ML have opposite signs"),
        ("doubly-reinforced-beam", {"b": "x"}, "Not checked. Width of the section (b) must be"),
        ("doubly-reinforced-beam", {"code": "x"}, "Not checked. Edition of ACI 318 (code) must"),
        ("lap-table", {"fc_2": 4.0}, "Not checked. fc"),
    ],
    ids=str,
)
def test_the_banner_says_what_fails_and_no_cell_holds_an_error(name, inputs, banner):
    book = Recalculated(build(name, CODES["318-19"]), inputs)
    assert book.calculation.value(book.book.first, (2, 1)).startswith(banner)
    assert (book.errors, book.verdicts()) == ([], {"verdict": "Invalid"})


def test_no_check_passes_on_a_dash():
    """A spreadsheet takes text to be more than any number."""
    found = template("doubly-reinforced-beam", fc=4)
    assert (found["phi_Mn"], found["strength_ok"], found["compression_steel"]) == ("–",) * 3


@pytest.mark.parametrize(
    ("typed", "verdict"), [((4.0, 60000.0), "Invalid"), ((None, None), "Valid")]
)
def test_a_row_of_the_design_aids_is_calculated_or_blank(typed, verdict):
    data = build("design-aids", CODES["318-19"])
    row = min(r for (r, c), value in Book(data).first.values.items() if (c, value) == (1, 3500))
    inputs = {f"Calculation!{column}{row}": v for column, v in zip("AB", typed, strict=True)}
    assert Recalculated(data, inputs).verdicts() == {"verdict": verdict}

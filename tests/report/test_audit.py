"""`rcxl report --cells`"""

import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.worksheet.formula import ArrayFormula
from support import run
from support.reports import MARKUP, missing, new

from rcxl.core import VERSION


@pytest.mark.parametrize("kind", ["pdf", "html"])
def test_it_holds_the_cells_and_the_steps_of_each_call_by_its_address(tmp_path, kind):
    book, out = new(tmp_path, "doubly-reinforced-beam", "318-11", by=MARKUP), tmp_path / f"a.{kind}"
    result = run("report", book, "-o", out, "--cells")
    assert (result.exit_code, result.stderr) == (0, "")
    cells = MARKUP, "ACI 318-11", f"rcxl {VERSION}", "982.7", "0.85 f′c over a"
    steps = "Calculation!C", "RC_AS_REQ", "10.2.7.3", "796 / 0.9 = 884.44 kip·ft"
    assert missing(out, *cells, *steps, "some rows or columns of Calculation") == []
    assert missing(out, "BeamSection")


def test_a_users_workbook_shows_each_row_of_a_range_and_says_what_is_wrong(tmp_path):
    book = openpyxl.Workbook()
    sheet = book.active
    for row in ([4000], [5000], [4]):
        sheet.append(row)
    sheet["B1"] = ArrayFormula("B1:B3", "=RC_BETA1(A1:A3)")
    sheet["AZ1"] = "far to the right"
    chart = BarChart()
    chart.add_data(Reference(sheet, 1, 1, 1, 3))
    sheet.add_chart(chart)
    book.save(tmp_path / "own.xlsx")
    out = tmp_path / "own.html"
    assert run("report", tmp_path / "own.xlsx", "-o", out, "--cells").exit_code == 1
    assert not missing(out, "Sheet!B1, value 2", "(5000 − 4000) / 1000 = 0.8", "Refused: fc = 4")
    assert not missing(out, "Sheet!B3 is #NUM!", "far to the right", "does not draw")

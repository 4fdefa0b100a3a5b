"""The main job: the doubly reinforced sheet and the check of given bars."""

import json
import re

import openpyxl
import pytest
from pytest import approx
from support import run, stored_values, template

from rcxl.core.code import CODES
from rcxl.recalc.recalculated import Recalculated
from rcxl.templates import build

DOUBLY = "doubly-reinforced-beam"


def test_an_invalid_verdict_names_the_check_that_fails(tmp_path):
    # The source's bars leave a strain of 0.0047, short of the 0.00507 that 318-19 asks.
    source = ["--set", "bar_c=No.6", "--set", "n_c=2", "--set", "code=318-19"]
    result = run("new", DOUBLY, "--code", "318-11", *source, "-o", tmp_path / "beam.xlsx")
    assert " is Invalid: Ductility" in result.stderr
    assert " is Invalid: Input check" not in result.stderr


def test_one_bad_input_is_explained_once_and_leaves_no_error_in_a_cell(tmp_path):
    path = tmp_path / "beam.xlsx"
    errors = run("new", DOUBLY, "--set", "fc=4", "-o", path).stderr
    assert errors.count("fc = 4 is outside the range") == 1
    sheet = openpyxl.load_workbook(path, data_only=True)["Calculation"]
    assert re.fullmatch(r"Not checked\. fc = 4 is outside the range.*", sheet["A2"].value)
    assert [cell for row in sheet.iter_rows() for cell in row if cell.data_type == "e"] == []


def test_the_main_job(tmp_path):
    path = tmp_path / "beam.xlsx"
    assert run("new", DOUBLY, "--code", "318-11", "-o", path).exit_code == 0
    book = openpyxl.load_workbook(path, data_only=True)

    def value(name):
        sheet, address = next(book.defined_names[name].destinations)
        return book[sheet][address].value

    published = {"d": 28.8, "dt": 30, "Mu": 796, "Rn": 982.7, "Rnt": 910.7, "Asc_req": 0.79}
    published |= {"As_req": 7.29, "As_min": 1.15, "Asc_prov": 0.88, "As_prov": 7.62}
    assert {name: value(name) for name in published} == approx(published, rel=0.004)
    assert [value(name) for name in ("n_c", "bar_c", "n", "bar")] == [2, "No.6", 6, "No.10"]

    result = run("recalc", path, "--set", "ML=190", "--set", "bar_c=No.8")
    assert (result.exit_code, result.stderr) == (0, "")
    assert result.stdout.split()[-1] == "Valid"
    names = json.loads(run("recalc", path, "--json").stdout)
    assert (names["Mu"], names["Asc_prov"]) == approx((1.2 * 430 + 1.6 * 190, 1.58))


def test_a_dropdown_reads_the_codes_bars_from_cells(tmp_path):
    path = tmp_path / "beam.xlsx"
    for code, first in (("318-19", "No.3"), ("318M-19", "Ø6")):
        run("new", DOUBLY, "--code", code, "-o", path)
        book = openpyxl.load_workbook(path, data_only=True)
        address = next(book.defined_names["bar"].destinations)[1].replace("$", "")
        rules = book["Calculation"].data_validations.dataValidation
        source = next(rule.formula1 for rule in rules if address in rule.sqref)
        assert book["Calculation"][source][0][0].value == first


def test_the_sources_bars_are_not_ductile_enough_for_318_19():
    names = template(DOUBLY, "318-11", code="318-19")
    assert names["eps_t"] == approx(0.0047, abs=5e-5)
    assert (names["tension_ok"], names["ductility_ok"]) == ("Valid", "Invalid")
    assert names["verdict"] == "Invalid"


def test_dead_load_alone_can_govern_and_hogging_moments_design_alike():
    assert template(DOUBLY, ML=10)["Mu"] == approx(1.4 * 430)
    names = template(DOUBLY, "318-11", MD=-430, ML=-175)
    assert (names["Mu"], names["As_req"]) == approx((-796, 7.29), rel=0.001)


def test_compression_steel_is_called_for_whenever_some_is_needed():
    names = template(DOUBLY, "318-11", ML=130)  # Rn is under Rnt, but d is less than dt
    assert names["Rn"] < names["Rnt"]
    assert (names["compression_steel"], names["Asc_req"] > 0) == ("Required", True)


@pytest.mark.parametrize(
    "change",
    [
        {"ML": -20},
        {"ML": None},
        {"MD": None},
        {"s": None},
        {"co": None},
        {"co": -3},
        {"co": 0},
        {"s": -1},
        {"d_c": None},
        {"n": 6.5},
        {"n": 5},
        {"n_c": None},
        {"n_c": -2},
        {"bar": "No.1*"},
        {"bar": ">No.9"},
        {"bar": None},
        {"fc": 4},
        {"fy": None},
        {"code": None},
        {"code": 299},
        {"code": "318M-11"},
    ],
    ids=str,
)
def test_no_slip_leads_to_valid(change):
    assert template(DOUBLY, "318-11", **change)["verdict"] == "Invalid"


def test_beam_check_reproduces_a_published_t_beam():
    given = {"b": 360, "h": 665, "bf": 1250, "hf": 80, "fc": 20.7, "fy": 345, "Mu": 1000}
    names = template("beam-check", "318M-19", **given, bars="8Ø32", bars_c=None)
    assert (names["phi_Mn"], names["verdict"]) == (approx(1087.4, rel=0.001), "Valid")


def test_beam_check_drops_the_flange_of_a_rectangle_and_under_hogging():
    expected = approx(0.9 * 240 * (21.5 - 240 / (1.7 * 4 * 14)) / 12)
    assert template("beam-check", shape="Rectangular", bars_c=None)["phi_Mn"] == expected
    names = template("beam-check", Mu=-300, bars_c=None)
    assert (names["phi_Mn"], names["As_min"]) == (expected, approx(200 * 28 * 21.5 / 60000))


@pytest.mark.parametrize(
    "change", [{"shape": "L"}, {"bf": None}, {"bars": 4}, {"d_c": None}, {"Mu": 400}], ids=str
)
def test_beam_check_fails_what_it_should(change):
    assert template("beam-check", **change)["verdict"] == "Invalid"


def test_new_lists_the_templates_and_refuses_what_it_cannot_make(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert DOUBLY in run("new").stdout
    for args in (["beam"], [DOUBLY, "--code", "318-25"], [DOUBLY, "--set", "width=3"]):
        assert run("new", *args).exit_code == 2
    assert list(tmp_path.iterdir()) == []
    assert [run("new", DOUBLY).exit_code for _ in range(2)] == [0, 2]


def test_the_top_of_the_sheet_never_shows_a_failure_as_a_ratio_of_one():
    barely = template("beam-check")["phi_Mn"] * 1.002
    book = Recalculated(build("beam-check", CODES["318-19"]), {"Mu": barely})
    top = stored_values(book.to_bytes()).active[1]
    assert [cell.value for cell in top[1:] if cell.value] == ["Governing D/C ratio 1.01", "Invalid"]

"""The commands on a workbook of several tabs."""

import json
import shutil

import openpyxl
import pytest
from pytest import approx
from support import ROOT, run
from support.reports import Page

RELEASED = ROOT / "tests" / "released"


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    """Its first tab has the workbook's own names. B2 takes its moment from that tab."""
    path = tmp_path_factory.mktemp("job") / "job.xlsx"
    run("new", "doubly-reinforced-beam", "-o", path, "--set", "project=Depot")
    link = "--link", "Mu=Calculation!Mu/4"
    assert run("new", "beam-check", "--into", path, "--name", "B2", *link).exit_code == 0
    assert run("new", "anchorage", "--into", path, "--name", "Level 2's").exit_code == 0
    return path


@pytest.fixture
def job(made, tmp_path):
    return shutil.copy(made, tmp_path / "job.xlsx")


def after(path, *args):
    return json.loads(run("recalc", path, *args, "--json").stdout)


@pytest.mark.parametrize("tab", ["level 2's", "'Level 2''s'", '"Level 2\'s" ', "‘Level 2's’"])
def test_a_setting_reaches_one_tab_however_it_is_spelled(job, tab):
    found = after(job, "--set", f"{tab}!FC=5000", "--set", "B2!fc=4500")
    assert [found[f"{each}fc"] for each in ("", "B2!", "'Level 2''s'!")] == [4000, 4500, 5000]


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("fc=5000", "write one of Calculation!fc, B2!fc, 'Level 2''s'!fc"),
        ("B2!MD=1", "the tab B2 has no name 'MD'"),
        ("B3!fc=1", "It has Calculation, B2, Level 2's"),
        ("B2!phi_Mn=1", "would lose the formula"),
        ("*!nothing=1", "no tab has"),
    ],
)
def test_a_setting_never_falls_through_to_another_tab(job, setting, words):
    result = run("recalc", job, "--set", setting)
    assert (result.exit_code, words in result.stderr) == (2, True), result.stderr


def test_a_link_follows_its_source_until_it_is_set(job):
    found = after(job, "--set", "ML=100", "--set", "*!fc=4200", "--set", "B2!by==Calculation!b")
    assert found["B2!Mu"] == approx((1.2 * 430 + 1.6 * 100) / 4)
    assert [value for key, value in found.items() if key.split("!")[-1] == "fc"] == [4200] * 3
    assert found["B2!by"] == "=Calculation!b"
    result = run("recalc", job, "--set", "B2!Mu=50", "--link", "B2!fc=Level 2's!fc")
    assert "B2!Mu no longer follows" in result.stderr
    found = after(job, "--set", "ML=120", "--set", "Level 2's!fc=4800")
    assert (found["B2!Mu"], found["B2!fc"]) == (50, 4800)


def test_a_link_in_other_units_is_refused_and_one_to_a_blank_is_said(job):
    assert "differ in units" in run("recalc", job, "--link", "B2!b=B2!phi_Mn").stderr
    assert "which is blank" in run("recalc", job, "--link", "B2!s=Level 2's!s_th").stderr


def test_each_tab_has_its_own_verdict_in_every_command(job, tmp_path):
    changed = run("compare", job, "--set", "Level 2's!l_avail=10")
    assert changed.exit_code == 1
    assert "'Level 2''s'!anchorage_ok" in changed.stdout
    assert "B2!" not in changed.stdout
    results = [run("recalc", job, "--set", "Level 2's!l_avail=10")]
    results.append(run("freeze", job, "-o", tmp_path / "frozen.xlsx"))
    for result in (changed, *results):
        table = result.stdout.partition("Governing check\n")[2].splitlines()
        assert [" Invalid " in line for line in table] == [False, False, True]
        assert (result.exit_code, table[2].endswith("Anchorage length")) == (1, True)
    page = Page(job)
    verdicts = [each.split(":")[0] for each in page.texts("//p[contains(@class,'verdict')]")]
    assert (page.status, verdicts) == (1, ["Invalid", "Valid", "Valid", "Invalid"])
    contents = page.rows("checks")[1:4]
    assert [row[0] for row in contents] == ["Calculation", "B2", "Level 2's"]
    assert contents[2][2] == "Anchoragelength"
    assert page.texts("//td[small='Project']") == ["ProjectDepot"] * 4


@pytest.mark.parametrize("source", ["B2", "Calculation"])
def test_a_copy_with_no_names_is_a_problem(job, source):
    book = openpyxl.load_workbook(job)
    book.copy_worksheet(book[source]).title = "B3"
    book.save(job)
    result = run("recalc", job)
    assert result.exit_code == 1
    assert f"The tab B3 is a copy of {source} with no defined names" in result.stderr
    assert "no name 'fc'" in run("recalc", job, "--set", "B3!fc=5000").stderr
    page = Page(job)
    assert (page.status, page.rows("checks")[4][::4]) == (1, ["B3", "FAIL"])


@pytest.mark.parametrize("name", ["0.2.0/plain-beam-check", "0.1.0/column"])
def test_a_summary_sheet_that_reads_results_is_no_copy(tmp_path, name):
    book = openpyxl.load_workbook(RELEASED / f"{name}.xlsx")
    summary = book.create_sheet("Summary")
    for row in range(1, 60):
        summary.append([f"=Calculation!A{row}", f"=Calculation!C{row}", "=verdict", "=edition"])
    book.save(path := tmp_path / "old.xlsx")
    result = run("recalc", path)
    assert (result.exit_code, "copy" in result.stderr) == (0, False)


def test_the_names_that_a_deleted_first_tab_leaves_behind_fail_nothing(job):
    run("recalc", job, "--set", "B2!Mu=50")
    book = openpyxl.load_workbook(job)
    del book["Calculation"]
    for name in book.defined_names.values():
        name.attr_text = "#REF!"
    book.save(job)
    assert run("recalc", job).exit_code == 0
    assert run("report", job, "-o", job.with_suffix(".html")).exit_code == 0

"""Tabs that are copied and edited in real LibreOffice, and then saved."""

import json

import pytest
from pytest import approx
from support import ROOT, mn, run
from support.calc import driven
from support.reports import Page

from rcxl.hosts.libreoffice import install
from rcxl.recalc.recalculated import input_cell
from rcxl.xlsx.addresses import cell_name
from rcxl.xlsx.book import Book

pytestmark = pytest.mark.xdist_group("job")

TAB, DOUBLY = "Calculation", "doubly-reinforced-beam"
COPY = {"copy sheet": [TAB, "B2"]}
SINGLY = {"b": 12, "h": 22.5, "co": 2.5, "s": 0}
COPIED = {
    "member": (["beam-check"], SINGLY | {"shape": "Rectangular", "bars": "2#5", "bars_c": None}),
    "written": ([DOUBLY], SINGLY | {"bar": "No.5", "n": 2, "n_c": 0}),
    "plain": ([DOUBLY, "--plain"], SINGLY | {"bar": "No.5", "n": 2, "n_c": 0}),
}
OLD = {
    "0.2.0/beam-check": "Lists",
    "0.2.0/plain-beam-check": "Lists, Workings",
    "0.1.0/column": "Loads, Lists",
}
MOVED = ("dragged bar", "inserted bar", "dragged section", "inserted section", "inserted note")


@pytest.fixture(scope="module")
def edited(tmp_path_factory):
    """By its name: each workbook as it was saved, and its cells as LibreOffice showed them."""
    folder, jobs = tmp_path_factory.mktemp("copies"), {}
    install(folder / "profile")

    def new(name, *args):
        path = folder / f"{name}.xlsx"
        assert run("new", *args, "-o", path).exit_code == 0
        return path, Book(path.read_bytes())

    def add(name, path, *steps):
        save = folder / f"saved {len(jobs)}.xlsx"
        jobs[name] = {"path": str(path), "steps": steps, "save": str(save)}

    for name, (args, inputs) in COPIED.items():
        path, book = new(name, *args)
        typed = {f"B2!{cell_name(input_cell(book, key)[1])}": v for key, v in inputs.items()}
        add(name, path, COPY, typed)
    for name in OLD:
        add(name, ROOT / "tests" / "released" / f"{name}.xlsx", COPY)

    path, book = new("laps", "lap-table")
    row = input_cell(book, "bar_11")[1][0]
    drag = {"drag": [f"{TAB}!G{row}", f"{TAB}!H{row}", 1]}
    add("dragged bar", path, drag, {f"{TAB}!G{row}": "No.14"})
    add("inserted bar", path, {"insert row": f"{TAB}!A{row}"}, {f"{TAB}!G{row}": "No.14"})
    add("inserted note", path, {"insert row": f"{TAB}!A9"})
    path, book = new("aids", "design-aids")
    row = max(r for (r, c), value in book.first.values.items() if (c, value) == (2, 48))
    add("dragged section", path, {"drag": [f"{TAB}!A{row}", f"{TAB}!B{row}", 5]})
    add("inserted section", path, {"insert row": f"{TAB}!A{row + 1}"})

    job = folder / "job.xlsx"
    run("new", DOUBLY, "--into", job, "--name", "B1")
    run("new", "beam-check", "--into", job, "--name", "B2", "--link", "Mu=B1!Mu/4")
    live = cell_name(input_cell(Book(job.read_bytes()), "B1!ML")[1])
    add("job", job, {f"B1!{live}": 100})
    shown = driven(list(jobs.values()), folder / "profile")
    return {
        name: (folder / f"saved {at}.xlsx", cells[-1])
        for at, (name, cells) in enumerate(zip(jobs, shown, strict=True))
    }


@pytest.mark.parametrize("name", COPIED)
def test_a_copied_tab_is_a_member_of_its_own(edited, name):
    path, _ = edited[name]
    book = Book(path.read_bytes())
    copy = book.sheets["b2"]
    charts = [
        book.package.read(chart)
        for drawing in book.package.related(copy.part, "drawing").values()
        for chart in book.package.related(drawing, "chart").values()
    ]
    assert {b"Calculation!" in each for each in charts} == {False}
    assert "Invalid" in [value for (row, _), value in copy.stored.items() if row == 1]
    result = run("recalc", path, "--json")
    found = json.loads(result.stdout)
    assert (result.exit_code, found["verdict"], found["B2!verdict"]) == (1, "Valid", "Invalid")
    assert found["B2!phi_Mn"] == approx(0.9 * mn(12, 20, 0.62))
    assert "copy" not in result.stderr
    assert [row[4] for row in Page(path).rows("checks")[1:3]] == ["OK", "FAIL"]


@pytest.mark.parametrize("name", OLD)
def test_the_copy_of_a_released_tab_is_flagged(edited, name):
    path, _ = edited[name]
    for result in (run("recalc", path), run("report", path, "-o", path.with_suffix(".html"))):
        assert result.exit_code == 1
        assert f"still reads the first tab's {OLD[name]}," in result.stderr
    assert [row[4] for row in Page(path).rows("checks")[1:3]] == ["OK", "FAIL"]


@pytest.mark.parametrize("name", MOVED)
def test_a_written_sheet_says_that_a_table_of_inputs_was_changed(edited, name):
    path, cells = edited[name]
    harmless = name == "inserted note"
    assert cells[TAB][1][0].startswith("OK." if harmless else "Not checked. The layout was changed")
    assert run("recalc", path).exit_code == (not harmless)


def test_a_link_is_live_in_libreoffice_and_the_saved_job_takes_another_tab(edited):
    path, _ = edited["job"]
    book = Book(path.read_bytes())
    sheet, cell = input_cell(book, "B2!Mu")
    assert sheet.stored[cell] == approx((1.2 * 430 + 1.6 * 100) / 4)
    assert run("new", "anchorage", "--into", path, "--link", "bar=B1!bar_c").exit_code == 0
    found = json.loads(run("recalc", path, "--set", "ML=0", "--json").stdout)
    assert (found["B2!Mu"], found["anchorage!bar"]) == (approx(1.4 * 430 / 4), "No.6")

"""A package of several workbooks, and the report of a schedule's."""

import pypdf
from support import ROOT, run
from support.exports import PIERS, SECTION, forces, span
from support.reports import Page, missing, new, own


def test_a_package_lists_each_member_with_its_verdict_and_its_page(tmp_path):
    books = [
        new(tmp_path, "beam-check", member="B1", project="Depot"),
        new(tmp_path, "punching-shear", member="C4", project="Depot", Vu=110),
        own(tmp_path, [["Factor", "=RC_BETA1(5000)"]]),
    ]
    page = Page(*books)
    assert (page.status, page.verdict) == (1, "Invalid: 1 of the 3 below did not pass")
    listed = [(row[0], row[4]) for row in page.rows("checks")[1:4]]
    assert listed == [("B1", "OK"), ("C4", "FAIL"), ("own.xlsx", "–")]
    assert run("report", *books[:2], "-o", tmp_path / "all.pdf").exit_code == 1
    pages = pypdf.PdfReader(tmp_path / "all.pdf").pages
    (line,) = [each for each in pages[0].extract_text().splitlines() if each.startswith("C4")]
    assert pages[int(line.split()[-1]) - 1].extract_text().startswith("Two-way shear at a column")


def test_it_refuses_with_nothing_written(tmp_path):
    book, broken = own(tmp_path, [["Width", 12]]), tmp_path / "broken.xlsx"
    broken.write_text("no workbook")
    for args in ([book, book], [book, "-o", book], [book, broken, "-o", tmp_path / "a.pdf"]):
        assert run("report", *args).exit_code == 2
    assert run("report", book, "-o", tmp_path / "a.docx").exit_code == 2
    assert sorted(tmp_path.iterdir()) == [broken, book]


def test_a_building_gives_its_schedules_and_works_the_worst_of_each_kind(tmp_path):
    book, settings = tmp_path / "building.xlsx", ("--set", "fy=420", "--set", "qa=200")
    run("schedule", ROOT / "examples/building.csv", "--code", "318M-19", *settings, "-o", book)
    page, kinds = Page(book), ("beam", "column", "footing")
    *titles, appendix = page.texts("//h1")[1:]
    assert titles == ["Summary and schedules", *(f"The worst {k}" for k in kinds)]
    assert appendix == "Appendix: log of joins and defaults"
    assert not missing(page.path, *(f"Schedule of {kind}s" for kind in kinds))
    assert len(page.texts("//figcaption")) == 4  # a column also has its interaction diagram
    worked = [row[3] for row in page.rows("checks")[2:5]]
    ranked = [row for row in page.rows("grid") if row[0][:-1] in kinds and row[3] == "OK"]
    greatest = [max(float(row[4]) for row in ranked if row[0][:-1] == kind) for kind in kinds]
    assert worked == [f"{each:.2f}" for each in greatest]


def test_a_table_works_the_beam_that_fails(tmp_path):
    table, book = tmp_path / "beams.csv", tmp_path / "beams.xlsx"
    table.write_text(
        "mark,b,h,fc,fy,Mu,bars\nB1,12,24,4000,60000,100,3#8\nB2,12,24,4000,60000,300,3#8\n"
    )
    run("schedule", table, "-o", book)
    page = Page(book)
    capacity = 0.9 * 142.2 * (21.5 - 142.2 / (1.7 * 4 * 12)) / 12
    assert page.status == 1
    assert [page.rows("checks")[2][n] for n in (0, 3, 4)] == ["B2", f"{300 / capacity:.2f}", "FAIL"]


def test_a_members_report_has_the_caveats_and_the_verdict_of_its_schedule(tmp_path):
    table, book = tmp_path / "forces.csv", tmp_path / "building.xlsx"
    beam = forces("Beam", span("B1", -90, -140, 40, T=25).replace("U1", "1.2D+1.0E"))
    table.write_text(PIERS + beam)
    run("schedule", table, "--code", "318M-19", *SECTION, "-o", book)
    page = Page(book, "--member", "B1")
    banners = page.texts("//p[contains(@class,'verdict')]")
    assert [each.partition(":")[0] for each in banners] == ["Incomplete"] * 7
    assert {row[4] for row in page.rows("checks")[1:7]} == {"Incomplete"}
    cover, first, *_ = page.texts("//section")
    assert (cover.count("though there are earthquake"), cover.count("--leave-out piers")) == (1, 1)
    assert ("--leave-out piers" in first, "closed stirrups @" in first) == (True, True)


def test_a_failed_beam_shows_its_worst_zone_in_one_table(tmp_path):
    """Both ends fail in shear, and the right has more of it."""
    table, book = tmp_path / "forces.csv", tmp_path / "building.xlsx"
    ends = ((0, -800, -90), (1.5, -400, 20), (3, 0, 60), (4.5, 450, 30), (6, 900, -40))
    rows = (f"B1,U1,Combination,,{x},0,{V},0,20,0,{M}" for x, V, M in ends)
    table.write_text(forces("Beam", "\n".join(rows)))
    done = run("schedule", table, "--code", "318M-19", *SECTION, "--building", "-o", book)
    head, row = [each for each in Page(book).rows("grid") if each[0] in ("story", "L1")][-2:]
    beam = dict(zip(head, row, strict=True))
    assert {"topleft", "stirrupsright"} <= beam.keys() and float(beam["ratio"]) > 1
    face, zone, _ = beam["message"].partition("right:")
    assert zone and f"B1 {face} right {beam['ratio']} FAIL" in " ".join(done.output.split())

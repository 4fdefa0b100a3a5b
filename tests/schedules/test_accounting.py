"""Every member and load case is accounted for, and the verdict carries what was not checked."""

import openpyxl
import pandas
import pytest
from click.testing import CliRunner
from pytest import approx
from support.exports import DEFINITIONS, FY, PIERS, SECTION, cases, forces, reactions
from support.schedules import run

import rcxl
from rcxl.cli import main
from rcxl.schedules.design.case_kinds import guess, has_earthquake
from rcxl.schedules.reading.files import read_tables
from rcxl.schedules.reading.tables import Incomplete
from rcxl.schedules.scheduling import Request, calculate

M3 = "M3 (kN-m)"


def rows(mark, case_type="LinStatic", P=0, **moments):
    """At one station. The axial load is P times the moment."""
    return "".join(
        f"{mark},{name},{case_type},,0,{P * M},0,0,0,0,{M}\n" for name, M in moments.items()
    )


def untyped(**moments):
    lines = "".join(f"B1,{name},0,{M}\n" for name, M in moments.items())
    return f"Beam,Load Case/Combo,Station,{M3}\n{lines}"


def rcxl_does(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


@pytest.mark.parametrize(
    ("kind", "names"),
    [
        ("D", "PesoPropio, Peso próprio, CM, Carga Muerta, SobreImpuesta, Sobrecarga permanente"),
        ("L", "Sobrecarga, CV, Carga viva, Acidental, Sobrecarga de uso, SC"),
        ("Lr", "Viva techo, Sobrecarga de cubierta, Sobrecarga cobertura"),
        ("S", "Nieve, Neve, Sobrecarga de nieve"),
        ("W", "Viento X, Vento 90"),
        ("E", "EspX, Sismo Y, Carga sísmica, SX"),
        ("factored", "ELU1, Envolvente, 1.2CM+1.6CV, U3"),
        ("service", "ELS, Serviço, CM+CV, Quase permanente, DEFLECTION"),
        ("unknown", "Torsión accidental, Evento, Empuje, Nevera"),
    ],
)
def test_spanish_and_portuguese_names(kind, names):
    assert {name: guess(name, "", "") for name in names.split(", ")} == dict.fromkeys(
        names.split(", "), kind
    )


def test_spanish_cases_with_no_case_type_are_combined(tmp_path):
    done = run(tmp_path, untyped(PesoPropio=50, SobreImpuesta=20, Sobrecarga=30, EspX=90), *SECTION)
    assert done.numbers(M3) == approx([0.9 * 70 - 90, 1.2 * 70 + 30 + 90])
    assert done.status == 0
    assert "Not checked: seismic detailing, though there are earthquake cases (EspX)" in done.said


@pytest.mark.parametrize(
    ("known", "guessed", "settled"),
    [({}, 80, 112), ({"Dead": 50}, 80, 182), ({"Dead": 50, "Comb1": 90}, 90, 182)],
)
def test_an_unknown_name_with_no_case_type_is_incomplete(known, guessed, settled, tmp_path):
    table = untyped(**known, Relleno=80)
    done = run(tmp_path, table, *SECTION, log=False)
    assert (done.status, done.numbers(M3)[1]) == (1, approx(guessed))
    assert "Verdict: Incomplete" in done.said
    assert done.column("status") == ["OK", "OK"]
    assert all("--case Relleno=KIND" in each for each in (done.said, *done.column("message")))
    done = run(tmp_path, table, *SECTION, "--case", "Relleno=D")
    assert (done.status, done.numbers(M3)[1]) == (0, approx(settled))
    assert run(tmp_path, table, *SECTION, "--case", "*=factored").status == 0


def test_a_frame_tells_that_it_is_incomplete():
    frame = pandas.DataFrame({"Beam": "B1", "Case": ["Foo", "Bar"], "M3 (kN-m)": [100, 50]})
    section = {"b": 300, "h": 600, "fc": 30, "fy": 420}
    with pytest.warns(UserWarning, match="Incomplete|Merged") as caught:
        result = rcxl.schedule(frame, "318M-19", **section)
    assert result.attrs["verdict"] == "Incomplete"
    assert all("Foo=KIND" in str(each) for each in (caught[0].message, *result.message))


@pytest.mark.parametrize(
    ("loads", "own", "expected"),
    [
        ({"Dead": 100, "Live": 50}, 150, [0, 200]),
        ({"Dead": 100, "Live": 5}, 128, [0, 140]),
        ({"Dead": 60, "Live": 30, "Wind": 100}, 90, [54 - 100, 72 + 30 + 100]),
        ({"Dead": 60, "Live": 30, "Wind": 100}, 120, [54 - 100, 72 + 30 + 100]),
        ({"Dead": 50, **{f"Live{n}": 10 for n in range(8)}}, 130, [0, 60 + 128]),
    ],
    ids=["service", "no 1.4D", "service and wind", "no wind in it", "many live cases"],
)
def test_a_weak_combination_does_not_stand_in_for_the_load_cases(loads, own, expected, tmp_path):
    table = forces("Beam", rows("B1", **loads) + rows("B1", "Combination", Comb1=own))
    done = run(tmp_path, table, *SECTION, log=False)
    assert (done.status, done.numbers(M3)) == (0, approx(expected))
    assert "govern over the table's own combinations in 1 member: L1 B1" in done.said


def test_strength_combinations_keep_their_names_and_their_scaling_of_a_lateral_case(tmp_path):
    """The second has a fifth of the earthquake case. The first is rounded in the export."""
    own = rows("B1", "Combination", U1=-200.0, U2=-170.01 - 60)
    own += rows("B2", "Combination", U1=200.0, U2=170.01)
    loads = rows("B1", Dead=-100.01, Live=-50, EQX=-300) + rows("B2", Dead=100.01, Live=50, EQX=0)
    done = run(tmp_path, forces("Beam", own + loads), *SECTION)
    assert done.numbers(M3) == approx([-300, 0, 0, 200])
    assert (done.column("Output Case")[3], "govern over" in done.said) == ("U1", False)
    assert "combinations are taken to hold EQX" in done.said


def test_a_column_is_checked_for_the_gravity_combinations_too(tmp_path):
    table = rows("C1", P=-10, Dead=100, Live=50) + rows("C1", "Combination", P=-10, Comb1=150)
    (row,) = run(tmp_path, forces("Column", table), *SECTION, "--set", "bars=8Ø25").rows
    assert (float(row["Pu (kN)"]), float(row[M3])) == approx((2000, 200))


def test_an_unknown_case_beside_combinations_that_fall_short_is_incomplete(tmp_path):
    table = rows("B1", Dead=100, Live=90, Cladding=10) + rows("B1", "Combination", Comb1=200)
    done = run(tmp_path, forces("Beam", table), *SECTION)
    assert (done.status, "--case Cladding=KIND" in done.said) == (1, True)


COLUMN = forces("Column", rows("C1", P=-10, Dead=60, Live=30))
BOTH = rows("B2", "Combination", U1=140, U2=180, SLS=130)


@pytest.mark.parametrize(
    ("export", "lack"),
    [
        (forces("Beam", rows("B1", "Combination", SLS=130) + BOTH), "1 beam (L1 B1) lacks U1, U2"),
        (forces("Beam", rows("B1", "Combination", U1=140) + BOTH), "1 beam (L1 B1) lacks U2"),
        (
            forces("Beam", rows("B1", "Combination", SLS=130) + rows("B2", Dead=70, Live=60)),
            "1 beam (L1 B1) lacks Dead, Live",
        ),
        (COLUMN + forces("Beam", rows("B1", Dead=70)), "1 beam (L1 B1) lacks Live"),
        (COLUMN + reactions("1,Dead,LinStatic,0,0,600,0,0,0"), "1 footing (Base 1) lacks Live"),
    ],
    ids=["service only", "one combination", "no cases", "beams lack live", "reactions lack live"],
)
def test_a_member_that_lacks_loads_which_others_have_is_incomplete(export, lack, tmp_path):
    options = (*SECTION, *("--set", "qa=200") * ("Reactions" in export))
    done = run(tmp_path, export, *options, to=".xlsx")
    assert (done.status, f"Incomplete: {lack}," in done.said) == (1, True)
    assert "--leave-out missing-cases" in done.said
    done = run(tmp_path, export, *options, "--leave-out", "missing-cases", to=".xlsx")
    assert (done.status, lack in done.said) == (0, True)


def test_members_that_each_have_their_own_governing_combination_lack_nothing(tmp_path):
    table = f"Mark,Governing case,{M3}\nB1,U1,140\nB2,U2,180\n"
    assert run(tmp_path, table, *SECTION).status == 0


def test_a_schedule_that_is_read_again_lacks_nothing(tmp_path):
    table = rows("B1", "Combination", U1=140, U2=-60) + rows("B2", "Combination", U1=90, U2=95)
    first = run(tmp_path, forces("Beam", table), *SECTION)
    assert run(tmp_path, first.output.read_text(encoding="utf-8-sig"), *SECTION).status == 0


def beside(combinations, **loads):
    return forces("Beam", rows("B1", **loads) + rows("B1", "Combination", **combinations))


def test_many_live_cases_of_opposite_signs_do_not_cancel(tmp_path):
    table = beside({"Comb1": 60}, Dead=40, Live1=50, Live2=-45, Live3=20, Live4=-25)
    assert run(tmp_path, table, *SECTION).numbers(M3) == approx([48 - 1.6 * 70, 48 + 1.6 * 70])


@pytest.mark.parametrize("other", ["1.4D+1.7L", "1.2D+L+W", "1.2D+L+EQY"])
def test_a_lateral_case_that_no_combination_names_is_combined(other, tmp_path):
    table = beside({"1.2D+1.6L": 160, other: 180}, Dead=80, Live=40, EQX=120, EQY=44, Wind=44)
    done = run(tmp_path, table, *SECTION)
    assert (done.status, done.numbers(M3)) == (0, approx([72 - 120, 96 + 40 + 120]))


def test_a_combination_that_names_the_earthquake_may_scale_it(tmp_path):
    table = beside({"1.2D+L+0.5E": 196}, Dead=80, Live=40, EQX=120)
    done = run(tmp_path, table, *SECTION)
    assert (done.status, done.numbers(M3)[1]) == (0, approx(196))


@pytest.mark.parametrize(
    ("table", "option", "Mu"),
    [
        (beside({"101": 180}, Dead=80, Live=40, EQX=120), "EQX=E", 96 + 40 + 120),
        (beside({"TOTAL": 150}, Dead=80, Ocupacion=70), "Ocupacion=L", 96 + 112),
        (cases("NonStatic", Dead=80, Walls=30), "Walls=D", 1.4 * 110),
        (beside({"D+L": 150, "Comb1": 155}), "D+L=skip", 155),
    ],
    ids=["earthquake", "unknown", "nonlinear", "service"],
)
def test_a_guess_about_what_the_combinations_hold_is_incomplete(table, option, Mu, tmp_path):
    done = run(tmp_path, table, *SECTION)
    assert (done.status, f"--case {option.partition('=')[0]}=" in done.said) == (1, True)
    done = run(tmp_path, table, *SECTION, "--case", option)
    assert (done.status, done.numbers(M3)[1]) == (0, approx(Mu))


def lacks(*tables):
    """By the notes of a run that writes no workbook."""
    request = Request("318M-19", {"b": 300, "h": 600, "fc": 30, "fy": 420}, workbook=True)
    notes = calculate(tables, [], request).notes
    return [note.partition(", though")[0] for note in notes if isinstance(note, Incomplete)]


GRAVITY = {"1.2D+1.6L": 120}
COMBINED = rows("C1", P=-10, Dead=60, Live=30) + rows("C1", "Combination", P=-10, **GRAVITY)


@pytest.mark.parametrize(
    ("export", "lack"),
    [
        (forces("Column", COMBINED) + cases(Dead=70), ["Live, 1.2D+1.6L"]),
        (forces("Column", COMBINED) + cases(Dead=70, Live=20), []),
        (COLUMN + beside({"1.4D": 70}), ["a strength combination with live load"]),
        (forces("Column", COMBINED) + beside(GRAVITY), []),
        (
            forces("Column", COMBINED + rows("C1", "Combination", P=-5, **{"0.9D+E": 130}))
            + cases(Dead=70, Live=20),
            ["0.9D+E"],
        ),
        (beside({"D+L": 90, "0.9D+W": 120}), ["a strength combination with live load"]),
        (
            beside({"U1": 70, "U2": 90}).rstrip() + "\nL1,B1,U1,Combination,,3,0,0,0,0,0,9\n",
            ["U2 at some stations"],
        ),
    ],
    ids=["live", "none", "only 1.4D", "no cases", "earthquake", "service", "station"],
)
def test_a_beam_needs_the_files_combinations_or_their_load_cases(export, lack, tmp_path):
    (path := tmp_path / "export.csv").write_text(export, encoding="utf-8")
    assert lacks(*read_tables(path, None, {}, [])) == [
        f"1 beam (L1 B1) lacks {each}" for each in lack
    ]


def test_a_combination_of_its_own_does_not_excuse_a_member_from_the_others(tmp_path):
    table = rows("B1", "Combination", U1=140, U2=150) + rows("B2", "Combination", U1=90, U3=80)
    done = run(tmp_path, forces("Beam", table), *SECTION)
    assert (done.status, "(L1 B2) lacks U2" in done.said) == (1, True)


def test_members_with_sections_and_no_forces_are_counted_and_may_be_a_selection(tmp_path):
    done = run(tmp_path, DEFINITIONS + forces("Beam", rows("B1", Dead=70)), *FY, log=False)
    assert done.status == 0
    assert "Verdict: Valid. 6 members in the file: 1 OK, 5 left out." in done.said
    assert "Not designed: 5 members with a section and no forces." in done.said


def test_a_member_with_only_modal_rows_is_counted(tmp_path):
    table = rows("B1", Dead=70, Temp=5) + rows("B2", "LinModEigen", Modal=9)
    said = run(tmp_path, forces("Beam", table), *SECTION, "--case", "Temp=skip").said
    assert "2 members in the file: 1 OK, 1 left out" in said
    assert (
        "3 load cases in the file: 1 combined (Dead); 1 left out as no load (Modal); "
        "1 left out by --case (Temp)" in said
    )


WITH_WALLS = (
    DEFINITIONS
    + PIERS
    + forces("Column", rows("C1", P=-10, Dead=60, EQX=20))
    + forces("Beam", rows("B1", Dead=70, EQX=20) + rows("B4", Dead=9, EQX=1))
    + reactions("1,Dead,LinStatic,0,0,600,0,0,0\n1,EQX,LinStatic,0,0,200,0,0,0")
)


def test_walls_that_were_left_out_unasked_leave_every_output_incomplete(tmp_path):
    done = run(tmp_path, WITH_WALLS, *FY, to=".xlsx", log=False)
    assert (done.status, "--leave-out piers" in done.said) == (1, True)
    assert "Verdict: Incomplete. 9 members in the file: 2 OK, 7 left out." in done.said
    assert len(done.said.splitlines()) <= 20
    book = openpyxl.load_workbook(done.output, data_only=True)
    lines = {row[0]: row[1:7] for row in reversed(list(book["Summary"].values))}
    assert lines["verdict"][0] == "Incomplete"
    assert lines["in the file"] == (9, "", 2, 0, 0, 7)
    counts = [lines[kind][5] for kind in ("steel members", "piers", "footings", "other members")]
    assert counts == [1, 2, 1, 3]
    assert any("Joined from" in row[1] for row in book["Log"].values)
    assert not any("Joined from" in str(each) for each in (done.said, *lines))
    again = rcxl_does("recalc", done.output, "-o", tmp_path / "again.xlsx")
    assert (again.exit_code, "--leave-out piers" in again.output) == (1, True)
    page = tmp_path / "r.html"
    assert rcxl_does("report", done.output, "-o", page).exit_code == 1
    cover, _, rest = page.read_text(encoding="utf-8").partition("Contents and summary")
    for words in ("Incomplete:", "2 piers", "seismic detailing, though", "in beams: deflection"):
        assert words in cover
    assert "Valid" not in cover
    assert "Joined from" in rest.partition("Appendix: log of joins and defaults")[2]


@pytest.mark.parametrize("option", [("--leave-out", "piers"), ("--table", "beams")])
def test_walls_that_are_left_out_on_request_are_still_listed(option, tmp_path):
    done = run(tmp_path, WITH_WALLS, *FY, *option, to=".xlsx", log=False)
    assert (done.status, "2 piers" in done.said) == (0, True)
    assert "Verdict: Valid. 9 members in the file" in done.said


def test_an_unknown_kind_to_leave_out_is_refused(tmp_path):
    done = run(tmp_path, cases(Dead=50), *SECTION, "--leave-out", "peirs")
    assert (done.status, "takes piers, spandrels" in done.said) == (2, True)


def test_earthquakes_are_seen_in_combinations():
    names = ["1.2D+1.0E+L", "0.9CM-SX", "U5 EQY", "1.2D+1.6L", "E", "Envelope"]
    assert list(map(has_earthquake, names)) == [True] * 3 + [False] * 3

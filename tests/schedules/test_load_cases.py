"""An export of load cases is combined, and one of combinations is taken as it stands."""

import pandas
import pytest
from pytest import approx
from support.exports import SECTION, cases, forces
from support.schedules import run

import rcxl

M3 = "M3 (kN-m)"
COLUMN = (*SECTION, "--set", "bars=8Ø25")


def moments(tmp_path, table, *options):
    done = run(tmp_path, table, *SECTION, *options)
    assert done.status == 0, done.said
    return done.numbers(M3)


def test_cases_are_combined_at_each_station_and_modal_rows_are_no_load(tmp_path):
    rows = """
        B1,Dead,LinStatic,,0,0,-80,0,0,0,-90
        B1,Dead,LinStatic,,3,0,0,0,0,0,50
        B1,SDL,LinStatic,,0,0,-20,0,0,0,-25
        B1,SDL,LinStatic,,3,0,0,0,0,0,15
        B1,Live,LinStatic,,0,0,-60,0,0,0,-70
        B1,Live,LinStatic,,3,0,0,0,0,0,40
        B1,Modal,LinModEigen,Mode,0,0,-900,0,0,0,-900
    """
    done = run(tmp_path, forces("Beam", rows), *SECTION)
    assert done.numbers(M3) == approx([-1.2 * 115 - 1.6 * 70, 1.2 * 65 + 1.6 * 40])
    assert done.numbers("V2 (kN)") == approx([-1.2 * 100 - 1.6 * 60] * 2)
    assert done.column("Output Case") == ["1.2D + 1.6L"] * 2
    assert (done.status, done.column("rows merged")) == (0, ["6", "6"])
    assert "Dead, SDL as D; Live as L" in done.said
    assert "no load: Modal" in done.said


@pytest.mark.parametrize(
    ("loads", "expected"),
    [
        ({"DL": 100}, [0, 140]),
        ({"DEAD": 100, "LL": -90}, [120 - 144, 140]),
        ({"D": 100, "Live_1": 50, "Live_2": -30}, [0, 120 + 80]),
        ({"Self_weight": 50, "Roof_Live": 40, "Live": 10}, [0, 60 + 64 + 10]),
        ({"Dead": 50, "Snow": 40, "Wind": 30}, [0, 60 + 64 + 15]),
        ({"Dead": 40, "Live": 20, "WX": 90, "WY": -100}, [36 - 100, 48 + 20 + 100]),
        ({"Dead": 70, "Super_dead_1.5_kPa": 30, "Live_1.5kPa": 50}, [0, 120 + 80]),
        ({"Dead": 40, "Wind_ultimate": 90}, [36 - 90, 48 + 90]),
        ({"(0) CM": 40, "(1) CV": 30}, [0, 48 + 48]),
        ({"D": 40, "S": 30}, [0, 48 + 48]),
        ({"Dead": 40, "EQ-X+e": 90}, [36 - 90, 48 + 90]),
        ({"Dead": 40, "Snow": 10, "EQX": 80, "Wind_X": 5}, [36 - 80, 48 + 80 + 2]),
    ],
)
def test_the_governing_combination(loads, expected, tmp_path):
    assert moments(tmp_path, cases(**loads)) == approx(expected)


@pytest.mark.parametrize(
    "name", ["Cladding", "Delivery", "Window", "Notional dead", "EP", "Live ULS", "D+L"]
)
def test_a_linear_case_of_unknown_kind_is_refused_with_the_option_to_add(name, tmp_path):
    table = cases(Dead=100, **{name: 50})
    done = run(tmp_path, table, *SECTION)
    assert (done.status, f"{name}=KIND" in done.said) == (2, True)
    for kind, Mu in (("D", 210), ("l", 200), ("skip", 140), ("factored", 140)):
        assert moments(tmp_path, table, "--case", f"{name}={kind}")[1] == approx(Mu)


@pytest.mark.parametrize(
    ("table", "options", "cause"),
    [
        (cases(Live=50, Wind=20), (), "none is a dead load"),
        (cases("Combination", Service=50), (), "only service loads"),
        (cases("LinModEigen", Modal=50), (), "no loads"),
        (cases(Dead=50), ("--case", "Deed=D"), "no such load case"),
        (cases(Dead=50), ("--case", "Dead=Q"), "should be one of D, L"),
        (cases(Dead=50), ("--case", "Dead"), "NAME=KIND"),
        ("Beam,Load,Station,Mu\nB1,Gk,0,90\nB1,Qk,0,40\n", (), "Gk=KIND"),
    ],
)
def test_what_cannot_be_combined_is_refused(table, options, cause, tmp_path):
    done = run(tmp_path, table, *SECTION, *options)
    assert (done.status, cause in done.said) == (2, True)


@pytest.mark.parametrize(
    "table",
    [
        cases(Dead=60, Live=10).rstrip() + "\nL1,B1,Comb1,Combination,,0,0,0,0,0,0,100\n",
        cases("NonStatic", ULS=100),
        cases("Combination", Dead=70, Seismic_1=100),
        cases(**{"1.2D+1.6L": 100, "1.4 DL": 90}),
        "Beam,Load Case/Combo,Station,M3 (kN-m)\nB1,U1,0,100\nB1,U2,0,80\n",
        "Beam,Load Case/Combo,Station,M3 (kN-m)\nB1,Dead,0,60\nB1,UDCon2,0,100\n",
    ],
    ids=["combinations", "nonlinear", "named for loads", "factors", "labels", "ETABS's own"],
)
def test_factored_loads_are_not_factored_again(table, tmp_path):
    assert moments(tmp_path, table) == [0, 100]


@pytest.mark.parametrize("name", ["Total dead", "D+L", "Service"])
def test_a_combination_that_is_not_for_strength_does_not_stand_in_for_them(name, tmp_path):
    table = cases(Dead=100, Live=50).rstrip() + f"\nL1,B1,{name},Combination,,0,0,0,0,0,0,150\n"
    assert moments(tmp_path, table) == approx([0, 200])


def test_cases_are_known_by_name_where_no_column_gives_their_type(tmp_path):
    table = "Beam,Load Case/Combo,Station,M3 (kN-m)\nB1,DL,0,100\nB1,LL,0,50\n"
    assert moments(tmp_path, table) == approx([0, 200])


def test_a_member_that_lacks_a_case_is_an_error(tmp_path):
    table = cases(Dead=100, Live=50).rstrip() + "\nL1,B2,Dead,LinStatic,,0,0,0,0,0,0,100\n"
    done = run(tmp_path, table, *SECTION)
    assert done.column("status") == ["OK", "OK", "ERROR", "ERROR"]
    assert "lacks a row of Live" in done.said


def test_a_blank_force_is_not_combined_as_zero(tmp_path):
    rows = "B1,Dead,LinStatic,,0,0,,0,0,0,90\nB1,Live,LinStatic,,0,0,40,0,0,0,50"
    done = run(tmp_path, forces("Beam", rows), *SECTION)
    assert (done.status, "V2 (kN) is blank" in done.said) == (1, True)


def test_a_columns_forces_act_together(tmp_path):
    """The wind lifts the column when it adds to the moment, and presses it when it takes away."""
    rows = "C1,Dead,LinStatic,,0,-600,0,0,0,0,100\nC1,Wind,LinStatic,,0,400,0,0,0,0,250"
    (row,) = run(tmp_path, forces("Column", rows), *COLUMN).rows
    assert (float(row["Pu (kN)"]), float(row[M3])) == approx((0.9 * 600 - 400, 0.9 * 100 + 250))


def test_a_spectrum_has_no_signs_and_so_takes_every_pairing(tmp_path):
    rows = "C1,Dead,LinStatic,,0,-600,0,0,0,0,100\nC1,SPECX,LinRespSpec,Max,0,400,0,0,0,0,250"
    pairings = [(D * 600 + E, D * 100 + 250) for D in (0.9, 1.2) for E in (400, -400)]
    worst = max(
        rcxl.column_ratio(P, M, 0, 300, 600, "8Ø25", 62.5, 30, 420, "318M-19") for P, M in pairings
    )
    for dead in (100, -100):
        (row,) = run(tmp_path, forces("Column", rows.replace("100", str(dead))), *COLUMN).rows
        assert float(row["ratio"]) == approx(worst)


def test_a_frame_takes_the_kinds_of_its_cases():
    frame = pandas.DataFrame({"Beam": "B1", "Case": ["Dead", "Walls"], "M3": [100, 50]})
    with pytest.warns(UserWarning, match="Load cases|Merged"):
        result = rcxl.schedule(frame, "318M-19", cases={"Walls": "D"}, b=300, h=600, fc=30, fy=420)
    assert list(result.M3) == approx([0, 210])


@pytest.mark.parametrize(("name", "Mu"), [("Dead", 144 + 80), ("SDL-NL", 24 + 80)])
def test_a_nonlinear_load_is_combined_unless_it_repeats_a_linear_one(name, Mu, tmp_path):
    table = cases(SDL=20, Live=50).rstrip() + f"\nL1,B1,{name},NonStatic,,0,0,0,0,0,0,100\n"
    assert moments(tmp_path, table) == approx([0, Mu])


def test_a_nonlinear_case_that_may_hold_a_linear_one_is_not_counted_as_more_dead_load(tmp_path):
    table = cases(Dead=80, Live=50).rstrip() + "\nL1,B1,Dead Push,NonStatic,,0,0,0,0,0,0,80\n"
    done = run(tmp_path, table, *SECTION)
    assert (done.status, "Dead Push=" in done.said) == (1, True)


def test_cases_that_are_all_nonlinear_are_combined(tmp_path):
    assert moments(tmp_path, cases("NonStatic", Dead=80, Live=40)) == approx([0, 96 + 64])


def test_the_steps_of_a_nonlinear_case_are_not_summed_in_silence(tmp_path):
    table = f"Beam,Output Case,Case Type,Step Number,Station,{M3}\n"
    table += "B1,Dead,NonStatic,1,0,30\nB1,Dead,NonStatic,2,0,60\n"
    done = run(tmp_path, table, *SECTION)
    assert (done.status, "Export only the last step" in done.said) == (1, True)


@pytest.mark.parametrize("name", ["Comb D+L", "G+Q", "Total Dead", "Working", "Drift X"])
def test_a_lone_service_combination_is_refused(name, tmp_path):
    done = run(tmp_path, cases("Combination", **{name: 90}), *SECTION)
    assert (done.status, f"{name}=factored" in done.said) == (2, True)


def test_s_beside_spanish_names_is_not_snow(tmp_path):
    done = run(tmp_path, cases(CM=40, CV=20, S=90), *SECTION)
    assert (done.status, "--case S=KIND" in done.said) == (2, True)
    table = cases(CM=40, CV=20).rstrip() + "\nL1,B1,S,LinRespSpec,Max,0,0,0,0,0,0,90\n"
    assert moments(tmp_path, table) == approx([36 - 90, 48 + 20 + 90])

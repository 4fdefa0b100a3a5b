"""Footings from a table of reactions."""

import math

import pytest
from pytest import approx
from support.exports import FY, REACTIONS, reactions
from support.schedules import run

import rcxl

SITE = (*FY, "--set", "fc=30", "--set", "c1=400", "--set", "c2=400", "--set", "qa=200")


def test_the_soil_carries_the_service_load(tmp_path):
    factored = "Base,1,1.2D+1.6L,Combination,0,0,2440,0,0,0\n"
    done = run(tmp_path, REACTIONS.rstrip() + "\n" + factored, *SITE)
    (row,) = done.rows
    assert (row["L (mm)"], row["B (mm)"], done.status) == ("3000", "3000", 0)  # 1800 kN on 9 m²
    assert float(row["q_max (kPa)"]) == approx(200)
    d = float(row["d (mm)"])
    punch = 2440e3 * (1 - (400 + d) ** 2 / 3000**2) / (4 * (400 + d) * d)
    assert punch <= 0.75 * 0.33 * 30**0.5
    assert "footings take the load cases: 1.2D+1.6L" in done.said


def test_reactions_are_read_in_the_unit_below_their_headers(tmp_path):
    table = reactions("1,Dead,LinStatic,2,3,100,4,5,0", force="tonf")
    (row,) = run(tmp_path, table, *SITE).rows
    names = ("PD (kN)", "HD1 (kN)", "HD2 (kN)", "MD1 (kN·m)", "MD2 (kN·m)")
    assert [float(row[name]) / 9.80665 for name in names] == approx([100, 2, -3, 5, 4])


@pytest.mark.parametrize(
    ("table", "sense"),
    [
        (reactions("1,Dead,LinStatic,50,0,900,0,100,0"), 1),
        (reactions("1,Dead,LinStatic,0,50,900,100,0,0"), 1),
        ("Node,L/C,Fx kN,Fy kN,Fz kN,Mx kNm,My kNm,Mz kNm\n1,1 DL,50,900,0,0,0,100\n", 1),
        ("Node,L/C,Fx kN,Fy kN,Fz kN,Mx kNm,My kNm,Mz kNm\n1,1 DL,0,900,50,100,0,0\n", 1),
        ("Joint,OutputCase,F1,F2,F3,M1,M2,M3\n1,DEAD,50,0,900,0,100,0\n", 1),
        ("Node,Load,FX,FY,FZ,MX,MY,MZ\n1,DL,50,0,900,0,100,0\n", 1),
        ("Footing,Case,FZ,MY\nF1,Dead,900,100\n", 0),
    ],
    ids=["X", "Y", "X with Y up", "Z with Y up", "numbered", "nodes with Z up", "no shear"],
)
def test_a_shear_adds_its_moment_about_the_base_whatever_its_sign(table, sense, tmp_path):
    (row,) = run(tmp_path, table, *SITE).rows
    L, h = (float(row[name]) / 1000 for name in ("L (mm)", "h (mm)"))
    assert float(row["q_max (kPa)"]) == approx(900 / L**2 + 6 * (100 + sense * 50 * h) / L**3)


def test_a_dead_loads_shear_may_slide_the_footing(tmp_path):
    table = reactions("1,Dead,LinStatic,210,0,900,0,0,0")
    assert "sliding, with no friction" in run(tmp_path, table, *SITE).column("message")[0]
    (row,) = run(tmp_path, table, *SITE, "--set", "friction=0.3").rows
    weight = 24e-9 * math.prod(float(row[f"{name} (mm)"]) for name in "LBh")
    assert row["status"] == "OK"
    assert 0.3 * (900 + weight) >= 1.5 * 210


def test_one_footing_serves_under_every_lateral_load(tmp_path):
    lateral = {"WX": (0, 300, 0), "WY": (-250, 0, 120), "EQ": (150, 100, 260)}
    rows = "".join(f"1,{n},LinStatic,0,0,{P},{M2},{M1},0\n" for n, (P, M1, M2) in lateral.items())
    rows += "1,Dead,LinStatic,0,0,600,0,0,0\n1,Live,LinStatic,0,0,250,0,0,0"
    (row,) = run(tmp_path, reactions(rows), *SITE).rows
    sizes = [float(row[f"{name} (mm)"]) for name in "LBh"]
    found = [
        rcxl.check_footing(
            *(600, 250, 400, 400, 200, 30, 420, *sizes, row["bars_1"], row["bars_2"], "318M-19"),
            **{"hooks": row["hooks"], "PW": P, "MW1": M1, "MW2": M2, "seismic": name == "EQ"},
        )
        for name, (P, M1, M2) in lateral.items()
    ]
    assert [each["status"] for each in found] == ["OK"] * 3
    assert float(row["ratio"]) == approx(max(each["ratio"] for each in found))


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("1,1.2D+1.6L,Combination,0,0,2440,0,0,0", "not guessed from factored"),
        ("1,Dead,LinStatic,0,0,900,0,0,0\n1,Plant,LinStatic,0,0,90,0,0,0", "Plant=KIND"),
    ],
)
def test_service_loads_are_never_guessed(rows, cause, tmp_path):
    done = run(tmp_path, reactions(rows), *SITE)
    assert (done.status, cause in done.said) == (2, True)


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("Node,L/C,Fx,Fy,Fz,Mx,My,Mz\n1,1 DL,5,20,900,0,0,0\n", "another axis"),
        ("Output Case,FX,FY,FZ,MX,MY,MZ\nDead,0,0,9000,500,700,0\n", "a row for each joint"),
    ],
)
def test_reactions_that_are_not_a_footings_are_refused(table, cause, tmp_path):
    done = run(tmp_path, table, *SITE)
    assert (done.status, cause in done.said) == (2, True)


@pytest.mark.parametrize(
    ("row", "options", "cause"),
    [
        ("Walls,NonStatic,0,0,300,0,0,0", (), "--case Walls=KIND"),
        ("Walls,LinStatic,0,0,300,0,0,0", ("--case", "*=factored"), "--case Walls=KIND"),
        ("Comb2,Combination,0,0,700,0,250,0", (), "load cases that account for Comb2"),
        ("0.9D+E,Combination,0,0,500,0,0,0", (), "a load case of earthquake"),
    ],
)
def test_a_load_that_the_footings_pass_over_is_incomplete(row, options, cause, tmp_path):
    table = reactions(f"1,Dead,LinStatic,0,0,500,0,0,0\n1,{row}")
    done = run(tmp_path, table, *SITE, *options)
    assert (done.status, cause in done.said, "missing-cases" in done.said) == (1, True, True)


def test_uplift_under_dead_load_is_named(tmp_path):
    done = run(tmp_path, reactions("1,Dead,LinStatic,0,0,-40,0,0,0"), *SITE)
    assert (done.status, "uplift under dead load" in done.column("message")[0]) == (1, True)


def test_of_two_tables_the_one_with_load_cases_is_taken(tmp_path):
    design = reactions("1,U1,Combination,0,0,2440,0,0,0").replace("Joint", "Joint Design")
    done = run(tmp_path, design + REACTIONS, *SITE)
    assert (done.column("L (mm)"), "Not designed" in done.said) == (["3000"], False)


def test_a_bad_joint_spoils_no_other(tmp_path):
    rows = "1,Dead,LinStatic,0,0,-90,0,0,0\n2,Dead,LinStatic,0,0,900,0,0,0\n"
    rows += "3,Dead,LinStatic,0,x,900,0,0,0\n4,Dead,LinStatic,0,0,,0,0,0"
    done = run(tmp_path, reactions(rows), *SITE)
    assert [status == "OK" for status in done.column("status")] == [False, True, False, False]


def test_snow_acts_with_half_the_wind(tmp_path):
    loads = {"Dead": 600, "Snow": 900, "Wind": -500}
    rows = "".join(f"1,{name},LinStatic,0,0,{P},0,0,0\n" for name, P in loads.items())
    (row,) = run(tmp_path, reactions(rows), *SITE).rows
    L, d = (float(row[name]) for name in ("L (mm)", "d (mm)"))
    Vu = 1e3 * (1.2 * 600 + 1.6 * 900 + 0.5 * 500) * (1 - (400 + d) ** 2 / L**2)
    assert (row["PS (kN)"], row["PL (kN)"], row["status"]) == ("900", "900", "OK")
    assert Vu / (4 * (400 + d) * d) / (0.75 * 0.33 * 30**0.5) <= float(row["ratio"]) + 1e-6


def test_too_little_cover_fails_as_it_does_on_the_sheet(tmp_path):
    (row,) = run(tmp_path, REACTIONS, *SITE, "--set", "cover=50").rows
    assert (row["status"], "Concrete cover" in row["message"]) == ("FAIL", True)
    assert float(row["ratio"]) == approx(75 / 50)


def test_a_live_loads_greatest_moment_may_come_with_its_least_axial_load(tmp_path):
    table = "Joint,OutputCase,StepType,FZ,MY\n1,Dead,,300,0\n1,Live,Max,400,200\n1,Live,Min,0,0\n"
    (row,) = run(tmp_path, table, *SITE).rows
    L, h = (float(row[name]) / 1000 for name in ("L (mm)", "h (mm)"))
    assert row["status"] == "OK"
    assert 1.2 * (300 + 24 * h * L**2) * L / 2 >= 1.6 * 200

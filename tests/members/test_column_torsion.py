"""A column's torsion, against calculations by hand from the equations of ACI 318."""

import random
from math import hypot, pi, sqrt

import pytest
from pytest import approx
from support.exports import FY, forces
from support.schedules import run

import rcxl
from rcxl.core.code import CODES

US = {"b": 18, "h": 24, "fc": 5000, "fy": 60_000, "bar": "#9", "n": 10, "bars_b": 3, "tie": "#4"}
US |= {"s": 5, "Pu_1": 300, "Mux_1": 150, "Vu_h_1": 60, "Pu_2": 800, "Mux_2": 100, "Vu_h_2": 20}
SI = {"shape": "Circle", "b": 600, "h": 600, "fc": 30, "fy": 420, "bar": "Ø25", "n": 10}
SI |= {"tie": "Ø12", "s": 150, "Pu_1": 1500, "Mux_1": 200, "Vu_h_1": 120, "Vu_b_1": 160}


def checks(inputs, code="318-19"):
    table = rcxl.check("column", inputs, code)
    return {row[0]: dict(zip(table.columns, row, strict=True)) for row in table.rows}


def sides(check):
    return check["demand"], check["capacity"]


@pytest.mark.parametrize("code", [name for name, each in CODES.items() if not each.si])
def test_a_rectangle(code):
    root, Aoh, ph, d = sqrt(5000), 14.5 * 20.5, 70, 24 - 2 - 1.128 / 2
    threshold = 0.75 * root * 432**2 / 84 * sqrt(1 + 300e3 / (4 * 432 * root)) / 12e3
    At_s = 60 * 12e3 / (0.75 * 2 * 0.85 * Aoh * 60e3)
    vc = 2 * root + 300e3 / (6 * 432) if "19" in code else 2 * root * (1 + 300e3 / (2000 * 432))
    stress = hypot(60e3 / (18 * d), 60 * 12e3 * ph / (1.7 * Aoh**2))
    found, results = checks(US | {"Tu": -60}, code), rcxl.results("column", US | {"Tu": 60}, code)
    assert (results["phi_Tth"], results["Al"]) == approx((threshold, At_s * ph))
    assert sides(found["torsion_section"]) == approx((stress, 0.75 * (vc + 8 * root)))
    assert sides(found["torsion_ties"]) == approx((At_s, 0.2 / 5))
    assert sides(found["torsion_spacing"]) == approx((5, ph / 8))
    Vs = results["legs_h_used"] * (0.2 / 5 - At_s) * 60 * d
    assert sides(found["shear_h"]) == approx((60, 0.75 * (vc * 18 * d / 1e3 + Vs)))
    left = 10 - At_s * ph
    assert results["phi_Pn_max"] == approx(0.52 * (4.25 * (432 - left) + 60 * left))
    assert (results["ok"], results["lap_kind"]) == (True, "Class B")


@pytest.mark.parametrize("code", [name for name, each in CODES.items() if each.si])
def test_a_circle(code):
    root, Ag, Aoh, ph = sqrt(30), pi * 300**2, pi * 254**2, pi * 508
    threshold = 0.75 * 0.083 * root * Ag**2 / (pi * 600) * sqrt(1 + 1500e3 / (0.33 * Ag * root))
    At_s = 45e6 / (0.75 * 2 * 0.85 * Aoh * 420)
    least = 0.42 * root * Ag / 420 - At_s * ph
    found, results = checks(SI | {"Tu": 45}, code), rcxl.results("column", SI | {"Tu": 45}, code)
    assert least > At_s * ph
    assert (results["phi_Tth"], results["Al"]) == approx((threshold / 1e6, least))
    stress = hypot(200e3 / (600 * 480), 45e6 * ph / (1.7 * Aoh**2))
    assert found["torsion_section"]["demand"] == approx(stress)
    assert sides(found["torsion_ties"]) == approx((At_s, pi * 36 / 150))


def test_a_torque_below_the_threshold_changes_nothing_until_tension_lowers_it():
    plain, small = rcxl.results("column", US), rcxl.results("column", US | {"Tu": 18})
    assert (small["Al"], small["ratio"]) == (0, plain["ratio"])
    assert "torsion" in plain["not_checked"] and "torsion" not in small["not_checked"]
    assert rcxl.results("column", US | {"Tu": 18, "Pu_3": -50, "Mux_3": 0})["Al"] > 0


def test_compatibility_torsion_is_the_cracking_torque_at_the_greatest_compression():
    root = sqrt(5000)
    cracking = 3 * root * 432**2 / 84 * sqrt(1 + 800e3 / (4 * 432 * root))
    found = checks(US | {"Tu": 400, "compatibility": "Yes"})
    assert found["torsion_ties"]["demand"] == approx(cracking / (1.275 * 14.5 * 20.5 * 60e3))
    assert checks(US | {"Tu": 400})["torsion_section"]["result"] == "NG"


@pytest.mark.parametrize(
    ("change", "key"),
    [
        ({"s": 9, "tie": "#5", "Tu": 25}, "torsion_spacing"),
        ({"n": 8, "bars_b": 2}, "torsion_bar_spacing"),
        ({"Pu_2": 1200, "Mux_2": 0}, "strength_axial"),
        ({"Vu_h_1": 110}, "shear_h"),
    ],
)
def test_what_passes_without_torsion_fails_with_it(change, key):
    assert checks(US | change | {"Tu": 0}).get(key, {"result": "OK"})["result"] == "OK"
    assert checks(US | {"Tu": 60} | change)[key]["result"] == "NG"


@pytest.mark.parametrize("by_rule", ["No", "Yes"])
def test_a_design_carries_its_torque(by_rule):
    pick = random.Random(20)
    for shape in ("Rectangle", "Rectangle", "Circle") * 2:
        b = pick.choice((16, 20, 26))
        h = b if shape == "Circle" else b + pick.choice((0, 6, 14))
        loads = {
            "Pu_1": pick.uniform(0.2, 1.5) * b * h,
            "Mux_1": pick.uniform(3, 14) * b * h * h / 1e3,
        }
        loads |= {"Vu_h_1": 0.08 * b * h, "Tu": pick.uniform(3.6, 4.5) * b * b * h / 1e3}
        given = {"shape": shape, "b": b, "h": h, "fc": 5000, "fy": 60_000, "by_rule": by_rule}
        found = rcxl.results("column", given | loads)
        assert (found["outcome"], found["Al"] > 0) == ("OK", True), given | loads


def test_a_schedule_takes_each_torque_against_the_threshold_at_its_own_load(tmp_path):
    export = forces(
        "Column",
        """
        C1,U1,Combination,,0,-2000,30,10,20,20,90
        C1,U2,Combination,,0,-100,30,10,2,20,90
        C2,U1,Combination,,0,-2000,30,10,2,20,90
        C2,U2,Combination,,0,-100,30,10,-20,20,90
        C3,U1,Combination,,0,-600,30,10,300,20,90
        C3,U2,Combination,,0,-100,30,10,0,20,190
        """,
    )
    section = (*FY, "--set", "b=450", "--set", "h=500", "--set", "fc=30")
    done = run(tmp_path, export, *section)
    assert done.column("status") == ["OK", "OK", "FAIL"]
    assert ["closed" in each for each in done.column("ties")] == [False, True, False]
    row = run(tmp_path, export, *section, "--set", "compatibility=yes").rows[2]
    cracking = 0.75 * 0.33 * sqrt(30) * 225e3**2 / 1900 * sqrt(1 + 6e5 / (0.33 * 225e3 * sqrt(30)))
    x, y = (side - 80 - rcxl.db(row["stirrup"], "318M-19") for side in (450, 500))
    assert row["status"] == "OK"
    assert float(row["Al (mm²)"]) == approx(cracking * 2 * (x + y) / (1.275 * x * y * 420))

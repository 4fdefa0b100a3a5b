"""Beams with axial force and torsion, and their zones."""

import math

import numpy as np
import pytest
from pytest import approx
from support.exports import BEAMS, DEFINITIONS, FY, SECTION, forces, span
from support.schedules import run


def area(bars):
    groups = (each.split("Ø") for each in bars.split("+") if each)
    return sum(int(count) * math.pi * int(db) ** 2 / 4 for count, db in groups)


def strength(Pu, layers):
    """φMn of 300 × 600 at Pu, in kN and m, by strain compatibility. Layers are depths and areas."""
    c = np.linspace(5, 900, 20_000)
    a = np.minimum(0.8357 * c, 600)
    P, M = 25.5 * 300 * a, 25.5 * 300 * a * (300 - a / 2)
    for depth, steel in layers:
        force = steel * (np.clip(600 * (1 - depth / c), -420, 420) - 25.5 * (depth < a))
        P, M = P + force, M + force * (300 - depth)
    phi = np.interp(0.003 * (max(layers)[0] / c - 1), (0.0021, 0.0051), (0.65, 0.9))
    return (phi * M)[np.argmax(phi * P >= Pu * 1e3)] / 1e6


@pytest.mark.parametrize("Pu", [-700, -300, -90, 0, 400, 560, 1200, 2200])
def test_a_beam_carries_its_moments_with_its_axial_force(Pu, tmp_path):
    done = run(tmp_path, forces("Beam", span("B1", -250, -250, 90, P=-Pu)), *SECTION)
    assert done.column("status") == ["OK", "OK"]
    for own, other in (done.rows, done.rows[::-1]):
        layers = [(float(own["d (mm)"]), area(own["bars"]))]
        layers.append((600 - float(other["d (mm)"]), area(other["bars"])))
        if own["compression bars"]:
            layers[1] = (65, max(layers[1][1], area(own["compression bars"])))
        assert strength(Pu, layers) >= abs(float(own["M3 (kN-m)"]))


@pytest.mark.parametrize("Pu", [-200, 600, 1500])
def test_no_moment_lacks_a_design_between_two_that_have_one(Pu, tmp_path):
    rows = "".join(f"B{Mu},{-Mu},{Pu}\n" for Mu in range(10, 520, 10))
    done = run(tmp_path, f"Beam,Mu,Pu\n{rows}", *SECTION, "--building", to=".xlsx")
    assert done.status == 0, done.said


def test_given_bars_fail_under_a_tension_that_they_cannot_also_carry(tmp_path):
    table = "Beam,Mu,Pu,bars\nB1,250,0,3Ø25\nB2,250,-250,3Ø25\n"
    assert strength(-250, [(537.5, area("3Ø25"))]) < 250
    assert run(tmp_path, table, *SECTION).column("status") == ["OK", "FAIL"]


def test_a_beam_that_is_crushed_fails(tmp_path):
    assert run(tmp_path, "Beam,Mu,Pu\nB1,50,6000\n", *SECTION).column("status") == ["FAIL"]


def test_torsions_steel_is_placed_around_the_section(tmp_path):
    done = run(tmp_path, forces("Beam", span("B1", -150, -150, 60, T=40)), *SECTION)
    Al = 40e6 * 2 * (210 + 510) / (2 * 0.75 * 0.85 * 210 * 510 * 420)
    assert done.numbers("Al (mm²)") == approx([Al, Al])
    spare = area(done.rows[0]["side bars"])
    assert done.rows[0]["side bars"].startswith("2Ø")  # 510 mm is two gaps of at most 300
    for row in done.rows:
        d, Mu = float(row["d (mm)"]), abs(float(row["M3 (kN-m)"])) * 1e6
        bending = 25.5 * 300 * d / 420 * (1 - math.sqrt(1 - 2 * Mu / (0.9 * 25.5 * 300 * d**2)))
        assert area(row["bars"]) - bending >= Al * (210 + 255) / (2 * (210 + 510))
        spare += area(row["bars"]) - bending
    assert (spare >= Al, done.status) == (True, 0)


def test_each_zone_is_designed_for_its_own_forces(tmp_path):
    done = run(tmp_path, DEFINITIONS + BEAMS, *FY, "--building", to=".xlsx")
    rows = done.named("beam_checks")[:6]
    assert [row["Mu (kN·m)"] for row in rows] == approx([-300, 15, 0, 150, -120, 105])
    assert [abs(row["Vu (kN)"]) for row in rows[::2]] == approx([270, 150, 210])
    drawn = done.named("beam_schedule")[0]
    for row in rows:
        assert drawn[f"{row['face']} {row['zone']}"] == row["bars"]
        assert strength(0, [(row["d (mm)"], area(row["bars"]))]) >= abs(row["Mu (kN·m)"])
    left, middle, right = (int(drawn[f"stirrups {row['zone']}"].split()[3]) for row in rows[::2])
    assert left < right <= middle
    assert area(drawn["top left"]) > area(drawn["top right"]) >= area(drawn["top middle"])


def test_a_zone_with_no_station_at_its_edge_takes_the_next_one(tmp_path):
    rows = "B1,U,Combination,,0,0,-150,0,0,0,-200\nB1,U,Combination,,3,0,0,0,0,0,100\n"
    rows += "B1,U,Combination,,6,0,90,0,0,0,-40"
    done = run(tmp_path, forces("Beam", rows), *SECTION, "--building", to=".xlsx")
    checks = done.named("beam_checks")
    assert [row["Mu (kN·m)"] for row in checks] == approx([-200, 100, -50, 100, -40, 100])
    assert [abs(row["Vu (kN)"]) for row in checks[::2]] == [150, 150, 90]


def test_a_lightweight_material_reaches_its_beams(tmp_path):
    table = DEFINITIONS + forces("Beam", "B1,U,Combination,,0,0,0,0,0,0,99")
    usual, light = (
        run(tmp_path, each, *FY, "--set", "bars=2Ø25").numbers("ld (mm)")[0]
        for each in (table, table.replace(",No", ",Yes"))
    )
    assert light == approx(usual / 0.75)


@pytest.mark.parametrize(("M2", "status"), [(19, "OK"), (20, "ERROR")])
def test_a_moment_that_cracks_the_weak_axis_is_not_passed_over(M2, status, tmp_path):
    """0.62 √30 × 600 × 300² / 6 is 30.6 kN·m, and the live load's factor is 1.6."""
    table = forces(
        "Beam", f"B1,Dead,LinStatic,,0,0,9,0,0,0,50\nB1,Live,LinStatic,,0,0,9,0,0,{M2},9"
    )
    assert run(tmp_path, table, *SECTION).column("status") == [status] * 2
    (row,) = run(tmp_path, table, *SECTION, "--building", to=".xlsx").named("beam_schedule")
    assert (row["status"], "30.56" in (row["message"] or "")) == (status, status == "ERROR")


def test_light_compression_counts_where_it_harms(tmp_path):
    """12 × 24 with 4#9 at d = 21.436. The compression takes it into the transition zone."""
    d, T = 21.436, 4 * 60

    def factor(c, d):
        return 0.65 + 0.25 * (0.003 * (d / c - 1) - 60 / 29_000) / 0.003

    c = next(
        c for c in (9 + n / 1e4 for n in range(30_000)) if factor(c, d) * (34.68 * c - T) >= 114
    )
    Cc, phi = 34.68 * c, factor(c, d)
    strength = phi * (Cc * (12 - 0.425 * c) + T * (d - 12)) / 12
    table = (
        "beam,b,h,fc,fy,Mu,Pu,bars\nB1,12,24,4000,60000,330,114,4#9\nB2,12,24,4000,60000,330,114,\n"
    )
    given, designed = run(tmp_path, table, code="318-19").rows
    assert (given["status"], float(given["ratio"])) == ("FAIL", approx(330 / strength, rel=1e-3))
    assert (designed["status"], designed["compression bars"] != "") == ("OK", True)

"""The column as a plain sheet works it: on one surface, and with bars from a direct rule."""

from math import pi

import numpy as np
import pytest
from pytest import approx

import rcxl
from rcxl.core.code import CODES
from rcxl.sections.columns import capacity, shared_surface
from rcxl.sections.columns.column import Cage, Column
from rcxl.sections.columns.surface import Forces

LOADS = {"Pu_1": 900, "Mux_1": 260, "Muy_1": 90, "Pu_2": 150, "Mux_2": 300, "Muy_2": 0}
GIVEN = {"b": 20, "h": 26, "fc": 5000, "fy": 60_000, "lu": 150, "by_rule": True} | LOADS


def section(random, code):
    """Round or oblong, with 0.6% to 8% of steel."""
    inch, psi = (25.4, 1 / 145) if code.si else (1.0, 1.0)
    while True:
        circle, b, db = random.random() < 0.3, random.uniform(12, 36), random.uniform(0.6, 1.7)
        h, faces = b if circle else b * random.uniform(0.7, 4), random.integers(2, 10, 2).tolist()
        n = float(random.integers(4, 20) if circle else 2 * sum(faces) - 4)
        sizes = db * inch, n * pi / 4 * (db * inch) ** 2, (2 + db / 2) * inch
        cage = Cage(b * inch, h * inch, circle, n, *sizes, *map(float, faces))
        if 0.006 < cage.A_st / (cage.b * cage.h) < 0.08 and cage.spacing() > 2 * cage.db:
            fc, fy = random.uniform(3000, 12_000), random.uniform(40_000, 80_000)
            return Column(cage, fc * psi, fy * psi, circle and random.random() < 0.5)


@pytest.mark.parametrize("seed, name", [*enumerate(CODES)])
def test_no_ratio_is_below_the_solved_one_and_the_greatest_is_within_one_percent(seed, name):
    random, code, gaps = np.random.default_rng(seed), CODES[name], []
    for _ in range(6):
        column = section(random, code)
        (b, h, *_), cap = column.cage, column.axial_cap(code)
        rise, turn = random.uniform(-pi / 2, pi / 2, 20), random.uniform(-0.2, pi / 2, 20).clip(0)
        bent = cap * np.cos(rise) / 4 * code.per_force / code.per_moment
        loads = np.array([cap * np.sin(rise), bent * np.cos(turn) * h, bent * np.sin(turn) * b])
        solved = random.uniform(0.2, 1, 20)
        loads *= solved / capacity.ratio_either_way(column, *loads, True, code)
        surface = shared_surface.Surface(column, code)
        found, _ = shared_surface.ratios(surface, [Forces(*each) for each in loads.T.tolist()])
        assert (found >= solved * (1 - 1e-9)).all() and (found < 1.12 * solved).all()
        gaps.append(max(found) / max(solved))
    assert max(gaps) < 1.01


@pytest.mark.parametrize("Pu, strength", [(1000, 0.52 * (4.25 * 512 + 480)), (-300, -0.9 * 480)])
def test_an_axial_load_alone_has_no_margin(Pu, strength):
    axial = dict.fromkeys((*LOADS, "lu")) | {"Pu_1": Pu, "bar": "#9", "n": 8}
    assert rcxl.results("column", GIVEN | axial)["ratio_1"] == approx(Pu / strength)


def test_the_last_of_forty_cases_can_govern():
    light = {f"{name}_{n}": n for n in range(3, 40) for name in ("Pu", "Mux", "Muy")}
    given = GIVEN | light | {"Pu_40": 400, "Mux_40": 700, "Muy_40": 80, "bar": "#9", "n": 8}
    plain, solved = (rcxl.results("column", given | {"by_rule": each}) for each in (True, False))
    assert (plain["ok"], plain["governing_case"]) == (False, "Case 40")
    assert solved["ratio"] <= plain["ratio"] * (1 + 1e-9) < 1.01 * solved["ratio"]


def test_the_rule_passes_for_ordinary_columns_with_about_the_steel_of_the_search():
    random, passed, steel = np.random.default_rng(1), [], []
    for place in range(24):
        b, circle = float(random.integers(16, 32)), place % 3 == 0
        h = b if circle else b + float(random.integers(0, 12))
        given = GIVEN | {"b": b, "h": h, "shape": "Circle" if circle else "Rectangle"}
        given["transverse"] = "Spiral" if place % 6 == 0 else "Ties"
        for n in (1, 2):
            P, x, y = random.uniform(0, (2.2, 0.4, 0.2)) * b * h * (0.7 if circle else 1)
            given |= {f"Pu_{n}": P, f"Mux_{n}": x * h / 12, f"Muy_{n}": y * b / 12}
        found, least = (rcxl.results("column", given | {"by_rule": k}) for k in (True, False))
        passed.append(found["ok"])
        steel.append(found["Ast"] / least["Ast"])
    assert sum(passed) >= 23
    assert np.median(steel) < 1.25


@pytest.mark.parametrize(
    "typed", [{"bar": "No.7"}, {"n": 12}, {"n": 14}, {"bars_b": 4}, {"s": 4}, {"tie": "No.5"}]
)
def test_the_rule_keeps_to_a_part_that_is_typed(typed):
    found, ((name, value),) = rcxl.results("column", GIVEN | typed), typed.items()
    assert (found["n_b" if name == "bars_b" else f"{name}_used"], found["ok"]) == (value, True)


def test_the_rule_closes_the_ties_for_shear():
    found = rcxl.results("column", GIVEN | {"Vu_h_2": 130, "Vu_b_2": 90}, checks=True)
    assert found["ok"] and found["s_used"] < 9 and found["ratio_shear"] > 0.7


def test_a_load_beyond_any_bars_fails_and_is_not_refused():
    found = rcxl.results("column", GIVEN | {"Pu_1": 3000})
    assert not found["ok"] and found["rho_g"] <= 0.04

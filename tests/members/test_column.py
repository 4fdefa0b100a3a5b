"""The column: its verdict, its load combinations and its design."""

from itertools import product
from math import pi, sqrt

import numpy as np
import pytest
from pytest import approx

import rcxl
from rcxl.core.code import CODES
from rcxl.members.column.member import MEMBER
from rcxl.members.fields import by_units

MATERIALS = {"fc": 4000, "fy": 60_000}
SECTION = {"b": 18, "h": 22, "bars": "10#9", "d_c": 2.439, "bars_b": 3} | MATERIALS
BLANK = dict.fromkeys(("bar", "n", "bars_b", "tie", "s"))
SWAY = {"moments": "First-order, sway", "sum_Pu": 12_000}


def example(code="318-19", **changes):
    inputs = {name: by_units(each.example, CODES[code]) for name, each in MEMBER.fields.items()}
    return rcxl.results("column", inputs | changes, code, checks=True)


def failures(found):
    return {key.removesuffix(".result") for key, value in found.items() if value == "NG"}


def test_a_case_is_magnified_only_about_an_axis_where_it_is_slender():
    found = example(Pu_5=500, Mux_5=-100, M1x_5=50, curvature_x_5="double", Muy_5=10)
    Pc = rcxl.pc(180, 1, 22, 18, 4000, 0.7, bars="10#9", d_c=2.439, bars_b=4)
    Mcy = 500 * (0.6 + 0.03 * 18) / 12 / (1 - 500 / (0.75 * Pc))
    assert (found["Mcx_5"], found["Mcy_5"]) == approx((100, Mcy))
    assert found["ratio_5"] == approx(rcxl.column_ratio(500, 100, Mcy, **SECTION))


def test_second_order_moments_are_taken_as_they_are():
    found = example(moments="Second-order", lu=600)
    assert (found["Mcx_3"], found["Mcy_3"], found["ok"]) == (215, 60, True)
    assert "1.4" in found["not_checked"]


def test_a_spiral_does_not_strengthen_a_rectangle():
    tied = 1250 / (0.65 * 0.8 * (3.4 * (480 - 6.32) + 60 * 6.32))
    given = {"b": 16, "h": 30, "n": 8, "bar": "#8", "Pu_1": 1250, "Mux_1": 60} | MATERIALS
    found = rcxl.results("column", given | {"transverse": "Spiral"}, checks=True)
    assert (found["ratio"], found["ok"]) == (approx(tied), False)
    assert "ties_spiral" in failures(found)
    section = 16, 30, "8#8", 2.375, 4000, 60_000
    assert rcxl.column_ratio(1250, 60, 0, *section, spiral=True) == approx(tied)
    assert rcxl.column_phi_mn(900, *section, spiral=True) == rcxl.column_phi_mn(900, *section)
    assert rcxl.interaction(*section, spiral=True).rows == rcxl.interaction(*section).rows


def test_lapped_bars_stop_at_four_percent():
    given = {"b": 18, "h": 19, "n": 12, "bar": "#11", "Pu_1": 1150} | MATERIALS  # 5.5%
    assert failures(rcxl.results("column", given, checks=True)) == {"lap_maximum"}
    assert rcxl.results("column", given | {"splice": "Couplers"})["ok"]
    loads = 1150, 0, 0, 18, 19, 4000, 60_000
    with pytest.raises(rcxl.InputError, match="up to 4%"):
        rcxl.design_column(*loads)
    assert rcxl.design_column(*loads, splice="Couplers")["rho_g"] > 0.04


def test_a_wall_is_told_so_and_a_long_column_is_told_what_it_lacks():
    for work in (
        lambda: example(b=12, h=240, n=40),
        lambda: example(b=73, h=12, **BLANK),
        lambda: rcxl.design_column(500, 0, 0, 12, 240, 4000, 60_000),
        lambda: rcxl.column_limits(12, 240, "40#9", 2.5, bars_b=2),
        lambda: rcxl.column_shear(9, 0, 0, 12, 240, "40#9", 2.5, 4000, 6e4, "#3", 9, bars_b=2),
    ):
        with pytest.raises(rcxl.InputError, match="is a wall"):
            work()
    long, usual = (example(b=12, h=h, lu=100, **BLANK) for h in (48, 36))
    assert (long["ok"], "wall" in long["not_checked"]) == (True, True)
    assert "wall" not in usual["not_checked"]


@pytest.mark.parametrize(
    ("inputs", "key"),
    [
        ({"Pu_12": 2000, "Mux_12": 0, "Muy_12": 0}, "strength"),
        ({"lu": 400}, "buckling_y"),
        ({"lu": 340}, "second_order_x"),
        (SWAY | {"sum_Pc_x": 15_000}, "sway_x"),
        (SWAY | {"drift_y": 1.2, "Vus_y": 200, "lc": 200}, "sway_y"),
        (SWAY | {"sum_Pc_x": 50_000}, "second_order_x"),
        ({"s": 19}, "ties_spacing"),
        ({"s": 1.25}, "ties_clear"),
        ({"legs_b": 2, "bars_b": 3}, "ties_legs"),
        ({"bar": "No.11", "n": 8}, "ties_size"),
        ({"Vu_h_2": 120}, "shear_h"),
        ({"Vu_h_4": 30}, "shear_spacing"),
        ({"Vu_b_2": 300, "s": 3}, "shear_section"),
        ({"bar": "No.11", "n": 12, "tie": "No.4"}, "lap_maximum"),
        ({"bar": "No.14", "n": 4, "tie": "No.4"}, "lap_size"),
        ({"k_x": 1.5}, "nonsway_k"),
        ({"bar": "No.5", "s": 8}, "bars_minimum"),
        ({"cover": 1.25}, "cover"),
        ({"transverse": "Spiral", "tie": "No.4", "s": 2}, "ties_spiral"),
    ],
    ids=str,
)
def test_these_fail(inputs, key):
    found = example(**inputs)
    assert (found["ok"], key in failures(found)) == (False, True), failures(found)


def test_a_column_that_buckles_shows_no_design_moment():
    found = example(lu=400)
    assert (found["Mcy_2"], found["ratio_2"], found["strength_ok"]) == ("", "", "Invalid")


@pytest.mark.parametrize(
    ("inputs", "why"),
    [
        ({"Msx_3": 100}, "Msx_3 = 100 is a sway moment"),
        (SWAY | {"sum_Pc_x": 90_000, "M1sy_3": 10}, "nonsway about y"),
        ({"moments": "Second-order", "Msy_1": 5}, "sway moment"),
        ({"sum_Pc_x": 9000}, "for a sway frame"),
        ({"sum_Pu_2": 9000}, "for a sway frame"),
        (SWAY, "drift and shear"),
        (SWAY | {"sum_Pc_x": 90_000, "M1x_2": None}, "M1x_2 is blank"),
        ({"Pu_12": 100}, "Mux_12 is blank"),
        ({"Vu_b_6": 10}, "Pu_6 is blank"),
        ({"M1y_2": True}, "M1y_2"),
        ({"curvature_x_1": "oops"}, "curvature_x_1"),
        ({"shape": "Circle", "b": 22, "bars_b": 3}, "for a rectangle"),
        ({"lu": 500} | BLANK, "buckles"),
    ],
    ids=str,
)
def test_these_are_refused(inputs, why):
    with pytest.raises(rcxl.InputError, match=why):
        example(**inputs)


@pytest.mark.parametrize(
    ("code", "inputs"),
    [
        ("318-11", {"Vu_h_4": 70, "Vu_b_4": 30}),
        ("318-14", {"shape": "Circle", "b": 22, "transverse": "Spiral"}),
        ("318-19", SWAY | {"sum_Pc_x": 70_000, "sum_Pc_y": 90_000, "k_x": 1.6}),
        ("318M-11", {"lu": 5000}),
        ("318M-14", {"moments": "Second-order", "Pu_2": 4500}),
        ("318M-19", SWAY | {"drift_y": 12, "Vus_y": 300, "lc": 5000}),
    ],
)
def test_the_design_passes_with_little_to_spare(code, inputs):
    found = example(code, **BLANK, **inputs)
    assert (found["ok"], found["ratio"] > 0.85) == (True, True)


@pytest.mark.parametrize(
    "given", [{"bar": "No.8"}, {"n": 12}, {"bars_b": 2}, {"tie": "No.4"}, {"s": 20}, {"legs_h": 4}]
)
def test_a_design_keeps_to_the_parts_that_are_given(given):
    found = example(b=22, Pu_2=1100, **BLANK | given)
    ((name, value),) = given.items()
    assert (found["ok"], found["n_b" if name == "bars_b" else f"{name}_used"]) == (True, value)


def test_a_column_with_minimum_reinforcement_gets_few_large_bars():
    large, small = (rcxl.design_column(300, 30, 0, b, b, 4000, 60_000) for b in (36, 22))
    assert (large["bars"], abs(large["bars_b"] - large["bars_h"])) == ("14#9", 1)
    assert small["n"] <= 8
    assert small["A_st"] < 1.1 * 0.01 * 22**2


def test_only_the_part_of_a_moment_that_sways_is_magnified():
    story = SWAY | {"drift_x": 0.5, "Vus_x": 200, "lc": 200, "sum_Pu_4": 8000}
    found = example(**story, curvature_x_4="double", Msx_4=150, M1sx_4=130)
    assert (found["Q_x"], found["delta_sx_4"]) == approx((0.15, 1 / 0.9))
    assert (found["Mcx_4"], found["Mcy_4"]) == approx((40 + 150 / 0.9, 45))
    assert found["Vh_4"] == approx((40 + 150 / 0.9 - 10 + 130 / 0.9) / 15)


def test_the_lap_is_in_compression_only_while_every_case_is_within_the_kern():
    assert example()["lap"] == 52  # 1.3 × 0.075 × 60000 / √4000 × 1.128² / 2.290
    found = example(Mux_3=90, M1x_3=0, Muy_3=0, M1y_3=0, Pu_4=950)
    assert (found["lap_kind"], found["lap"]) == ("Compression", 34)  # 30 diameters


def test_the_diagram_lies_on_the_design_surface():
    found = example()
    for x, n in product("xy", range(1, 13)):
        P, M = found[f"curve_P{x}_{n}"], found[f"curve_M{x}_{n}"]
        moments = (M, 0) if x == "x" else (0, M)
        assert rcxl.column_ratio(P, *moments, **SECTION) == approx(1)


def every_combination():
    """Factors on D, L, S, W and E: Table 5.3.1, with any variable load absent or reversed."""
    table = [
        (1.4, 0, 0, 0, 0),
        (1.2, 1.6, 0.5, 0, 0),
        (1.2, 1.0, 1.6, 0, 0),
        (1.2, 0, 1.6, 0.5, 0),
        (1.2, 1.0, 0.5, 1.0, 0),
        (1.2, 1.0, 0.2, 0, 1.0),
        (0.9, 0, 0, 1.0, 0),
        (0.9, 0, 0, 0, 1.0),
    ]
    ways = product([1], (0, 1), (0, 1), (-1, 0, 1), (-1, 0, 1))
    return np.unique([np.multiply(*each) for each in product(table, ways)], axis=0)


def design_moment(Pu, top, bottom, depth, Pc, sways):
    M1, M2 = sorted((top, bottom), key=abs)
    if not sways and 180 / (depth / sqrt(12)) <= min(34 - 12 * M1 / M2, 40):
        return abs(M2)
    least = max(Pu, 0) * (0.6 + 0.03 * depth) / 12
    Cm = 0.6 + 0.4 * M1 / M2 if abs(M2) >= least else 1
    return max(Cm / (1 - Pu / (0.75 * Pc)), 1) * max(abs(M2), least)


@pytest.mark.parametrize("seed", range(8))
def test_the_governing_demands_are_those_of_a_brute_force(seed):
    random, sways = np.random.default_rng(seed), seed % 2
    cases = random.uniform(-1, 1, (5, 5)) * [150, 70, 70, 30, 30]  # P, then each axis's two ends
    cases[:3, 0] = abs(cases[:3, 0]) * [2, 1, 0.3]
    loads = [["kind", "Pu", "Mux", "M1x", "Muy", "M1y"]]
    loads += [[kind, *row] for kind, row in zip("DLSWE", cases.tolist(), strict=True)]
    loads += [["factored", 1, 0, 0, 0, 0]] * (seed > 3)
    inputs = {"b": 18, "h": 22, "bar": "#9", "n": 10, "bars_b": 3, "tie": "#3", "s": 6, "lu": 180}
    inputs |= MATERIALS | {"beta_dns": 0.6} | (SWAY | {"sum_Pc_x": 96_000} if sways else {})
    found = rcxl.results("column", inputs, loads=loads, checks=True)

    x, y = 9 - 2.439, 11 - 2.439
    inertias = (18 * 22**3 / 12, 6 * y**2 + 4 * (y / 3) ** 2), (22 * 18**3 / 12, 8 * x**2)
    Pcx, Pcy = (
        pi**2 * (0.2 * 57 * sqrt(4000) * Ig + 29_000 * Ise) / 1.6 / 180**2 for Ig, Ise in inertias
    )
    delta_s, rows = 1 / (1 - 12_000 / 72_000) if sways else 1, []
    for factors in every_combination():
        Pu, _, _, *about_y = factors @ cases
        about_x = (factors * [1, 1, 1, delta_s, delta_s]) @ cases[:, 1:3]
        Mcx = design_moment(Pu, *about_x, 22, Pcx, sways)
        Mcy = design_moment(Pu, *about_y, 18, Pcy, False)
        rows.append(
            (Pu, Mcx, Mcy, abs(np.subtract(*about_x)) / 15, abs(np.subtract(*about_y)) / 15)
        )
    Pu, Mcx, Mcy, Vh, Vb = np.array(rows).T
    ratios = rcxl.column_ratio(Pu, Mcx, Mcy, **SECTION)
    shears = rcxl.column_shear(Vh, Vb, Pu, 18, 22, "10#9", 2.439, 4000, 60_000, "#3", 6, bars_b=3)
    worst = np.argmax(ratios)
    assert found["ratio_strength"] == approx(ratios[worst])
    assert (found["Pu"], found["Mcx"], found["Mcy"]) == approx((Pu[worst], Mcx[worst], Mcy[worst]))
    assert found["strength_axial.demand"] == approx(max(Pu))
    assert found["ratio_shear"] == approx(max(shears["ratio"]))


STOCKY = {"b": 16, "h": 16, "bar": "#9", "n": 8, "tie": "#3", "s": 16, "lu": 72} | MATERIALS


@pytest.mark.parametrize(("curvature", "Vu"), [(None, 60), ("double", 60), ("single", 20 / 3)])
def test_a_blank_curvature_takes_the_greater_shear(curvature, Vu):
    case = {"Pu_1": 200, "Mux_1": 200, "M1x_1": -160, "curvature_x_1": curvature}
    found = rcxl.results("column", STOCKY | case)
    assert (found["Vh_1"], found["shear_ok"] == "Valid") == (approx(Vu), curvature == "single")


@pytest.mark.parametrize(
    ("changes", "why"),
    [
        ({"Mux_1": -220, "Msx_1": -200}, "Mux_1 and Msx_1 are both negative"),
        ({"M1x_1": -200, "M1sx_1": -190}, "M1x_1 and M1sx_1 are both negative"),
        ({"sum_Pu_1": 0}, "less than Pu"),
        ({"sum_Pu": 12}, "less than Pu"),
    ],
)
def test_inputs_that_would_cancel_the_sway_are_refused(changes, why):
    case = {"Pu_1": 300, "Mux_1": 220, "M1x_1": 200, "sum_Pc_x": 64_000}
    with pytest.raises(rcxl.InputError, match=why):
        rcxl.results("column", STOCKY | SWAY | case | changes)


def test_dead_and_live_loads_with_no_kind_are_not_taken_as_factored():
    for names in (("D", "L"), ("Dead", "Office")):
        with pytest.raises(rcxl.InputError, match="give it its kind"):
            rcxl.results("column", STOCKY, loads={"case": names, "Pu": (300, 300)})
    assert rcxl.results("column", STOCKY, loads={"case": ("C", "D"), "Pu": (300, 300)})["ok"]


def test_a_lap_splice_longer_than_the_column_is_named():
    for lu, named in ((48, True), (144, False)):
        found = rcxl.results("column", STOCKY | {"Pu_1": -100, "lu": lu})
        assert ("room for the lap splice" in found["not_checked"]) == named


def test_a_load_case_may_be_named_by_a_number():
    column = {"b": 18, "h": 18, "fc": 4000, "fy": 60000, "lu": 120, "case_1": 101, "Pu_1": 400}
    assert rcxl.results("column", column)["governing_case"] == "101"

"""A member's material decides whether it is designed, and its name is trusted only so far."""

import pytest
from support.exports import FY
from support.schedules import run

SET = ("--set", "fc=28")


def export(material, shape="Rectangular", section="X"):
    """Frame 1 is a rectangle of C30, and frame 2 is as given."""
    return f"""TABLE:  Frame Section Properties 01 - General
SectionName,Material,Shape,t3,t2
Text,Text,Text,m,m
R,C30,Rectangular,0.5,0.3
{section},{material},{shape},0.5,0.3

TABLE:  Frame Section Assignments
Frame,AnalSect
1,R
2,{section}

TABLE:  Element Forces - Frames
Frame,Station,OutputCase,CaseType,P,V2,M3
Text,m,Text,Text,KN,KN,KN-m
1,0,U1,Combination,0,40,70
2,0,U1,Combination,0,40,70
"""


def outcome(done):
    return {row["status"] for row in done.rows if row["Frame"] == "2"}, done.status


@pytest.mark.parametrize(
    ("material", "shape", "advice"),
    [
        ("5000Psi", "Channel", False),
        ("CONC", "Box/Tube", False),
        ("C25", "Steel Angle", False),
        ("MAT1", "I/Wide Flange", True),
    ],
)
def test_a_shape_alone_does_not_make_a_member_steel(material, shape, advice, tmp_path):
    done = run(tmp_path, export(material, shape), *FY, *SET)
    assert (outcome(done), "If it is of steel" in done.said) == (({"ERROR"}, 1), advice)


@pytest.mark.parametrize(
    "given", [("A572Gr50",), ("S355", "Circle"), ("MAT1", "I/Wide Flange", "W14X30")]
)
def test_a_set_strength_does_not_make_steel_concrete(given, tmp_path):
    done = run(tmp_path, export(*given), *FY, *SET)
    assert (outcome(done), "1 steel member" in done.said) == ((set(), 0), True)


def test_concrete_with_steel_fibers_is_concrete(tmp_path):
    assert outcome(run(tmp_path, export("Steel fiber mix"), *FY, *SET)) == ({"OK"}, 0)


@pytest.mark.parametrize(
    "name", ["fcu 35MPa", "C25 cube", "C40_GB", "C25 leve", "Liviano 28MPa", "fc=28", "C 30 x 30"]
)
def test_a_name_that_is_no_cylinder_strength_is_named_with_the_option(name, tmp_path):
    done = run(tmp_path, export(name), *FY)
    message = done.column("message")[-1]
    assert (outcome(done), name in message, "--set fc" in message) == (({"ERROR"}, 1), True, True)


def test_a_lightweight_name_holds_under_a_set_strength(tmp_path):
    done = run(tmp_path, export("Hormigón liviano"), *FY, *SET)
    assert {row["Frame"]: row["lightweight"] for row in done.rows} == {"1": "", "2": "all"}

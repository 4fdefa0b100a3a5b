"""Top bars run through a support where the section changes, and do not turn a corner."""

from support.exports import FY, forces, span
from support.schedules import run

JOINTS = {"B1": (1, 2), "B2": (2, 3), "B3": (2, 5), "B4": (1, 4), "B5": (4, 5), "B6": (3, 6)}
JOINTS["B7"] = (5, 6)
"""Two bays side by side. B1 and B2 are in line, and B3 meets them at joint 2."""
DEPTHS = {"B1": 650, "B2": 550, "B3": 500}


def test_beams_in_line_share_their_top_bars_whatever_their_sections(tmp_path):
    sizes = "".join(f"{m},300,{DEPTHS.get(m, 450)},{i},{j}\n" for m, (i, j) in JOINTS.items())
    light = "".join(span(mark, -40, -40, 12) for mark in JOINTS if mark != "B1")
    table = f"mark,b,h,JointI,JointJ\n{sizes}\n" + forces(
        "Beam", span("B1", -280, -280, 80) + light
    )
    done = run(tmp_path, table, *FY, "--set", "fc=30", "--building", to=".xlsx")
    heavy, onward, across, corner, *_ = done.named("beam_schedule")
    assert (done.status, onward["top left"]) == (0, heavy["top right"])
    assert heavy["top right"] not in (across["top left"], corner["top left"], onward["top right"])

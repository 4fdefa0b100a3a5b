"""The drawings are to scale, and a sheet's chart shows what a report does."""

import io
import zipfile

import numpy as np
import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName
from pytest import approx
from support import saved
from support.plain import OLD_FUNCTIONS, functions

import rcxl
from rcxl.core.code import CODES
from rcxl.core.nodes.graph import TEXT
from rcxl.drawings.beam import BeamSection
from rcxl.drawings.column import ColumnSection
from rcxl.drawings.elevations import StirrupZones
from rcxl.drawings.footings import Footing
from rcxl.drawings.paper import CONCRETE, MAT, STIRRUP, TIE, WIDTH, Bars, Label, Line
from rcxl.drawings.punching import Perimeter
from rcxl.drawings.values import per_span
from rcxl.members.beam_section.member import MEMBER as SECTION
from rcxl.members.declaration import Inputs
from rcxl.recalc.recalculated import Recalculated
from rcxl.report.figures import described
from rcxl.templates import build
from rcxl.templates.kit.drawing import RING_WIDTH, chart
from rcxl.xlsx import formulas


def lines(paper, pen):
    shapes = [each for each in paper.shapes if isinstance(each, Line) and each.shown]
    return [np.array(np.broadcast_arrays(*e[:2]), float) for e in shapes if e.pen == pen]


def circles(paper):
    shapes = [each for each in paper.shapes if isinstance(each, Bars)]
    return [bar[:3] for each in shapes for bar in np.broadcast(*each[:4]) if bar[3]]


def labels(paper):
    return [e.text for e in paper.shapes if isinstance(e, Label) and e.shown and e.text]


def measured(paper, depth):
    """With a rule, from the concrete's bottom left corner: its width, and each bar's x, y, db."""
    x, y = lines(paper, CONCRETE)[0]
    scale = np.ptp(y) / depth
    bars = [(bx - x.min(), y.max() - by, 2 * r) for bx, by, r in circles(paper)]
    return np.ptp(x) / scale, np.array(sorted(np.round(np.divide(bars, scale), 6).tolist())), scale


def test_a_beam_has_its_largest_bars_at_the_corners_and_their_centroid_at_d():
    d = 21.5 - 2.2 * (2 * 0.75**2) / (2 * 1.0**2 + 3 * 0.75**2)
    paper = BeamSection("318-19", 12, 24, d, 21.5, "3#6+2#8", "3+2", "", 0, 1.5, "#4").draw()
    width, bars, scale = measured(paper, 24)
    assert width == approx(12)
    expected = [(2.5, 2.5, 1), (2.5, 4.7, 0.75), (6, 2.5, 0.75), (9.5, 2.5, 1), (9.5, 4.7, 0.75)]
    assert bars == approx(np.array(expected))
    assert np.ptp(lines(paper, TIE)[0], axis=1) / scale == approx([12 - 3.5, 24 - 3.5])
    assert {"3#6+2#8", "#4 stirrups", "1.5 in clear cover", "12 in", "24 in"} <= set(labels(paper))


def test_a_hogging_beam_has_its_tension_bars_at_the_top():
    section = BeamSection("318M-19", 300, 500, 440, bars="3Ø25", comp_bars="2Ø16", d_c=55)
    _, bars, _ = measured(section._replace(hogging=1).draw(), 500)
    assert {(y, db) for _, y, db in bars.tolist()} == {(440, 25), (55, 16)}


def test_a_column_has_its_bars_on_the_faces_that_were_asked_for():
    paper = ColumnSection("318M-19", 400, 700, "10Ø25", 62.5, 3, tie="Ø10").draw()
    width, bars, _ = measured(paper, 700)
    sides = [(x, y, 25) for x in (62.5, 337.5) for y in np.linspace(62.5, 637.5, 4)]
    assert (width, bars) == (
        approx(400),
        approx(np.array(sorted([*sides, (200, 62.5, 25), (200, 637.5, 25)]))),
    )
    assert len(lines(paper, TIE)) == 3  # 167 mm clear along h: both inner bars need a cross-tie
    assert "40 mm clear cover" in labels(paper)


def test_a_round_column_has_an_odd_count_of_bars_on_one_ring():
    _, bars, _ = measured(ColumnSection("318-19", 20, 20, "7#8", 2.5, circle=1).draw(), 20)
    assert np.hypot(bars[:, 0] - 10, bars[:, 1] - 10) == approx([7.5] * 7)


def test_an_oblong_footing_has_its_short_bars_gathered_in_the_band():
    paper = Footing("318-19", 144, 72, 24, 24, 12, 20, 3, "7#8", "12#6", band=8).draw()
    x, y = lines(paper, CONCRETE)[0]
    assert np.ptp(x) / np.ptp(y) == approx(2)
    short = [bar[0, 0] for bar in lines(paper, MAT) if np.ptp(bar[0]) == 0]
    assert (len(short), len(lines(paper, MAT))) == (12, 19)
    assert sum(abs(each - (x.min() + x.max()) / 2) < np.ptp(y) / 2 for each in short) == 8


def test_each_stirrup_of_a_zone_is_at_its_place():
    paper = StirrupZones("318-19", 20, 1.5, 60, [2, 14], [14, 54], [3, 4], [4, 10], "#3").draw()
    x, _ = lines(paper, CONCRETE)[0]
    places = {round((each[0, 0] - x.min()) / np.ptp(x) * 60, 6) for each in lines(paper, STIRRUP)}
    assert places == {2, 6, 10, 14, 24, 34, 44, 54}


@pytest.mark.parametrize(
    ("edges", "b1", "b2", "bo"), [(0, 28, 20, 96), (1, 24, 20, 68), (2, 24, 16, 40)]
)
def test_the_perimeter_is_as_long_as_bo(edges, b1, b2, bo):
    paper = Perimeter("318-19", 20, 12, 8, edges, b1, b2, bo, 10, 8).draw()
    (ring,) = [each for each in paper.shapes if isinstance(each, Line) and each.pen.dashed]
    drawn = np.hypot(np.diff(ring.x), np.diff(ring.y)).sum()
    assert drawn / np.ptp(ring.x) == approx(bo / b1)


def charted(data):
    """What each drawing's chart holds on the paper: its labels, and the middles of its bars."""
    for drawn in openpyxl.load_workbook(io.BytesIO(data)).active._charts:
        if drawn.x_axis.scaling.max != WIDTH:
            continue
        words, bars = [], []
        for series in drawn.series:
            x, y = (
                np.array([float(point.v) for point in each.numRef.numCache.pt])
                for each in (series.xVal, series.yVal)
            )
            if min(x.min(), y.min()) < -100:
                continue
            if series.tx.strRef:
                words += [point.v for point in series.tx.strRef.strCache.pt if point.v.strip()]
            elif series.tx.v == "bar":
                middle = x[:-1].mean(), drawn.y_axis.scaling.max - y[:-1].mean()
                bars.append((*middle, np.ptp(x) / 2 + RING_WIDTH / 2))
        yield words, bars


@pytest.mark.parametrize(
    ("name", "code", "inputs"),
    [
        ("beam-design", "318-19", {"own_bars": "3#7+4#9", "own_bars_c": "2#6", "b": 12.0}),
        ("beam-check", "318M-14", {"Mu": -120.0}),
        ("beam-shear", "318M-19", {"shape": "T"}),
        ("column", "318-19", {"shape": "Circle", "b": 22.0, "n": 9.0, "bars_b": None}),
        ("continuous-beam", "318M-19", {"right_end": "Free", "span_3": 2.0}),
        ("footing", "318-19", {"B": 7.0}),
        ("wall-footing", "318M-19", {}),
        ("one-way-slab", "318-19", {"support": "Cantilever", "span": 5.0}),
        ("punching-shear", "318-19", {"position": "Corner", "c_2": 14.0}),
    ],
)
def test_a_sheets_chart_follows_its_inputs_and_shows_what_the_report_does(name, code, inputs):
    book = Recalculated(build(name, CODES[code]), inputs)
    papers = [each.draw() for each in described(book.names().get)]
    assert papers
    for paper, (words, bars) in zip(papers, charted(book.to_bytes()), strict=True):
        assert words == labels(paper) != []
        if not any(each.small for each in paper.shapes if isinstance(each, Bars)):
            wanted = [(x, y, max(r, RING_WIDTH / 2 + 0.1)) for x, y, r in circles(paper)]
            assert np.array(bars) == approx(np.array(wanted), abs=0.06)


@pytest.mark.parametrize(("b", "shown"), [("12", True), ('"wide"', False), ("1/0", False)])
def test_a_chart_on_a_members_own_tab_is_ordinary_cells_with_no_error(b, shown):
    book = openpyxl.Workbook()
    (sheet := book.active).title = "Bay 1's beam"
    fields = {"code": '"318-19"', "b": b, "h": "24", "d": "21.5", "bars": '"3#8"', "layout": "3"}
    drawn = chart(sheet, (4, 10), BeamSection, fields)
    sheet.add_chart(drawn.chart, "A1")
    book.defined_names.add(DefinedName("drawing_1", attr_text=drawn.description))
    assert drawn.description == "'Bay 1''s beam'!$J$4:$K$10"
    assert (sheet.min_row, sheet.min_column, sheet.max_column) == (4, 10, drawn.last_column)
    assert all(
        len(str(each)) < 256 and "!" not in str(each) for row in sheet.values for each in row
    )
    assert functions(saved(book)) - OLD_FUNCTIONS == {"RC_AREA", "RC_BAR_COUNT"}

    done = Recalculated(saved(book))
    assert [each.h for each in described(done.names().get)] == [24]
    assert b't="e"' not in zipfile.ZipFile(io.BytesIO(done.to_bytes())).read(
        "xl/worksheets/sheet1.xml"
    )
    ((words, bars),) = charted(done.to_bytes())
    assert ("12 in" in words, bool(words), len(bars)) == (shown, shown, 3 * shown)


def test_a_span_is_in_feet_or_meters():
    assert [per_span(code) for code in ("318-14", "318M-11", CODES["318M-19"])] == [12, 1000, 1000]
    with formulas.tracing():
        written = formulas.text(per_span(formulas.cell("code", TEXT)))
    assert written == 'IF(ISNUMBER(FIND("M",code)),1000,12)'


def test_a_beam_section_is_drawn_with_all_the_steel_that_was_checked():
    given = {"b": 20, "h": 30, "fc": 5000, "fy": 60_000, "Mu": 300, "Vu": 140, "Tu": 30}
    given |= {"bars": "6#8", "opposite_bars": "6#6", "side_bars": "4#5", "per_layer": 4}
    given |= {"legs": 4, "s": 5, "stirrup": "#4", "cover": 1.5}
    blank = {"bf": 0.0, "hf": 0.0, "top": "No", "code": "318-19"}
    (section,) = SECTION.drawing(Inputs(blank | given | rcxl.results("beam-section", given)))
    paper = section.draw()
    _, bars, _ = measured(paper, 30)
    heights = {db: sorted(y for _, y, size in bars if abs(size - db) < 0.02) for db in (1, 0.75)}
    assert heights[1] == approx([2.5] * 4 + [4.5] * 2)
    assert heights[0.75] == approx([25.875] * 2 + [27.625] * 4)
    sides = sorted(y for _, y, size in bars if abs(size - 0.625) < 0.02)
    assert sides == approx([10.77] * 2 + [19.23] * 2, abs=0.01)
    assert len(lines(paper, TIE)) == 1 + 2
    assert {"4-leg #4 closed stirrups @ 5 in", "6#8", "6#6", "4#5 for torsion"} <= set(
        labels(paper)
    )

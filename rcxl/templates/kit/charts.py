"""Native charts that are fed by cells, so that they follow the inputs with no macro."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from openpyxl.chart import ScatterChart
from openpyxl.chart.data_source import AxDataSource, NumData, NumDataSource, NumRef, StrData, StrRef
from openpyxl.chart.label import DataLabel, DataLabelList
from openpyxl.chart.series import SeriesLabel, XYSeries
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import (
    CharacterProperties,
    Paragraph,
    ParagraphProperties,
    RichTextProperties,
)

from rcxl.templates.kit import style
from rcxl.templates.kit.sheet import CalcSheet

_ROW_POINTS = 15


class Plot(NamedTuple):
    """One series. Its cells must all hold numbers: text turns a whole x range into 1, 2, 3.

    A `name` that starts with = is read from that cell.
    """

    name: str
    x: str
    y: str
    colour: str = style.NAVY
    width: float = 1.5
    """Of the line, in points; 0 for none."""
    dashed: bool = False
    marker: int = 0
    """The size of a round marker, in points; 0 for none."""
    label: tuple[int, str] | None = None
    """The point that bears the name, counted from 0, and its side: l, r, t, b or ctr."""


def _label(plot: Plot, point: int, side: str) -> Any:
    off = dict.fromkeys(("showLegendKey", "showVal", "showCatName", "showPercent"), False)
    words = Paragraph(pPr=_small(plot.colour if plot.width or plot.marker else "000000"))
    look = RichText(RichTextProperties(), p=[words])
    vars(look.bodyPr)["wrap"] = "none"  # which openpyxl would take for no setting at all
    own = DataLabel(point, txPr=look, dLblPos=side, showSerName=True, showBubbleSize=False, **off)
    return DataLabelList([own], txPr=look, showSerName=False, showBubbleSize=False, **off)


def _series(plot: Plot) -> Any:
    # An empty cache asks `rcxl recalc` to keep the chart's own copy of its numbers.
    read = StrRef(plot.name[1:], StrData()) if plot.name.startswith("=") else None
    series = XYSeries(
        tx=SeriesLabel(strRef=read) if read else SeriesLabel(v=plot.name),
        dLbls=plot.label and _label(plot, *plot.label),
        xVal=AxDataSource(numRef=NumRef(f=plot.x, numCache=NumData())),
        yVal=NumDataSource(numRef=NumRef(f=plot.y, numCache=NumData())),
        smooth=False,
    )
    dash = "dash" if plot.dashed else "solid"
    line = LineProperties(solidFill=plot.colour, w=round(plot.width * 12700), prstDash=dash)
    series.spPr = GraphicalProperties(ln=line if plot.width else LineProperties(noFill=True))
    series.marker.symbol = "circle" if plot.marker else "none"
    if plot.marker:
        series.marker.size = plot.marker
        series.marker.spPr = GraphicalProperties(solidFill=plot.colour)
        series.marker.spPr.ln = LineProperties(solidFill=plot.colour)
    return series


def _small(colour: str | None = None) -> Any:
    return ParagraphProperties(defRPr=CharacterProperties(sz=900, b=False, solidFill=colour))


def scatter(plots: Sequence[Plot], x_title: str, y_title: str) -> Any:
    chart = ScatterChart(scatterStyle="lineMarker", varyColors=False)
    chart.series = [_series(plot) for plot in plots]
    chart.roundedCorners = chart.visible_cells_only = False
    chart.legend = None
    for axis, title in ((chart.x_axis, x_title), (chart.y_axis, y_title)):
        axis.delete, axis.tickLblPos, axis.title = False, "low", title
        axis.title.overlay = False
        axis.title.tx.rich.p[0].pPr = _small()
        axis.txPr = RichText(p=[Paragraph(pPr=_small())])
        axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="E3E3E3"))
    chart.x_axis.axPos = "b"
    return chart


class Room(NamedTuple):
    row: int
    height: float
    """In centimeters."""


def reserve(sheet: CalcSheet, height: float) -> Room:
    """Room for a chart, below the last row."""
    room = Room(sheet.row + 1, height)
    for _ in range(int(height / 2.54 * 72 / _ROW_POINTS) + 1):
        sheet.row += 1
        sheet.sheet.row_dimensions[sheet.row].height = _ROW_POINTS
    return room


def place(sheet: CalcSheet, chart: Any, room: Room, width: float = 20) -> None:
    chart.width, chart.height = width, room.height
    sheet.sheet.add_chart(chart, f"A{room.row}")

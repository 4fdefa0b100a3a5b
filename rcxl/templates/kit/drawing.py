"""A drawing as a native chart, which follows the inputs with no macro.

Cells hold the description, which a report reads too, and the points that follow from it. A
chart's axes cannot follow cells, so they are fixed at the paper's size.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from openpyxl.chart.layout import Layout, ManualLayout
from openpyxl.utils import quote_sheetname

from rcxl.core.nodes.graph import NUMBER, TEXT, Node, python
from rcxl.core.ops import maximum, where
from rcxl.drawings.paper import BAR, WIDTH, Bars, Label, Line, on_circle
from rcxl.drawings.values import Value, Words
from rcxl.templates.kit import charts
from rcxl.templates.kit.charts import Plot
from rcxl.templates.kit.lists import TOP
from rcxl.templates.kit.sheet import CalcSheet
from rcxl.xlsx import formulas
from rcxl.xlsx.addresses import Area, Cell, cell_name

_AWAY = -999
"""Where a shape goes when it is not shown."""
_SIDES = {"start": ("r", -3), "middle": ("ctr", 0), "end": ("l", 3)}
"""A label's place by its point, and the shift that makes up for its margin."""
_RING, RING_WIDTH = np.linspace(0, 2 * np.pi, 9), 2.4
"""A chart cannot fill a bar, so it is a ring with a dot in it."""
_COLUMNS = 120
"""Enough for the longest series."""
_REPEATED, _LONGEST = 24, 110
"""Characters in a part of a formula: so few that it is repeated, so many that it gets a cell."""
_PER_CENTIMETER = 26

Fields = Mapping[str, str | Sequence[str]]


class Drawn(NamedTuple):
    chart: Any
    description: str
    """The address that a name such as `drawing_1` should refer to."""
    width: float
    height: float
    """Of the chart, in centimeters."""
    last_column: int


class _Cells:
    """A block that is filled row by row: first with the series, then with what they share."""

    def __init__(self, sheet: Any, corner: Cell) -> None:
        self.sheet, (self.row, self.left) = sheet, corner
        self.column = self.last_column = self.left
        self._ranges: dict[tuple[Any, ...], str] = {}
        self._homes: dict[Node, list[Cell]] = {}
        self._spares: dict[Node, Value] = {}

    def address(self, area: Area) -> str:
        return f"{quote_sheetname(self.sheet.title)}!{area.absolute()}"

    def _take(self, count: int) -> Area:
        if self.column + count > self.left + _COLUMNS:
            self.row, self.column = self.row + 1, self.left
        area = Area.sized((self.row, self.column), 1, count)
        self.column, self.last_column = area.right + 1, max(self.last_column, area.right)
        return area

    def put_row(self, contents: Sequence[str]) -> Area:
        """With nothing after them."""
        area = self._take(len(contents))
        for cell, content in zip(area.cells(), contents, strict=True):
            self.sheet.cell(*cell, content)
        self.row, self.column = self.row + 1, self.left
        return area

    def series(self, values: Sequence[Value], spare: Value = _AWAY) -> str:
        """The range for the values. It shows `spare` for an error, unless that is None."""
        key = tuple(id(each) if type(each) is Node else repr(each) for each in values)
        if key not in self._ranges:
            area = self._take(len(values))
            self._ranges[key] = self.address(area)
            for cell, value in zip(area.cells(), values, strict=True):
                if type(value) is Node:
                    self._homes.setdefault(value, []).append(cell)
                    self._spares.setdefault(value, spare)
                else:
                    self.sheet.cell(*cell, python(value))
        return self._ranges[key]

    def write(self, nodes: Sequence[Node]) -> None:
        """The series' formulas. Each Node is listed after those that it uses."""
        uses = Counter(list(self._homes))
        for node in reversed(nodes):
            if node in uses:
                uses.update(arg for arg in node.args if type(arg) is Node)
        addresses: dict[Node, str] = {}
        lengths: dict[Node, int] = {}
        for node in filter(uses.__contains__, nodes):
            parts = (lengths[arg] if type(arg) is Node else len(repr(arg)) for arg in node.args)
            length = 4 if node.op == "cell" else len(node.op) + 2 + sum(parts)
            apart = length > (_REPEATED if uses[node] > 1 else _LONGEST)
            if node in self._homes or apart:
                first, *copies = self._homes.get(node) or self._take(1).cells()
                spare, text = self._spares.get(node, 0), formulas.text(node, addresses)
                text = text if spare is None else f"IFERROR({text},{formulas.text(spare)})"
                self.sheet.cell(*first, f"={text}")
                addresses[node], length = cell_name(first), 4
                for cell in copies:
                    self.sheet.cell(*cell, f"={addresses[node]}")
            lengths[node] = length


def _described(cells: _Cells, description_type: Any, fields: Fields) -> tuple[Any, str]:
    """The description, with each field read from a cell that holds no error, and its address."""
    title = cells.put_row([description_type.__name__])
    kinds, found = description_type.__annotations__, {}
    for name, given in fields.items():
        kind = TEXT if kinds[name] in (Words, Sequence[Words]) else NUMBER
        pattern = '=IFERROR(({})&"","")' if kind == TEXT else "=IFERROR(({})*1,0)"
        texts = [given] if isinstance(given, str) else given
        _, *row = cells.put_row([name, *map(pattern.format, texts)]).cells()
        values = [formulas.cell(cell_name(cell), kind) for cell in row]
        found[name] = values[0] if isinstance(given, str) else values
    block = title._replace(bottom=cells.row - 1, right=cells.last_column)
    return description_type(**found), cells.address(block)


def _line(cells: _Cells, line: Line, height: int) -> Iterator[Plot]:
    """Its more varied coordinate takes it off the paper, so that lines may share the other."""
    x, y = list(line.x), [height - each for each in line.y]
    varied = max(x, y, key=lambda values: len(set(map(hash, values))))
    varied[:] = [where(line.shown, each, _AWAY) for each in varied]
    pen = line.pen
    yield Plot("line", cells.series(x), cells.series(y), pen.colour, pen.width, pen.dashed)


def _label(cells: _Cells, label: Label, height: int) -> Iterator[Plot]:
    side, shift = _SIDES[label.side]
    name = cells.series([where(label.shown, label.text, " ")], " ")
    x = cells.series([where(label.shown, label.x + shift, _AWAY)])
    yield Plot(f"={name}", x, cells.series([height - label.y]), width=0, label=(0, side))


def _bars(cells: _Cells, bars: Bars, height: int) -> Iterator[Plot]:
    x = [where(shown, each, _AWAY) for shown, each in zip(bars.shown, bars.x, strict=True)]
    y = [height - each for each in bars.y]
    yield Plot("bars", cells.series(x), cells.series(y), BAR.colour, 0, marker=2)
    if not bars.small:
        radii = [maximum(each - RING_WIDTH / 2, 0.1) for each in bars.radius]
        cells.series(radii, 0)
        cos, sin = on_circle(_RING)
        for across, up, radius in zip(x, y, radii, strict=True):
            ring = cells.series(across + radius * cos, None), cells.series(up + radius * sin, None)
            yield Plot("bar", *ring, BAR.colour, RING_WIDTH)


_PLOTS: dict[type, Any] = {Line: _line, Label: _label, Bars: _bars}


def chart(sheet: Any, corner: Cell, description_type: Any, fields: Fields) -> Drawn:
    """A chart that is yet to be placed, whose cells lie from `corner` down and to the right.

    Each field of the description, `code` among them, is a formula or a list of them.
    """
    cells = _Cells(sheet, corner)
    with formulas.tracing() as graph:
        description, address = _described(cells, description_type, fields)
        paper = description.draw()
        plots = [
            plot
            for shape in paper.shapes
            for plot in _PLOTS[type(shape)](cells, shape, paper.height)
        ]
        cells.write(list(graph.nodes.values()))
    made = charts.scatter(plots, "x", "y")
    for axis, size in ((made.x_axis, WIDTH), (made.y_axis, paper.height)):
        axis.delete, axis.title, axis.majorGridlines = True, None, None
        axis.scaling.min, axis.scaling.max = 0, size
    made.layout = Layout(ManualLayout("inner", "edge", "edge", x=0, y=0, w=1, h=1))
    made.width, made.height = WIDTH / _PER_CENTIMETER, paper.height / _PER_CENTIMETER
    return Drawn(made, address, made.width, made.height, cells.last_column)


def draw(sheet: CalcSheet, description: Any, **fields: Any) -> None:
    """A chart below the last row, with its cells among the hidden ones."""
    book, corner = sheet.book, (TOP + 1, sheet.lists.column)
    drawn = chart(sheet.sheet, corner, description, {"code": "edition", **fields})
    sheet.lists.column = drawn.last_column + 2
    number = 1 + sum(name.startswith("drawing_") for name in book.defined_names)
    sheet.define(f"drawing_{number}", drawn.description)
    charts.place(sheet, drawn.chart, charts.reserve(sheet, drawn.height), drawn.width)

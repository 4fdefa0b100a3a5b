"""The drawings of a member: its declaration's, or those that a written sheet describes."""

from collections.abc import Callable, Iterable, Iterator
from itertools import count, takewhile
from typing import Any

from rcxl.core.errors import InputError
from rcxl.drawings.beam import BeamSection
from rcxl.drawings.column import ColumnSection
from rcxl.drawings.elevations import Spans, StirrupZones
from rcxl.drawings.footings import Footing, WallFooting
from rcxl.drawings.punching import Perimeter
from rcxl.drawings.shear_diagram import ShearDiagram
from rcxl.drawings.slab import SlabStrip
from rcxl.drawings.svg import to_svg
from rcxl.members.column.diagram import Interaction
from rcxl.members.continuous_beam.diagrams import Diagram
from rcxl.recalc.values import grid
from rcxl.report.pages.elements import Element, figure

_SECTIONS = BeamSection, ColumnSection, SlabStrip, WallFooting
_KINDS: dict[str, Any] = {
    kind.__name__: kind
    for kind in (
        *_SECTIONS,
        Spans,
        Diagram,
        Interaction,
        StirrupZones,
        ShearDiagram,
        Footing,
        Perimeter,
    )
}


def described(value_of: Callable[[str], Any]) -> Iterator[Any]:
    """A template names each description: a row for its kind, and then one for each field."""
    for block in takewhile(bool, (value_of(f"drawing_{place}") for place in count(1))):
        (title, *_), *rows = grid(block)
        fields = {row[0]: [each for each in row[1:] if each is not None] for row in rows}
        if title in _KINDS:
            fields = {k: v[0] if len(v) == 1 else v for k, v in fields.items()}
            yield _KINDS[title](**{k: v for k, v in fields.items() if k in _KINDS[title]._fields})


def figures(descriptions: Iterable[Any]) -> Iterator[Element]:
    """One whose sizes or bars cannot be read is left out: the calculation says what is wrong."""
    for whole in descriptions:
        try:
            for each in whole.strips() if isinstance(whole, Spans) else [whole]:
                if (paper := each.draw()).ready:
                    yield figure(to_svg(paper), caption=f"{each.caption}. To scale.")
        except (InputError, ValueError, TypeError, ZeroDivisionError):
            continue

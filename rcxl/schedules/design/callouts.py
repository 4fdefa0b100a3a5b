"""Sizes and reinforcement in a drawing's words. Each is blank where a part of it is not known."""

from collections.abc import Callable
from functools import partial

from rcxl.core.code import Code
from rcxl.core.errors import VALUE
from rcxl.core.flow import worded
from rcxl.core.nodes.arithmetic import joined
from rcxl.core.ops import Values, floor, where
from rcxl.inputs.ranges import CellError
from rcxl.schedules.design.calculation import Live, Work

_CLOSED = " closed"


def _short(size: Values, code: Code) -> Values:
    """Inches, or millimeters with no unit."""
    return worded("{n}" if code.si else '{n}"', n=floor(size * 100 + 0.5) / 100)


def _long(size: Values, code: Code) -> Values:
    """Feet and inches to the nearest quarter, or whole millimeters."""
    if code.si:
        return worded("{n:.0f}", n=floor(size + 0.5))
    inches = floor(4 * size + 0.5) / 4
    feet = floor(inches / 12)
    return worded("{feet:.0f}'-{inches}\"", feet=feet, inches=inches - 12 * feet)


def _of_numbers(work: Work, write: Callable[..., Values], *parts: Live) -> Live:
    numbers = (
        each._replace(cells=[c if type(c) is float else CellError(VALUE) for c in each.cells])
        for each in parts
    )
    return work.unless_error(work.derive(write, *numbers), "")


def length(work: Work, size: Live) -> Live:
    known = size._replace(formula=f'IF({size.formula}="",NA(),{size.formula})')
    return _of_numbers(work, partial(_long, code=work.code), known)


def section(work: Work, b: Live, h: Live, shape: Live | None = None) -> Live:
    """Such as 12" × 24", or Ø600."""
    code = work.code
    box = _of_numbers(work, lambda b, h: joined(_short(b, code), " × ", _short(h, code)), b, h)
    if shape is None:
        return box
    circles = [str(cell).lower().startswith(("circ", "roun")) for cell in shape.cells]
    test = Live(circles, f'OR(LEFT({shape.formula},4)="circ",LEFT({shape.formula},4)="roun")')
    return work.choose(test, _of_numbers(work, lambda h: joined("Ø", _short(h, code)), h), box)


def footing(work: Work, L: Live, B: Live, h: Live) -> Live:
    """Such as 9'-6" × 9'-6" × 23"."""
    code = work.code

    def write(L: Values, B: Values, h: Values) -> Values:
        return joined(_long(L, code), " × ", _long(B, code), " × ", _short(h, code))

    return _of_numbers(work, write, L, B, h)


def by_side(work: Work, along_b: Live, along_h: Live) -> Live:
    """A count for each side of a rectangle."""

    def write(b: Values, h: Values) -> Values:
        return worded("{b:.0f} along b, {h:.0f} along h", b=b, h=h)

    return _of_numbers(work, write, along_b, along_h)


def tie_legs(work: Work, along_b: Live, along_h: Live, faces: Live) -> Live:
    """Blank where the bars have no `faces`, as in a circle."""
    legs = by_side(work, along_b, along_h)
    return work.derive(lambda faces, legs: where(faces == "", "", legs), faces, legs)


def spaced(work: Work, steel: Live) -> Live:
    """Stirrups or ties, with the unit after their spacing: #4 @ 12 in."""
    unit, cell = work.code.pick(us=" in", si=" mm"), steel.formula
    old, new = _CLOSED + unit, f"{unit},{_CLOSED}"
    cells = [each if each in ("", "?") else (each + unit).replace(old, new) for each in steel.cells]
    return Live(cells, f'IF(LEN({cell})<2,{cell},SUBSTITUTE({cell}&"{unit}","{old}","{new}"))')


def stirrups(work: Work, top: Live, bottom: Live) -> Live:
    """Those of a zone. Its two rows of checks differ only where one of them was changed."""
    alike = work.derive(
        lambda one, two: (one == two) | (one == "?") | (two == "?") | (two == ""), top, bottom
    )
    top, bottom = spaced(work, top), spaced(work, bottom)
    both = work.derive(
        lambda one, two: joined("top row: ", one, "; bottom row: ", two), top, bottom
    )
    return work.choose(alike, top, both)

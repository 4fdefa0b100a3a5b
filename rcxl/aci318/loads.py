"""The approximate analysis of continuous members."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import nan

from rcxl.core.code import FORCE, LENGTH, MOMENT, Clause, Code
from rcxl.core.ops import (
    Values,
    at_least,
    given,
    maximum,
    minimum,
    negate,
    require,
    where,
)
from rcxl.core.provision import step

CONDITIONS = Clause("6.5.1", aci11="8.3.3")
MOMENTS = Clause("6.5.2", aci11="8.3.3")
SHEARS = Clause("6.5.4", aci11="8.3.3")


def require_regular(dead: Values, live: Values, spans: Sequence[Values]) -> None:
    """The conditions for the approximate moments and shears that can be told from numbers."""
    rule = "The coefficients of {code} {clause} do not apply: "
    require(given([*spans, nan][1]), rule + "they need at least two spans", clause=CONDITIONS)
    require(
        at_least(3 * dead, live),
        rule + "wL = {live} {line_load} is more than 3 times wD = {dead} {line_load}",
        live=live,
        dead=dead,
        clause=CONDITIONS,
    )
    for pair in pairwise(spans):
        shorter, longer = minimum(*pair), maximum(*pair)
        require(
            negate(given(longer)) | at_least(1.2 * shorter, longer),
            rule + "a span of {longer} {length} is over 20% longer than the {shorter} {length} "
            "beside it",
            longer=longer,
            shorter=shorter,
            clause=CONDITIONS,
        )


def is_short_slab(longest: Values, code: Code) -> Values:
    """Whether a slab's longest clear span lets every support take wu·ln² / 12."""
    return longest <= code.pick(us=120, si=3000)


def approximate_forces(
    wu: Values, spans: Sequence[Values], ends: tuple[Values, Values], twelfth: Values, code: Code
) -> Iterator[list[Values]]:
    """For each span: the moments at its left face, middle and right face, and its two shears.

    `twelfth` is for a short slab or stiff columns, where every support takes wu·ln² / 12. In plain
    formulas, the last of the spans may be absent.
    """
    scale, two = code.per_moment / code.per_force, negate(given([*spans, nan, nan][2]))
    clear = [step(ln, f"ln{n}", f"Clear span {n}", LENGTH) for n, ln in enumerate(spans, 1)]
    clear.append(nan)  # which is beside both the first and the last

    def moment(ln: Values, divisor: Values, sign: int, symbol: str, title: str) -> Values:
        value = wu * (ln / scale) ** 2 / divisor
        return step(value if sign > 0 else -value, symbol, title, MOMENT, MOMENTS)

    def at_face(place: int, side: int) -> tuple[Values, Values]:
        ln, beside, support = clear[place], clear[place + side], ends[side > 0]
        name, mark = ("left", "l") if side < 0 else ("right", "r")
        there, symbol = f"at the {name} face of span {place + 1}", f"{place + 1}{mark}"
        inner = given(beside)
        first_inner = inner & negate(given(clear[place - side]))
        divisor = where(first_inner, where(two, 9, 10), 11)
        divisor = where(twelfth, 12, where(inner, divisor, where(support == "column", 16, 24)))
        shear = wu * ln / scale / 2
        M = moment(
            where(inner, (ln + beside) / 2, ln), divisor, -1, f"M{symbol}", f"Moment {there}"
        )
        V = step(
            where(first_inner, 1.15 * shear, shear), f"V{symbol}", f"Shear {there}", FORCE, SHEARS
        )
        return where(inner | (support != "unrestrained"), M, 0.0), V

    for place, ln in enumerate(clear[:-1]):
        end = ends[0] if place == 0 else where(given(clear[place + 1]), "", ends[1])
        divisor = where(end == "", 16, where(end == "unrestrained", 11, 14))
        (M_left, V_left), (M_right, V_right) = at_face(place, -1), at_face(place, 1)
        M_mid = moment(ln, divisor, 1, f"M{place + 1}", f"Moment within span {place + 1}")
        yield [M_left, M_mid, M_right, V_left, V_right]

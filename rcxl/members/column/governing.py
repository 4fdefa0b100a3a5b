"""The load case that governs each check of a column, where formulas must be few.

Every case is checked with no named steps. Each check is then worked again, with its steps, for the
case that governs it.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import reduce

from rcxl.core.code import FORCE, MOMENT
from rcxl.core.flow import chosen, solved, tabulated, writing
from rcxl.core.ops import Values, maximum, minimum, where
from rcxl.core.provision import TRACING, step
from rcxl.members.column.fields import AXES
from rcxl.members.loads import Loading
from rcxl.sections.checks import NO_CAPACITY, Check
from rcxl.sections.columns.shared_surface import first_place

_LABELS = {"sum_Pu": ("ΣPu", "Factored story load", FORCE)} | {
    f"{name}{x}": (f"{symbol}{x}", f"{title}, about {x}", MOMENT)
    for x in AXES
    for name, symbol, title in (
        ("M2", "Mu", "Larger end moment"),
        ("M1", "M1", "Smaller end moment, of the same sign in single curvature"),
        ("M2s", "Ms", "Sway part of the larger end moment"),
        ("M1s", "M1s", "Sway part of the smaller end moment"),
        ("dM", "ΔM", "Change of moment between the ends"),
    )
}


@contextmanager
def unnamed(*, everywhere: bool) -> Iterator[None]:
    """No step is named in a plain sheet, where each takes a formula, or else `everywhere`."""
    token = TRACING.set(TRACING.get() and not (everywhere or writing()))
    try:
        yield
    finally:
        TRACING.reset(token)


def greatest(values: Sequence[Values]) -> tuple[Values, Values]:
    """The greatest, and the place of the first that equals it, counted from 1."""
    top = reduce(maximum, values)
    return top, first_place([each >= top - 1e-12 for each in values])


def _rank(check: Check) -> Values:
    ratio = maximum(check.demand, 0.0) / maximum(check.capacity, 1e-30)
    return where(check.applies, minimum(ratio, NO_CAPACITY), -1.0)


def _loading_at(place: Values, loadings: Sequence[Loading]) -> Loading:
    forces = {
        name: solved(chosen(place, [each.forces[name] for each in loadings]))
        for name in loadings[0].forces
    }
    forces |= {name: step(forces[name], *label) for name, label in _LABELS.items()}
    return Loading(chosen(place, [each.name for each in loadings]), forces)


def reworked(
    loadings: Sequence[Loading],
    checks: Sequence[Sequence[Check]],
    work: Callable[[Values, Loading], Sequence[Check]],
) -> Iterator[Check]:
    """`checks` has the same ones for each loading, as `work` gives them from its place."""
    for at, rivals in enumerate(zip(*checks, strict=True)):
        top, place = greatest([_rank(each) for each in tabulated(f"D/C of check {at + 1}", rivals)])
        yield work(place, _loading_at(place, loadings))[at]._replace(applies=top >= 0)

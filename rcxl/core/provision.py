"""Naming a value, so that it is a step of the explanation and rests on a reviewed clause."""

from collections.abc import Callable
from contextvars import ContextVar
from functools import wraps
from typing import Any, TypeVar, cast

from rcxl.core.code import CODES, NO_UNIT, REVIEWED, Clause, Code, Unit
from rcxl.core.nodes.graph import GRAPH, Node
from rcxl.core.nodes.logic import derived, named
from rcxl.core.ops import Values, plain
from rcxl.core.terms import Label, Term, lift

F = TypeVar("F", bound=Callable[..., Any])

TRACING = ContextVar("tracing", default=False)
"""Set while a result is explained or written as formulas, so that its steps are named."""
_tracing = TRACING.get

_UNDER_REVIEW = {code for code in CODES.values() if code.year not in REVIEWED}
_NEW_EDITION: ContextVar[Code | None] = ContextVar("new edition", default=None)
"""The edition of the call in hand, if it is under review."""
_watched: Callable[[], object] = (
    (lambda: _tracing() or _NEW_EDITION.get()) if _UNDER_REVIEW else _tracing
)


def guarded(body: F) -> F:
    """A calculation that takes a Code, and refuses at the first clause that the edition lacks.

    While no edition is under review, that is the calculation itself.
    """

    @wraps(body)
    def under_review(*args: Any, **kwargs: Any) -> Values:
        codes = (each for each in (*args, *kwargs.values()) if isinstance(each, Code))
        token = _NEW_EDITION.set(next(filter(_UNDER_REVIEW.__contains__, codes), None))
        try:
            return body(*args, **kwargs)
        finally:
            _NEW_EDITION.reset(token)

    return cast(F, under_review) if _UNDER_REVIEW else body


def step(
    value: Values, symbol: str, title: str, unit: Unit = NO_UNIT, clause: Clause | None = None
) -> Values:
    """`value` itself, which an explanation shows on a line of its own and then calls `symbol`."""
    if not _watched():
        return value
    if clause and (code := _NEW_EDITION.get()):
        code.clause(clause)
    if not _tracing():
        return value
    if GRAPH.get():
        return named(value, Label(symbol, title, unit, clause))
    return Term(plain(value), "step", (lift(value),), Label(symbol, title, unit, clause))


def after(x: Values, *shown: Values) -> Values:
    """`x` itself. Its explanation first gives the steps of `shown`, which it does not use."""
    if not _tracing() or GRAPH.get():
        return x
    if type(x) is Term and x.op == "step":
        return Term(x.value, "step", (after(x.args[0], *shown),), x.label)
    return Term(0, "constant", tuple(map(lift, shown))) + x


def preceded(x: Values, *shown: Values) -> Values:
    """As `after`, and a plain sheet works out and prints those steps too."""
    if type(x) is not Node or not _tracing():
        return after(x, *shown)
    shown = tuple(each for each in shown if type(each) is Node)
    return derived("given", x, *shown, "preceded", kind=x.kind, sign=x.sign, preceding=shown)


def provision(clause: Clause, symbol: str, unit: Unit = NO_UNIT) -> Callable[[F], F]:
    """Make a function's result a step, titled with the first line of its docstring."""

    def decorate(function: F) -> F:
        title = (function.__doc__ or "").partition("\n")[0].rstrip(".")

        @wraps(function)
        def as_step(*args: Any, **kwargs: Any) -> Values:
            value = function(*args, **kwargs)
            return step(value, symbol, title, unit, clause) if _watched() else value

        vars(as_step)["clause"] = clause
        return cast(F, as_step)

    return decorate


def clause_of(source: Clause | Callable[..., Any]) -> Clause:
    """The clause of a provision, for a sheet or a message that cites it."""
    return source if isinstance(source, Clause) else vars(source)["clause"]

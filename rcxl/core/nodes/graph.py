"""A Node, and the graph of all those that one call makes."""

from contextvars import ContextVar
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from rcxl.core.errors import NUM
from rcxl.core.terms import Label

NUMBER, TRUTH, TEXT, MIXED, ANY = "number", "truth", "text", "mixed", "any"
"""A MIXED value is of one kind in one branch and another in the next. ANY is not yet known."""
MOST_OPERATIONS = 1_500_000
_NUMPY = np.generic, np.ndarray


class Unwritable(Exception):
    """The call cannot be written as plain formulas. The message says why."""


class Check(NamedTuple):
    """A condition without which the call gives `error`. The message is as for `require`."""

    ok: Any
    message: str
    values: dict[str, Any]
    error: str = NUM


class Graph:
    """The Nodes of one call, each made once and after those that it uses."""

    def __init__(self) -> None:
        self.nodes: dict[tuple[Any, ...], Node] = {}
        self.checks: list[Check] = []
        self.remarks: list[str] = []
        """What a reader should know of the method."""
        self.row: tuple[str, int] | None = None
        """The table and the row of it that new Nodes belong to, within a search."""
        self.operations = 0


GRAPH: ContextVar[Graph | None] = ContextVar("graph", default=None)


def current() -> Graph:
    found = GRAPH.get()
    assert found is not None
    return found


if TYPE_CHECKING:
    _Operators = Any  # `arithmetic` gives a Node its operators
else:
    _Operators = object


class Node(_Operators):  # type: ignore[misc]
    """`op` is a sign, or a worksheet function in capitals, or one of these:

    "input" is a cell that holds an argument, and "error" an error value. "step" is its argument
    under the name in `label`, and "given" is its argument with other facts attached. A "list" is
    a range of cells, each an "item".
    """

    known: Any = True
    cover: Any = True
    """The test without which the formula is not to be read. Else NaN shows as an error."""
    risky = False
    """Whether it may hold an error although the arguments are good."""
    sign = -1
    """1 if it is surely positive, 0 if it is surely not negative."""
    inline = False
    """It may fail by design, within an IFERROR, and so must never be a cell of its own."""
    solved = False
    """A printed calculation gives its value, and not its working."""
    preceding: tuple[Any, ...] = ()
    """Steps that a printed calculation gives first, although this does not use them."""
    meaning: Any = None
    """What a callout's text was read as."""
    conjuncts: "frozenset[Node] | None" = None

    def __init__(
        self, graph: Graph, op: str, args: tuple[Any, ...], kind: str, label: Label | None
    ) -> None:
        self.op, self.args, self.kind, self.label = op, args, kind, label
        self.serial, self.row = len(graph.nodes), graph.row
        for arg in args:
            if type(arg) is Node and arg.risky:
                self.risky = True

    __hash__ = object.__hash__

    def __bool__(self) -> bool:
        raise Unwritable("its calculation takes a course that a formula cannot follow")

    __float__ = __int__ = __index__ = __iter__ = __bool__

    def __format__(self, spec: str) -> str:
        raise Unwritable("it writes text that a formula cannot")


def python(value: Any) -> Any:
    return value.item() if isinstance(value, _NUMPY) else value


def is_nan(value: Any) -> bool:
    return isinstance(value, float) and value != value


def is_constant(value: Any, constant: float) -> bool:
    return type(value) is not Node and value == constant


def kind_of(value: Any) -> str:
    if type(value) is Node:
        return value.kind
    return TRUTH if isinstance(value, bool) else TEXT if isinstance(value, str) else NUMBER


def common(kinds: set[str]) -> str:
    return MIXED if len(kinds) > 1 else next(iter(kinds), ANY)


def known(value: Any) -> Any:
    return value.known if type(value) is Node else not is_nan(value)


def cover(value: Any) -> Any:
    return value.cover if type(value) is Node else not is_nan(value)


def sign_of(value: Any) -> int:
    if type(value) is Node:
        return value.sign
    return -1 if isinstance(value, str) else 1 if value > 0 else 0 if value == 0 else -1


def make(op: str, *args: Any, kind: str = NUMBER, label: Label | None = None, **facts: Any) -> Node:
    """The one Node for this operation on these arguments, with no folding."""
    whole = current()
    whole.operations += 1
    if whole.operations > MOST_OPERATIONS:
        raise Unwritable("it would take too many formulas")
    key = (op, label, *[arg.serial if type(arg) is Node else repr(arg) for arg in args])
    if (node := whole.nodes.get(key)) is None:
        node = whole.nodes[key] = Node(whole, op, args, kind, label)
        node.__dict__.update(facts)
    return node


def error(value: str) -> Node:
    return make("error", value, kind=ANY, risky=True)

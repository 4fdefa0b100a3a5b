"""A cell's formula as a tree, whose leaves are constants, Refs, Spans and Columns."""

from collections.abc import Iterator
from dataclasses import dataclass

from rcxl.core.ops import TOLERANCE
from rcxl.xlsx.formulas import Tree

OFF = "–"
"""What a step shows where its branch is not taken."""


@dataclass(frozen=True, slots=True)
class Ref:
    """Another cell of the same call, by its place in the plan."""

    line: int


@dataclass(frozen=True, slots=True)
class Span:
    """Cells of the same call that lie next to each other, from one place in the plan to another."""

    first: int
    last: int


def reads(tree: Tree) -> Iterator[int]:
    if type(tree) is Span:
        yield from range(tree.first, tree.last + 1)
    if type(tree) is Ref:
        yield tree.line
    for each in tree[1:] if type(tree) is tuple else ():
        yield from reads(each)


def for_reading(tree: Tree) -> Tree:
    """Without the allowances for rounding error, and with AND for a condition in two stages."""
    if type(tree) is not tuple:
        return tree
    op, *args = tree
    if op in ("+", "-") and TOLERANCE in (args[1][1:2] if type(args[1]) is tuple else args[1:]):
        return for_reading(args[0])
    args = list(map(for_reading, args))
    if op == "IF" and args[2] is False:
        parts = (
            each[1:] if type(each) is tuple and each[0] == "AND" else [each] for each in args[:2]
        )
        return "AND", *(each for part in parts for each in part)
    return op, *args

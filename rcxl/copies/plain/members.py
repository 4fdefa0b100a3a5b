"""RC_CHECK and RC_RESULTS in a plain copy, which is written for today's member and input names."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from rcxl.calls.declaration import Declaration
from rcxl.copies.plain.sources import Source
from rcxl.copies.plain.uses import Use
from rcxl.core.errors import InputError
from rcxl.core.nodes.graph import Unwritable
from rcxl.functions.members import AnyMember
from rcxl.inputs.ranges import CellError, is_blank
from rcxl.members.functions import BY_RULE, LAYOUT, UNCHANGED, MemberFunction
from rcxl.recalc.values import string
from rcxl.xlsx.formulas import quoted


def _text(source: Source) -> str:
    if isinstance(source.value, CellError):
        raise Unwritable(f"{source.typed} holds an error")
    return quoted("" if source.value is None else string(source.value))


def _tests(line: Sequence[Source]) -> Iterator[list[Any]]:
    """Formulas that hold while a row or a column of cells reads as it does today."""
    first, *rest = line
    together = len(rest) > 1 and all(each.address for each in line)
    for each in [first] if together else line:
        if not (each.literal or each.constant):
            yield (
                ["(", *each.formula, ")=", str(each.value).upper()]
                if type(each.value) is bool
                else ["(", *each.formula, f')&""={_text(each)}']
            )
    if together:
        across = first.typed.strip("0123456789") != rest[0].typed.strip("0123456789")
        texts = (",", ";")[not across].join(map(_text, line))
        yield [f'SUMPRODUCT(--({first.address}:{rest[-1].typed}&""={{{texts}}}))={len(line)}']


def bound(function: AnyMember, grids: Sequence[Any]) -> tuple[Declaration, list[Source | None]]:
    """The member's own function, and the source of each of its arguments."""
    raw = [each.tolist() if type(each) is np.ndarray else each for each in grids]
    try:
        member, sources, pinned = function.binding(raw, lambda source: source.value)
    except InputError as refusal:
        raise Unwritable(f"it is refused: {refusal}") from None
    if tests := [part for line in pinned for test in _tests(line) for part in (",", *test)][1:]:
        formula = ["IF(AND(", *tests, f'),"{UNCHANGED}","changed")']
        sources[member.places[LAYOUT]] = Source(formula, UNCHANGED, "the names")
    sources[member.places[BY_RULE]] = Source(["TRUE"], True, "TRUE", literal=True)
    return member, sources


def designs_otherwise(function: Declaration, args: Sequence[Any]) -> bool:
    """Whether the call leaves a blank that the add-in would fill in by a search."""
    if not isinstance(function, MemberFunction) or not function.member.search:
        return False
    return any(is_blank(args[function.places[name]]) for name in function.member.parts)


def for_member(use: Use, function: Declaration) -> Use:
    """With the place of the result that it picks."""
    use = use._replace(function=function)
    if not use.label:
        return use
    labels = (
        [each.upper() for each in function.returns] if isinstance(function.returns, dict) else []
    )
    if use.label not in labels:
        raise Unwritable(f"its member has no result named {use.label.lower()}")
    return use._replace(pick=(labels.index(use.label) + 1, 2))

"""Holding a formula to the arguments that its workings have.

Workings on another sheet do not follow a copy of the formula, or of its sheet. So the formula
compares its own arguments with theirs, and gives #REF! where they differ.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from rcxl.copies.plain.blocks import Block, Spread
from rcxl.copies.plain.sources import Source
from rcxl.copies.plain.tracing import ERROR_MARK
from rcxl.copies.plain.writing.forms import GRIDS, Spot
from rcxl.xlsx.addresses import Area

if TYPE_CHECKING:
    from rcxl.copies.plain.writing.placing import Placing


def mirrors(call: Block | Spread) -> Iterator[tuple[int, "np.ndarray"]]:
    """By their place among the watched, the arguments that no one cell of the workings holds."""
    inputs = set(map(id, (call.blocks[0] if isinstance(call, Spread) else call).inputs))
    for place, (_, given) in enumerate(call.watched):
        if id(given) not in inputs:
            yield place, np.array([[given]]) if isinstance(given, Source) else given


def same_arguments(placing: "Placing", call: Block | Spread) -> str:
    """The test, or empty text if every argument is written in the formula."""
    block = call.blocks[0] if isinstance(call, Spread) else call
    lines = dict(
        zip(map(id, block.inputs), placing.forms[block.signature].plan.inputs, strict=True)
    )
    ours, theirs, tests = [], [], []
    for place, (formula, given) in enumerate(call.watched):
        text, area = placing.text(formula), placing.mirrors.get((call, place))
        text = text if text.replace("$", "").replace("!", "").isalnum() else f"({text})"
        if isinstance(given, Source) and not given.array:
            spot = Spot(GRIDS, *area[:2]) if area else placing.spot(block, lines[id(given)])
            ours.append(text)
            theirs.append(placing.address(spot))
            continue
        spot = Spot(GRIDS, *area[:2]) if area else placing.spot(block, lines[id(given)])
        cells = placing.prefixes[spot.page] + (area or Area.sized(spot[1:])).absolute()
        errors = f'ISERROR({text})<>(LEFT({cells},{len(ERROR_MARK)})="{ERROR_MARK}")'
        tests.append(f'SUMPRODUCT(({errors})+ISNUMBER(1/({text}&""<>{cells}&"")))=0')
    if ours:
        tests.append(
            "=".join('&"|"&'.join(each) + '&""' * (len(each) < 2) for each in (ours, theirs))
        )
    return f"AND({','.join(tests)})" if len(tests) > 1 else "".join(tests)

"""Holding a formula to the arguments that its workings have.

Workings on another sheet do not follow a copy of the formula, or of its sheet. So the formula
compares its own arguments with theirs, and gives #REF! where they differ.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from rcxl.copies.plain.blocks import Block, Spread
from rcxl.copies.plain.sources import Source
from rcxl.copies.plain.tracing import ERROR_MARK, Signature
from rcxl.copies.plain.writing.forms import GRIDS, Form, Spot
from rcxl.copies.plain.writing.pages import Page
from rcxl.copies.plain.writing.placing import Placing
from rcxl.xlsx.addresses import Area


class Watching(Placing):
    def __init__(
        self,
        calls: Sequence[Block | Spread],
        forms: Mapping[Signature, Form],
        pages: Mapping[str, Page],
    ) -> None:
        super().__init__(calls, forms, pages)
        self._held: dict[int, Spot | Area] = {}
        """By the id of a watched argument, the cells that hold its value."""
        for call in (each for each in calls if each.watched):
            block = call.blocks[0] if isinstance(call, Spread) else call
            lines = dict(
                zip(map(id, block.inputs), forms[block.signature].plan.inputs, strict=True)
            )
            for _, given in call.watched:
                if id(given) in lines:
                    self._held[id(given)] = self.spot(block, lines[id(given)])
                    continue
                grid = np.array(given, ndmin=2)
                area = Area.sized((pages[GRIDS].reserve(len(grid) + 1), 2), *grid.shape)
                self._held[id(given)] = area if grid.size > 1 else Spot(GRIDS, *area[:2])
                self.mirrors |= dict(zip(area.cells(), grid.flat, strict=True))

    def watched(self, target: Block | Spread, text: str) -> str:
        ours, theirs, tests = [], [], []
        for formula, given in target.watched:
            own, held = self.text(formula), self._held[id(given)]
            own = own if own.replace("$", "").replace("!", "").isalnum() else f"({own})"
            cells = (
                self.address(held)
                if isinstance(held, Spot)
                else self.prefixes[GRIDS] + held.absolute()
            )
            if isinstance(given, Source) and not given.array:
                ours.append(own)
                theirs.append(cells)
                continue
            errors = f'ISERROR({own})<>(LEFT({cells},{len(ERROR_MARK)})="{ERROR_MARK}")'
            tests.append(f'SUMPRODUCT(({errors})+ISNUMBER(1/({own}&""<>{cells}&"")))=0')
        if ours:
            sides = ('&"|"&'.join(each) + '&""' * (len(each) < 2) for each in (ours, theirs))
            tests.append("=".join(sides))
        test = f"AND({','.join(tests)})" if len(tests) > 1 else "".join(tests)
        return f"IF({test},{text},#REF!)" if test else text

"""The tests by which a tab knows that an edit has parted what it shows from what it checks."""

from collections.abc import Iterator, Sequence

from rcxl.xlsx.addresses import Area
from rcxl.xlsx.formulas import quoted

MOVED = (
    "The layout was changed: an input or its label was moved or replaced, or a row or a column was "
    "added or removed. Undo that, and type or copy values in."
)
STRAY = "Something was typed in or beside a table, where it is not read. Undo that."
TYPED_OVER = "A result was typed over. Undo that, and type a design in the shaded cells."
_LONGEST = 1500
"""Characters of the tests in one cell."""


def address(area: Area) -> str:
    return area.absolute().partition(":")[0] if area.shape == (1, 1) else area.absolute()


class Guards:
    def __init__(self) -> None:
        self.tests: dict[str, list[str]] = {MOVED: [], STRAY: [], TYPED_OVER: []}
        """By what the banner says if one fails."""

    def same_size(self, block: Area) -> None:
        cells, (height, width) = block.absolute(), block.shape
        self.tests[MOVED].append(f"ROWS({cells})={height},COLUMNS({cells})={width}")

    def in_place(self, corner: Area, label: Area, text: str, cells: Sequence[Area]) -> None:
        """A row of inputs and its label. A reference follows a drag, but not a sort."""
        start = address(corner)
        self.tests[MOVED].append(f"{address(label)}={quoted(text)}")
        for each in (label, *cells):
            down, across, at = each.top - corner.top, each.left - corner.left, address(each)
            self.tests[MOVED].append(
                f"ROW({at})-ROW({start})={down},COLUMN({at})-COLUMN({start})={across}"
            )

    def no_number(self, area: Area) -> None:
        """A note may be typed there."""
        self.tests[STRAY].append(f"COUNT({area.absolute()})=0")

    def shows(self, cell: Area, formula: str) -> None:
        self.tests[TYPED_OVER].append(f"{address(cell)}={formula}")

    def formulas(self, reason: str) -> Iterator[str]:
        """For as many cells as its tests need."""
        some: list[str] = ["TRUE"]
        for test in self.tests[reason]:
            if sum(map(len, some)) > _LONGEST:
                yield f"=IFERROR(AND({','.join(some)}),FALSE)"
                some = []
            some.append(test)
        yield f"=IFERROR(AND({','.join(some)}),FALSE)"

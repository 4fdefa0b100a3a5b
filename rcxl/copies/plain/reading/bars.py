"""Reading bar callouts: a count, if there is one, and then a spelling from a table."""

import re
from collections.abc import Collection
from functools import cache
from typing import NamedTuple

from rcxl.aci318.bars import A615, A615M, CANADIAN, METRIC, Bars, Size
from rcxl.copies.plain.reading import lookups
from rcxl.copies.plain.reading.lookups import Lookup, Reading, call, part, tried
from rcxl.core.code import Code
from rcxl.core.errors import InputError
from rcxl.core.nodes.graph import Node
from rcxl.core.nodes.logic import both, choice, either
from rcxl.core.ops import Values, maximum
from rcxl.inputs import callouts

MOST_SIZES = 3
_FORMS = ["{}", "#{}", "no.{}", "no. {}", "ø{}", "φ{}", "ф{}", "⌀{}", "{}m", "{}mm", "{} mm"]
_FORMS += ["d{}", "db{}", "n{}", "t{}", "y{}"]
NUMBERS = sorted({*A615, *A615M, *CANADIAN, *METRIC, 24})
SPELLINGS = [form.format(number) for form in _FORMS for number in NUMBERS]


class _Spelling(NamedTuple):
    size: Size
    countable: bool
    """Whether it may follow a count, as "#8" may and "8" may not."""


def _spelling(text: str, code: Code) -> _Spelling:
    (count, size), *others = callouts.parse(text, code)
    if count or others:
        raise InputError("is a group")
    groups = [f"7-{text}", f"7{' ' * text[0].isdigit()}{text}"]
    read = lookups.readable(groups, lambda group: callouts.parse(group, code))
    return _Spelling(size, list(read.values()) == [((7, size),)] * 2)


@cache
def _table(code: Code, texts: frozenset[str]) -> Lookup:
    """The usual spellings, and any other that the workbook holds."""
    ends = {
        piece[start:].strip()
        for text in texts
        for piece in re.split("[+,;]", text)
        for start in range(min(len(piece), 8))
    }
    spellings = lookups.readable([*SPELLINGS, *sorted(ends)], lambda text: _spelling(text, code))
    return Lookup(f"Bars under {code.name}", spellings)


class BarReader:
    def __init__(self, code: Code, texts: Collection[str]) -> None:
        self.code, self.table = code, _table(code, frozenset(texts))
        self.one, self.group = code.pick(us=('"#8"', '"4#8"'), si=('"Ø25"', '"4Ø25"'))

    def bars(self, count: Values, row: Values) -> Bars:
        db = self.table.value(row, "db", 0.0, lambda each: each.size.db)
        area = self.table.value(row, "area", 0.0, lambda each: each.size.area)
        return Bars(count, db, count * area)

    def name(self, row: Values) -> Node:
        return self.table.value(row, "name", "", lambda each: each.size.name)

    def after_count(self, row: Values) -> Node:
        """What follows the count in a group's callout."""
        write = callouts.write
        return self.table.value(row, "in a group", "", lambda e: write(1, e.size, self.code)[1:])

    def is_countable(self, row: Values) -> Values:
        return self.table.value(row, "after a count", 0.0, lambda e: float(e.countable)) > 0

    def single(self, text: Node) -> Reading:
        """Its value is the row of the table."""
        row = self.table.row(text)
        return Reading(row, row > 1, f"a bar, such as {self.one}")

    def _counted(self, text: Node) -> tuple[Node, Node, Values]:
        opened = call("SUBSTITUTE", call("MID", text, 2, 99), ")", " ")
        text = part(choice(call("LEFT", text, 1) == "(", opened, text))
        digits: Values = 4.0
        for place in (4, 3, 2, 1):
            sign = call("MID", call("&", text, "????"), place, 1)
            digit = call("ISNUMBER", tried("FIND", sign, "0123456789"))
            digits = choice(digit, digits, place - 1.0)
        digits = part(digits)
        count = part(lookups.otherwise(tried("VALUE", call("LEFT", text, digits)), 0))
        rest = part(call("TRIM", call("MID", text, digits + 1, 99)))
        parted = call("ISNUMBER", tried("FIND", call("LEFT", call("&", rest, "?"), 1), "-–x×"))
        row = self.table.row(part(choice(parted, call("TRIM", call("MID", rest, 2, 99)), rest)))
        return count, row, both(count > 0, digits < 4, self.is_countable(row))

    def sizes(self, text: Node, most: int = MOST_SIZES) -> Reading:
        """Its value has Bars for each size. Those that are not written have a count of 0."""
        if most == 1:
            count, row, ok = self._counted(text)
            return Reading([self.bars(count, row)], ok, f"bars of one size, such as {self.group}")
        pieces, written, ok = lookups.pieces(text, "+", most)
        found = []
        for place, piece in enumerate(pieces):
            count, row, read = self._counted(piece)
            if place:
                there = written > place
                count, row = part(choice(there, count, 0.0)), part(choice(there, row, 1.0))
                read = choice(there, read, True)
            found.append(self.bars(count, row))
            ok = both(ok, read)
        return Reading(found, ok, f"bars such as {self.group}, of up to {most} sizes")

    def total(self, text: Node, most: int = MOST_SIZES) -> Reading:
        sizes, ok, wanted = self.sizes(text, most)
        n, db, area = zip(*sizes, strict=True)
        return Reading(Bars(sum(n), maximum(*db) if most > 1 else db[0], sum(area)), ok, wanted)

    def bar_or_group(self, text: Node, marked: bool = False) -> Reading:
        """With `marked`, a bare number is no bar."""
        row, alone, _ = self.single(text)
        alone = part(self.is_countable(row) if marked else alone)
        group, ok, wanted = self.total(text)
        pairs = zip(self.bars(1.0, row), group, strict=True)
        value = Bars(*(choice(alone, one, many) for one, many in pairs))
        return Reading(value, either(alone, ok), wanted)

"""Reading one argument, of whatever kind, from the cell that holds it."""

import math
from collections.abc import Collection
from typing import Any

from rcxl.aci318.bars import Bars
from rcxl.arguments import bars as bar_arguments
from rcxl.arguments.bars import BarOrNone, GroupText, SizeList
from rcxl.arguments.bond import BarName
from rcxl.arguments.columns import OneSize
from rcxl.arguments.common import Words
from rcxl.copies.plain.reading import lookups
from rcxl.copies.plain.reading.bars import BarReader
from rcxl.copies.plain.reading.lookups import Lookup, Reading, call, part
from rcxl.copies.plain.reading.numbers import quantity
from rcxl.core.code import AREA, LENGTH, Code
from rcxl.core.flow import meaning, select
from rcxl.core.nodes.graph import TEXT, Node, Unwritable, make
from rcxl.core.nodes.logic import both, choice, either, negation
from rcxl.core.ops import Values
from rcxl.core.provision import step
from rcxl.core.terms import Label
from rcxl.inputs.kinds import TRUTH_WORDS, Callout, Choice, Count, Flag, Kind, Number, Offset, Steel
from rcxl.inputs.ranges import REQUIRED, Argument
from rcxl.sections.bending.bar_trials import Offer


class ArgumentReader:
    """`texts` are those that the argument holds today, or None if it is never given as text."""

    def __init__(
        self, argument: Argument, code: Code, texts: Collection[str] | None, bars: BarReader
    ) -> None:
        self.argument, self.code, self.texts, self.bars = argument, code, texts, bars
        self.kind: Any = argument.kind
        self.optional = argument.default is not REQUIRED or argument.whole
        self.default = self.kind.absent
        if argument.default is not REQUIRED and not argument.whole:
            self.default = argument.read(None, code)

    def read(self, raw: Node) -> Reading:
        readers = {
            **dict.fromkeys((Number.read, Offset.read, Count.read, Steel.read), self._number),
            **dict.fromkeys((Callout.read, BarOrNone.read, OneSize.read), self._callout),
            Flag.read: self._flag,
            GroupText.read: self._group,
            SizeList.read: self._sizes,
            BarName.read: self._bar_name,
            Words.read: lambda raw: Reading(call("&", raw, ""), call("<>", raw, ""), "given"),
            Kind.read: lambda raw: Reading(raw, call("<>", raw, ""), "given"),
        }
        reader = self._word if isinstance(self.kind, Choice) else readers.get(type(self.kind).read)
        if reader is None:
            raise Unwritable(f"no formula can read its argument {self.argument.name}")
        value, ok, wanted = reader(raw)
        blank = call("=", raw, "")
        return Reading(value, choice(blank, True, ok) if self.optional else ok, wanted)

    def _or_default(self, raw: Node, value: Any, default: Any) -> Any:
        return select(call("<>", raw, ""), value, default) if self.optional else value

    def _number(self, raw: Node) -> Reading:
        argument, kind = self.argument, self.kind
        value, ok, wanted = quantity(raw, kind, argument.name, self.code, self.texts, self.bars)
        (number,) = value.args
        there = call("<>", raw, "") if self.optional and math.isnan(self.default) else True
        if kind.zero_is_absent and self.optional:
            there = both(there, call("<>", number, 0))
        elif kind.zero_is_absent:
            ok = both(ok, call("<>", number, 0))
        value.known = value.cover = there
        if type(there) is Node:
            there.label = Label(f"{kind.symbol or argument.name} given", "")
        if self.optional and not math.isnan(self.default):
            value = self._or_default(raw, value, self.default)
        elif number is raw:
            return Reading(value, ok, wanted)
        title = f"{argument.name}, as {'it is read' if number is not raw else 'given or assumed'}"
        return Reading(step(value, kind.symbol or argument.name, title, kind.unit), ok, wanted)

    def _flag(self, raw: Node) -> Reading:
        text = lookups.tidied(raw)
        yes, no = (
            either(*(text == word for word, truth in TRUTH_WORDS.items() if truth == wanted))
            for wanted in (True, False)
        )
        value = self._or_default(raw, yes, True) if self.default else yes
        name = self.argument.name
        return Reading(
            step(value, name, f"{name}, as it is read"), either(yes, no), "TRUE or FALSE"
        )

    def _word(self, raw: Node) -> Reading:
        kind, name = self.kind, self.argument.name
        spellings = [*kind.meanings, *TRUTH_WORDS]
        meanings = lookups.readable(spellings, lambda text: kind.read(text, self.code))
        table = Lookup(f"Words for {name}", meanings)
        row = table.row(lookups.squashed(lookups.tidied(raw)))
        value = table.value(row, "meaning", self.default, lambda word: word)
        wanted = "one of " + ", ".join(f'"{word}"' for word in kind.words)
        return Reading(step(value, name, f"{name}, as it is read"), row > 1, wanted)

    def _is_none(self, text: Node) -> Values:
        return either(*(text == word for word in bar_arguments.NONE_WORDS))

    def _callout(self, raw: Node) -> Reading:
        kind, text = self.kind, lookups.tidied(raw)
        if kind.form == "bar":
            row, ok, wanted = self.bars.single(text)
            found = self.bars.bars(1.0, row)
        elif isinstance(kind, OneSize):
            found, ok, wanted = self.bars.total(text, 1)
        else:
            read = self.bars.total if kind.form == "group" else self.bars.bar_or_group
            found, ok, wanted = read(text)
        if isinstance(kind, BarOrNone):  # which is read as a bar of no size
            ok, wanted = either(ok, self._is_none(text)), wanted + ', or "none"'
        else:
            found = Bars(
                *(make("given", each, sign=1) if type(each) is Node else each for each in found)
            )
        n, db, area = self._or_default(raw, found, self.default)
        mark, name = kind.symbol, self.argument.name
        bars = Bars(
            n if kind.form == "bar" else step(n, f"n{mark}", f"Number of bars in {name}"),
            step(db, f"db{mark}", f"Diameter of {name}", LENGTH),
            step(area, f"A{'b' if kind.form == 'bar' else 's'}{mark}", f"Area of {name}", AREA),
        )
        return Reading(bars, ok, wanted)

    def _group(self, raw: Node) -> Reading:
        text = lookups.tidied(raw)
        sizes, ok, wanted = self.bars.sizes(text)
        if self.kind.may_be_none:
            ok, raw = (
                either(ok, self._is_none(text)),
                choice(self._is_none(text), self.kind.none, raw),
            )
        for first in (0, 1, 0):  # the largest first
            pair = sizes[first : first + 2]
            ordered = select(part(pair[0].db >= pair[1].db), pair, pair[::-1])
            sizes[first : first + 2] = [Bars(*map(part, each)) for each in ordered]
        return Reading(meaning(make("given", raw, kind=TEXT), sizes), ok, wanted)

    def _sizes(self, raw: Node) -> Reading:
        usual, blank = bar_arguments.offers("", self.code), call("=", raw, "")
        text = part(call("SUBSTITUTE", lookups.tidied(raw), ";", ","))
        pieces, written, ok = lookups.pieces(text, ",", len(usual))
        offers: list[Offer] = []
        for place, (piece, default) in enumerate(zip(pieces, usual, strict=True)):
            row, read, _ = self.bars.single(piece)
            ok = both(ok, either(written <= place, read))
            row = part(choice(read, row, 2.0))  # any size will do in a place that is not offered
            _, db, area = self.bars.bars(1.0, row)
            db, area = (make("given", each, sign=1) for each in (db, area))
            offer = Offer(db, area, self.bars.after_count(row), written > place)
            again = either(*(each.after_count == offer.after_count for each in offers))
            offer = offer._replace(offered=both(offer.offered, negation(again)))
            offers.append(Offer(*map(part, select(blank, default, offer))))
        wanted = f"up to {len(usual)} bars such as {self.bars.one}, with commas between them"
        return Reading(meaning(make("given", raw, kind=TEXT), offers), ok, wanted)

    def _bar_name(self, raw: Node) -> Reading:
        text = lookups.tidied(raw)
        if self.default:
            text = part(self._or_default(raw, text, self.default.lower()))
        row, ok, wanted = self.bars.single(text)
        name = self.bars.name(row)
        if self.kind.may_be_none:
            name, ok = choice(text == "none", "none", name), either(ok, text == "none")
        return Reading(meaning(name, [self.bars.bars(1.0, row)]), ok, wanted)

"""The arguments that say which bars a beam has, and how much room there is for them."""

from functools import lru_cache
from typing import Annotated, Any

import numpy as np

from rcxl.aci318.bars import A615, METRIC, Bars, Size
from rcxl.aci318.spacing import layer_gap, usual_cover
from rcxl.arguments.common import Input
from rcxl.core.code import AREA, LENGTH, STRESS, Code
from rcxl.core.errors import InputError
from rcxl.core.flow import meaning, worded
from rcxl.core.nodes.graph import Node
from rcxl.core.ops import Values, fallback, given, plain, where
from rcxl.core.provision import step
from rcxl.inputs import callouts
from rcxl.inputs.kinds import Callout, Count, Flag, Kind, Number, is_number
from rcxl.sections.bending.bar_layout import Cage
from rcxl.sections.bending.bar_trials import Offer

NONE_WORDS = ("none", "0")


def _is_none(value: Any) -> bool:
    if isinstance(value, str):
        return value.strip().lower() in NONE_WORDS
    return is_number(value) and value == 0


class BarOrNone(Callout):
    def read(self, value: Any, code: Code) -> Bars:
        return Bars(1.0, 0.0, 0.0) if _is_none(value) else super().read(value, code)


class GroupText(Kind):
    """A group of bars that stays text, since a layout needs each of its sizes."""

    absent = ""

    def __init__(self, help: str, may_be_none: bool = False, none: str = "") -> None:
        """`none` is what a word for no bars reads as, where that must differ from a blank."""
        super().__init__(help)
        self.may_be_none, self.none = may_be_none, none

    def read(self, value: Any, code: Code) -> str:
        if self.may_be_none and _is_none(value):
            return self.none
        if is_number(value):
            raise InputError('is a number, and bars are asked for, such as "4#8" or "4Ø25"')
        Callout("", "group").read(value, code)
        return str(value)


class SizeList(Kind):
    """One size of bar, or several with commas between them."""

    absent = ""

    def read(self, value: Any, code: Code) -> str:
        parts = value.replace(";", ",").split(",") if isinstance(value, str) else [value]
        for part in parts:
            Callout("", "bar").read(part, code)
        return ",".join(str(part).removesuffix(".0") for part in parts)


Stirrup = Annotated[
    Input, BarOrNone('Size of the stirrups, or "none". Default: #4 or Ø10', "bar", ",s")
]
BarCover = Annotated[
    Input,
    Number(
        "Clear cover to the bars themselves. It includes any stirrup", LENGTH, (0.5, 8), (12, 200)
    ),
]
ServiceStress = Annotated[
    Input,
    Number("Stress in the bars at service load. Default: 2/3 fy", STRESS, (1000, 1e5), (7, 690)),
]
Group = Annotated[Input, GroupText('Tension bars, such as "4#8" or "3#9+2#8"')]
TopGroup = Annotated[Input, GroupText('Compression bars, such as "2#6"', may_be_none=True)]
Sizes = Annotated[
    Input,
    SizeList(
        'Size to use, or sizes to choose from, such as "#6, #8". '
        "Default: #4 to #11, or Ø12, 16, 20, 25, 28, 32 and 36"
    ),
]
Layers = Annotated[Input, Count("Most layers of bars", 1, 3)]
PerLayer = Annotated[Input, Count("Most bars in a layer. Default: as many as fit", 2, 999)]
Continuous = Annotated[
    Input, Flag("TRUE for a continuous beam, whose flange in tension does not raise As,min")
]


@lru_cache(maxsize=256)
def sizes(text: str, code: Code) -> tuple[Size, ...]:
    if text:
        return tuple(dict.fromkeys(callouts.parse(part, code)[0][1] for part in text.split(",")))
    if code.si:
        return tuple(METRIC[db] for db in (12, 16, 20, 25, 28, 32, 36))
    return tuple(A615[number] for number in range(4, 12))


def offers(bar: Values, code: Code) -> list[Offer]:
    """The sizes to choose from, in a form that a Node can carry."""
    if type(bar) is Node:
        return bar.meaning
    return [Offer(s.db, s.area, callouts.write(1, s, code)[1:], True) for s in sizes(bar, code)]


def group_of(n: Values, size: Offer) -> Values:
    """The callout of that many bars, which on Nodes carries what it reads as."""
    text = worded("{n:.0f}{name}", n=n, name=size.after_count)
    return meaning(text, [Bars(n, size.db, n * size.area)])


@lru_cache(maxsize=4096)
def _parts(text: str, code: Code) -> list[Bars]:
    sizes = callouts.parse(text, code) if text and text != "none" else ()
    found = [size.times(float(n or 1)) for n, size in sizes]
    return sorted(found, key=lambda part: -part.db)


def parts(group: Values, code: Code) -> list[Bars]:
    """A group's sizes, the largest first. A row with fewer sizes has none of the rest."""
    group = plain(group)
    if isinstance(group, str):
        return _parts(group, code)
    if type(group) is Node:
        return group.meaning
    texts = group.tolist()
    places = {text: place for place, text in enumerate(dict.fromkeys(texts))}
    which = np.fromiter(map(places.__getitem__, texts), dtype=np.intp, count=len(texts))
    each = [_parts(text, code) for text in places]
    most = max(1, *map(len, each))
    table = np.array([found + [Bars(0.0, 0.0, 0.0)] * (most - len(found)) for found in each])
    return [Bars(*table[which, place].T) for place in range(most)]


def bars_of(callout: Values, code: Code, mark: str = "", what: str = "the bars") -> Bars:
    """A callout's count, largest diameter and area, as named steps. A blank one has none."""
    found = parts(callout, code) or [Bars(0.0, 0.0, 0.0)]
    n, area = (sum(part[at] for part in found) for at in (0, 2))
    db = step(found[0].db, f"db{mark}", f"Diameter of {what}", LENGTH)
    return Bars(n, db, step(area, f"As{mark}", f"Area of {what}", AREA))


def aggregate_size(aggregate: Values, code: Code) -> Values:
    return fallback(aggregate, code.pick(us=0.75, si=20.0))


def cage(
    b: Values,
    h: Values,
    cover: Values,
    stirrup: Bars,
    aggregate: Values,
    layers: Values,
    per_layer: Values,
    code: Code,
) -> Cage:
    """The room for bars, with the defaults for whatever was not given."""
    usual = step(code.pick(us=0.5, si=10.0), "db,s", "Diameter of the stirrups, assumed", LENGTH)
    cc = fallback(cover, usual_cover(code)) + where(given(stirrup.db), stirrup.db, usual)
    cc = step(cc, "cc,bar", "Clear cover to the main bars", LENGTH)
    width = step(b - 2 * cc, "b,in", "Width within the stirrups", LENGTH)
    aggregate = aggregate_size(aggregate, code)
    most = where(given(per_layer), per_layer, 999.0)
    return Cage(h, cc, width, aggregate, layer_gap(aggregate, code), layers, most)

"""The arguments that several topics share, each with its unit, plausible range and help."""

from collections.abc import Mapping
from typing import Annotated, Any, TypeAlias

from rcxl.aci318.materials import GREATEST_FY, LEAST_FC, greatest_fy
from rcxl.core.code import CODES, DENSITY, INERTIA, LENGTH, MOMENT, STRESS, Code, Unit
from rcxl.inputs.kinds import (
    TRUTH_WORDS,
    Callout,
    Choice,
    Flag,
    Kind,
    Limits,
    Number,
    Steel,
    figure,
    is_number,
)

Input: TypeAlias = Any
"""A number, text with a unit or a pint quantity; or a list, array or Series of them."""
Result: TypeAlias = Any
"""A float for single values, an array for lists and arrays, a Series for Series."""


def _stress_hint(value: float, code: Code, us: Limits, si: Limits) -> str:
    other = code.in_units(si=not code.si).name
    if code.si and us[0] <= value <= us[1]:
        return f'Is it in psi? Write "{figure(value)} psi", or use code "{other}"'
    if code.si:
        return f'Is it in ksi? Write "{figure(value)} ksi"' if us[0] <= 1e3 * value <= us[1] else ""
    if 0 < value <= si[1]:
        return f'Was ksi meant, or MPa? Write "{figure(value)} ksi", or use code "{other}" for MPa'
    return ""


def _fc_hint(value: float, code: Code) -> str:
    hint = _stress_hint(value, code, (2500, 20_000), (17, 140))
    if not hint and value < code.pick(us=2500, si=17):
        return f"ACI {code.name} {code.clause(LEAST_FC)} sets the least strength"
    return hint


def _fy_hint(value: float, code: Code) -> str:
    hint = _stress_hint(value, code, (30_000, 120_000), (200, 830))
    if not hint and value > greatest_fy(code):
        return f"ACI {code.name} {code.clause(GREATEST_FY)} sets the greatest strength"
    return hint


class YieldStrength(Number):
    """A yield strength, up to the edition's limit."""

    def __init__(self, help: str, symbol: str = "") -> None:
        super().__init__(help, STRESS, (30_000, 0), (200, 0), symbol=symbol, hint=_fy_hint)

    def limits(self, code: Code) -> Limits:
        return super().limits(code)[0], greatest_fy(code)


def _span_hint(value: float, code: Code) -> str:
    if not 0 < value < code.pick(us=72, si=1000):
        return ""
    word, unit = code.pick(us=("feet", "ft"), si=("metres", "m"))
    short = f"{figure(value)} {code.unit(LENGTH)}"
    return f'Is it in {word}? Write "{figure(value)} {unit}", or "{short}" if it is that short'


def span(help: str, symbol: str = "", least_bare: tuple[float, float] = (72, 1000)) -> Number:
    """A length along a member, which people often think of in feet or metres."""
    us, si = (1, 6000), (25, 150_000)
    return Number(help, LENGTH, us, si, symbol=symbol, least_bare=least_bare, hint=_span_hint)


def depth(help: str, symbol: str = "", optional: bool = False) -> Number:
    """A depth within a section."""
    return Number(help, LENGTH, (1, 240), (25, 6000), symbol=symbol, zero_is_absent=optional)


def width(help: str, symbol: str = "", optional: bool = False) -> Number:
    """A width of a section."""
    return Number(help, LENGTH, (2, 600), (50, 15_000), symbol=symbol, zero_is_absent=optional)


Edition = Annotated[Any, Kind(f"Edition and units, in quotes: {', '.join(CODES)}")]
SPAN = Unit("span", "ft", "m")


def long_length(us: Limits, si: Limits) -> Number:
    """A length that a sheet takes in feet or meters."""
    return Number("", SPAN, us, si)


def dropdown(*words: str, also: Mapping[str, str] | None = None) -> Choice:
    return Choice("", *words, also=also)


YesNo = dropdown(
    "No", "Yes", also={word: "Yes" if truth else "No" for word, truth in TRUTH_WORDS.items()}
)


class Words(Kind):
    """Any text, such as the name of a load case. That may be a number."""

    absent = ""

    def read(self, value: Any, code: Code) -> str:
        return (
            str(value).upper()
            if type(value) is bool
            else f"{value:.15g}"
            if is_number(value)
            else str(value)
        )


Fc = Annotated[
    Input,
    Number(
        "Strength of the concrete", STRESS, (2500, 20_000), (17, 140), symbol="f′c", hint=_fc_hint
    ),
]
Fy = Annotated[Input, YieldStrength("Yield strength of the steel")]
Width = Annotated[Input, width("Width of the web")]
Height = Annotated[Input, depth("Overall depth of the section")]
Depth = Annotated[Input, depth("Depth to the centroid of the tension steel")]
OuterDepth = Annotated[
    Input, depth("Depth to the outermost tension bars. Default: d", optional=True)
]
TopDepth = Annotated[
    Input,
    Number(
        "Depth to the compression steel",
        LENGTH,
        (0.5, 120),
        (12, 3000),
        symbol="d′",
        zero_is_absent=True,
    ),
]
FlangeWidth = Annotated[Input, width("Effective width of the flange", optional=True)]
FlangeDepth = Annotated[Input, depth("Thickness of the flange", optional=True)]
Span = Annotated[Input, span("Span")]
TensionSteel = Annotated[Input, Steel('Tension steel. An area, or bars such as "4#8"', "As")]
CompressionSteel = Annotated[
    Input, Steel('Compression steel. An area, or bars such as "2#6"', "A′s", may_be_zero=True)
]
Moment = Annotated[Input, Number("Factored moment", MOMENT, (-1e6, 1e6))]
Bar = Annotated[Input, Callout('One bar, such as "#8", "Ø25" or "25M"', "bar")]
Hogging = Annotated[Input, Flag("TRUE puts the flange in tension")]
Lightweight = Annotated[
    Input,
    Choice(
        'Lightweight concrete. "sand" for sand-lightweight; "all" or TRUE for all-lightweight',
        *("no", "sand", "all"),
        also={"sand-lightweight": "sand"}
        | dict.fromkeys(("all-lightweight", "true", "yes", "y", "1"), "all")
        | dict.fromkeys(("normalweight", "false", "n", "0"), "no"),
    ),
]
Spiral = Annotated[Input, Flag("TRUE for a spiral, FALSE for ties")]
Density = Annotated[
    Input,
    Number("Density of the concrete. Default: normalweight", DENSITY, (90, 160), (1440, 2560)),
]
Cover = Annotated[
    Input,
    Number("Clear cover to the stirrups. Default: 1.5 in or 40 mm", LENGTH, (0.5, 6), (12, 150)),
]
Aggregate = Annotated[
    Input,
    Number(
        "Largest size of aggregate. Default: 0.75 in or 20 mm",
        LENGTH,
        (0.25, 4),
        (5, 100),
        symbol="dagg",
    ),
]
Inertia = Annotated[Input, Number("Moment of inertia", INERTIA, (0.1, 1e9), (1e5, 4e14))]

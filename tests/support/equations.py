"""A printed calculation, worked again from its own text as a checker would work it."""

import math
import re
from itertools import product

_SIGNS = {"·": "*", "−": "-", "²": "**2", "³": "**3", "⁴": "**4", "^": "**"}
_FUNCTIONS = {"min": min, "max": max, "sqrt": math.sqrt, "abs": abs}
_FUNCTIONS |= {"floor": lambda x: math.floor(x + 1e-9), "ceil": lambda x: math.ceil(x - 1e-9)}


def _python(equation, symbols):
    """With v[0], v[1] and so on for the symbols, which are listed."""
    used, names = [], sorted([*symbols, *_FUNCTIONS], key=len, reverse=True)

    def place(found):
        if found[0] in _FUNCTIONS:
            return found[0]
        used.append(found[0])
        return f"v[{len(used) - 1}]"

    text = re.sub("|".join(map(re.escape, names)), place, equation)
    text = re.sub(r"√(v\[\d+\]|[\d.]+)", r"sqrt(\1)", text).replace("√", "sqrt")
    text = re.sub(r"(^|[(·√−]|[+/,−] )(\|+)", lambda m: m[1] + "abs(" * len(m[2]), text)
    return text.replace("|", ")").translate(str.maketrans(_SIGNS)), used


def misprinted(rows, given):
    """The rows whose equation does not give their value, and how many do. A symbol has any value
    that it was given above. An equation with any other symbol is passed over.
    """
    known, wrong, right = {}, [], 0
    for symbol, value in given:
        known.setdefault(symbol, []).append(value)
    for title, equation, value, unit, _ in rows:
        symbol, _, side = equation.partition(" = ")
        if type(value) is not float or unit in ("OK", "NG"):
            continue
        text, used = _python(side, known)
        if side and not re.search(
            r"[^\d\s.,()+\-*/]", re.sub(r"v\[\d+\]|min|max|sqrt|abs|floor|ceil", "", text)
        ):
            choices = product(*(known[each][::-1] for each in used))
            if any(_gives(text, v, value) for v, _ in zip(choices, range(500), strict=False)):
                right += 1
            else:
                wrong.append((title, equation, value))
        if symbol and value not in known.setdefault(symbol, []):
            known[symbol].append(value)
    return wrong, right


def _gives(text, values, wanted):
    try:
        return math.isclose(
            eval(text, _FUNCTIONS | {"v": values}), wanted, rel_tol=2e-3, abs_tol=2e-4
        )
    except (ArithmeticError, ValueError, TypeError, SyntaxError):
        return False

"""A printed calculation, worked again from its own text as a checker would work it."""

import math
import re
from itertools import product

_SIGNS = {"·": "*", "−": "-", "²": "**2", "³": "**3", "⁴": "**4", "^": "**"}
_FUNCTIONS = {"min": min, "max": max, "sqrt": math.sqrt, "abs": abs}
_FUNCTIONS |= {"floor": lambda x: math.floor(x + 1e-9), "ceil": lambda x: math.ceil(x - 1e-9)}
_WORDS = "|".join([r"v\[\d+\]", *_FUNCTIONS])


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
    """The rows whose equation does not give their value, and how many do.

    A symbol has the value that was last printed for it, or else an input's. A check's ratio is
    worked after its steps. An equation with any other symbol is passed over.
    """
    known, ordered, check, wrong, right = {}, [], [], [], 0
    for symbol, value in given:
        known.setdefault(symbol, []).append(value)
    for row in rows:
        ordered, check = (
            (ordered + check, [row]) if row[3] in ("OK", "NG") else ([*ordered, row], check)
        )
    for title, equation, value, unit, _ in ordered + check:
        symbol, _, side = equation.partition(" = ")
        if type(value) is not float or (unit in ("OK", "NG") and value in (0, 999)):
            continue
        text, used = _python(side, known)
        if side and not re.search(r"[^\d\s.,()+\-*/]", re.sub(_WORDS, "", text)):
            if any(_gives(text, v, value) for v in product(*map(known.get, used))):
                right += 1
            else:
                wrong.append((title, equation, value))
        known[symbol or title] = [value]
    return wrong, right


def _gives(text, values, wanted):
    try:
        return math.isclose(
            eval(text, _FUNCTIONS | {"v": values}), wanted, rel_tol=2e-3, abs_tol=2e-4
        )
    except (ArithmeticError, ValueError, TypeError, SyntaxError):
        return False

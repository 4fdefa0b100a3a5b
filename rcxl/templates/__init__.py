"""The templates: a sheet for each member, and some that are laid out by a script.

Each module here with a `lay_out` function is such a script. Its docstring describes it.
"""

import importlib
import pkgutil
from collections.abc import Iterable, Mapping
from functools import cache
from types import ModuleType
from typing import TYPE_CHECKING, Any

from rcxl.core.code import Code
from rcxl.core.errors import InputError
from rcxl.members import catalog

if TYPE_CHECKING:
    from rcxl.copies.plain.converting import Plain


def _module(name: str) -> ModuleType:
    return importlib.import_module(f"{__name__}.{name.replace('-', '_')}")


def names() -> list[str]:
    found = pkgutil.iter_modules(__path__)
    scripts = [each.name.replace("_", "-") for each in found if not each.ispkg]
    return sorted({*scripts, *catalog.NAMES})


def catalogue() -> dict[str, str]:
    return {
        name: catalog.find(name).about
        if name in catalog.NAMES
        else (_module(name).__doc__ or "").partition("\n")[0]
        for name in names()
    }


@cache
def _built(name: str, code: Code) -> tuple[bytes, list[str]]:
    if name not in names():
        raise InputError(f"there is no template {name!r}. Use one of {', '.join(names())}")
    from rcxl.templates.tab.page import Tab

    sheet = Tab(catalog.find(name), code) if name in catalog.NAMES else _module(name).lay_out(code)
    return sheet.to_bytes(), sheet.inputs


def build(name: str, code: Code) -> bytes:
    """The template's file under that code, on its example, with formulas and no values yet."""
    return _built(name, code)[0]


def untouched(name: str, code: Code, settings: Iterable[str]) -> dict[str, Any]:
    """The inputs that hold the example's values once those are set, by name or by address."""
    from rcxl.recalc.recalculated import input_cell
    from rcxl.xlsx.book import Book

    data, inputs = _built(name, code)
    book = Book(data)
    places = {key: input_cell(book, key) for key in inputs if key != "code"}
    typed = [input_cell(book, key) for key in settings]
    found = {key: at[0].values.get(at[1]) for key, at in places.items() if at not in typed}
    return {key: value for key, value in found.items() if value not in (None, "")}


def plain(name: str, code: Code, inputs: Mapping[str, Any] | None = None) -> "Plain":
    """The template's plain copy, whose row for the edition says that it is fixed."""
    from rcxl.copies.plain.converting import Plain
    from rcxl.recalc.recalculated import Recalculated, input_cell
    from rcxl.xlsx.book import Book

    data = build(name, code)
    sheet, (row, _) = input_cell(Book(data), "code")
    label = {f"{sheet.name}!A{row}": f"Edition: this plain copy is for ACI {code.name} alone"}
    rule = {"rcxl_by_rule": "Yes"} if name in catalog.NAMES else {}
    return Plain(Recalculated(data, {**label, **rule, **(inputs or {})}))

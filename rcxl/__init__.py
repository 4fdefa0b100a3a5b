"""Reinforced-concrete design to ACI 318. `rcxl.mn(...)` here is `=RC_MN(...)` in a worksheet.

What `dir(rcxl)` lists is the public interface, and the subpackages are not. Each topic loads when
one of its functions is first used, so that the import stays quick as the library grows.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from rcxl.calls.results import Table as Table
from rcxl.core import VERSION
from rcxl.core.errors import InputError as InputError
from rcxl.functions import TOPICS

if TYPE_CHECKING:  # what an editor sees
    from rcxl.functions.anchorage import *
    from rcxl.functions.column_design import *
    from rcxl.functions.columns import *
    from rcxl.functions.continuous import *
    from rcxl.functions.deflection import *
    from rcxl.functions.detailing import *
    from rcxl.functions.flexure import *
    from rcxl.functions.footings import *
    from rcxl.functions.interfaces import *
    from rcxl.functions.lap_table import *
    from rcxl.functions.loads import *
    from rcxl.functions.members import *
    from rcxl.functions.punching import *
    from rcxl.functions.service import *
    from rcxl.functions.shear import *
    from rcxl.functions.sizing import *
    from rcxl.functions.slabs import *
    from rcxl.functions.slenderness import *
    from rcxl.functions.tables import *
    from rcxl.functions.torsion import *
    from rcxl.pictures.interaction import plot_interaction as plot_interaction
    from rcxl.pictures.section import plot_section as plot_section
    from rcxl.registry.explain import explain as explain
    from rcxl.schedules.dataframes import schedule as schedule

__version__ = VERSION

_OTHERS = {
    **dict.fromkeys(("calculation", "check", "design", "results"), "rcxl.functions.members"),
    "explain": "rcxl.registry.explain",
    "schedule": "rcxl.schedules.dataframes",
    "plot_section": "rcxl.pictures.section",
    "plot_interaction": "rcxl.pictures.interaction",
}


def __dir__() -> list[str]:
    return ["InputError", "Table", *_OTHERS, *import_module("rcxl.registry.declared").DECLARED]


def __getattr__(name: str) -> object:
    if name == "__all__":
        return __dir__()
    if name in _OTHERS:
        return getattr(import_module(_OTHERS[name]), name)
    for topic in () if name.startswith("_") else TOPICS:
        module = import_module(f"rcxl.functions.{topic}")
        if name in module.__all__:
            return globals().setdefault(name, getattr(module, name))
    raise AttributeError(f"module 'rcxl' has no attribute {name!r}")

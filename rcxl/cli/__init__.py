"""The command line. Each command loads what it needs when it runs, so that all start fast."""

import atexit
import gc
import importlib
import io
import pkgutil
import sys

import click

from rcxl.core import VERSION


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(VERSION, prog_name="rcxl")
def main() -> None:
    """Reinforced-concrete design to ACI 318, as spreadsheet formulas.

    Exit status: 0, done and every check passes; 1, written, but a check fails or a cell holds an
    error; 2, refused, with nothing written.
    """
    gc.set_threshold(2_000_000)  # imports and tables make many objects, and little garbage
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a Windows pipe may have no φ or ′
            stream.reconfigure(errors="replace")


atexit.register(gc.freeze)  # Python's last search for garbage takes a tenth of a second


for _module in pkgutil.iter_modules(__path__):  # a command is named after its module
    _command = getattr(importlib.import_module(f"{__name__}.{_module.name}"), _module.name, None)
    if isinstance(_command, click.Command):
        main.add_command(_command)

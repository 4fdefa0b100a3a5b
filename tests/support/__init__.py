"""What several test modules share."""

import io
import shutil
import subprocess
from pathlib import Path

import openpyxl
import pytest
from click.testing import CliRunner
from manual import CASES as CASES
from manual import picked as picked

from rcxl.cli import main
from rcxl.core.code import CODES
from rcxl.recalc.recalculated import Recalculated
from rcxl.templates import build, names

ROOT = Path(__file__).parents[2]

SOFFICE = shutil.which("soffice")
needs_libreoffice = pytest.mark.skipif(not SOFFICE, reason="LibreOffice is not installed")


def run(*args):
    """The command line's result, with `exit_code`, `stdout` and `stderr`."""
    return CliRunner().invoke(main, [str(arg) for arg in args], catch_exceptions=False)


def template(name, edition="318-19", /, **inputs):
    """The defined names of a template, calculated with those inputs."""
    inputs = {key: float(v) if type(v) is int else v for key, v in inputs.items()}
    return Recalculated(build(name, CODES[edition]), inputs).names()


def saved(book):
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def stored_values(data):
    """A file's bytes as openpyxl reads them, with values in place of formulas."""
    return openpyxl.load_workbook(io.BytesIO(data), data_only=True)


def libreoffice_convert(path, kind, folder):
    """Have LibreOffice, with a profile of its own, open a file and save it as another kind."""
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [SOFFICE, profile, "--headless", "--convert-to", kind, "--outdir", folder, path]
    subprocess.run(command, check=True, capture_output=True, timeout=180)
    return folder / f"{path.stem}.{kind}"


def mn(b, d=20, A_s=3):
    """Of a singly reinforced section whose bars yield, with 4 ksi concrete and Grade 60."""
    return A_s * 60 * (d - A_s * 60 / (1.7 * 4 * b)) / 12


each_template = pytest.mark.parametrize(
    "name",
    [
        pytest.param(n, marks=[pytest.mark.slow] * (n in ("column", "continuous-beam")))
        for n in names()
    ],
)
"""For a test that writes the workbook, which is slow for the largest."""


def together(value, name, slow=False):
    """A parameter whose tests go to one worker, so that what they share is made once."""
    return pytest.param(
        value, id=name, marks=[pytest.mark.xdist_group(name), *[pytest.mark.slow] * slow]
    )

"""How long each template takes to follow an edit in LibreOffice, with the add-in and plain."""

import json
import random
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from rcxl.core.code import CODES
from rcxl.hosts.libreoffice import install
from rcxl.recalc.recalculated import Recalculated
from rcxl.templates import build, names
from rcxl.xlsx.book import Book

MOST_CALLS, MOST_SECONDS = 150, 0.7
MOST_PLAIN_SECONDS, MOST_FORMULAS = 0.2, 30_000
_PLAIN = Path(__file__).parents[1] / "workbooks" / "plain-318-19"
_UNO_PYTHON = "/usr/bin/python3"
_DRIVER = Path(__file__).parents[1] / "tests" / "support" / "calc_driver.py"


class Followed(NamedTuple):
    template: str
    calls: int
    seconds: float
    """For the slowest of its edits."""
    plain_seconds: float
    formulas: int
    """In the plain copy."""


def _edits(book: Recalculated) -> Iterator[dict[str, Any]]:
    """The strengths and four other numbers each go up by 5% and back."""
    numbers = {}
    for key, name in book.calculation.names():
        place = book.calculation.cell_of(name)
        if (
            place
            and "rcxl_" not in key
            and type(value := place[0].values.get(place[1])) is float
            and value
        ):
            numbers[key] = value
    others = random.Random(0).sample(sorted(numbers), min(4, len(numbers)))
    for key in dict.fromkeys(each for each in ("fc", "fy", *others) if each in numbers):
        yield from ({key: 1.05 * numbers[key]}, {key: numbers[key]})


def _slowest(soffice: str, profile: Path, jobs: list[dict[str, Any]]) -> Iterator[float]:
    """A job's first step is not counted: it finishes the loading."""
    command = [_UNO_PYTHON, "-B", str(_DRIVER), soffice, profile.as_uri()]
    timed = json.dumps([job | {"timed": True} for job in jobs]).encode()
    done = subprocess.run(command, input=timed, stdout=subprocess.PIPE, check=True)
    for job, steps in zip(jobs, json.loads(done.stdout), strict=True):
        if steps[-1]["errors"]:
            raise RuntimeError(f"{job['path']} shows errors in LibreOffice")
        yield max(step["seconds"] for step in steps[1:])


def templates(folder: Path) -> Iterator[Followed]:
    """Nothing, unless LibreOffice is installed."""
    if not (soffice := shutil.which("soffice")):
        return
    install(profile := folder / "profile")
    live, plain, calls = [], [], []
    for name in names():
        book = Recalculated(build(name, CODES["318-19"]), record=True)
        (path := folder / f"{name}.xlsx").write_bytes(book.to_bytes())
        edits = list(_edits(book))
        live.append({"path": str(path), "steps": [{"code": "318-14"}, {"code": "318-19"}, *edits]})
        plain.append({"path": str(_PLAIN / path.name), "steps": [{}, *edits]})
        calls.append(sum(map(len, book.calculation.callbacks.calls.values())))
    times = _slowest(soffice, profile, live), _slowest(soffice, folder / "bare", plain)
    books = (Book(Path(job["path"]).read_bytes()) for job in plain)
    sizes = (sum(len(sheet.formulas) for sheet in book.sheets.values()) for book in books)
    yield from map(Followed, names(), calls, *times, sizes)

"""Each piece of work, timed beside its peer."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

import rcxl
from benchmarks import exports, inputs, peers
from benchmarks.inputs import CODE
from benchmarks.timing import Job, best, call, python

_LOAD_AND_SAVE = "import sys, openpyxl; openpyxl.load_workbook(sys.argv[1]).save(sys.argv[2])"
_READ_CSV = "import sys, pandas; pandas.read_csv(sys.argv[1], skiprows=[0, 2])"
_READ_XLSX = (
    "import sys, pandas; pandas.read_excel(sys.argv[1], skiprows=[0, 2], engine='calamine')"
)


class Comparison(NamedTuple):
    work: str
    ours: float
    peer: str
    theirs: float
    least: float | None = None
    """The target: how many times faster than the peer. Under 1 allows rcxl to be slower."""


def _sections(count: int) -> list[peers.Section]:
    return np.column_stack(list(inputs.sections(count).values())).tolist()


def _concretedesignpy(sections: list[peers.Section]) -> Job:
    """The peer's calls, once it is seen to give the same moments."""
    from concretedesignpy.calculators.beam_moment import calculate_beam_moment

    arguments = list(map(peers.concretedesignpy_arguments, sections))
    for section, each in zip(sections[:20], arguments, strict=False):
        _agree(calculate_beam_moment(*each)["mn"], section)
    return call(lambda: [calculate_beam_moment(*each) for each in arguments])


def _agree(theirs: float, section: peers.Section) -> None:
    ours = rcxl.mn(*section[:5], CODE, *section[5:])
    if abs(theirs / ours - 1) > 0.02:
        raise RuntimeError(f"Mn is {ours} here and {theirs} in the peer, for {section}")


def one_call(folder: Path) -> Iterator[Comparison]:
    many, few = _sections(2000), _sections(10)
    _agree(peers.concreteproperties_mn(few[0]), few[0])
    arguments = [(*section[:5], CODE, *section[5:]) for section in many]
    ours, theirs = best(
        9, call(lambda: [rcxl.mn(*each) for each in arguments]), _concretedesignpy(many)
    )
    work, each = "one `rcxl.mn` call", ours.seconds / len(many)
    yield Comparison(work, each, "concretedesignpy", theirs.seconds / len(many), 10)
    others = {"mento": peers.mento_check, "concreteproperties": peers.concreteproperties_mn}
    for name, peer in others.items():
        (theirs,) = best(3, call(lambda peer=peer: list(map(peer, few))))
        yield Comparison(work, each, name, theirs.seconds / len(few))


def array(folder: Path) -> Iterator[Comparison]:
    given, some = inputs.sections(10**6), _sections(1000)
    ours, theirs = best(7, call(lambda: rcxl.mn(**given, code=CODE)), _concretedesignpy(some))
    work = "a million sections in one call, each"
    yield Comparison(work, ours.seconds / 10**6, "concretedesignpy", theirs.seconds / 1000, 1000)


def recalc_job(book: Path) -> Job:
    return python("-m", "rcxl", "recalc", book, "-o", book.with_name("out.xlsx"))


def recalc(folder: Path) -> Iterator[Comparison]:
    for work, make, most in (
        ("10,000 rows", partial(inputs.workbook_file, folder, 10_000), 0.5),
        (
            "10,000 rows of calls that feed each other",
            partial(inputs.workbook_file, folder, 10_000, inputs.CHAINED),
            0.75,
        ),
        ("20,000 ordinary formulas, no two alike", partial(inputs.steps_file, folder, 20_000), 4),
    ):
        book = make()
        theirs_job = python("-c", _LOAD_AND_SAVE, book, folder / "b.xlsx")
        ours, theirs = best(3, recalc_job(book), theirs_job)
        peer = "openpyxl's load and save"
        yield Comparison(f"`rcxl recalc`, {work}", ours.seconds, peer, theirs.seconds, 1 / most)


def plain(folder: Path) -> Iterator[Comparison]:
    book = inputs.workbook_file(folder, 1000)
    converting = python("-m", "rcxl", "plain", book, "-o", folder / "plain.xlsx")
    ours, theirs = best(3, converting, recalc_job(book))
    yield Comparison("`rcxl plain`, 1,000 rows", ours.seconds, "`rcxl recalc`", theirs.seconds, 0.2)
    new = "-m", "rcxl", "new", "column", "-o", folder / "column.xlsx"
    ours, theirs = best(2, python(*new, "--plain"), python(*new))
    work = "`rcxl new column --plain`"
    yield Comparison(work, ours.seconds, "`rcxl new column`", theirs.seconds, 0.1)


def schedule_job(table: Path, suffix: str = ".csv", *options: object) -> Job:
    output = table.with_name("out" + suffix)
    return python("-m", "rcxl", "schedule", table, "--code", CODE, "-o", output, *options)


def schedule(folder: Path) -> Iterator[Comparison]:
    some, table = inputs.beams(10_000)[:12], inputs.schedule_file(folder, 10_000)
    peers.mento_design(*some[0])
    ours, book, theirs = best(
        2,
        schedule_job(table),
        schedule_job(table, ".xlsx"),
        call(lambda: [peers.mento_design(*beam) for beam in some]),
    )
    work = "`rcxl schedule`, 10,000 beams to CSV, each"
    yield Comparison(work, ours.seconds / 10_000, "mento", theirs.seconds / len(some), 500)
    work = "`rcxl schedule`, 10,000 beams to .xlsx"
    yield Comparison(work, book.seconds, "the same to CSV", ours.seconds, 1 / 2.5)


def export_job(folder: Path, rows: int, suffix: str) -> Job:
    """From `forces.csv` or `forces.xlsx`, in a folder that is named for its rows."""
    (folder := folder / str(rows)).mkdir(exist_ok=True)
    forces, write = exports.beam_forces(rows), getattr(exports, f"{suffix[1:]}_file")
    sections = exports.sections_file(folder / "sections.csv", forces, 0.3, 0.6)
    return schedule_job(write(folder / f"forces{suffix}", forces), ".csv", "--sections", sections)


def export(folder: Path) -> Iterator[Comparison]:
    rows = 1500 * exports.ROWS_OF_A_BEAM
    for suffix, script, peer, most in (
        (".csv", _READ_CSV, "`pandas.read_csv`", 2),
        (".xlsx", _READ_XLSX, "`pandas.read_excel` with calamine", 1.5),
    ):
        job = export_job(folder, rows, suffix)
        ours, theirs = best(3, job, python("-c", script, folder / str(rows) / f"forces{suffix}"))
        work = f"`rcxl schedule`, an export of {rows:,} rows and 1,500 beams, from {suffix}"
        yield Comparison(work, ours.seconds, peer, theirs.seconds, 1 / most)
    forces = exports.column_forces(500)
    table = exports.csv_file(folder / "columns.csv", forces)
    joined = "--sections", exports.sections_file(folder / "sections.csv", forces, 0.5, 0.6)
    ours, theirs = best(
        2,
        schedule_job(table, ".csv", *joined),
        schedule_job(table, ".csv", *joined, "--set", "bars=16Ø28"),
    )
    work = "`rcxl schedule`, designing 500 columns of 200 rows each"
    yield Comparison(work, ours.seconds, "checking given bars", theirs.seconds, 1 / 2)


def column(folder: Path) -> Iterator[Comparison]:
    cases, section = inputs.load_cases(1000), peers.concreteproperties_column()
    ours, theirs = best(
        2,
        call(lambda: rcxl.column_ratio(**cases, **inputs.COLUMN, code=CODE)),
        call(lambda: section.biaxial_bending_diagram(n=2e6, progress_bar=False)),
    )
    work, peer = "a biaxial column, 1,000 load cases", "concreteproperties' one contour"
    yield Comparison(work, ours.seconds, peer, theirs.seconds, 1)
    ratio = partial(rcxl.column_ratio, **inputs.COLUMN, code=CODE)
    singles = np.column_stack(list(cases.values()))[:100].tolist()
    (ours,) = best(5, call(lambda: [ratio(*each) for each in singles]))
    work = "one `rcxl.column_ratio` call, biaxial"
    yield Comparison(work, ours.seconds / len(singles), peer, theirs.seconds)


def beam(folder: Path) -> Iterator[Comparison]:
    spans, wD, wL = [7000.0, 7800.0, 6600.0, 8100.0, 7200.0, 6900.0], 26.0, 20.0
    section = {"widths": 600, "b": 350, "h": 650, "fc": 28, "fy": 420, "hook_covered": True}
    design = partial(rcxl.design_beam, spans, wD, wL, **section, code=CODE)
    analyse = partial(peers.pycba_patterns, [each / 1000 for each in spans], wD, wL)
    hogging = min(rcxl.span_forces(spans, wD, wL, CODE)["Mu_left"])
    if set(design()["status"]) != {"OK"} or abs(analyse().Mmin.min() / hogging - 1) > 0.03:
        raise RuntimeError("the beam has no design, or the peer finds other moments")
    ours, theirs = best(30, call(design), call(analyse))
    work, peer = "a beam of six spans, designed and checked", "PyCBA's analysis of its patterns"
    yield Comparison(work, ours.seconds, peer, theirs.seconds, 1)


def start(folder: Path) -> Iterator[Comparison]:
    ours, theirs = best(15, python("-c", "import rcxl"), python("-c", "import numpy"))
    yield Comparison("`import rcxl`", ours.seconds, "`import numpy`", theirs.seconds, 1 / 1.5)


COMPARISONS: dict[str, Callable[[Path], Iterator[Comparison]]] = {
    "call": one_call,
    "array": array,
    "recalc": recalc,
    "plain": plain,
    "schedule": schedule,
    "export": export,
    "column": column,
    "beam": beam,
    "import": start,
}

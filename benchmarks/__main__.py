"""Print the Markdown tables of docs/speed.md."""

import os
import platform
import tempfile
from importlib.metadata import version
from pathlib import Path

import click

from benchmarks import live
from benchmarks.comparisons import COMPARISONS, Comparison
from benchmarks.growth import GROWTH
from benchmarks.timing import best, duration, rounded

_PACKAGES = ("numpy", "openpyxl", "concretedesignpy", "mento", "concreteproperties", "pycba")


def _machine() -> str:
    details = Path("/proc/cpuinfo")
    lines = details.read_text(encoding="utf-8").splitlines() if details.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    processor = next(names, platform.processor() or platform.machine())
    packages = ", ".join(f"{name} {version(name)}" for name in _PACKAGES)
    system = f"{platform.system()}, Python {platform.python_version()}"
    return f"{processor}, {os.cpu_count()} cores, {system}; {packages}."


def _line(*cells: str) -> None:
    click.echo(f"| {' | '.join(cells)} |")


def _header(*cells: str) -> None:
    click.echo()
    _line(*cells)
    _line(*["---"] * len(cells))


def _compare(row: Comparison) -> bool:
    speed, target = row.theirs / row.ours, ""
    result = f"{rounded(speed)}× faster"
    if row.least is not None and row.least < 1:
        result, target = f"{rounded(1 / speed)}× its time", f"at most {rounded(1 / row.least)}×"
    elif row.least is not None:
        target = f"{rounded(row.least)}×"
    met = row.least is None or speed >= row.least
    target += "" if met else ", **missed**"
    _line(row.work, duration(row.ours), row.peer, duration(row.theirs), result, target)
    return met


def _follow(row: live.Followed) -> bool:
    met = row.calls <= live.MOST_CALLS and row.seconds <= live.MOST_SECONDS
    met &= row.plain_seconds <= live.MOST_PLAIN_SECONDS
    met &= row.template != "column" or row.formulas < live.MOST_FORMULAS
    times = map(duration, (row.seconds, row.plain_seconds))
    _line(
        f"`{row.template}`",
        str(row.calls),
        *times,
        f"{row.formulas:,}",
        "met" if met else "**missed**",
    )
    return met


@click.command()
@click.argument("rows", nargs=-1, type=click.Choice([*COMPARISONS, "live"]))
@click.option("--growth/--no-growth", default=True, help="Also run at ten times the size.")
def main(rows: tuple[str, ...], growth: bool) -> None:
    """Time rcxl beside its peers: all the rows, or those named. Status 1 is a missed target."""
    rows = rows or (*COMPARISONS, "live")
    click.echo(_machine())
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if compared := [COMPARISONS[row] for row in rows if row in COMPARISONS]:
            _header("work", "rcxl", "peer", "peer's time", "result", "target")
        met = [_compare(each) for comparison in compared for each in comparison(folder)]
        if "live" in rows:
            _header(
                "template", "calls", "slowest edit", "in the plain copy", "its formulas", "targets"
            )
            met += map(_follow, live.templates(folder))
        sized = [each for row in rows for each in GROWTH.get(row, ()) if growth]
        if sized:
            _header("work", "size", "time", "growth", "peak memory", "growth")
        for work, size, job, most_bytes in sized:
            (small,) = best(2, job(folder, size))
            (large,) = best(3 if small.seconds < 0.5 else 1, job(folder, 10 * size))
            met.append(not large.peak_bytes > most_bytes)
            _line(
                work,
                f"{size:,} → {10 * size:,}",
                f"{duration(small.seconds)} → {duration(large.seconds)}",
                f"{large.seconds / small.seconds:.1f}×",
                " → ".join(f"{rounded(each.peak_bytes / 1e6)} MB" for each in (small, large))
                + ("" if met[-1] else f", **over {most_bytes / 1e6:,.0f} MB**"),
                f"{large.peak_bytes / small.peak_bytes:.1f}×",
            )
    raise SystemExit(0 if all(met) else 1)


main()

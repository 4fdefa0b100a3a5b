"""Renews the generated pages, and with --pictures the pictures, through LibreOffice."""

import io
import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import openpyxl
from member_pages import page as member_page
from member_pages import table

import rcxl
from rcxl.core.code import CODES, DEFAULT_CODE
from rcxl.hosts.libreoffice import install
from rcxl.members import catalog
from rcxl.recalc.recalculated import Recalculated
from rcxl.registry import reference
from rcxl.steps.notation import number
from rcxl.templates import build, catalogue, plain

DOCS = Path(__file__).parent.parent / "docs"

# A case is a call with its answer: `function`, `args` and `expected`, within `tolerance` (0.5%).
# `source` names where a published answer was printed; otherwise `working` is the arithmetic.
# `printed` and `why` record a source's slip. `pick` is a label, or [column, row] of a table.
CASES = [
    case
    for path in sorted((DOCS.parent / "tests" / "cases").glob("*.json"))
    for case in json.loads(path.read_text(encoding="utf-8"))
]

_VERIFICATION = """\
# Verification

Generated from the cases in `tests/cases`, which the tests run. Each of the {published} rows sets a
published value beside rcxl's, in the units of its `code` (318-19 where none is named). A test
allows 0.5% unless the source is coarser. Where a source slipped, or follows another edition, the
row gives the corrected value, with the printed one and the reason.

{worked} more cases have no published answer, and are checked against the arithmetic beside them.
These functions have only such cases: {unpublished}.

The tests also compare bending with a plain bisection, bar selection with a brute force, columns
with the concreteproperties package, continuous beams with PyCBA under every arrangement of live
load, a footing's pressure with a fine grid, and worksheet formulas with LibreOffice.

`python scripts/sweep.py` designs 120 random beams, columns, footings and wall footings, each under
24 rising loads. It fails if a design fails its own check, or if a load lacks a design while a
greater one has one. A beam may still ask for other sizes, for deflection or for its end hooks.
"""

_TEMPLATES = """\
# Templates

`rcxl new NAME --code CODE` writes one, opening on an example that passes. Each is also kept in
[workbooks](../workbooks): under 318-19 for the add-in, and as a [plain workbook](plain.md).

Inputs are blue on yellow, in the units shown. Every check joins the verdict, and so does an input
check: an input that cannot be used gives Invalid, and is named. The note under the verdict says
what the sheet does not check. Changing `code` in the sheet changes its units, clauses and bar
lists, but converts no number. [A first bay](first-beam.md) puts four of them in one [job](jobs.md).

An input's name is for `--set`. Every sheet also has `firm`, `project`, `job`, `member`, `by`,
`checked`, `date`, `revision` and `code`. `rcxl recalc BOOK --json` gives all the names, with those
of the results.

## Members

A member's sheet is one tab, with the inputs on the left and the drawing and the checks on the
right. A part of the design that is left blank is designed, and one that is typed is checked. The
same members can be [called from a formula or from Python](members.md).

Type or copy values into the inputs, or link them. The banner says "Not checked", with the reason,
after an edit that could part what the tab shows from what it checks:

- an input or its label is moved, sorted, renamed or cut and pasted over;
- a row or a column is added to a block of inputs, or removed from one;
- a number is typed beside or below a table of inputs;
- a result, a check or a printed step is typed over;
- a link gives empty text to an input that would then take its default.

{members}

## Other sheets
"""


def picked(result: Any, case: dict[str, Any]) -> Any:
    keys = case.get("pick", [])
    for key in keys if isinstance(keys, list) else [keys]:
        result = result[key]
    return result


def _row(case: dict[str, Any]) -> str:
    ours, theirs = picked(getattr(rcxl, case["function"])(**case["args"]), case), case["expected"]
    listed = ", ".join(f"{name}={value}" for name, value in case["args"].items())
    call = f"`{case['function']}({listed})`" + (f" {case['pick']}" if "pick" in case else "")
    gap = ""
    if type(theirs) in (int, float) and theirs:
        gap = f"{round(100 * (ours / theirs - 1), 2) + 0.0:+.2f}%"
    note = f"Printed {case['printed']}: " if "printed" in case else ""
    shown = number(ours) if isinstance(ours, str | bool) else number(round(ours, 9))
    return f"| {call} | {theirs} | {shown} | {gap} | {note}{case.get('why', '')} |"


def verification() -> str:
    sources: dict[str, list[dict[str, Any]]] = {}
    for case in CASES:
        if "source" in case:
            sources.setdefault(case["source"], []).append(case)
    published = [case for cases in sources.values() for case in cases]
    others = {case["function"] for case in CASES} - {case["function"] for case in published}
    blocks = [
        _VERIFICATION.format(
            published=len(published),
            worked=len(CASES) - len(published),
            unpublished=", ".join(f"`{name}`" for name in sorted(others)),
        )
    ]
    for source, cases in sources.items():
        head = [
            "| call | published | rcxl | difference | note |",
            "| --- | --: | --: | --: | --- |",
        ]
        blocks.append("\n".join([f"**{source}**", "", *head, *map(_row, cases), ""]))
    return "\n".join(blocks)


def inputs(data: bytes) -> Iterator[tuple[str, str, Any]]:
    """The name, description and value of each input of a sheet that is not a member's."""
    book = openpyxl.load_workbook(io.BytesIO(data))
    for name, defined in book.defined_names.items():
        sheet, _, address = defined.attr_text.partition("!")
        if sheet == "Calculation" and address[:3] in ("$C$", "$G$") and ":" not in address:
            cell = book[sheet][address.replace("$", "")]
            if cell.fill.start_color.rgb.endswith("FFF9E5"):
                yield name, book[sheet].cell(cell.row, 1).value, cell.value


def templates() -> str:
    members = [[f"[{n}](members/{n}.md)", catalog.find(n).about] for n in sorted(catalog.NAMES)]
    blocks = [_TEMPLATES.format(members=table(["template", "job"], members))]
    for name, about in catalogue().items():
        if name not in catalog.NAMES:
            found = inputs(build(name, CODES[DEFAULT_CODE]))
            rows = [[f"`{key}`", meaning] for key, meaning, _ in found if key != "code"]
            picture = f'<img src="pictures/{name}.png" width="720" alt="The pages of {name}">'
            listed = table(["name", "input"], rows)
            details = f"<details><summary>Inputs</summary>\n\n{listed}\n\n</details>"
            blocks.append(f"### {name}\n\n{about}\n\n{picture}\n\n{details}\n")
    return "\n".join(blocks)


def pages() -> dict[str, str]:
    return {
        "functions.md": reference.markdown(),
        "templates.md": templates(),
        "verification.md": verification(),
        **{f"members/{name}.md": member_page(catalog.find(name)) for name in catalog.NAMES},
    }


def sample_report(book: Path, folder: Path) -> None:
    block = {"project": "Sample office", "member": "B1"}
    book.write_bytes(Recalculated(build("beam-design", CODES[DEFAULT_CODE]), block).to_bytes())
    report = folder / "report.pdf"
    subprocess.run([sys.executable, "-m", "rcxl", "report", book, "-o", report], check=True)
    first = ["pdftoppm", "-r", "100", "-png", "-singlefile", report, folder / "report"]
    subprocess.run(first, check=True)


def pictures(scratch: Path, folder: Path) -> None:
    from PIL import Image

    for name in catalogue():
        code = CODES["318-11" if name == "doubly-reinforced-beam" else DEFAULT_CODE]
        (scratch / f"{name}.xlsx").write_bytes(Recalculated(build(name, code)).to_bytes())
    (scratch / "workings.xlsx").write_bytes(plain("footing", CODES["318-19"]).data)
    install(scratch / "profile")  # the array formulas are calculated on loading
    profile = f"-env:UserInstallation={(scratch / 'profile').as_uri()}"
    convert = ["soffice", profile, "--headless", "--convert-to", "pdf"]
    subprocess.run([*convert, *map(str, scratch.glob("*.xlsx"))], cwd=scratch, check=True)
    for name in catalogue():
        subprocess.run(
            ["pdftoppm", "-r", "90", "-png", f"{name}.pdf", name], cwd=scratch, check=True
        )
        sides = [Image.open(path) for path in sorted(scratch.glob(f"{name}-[0-9].png"))[:2]]
        width, height = sides[0].size
        across, down = (0, height) if width > height else (width, 0)
        more = len(sides) - 1
        spread = Image.new("RGB", (width + more * across, height + more * down), "white")
        for place, side in enumerate(sides):
            spread.paste(side, (place * across, place * down))
        spread.quantize(64).save(folder / f"{name}.png", optimize=True)
    page = ["pdftoppm", "-r", "90", "-png", "-f", "3", "-singlefile", "workings.pdf", "workings"]
    subprocess.run(page, cwd=scratch, check=True)
    Image.open(scratch / "workings.png").quantize(64).save(folder / "steps.png", optimize=True)
    sample_report(scratch / "B1.xlsx", folder)
    section = {"A_sc": "2#6", "d_c": 2.5, "dt": 30, "h": 32.5}
    rcxl.plot_section(12, 28.8, "6#10", 4000, 60000, **section).savefig(folder / "section.png")
    loads: dict[str, Any] = {"Pu": [300, 500], "Mu": [100, 200]}
    diagram = rcxl.plot_interaction(16, 20, "8#9", 2.5, 4000, 60000, **loads)
    diagram.savefig(folder / "interaction.png")


if __name__ == "__main__":
    for page, text in pages().items():
        (DOCS / page).write_text(text, encoding="utf-8", newline="\n")
    if "--pictures" in sys.argv:
        with tempfile.TemporaryDirectory() as temporary:
            pictures(Path(temporary), DOCS / "pictures")

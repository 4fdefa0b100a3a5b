"""The examples in the README and the manual, run as a reader would run them."""

import doctest
import re
import shlex
import shutil

import matplotlib
import openpyxl
import pytest
from manual import pages
from support import ROOT, run, saved, stored_values

from rcxl.recalc.recalculated import Recalculated
from rcxl.steps.notation import number

matplotlib.use("agg")

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=[page.name for page in PAGES])

ELSEWHERE = ("addin", "doctor")
"""Commands that touch the user's profile. Their own tests give them a temporary one."""


def blocks(page, kind):
    return re.findall(rf"^```{kind}\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


def having(*kinds):
    found = [page for page in PAGES if any(blocks(page, kind) for kind in kinds)]
    return pytest.mark.parametrize("page", found, ids=[page.name for page in found])


@pytest.fixture
def clone(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@having("sh")
def test_the_commands_end_with_the_status_shown(page, clone):
    for line in "".join(blocks(page, "sh")).replace("\\\n", "").splitlines():
        commands, _, remark = line.partition(" # ")
        for command in commands.split("&&"):
            program, *args = shlex.split(command) or [""]
            if program.endswith("rcxl") and args[0] not in ELSEWHERE:
                result = run(*args)
                assert result.exit_code == ("status 1" in remark), (command, result.stderr)


@having("pycon", "python")
def test_the_python_gives_what_is_shown(page, clone):
    names = {}
    for block in blocks(page, "python"):
        exec(block, names)
    test = doctest.DocTestParser().get_doctest(
        "".join(blocks(page, "pycon")), {}, page.name, None, 0
    )
    assert doctest.DocTestRunner().run(test).failed == 0


@having("excel")
def test_the_formulas_give_what_is_shown(page):
    lines = [line.split("→") for line in "".join(blocks(page, "excel")).splitlines()]
    book = openpyxl.Workbook()
    for formula, _ in lines:
        book.active.append([formula.strip()])
    values = stored_values(Recalculated(saved(book)).to_bytes()).active["A"]
    assert [number(cell.value) for cell in values] == [shown.strip() for _, shown in lines]


@each_page
def test_its_links_lead_somewhere(page):
    text = page.read_text(encoding="utf-8")
    targets = re.findall(r'\]\(([^):#]+)(?:#[^)]*)?\)|src="([^"]+)"', text)
    assert [path for path in map("".join, targets) if not (page.parent / path).exists()] == []


def test_the_generated_pages_are_current():
    made = pages()
    stale = [n for n, text in made.items() if (ROOT / "docs" / n).read_text("utf-8") != text]
    assert stale == [], "run python scripts/manual.py"
    assert {f"members/{page.name}" for page in PAGES if page.parent.name == "members"} <= set(made)


def test_every_folder_of_code_is_a_package_and_so_goes_into_the_wheel():
    folders = {path.parent for path in ROOT.glob("rcxl*/**/*.py")}
    assert len(folders) > 20
    assert [each for each in folders if not (each / "__init__.py").exists()] == []

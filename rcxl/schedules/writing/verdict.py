"""A run's verdict, and what stands beside it wherever it is shown."""

from collections import Counter
from collections.abc import Iterator

from rcxl.schedules.design.beams.uniformity import ROWS_OF_A_BEAM
from rcxl.schedules.design.calculation import ERROR, FAIL, OK, Schedules, Work
from rcxl.schedules.design.envelopes import members
from rcxl.schedules.reading.tables import Assumption, Incomplete, Omission, listed
from rcxl.steps.notation import counted

VALID, INCOMPLETE, NOT_VALID = "Valid", "Incomplete", "Not valid"


def incomplete(done: Schedules) -> list[str]:
    return [f"{INCOMPLETE}: {note}" for note in done.notes if isinstance(note, Incomplete)]


def _if_all_pass(done: Schedules) -> str:
    return INCOMPLETE if incomplete(done) else VALID


def word(done: Schedules) -> str:
    found = {status for work in done.works.values() for status in work.results["status"].cells}
    return _if_all_pass(done) if found == {OK} else NOT_VALID


def formula(done: Schedules, all_pass: str) -> str:
    """No change in the workbook completes it: that takes another run."""
    return f'IF({all_pass},"{_if_all_pass(done)}","{NOT_VALID}")'


def _owners(work: Work) -> list[int]:
    """Each row's member. In a building, each section along a member is scheduled on its own."""
    if "zone" in work.table:
        return [row // ROWS_OF_A_BEAM for row in range(len(work))]
    faces = work.table.merged and "face" in work.table
    return members(work.table).tolist() if faces else list(range(len(work)))


def statuses(work: Work) -> list[str]:
    """For each member, the worst of its rows."""
    found: dict[int, set[str]] = {}
    for owner, status in zip(_owners(work), work.results["status"].cells, strict=True):
        found.setdefault(owner, set()).add(status)
    return [ERROR if ERROR in each else FAIL if FAIL in each else OK for each in found.values()]


def member_count(done: Schedules) -> str:
    """Every member of the file, once."""
    found = Counter(status for work in done.works.values() for status in statuses(work))
    parts = {"OK": found[OK], "failed": found[FAIL], "in error": found[ERROR]}
    parts["left out"] = sum(each.number for each in done.left_out)
    tally = ", ".join(f"{count:,} {name}" for name, count in parts.items() if count)
    return f"{counted(sum(parts.values()), 'member')} in the file: {tally}."


def cases_by_use(done: Schedules) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for name, use in done.cases.items():
        found.setdefault(use, []).append(name)
    return found


def case_count(done: Schedules) -> str:
    """Every load case and combination of the file, once."""
    uses = (
        f"{len(names):,} {use} ({listed(names, 4)})" for use, names in cases_by_use(done).items()
    )
    return f"{counted(len(done.cases), 'load case')} in the file: {'; '.join(uses)}."


def _not_checked(done: Schedules) -> Iterator[str]:
    """The members' own lists. What applies to only some of a kind comes first, with their count."""
    for kind, work in done.works.items():
        lists: dict[str, set[int]] = {}
        for owner, cell in zip(_owners(work), work.results["not checked"].cells, strict=True):
            if cell and type(cell) is str:
                lists.setdefault(cell, set()).add(owner)
        items: dict[str, set[int]] = {}
        for cell, owners in lists.items():
            for item in cell.split("; "):
                items.setdefault(item, set()).update(owners)
        every = len(set().union(*lists.values()))
        words = work.not_checked + [
            item + f" (in {len(owners):,})" * (len(owners) < every)
            for item, owners in sorted(items.items(), key=lambda each: len(each[1]) == every)
        ]
        if words:
            yield f"Not checked{f' in {kind}' * (len(done.works) > 1)}: {'; '.join(words)}."


def caveats(done: Schedules) -> list[str]:
    """Why it is incomplete, what was not designed and what was not checked."""
    omitted = (note for note in done.notes if isinstance(note, Omission))
    return [*incomplete(done), *omitted, *_not_checked(done)]


def assumptions(done: Schedules) -> list[str]:
    return [note for note in done.notes if type(note) is Assumption]


def log(done: Schedules) -> list[str]:
    return [note for note in done.notes if not isinstance(note, Assumption)]

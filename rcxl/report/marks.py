"""The members of a schedule's workbook that are asked for by their marks."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rcxl.core.errors import InputError
from rcxl.report import front
from rcxl.report.front import Member
from rcxl.report.reading.outline import Grid
from rcxl.report.reading.workbook import Workbook, named_range
from rcxl.report.schedule import calculation, schedules, summary_of, table_of, with_marks, words_of
from rcxl.report.working.calls import Calls

_MOST_CHOICES = 40


class _Marked(NamedTuple):
    kind: str
    story: str
    mark: str

    def names(self) -> list[str]:
        """From the shortest."""
        placed = f"{self.story} {self.mark}".strip()
        return [self.mark, placed, f"{self.kind} {self.mark}", f"{self.kind} {placed}"]


def _spelled(name: str) -> str:
    return " ".join(name.casefold().split())


def _rows(kind: str, grid: Grid) -> dict[_Marked, list[int]]:
    found: dict[_Marked, list[int]] = {}
    for row in grid.rows:
        words = words_of(grid, row)
        mark = words.get("mark") or f"Row {row}"
        found.setdefault(_Marked(kind, words.get("story", ""), mark), []).append(row)
    return found


def _listed(names: Sequence[str]) -> str:
    more = len(names) - _MOST_CHOICES
    return ", ".join(map(repr, names[:_MOST_CHOICES])) + f" and {more:,} more" * (more > 0)


def unknown(asked: str, names: Sequence[str]) -> InputError:
    return InputError(f"it has no member {asked!r}. --member takes one of {_listed(names)}")


def _one(asked: str, marked: Sequence[_Marked]) -> _Marked:
    named: dict[str, set[_Marked]] = {}
    for each in marked:
        for name in each.names():
            named.setdefault(_spelled(name), set()).add(each)

    def own(each: _Marked) -> str:
        return next((n for n in each.names() if len(named[_spelled(n)]) == 1), each.names()[-1])

    found = named.get(_spelled(asked), set())
    if len(found) == 1:
        return next(iter(found))
    if not found:
        raise unknown(asked, [own(each) for each in marked])
    choices = _listed([own(each) for each in marked if each in found])
    raise InputError(
        f"{asked!r} is the mark of {len(found)} members. --member takes one of {choices}"
    )


def _typed_over(drawn: Grid, rows: Sequence[int]) -> list[str]:
    """A building's schedule has only formulas after the member's mark."""
    return [
        f"The schedule's {title.text} is typed over with {entry.text}, which was not checked."
        for row in rows
        for column, entry in drawn.rows[row].items()
        if (title := drawn.header.get(column)) and not entry.calculated
        if title.text not in ("story", "mark") and not title.text.startswith("length")
    ]


def members(workbook: Workbook, asked: Sequence[str]) -> Iterator[Member]:
    """A calculation for each row of checks: a beam has one for each face of each zone."""
    drawn, checks = schedules(workbook), dict[str, Grid]()
    for kind, grid in drawn.items():
        named = named_range(workbook.book, f"{kind}_checks")
        checks[kind] = table_of(workbook, named.sheet) if named else with_marks(workbook, grid)
    rows = {each: found for kind in checks for each, found in _rows(kind, checks[kind]).items()}
    calls, caveats = Calls(workbook.book.calculation), summary_of(workbook)[0]
    chosen = dict.fromkeys([_one(each, list(rows)) for each in asked])
    has_cover = sum(len(rows[one]) for one in chosen) > 1
    on_page = list(filter(front.is_incomplete, caveats)) if has_cover else caveats
    for one in chosen:
        grid, shown = checks[one.kind], drawn[one.kind]
        apart = shown.sheet is not grid.sheet
        problems = _typed_over(shown, _rows(one.kind, shown).get(one, ())) if apart else []
        title = f"{one.kind.capitalize()} {one.mark}"
        for row in rows[one]:
            if any(entry.calculated for entry in grid.rows[row].values()):
                part = calculation(workbook, title, grid, row, calls, problems, on_page)
            else:
                block = {"member": one.names()[1], "workbook": workbook.path.name}
                part = front.unchecked(title, block, words_of(grid, row).get("message", ""))
            yield part._replace(caveats=caveats, selected=True)

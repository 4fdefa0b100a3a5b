"""Adding a template to a job's workbook, as one more tab."""

from collections.abc import Mapping
from itertools import count
from typing import Any, NamedTuple

from rcxl import templates
from rcxl.core.code import Code
from rcxl.core.errors import InputError
from rcxl.inputs.edition import read_code
from rcxl.inputs.ranges import CellError
from rcxl.recalc import links
from rcxl.recalc.inputs import sheet_named
from rcxl.recalc.job import Job
from rcxl.recalc.links import Link
from rcxl.recalc.recalculated import Recalculated, input_cell
from rcxl.templates.kit.sheet import SHEET
from rcxl.xlsx import grafting
from rcxl.xlsx.addresses import Area
from rcxl.xlsx.book import Book

_SHARED = ("firm", "project", "job")
"""What the tabs of a job have in common, in their title blocks."""


class Added(NamedTuple):
    data: bytes
    """The job's file."""
    book: Recalculated
    """The new tab by itself, with a value in place of each link."""
    code: Code
    given: list[str]
    """The inputs that the user set or linked."""
    notes: list[str]


def _free_title(template: str, taken: list[str]) -> str:
    titles = (f"{template} {n}".removesuffix(" 1") for n in count(1))
    return next(each for each in titles if each.lower() not in taken)


def _of_first_tab(book: Book | None, names: tuple[str, ...]) -> dict[str, Any]:
    if book is None:
        return {}
    job = Job(book)
    found = {name: job.stored(name, tab) for tab in job.tabs[:1] for name in names}
    return {
        name: value for name, value in found.items() if isinstance(value, str | float) and value
    }


def _own(key: str, title: str) -> str:
    """A setting's name, as the template knows it."""
    tab, sign, name = key.rpartition("!")
    if sign and not sheet_named({title.lower(): title}, tab):
        raise InputError(f"{key} is not on the new tab, {title}: set it with rcxl recalc")
    name = name.strip()
    return f"{SHEET}!{name}" if sign and Area.parse(name) else name.lower()


def _read_links(
    job: bytes | None, linked: Mapping[str, Link], template: bytes
) -> tuple[dict[str, str], dict[str, Any]]:
    """The formula of each, and its value."""
    if job is None:
        raise InputError("there is no such file, so there is no tab to link to")
    source, own = Recalculated(job), Book(template)
    formulas = {name: links.formula(source.book, link) for name, link in linked.items()}
    values = {name: source.calculation.evaluate(text) for name, text in formulas.items()}
    for name, link in linked.items():
        links.check_units(name, own, input_cell(own, name), link, source.book)
        if isinstance(found := values[name], CellError | list):
            what = "a range" if isinstance(found, list) else "blank or an error"
            raise InputError(f"{name} cannot be linked to {link.text}, which is {what}")
    return formulas, values


def added(
    template: str,
    job: bytes | None,
    *,
    title: str | None,
    code: str | None,
    inputs: Mapping[str, Any],
    plain: bool,
) -> Added:
    """`job` is None for a new workbook. Its other sheets keep the values that they have stored."""
    book = None if job is None else Book(job)
    if book:
        grafting.check_open(book)
    taken = grafting.titles(book) if book else []
    title = _free_title(template, taken) if title is None else title
    given = {_own(key, title): value for key, value in inputs.items()}
    if isinstance(given.get("code"), Link):
        raise InputError("the edition cannot be linked: a new tab takes the first tab's")
    edition = read_code(code or given.get("code") or _of_first_tab(book, ("code",)).get("code"))
    source = templates.build(template, edition)
    grafting.check_title(title, taken)

    linked = {name: each for name, each in given.items() if isinstance(each, Link)}
    formulas, found = _read_links(job, linked, source) if linked else ({}, {})
    notes: list[str] = []
    values = _of_first_tab(book, _SHARED) | {"member": title} | given | found
    if plain:
        copy = templates.plain(template, edition, values)
        source, values, notes = copy.data, {}, copy.notes
    tab = Recalculated(grafting.alone(source, title), _on_tab(values, title))
    data = tab.to_bytes()
    if formulas:
        own = Book(data)
        places = {input_cell(own, key): key for key in _on_tab(formulas, title)}
        texts, shown = _on_tab(formulas, title), _on_tab(found, title)
        data = links.with_formulas(
            data,
            own,
            {place: texts[key] for place, key in places.items()},
            {place: shown[key] for place, key in places.items()},
        )
    if job and book:
        data = grafting.with_sheet(job, book, data, title)
    return Added(data, tab, edition, list(given), notes)


def _on_tab(values: Mapping[str, Any], title: str) -> dict[str, Any]:
    return {key.replace(f"{SHEET}!", f"{title}!"): value for key, value in values.items()}

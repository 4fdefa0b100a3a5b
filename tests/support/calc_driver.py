"""Drives LibreOffice for the tests. It runs in the Python that has `uno`, and imports no rcxl.

Standard input is a list of jobs. A job opens `path` and takes its `steps`. A step sets some cells,
as a person would, with no call to recalculate, and reads every sheet but a plain copy's workings.
`save` names a copy. A `timed` job gives each step's seconds, and how many cells show an error.
It reads only the print area, as does a `printed` job.
"""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException


def options(**values):
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


def connect(pipe, office):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    while office.poll() is None:
        try:
            context = resolver.resolve(f"uno:{pipe}StarOffice.ComponentContext")
            return context.ServiceManager.createInstance("com.sun.star.frame.Desktop")
        except NoConnectException:
            time.sleep(0.1)
    raise SystemExit("LibreOffice ended")


def read(sheet, printed):
    """A plain tab's workings are hidden rows, after a gap."""
    cursor = sheet.createCursor()
    cursor.gotoEndOfUsedArea(False)
    end = cursor.RangeAddress
    if printed and sheet.getPrintAreas():
        end = sheet.getPrintAreas()[0]
    elif not sheet.Rows[end.EndRow].IsVisible:
        shown = sheet.getCellRangeByPosition(0, 0, 0, end.EndRow).queryVisibleCells()
        end.EndRow = shown.RangeAddresses[-1].EndRow
    rows = sheet.getCellRangeByPosition(0, 0, end.EndColumn, end.EndRow).getDataArray()
    return [
        [
            {"error": sheet.getCellByPosition(x, y).String} if value is None else value
            for x, value in enumerate(row)
        ]
        for y, row in enumerate(rows)
    ]


def found(book, place):
    """A name's first cell, or an address after its sheet."""
    title, _, name = place.rpartition("!")
    names = (book.Sheets[title] if title else book).NamedRanges
    if name in names:
        return names[name].ReferredCells.getCellByPosition(0, 0)
    return book.Sheets[title].getCellRangeByName(name)


def copy_sheet(book, title, new_title):
    """By the menu's command: `copyByName` leaves the copy's charts reading the first sheet."""
    view, count = book.CurrentController, book.Sheets.Count
    view.setActiveSheet(book.Sheets[title])
    url = uno.createUnoStruct("com.sun.star.util.URL")
    url.Complete, url.Protocol, url.Path = ".uno:Move", ".uno:", "Move"
    document = book.Title.rpartition(".")[0]
    settings = options(DocName=document, Index=32767, Copy=True, SynchronMode=True)
    view.Frame.queryDispatch(url, "", 0).dispatch(url, settings)
    book.Sheets[count].Name = new_title


def enter(book, place, value):
    if place == "copy sheet":  # the value is its name, and the copy's
        copy_sheet(book, *value)
        return
    if place == "drag":  # the value is the first and the last cell, and the rows to move down
        first, last = (found(book, each).RangeAddress for each in value[:2])
        first.EndRow, first.EndColumn = last.EndRow, last.EndColumn
        sheet = book.Sheets[first.Sheet]
        target = sheet.getCellByPosition(first.StartColumn, first.StartRow + value[2])
        sheet.moveRange(target.CellAddress, first)
        return
    if place in ("insert row", "delete row"):  # at that cell
        at = found(book, value).CellAddress
        rows = book.Sheets[at.Sheet].Rows
        (rows.insertByIndex if place == "insert row" else rows.removeByIndex)(at.Row, 1)
        return
    cell = found(book, place)
    if isinstance(value, str) and not value.startswith("="):
        cell.String = value
    elif isinstance(value, bool):
        cell.FormulaLocal = str(value).upper()
    else:
        cell.Formula = "" if value is None else str(value)


def run(desktop, job):
    hidden = not any("copy sheet" in step for step in job["steps"])  # the menu needs a window
    book = desktop.loadComponentFromURL(
        Path(job["path"]).as_uri(), "_blank", 0, options(Hidden=hidden)
    )
    seen, printed = [], job.get("timed") or job.get("printed")
    for step in job["steps"]:
        start = time.perf_counter()
        for place, value in step.items():
            enter(book, place, value)
        shown = [each for each in book.Sheets if not each.Name.startswith("Workings")]
        seen.append({sheet.Name: read(sheet, printed) for sheet in shown})
        if job.get("timed"):
            seconds = time.perf_counter() - start
            seen[-1] = {"seconds": seconds, "errors": json.dumps(seen[-1]).count('{"error":')}
    if "save" in job:
        book.storeToURL(Path(job["save"]).as_uri(), options(FilterName="Calc MS Excel 2007 XML"))
    book.close(True)
    return seen


def main(soffice, profile):
    pipe = f"pipe,name=rcxl-test-{os.getpid()};urp;"
    command = [soffice, f"-env:UserInstallation={profile}", "--headless", f"--accept={pipe}"]
    office = subprocess.Popen([*command, "--norestore"], stdout=sys.stderr, start_new_session=True)
    desktop = connect(pipe, office)
    try:
        print(json.dumps([run(desktop, job) for job in json.load(sys.stdin)]))
        desktop.terminate()
        office.wait(30)
    finally:
        if office.poll() is None:
            os.killpg(office.pid, signal.SIGKILL)


if __name__ == "__main__":
    main(*sys.argv[1:])

"""Drives LibreOffice for the tests. It runs in the Python that has `uno`, and imports no rcxl.

Standard input is a list of jobs. A job opens `path` and takes its `steps`. A step sets some cells,
as a person would, with no call to recalculate, and reads every sheet but a plain copy's workings.
`save` names a copy. A `timed` job gives each step's seconds, and how many cells show an error.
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


def read(sheet):
    cursor = sheet.createCursor()
    cursor.gotoEndOfUsedArea(False)
    end = cursor.RangeAddress
    rows = sheet.getCellRangeByPosition(0, 0, end.EndColumn, end.EndRow).getDataArray()
    return [
        [
            {"error": sheet.getCellByPosition(x, y).String} if value is None else value
            for x, value in enumerate(row)
        ]
        for y, row in enumerate(rows)
    ]


def enter(book, place, value):
    if place == "copy sheet":  # the value is its name, and the copy's
        book.Sheets.copyByName(*value, book.Sheets.Count)
        return
    if "!" in place:
        sheet, address = place.split("!")
        cell = book.Sheets[sheet].getCellRangeByName(address)
    else:
        cell = book.NamedRanges[place].ReferredCells.getCellByPosition(0, 0)
    if isinstance(value, str) and not value.startswith("="):
        cell.String = value
    elif isinstance(value, bool):
        cell.FormulaLocal = str(value).upper()
    else:
        cell.Formula = "" if value is None else str(value)


def run(desktop, job):
    book = desktop.loadComponentFromURL(
        Path(job["path"]).as_uri(), "_blank", 0, options(Hidden=True)
    )
    found, shown = [], [s for s in book.Sheets if not s.Name.startswith("Workings")]
    for step in job["steps"]:
        start = time.perf_counter()
        for place, value in step.items():
            enter(book, place, value)
        found.append({sheet.Name: read(sheet) for sheet in shown})
        if job.get("timed"):
            seconds = time.perf_counter() - start
            found[-1] = {"seconds": seconds, "errors": json.dumps(found[-1]).count('{"error":')}
    if "save" in job:
        book.storeToURL(Path(job["save"]).as_uri(), options(FilterName="Calc MS Excel 2007 XML"))
    book.close(True)
    return found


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

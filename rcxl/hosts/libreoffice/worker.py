"""The process that calculates for LibreOffice. Its first argument names the pipe.

A second says that tables go with their texts joined. A module that an earlier release installed
gives no second.
"""

import sys
import time
import traceback
from contextlib import suppress
from typing import Any

from rcxl.core.errors import VALUE
from rcxl.hosts.libreoffice import wire
from rcxl.hosts.libreoffice.omitted import Formulas, Gaps
from rcxl.inputs.ranges import CellError
from rcxl.registry.worksheet import worksheet_functions

PAUSE = 0.2
"""Seconds with no call, after which a person may have changed a formula."""
REUSE = 4
"""The formulas are kept for at most this many times as long as they took to read."""


class Session:
    """A message is a call, or the formulas that were asked for in order to answer the last one."""

    def __init__(self, joined: bool = True) -> None:
        self._joined = joined
        self._formulas = Formulas([], [])
        self._call: list[Any] = []
        self._expires = self._answered = 0.0
        self._table = b""

    def _readings(self, fresh: bool) -> set[Gaps]:
        """Each way in which the call's zeros may be gaps, or none if the formulas are needed."""
        name, *given = self._call
        args, cells = [each[0] for each in given], [tuple(each[1:]) or None for each in given]
        zeros = [place for place, arg in enumerate(args) if type(arg) is float and arg == 0]
        parameters = worksheet_functions()[name].parameters
        if all(place < len(parameters) and parameters[place].zero for place in zeros):
            return {frozenset(zeros)}  # either reading is the same, and formulas are slow to get
        if not fresh:
            current = time.monotonic() < self._expires
            return self._formulas.gaps(name, args, cells) if current else set()
        unplaced = {frozenset(), frozenset(zeros), *(frozenset([place]) for place in zeros)}
        return self._formulas.gaps(name, args, cells) or unplaced

    def _reply(self, message: list[Any]) -> bytes:
        if fresh := message[0] is None:
            formulas = [each for each in message if type(each) is str]
            rows = [each for each in message if type(each) is list]
            rows = [row for each in rows for row in each] if self._joined else rows
            names = [(name, text or "") for name, text in rows if name]
            self._formulas = Formulas(formulas, names)
            now = time.monotonic()
            self._expires = now + REUSE * (now - self._answered)
        else:
            self._call = message
            if time.monotonic() > self._answered + PAUSE:
                self._expires = 0.0
        name, *given = self._call
        if name not in worksheet_functions():
            return wire.encoded(CellError("#NAME?"))
        call = worksheet_functions()[name].call
        replies = {
            wire.encoded(
                call([None if at in gaps else each[0] for at, each in enumerate(given)]),
                self._joined,
            )
            for gaps in self._readings(fresh)
        }
        if not replies:
            return wire.ASK_FOR_FORMULAS
        reply = replies.pop() if len(replies) == 1 else wire.encoded(CellError(VALUE))
        if reply == self._table:  # many cells may pick from one table, and Basic is slow
            return wire.SAME_TABLE
        self._table = reply if reply[0] in (wire.TABLE, wire.LIST) else self._table
        return reply

    def answer(self, message: bytes) -> bytes:
        try:
            return self._reply(list(wire.decoded(message)))
        except Exception:  # one cell's fault must not stop the others
            traceback.print_exc()
            return wire.encoded(CellError(VALUE))
        finally:
            self._answered = time.monotonic()


if __name__ == "__main__":
    if sys.argv[1:]:
        with suppress(EOFError, ConnectionError):
            wire.serve(sys.argv[1], Session(joined=bool(sys.argv[2:])).answer)
    else:  # a check that this environment can calculate
        print(*worksheet_functions())

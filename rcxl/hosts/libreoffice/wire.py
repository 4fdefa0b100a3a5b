"""Talking to `module.bas`: a pipe as LibreOffice names it, and values as its data streams write."""

import io
import os
import re
import socket
import struct
import subprocess
import sys
from collections import deque
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from rcxl.core.errors import VALUE
from rcxl.inputs.ranges import CellError

NUMBER, TEXT, ERROR, TRUTH, LIST = range(1, 6)
ASK_FOR_FORMULAS, SAME_TABLE = b"\6", b"\7"
TABLE, TEXTS = 8, 9
PARTING, APART = "\1", "\2"
"""A table's texts go as one, since Basic is slow. APART stands for a cell that goes by itself."""
PATIENCE = 60
"""Seconds to wait for LibreOffice to connect."""

_NUMBERS = {
    "#NUM!": 503,
    "#VALUE!": 519,
    "#NULL!": 521,
    "#REF!": 524,
    "#NAME?": 525,
    "#DIV/0!": 532,
    "#N/A": 32767,
}
_ERRORS = {number: value for value, number in _NUMBERS.items()}
_QUIET_NAN = 0x7FF8 << 48
_LONG_TEXT = 0xFFFF


def _whole(stream: io.BytesIO, size: int) -> int:
    return int.from_bytes(stream.read(size))


def _text(stream: io.BytesIO) -> str:
    size = _whole(stream, 2)
    data = stream.read(_whole(stream, 4) if size == _LONG_TEXT else size)
    halves = data.decode(errors="surrogatepass")
    return halves.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _range(stream: io.BytesIO) -> list[list[Any]]:
    """Its width, the cells that go by themselves, and then its texts."""
    across, apart = _whole(stream, 4), deque[Any]()
    while (tag := _whole(stream, 1)) != TEXTS:
        apart.append(_value(stream, tag))
    cells = [apart.popleft() if t == APART else t or None for t in _text(stream).split(PARTING)]
    return [cells[at : at + across] for at in range(0, len(cells), across)]


def _value(stream: io.BytesIO, tag: int) -> Any:
    if tag == LIST:
        return [_value(stream, _whole(stream, 1)) for _ in range(_whole(stream, 4))]
    if tag == TABLE:
        return _range(stream)
    if tag == ERROR:
        return CellError(_ERRORS.get(_whole(stream, 4), VALUE))
    if tag == TEXT:
        return _text(stream) or None
    data = stream.read(8)
    (number,) = struct.unpack(">d", data)
    if number != number:  # Calc holds an error as a NaN with the error's number in its low bits
        return CellError(_ERRORS.get(int.from_bytes(data[-2:]), VALUE))
    return bool(number) if tag == TRUTH else number


def decoded(message: bytes) -> Iterator[Any]:
    stream = io.BytesIO(message)
    while stream.tell() < len(message):
        yield _value(stream, _whole(stream, 1))


def _written(text: str) -> bytes:
    data = re.sub("[^\0-\uffff]", _halves, text).encode(errors="surrogatepass")
    return struct.pack(">HI", _LONG_TEXT, len(data)) + data


def _halves(letter: re.Match[str]) -> str:
    return "".join(map(chr, struct.unpack(">HH", letter[0].encode("utf-16-be"))))


def _is_joined(cell: Any) -> bool:
    return isinstance(cell, str) and PARTING not in cell and APART not in cell


def encoded(value: Any, joined: bool = True) -> bytes:
    """A result: one value, or a list of rows."""
    if isinstance(value, CellError):
        return struct.pack(">BQ", NUMBER, _QUIET_NAN | _NUMBERS.get(value.value, _NUMBERS[VALUE]))
    if isinstance(value, list):
        if not value:
            return encoded(CellError(VALUE))
        cells = ["" if each is None else each for row in value for each in row]
        if not joined:
            size = struct.pack(">BII", LIST, len(value), len(value[0]))
            return size + b"".join(map(encoded, cells))
        texts = PARTING.join(each if _is_joined(each) else APART for each in cells)
        apart = b"".join(encoded(each) for each in cells if not _is_joined(each))
        return struct.pack(">BII", TABLE, len(value), len(value[0])) + _written(texts) + apart
    if isinstance(value, str) or value is None:
        return bytes([TEXT]) + _written(value or "")
    return struct.pack(">Bd", TRUTH if isinstance(value, bool) else NUMBER, value)


def accept(name: str) -> tuple[Callable[[], bytes], Callable[[bytes], None]]:
    """Wait for the one connection to `pipe,name=...`. Gives the means to receive and to send."""
    if sys.platform == "win32":
        from multiprocessing.connection import Listener
        from threading import Timer

        whoami = Path(os.environ["SYSTEMROOT"], "System32", "whoami.exe")
        user = re.findall(rb"S-1-[\d-]+", subprocess.check_output([whoami, "/user"]))[-1].decode()
        (timer := Timer(PATIENCE, os._exit, [1])).start()
        with Listener(rf"\\.\pipe\OSL_PIPE_{user}_{name}") as listener:
            pipe = listener.accept()
        timer.cancel()
        return pipe.recv_bytes, pipe.send_bytes
    path = Path("/tmp", f"OSL_PIPE_{os.getuid()}_{name}")
    os.umask(0o077)
    with socket.socket(socket.AF_UNIX) as server:
        server.bind(str(path))
        try:
            server.settimeout(PATIENCE)
            server.listen()
            connection, _ = server.accept()
        finally:
            path.unlink()
    return lambda: connection.recv(1 << 16), connection.sendall


def serve(name: str, answer: Callable[[bytes], bytes]) -> None:
    """Answer each message until LibreOffice ends. A message comes after its length."""
    receive, send = accept(name)
    waiting = bytearray()
    while data := receive():
        waiting += data
        if len(waiting) >= 4 + int.from_bytes(waiting[:4]):
            reply = answer(bytes(waiting[4:]))
            waiting.clear()
            send(len(reply).to_bytes(4))
            send(reply)

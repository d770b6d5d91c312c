"""Workbooks are read in a child process with a memory limit.

calamine lays a sheet out as a dense range, so a file of a few kilobytes can ask for gigabytes, and Rust answers a
failed allocation by ending the process.
"""

import os
import pickle
import signal
import subprocess
import sys
from pathlib import Path

from .. import archives, limits
from ..limits import UnreadableError
from ..sheet import Sheet

SIGNATURES = (archives.SIGNATURE, b"\xd0\xcf\x11\xe0")
DAMAGED = "Книга не открывается: она повреждена, защищена паролем или это не таблица."
STRAY_CELL = "Если таблица невелика, в ней есть далёкая заполненная ячейка: найдите её клавишами Ctrl+End и удалите."
TOO_LARGE = f"Книга слишком велика: в ней может быть до {limits.spaced(limits.MAX_CELLS)} ячеек. {STRAY_CELL}"


def read(data: bytes) -> list[Sheet]:
    answer: list[Sheet] | str = pickle.loads(_ask_child(data, _kind(data)))
    if isinstance(answer, str):
        raise UnreadableError(answer)
    return answer


def _ask_child(data: bytes, kind: str) -> bytes:
    root = str(Path(__file__).resolve().parents[3])
    child = subprocess.run(
        [sys.executable, "-P", "-m", f"{__name__}.child", kind],
        input=data,
        capture_output=True,
        env=os.environ | {"PYTHONPATH": os.pathsep.join([root, *sys.path]), "RUST_BACKTRACE": "0"},
        check=False,
    )
    if child.returncode in (-signal.SIGABRT, -signal.SIGXCPU, -signal.SIGKILL):
        raise UnreadableError(TOO_LARGE)
    if child.returncode:
        raise RuntimeError(f"The workbook reader ended with {child.returncode}: {child.stderr[-2000:]!r}")
    return child.stdout


def _kind(data: bytes) -> str:
    if not data.startswith(archives.SIGNATURE):
        return "xls"
    with archives.opened(data) as archive:
        names = {name.lower() for name, _ in archives.files(archive)}
    if "xl/workbook.xml" in names:
        return "xlsx"
    if {"content.xml", "mimetype"} <= names:
        return "ods"
    if "xl/workbook.bin" in names:
        raise UnreadableError("Двоичные книги xlsb не читаются. Сохраните её как «Книга Excel» (xlsx).")
    if "word/document.xml" in names:
        raise UnreadableError("Это документ Word. Скопируйте таблицу из него в Excel и сохраните как xlsx.")
    raise UnreadableError("Это архив, а не таблица. Из архива читаются только журналы приборов.")

"""Signs of life from the background processes, for `gruntweb check` and a container's health check."""

import socket
import threading
import time
from contextlib import suppress
from pathlib import Path

from .data import data_folder

PERIOD_S = 10
SILENCE_S = 60


def _folder() -> Path:
    return data_folder() / "pulse"


def start(role: str) -> None:
    def beat() -> None:
        while True:
            with suppress(OSError):
                _folder().mkdir(exist_ok=True)
                (_folder() / f"{role}@{socket.gethostname()}").touch()
            time.sleep(PERIOD_S)

    threading.Thread(target=beat, daemon=True).start()


def living() -> set[str]:
    marks = _folder().glob("*@*")
    return {mark.name.partition("@")[0] for mark in marks if time.time() - mark.stat().st_mtime < SILENCE_S}

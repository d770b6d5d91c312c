"""The installed `gruntweb` command, on a data folder of its own."""

import os
import re
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

COMMAND = Path(sys.executable).with_name("gruntweb")


def environment(data):
    foreign = ("DJANGO_SETTINGS_MODULE", "DATABASE_URL", "REDIS_URL")
    return {name: value for name, value in os.environ.items() if name not in foreign} | {"GRUNTWEB_DATA": str(data)}


def gruntweb(data, *arguments):
    return subprocess.run(
        [COMMAND, *map(str, arguments)], env=environment(data), capture_output=True, text=True, timeout=200
    )


def wait_for(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "waited too long"
        time.sleep(0.1)
    return found


@contextmanager
def serving(data):
    """Yields the process, its address and the file that holds its output."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    log = data.with_suffix(".log")
    with log.open("w") as output:
        process = subprocess.Popen(
            [COMMAND, "serve", "--port", str(port)], env=environment(data), stdout=output, stderr=output
        )
    try:
        wait_for(lambda: re.search("работает", log.read_text()) or process.poll() is not None)
        assert process.poll() is None, log.read_text()
        yield process, f"http://127.0.0.1:{port}", log
    finally:
        process.terminate()
        process.wait(30)

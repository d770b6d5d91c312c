"""The installed `gruntweb` command, on a data folder of its own."""

import hashlib
import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

COMMAND = Path(sys.executable).with_name("gruntweb")
# Set by scripts/with-postgres. Each data folder then gets a database of its own there.
ON_POSTGRES = "THROWAWAY_POSTGRES" in os.environ
SQLITE = {"DATABASE_URL": ""}


@cache
def database_of(data):
    import psycopg

    name = "test_" + hashlib.sha256(str(data).encode()).hexdigest()[:16]
    with (
        psycopg.connect(os.environ["DATABASE_URL"], autocommit=True) as server,
        suppress(psycopg.errors.DuplicateDatabase),
    ):
        server.execute(f"CREATE DATABASE {name}")
    return f"{os.environ['DATABASE_URL'].rpartition('/')[0]}/{name}"


def environment(data, **settings):
    foreign = ("DJANGO_SETTINGS_MODULE", "DATABASE_URL", "REDIS_URL", "GRUNTWEB_")
    own = {"GRUNTWEB_DATA": str(data)}
    if ON_POSTGRES and "DATABASE_URL" not in settings:
        own["DATABASE_URL"] = database_of(data)
    return {name: value for name, value in os.environ.items() if not name.startswith(foreign)} | own | settings


def gruntweb(data, *arguments, **settings):
    return subprocess.run(
        [COMMAND, *map(str, arguments)], env=environment(data, **settings), capture_output=True, text=True, timeout=1200
    )


def wait_for(condition, seconds=240):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "waited too long"
        time.sleep(0.2)
    return found


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def serving(data, **settings):
    """Yields the process, its address and the file that holds its output."""
    port, log = free_port(), data.with_suffix(".log")
    with log.open("w") as output:
        process = subprocess.Popen(
            [COMMAND, "serve", "--port", str(port)], env=environment(data, **settings), stdout=output, stderr=output
        )
    try:
        wait_for(lambda: "работает" in log.read_text() or process.poll() is not None)
        assert process.poll() is None, log.read_text()
        yield process, f"http://127.0.0.1:{port}", log
    finally:
        process.terminate()
        process.wait(30)

"""Processes that a test starts and ends, and the services that GruntWeb leans on."""

import asyncio
import os
import shlex
import signal
import subprocess
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import count
from pathlib import Path

import psycopg
from asn1crypto import tsp

from ..signatures.test_timestamps import stamper

ROOT = Path(__file__).resolve().parents[2]


def children(pid):
    found = []
    for task in Path(f"/proc/{pid}/task").glob("*"):
        with suppress(OSError):
            found += map(int, (task / "children").read_text().split())
    return found


def alive(pid):
    try:
        return ") Z " not in Path(f"/proc/{pid}/stat").read_text()
    except OSError:
        return False


class Process:
    """In a process group of its own, so that a signal reaches its pool too."""

    def __init__(self, command, environment, log):
        self.command, self.environment, self.log = [str(word) for word in command], environment, log
        self.popen = None

    @property
    def running(self):
        return self.popen is not None and self.popen.poll() is None

    def start(self):
        with self.log.open("a") as output:
            self.popen = subprocess.Popen(
                self.command,
                env=self.environment,
                cwd=self.log.parent,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                start_new_session=True,
            )

    def signal(self, number):
        os.killpg(self.popen.pid, number)

    def kill(self):
        if self.running:
            self.signal(signal.SIGKILL)
            self.popen.wait()


class Postgres:
    """A server of our own, which may be restarted without harm to the tests in another process."""

    def __init__(self):
        command = [ROOT / "scripts/with-postgres", "sh", "-c", 'echo "$PGHOST"; echo "$PG_CTL"; cat']
        self._holder = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        self.host, self._control = (self._holder.stdout.readline().strip() for _ in range(2))
        assert self.host, "PostgreSQL did not start"
        self._numbers = count(1)

    def control(self, *arguments):
        subprocess.run([*shlex.split(self._control), *arguments], cwd="/", check=True)

    def url(self, name):
        return f"postgres://gruntweb@{self.host.replace('/', '%2F')}/{name}"

    def new_database(self):
        name = f"lab{next(self._numbers)}"
        with psycopg.connect(self.url("postgres"), autocommit=True) as server:
            server.execute(f"CREATE DATABASE {name}")
        return self.url(name)

    def close(self):
        self._holder.communicate()


class _Stamping(BaseHTTPRequestHandler):
    def do_POST(self):
        request = tsp.TimeStampReq.load(self.rfile.read(int(self.headers["Content-Length"])))
        self.server.asked.append(request)
        self.server.open.wait()
        answer = asyncio.run(self.server.stamper.async_request_tsa_response(request)).dump()
        with suppress(OSError):  # the worker that asked may be dead
            self.send_response(200)
            self.send_header("Content-Type", "application/timestamp-reply")
            self.end_headers()
            self.wfile.write(answer)

    def log_message(self, *_):
        pass


class Stamps(ThreadingHTTPServer):
    """A time-stamp service. While it stalls, a worker waits with a rendered and signed PDF that it has not stored."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Stamping)
        self.stamper, self.asked, self.open = stamper(), [], threading.Event()
        self.url = f"http://127.0.0.1:{self.server_port}/"
        self.open.set()
        threading.Thread(target=self.serve_forever, daemon=True).start()

    @contextmanager
    def stalling(self):
        """Yields the growing list of requests."""
        self.asked = []
        self.open.clear()
        try:
            yield self.asked
        finally:
            self.open.set()

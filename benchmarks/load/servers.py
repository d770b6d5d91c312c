"""The processes of docker-compose.yml on the loopback, and a person's browser."""

import json
import os
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from http import HTTPStatus
from http.client import HTTPConnection
from pathlib import Path
from typing import Any

from django.conf import settings
from django.test import Client

from projects.accounts.models import User

from . import databases

HOST = "127.0.0.1"
COMMAND = str(Path(sys.executable).with_name("gruntweb"))
BEHIND = ("worker --queue calculations --processes 2", "worker --queue documents --processes 2", "scheduler")
CSRF = "b" * 32


class RefusedError(Exception):
    pass


def _free_port() -> int:
    with socket.socket() as probe:
        probe.bind((HOST, 0))
        return int(probe.getsockname()[1])


@contextmanager
def _running(*command: str, **environment: str) -> Iterator[None]:
    with subprocess.Popen(command, env=os.environ | environment, stdout=subprocess.DEVNULL) as process:
        try:
            yield
        finally:
            process.terminate()


def _wait_for(port: int) -> None:
    for _ in range(1200):
        with suppress(OSError), socket.create_connection((HOST, port)):
            return
        time.sleep(0.1)
    raise TimeoutError(f"Nothing listens on port {port}")


@contextmanager
def deployed(database: str, *, workers: bool) -> Iterator[int]:
    """Yields the web server's port."""
    redis, port = _free_port(), _free_port()
    environment = {"DATABASE_URL": databases.url(database), "REDIS_URL": f"redis://{HOST}:{redis}/0"}
    with ExitStack() as stack:
        stack.enter_context(_running("redis-server", "--bind", HOST, "--port", str(redis), "--save", ""))
        _wait_for(redis)
        for command in (f"web --host {HOST} --port {port}", *(BEHIND if workers else ())):
            stack.enter_context(_running(COMMAND, *command.split(), **environment))
        _wait_for(port)
        yield port


def logged_in(username: str) -> Client:
    client = Client(headers={"host": HOST})
    client.force_login(User.objects.get(username=username), "django.contrib.auth.backends.ModelBackend")
    return client


class Browser:
    """Each request has a connection of its own, as it does from the proxy."""

    def __init__(self, port: int, username: str) -> None:
        session = logged_in(username).cookies[settings.SESSION_COOKIE_NAME]
        cookies = f"{session.key}={session.value}; {settings.CSRF_COOKIE_NAME}={CSRF}"
        self.port, self.headers = port, {"Cookie": cookies, "X-CSRFToken": CSRF, "Content-Type": "application/json"}

    def ask(self, address: str, method: str = "GET", data: Any = None) -> bytes:
        connection = HTTPConnection(HOST, self.port, timeout=30)
        try:
            connection.request(method, address, data and json.dumps(data).encode(), self.headers)
            response = connection.getresponse()
            body = response.read()
        finally:
            connection.close()
        if response.status != HTTPStatus.OK:
            raise RefusedError(f"{method} {address}: {response.status}")
        return body

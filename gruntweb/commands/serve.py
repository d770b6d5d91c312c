"""`serve`: the web server, with the scheduler inside it and the Celery workers as its children."""

import logging
import os
import signal
import subprocess
import sys
import threading
from argparse import Namespace
from contextlib import suppress

from django.conf import settings
from django.core.exceptions import ValidationError
from django.urls import reverse
from waitress.server import create_server

from .database import with_database

log = logging.getLogger(__name__)
EVERY_ADDRESS = ("0.0.0.0", "::")
MOST_DOCUMENT_WORKERS = 4


class Worker:
    """Started again if it dies."""

    def __init__(self, queue: str, processes: int) -> None:
        self._arguments = [queue, str(processes)]
        self._stopping = threading.Event()
        self._process = self._start()
        threading.Thread(target=self._watch, daemon=True).start()

    def _start(self) -> subprocess.Popen[bytes]:
        # The worker holds the other end of its standard input, and leaves when that closes: even if we are killed.
        return subprocess.Popen(
            [sys.executable, "-m", "gruntweb.worker", *self._arguments], stdin=subprocess.PIPE, start_new_session=True
        )

    def _watch(self) -> None:
        while not self._stopping.wait(2):
            if self._process.poll() is not None:
                log.error("The worker ended with status %s; starting another", self._process.returncode)
                self._kill()
                self._process = self._start()

    def stop(self) -> None:
        self._stopping.set()
        self._kill()

    def _kill(self) -> None:
        """With its pool. A job that is cut short is done again, so there is nothing to wait for."""
        with suppress(ProcessLookupError):
            os.killpg(self._process.pid, signal.SIGKILL)
        self._process.wait()


def announce_setup(address: str) -> None:
    from projects.accounts.services import setup_token

    if token := setup_token():
        print(f"Создайте первого администратора: {address}{reverse('setup', args=[token])}")


def run_server(host: str, port: int) -> int:
    from labtests import jobs

    from .. import scheduler
    from ..wsgi import application

    shown = "127.0.0.1" if host in EVERY_ADDRESS else f"[{host}]" if ":" in host else host
    settings.ALLOWED_HOSTS.append(shown)
    try:
        server = create_server(
            application,
            host=host,
            port=port,
            threads=8,
            max_request_body_size=settings.LARGEST_REQUEST,
            clear_untrusted_proxy_headers=not settings.HTTPS,
        )
    except (OSError, ValueError) as error:
        raise ValidationError(f"Не удалось занять адрес {shown}:{port} ({error}). Укажите другой порт.") from None
    workers = [Worker(jobs.CALCULATIONS, 1), Worker(jobs.DOCUMENTS, min(os.cpu_count() or 1, MOST_DOCUMENT_WORKERS))]
    threading.Thread(target=scheduler.run, args=[threading.Event()], daemon=True).start()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        if host in EVERY_ADDRESS and settings.PUBLIC_IS_LOCAL:
            print("Чтобы входить с других компьютеров, укажите адрес этого сервера в GRUNTWEB_URL.")
        announce_setup(settings.PUBLIC_URL)
        print(f"GruntWeb работает: {settings.PUBLIC_URL}/  (остановить: Ctrl+C)", flush=True)
        server.run()
    finally:
        for worker in workers:
            worker.stop()
    return 0


@with_database
def serve(arguments: Namespace) -> int:
    return run_server(arguments.host, arguments.port)

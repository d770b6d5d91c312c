"""`web`, `worker` and `scheduler`: the parts of `serve`, each as a process of its own."""

import os
import signal
import threading
from argparse import Namespace
from typing import Any

from django.conf import settings
from django.db import connections
from gunicorn.app.base import BaseApplication

from .database import with_database
from .serve import announce_setup


class Gunicorn(BaseApplication):  # type: ignore[misc]
    def __init__(self, **options: Any) -> None:
        self.options = options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.options.items():
            if name in self.cfg.settings:  # older versions have no control socket
                self.cfg.set(name, value)

    def load(self) -> Any:
        from .. import warming
        from ..wsgi import application

        warming.pages()
        return application


@with_database
def web(arguments: Namespace) -> int:
    announce_setup(settings.PUBLIC_URL)
    connections.close_all()
    host = f"[{arguments.host}]" if ":" in arguments.host else arguments.host
    Gunicorn(
        bind=f"{host}:{arguments.port}",
        workers=arguments.processes or min(max(os.cpu_count() or 1, 2), 6),  # more than the cores only adds waiting
        worker_class="gthread",
        threads=4,
        preload_app=True,
        loglevel="warning",
        limit_request_line=8190,  # a query's filters travel in its address
        control_socket_disable=True,
        when_ready=lambda _: print(f"GruntWeb работает: {settings.PUBLIC_URL}/", flush=True),
    ).run()
    return 0


@with_database
def worker(arguments: Namespace) -> int:
    from labtests import jobs

    from .. import warming, worker

    if arguments.queue != jobs.DOCUMENTS:
        warming.calculations()
    connections.close_all()
    worker.run([arguments.queue] if arguments.queue else [jobs.CALCULATIONS, jobs.DOCUMENTS], arguments.processes or 1)
    return 0


@with_database
def scheduler(arguments: Namespace) -> int:
    from .. import scheduler

    stopping = threading.Event()
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda *_: stopping.set())
    scheduler.run(stopping)
    return 0

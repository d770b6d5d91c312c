"""The Celery worker that `gruntweb serve` starts, with the sweep's timer inside it."""

import os
import signal
import sys
import threading

from .celery import app


def _leave_with_parent() -> None:
    os.read(sys.stdin.fileno(), 1)
    os.killpg(os.getpid(), signal.SIGKILL)


if __name__ == "__main__":
    threading.Thread(target=_leave_with_parent, daemon=True).start()
    app.worker_main(
        [
            *("--quiet", "worker", "--beat", "--loglevel=WARNING", "--pool=solo", "--prefetch-multiplier=0"),
            *("--without-gossip", "--without-mingle", "--without-heartbeat"),
        ]
    )

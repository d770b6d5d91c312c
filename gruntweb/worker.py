"""A Celery worker. Run as a module, it is the child of `gruntweb serve` and leaves with it."""

import os
import signal
import sys
import threading
import warnings
from collections.abc import Sequence

from . import pulse
from .celery import app


def run(queues: Sequence[str], processes: int) -> None:
    if list(queues) == ["documents"]:
        os.nice(10)  # on a shared machine, pages and calculations go first
    os.environ["CELERY_SKIP_CHECKS"] = "1"  # they would load every page's code, which a worker never runs
    warnings.filterwarnings("ignore", "You're running the worker with superuser")  # `gruntweb check` says so, once
    for queue in queues:
        pulse.start(queue)
    pool = ["--pool=solo"] if processes == 1 else ["--pool=prefork", f"--concurrency={processes}"]
    app.worker_main(
        [
            *("--quiet", "worker", "--loglevel=WARNING", f"--queues={','.join(queues)}", *pool),
            *("--without-gossip", "--without-mingle", "--without-heartbeat"),
        ]
    )


def _leave_with_parent() -> None:
    os.read(sys.stdin.fileno(), 1)
    os.killpg(os.getpid(), signal.SIGKILL)


if __name__ == "__main__":
    threading.Thread(target=_leave_with_parent, daemon=True).start()
    run([sys.argv[1]], int(sys.argv[2]))

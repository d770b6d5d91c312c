"""What is done by the clock. It needs no broker, so that it can mend what a broker has lost."""

import logging
import threading
from itertools import count

from django.contrib.sessions.backends.db import SessionStore
from django.db import close_old_connections

from labtests import jobs
from projects.history import chain

from . import pulse

PERIOD_S = 5
TURNS_IN_HOUR = 3600 // PERIOD_S

log = logging.getLogger(__name__)


def run(stopping: threading.Event) -> None:
    pulse.start("scheduler")
    for turn in count():
        hourly = [] if turn % TURNS_IN_HOUR else [SessionStore.clear_expired]
        for duty in (jobs.sweep if turn else jobs.revive, chain.extend, *hourly):
            try:
                close_old_connections()
                duty()
            except Exception:
                log.exception("%s failed, and will be tried again", duty.__name__)
        if stopping.wait(PERIOD_S):
            return

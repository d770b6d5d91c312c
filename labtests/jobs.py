"""Background work. The database says what is owed; a Celery message only says "look now".

A message may be lost, late or delivered twice, and a worker may die. Handlers are idempotent, and the sweep sends a
job again when its lease has run out.
"""

import logging
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import timedelta
from functools import partial
from time import monotonic
from typing import Literal

from celery import shared_task
from django.db import DatabaseError, OperationalError, connection, transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone

from projects.history import chain
from projects.history.actor import acting_as

from .models import Job

LEASE = timedelta(seconds=20)
MOST_ATTEMPTS = 3
AFTER_OUTAGE = timedelta(minutes=5)
MOST_IN_SWEEP = 1000
BROKER_REST_S = 5
CALCULATIONS, DOCUMENTS = "calculations", "documents"

State = Literal["done", "queued", "running", "failed"]
log = logging.getLogger(__name__)
_handlers: dict[str, Callable[[int], None]] = {}
_queues: dict[str, str] = {}
_urgent: set[str] = set()
_inline: ContextVar[bool] = ContextVar("inline", default=False)
_broker_failed_at = float("-inf")


@dataclass(frozen=True)
class Kind:
    name: str

    def request(self, target: int, after: timedelta | None = None) -> None:
        """Record that work is owed, and tell the worker once the transaction commits.

        With `after` it waits that long from the first request, so that later ones join it.
        """
        with transaction.atomic():
            job, _ = Job.objects.select_for_update().get_or_create(kind=self.name, target=target)
            waiting = job.lease_until is not None and job.attempts == 0
            already_sent = waiting and job.not_before is None
            job.requested += 1
            job.attempts = 0
            if after is None:
                job.not_before = None
            elif not waiting:
                job.not_before = timezone.now() + after
            if not job.running and not already_sent:
                job.lease_until = job.not_before or timezone.now() + LEASE
                if job.not_before is None:
                    _send_on_commit(job)
            job.save()

    def request_all(self, targets: Iterable[int]) -> None:
        for target in sorted(set(targets)):
            self.request(target)

    def state(self, target: int) -> State:
        job = owed().filter(kind=self.name, target=target).first()
        if job is None:
            return "done"
        if job.lease_until is None:
            return "failed"
        return "running" if job.running else "queued"

    def owed(self) -> QuerySet[Job]:
        return owed().filter(kind=self.name)


def kind(name: str, *, slow: bool = False, urgent: bool = False) -> Callable[[Callable[[int], None]], Kind]:
    """Declare a function of a row's id as a kind of job. A `slow` one waits in the queue of documents.

    One that is also `urgent` waits only for the document in hand.
    """

    def register(handler: Callable[[int], None]) -> Kind:
        _handlers[name], _queues[name] = handler, DOCUMENTS if slow else CALCULATIONS
        if urgent:
            _urgent.add(name)
        return Kind(name)

    return register


def owed() -> QuerySet[Job]:
    return Job.objects.filter(done__lt=F("requested"))


def _due() -> QuerySet[Job]:
    return owed().filter(Q(not_before=None) | Q(not_before__lte=timezone.now()))


def _send_on_commit(job: Job) -> None:
    transaction.on_commit(partial(_send, job.pk, _queues.get(job.kind, CALCULATIONS)))


def _send(job_id: int, queue: str) -> None:
    global _broker_failed_at
    if _inline.get() or monotonic() - _broker_failed_at < BROKER_REST_S:  # a save must not wait for each time-out
        return
    try:
        run.apply_async((job_id,), queue=queue)
    except Exception as error:
        _broker_failed_at = monotonic()
        log.warning("Job %s was not sent, and the sweep will send it: %s", job_id, error)


@shared_task
def run(job_id: int) -> None:
    job = _claim(job_id)
    if job is None:
        return
    try:
        with _kept_leased(job_id), acting_as(None):
            _handlers[job.kind](job.target)
    except Exception as error:
        log.exception("Job %s failed", job)
        _release(job_id, finished=None, outage=isinstance(error, OSError | OperationalError))
    else:
        _release(job_id, finished=job.requested)
    if _queues.get(job.kind) == DOCUMENTS and job.kind not in _urgent:
        for waiting in _due().filter(kind__in=_urgent, attempts=0).values_list("pk", flat=True):
            run(waiting)


@contextmanager
def _kept_leased(job_id: int) -> Iterator[None]:
    """A thread renews the lease, so that a job may be long and a dead worker is still noticed soon."""
    over = threading.Event()

    def renew() -> None:
        while not over.wait(LEASE.total_seconds() / 3):
            # SQLite may be busy with the job itself, which holds up the sweep too. PostgreSQL may have been restarted.
            with suppress(DatabaseError), closing(connection):
                Job.objects.filter(pk=job_id, running=True).update(lease_until=timezone.now() + LEASE)

    threading.Thread(target=renew, daemon=True).start()
    try:
        yield
    finally:
        over.set()


@transaction.atomic
def _claim(job_id: int) -> Job | None:
    job = _due().select_for_update().filter(pk=job_id, running=False, lease_until__isnull=False).first()
    if job is not None:
        job.running, job.attempts = True, job.attempts + 1
        job.lease_until, job.not_before = timezone.now() + LEASE, None
        job.save()
    return job


@transaction.atomic
def _release(job_id: int, finished: int | None, outage: bool = False) -> None:
    """After an outage, such as a full disk or a silent mail server, a failed job gets another chance by itself."""
    job = Job.objects.select_for_update().get(pk=job_id)
    job.running, job.done = False, max(job.done, finished or 0)
    job.lease_until = None
    if job.done < job.requested and job.attempts < MOST_ATTEMPTS:
        job.lease_until = job.not_before or timezone.now() + LEASE
        if job.attempts == 0 and job.not_before is None:  # asked for again while it ran
            _send_on_commit(job)
    elif job.done < job.requested and outage:
        job.not_before = timezone.now() + AFTER_OUTAGE
    job.save()


def sweep() -> None:
    """Send again whatever has outlived its lease. A job that keeps killing its worker is given up."""
    now = timezone.now()
    late = Job.objects.filter(Q(lease_until__lt=now) | Q(lease_until=None, not_before__lt=now))
    if not late.exists():
        return
    with transaction.atomic():
        for job in late.select_for_update(skip_locked=True).order_by("lease_until", "pk")[:MOST_IN_SWEEP]:
            if job.lease_until is None:
                job.attempts = 0
            if job.not_before and job.not_before < now:
                job.not_before = None
            job.running = False
            job.lease_until = None if job.attempts >= MOST_ATTEMPTS else now + LEASE
            job.save()
            if job.lease_until:
                _send_on_commit(job)


def revive() -> None:
    """At start-up: give waiting and failed jobs a fresh set of attempts. A running one may have a live worker."""
    owed().filter(running=False).update(attempts=0, not_before=None, lease_until=timezone.now() - timedelta(seconds=1))
    sweep()


def drain(*, all: bool = False) -> None:
    """Do what is due, or `all` that is owed, in this process. A job that fails is not tried again here."""
    sweep()
    tried: set[tuple[int, int]] = set()
    while True:
        if all:
            owed().filter(lease_until__isnull=False).update(not_before=None)
        ready = _due().filter(running=False, lease_until__isnull=False).order_by("pk")
        fresh = [job for job in ready.values_list("pk", "requested") if job not in tried]
        if not fresh:
            return
        tried.update(fresh)
        for job_id, _ in fresh:
            run(job_id)


@contextmanager
def inline() -> Iterator[None]:
    """For commands, which may have no worker: send nothing, and do the work on leaving."""
    token = _inline.set(True)
    try:
        yield
        drain()
        chain.extend()
    finally:
        _inline.reset(token)

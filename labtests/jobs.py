"""Background work. The database says what is owed; a Celery message only says "look now".

A message may be lost, late or delivered twice, and a worker may die. Handlers are idempotent, and the sweep sends a
job again when its lease has run out.
"""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import timedelta
from functools import partial
from typing import Literal

from celery import shared_task
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from projects.history.actor import acting_as

from .models import Job

QUEUED_LEASE = timedelta(seconds=20)
RUNNING_LEASE = timedelta(minutes=2)
MOST_ATTEMPTS = 3
CALCULATIONS, DOCUMENTS = "calculations", "documents"

State = Literal["done", "queued", "running", "failed"]
log = logging.getLogger(__name__)
_handlers: dict[str, Callable[[int], None]] = {}
_queues: dict[str, str] = {}
_inline: ContextVar[bool] = ContextVar("inline", default=False)
_running: ContextVar[tuple[Job, ...]] = ContextVar("running", default=())  # here, the innermost last


@dataclass(frozen=True)
class Kind:
    name: str

    def request(self, target: int) -> None:
        """Record that work is owed, and tell the worker once the transaction commits."""
        with transaction.atomic():
            job, _ = Job.objects.select_for_update().get_or_create(kind=self.name, target=target)
            already_sent = job.lease_until is not None and job.attempts == 0
            job.requested += 1
            job.attempts = 0
            if not job.running and not already_sent:
                job.lease_until = timezone.now() + QUEUED_LEASE
                transaction.on_commit(partial(_send, job.pk))
            job.save()

    def state(self, target: int) -> State:
        job = _owed().filter(kind=self.name, target=target).first()
        if job is None:
            return "done"
        if job.lease_until is None:
            return "failed"
        return "running" if job.running else "queued"

    def owed(self) -> QuerySet[Job]:
        return _owed().filter(kind=self.name)


def kind(name: str, *, slow: bool = False) -> Callable[[Callable[[int], None]], Kind]:
    """Declare a function of a row's id as a kind of job. A `slow` one waits in the queue of documents."""

    def register(handler: Callable[[int], None]) -> Kind:
        _handlers[name] = handler
        _queues[name] = DOCUMENTS if slow else CALCULATIONS
        return Kind(name)

    return register


def _owed() -> QuerySet[Job]:
    return Job.objects.filter(done__lt=F("requested"))


def _send(job_id: int) -> None:
    if _inline.get():
        return
    try:
        run.delay(job_id)
    except Exception:
        log.exception("Job %s was not sent; the sweep will send it", job_id)


@shared_task
def run(job_id: int) -> None:
    job = _claim(job_id)
    if job is None:
        return
    token = _running.set((*_running.get(), job))
    try:
        with acting_as(None):
            _handlers[job.kind](job.target)
    except Exception:
        log.exception("Job %s failed", job)
        _release(job_id, finished=None)
    else:
        _release(job_id, finished=job.requested)
    finally:
        _running.reset(token)


def renew() -> None:
    """A long handler calls this now and then, outside a transaction, so that the sweep does not take it for dead."""
    own = Job.objects.filter(pk__in=[job.pk for job in _running.get()], running=True)
    own.update(lease_until=timezone.now() + RUNNING_LEASE)


def give_way() -> None:
    """Renew the lease and do the new jobs of other kinds, which with one worker would wait until this one ends."""
    renew()
    new = _owed().filter(running=False, attempts=0, lease_until__isnull=False)
    for job in new.exclude(kind__in=[job.kind for job in _running.get()]).order_by("pk"):
        run(job.pk)
        renew()


@transaction.atomic
def _claim(job_id: int) -> Job | None:
    job = _owed().select_for_update().filter(pk=job_id, running=False, lease_until__isnull=False).first()
    if job is not None:
        job.running, job.attempts, job.lease_until = True, job.attempts + 1, timezone.now() + RUNNING_LEASE
        job.save()
    return job


@transaction.atomic
def _release(job_id: int, finished: int | None) -> None:
    job = Job.objects.select_for_update().get(pk=job_id)
    job.running, job.done = False, max(job.done, finished or 0)
    over = job.done >= job.requested or job.attempts >= MOST_ATTEMPTS
    job.lease_until = None if over else timezone.now() + QUEUED_LEASE
    job.save()
    if not over and job.attempts == 0:  # asked for again while it ran
        transaction.on_commit(partial(_send, job_id))


@shared_task
def sweep() -> None:
    """Send again whatever has outlived its lease. A job that keeps killing its worker is given up."""
    with transaction.atomic():
        for job in Job.objects.select_for_update().filter(lease_until__lt=timezone.now()):
            job.running = False
            job.lease_until = None if job.attempts >= MOST_ATTEMPTS else timezone.now() + QUEUED_LEASE
            job.save()
            if job.lease_until:
                transaction.on_commit(partial(_send, job.pk))


def revive() -> None:
    """At start-up: give unfinished and failed jobs a fresh set of attempts."""
    _owed().update(running=False, attempts=0, lease_until=timezone.now() - timedelta(seconds=1))
    sweep()


def drain() -> None:
    """Do everything that is owed, in this process. A job that fails is not tried again here."""
    sweep()
    tried: set[tuple[int, int]] = set()
    ready = _owed().filter(running=False, lease_until__isnull=False).order_by("pk")
    while fresh := [job for job in ready.values_list("pk", "requested") if job not in tried]:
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
    finally:
        _inline.reset(token)

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import timedelta

import pytest
from django.db import connection, transaction
from django.utils import timezone

from labtests import jobs
from labtests.computing import compute_series
from labtests.models import Job
from labtests.protocols import issuing
from projects.accounts.scope import find
from projects.models import Site

from .journals import stresses


@pytest.fixture
def sent(db, monkeypatch):
    messages = []
    monkeypatch.setattr(jobs.run, "apply_async", lambda arguments, queue: messages.extend(arguments))
    monkeypatch.setattr(jobs, "BROKER_REST_S", 0)
    monkeypatch.setattr(jobs, "_broker_failed_at", 0.0)
    monkeypatch.setattr(jobs, "_handlers", {})
    return messages


@pytest.fixture
def committed(django_capture_on_commit_callbacks):
    def run(action, *args):
        with django_capture_on_commit_callbacks(execute=True):
            action(*args)

    return run


def let_leases_run_out():
    Job.objects.exclude(lease_until=None).update(lease_until=timezone.now() - timedelta(seconds=1))


def test_requests_merge_and_a_second_delivery_does_nothing(sent, committed):
    calls = []
    kind = jobs.kind("test")(calls.append)
    committed(kind.request, 7)
    committed(kind.request, 7)
    assert (len(sent), kind.state(7)) == (1, "queued")
    jobs.run(sent[0])
    jobs.run(sent[0])
    assert (calls, kind.state(7)) == ([7], "done")


def test_a_request_during_the_run_runs_it_again(sent, committed):
    kind = jobs.kind("test")(lambda target: len(sent) == 1 and kind.request(target))
    committed(kind.request, 7)
    committed(jobs.run, sent[0])
    assert (len(sent), kind.state(7)) == (2, "queued")
    committed(jobs.run, sent[1])
    assert kind.state(7) == "done"


def test_a_job_that_the_broker_refused_is_sent_by_the_sweep(sent, committed, monkeypatch):
    kind = jobs.kind("test")(lambda target: None)
    with monkeypatch.context() as broken:
        broken.setattr(jobs.run, "apply_async", lambda arguments, queue: 1 / 0)
        committed(kind.request, 7)
    committed(jobs.sweep)
    assert sent == []
    let_leases_run_out()
    committed(jobs.sweep)
    assert len(sent) == 1


def test_a_job_whose_worker_died_is_done_after_its_lease(sent, committed):
    deaths = [SystemExit()]

    @jobs.kind("test")
    def kind(target):
        if deaths:
            raise deaths.pop()

    committed(kind.request, 7)
    with pytest.raises(SystemExit):
        jobs.run(sent[0])
    jobs.run(sent[0])
    assert kind.state(7) == "running"
    let_leases_run_out()
    committed(jobs.sweep)
    jobs.run(sent[1])
    assert kind.state(7) == "done"


def test_a_failing_job_is_given_up_until_the_next_start(sent, committed):
    kind = jobs.kind("test")(lambda target: 1 / 0)
    committed(kind.request, 7)
    for _ in range(5):
        jobs.run(sent[-1])
        let_leases_run_out()
        committed(jobs.sweep)
    assert (len(sent), kind.state(7)) == (3, "failed")
    committed(jobs.revive)
    assert (len(sent), kind.state(7)) == (4, "queued")


def test_after_an_outage_a_failed_job_gets_another_chance(sent, committed):
    outages = [OSError("No space left on device")] * 3

    @jobs.kind("test")
    def kind(target):
        if outages:
            raise outages.pop()

    committed(kind.request, 7)
    for _ in range(4):
        jobs.run(sent[-1])
        let_leases_run_out()
        committed(jobs.sweep)
    assert kind.state(7) == "failed"
    Job.objects.update(not_before=timezone.now() - timedelta(seconds=1))
    committed(jobs.sweep)
    jobs.run(sent[-1])
    assert kind.state(7) == "done"


def test_delayed_requests_wait_together(sent, committed):
    calls = []
    kind = jobs.kind("test")(calls.append)
    for _ in range(3):
        committed(kind.request, 7, timedelta(minutes=1))
    jobs.drain()
    assert (sent, calls, kind.state(7)) == ([], [], "queued")
    past = timezone.now() - timedelta(seconds=1)
    Job.objects.update(not_before=past, lease_until=past)
    committed(jobs.sweep)
    jobs.run(sent[0])
    assert (calls, kind.state(7)) == ([7], "done")


def test_documents_have_their_own_queue(sent, committed, monkeypatch):
    queues = []
    monkeypatch.setattr(jobs.run, "apply_async", lambda arguments, queue: queues.append(queue))
    committed(issuing.make_file.request, 1)
    committed(compute_series.request, 1)
    assert queues == ["documents", "calculations"]


@pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite has one writer at a time")
@pytest.mark.django_db(transaction=True)
def test_a_locked_site_does_not_hold_up_signing(lab):
    """Weighings lock the site and then its samples; signing locks a sample and then refers to the site."""
    series = lab.approved(stresses())

    def sign():
        with closing(connection), connection.cursor() as cursor:
            cursor.execute("SET lock_timeout = '2s'")
            return issuing.issue(lab.head, series.pk, series.inputs_version)

    with transaction.atomic(), ThreadPoolExecutor(1) as other:
        find(lab.technician, Site, lab.site.pk, lock=True)
        assert other.submit(sign).result().ordinal == 1

"""Requests that really overlap, each on a connection of its own."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import connection

from labtests.api import tokens

from ..api.caller import Caller
from ..journals import sheared

pytestmark = [
    pytest.mark.django_db(transaction=True),
    pytest.mark.skipif(connection.vendor != "postgresql", reason="the tests' SQLite is in memory"),
]


def at_once(lab, method, path, bodies):
    secret, barrier = tokens.create(lab.technician, "Прибор"), Barrier(len(bodies))

    def send(body):
        client = Caller(secret).client
        barrier.wait()
        try:
            return getattr(client, method)(f"/api/v1/{path}", body, "application/json")
        finally:
            connection.close()

    with ThreadPoolExecutor(len(bodies)) as pool:
        return list(pool.map(send, bodies))


def test_retries_that_overlap_add_their_rows_once(lab):
    series = lab.draft(sheared([0], [0]))
    body = {"offset": 1, "columns": {"displacement_mm": [1, 2], "shear_force_kn": [0.2, 0.3]}}
    answers = at_once(lab, "post", f"series/{series.pk}/specimens/0/readings/", [body] * 6)
    assert sorted(answer.json()["added"] for answer in answers) == [0, 0, 0, 0, 0, 2]
    assert series.journal()["specimens"][0]["readings"]["displacement_mm"] == [0, 1, 2]


def test_one_of_several_changes_over_a_version_is_taken(lab):
    path = f"samples/{lab.sample.pk}/"
    seen = Caller.of(lab.technician).seen(path)
    answers = at_once(lab, "patch", path, [seen | {"description": str(number)} for number in range(6)])
    assert sorted(answer.status_code for answer in answers) == [200, 409, 409, 409, 409, 409]


def test_one_of_several_samples_with_a_number_is_made(lab):
    answers = at_once(lab, "post", "samples/", [{"borehole": lab.borehole.pk, "number": "7", "depth_m": 1}] * 6)
    assert [answer.status_code for answer in answers if answer.status_code not in (400, 409)] == [201]

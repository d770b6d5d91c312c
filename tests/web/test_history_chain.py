from datetime import date
from decimal import Decimal

import pytest
from django.db import connection

from projects.history import chain, digest, replay
from projects.history.models import Change
from projects.models import Borehole, Sample

from ..journals import stresses


def sql(statement, *arguments):
    with connection.cursor() as cursor:
        cursor.execute(statement, arguments)


@pytest.fixture
def links(lab):
    """Three links, and the id of a change in the second."""
    chain.extend()
    lab.approved(stresses())
    middle = Change.objects.latest("pk").pk - 1
    chain.extend()
    lab.new_sample(sampled_on=date(2024, 1, 2)).delete()
    lab.new_sample()
    chain.extend()
    return middle


def test_honest_work_leaves_no_fault(links):
    assert (list(chain.faults()), list(replay.faults())) == ([], [])
    assert chain.head()[0] == 3
    assert chain.holds(*chain.head())
    assert not chain.holds(3, "0" * 64)


@pytest.mark.parametrize(
    ("statement", "fault"),
    [
        ("UPDATE history_change SET actor_name = 'другой' WHERE id = %s", "изменена"),
        ("DELETE FROM history_change WHERE id = %s", "нарушена в звене 2"),
        ("UPDATE history_change SET link = NULL WHERE id = %s", "нарушена в звене 2"),
        ("DELETE FROM history_change WHERE link = 2 AND %s > 0", "удалены все записи звена 2"),
        ("DELETE FROM history_link WHERE position = 2 AND %s > 0", "нарушена в звене 2"),
    ],
)
def test_tampering_with_the_history_shows(links, statement, fault):
    sql(statement, links)
    assert fault in next(chain.faults())


def test_a_row_changed_by_sql_shows(lab):
    gone, last = lab.new_sample(), lab.new_sample()
    sql("UPDATE projects_sample SET depth_m = 3, depth_to_m = 4 WHERE id = %s", lab.sample.pk)
    sql("DELETE FROM projects_sample WHERE id = %s", gone.pk)
    sql("UPDATE projects_sample SET id = id + 1 WHERE id = %s", last.pk)
    assert list(replay.faults()) == [
        f"Проба № {lab.sample.pk}: изменено в обход истории (глубина отбора, м, низ интервала, м).",
        f"Проба № {gone.pk}: удалено в обход истории.",
        f"Проба № {last.pk}: удалено в обход истории.",
        f"Проба № {last.pk + 1}: добавлено в обход истории.",
    ]


def test_rows_created_in_bulk_have_the_history_of_saved_ones(lab):
    values = {"site": lab.site, "depth_m": Decimal("12.50"), "drilled_on": date(2024, 1, 2)}
    saved = Borehole.objects.create(name="Скв. 7", **values)
    [bulk] = Borehole.objects.create_all([Borehole(name="Скв. 8", **values)])
    one, other = (Change.objects.get(subject=row.subject) for row in (saved, bulk))
    assert other.after == one.after | {"name": "Скв. 8"}
    assert (other.site_id, Borehole.objects.get(pk=bulk.pk).key) == (lab.site.pk, "borehole:8")
    assert (list(chain.faults()), list(replay.faults())) == ([], [])
    with pytest.raises(TypeError):
        Sample.objects.bulk_create([])


def test_a_digest_survives_the_way_postgresql_rewrites_json():
    assert digest.of({"b": [-0.0, 1e22], "a": 1.0}) == digest.of({"a": 1, "b": [0.0, 10**22]})
    assert digest.of({"a": "1"}) != digest.of({"a": 1})

import pytest
from django.apps import apps
from django.db import connection
from django.test.utils import CaptureQueriesContext

from labtests.models import Readings
from projects import services
from projects.history.models import AppendOnly, Change, ImmutableError
from projects.history.recorded import Recorded
from projects.history.wording import lines
from projects.models import Sample

from ..journals import sheared

DERIVED = {"Calculation", "Characteristic", "Properties", "Statistics", "Export", "Discrepancy", "OrderedTest"}
WORK_IN_HAND = {"Job", "Item", "Notice", "ResetRequest"}


def test_every_model_is_recorded_or_known_not_to_need_it():
    ours = [model for model in apps.get_models() if model.__module__.startswith(("projects", "labtests"))]
    assert {model.__name__ for model in ours if not issubclass(model, Recorded | AppendOnly)} == DERIVED | WORK_IN_HAND


def test_a_change_has_who_when_before_and_after(lab):
    lab.sample.depth_m = "2.5"
    services.save(lab.technician, lab.sample)
    change = Change.objects.latest("pk")
    assert (change.actor_name, change.before, change.after) == ("Имя technician", {"depth_m": "2"}, {"depth_m": "2.5"})
    assert list(lines(change)) == [("Глубина отбора, м", "2", "2,5")]


def test_saving_the_same_values_records_nothing(lab):
    count = Change.objects.count()
    services.save(lab.technician, lab.sample)
    assert Change.objects.count() == count


def test_a_deletion_outside_a_request_keeps_the_values(lab):
    Sample.objects.all().delete()
    change = Change.objects.latest("pk")
    assert (change.actor_name, change.action, change.before["number"]) == ("Система", "deleted", "П-1")


def test_nothing_writes_past_the_history(lab):
    lab.draft(sheared([0, 1], [0, 0.3]))
    with pytest.raises(TypeError):
        Sample.objects.update(number="X")
    with pytest.raises(TypeError):
        Sample.objects.bulk_create([])
    for attempt in (Change.objects.all().delete, Change.objects.first().save, Readings.objects.first().delete):
        with pytest.raises(ImmutableError):
            attempt()


def test_a_corrected_reading_is_shown_by_cell(lab):
    series = lab.draft(sheared([0, 1, 2], [0, "0,3", 0.2]))
    lab.save(series, sheared([0, 1, 2], [0, "0,35", 0.2]))
    assert list(lines(Change.objects.latest("pk"))) == [("Срезающая нагрузка Q, кН, строка 2", "0,3", "0,35")]
    assert "<del>0,3</del> → 0,35" in lab.browser(lab.engineer).get(f"/history/series/{series.pk}/").text


@pytest.mark.parametrize("model", ["user", "laboratory", "client", "key", "nothing"])
def test_staff_cannot_read_the_history_of_what_they_cannot_see(lab, model):
    assert lab.browser(lab.technician).get(f"/history/{model}/1/").status_code == 404


def test_a_page_of_history_takes_no_more_queries_for_more_saves(lab):
    series, browser = lab.draft(sheared([0, 1], [0, 0.3])), lab.browser(lab.head)

    def queries_after(*forces):
        for force in forces:
            lab.save(series, sheared([0, 1], [0, force]))
        with CaptureQueriesContext(connection) as queries:
            assert f"→ {forces[-1]}".replace(".", ",") in browser.get(f"/history/series/{series.pk}/").text
        return len(queries)

    assert queries_after(0.31) == queries_after(0.32, 0.33, 0.34)


def test_a_table_too_long_to_load_with_the_others_is_still_compared(lab):
    moves = list(range(20_000))
    lab.save(lab.draft(sheared(moves, [0, 0.3])), sheared(moves, [0, 0.4]))
    change = Change.objects.filter(model="labtests.specimen").latest("pk")
    assert Readings.short([change.after["readings"]]) == {}
    assert [line[1:] for line in lines(change)] == [("0,3", "0,4")]

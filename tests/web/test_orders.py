import json
from dataclasses import asdict
from datetime import timedelta

import pytest
from django.core.exceptions import ValidationError
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from labtests import journals, review
from labtests.models import Series
from labtests.orders import progress, services
from labtests.orders.models import Order
from labtests.protocols import publishing, revising
from labtests.reviewing import queues
from projects import services as records
from projects.conflict import ConflictError
from projects.history.models import Change
from projects.history.wording import lines
from projects.models import Borehole, Sample

from ..journals import physical, stresses


def in_days(days):
    return timezone.localdate() + timedelta(days=days)


def place(lab, days=5, tests=None, **fields):
    tests = {"direct_shear": [lab.sample.pk]} if tests is None else tests
    order = Order(site=lab.site, placed_on=in_days(-30), due_on=in_days(days), tests=tests, **fields)
    return services.save(lab.technician, order)


def standing(order):
    return list(order.cells.order_by("pk").values_list("series", "stage"))


def test_a_test_follows_its_series_wherever_that_was_started(lab):
    order = place(lab)
    assert standing(order) == [(None, "waiting")]
    series = lab.submitted(stresses())
    assert standing(order) == [(series.pk, "checking")]
    review.approve(lab.head, series.pk, series.inputs_version)
    assert standing(order) == [(series.pk, "approved")]
    review.send_back(lab.head, series.pk, "Проверьте")
    assert standing(order) == [(series.pk, "working")]
    spare = lab.draft(stresses())
    review.cancel(lab.technician, series.pk)
    assert standing(order) == [(spare.pk, "working")]
    review.cancel(lab.technician, spare.pk)
    assert standing(order) == [(None, "waiting")]


def test_a_withdrawn_protocol_makes_its_order_unfinished_again(lab, monkeypatch):
    monkeypatch.setattr(publishing, "_signed", lambda protocol: b"file")
    order, protocol = place(lab, days=-1), lab.issued(stresses())
    series = protocol.series.get()
    assert (standing(order), queues.late(lab.head).count) == ([(series.pk, "done")], 0)
    revising.withdraw(lab.head, protocol.pk, "Перепутаны пробы")
    assert (standing(order), queues.late(lab.head).rows) == ([(series.pk, "working")], [order])


def test_a_repeat_order_needs_its_own_series_and_the_urgent_one_is_served_first(lab):
    later, urgent = place(lab, days=9), place(lab, days=2)
    series = lab.draft(stresses())
    assert (standing(urgent), standing(later)) == ([(series.pk, "working")], [(None, "waiting")])
    assert standing(place(lab, days=1)) == [(None, "waiting")]


def test_an_earlier_series_counts_unless_the_order_is_afresh(lab):
    series = lab.draft(stresses())
    assert standing(place(lab, afresh=True)) == [(None, "waiting")]
    assert standing(place(lab)) == [(series.pk, "working")]


def test_starting_from_the_queue_serves_that_very_order_once(lab):
    later, urgent = place(lab, days=9), place(lab, days=2)
    url = f"/ordered/{later.cells.get().pk}/start/"
    answers = [lab.browser(user).post(url).url for user in (lab.technician, lab.technician, lab.head)]
    series = Series.objects.get()
    assert answers == [f"/series/{series.pk}/edit/"] * 2 + [f"/series/{series.pk}/"]
    assert (standing(later), standing(urgent)) == ([(series.pk, "working")], [(None, "waiting")])


def test_physical_properties_are_one_journal_in_the_natural_state_for_all_orders(lab):
    tests = {"physical": [lab.sample.pk]}
    first, second = place(lab, tests=tests), place(lab, tests=tests)
    journals.record_imported(lab.technician, lab.sample.pk, physical(state="saturated"), "ведомость.xlsx")
    assert standing(first) == [(None, "waiting")]
    journals.record_imported(lab.technician, lab.sample.pk, physical(state="natural"), "ведомость.xlsx")
    assert standing(first) == standing(second) == [(Series.objects.latest("pk").pk, "done")]
    with pytest.raises(ValidationError, match="Проба П-1: «Физические свойства» нельзя начать заново"):
        place(lab, tests=tests, afresh=True)


def test_closing_cancelling_and_reopening(lab):
    first, second = place(lab, days=1), place(lab, days=2)
    series = lab.draft(stresses())
    with pytest.raises(ValidationError, match="незавершённые испытания: 1"):
        services.close(lab.head, second.pk)
    services.close(lab.head, second.pk, "Не хватило грунта")
    with pytest.raises(ValidationError, match="закрыт"):
        services.start(lab.technician, second.cells.get().pk)
    services.cancel(lab.head, first.pk, "Ошибка")
    assert standing(first) == standing(second) == [(None, "waiting")]
    assert queues.ordered(lab.technician).count == 0
    services.reopen(lab.head, second.pk)
    assert standing(second) == [(series.pk, "working")]


def test_numbers_follow_each_other_and_are_unique_however_spelled(lab):
    year = in_days(-30).year
    for number in (f"{year}/9", f"{year}/99а", "Мост-1"):
        place(lab, number=number)
    assert place(lab).number == f"{year}/10"
    with pytest.raises(ValidationError, match="уже есть"):
        place(lab, number=" МОСТ–1 ")


@pytest.mark.parametrize(
    ("tests", "words"),
    [
        ({}, "хотя бы одно"),
        ([1], "список проб для каждого метода"),
        ({"blade_pressuremeter": [1]}, "заказать нельзя"),
        ({"physical": [True]}, "список идентификаторов"),
        ({"physical": [10**30]}, "список идентификаторов"),
    ],
)
def test_a_grid_that_makes_no_sense_is_refused(lab, tests, words):
    with pytest.raises(ValidationError, match=words):
        place(lab, tests=tests)


def test_other_refusals(lab):
    hole = Borehole.objects.create(site=lab.other_site, name="1")
    foreign = Sample.objects.create(site=lab.other_site, number="Ч-1", borehole=hole, depth_m=1)
    with pytest.raises(ValidationError, match="На этом объекте нет пробы"):
        place(lab, tests={"physical": [foreign.pk]})
    with pytest.raises(ValidationError, match="раньше даты заказа"):
        place(lab, days=-31)
    with pytest.raises(ValidationError, match="кто ведёт журналы"):
        place(lab, assignee=lab.client)
    order = place(lab)
    with pytest.raises(ConflictError):
        services.save(lab.head, order, order.revision - 1)
    with pytest.raises(ValidationError, match="заказанное испытание"):
        records.delete(lab.head, lab.sample)


def test_the_form_takes_more_ticks_than_a_request_has_fields(lab):
    ids = [lab.new_sample().pk for _ in range(60)]
    browser, url = lab.browser(lab.technician), f"/sites/{lab.site.pk}/orders/new/"
    methods = [method["name"] for method in browser.get(url).context["grid"]()["methods"]]
    fields = {"placed_on": in_days(0), "due_on": in_days(3), "assignee": lab.head.pk}
    assert "Таблица испытаний не прочитана" in browser.post(url, fields | {"ticked": "[" * 5000}).text
    page = browser.post(url, fields | {"ticked": json.dumps(dict.fromkeys(methods, ids))}, follow=True)
    assert page.text.count(">Начать<") == Order.objects.get(assignee=lab.head).cells.count() == 60 * len(methods) > 1000


def test_a_lost_update_is_refused_and_saving_again_keeps_both_changes(lab):
    order, other = place(lab), lab.new_sample()
    fields = {"number": order.number, "placed_on": order.placed_on, "due_on": order.due_on}
    fields |= {"revision": order.revision, "base": json.dumps(order.tests)}
    url, browser = f"/orders/{order.pk}/edit/", lab.browser(lab.technician)
    lab.browser(lab.head).post(url, fields | {"ticked": json.dumps(order.tests | {"grading": [other.pk]})})
    fields["ticked"] = json.dumps({"oedometer": [lab.sample.pk]})
    refusal = browser.post(url, fields)
    assert "изменил кто-то ещё" in refusal.text
    browser.post(url, fields | {"revision": refusal.context["form"]["revision"].value()})
    assert set(order.cells.values_list("method", "sample")) == {("grading", other.pk), ("oedometer", lab.sample.pk)}
    assert list(lines(Change.objects.filter(subject=order.subject).latest("pk"))) == [
        ("Одноплоскостной срез, убраны пробы", "—", "П-1"),
        ("Компрессионное сжатие, добавлены пробы", "—", "П-1"),
    ]


def test_a_client_sees_the_progress_of_their_own_orders_and_no_notes(lab):
    place(lab, tests={"direct_shear": [lab.sample.pk], "oedometer": [lab.sample.pk]}, note="Секрет", assignee=lab.head)
    services.cancel(lab.head, place(lab, days=9).pk, "Ошибка")
    lab.submitted(stresses())
    (order,) = progress.for_client(lab.client)
    assert order.progress.counts == {"waiting": 1, "working": 0, "checking": 1, "approved": 0, "done": 0}
    assert [(share.start, share.width) for share in order.progress.shares] == [(0, 50), (50, 50)]
    assert "Секрет" not in str(asdict(order))
    assert progress.for_client(lab.other_client) == progress.for_client(lab.head) == []


def test_home_pages(lab):
    samples = [lab.new_sample() for _ in range(4)]
    for sample, days, assignee in zip(samples, (9, -1, 2, 1), (lab.technician, None, None, lab.head), strict=True):
        place(lab, days, {"oedometer": [sample.pk]}, assignee=assignee)
    returned, draft, submitted = lab.submitted(stresses()), lab.draft(stresses()), lab.submitted(stresses())
    review.send_back(lab.head, returned.pk, "Сверьте площадь")
    journals.start(lab.head, lab.sample.pk, "swelling")
    page = lab.browser(lab.technician).get("/")
    assert (page.context["returned"].rows, page.context["drafts"].rows) == ([returned], [draft])
    assert [cell.sample for cell in page.context["ordered"].rows] == [samples[1], samples[2], samples[0]]
    assert page.text.index("Сверьте площадь") < page.text.index("Мои черновики") < page.text.index("Заказано, не")
    context = lab.browser(lab.head).get("/").context
    assert context["submitted"].rows == [submitted]
    assert [order.due_on for order in context["late"].rows] == [in_days(-1)]
    assert [order.due_on for order in context["due_soon"].rows] == [in_days(1), in_days(2)]


def test_pages_make_as_many_queries_for_more_rows(lab):
    browser = lab.browser(lab.head)

    def counts():
        sample = lab.new_sample()
        order = place(lab, -1, {"direct_shear": [sample.pk], "oedometer": [lab.sample.pk, sample.pk]})
        lab.submitted(stresses(), sample)
        lab.draft(stresses(), sample)
        for url in ("/", "/orders/", "/review/", "/drafts/", f"/orders/{order.pk}/edit/", f"/samples/{lab.sample.pk}/"):
            with CaptureQueriesContext(connection) as queries:
                assert browser.get(url).status_code == 200
            yield len(queries)

    assert list(counts()) == list(counts())

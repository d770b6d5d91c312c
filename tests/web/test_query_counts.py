"""The main pages make as many queries with many rows as with few. `benchmarks.load` times them."""

from datetime import timedelta

from django.db import connection
from django.db.models import F
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from labtests import review
from labtests.delivery import downloads
from labtests.models import Job
from labtests.orders import services as orders
from labtests.orders.models import Order
from labtests.protocols import issuing
from labtests.protocols.models import Protocol
from projects.models import Borehole, Element, Sample, Site
from projects.web import paging

from ..journals import physical, stresses

MOST_QUERIES = {
    ("head", "/"): 20,
    ("technician", "/"): 10,
    ("client", "/portal/"): 12,
    ("head", "/sites/"): 6,
    ("engineer", "/sites/{site}/"): 9,
    ("engineer", "/sites/{site}/boreholes/"): 7,
    ("engineer", "/sites/{site}/section/"): 8,
    ("engineer", "/sites/{site}/elements/"): 7,
    ("engineer", "/sites/{site}/documents/"): 14,
    ("technician", "/samples/"): 6,
    ("technician", "/samples/{sample}/"): 12,
    ("technician", "/series/"): 6,
    ("head", "/series/{submitted}/"): 20,
    ("technician", "/series/{draft}/edit/"): 15,
    ("technician", "/drafts/"): 9,
    ("head", "/review/"): 13,
    ("head", "/orders/"): 7,
    ("technician", "/orders/{order}/"): 8,
    ("head", "/protocols/"): 8,
    ("client", "/protocols/{protocol}/"): 7,
    ("engineer", "/elements/{element}/"): 14,
    ("engineer", "/query/?site={site}"): 14,
    ("head", "/history/sample/{sample}/"): 9,
    ("head", "/downloads/"): 6,
}


def add_work(lab, name):
    """One more of everything that a page lists."""
    Site.objects.create(code=name, name=name, client=lab.customer)
    sample = lab.new_sample(borehole=Borehole.objects.create(site=lab.site, name=name))
    lab.sample.element = Element.objects.create(site=lab.site, name=name)
    lab.sample.save()
    signed = lab.approved(physical(), sample)
    submitted, draft = lab.submitted(stresses(), sample), lab.draft(stresses())
    review.send_back(lab.head, lab.submitted(stresses()).pk, "Проверьте")
    today, tests = timezone.localdate(), {"physical": [sample.pk], "oedometer": [sample.pk]}
    late = Order(site=lab.site, placed_on=today - timedelta(days=9), due_on=today - timedelta(days=1), tests=tests)
    order, protocol = orders.save(lab.head, late), issuing.issue(lab.head, signed.pk, signed.inputs_version)
    Protocol._base_manager.update(sha256="0" * 64)  # as if its file had been made
    Job.objects.update(done=F("requested"))
    downloads.record(lab.client, "", lab.site, "pdf", [protocol])
    return {"submitted": submitted.pk, "draft": draft.pk, "order": order.pk, "protocol": protocol.pk}


def test_queries_do_not_grow_with_the_rows(lab):
    browsers = {role: lab.browser(getattr(lab, role)) for role in ("head", "technician", "engineer", "client")}
    ids = add_work(lab, "7") | {"site": lab.site.pk, "sample": lab.sample.pk, "element": lab.element.pk}

    def counts():
        for role, url in MOST_QUERIES:
            with CaptureQueriesContext(connection) as queries:
                assert browsers[role].get(url.format_map(ids)).status_code == 200, url
            yield (role, url), len(queries)

    few = dict(counts())
    add_work(lab, "8")
    assert dict(counts()) == few
    assert {page: count for page, count in few.items() if count > MOST_QUERIES[page]} == {}


def test_a_long_list_is_counted_only_so_far_and_its_last_page_is_still_reached(lab, monkeypatch):
    monkeypatch.setattr(paging, "MOST_COUNTED", 100)
    Sample.objects.create_all(
        Sample(site=lab.site, borehole=lab.borehole, number=str(n), depth_m=1) for n in range(419)
    )
    browser = lab.browser(lab.head)
    first, fifth, last = (browser.get(f"/samples/?page={page}") for page in (1, 5, 999))
    assert "1–50 из более чем 250" in first.text
    assert first.context["listing"].pages == [1, 2, 3, 4, "…"]
    assert "201–250 из 420" in fifth.text
    assert "401–420 из 420" in last.text
    assert str(last.context["listing"].page[-1]) == lab.sample.number

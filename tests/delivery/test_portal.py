from datetime import date

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils.html import strip_tags

from labtests.orders.models import Order, OrderedTest
from projects.models import Site


def listed(browser, query=""):
    return [protocol.number for protocol in browser.get(f"/portal/{query}").context["listing"].page]


def test_the_list_shows_what_stands_and_a_search_tells_what_does_not(lab, office):
    first = office.issue(number="A-1")
    second = office.replace(first)
    gone = office.withdraw(office.issue())
    office.issue(site=lab.other_site)
    office.order()
    browser = lab.browser(lab.client)
    assert listed(browser) == listed(browser, "?show=new") == [second.number]
    assert (listed(browser, "?show=superseded"), listed(browser, "?show=withdrawn")) == (["A-1"], [gone.number])
    assert listed(browser, f"?q={gone.number}") == [gone.number]
    assert gone.file_url not in browser.get(f"/portal/?q={gone.number}").text
    assert listed(browser, f"?site={lab.other_site.pk}") == listed(browser, "?show=nonsense") == []
    page = browser.get("/portal/").text
    assert all(text in page for text in ("Описка в глубине", "Перепутаны пробы", "взамен № A-1"))
    assert "Дорога" not in page


def test_a_protocol_is_new_until_this_user_has_downloaded_it(lab, office):
    first, second = office.issue(), office.issue()
    browser = lab.browser(lab.client)
    lab.browser(lab.head).get(second.file_url)
    browser.get(first.file_url)
    assert listed(browser, "?show=new") == [second.number]
    assert "новых: 1" in browser.get("/portal/").text
    browser.get(f"/sites/{lab.site.pk}/protocols/archive/")
    assert listed(browser, "?show=new") == []


def test_orders_show_their_progress(lab):
    order = Order.objects.create(site=lab.site, number="З-7", due_on=date(2031, 5, 4))
    for method, stage in (("physical", "done"), ("oedometer", "working"), ("grading", "waiting")):
        OrderedTest.objects.create(order=order, sample=lab.sample, method=method, stage=stage)
    assert "Заказ З-7, срок 04.05.2031: готово 1 из 3" in strip_tags(lab.browser(lab.client).get("/portal/").text)
    assert "З-7" not in lab.browser(lab.other_client).get("/portal/").text


def test_sites_past_the_first_few_come_when_they_are_unfolded(lab):
    for number in range(1, 6):
        Site.objects.create(code=f"S{number}", name=f"Участок {number}", client=lab.customer)
    first, unfolded = (lab.browser(lab.client).get(f"/portal/{query}").text for query in ("", "?sites=all"))
    assert "Остальные объекты: 2" in first
    assert (first.count("Участок"), unfolded.count("Участок")) == (3, 5)


def test_queries_do_not_grow_with_sites_or_protocols(lab, office):
    browser, counts = lab.browser(lab.client), []
    for _ in range(2):
        for site in (lab.site, Site.objects.create(code=f"S{len(counts)}", name="Ещё", client=lab.customer)):
            office.attach(office.issue(site=site, replaces=office.issue(site=site), reason="Описка"), b"signature")
        with CaptureQueriesContext(connection) as queries:
            browser.get("/portal/")
            browser.get(f"/sites/{lab.site.pk}/protocols/archive/").getvalue()
        counts.append(len(queries))
    assert counts[0] == counts[1]

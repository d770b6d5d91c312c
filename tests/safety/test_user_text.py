"""A laboratory in which every text that people write is hostile."""

from email.message import Message
from io import BytesIO

import pytest
from django.db.models.signals import pre_save
from django.urls import reverse

from labtests import files, jobs
from labtests.charts import paper, screen
from labtests.documents import formats, making
from labtests.documents.models import Format, Subject
from labtests.elements.computing import stored_blocks
from labtests.elements.models import Exclusion, Treatment
from labtests.exchange import services
from labtests.exchange.format import Upload
from labtests.gost.result import Chart, Heading, Trace
from labtests.instruments.models import Tare
from labtests.protocols import revising
from labtests.protocols.models import Dismissal, Protocol
from projects.models import Stratum

from ..external.files import ags, load
from ..journals import physical, stresses
from ..web.test_routes import ROUTES, addresses
from .guards import guarded_get, takes_forgery
from .hostile import TAG, TEXT, Page, Spoiler, file_faults, json_faults, name_faults

UNREAD = {"document-file", "api-documents-id-file", "api-schema"}  # two stubs, and a file with no user's text


@pytest.fixture
def spoiler():
    spoiler = Spoiler()
    pre_save.connect(spoiler)
    yield spoiler
    pre_save.disconnect(spoiler)


def faults(response):
    kind, data = response.get("Content-Type", ""), response.getvalue()
    if response.status_code >= 400:
        yield response.status_code
    elif "Content-Disposition" in response:
        header = Message()
        header["Content-Disposition"] = response["Content-Disposition"]
        yield from name_faults(header.get_filename())
        yield from file_faults(header.get_filename(), data)
    elif kind.startswith("text/html"):
        yield from Page(data.decode()).faults
    elif kind == "application/json":
        yield from json_faults(response.json())


def more_pages(lab):
    """Rows and pages that the table of routes does not reach."""
    lab.borehole.x_m = lab.borehole.y_m = 0
    lab.borehole.save()
    Stratum.objects.create(borehole=lab.borehole, top_m=0, bottom_m=5, element=lab.element)
    Tare.objects.create(kind="tin", number="1", mass_g=20)
    journal = stresses(((0.1, 0.07), (0.2, 0.11), (0.3, 0.15), (0.4, 0.19)))
    journal["specimens"][3]["params"]["excluded"] = TEXT
    sheared, moist = lab.approved(journal, lab.new_sample()), lab.approved(physical(), lab.new_sample())
    wrong = lab.draft(physical(w_pct=TEXT[:30]), lab.new_sample())
    block = next(block for block in stored_blocks(lab.element) if block.code == "w_pct")
    Treatment.objects.create(element=lab.element, code=block.code, conditions=block.conditions)
    Exclusion.objects.create(series=moist, code=block.code, conditions=block.conditions, author=lab.engineer)
    cell = TEXT[:28].replace('"', '""').replace("\r\n", "")
    assert load(lab, ags(("BS 1377", cell), ("Peat", cell), ("BH1|3.00|2|", f"BH1|3.00|{cell}|")), lab.site).imported
    table = f'Скважина;Глубина;Лаб. №;"{cell}"\n"{cell}";2;"{cell}";"{cell}"\n1;"{cell}";5;1'
    source = services.start(lab.technician, lab.site.pk, Upload("table.csv", table.encode()))
    jobs.drain()
    yield from (record.get_absolute_url() for record in (sheared, moist, wrong, *lab.site.samples.all()))
    yield from (reverse(name, args=[wrong.pk]) for name in ("series-edit", "series-template"))
    yield from (reverse(name, args=[source.pk]) for name in ("import", "import-report"))
    yield from (reverse(f"element-{name}", args=[lab.element.pk, block.slug]) for name in ("working", "treatment"))
    yield from (reverse(name, query={"q": TEXT}) for name in ("samples", "protocols", "history"))


@pytest.mark.slow
def test_every_route_is_guarded_and_text_stays_text(spoiler, lab, settings, mailoutbox):
    """One test, because the laboratory is costly to build."""
    settings.EMAIL_HOST, lab.client.email = "127.0.0.1", "client@client.example"
    lab.client.save()
    urls = addresses(lab)
    pages = [*more_pages(lab)]
    head, admin, found = lab.browser(lab.head), lab.browser(lab.admin), {}

    def visit(browser, *urls):
        for url in urls:
            response, unguarded = guarded_get(browser, url)
            found.setdefault(url, []).extend([*unguarded, *faults(response)])

    for name, (_, _, allowed, methods) in ROUTES.items():
        allowed = allowed["GET"] if isinstance(allowed, dict) and "GET" in allowed else allowed
        if "GET" in methods and name not in UNREAD and {"head", "admin"} & set(allowed):
            visit(head if "head" in allowed else admin, urls[name])
        elif "GET" not in methods:
            found[name] = guarded_get(head, urls[name])[1]
        if name not in ("verification", "api-unknown"):  # which change nothing
            found[f"forged {name}"] = [verb for verb in methods.split() if takes_forgery(lab.head, verb, urls[name])]
    stored = next(files.kept())[0].relative_to(settings.MEDIA_ROOT)
    assert {head.get(f"{root}/{stored}").status_code for root in ("", "/files", "/media", "/static")} == {404}
    visit(head, *pages)
    found["labels"] = [*faults(head.post(urls["sample-label"], {"layout": "roll", "part": 1}))]
    upload = BytesIO(TEXT.encode())
    upload.name = f"{TAG}.sig"
    found["uploads"] = [*faults(head.post(urls["detached-batch"], {"files": upload}))]
    document = making.describe(lab.site.pk, Subject.ELEMENTS)[0]
    for kind in Format.values:
        found[kind] = [*file_faults(f"statement.{kind}", formats.write(document, kind))]

    protocol = Protocol.objects.get()
    key = protocol.key
    revising.open_correction(lab.head, protocol.pk, [protocol.series.get().pk], TEXT)
    Dismissal.objects.create(protocol=protocol)
    visit(head, urls["protocol"])
    revising.withdraw(lab.head, protocol.pk, TEXT)
    key.outside_issuer = key.revocation_reason = TEXT[:200]
    key.save()
    jobs.drain(all=True)
    visit(head, *(urls[name] for name in ("protocol", "verification", "keys", "history", "downloads")))
    visit(lab.browser(lab.client), *(urls[name] for name in ("portal", "site-register", "protocol-archive")))

    assert {place: wrong for place, wrong in found.items() if wrong} == {}
    assert spoiler.left == set(), "make a row with this field, or name it in NOT_TYPED"
    letter = mailoutbox[-1].message()
    assert (TAG in mailoutbox[-1].subject, letter["Bcc"], letter.get_content_type()) == (True, None, "text/plain")


def test_a_charts_own_words_stay_text():
    heading = Heading(label=TEXT, symbol="x")
    chart = Chart(key="k", title=TEXT, x=heading, y=heading, traces=[Trace(name=TEXT, x=[1, 2], y=[1, 2])])
    assert [*json_faults(screen.figure(chart))] == []
    assert Page(paper.svg(chart)).faults == []


def test_the_checks_see_what_they_look_for():
    assert Page(f"<p title={TEXT[12:]}>{TEXT}").faults
    assert [*json_faults([{"data": [{"name": TEXT}], "layout": {}}])] == ["Plotly's name"]
    assert [*file_faults("a.csv", b"1;=2")] == ["formula '=2'"]

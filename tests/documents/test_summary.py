from io import BytesIO

import pytest
from django.core.exceptions import ValidationError
from pyhanko.keys import load_certs_from_pemder_data
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import validate_pdf_signature
from pyhanko_certvalidator import ValidationContext

from labtests import jobs
from labtests.documents import freshness, issuing
from labtests.documents.models import Recommendation
from labtests.elements.models import SiteOptions
from labtests.models import Job, Status
from labtests.protocols.issuing import register
from labtests.protocols.models import Protocol
from labtests.signatures import keys

from ..conftest import PASSWORD
from ..web.test_protocols import attached, scanned
from .conftest import PHYSICAL, described, lines, result
from .test_files import text_of_pdf


def recommend(lab, **fields):
    usual = {"characteristic": f"w_pct|{PHYSICAL}", "value": "21,25", "reason": "=С запасом"}
    return lab.browser(lab.engineer).post(f"/elements/{lab.element.pk}/recommendations/new/", usual | fields)


def issue(lab, reason=""):
    return issuing.issue(lab.head, lab.site.pk, freshness.revision(lab.site), reason)


def test_recommended_values_stand_beside_the_statistics(lab, moist):
    recommend(lab)
    recommend(lab, characteristic="e_mpa|", value="120", reason="По штампу")
    values, reasons, _ = described(lab, "summary").tables
    assert lines(values)[2][4:] == ["6", "20,0", "0,071", "19,3", "20,7", "18,8", "21,2", "21,25"]
    assert lines(values)[3] == ["Не по испытаниям объекта"]
    assert lines(values)[4][4:] == [""] * 7 + ["120,0"]
    assert [row[3] for row in lines(reasons)] == ["=С запасом", "По штампу"]
    result(lab, {"w_pct": 22.1})  # the mean becomes 20.3
    assert lines(described(lab, "summary").tables[1])[0][3] == "=С запасом (назначено при нормативном 20,0)"
    browser, url = lab.browser(lab.engineer), f"/recommendations/{Recommendation.objects.get(code='w_pct').pk}/"
    form = browser.get(url).context["form"]
    assert browser.post(url, {name: form[name].value() for name in form.fields}).status_code == 302
    assert "проверьте" not in browser.get(f"/sites/{lab.site.pk}/summary/").text
    browser.post(url + "withdraw/")
    assert Recommendation.objects.get().code == "e_mpa"


def test_a_bad_recommendation_is_refused_at_its_field(lab, moist):
    recommend(lab, characteristic="e_mpa|")
    for field, change in (
        ("reason", {"reason": " "}),
        ("value", {"value": "-1"}),
        ("value", {"value": "NaN"}),
        ("value", {"value": "1e30"}),
        ("value", {"characteristic": "phi_deg|", "value": "90"}),
        ("characteristic", {"characteristic": "w_pct|method=other"}),
        ("characteristic", {"characteristic": "e_mpa|"}),
    ):
        assert list(recommend(lab, **change).context["form"].errors) == [field]
    assert Recommendation.objects.count() == 1


def test_the_summary_is_frozen_signed_and_delivered(lab, moist):
    register(lab.head, Protocol(site=lab.site, contents={}), "")
    Job.objects.filter(kind="protocol").delete()  # it is there only to take a number
    recommend(lab)
    head, url = lab.browser(lab.head), f"/sites/{lab.site.pk}/summary/"
    seen = head.get(url).context["revision"]
    assert "Неверный пароль" in head.post(url + "sign/", {"seen": seen, "password": "no"}, follow=True).text
    for expected in ("подписана", "уже выпущена"):
        assert expected in head.post(url + "sign/", {"seen": seen, "password": PASSWORD}, follow=True).text
    result(lab, {"w_pct": 22.1})  # before the file is made
    protocol = lab.settle(Protocol.objects.get(kind="summary"))
    assert protocol.ordinal == 2
    assert [sample["values"][0][4] for sample in protocol.contents["inputs"]["samples"]] == [18, 19, 20, 20, 21, 22, 45]
    client = lab.browser(lab.client)
    assert "Сводная таблица" in client.get("/protocols/").text
    assert lab.browser(lab.other_client).get(protocol.file_url).status_code == 404
    data = client.get(protocol.file_url).getvalue()
    text = text_of_pdf(data)
    assert all(words in text for words in (protocol.number, "20,0", "21,25", "=С запасом", "электронной подписью"))
    assert "20,3" not in text
    trust = ValidationContext(trust_roots=load_certs_from_pemder_data(keys.authority().certificate.encode()))
    assert validate_pdf_signature(PdfFileReader(BytesIO(data)).embedded_signatures[0], trust).bottom_line
    assert attached(protocol)["inputs"] == protocol.contents["inputs"]
    assert scanned(protocol) == protocol.verification_url
    with pytest.raises(ValidationError, match="Укажите причину замены"):
        issue(lab)
    later = issue(lab, "Добавлена проба")
    assert Protocol.objects.get(pk=protocol.pk).state == "standing"
    text = text_of_pdf(lab.settle(later).path.read_bytes())
    assert all(words in text for words in (f"Взамен документа {protocol}", "Добавлена проба", "20,3"))
    assert (lab.settle(protocol).state_label, lab.settle(protocol).replacement) == ("Заменена", later)


def test_only_current_approved_and_seen_figures_are_signed(lab):
    with pytest.raises(ValidationError, match="подписывать нечего"):
        issue(lab)
    seen = freshness.revision(lab.site)
    result(lab, {"w_pct": 20})
    with pytest.raises(ValidationError, match="пересчитывается"):
        issue(lab)
    jobs.drain()
    with pytest.raises(ValidationError, match="изменились"):
        issuing.issue(lab.head, lab.site.pk, seen)
    result(lab, {"w_pct": 21}, status=Status.SUBMITTED)
    SiteOptions.objects.create(site=lab.site, count_unapproved=True)
    jobs.drain()
    with pytest.raises(ValidationError, match="неутверждённые"):
        issue(lab)
    assert not Protocol.objects.exists()

from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db.models import QuerySet
from django.test import Client as Browser
from django.utils import timezone
from pyhanko.pdf_utils.generic import TextStringObject
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter

from labtests import files
from labtests.signatures import services, signing
from labtests.verification import limits, views
from projects.history.models import Link

from ..journals import stresses
from .conftest import blank_pdf


def page(protocol, data=None, **options):
    url, browser = f"/v/{protocol.token}/", Browser(enforce_csrf_checks=True, **options)
    return browser.get(url) if data is None else browser.post(url, {"file": SimpleUploadedFile("a.pdf", data)})


def updated(pdf):
    writer, output = IncrementalPdfFileWriter(BytesIO(pdf)), BytesIO()
    writer.root["/Lang"] = TextStringObject("en")
    writer.update_root()
    writer.write(output)
    return output.getvalue()


def flipped(pdf, at):
    return pdf[:at] + (b"1" if pdf[at : at + 1] == b"0" else b"0") + pdf[at + 1 :]


def test_the_page_names_the_protocol_and_nothing_of_the_client(lab, issue):
    protocol = issue()
    response = page(protocol)
    assert protocol.verification_url.endswith(response.request["PATH_INFO"])
    shown = (protocol.number, protocol.sha256, "Грунтовая лаборатория", "Имя head", "действует")
    assert [words for words in shown if words not in response.text] == []
    assert [words for words in ("Мост", "MOST", "П-2", "заменён", "скомпрометирован") if words in response.text] == []
    assert (response["Referrer-Policy"], response["X-Robots-Tag"]) == ("no-referrer", "noindex, nofollow")
    assert "no-store" in response["Cache-Control"]
    for token in (protocol.token[:-1], protocol.pk, "%00"):
        assert Browser().get(f"/v/{token}/").status_code == 404


def test_a_file_is_told_from_its_forgeries(issue, verified):
    protocol = issue()
    pdf = protocol.path.read_bytes()
    signature = pdf.rindex(b"/Contents <")
    padding = pdf.index(b">", signature) - 1  # which the signature does not cover
    cases = [
        (pdf, "Файл подлинный", 0, "identical"),
        (pdf.replace(b"%PDF-1.7", b"%PDF-1.6"), "байты отличаются", 1, "altered"),
        (flipped(pdf, len(pdf[:padding].rstrip(b"0")) - 9), "байты отличаются", 1, "altered"),
        (flipped(pdf, padding), "байты отличаются", 1, "unknown"),
        (pdf + b"\n", "дописано", 1, "appended"),
        (updated(pdf), "дописано", 1, "appended"),
        (pdf[: len(pdf) // 20], "не выпускала", 1, "unknown"),
        (signing.sign(blank_pdf(), protocol.key, "Our key, but not in the register"), "не выпускала", 1, "unknown"),
        (b"not a PDF", "не выпускала", 1, "unknown"),
    ]
    for data, words, status, match in cases:
        assert words in page(protocol, data).text
        code, found = verified(data)
        assert (code, found["match"], found["valid"]) == (status, match, status == 0)
    assert "охватывает не весь файл" in verified(updated(pdf), as_json=False)[1]


def test_a_row_in_the_register_does_not_excuse_a_broken_signature(issue, verified):
    protocol = issue()
    forged = protocol.path.read_bytes().replace(b"%PDF-1.7", b"%PDF-1.6")
    protocol.sha256 = files.checksum(forged)
    protocol.save()
    status, text = verified(forged, as_json=False)
    assert (status, "Подпись в PDF: нарушена" in text) == (1, True)


def test_a_file_proves_that_the_history_was_rewritten(lab, verified):
    protocol = lab.issued(stresses())
    pdf = protocol.path.read_bytes()
    status, found = verified(pdf)
    assert (status, found["history_holds"]) == (0, True)
    QuerySet(Link).update(digest="0" * 64)
    status, text = verified(pdf, as_json=False)
    assert (status, "историю переписали" in text) == (1, True)


def test_another_protocol_is_named(issue):
    first, second = issue(), issue()
    text = page(first, second.path.read_bytes()).text
    assert all(words in text for words in ("другой документ нашей лаборатории", second.number))
    assert "verdict-good" not in text


def test_superseded_and_withdrawn_protocols_fail(issue, verified):
    old, new = issue(), issue()
    old.superseded_at, new.replaces, new.reason = timezone.now(), old, "Тайна заказчика"
    new.withdrawn_at, new.withdrawal_reason = timezone.now(), "Тайна заказчика"
    old.save()
    new.save()
    for protocol, words in ((old, f"заменён документом № {new.number}"), (new, "отозван")):
        pdf = protocol.path.read_bytes()
        assert words in page(protocol).text
        assert "больше не действует" in page(protocol, pdf).text
        assert "Тайна" not in page(protocol).text
        status, text = verified(pdf, as_json=False)
        assert (status, words in text) == (1, True)
    assert new.token not in page(old).text


def test_a_compromise_is_said_but_the_register_still_vouches(lab, issue, verified):
    protocol = issue()
    services.revoke(lab.head, protocol.key_id, "Потерян ноутбук", compromised=True)
    assert "скомпрометирован" in page(protocol).text
    assert "ноутбук" not in page(protocol).text
    status, text = verified(protocol.path.read_bytes(), as_json=False)
    assert (status, "скомпрометирован" in text) == (0, True)


def test_uploads_are_bounded_and_an_unmade_file_matches_nothing(queue, monkeypatch):
    protocol = queue()
    monkeypatch.setattr(views, "SPARE_BYTES", 1000)
    assert [page(protocol, data).status_code for data in (b"", bytes(2000))] == [400, 413]
    assert all(words in page(protocol, b"%PDF").text for words in ("готовится", "не выпускала"))


@pytest.mark.parametrize(
    ("address", "neighbour", "other"),
    [("192.0.2.1", "::ffff:192.0.2.1", "192.0.2.2"), ("2001:db8::1", "2001:db8::2", "2001:db8:1::1")],
)
def test_an_address_may_ask_only_so_often(lab, monkeypatch, address, neighbour, other):
    monkeypatch.setattr(limits, "MOST_VIEWS", 2)

    def ask(source):
        return Browser(REMOTE_ADDR=source).get("/v/guess/").status_code

    assert [ask(source) for source in (address, address, neighbour, other)] == [404, 404, 429, 404]
    soon = limits.time.time() + limits.WINDOW_S + 1
    monkeypatch.setattr(limits.time, "time", lambda: soon)
    assert ask(address) == 404

import json
import subprocess
from io import BytesIO

import pytest
from django.core.exceptions import ValidationError
from django.template.loader import render_to_string
from pyhanko.keys import load_certs_from_pemder_data
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import validate_pdf_signature
from pyhanko_certvalidator import ValidationContext

from labtests import journals
from labtests.gost.methods import calculate
from labtests.models import Status
from labtests.protocols import issuing
from labtests.protocols.models import Protocol
from labtests.protocols.rendering import OwnFiles, page
from labtests.signatures.models import Key
from projects import services
from projects.history import chain

from ..conftest import PASSWORD
from ..journals import compressed, physical, sheared, stresses


def poppler(*command):
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout


def text_of(path):
    return " ".join(poppler("pdftotext", "-layout", path, "-").split())


def attached(protocol):
    target = protocol.path.with_suffix(".json")
    poppler("pdfdetach", "-savefile", "journal.json", "-o", target, protocol.path)
    return json.loads(target.read_text())


def scanned(protocol):
    """What a phone reads from the printed pages."""
    poppler("pdftoppm", "-r", "110", "-gray", protocol.path, protocol.path.with_suffix(""))
    pages = protocol.path.parent.glob(f"{protocol.path.stem}-*.pgm")
    return poppler("zbarimg", "--raw", "-q", "--nodbus", "-Sdisable", "-Sqrcode.enable", *pages).strip()


def sign(lab, series, password=PASSWORD):
    form = {"seen": series.inputs_version, "password": password}
    return lab.browser(lab.head).post(f"/series/{series.pk}/sign/", form, follow=True)


def test_the_protocol_says_what_the_standards_require(lab, settings):
    lab.approved(physical())
    journal = stresses()
    journal["specimens"][0] = sheared([0, 1, 2], [0, 0.28, 0.25])["specimens"][0]
    protocol = lab.issued(journal)
    text = text_of(protocol.path)
    required = [
        *("Грунтовая лаборатория", "Улица Тестовая, 1", "Мостострой", "Мост через реку", "ГОСТ 12248-2010"),
        *("П-1", "Скв. 1, 2,0 м", "ИГЭ 2а", "ненарушенное", "Суглинок тяжёлый", "01.03.2024 — 04.03.2024"),
        *("1,92", "φ 22", "c 0,030 МПа", "0,28", "График τ = f(σ)", "(п. 5.1.4.10)", "Имя technician"),
        *(
            "Документ подписан электронной подписью",
            protocol.key.serial,
            "только к испытанной пробе",
            "Конец протокола",
        ),
    ]
    assert [words for words in required if words not in text] == []
    assert text.count(f"Протокол № {protocol.number} от") == text.count("Страница ")
    assert "Демонстрация" not in text
    assert "(A4)" in poppler("pdfinfo", protocol.path)
    assert len(poppler("pdfimages", "-list", protocol.path).splitlines()) == 2  # a header and no rasters
    assert scanned(protocol) == f"{settings.PUBLIC_URL}/v/{protocol.token}/"


def test_the_signature_is_pades_and_chains_to_the_laboratory(lab, tmp_path):
    lab.head.full_name = "Имя руководителя, которое длиннее тридцати двух букв"
    lab.head.save()
    protocol, browser = lab.issued(compressed()), lab.browser(lab.client)
    verdict = poppler("pdfsig", protocol.path)
    assert all(words in verdict for words in ("Signature is Valid", "Total document signed", "ETSI.CAdES.detached"))
    roots = list(load_certs_from_pemder_data(browser.get("/protocols/authority.crt").getvalue()))
    data = browser.get(protocol.file_url).getvalue()
    signature = PdfFileReader(BytesIO(data)).embedded_signatures[0]
    assert validate_pdf_signature(signature, ValidationContext(trust_roots=roots)).bottom_line
    (tmp_path / "forged.pdf").write_bytes(data.replace(b"%PDF-1.7", b"%PDF-1.6"))
    assert "Digest Mismatch" in poppler("pdfsig", tmp_path / "forged.pdf")
    assert all("ENCRYPTED PRIVATE KEY" in key.private_key for key in Key.objects.all())


def test_signing_asks_for_the_password_and_happens_once(lab):
    series = lab.submitted(stresses())
    assert "Неверный пароль" in sign(lab, series, "wrong").text
    assert lab.settle(series).status == Status.SUBMITTED
    sign(lab, series)
    assert "Сейчас это сделать нельзя" in sign(lab, series).text
    assert (lab.settle(series).status, Protocol.objects.count()) == (Status.ISSUED, 1)


def test_no_protocol_without_a_client(lab):
    series = lab.submitted(stresses())
    lab.site.client = None
    lab.site.save()
    assert "Укажите заказчика" in sign(lab, series).text
    assert (lab.settle(series).status, Protocol.objects.count()) == (Status.SUBMITTED, 0)


def test_a_result_cannot_be_signed_while_its_samples_properties_are_being_computed(lab):
    properties, series = lab.draft(physical()), lab.approved(compressed())
    journals.save(lab.technician, properties.pk, properties.version, physical(w_pct=25))
    with pytest.raises(ValidationError, match="не завершён"):
        issuing.issue(lab.head, series.pk, series.inputs_version)


def test_the_client_sees_a_protocol_only_once_its_file_exists(lab):
    series, browser = lab.approved(stresses()), lab.browser(lab.client)
    protocol = issuing.issue(lab.head, series.pk, series.inputs_version)
    assert protocol.number not in browser.get("/protocols/").text
    assert browser.get(protocol.file_url).status_code == 404
    lab.settle(protocol)
    assert protocol.number in browser.get("/protocols/").text


def test_numbers_follow_on_and_a_signer_keeps_one_key(lab):
    first, second = lab.issued(stresses()), lab.issued(physical())
    assert (first.ordinal, second.ordinal, first.key) == (1, 2, second.key)


def test_what_was_signed_is_what_is_printed_whatever_changes_later(lab):
    properties, series = lab.draft(physical()), lab.approved(compressed())
    protocol = issuing.issue(lab.head, series.pk, series.inputs_version)
    lab.sample.number = "Другой номер"
    services.save(lab.technician, lab.sample)
    lab.save(properties, physical(rho_g_cm3=1.632))
    text = text_of(lab.settle(protocol).path)
    assert "0,340" in text
    assert "Другой номер" not in text
    assert series.characteristics.get(code="m0_per_mpa").value == pytest.approx(0.34)
    [test] = attached(lab.settle(protocol))["tests"]
    assert calculate(test["journal"]).specimens[0].values["m0_per_mpa"] == pytest.approx(0.34)
    assert test["result"]["specimens"][0]["values"]["m0_per_mpa"] == pytest.approx(0.34)


def test_an_altered_file_is_not_handed_out(lab):
    protocol = lab.issued(physical())
    protocol.path.write_bytes(protocol.path.read_bytes() + b" ")
    assert lab.browser(lab.client).get(protocol.file_url).status_code == 503


def test_a_preview_is_marked_and_users_text_stays_text(lab, tmp_path):
    lab.site.is_synthetic, lab.site.name = True, "<b>Мост</b> & <img src=x>"
    lab.site.save()
    series = lab.draft(stresses())
    (tmp_path / "preview.pdf").write_bytes(
        lab.browser(lab.head).get(f"/series/{series.pk}/protocol-preview/").getvalue()
    )
    text = text_of(tmp_path / "preview.pdf")
    assert all(words in text for words in ("не подписан", "синтетические данные", "<b>Мост</b> & <img src=x>"))
    assert "электронной подписью" not in text


def test_a_document_loads_no_file_but_ours(tmp_path):
    (tmp_path / "other.css").write_text("")
    with pytest.raises(ValueError, match="not one of our files"):
        OwnFiles().fetch((tmp_path / "other.css").as_uri())


def test_the_printable_journal_holds_what_is_typed_even_with_mistakes(lab, tmp_path):
    series = lab.draft(sheared(["0", "1,25"], ["0", "ошибка"]))
    (tmp_path / "form.pdf").write_bytes(lab.browser(lab.technician).get(f"/series/{series.pk}/form/").getvalue())
    text = text_of(tmp_path / "form.pdf")
    assert all(words in text for words in ("Журнал испытания", "П-1", "1,25 ошибка", "Исполнитель"))


def test_a_protocol_over_many_samples_keeps_conditions_apart_and_reads_no_record(lab, django_assert_num_queries):
    deep = lab.new_sample(depth_m=5)
    wide = compressed(modulus_range_mpa=[0.2, 0.4])  # Eoed = 0.2/(0.6/25)
    rows = [lab.approved(physical()), lab.submitted(compressed()), lab.submitted(wide, deep)]
    protocol = issuing.issue_many(lab.head, {series.pk: series.inputs_version for series in rows})
    with django_assert_num_queries(0):
        template, context = page(protocol.contents | {"annexes": True})
        assert "Приложение 3. Проба П-2" in render_to_string(template, context)
    [table] = context["sections"][1]["tables"]
    moduli = [[cell for head, cell in zip(table.heads, row[2], strict=True) if "oed" in head] for row in table.rows]
    assert moduli == [["5,0", "—"], ["—", "8,3"]]
    protocol = lab.settle(protocol)
    text = text_of(protocol.path)
    required = [
        *("Грунтовая лаборатория", "Мостострой", "ГОСТ 12248-2010", "Суглинок тяжёлый", "01.03.2024 — 04.03.2024"),
        *("1,92", "0,340", "Отклонения от метода", "Имя technician", "испытанным пробам", "Конец протокола"),
    ]
    assert [words for words in required if words not in text] == []
    assert [test["sample"] for test in attached(protocol)["tests"]] == ["П-1", "П-1", "П-2"]
    assert chain.holds(**attached(protocol)["history"])

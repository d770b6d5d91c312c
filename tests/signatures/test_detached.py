import base64
import random

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from labtests import files
from labtests.signatures import cms, containers, detached, health, openssl

from .pki import Gost

DOCUMENT = b"%PDF-1.7\nline ends\r\nmust survive\n\x00\xff"


@pytest.fixture(scope="module")
def authority(tmp_path_factory):
    if not openssl.has_engine():
        pytest.skip("OpenSSL has no GOST engine")
    return Gost(tmp_path_factory.mktemp("gost"))


@pytest.fixture
def gost(authority, settings, tmp_path):
    settings.GOST_ROOTS = tmp_path / "roots"
    settings.GOST_ROOTS.mkdir()
    (settings.GOST_ROOTS / "root.cer").write_bytes(authority.run("x509 -in root.pem -outform DER"))
    (settings.GOST_ROOTS / "middle.pem").write_bytes(authority.run("x509 -in middle.pem -text"))
    return authority


def test_two_signers_with_keys_of_256_and_512_bits(gost):
    short, long = sorted(cms.verify(gost.sign(DOCUMENT, "short", "long"), DOCUMENT), key=lambda signer: signer.bits)
    assert (short.name, short.position, short.organisation) == ("Первая Анна", "Директор", "ООО Грунт")
    assert (short.issuer, short.bits, long.issuer, long.bits) == ("Промежуточный УЦ", 256, "Корневой УЦ", 512)
    assert int(long.serial, 16) == int(gost.run("x509 -in long.pem -noout -serial").split(b"=")[1], 16)
    assert short.valid_from <= short.signed_at <= timezone.now()


def test_der_base64_and_pem(gost):
    der, pem = gost.sign(DOCUMENT, "short"), gost.sign(DOCUMENT, "short", options="-outform PEM")
    lines = base64.encodebytes(der).decode().replace("\n", "\r\n")
    for data in (base64.b64encode(der), lines.encode("utf-8-sig"), lines.encode("utf-16"), pem):
        assert [signer.name for signer in cms.verify(data, DOCUMENT)] == ["Первая Анна"]


@pytest.mark.parametrize(
    ("document", "signers", "options", "words"),
    [
        (DOCUMENT + b" ", ["short"], "", "не подходит к этому PDF"),
        (DOCUMENT + b" ", ["short"], "-noattr", "не подходит к этому PDF"),
        (b"other content", ["short"], "-nodetach", "присоединённая"),
        (DOCUMENT, ["stranger"], "", "не восходит"),
        (DOCUMENT, ["short", "stranger"], "", "не восходит"),
        (DOCUMENT, ["expired"], "", "Истёк срок"),
        (DOCUMENT, ["cipher"], "", "не разрешает"),
        (DOCUMENT, ["short"], "-nocerts", "нет сертификата"),
    ],
    ids=range(8),
)
def test_a_signature_is_refused_with_its_reason(gost, document, signers, options, words):
    with pytest.raises(ValidationError, match=words):
        cms.verify(gost.sign(document, *signers, options=f"-outform DER {options}"), DOCUMENT)


def test_a_trusted_signer_must_still_sign_by_gost(gost):
    gost.make("rsa", "/CN=RSA", "root", key="rsa:1024")
    with pytest.raises(ValidationError, match="не по ГОСТ"):
        cms.verify(gost.sign(DOCUMENT, "short", "rsa"), DOCUMENT)


def test_damaged_files_are_refused(gost, monkeypatch):
    monkeypatch.setattr(openssl, "has_engine", lambda: True)
    der, chance = gost.sign(DOCUMENT, "short"), random.Random(1)
    flipped = [der[:at] + bytes([der[at] ^ 1]) + der[at + 1 :] for at in chance.sample(range(-60, -1), 3)]
    for data in (b"", DOCUMENT, der[:300], der + b"more", (gost.folder / "short.pem").read_bytes(), *flipped):
        with pytest.raises(ValidationError):
            cms.verify(data, DOCUMENT)


def test_only_the_configured_roots_are_trusted(gost, settings, monkeypatch):
    monkeypatch.setenv("SSL_CERT_FILE", str(gost.folder / "root.pem"))
    settings.GOST_ROOTS = gost.folder / "middle.pem"
    with pytest.raises(ValidationError, match="не восходит"):
        cms.verify(gost.sign(DOCUMENT, "short"), DOCUMENT)


def test_a_gost_container_is_sent_to_the_token(gost):
    for ciphers in ("", "-keypbe gost89 -certpbe gost89 -macalg md_gost12_256"):
        data = gost.run(f"pkcs12 -export -in short.pem -inkey short.key -passout pass:secret {ciphers}")
        with pytest.raises(ValidationError, match=r"[Кк]люч ГОСТ"):
            containers.read(data, "secret")


def test_signatures_are_attached_shown_and_delivered(lab, gost, issue, monkeypatch):
    protocol, head, client = issue(), lab.browser(lab.head), lab.browser(lab.client)
    pdf, name = protocol.path.read_bytes(), protocol.file_name
    first, second = gost.sign(pdf, "short", options="-outform PEM"), gost.sign(pdf, "long")
    uploads = [SimpleUploadedFile("a.sig", data) for data in (first, gost.sign(DOCUMENT, "long"), first)]
    page = head.post(f"/protocols/{protocol.pk}/signatures/", {"files": uploads}, follow=True).text
    assert all(words in page for words in ("приложена: Первая Анна", "не подходит к этому PDF", "уже приложена"))
    uploads = [SimpleUploadedFile(f"{stem}.sig", second) for stem in (name, "Другой.pdf")]
    page = head.post("/signatures/", {"files": uploads}).text
    assert all(words in page for words in ("приложена: Второй &lt;b&gt;Борис", "с таким именем файла нет"))

    assert [(name, item.path.read_bytes()) for name, item in detached.named(protocol)] == [
        (f"{name}.sig", first),
        (f"{name}.2.sig", second),
    ]
    assert {files.checksum(first), files.checksum(second)} < {checksum for _, checksum in files.kept()}
    with monkeypatch.context() as patch:
        patch.setattr(openssl, "has_engine", lambda: False)
        assert dict(health.problems()) == {openssl.NO_ENGINE: True}
    page, signature = client.get(protocol.get_absolute_url()).text, protocol.detached_signatures.first()
    assert all(words in page for words in ("Первая Анна", "Промежуточный УЦ", "не является сертифицированным"))
    assert client.get(signature.get_absolute_url()).getvalue() == first
    assert "Первая Анна, сертификат" in head.get(f"/history/protocol/{protocol.pk}/").text
    assert "Первая Анна" in client.get(f"/v/{protocol.token}/").text
    signature.path.write_bytes(second)
    assert client.get(signature.get_absolute_url()).status_code == 503

    protocol.withdrawn_at = timezone.now()
    protocol.save()
    with pytest.raises(ValidationError, match="отозван"):
        detached.attach(lab.head, protocol.pk, gost.sign(pdf, "short", "long"))


@pytest.mark.parametrize(
    ("variable", "words"),
    [("OPENSSL_ENGINES", "libengine-gost-openssl"), ("PATH", "libengine-gost-openssl"), (None, "GRUNTWEB_GOST_ROOTS")],
)
def test_without_the_engine_or_roots_nothing_is_accepted(lab, gost, issue, settings, monkeypatch, variable, words):
    protocol = issue()
    data = gost.sign(protocol.path.read_bytes(), "short")
    assert not dict(health.problems())
    if variable:
        monkeypatch.setenv(variable, str(settings.GOST_ROOTS))
    else:
        (settings.GOST_ROOTS / "root.cer").unlink()
        (settings.GOST_ROOTS / "middle.pem").write_text("not a certificate")
    with pytest.raises(ValidationError, match=words):
        detached.attach(lab.head, protocol.pk, data)
    assert list(detached.named(protocol)) == []
    assert words in lab.browser(lab.head).get(protocol.get_absolute_url()).text
    assert [fault for text, fault in health.problems() if words in text] == [False]

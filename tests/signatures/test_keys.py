import subprocess
from datetime import timedelta

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import pkcs12
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone
from pyhanko.pdf_utils.reader import PdfFileReader

from labtests.signatures import containers, health, keys, services, signing
from labtests.signatures.models import Key
from projects.accounts.models import Role
from projects.history.models import Change

from ..conftest import PASSWORD
from .conftest import blank_pdf
from .pki import certificate, container, rsa_key


def later(monkeypatch, days):
    moment = timezone.now() + timedelta(days=days)
    monkeypatch.setattr(timezone, "now", lambda: moment)


def unmatched(key, certificates):
    return pkcs12.serialize_key_and_certificates(
        b"", key, None, certificates, serialization.BestAvailableEncryption(b"secret")
    )


def test_an_uploaded_key_signs_with_its_chain_and_is_kept_encrypted(lab, issue, verified):
    chain = [certificate(name, rsa_key("authority"), name) for name in ("Лишний", "Внешний УЦ")]
    browser = lab.browser(lab.head)

    def upload(password):
        file = SimpleUploadedFile("key.p12", container(chain=chain))
        return browser.post("/keys/upload/", {"container": file, "passphrase": "secret", "password": password})

    assert "Неверный пароль" in upload("wrong").text
    assert not Key.objects.exists()
    assert upload(PASSWORD).status_code == 302
    protocol = issue()
    assert (protocol.key.name, protocol.key.outside_issuer) == ("Владелец Ключа", "Внешний УЦ")
    with protocol.path.open("rb") as file:
        (above,) = PdfFileReader(file).embedded_signatures[0].other_embedded_certs
    assert above.subject.native["common_name"] == "Внешний УЦ"
    assert "Signature is Valid" in subprocess.run(["pdfsig", protocol.path], capture_output=True, text=True).stdout
    assert verified(protocol.path.read_bytes())[0] == 0
    assert all(name in browser.get(f"/v/{protocol.token}/").text for name in ("Имя head", "Владелец Ключа"))
    assert protocol.key.private_key.startswith("-----BEGIN ENCRYPTED PRIVATE KEY")
    seen = str(list(Change.objects.values_list("before", "after"))) + browser.get("/keys/").text
    assert "PRIVATE KEY" not in seen
    assert protocol.key.serial in seen


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: b"not a container", "не контейнер"),
        (lambda: container()[:-40], "не контейнер"),
        (lambda: container(days=(-10, -1)), "истёк"),
        (lambda: container(days=(2, 10)), "начнёт действовать"),
        (lambda: container(rsa_key("weak", 1024)), "1024 бит"),
        (lambda: container(ec.generate_private_key(ec.SECP256R1())), "Нужен ключ RSA"),
        (lambda: container(extension=x509.KeyUsage(False, False, True, *[False] * 6)), "не разрешает"),
        (lambda: container(extension=x509.ExtendedKeyUsage([x509.OID_SERVER_AUTH])), "не разрешает"),
        (lambda: unmatched(rsa_key("signer"), [certificate("Другой", rsa_key("authority"))]), "на другой ключ"),
        (lambda: unmatched(None, [certificate("Другой", rsa_key("authority"))]), "нет закрытого ключа"),
    ],
)
def test_a_container_is_refused_with_its_reason(make, words):
    with pytest.raises(ValidationError, match=words):
        containers.read(make(), "secret")


@pytest.mark.parametrize("password", ["", "wrong", "secret\0"])
def test_a_container_needs_its_password(password):
    with pytest.raises(ValidationError, match="пароль неверен"):
        containers.read(container(), password)


def test_a_replaced_key_signs_its_queue_and_its_protocols_outlive_it(lab, queue, issue, verified, monkeypatch):
    queued = queue()
    assert lab.browser(lab.head).post("/keys/new/", {"password": PASSWORD}).status_code == 302
    old, new = lab.settle(queued), issue()
    assert old.key != new.key
    later(monkeypatch, 6 * 365)
    assert [verified(protocol.path.read_bytes())[0] for protocol in (old, new)] == [0, 0]
    assert keys.key_for(lab.head, "Лаборатория").valid_until > timezone.now()


def test_a_revoked_key_signs_nothing_more(lab, queue, issue, verified):
    old, queued, browser = issue(), queue(), lab.browser(lab.head)
    url = f"/keys/{old.key_id}/revoke/"
    assert "ждут подписи этим ключом: 1" in browser.get(url).text
    assert "Неверный пароль" in browser.post(url, {"reason": "Смена должности", "password": "wrong"}).text
    browser.post(url, {"reason": "Смена должности", "password": PASSWORD})
    queued = lab.settle(queued)
    assert (queued.sha256, queued.key.private_key) == ("", "")
    assert "отозван" in queued.failure
    with pytest.raises(ValidationError, match="отозван"):
        signing.sign(blank_pdf(), old.key, "with a copy read before the revocation")
    with pytest.raises(ValidationError, match="отозван"):
        queue()
    assert verified(old.path.read_bytes())[0] == 0
    services.renew(lab.head)
    assert issue().state == "standing"


def test_who_may_revoke_and_how_often(lab):
    key = services.upload(lab.head, container(), "secret")
    with pytest.raises(PermissionDenied):
        services.revoke(lab.user("deputy", Role.HEAD), key.pk, "Чужой ключ")
    with pytest.raises(ValidationError, match="причину"):
        services.revoke(lab.admin, key.pk, " \0 ")
    services.revoke(lab.admin, key.pk, "Увольнение")
    services.revoke(lab.admin, key.pk, "Нашлась копия", compromised=True)
    with pytest.raises(ValidationError, match="уже отозван"):
        services.revoke(lab.admin, key.pk, "Обошлось")
    assert lab.settle(key).compromised
    with pytest.raises(ValidationError, match="уже был отозван"):
        services.upload(lab.head, container(), "secret")


def test_revoking_the_authority_revokes_what_it_issued(lab):
    key = services.renew(lab.head)
    services.revoke(lab.admin, key.issuer_id, "Украден сервер", compromised=True)
    assert lab.settle(key).compromised
    assert services.renew(lab.head).issuer != key.issuer


def test_an_expired_uploaded_key_is_not_swapped_in_silence(lab, monkeypatch):
    services.upload(lab.head, container(days=(-1, 10)), "secret")
    assert not any("Ключ" in text or "истёк" in text for text, _ in health.problems())
    later(monkeypatch, 11)
    with pytest.raises(ValidationError, match="истёк"):
        keys.key_for(lab.head, "Лаборатория")
    assert Key.objects.count() == 1
    assert [fault for text, fault in health.problems() if "истёк" in text] == [False]


def test_a_lost_secret_is_named_and_a_new_key_mends_it(lab, settings):
    services.renew(lab.head)
    settings.SIGNING_SECRET = "another"
    with pytest.raises(ValidationError, match="signing-secret"):
        keys.key_for(lab.head, "Лаборатория")
    assert services.renew(lab.head) == keys.key_for(lab.head, "Лаборатория")


def test_a_key_is_decrypted_once_for_many_files(lab, monkeypatch):
    key = services.renew(lab.head)
    signing.sign(blank_pdf(), key, "first")
    for loader in ("load_pem_private_key", "load_der_private_key"):
        monkeypatch.delattr(serialization, loader)
    assert b"/ETSI.CAdES.detached" in signing.sign(blank_pdf(), key, "second").replace(b"#2E", b".")

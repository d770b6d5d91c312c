"""Other people's keys and certificates."""

import os
import subprocess
from datetime import UTC, datetime, timedelta
from functools import cache

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import pkcs12

from labtests.signatures.openssl import CONFIGURATION


@cache
def rsa_key(name, bits=2048):
    return rsa.generate_private_key(65537, bits)


def certificate(name, key, issuer="Внешний УЦ", days=(-1, 365), extension=None):
    start, end = (datetime.now(UTC) + timedelta(days=offset) for offset in days)
    subject, above = (x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, text)]) for text in (name, issuer))
    builder = x509.CertificateBuilder(above, subject, key.public_key(), x509.random_serial_number(), start, end)
    if extension:
        builder = builder.add_extension(extension, critical=True)
    return builder.sign(rsa_key("authority"), hashes.SHA256())


def container(key=None, chain=None, **options):
    key = key or rsa_key("signer")
    own = certificate("Владелец Ключа", key, **options)
    return pkcs12.serialize_key_and_certificates(b"", key, own, chain, serialization.BestAvailableEncryption(b"secret"))


class Gost:
    """A root, an intermediate authority and signers, made by OpenSSL's engine."""

    EXTENSIONS = "[ca]\nbasicConstraints=CA:TRUE\n[signer]\nkeyUsage=nonRepudiation\n[cipher]\nkeyUsage=keyAgreement\n"

    def __init__(self, folder):
        self.folder = folder
        (folder / "openssl.cnf").write_text(CONFIGURATION + self.EXTENSIONS)
        self.make("root", "/CN=Корневой УЦ", None, "ca", 512)
        self.make("middle", "/CN=Промежуточный УЦ", "root", "ca")
        self.make("short", "/CN=ООО Грунт/O=ООО Грунт/SN=Первая/GN=Анна/title=Директор/INN=007700000000", "middle")
        self.make("long", "/CN=Второй <b>Борис", "root", bits=512)
        self.make("stranger", "/CN=Посторонний", None)
        self.make("expired", "/CN=Просроченный", "root", days=-1)
        self.make("cipher", "/CN=Шифровальщик", "root", "cipher")

    def run(self, words, *more):
        environment = os.environ | {"OPENSSL_CONF": "openssl.cnf"}
        command = ["openssl", *words.split(), *more]
        return subprocess.run(command, cwd=self.folder, env=environment, capture_output=True, check=True).stdout

    def make(self, name, subject, issuer, kind="signer", bits=256, days=30, key=""):
        key = key or f"gost2012_{bits} -pkeyopt paramset:A"
        self.run(f"req -new -newkey {key} -nodes -keyout {name}.key -out request -utf8 -subj", subject)
        by = f"-CA {issuer}.pem -CAkey {issuer}.key" if issuer else f"-signkey {name}.key"
        self.run(f"x509 -req -in request {by} -days {days} -extfile openssl.cnf -extensions {kind} -out {name}.pem")

    def sign(self, document, *signers, options="-outform DER"):
        (self.folder / "document").write_bytes(document)
        by = " ".join(f"-signer {name}.pem -inkey {name}.key" for name in signers)
        return self.run(f"cms -sign -binary -in document {by} {options}")

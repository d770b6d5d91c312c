"""OpenSSL with the GOST engine, and the roots that it is to trust."""

import base64
import os
import re
import subprocess
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from cryptography import x509
from django.conf import settings
from django.core.exceptions import ValidationError

from . import certificates

CONFIGURATION = """\
openssl_conf = main
[main]
engines = engines
[engines]
gost = gost
[gost]
engine_id = gost
default_algorithms = ALL
"""
NO_ENGINE = (
    "На сервере нет OpenSSL с модулем ГОСТ, поэтому подписи ГОСТ не проверяются и не принимаются. "
    "Установите пакеты openssl и libengine-gost-openssl (так они называются в Debian и Ubuntu)."
)
NO_ROOTS = (
    "Не заданы корневые сертификаты, поэтому подписи ГОСТ не проверяются и не принимаются. Положите корневые и "
    "промежуточные сертификаты удостоверяющих центров в папку gost-roots в папке данных "
    "или укажите путь к ним в переменной GRUNTWEB_GOST_ROOTS."
)
_ARMOUR = re.compile(r"-----BEGIN [^-\n]+-----([^-]*)-----END [^-\n]+-----")


@dataclass(frozen=True)
class Outcome:
    succeeded: bool
    errors: str
    written: bytes  # the file named "out"


def run(arguments: str, inputs: Mapping[str, bytes]) -> Outcome:
    """Run in a folder of its own. The engine is loaded into that process only, and no user's text is an argument."""
    with tempfile.TemporaryDirectory() as scratch:
        for name, data in {**inputs, "openssl.cnf": CONFIGURATION.encode(), "out": b""}.items():
            Path(scratch, name).write_bytes(data)
        environment = os.environ | {"OPENSSL_CONF": str(Path(scratch, "openssl.cnf"))}
        try:
            done = subprocess.run(
                ["openssl", *arguments.split()],
                cwd=scratch,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.PIPE,
                timeout=20,
                check=False,
            )
        except (FileNotFoundError, PermissionError):
            return Outcome(False, "", b"")
        except subprocess.TimeoutExpired:
            raise ValidationError("OpenSSL не ответил вовремя. Повторите попытку.") from None
        return Outcome(done.returncode == 0, done.stderr.decode(errors="replace"), Path(scratch, "out").read_bytes())


def has_engine() -> bool:
    return run("dgst -md_gost12_256", {}).succeeded


def decode(data: bytes) -> list[bytes]:
    """The objects in a file of DER, bare Base64 or PEM. Raises ValueError for anything else."""
    if data[:1] == b"\x30" and data[1:2] >= b"\x80":
        return [data]
    text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig", errors="replace")
    return [base64.b64decode("".join(body.split()), validate=True) for body in _ARMOUR.findall(text) or [text]]


def roots() -> tuple[list[x509.Certificate], list[Path]]:
    """The configured certificates, and the files in which none could be read."""
    place: Path = settings.GOST_ROOTS
    found, unread = [], []
    for path in sorted(place.rglob("*")) if place.is_dir() else [place]:
        if not path.is_file() or path.name.startswith("."):
            continue
        try:
            found += [x509.load_der_x509_certificate(der) for der in decode(path.read_bytes())]
        except (OSError, *certificates.MALFORMED):
            unread.append(path)
    return found, unread


def missing() -> list[str]:
    """What must be installed before a GOST signature can be verified."""
    return [*([] if has_engine() else [NO_ENGINE]), *([] if roots()[0] else [NO_ROOTS])]

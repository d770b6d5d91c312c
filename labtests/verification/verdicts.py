"""Whether a file is a protocol that this laboratory issued. It is compared by checksums and never parsed."""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Literal

from django.core.exceptions import ValidationError

from .. import files
from ..protocols.models import Protocol, State

Match = Literal["identical", "appended", "altered", "unknown"]
_MOST_ENDS = 200
_UNKNOWN = (
    "Лаборатория такого файла не выпускала. Это другой документ, подделка или копия, "
    "которую пересохранили или отсканировали."
)


@dataclass(frozen=True)
class Verdict:
    match: Match
    protocol: Protocol | None = None

    @property
    def good(self) -> bool:
        return self.match == "identical" and self.protocol is not None and self.protocol.state == State.STANDING

    @property
    def text(self) -> str:
        if self.protocol is None:
            return _UNKNOWN
        name = f"{self.protocol.title.lower()} {self.protocol}"
        if self.match == "appended":
            return f"Файл изменён. Это {name}, но после подписания в конец дописано содержимое."
        if self.match == "altered":
            return f"Файл изменён. Это {name}, но его байты отличаются от подписанных."
        if self.good:
            return f"Файл подлинный и совпадает с выпущенным до байта: {name} действует."
        return f"Файл подлинный, но больше не действует: {name} {standing(self.protocol)}."


def standing(protocol: Protocol) -> str:
    replacement = protocol.replacement
    return protocol.state_label.lower() + (f" документом {replacement}" if replacement else "")


def judge(data: bytes, expected: Protocol | None = None) -> Verdict:
    """A changed byte can be told from a different file only against the `expected` protocol."""
    issued = Protocol.objects.defer("contents")
    if same := issued.filter(sha256=files.checksum(data)).first():
        return Verdict("identical", same)
    if extended := issued.filter(sha256__in=list(_beginnings(data))).first():
        return Verdict("appended", extended)
    if expected and expected.sha256 and _resembles(data, expected):
        return Verdict("altered", expected)
    return Verdict("unknown")


def _beginnings(data: bytes) -> Iterator[str]:
    """The checksum of each part that could once have been the whole file."""
    digest, done = hashlib.sha256(), 0
    for end in islice(re.finditer(rb"%%EOF\n", data), _MOST_ENDS):
        digest.update(data[done : end.end()])
        done = end.end()
        yield digest.hexdigest()


def _resembles(data: bytes, protocol: Protocol) -> bool:
    """It carries the protocol's signature or, should the change be in that, all that precedes the signature."""
    try:
        original = files.read(protocol.path, protocol.sha256)
    except ValidationError:
        return False
    start = original.rfind(b"/Contents <")
    if start < 0:
        return False
    signature = original[start : original.find(b">", start)].rstrip(b"0")
    return data.startswith(original[:start]) or signature[-256:] in data

"""Whether the history, the records and the stored files are as they were written."""

from collections.abc import Iterator

from django.core.exceptions import ValidationError

from labtests import files
from labtests.models import Specimen
from labtests.protocols.models import Protocol
from projects.history import chain, digest, replay
from projects.snapshot import snapshot

from . import Found


def history() -> Iterator[Found]:
    chain.extend()
    with snapshot():
        yield from map(Found, chain.faults())
        for number, head in Protocol.objects.values_list("number", "contents__history").iterator():
            if head and not chain.holds(**head):
                yield Found(f"История переписана после выпуска протокола № {number}.")


def records() -> Iterator[Found]:
    with snapshot():
        yield from map(Found, replay.faults())
        for specimen in Specimen.objects.exclude(readings=None).select_related("readings").iterator(chunk_size=50):
            if digest.of(specimen.columns) != specimen.readings_digest:
                yield Found(f"Отсчёты образца {specimen} изменены в обход истории.")
        for protocol in Protocol.objects.exclude(contents_digest="").iterator(chunk_size=20):
            if digest.of(protocol.contents) != protocol.contents_digest:
                yield Found(f"Содержание протокола {protocol} изменено после подписи.")


def stored_files() -> Iterator[Found]:
    unread = set()
    for path, sha256 in dict(files.kept()).items():
        try:
            files.read(path, sha256)
        except ValidationError:
            unread.add(path)
    if unread:
        unread &= dict(files.kept()).keys()  # an upload may have been discarded meanwhile
    yield from (Found(f"Утерян или изменён файл {path}.") for path in sorted(unread))

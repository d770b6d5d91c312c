from typing import Any

from django.dispatch import receiver

from projects.accounts import links
from projects.web.request import Request

from .. import jobs
from ..protocols import signals
from ..protocols.models import Protocol
from . import downloads, notices
from .models import Download


@jobs.kind("password-resets", slow=True, urgent=True)
def send_resets(_: int) -> None:
    links.answer_resets()


@receiver(links.reset_asked)
def _reset_asked(**_: Any) -> None:
    send_resets.request(0)


@receiver([signals.ready, signals.withdrawn])
def _state_changed(protocol: Protocol, **_: Any) -> None:
    notices.note(protocol)


@receiver(signals.downloaded)
def _downloaded(protocol: Protocol, request: Request, **_: Any) -> None:
    downloads.record(request.user, request.META.get("REMOTE_ADDR", ""), protocol.site, Download.What.PDF, [protocol])

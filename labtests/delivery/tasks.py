from typing import Any

from django.dispatch import receiver

from projects.accounts import links

from .. import jobs


@jobs.kind("password-resets", slow=True)
def send_resets(_: int) -> None:
    links.answer_resets()


@receiver(links.reset_asked)
def _reset_asked(**_: Any) -> None:
    send_resets.request(0)

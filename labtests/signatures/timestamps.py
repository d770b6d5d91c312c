"""The optional RFC 3161 time stamp."""

from typing import Any
from urllib.parse import urlsplit

from django.core.cache import cache
from django.core.exceptions import ValidationError
from pyhanko.sign.timestamps import HTTPTimeStamper

from .health import TIMESTAMP_FAILURE
from .pades import stamped_at

TIMEOUT_S = 15


class NoTimestampError(ValidationError, OSError):
    """The first has its text shown to the signer. The second is an outage, after which the queue tries again."""


class Service(HTTPTimeStamper):
    def __init__(self, url: str) -> None:
        super().__init__(url, timeout=TIMEOUT_S)

    async def async_timestamp(self, message_digest: bytes, md_algorithm: str) -> Any:
        try:
            token = await super().async_timestamp(message_digest, md_algorithm)
        except Exception as error:  # the network's, the HTTP client's or the parser's
            raise self._failure(f"недоступна или не выдала метку ({_gist(error)})") from None
        if stamped_at(token, message_digest) is None:
            raise self._failure("выдала метку, которая не подходит к подписи")
        cache.delete(TIMESTAMP_FAILURE)
        return token

    def _failure(self, cause: str) -> NoTimestampError:
        message = f"Служба меток времени {urlsplit(self.url).hostname} {cause}. Без метки протокол не выпускается."
        cache.set(TIMESTAMP_FAILURE, message, None)
        return NoTimestampError(message)


def _gist(error: BaseException) -> str:
    """Not the error's text, which may repeat the address with its password."""
    cause = error.__cause__ or error
    status = getattr(cause, "status", 0)
    return f"HTTP {status}" if status >= 400 else type(cause).__name__

"""What `gruntweb check` looks at. Each check yields what it finds wrong."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from django.db import DatabaseError

from .. import outage


class Found(NamedTuple):
    """A fault stops work or casts doubt on data. Anything else is a remark."""

    text: str
    fault: bool = True


Check = Callable[[], Iterable[Found]]


def findings(check: Check) -> list[Found]:
    """A check that cannot be made is a fault, and does not stop the others."""
    try:
        return list(check())
    except (DatabaseError, OSError) as error:
        return [Found(f"Проверить не удалось. {outage.cause(error) or error}")]

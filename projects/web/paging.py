"""Pages of a table that may have millions of rows."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from django.core.paginator import Paginator
from django.db.models import QuerySet

MOST_COUNTED = 10_000
AHEAD = 4  # pages


class Pages(Paginator):  # type: ignore[type-arg]
    """Counts no further than MOST_COUNTED rows, or a few pages past the one asked for, so every page can be reached."""

    def __init__(self, rows: QuerySet[Any, Any], size: int, asked: str) -> None:
        super().__init__(rows, size)
        number = int(asked) if asked.isdecimal() and len(asked) < 10 else 1
        most = max(MOST_COUNTED, (number + AHEAD) * size)
        found = rows.order_by()[: most + 1].count()
        self._count, self.more = min(found, most), found > most
        self.current = self.get_page(number)

    @cached_property
    def count(self) -> int:
        return self._count

    def numbers(self) -> Iterator[int | str]:
        """For the links. Where there are more rows than were counted, there is no last page to link to."""
        for number in self.get_elided_page_range(self.current.number, on_ends=1):
            if self.more and isinstance(number, int) and number >= self.current.number + AHEAD - 1:
                yield from (number, str(self.ELLIPSIS))
                return
            yield number

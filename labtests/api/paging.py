"""Lists. They go by id, so that rows added meanwhile do not shift the pages."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, ClassVar, Generic, TypeVar

from django.db.models import Model, QuerySet
from django.http import Http404
from pydantic import Field, PrivateAttr
from rest_framework.request import Request
from rest_framework.utils.urls import replace_query_param

from projects.keys import fold
from projects.web.listing import MOST_WORDS

from ..query.question import LARGEST_PAGE, PAGE_SIZE
from .shapes import In, Out

M = TypeVar("M", bound=Model)
S = TypeVar("S", bound=Out)


class Page(Out, Generic[S]):
    count: int = Field(description="On all pages.")
    next: str | None
    previous: str | None
    results: list[S]

    @classmethod
    def model_parametrized_name(cls, params: tuple[Any, ...]) -> str:
        return f"{params[0].__name__}Page"


def address_of(request: Request) -> str:
    """Encoded afresh: Django would garble a query that was sent in raw UTF-8, as curl sends it."""
    return request.build_absolute_uri(f"?{request.query_params.urlencode()}")


def neighbours(address: str, number: int, has_next: bool) -> dict[str, Any]:
    return {
        "next": replace_query_param(address, "page", number + 1) if has_next else None,
        "previous": replace_query_param(address, "page", number - 1) if number > 1 else None,
    }


def each(show: Callable[[M], S]) -> Callable[[Sequence[M]], Iterable[S]]:
    return partial(map, show)


class Paged(In):
    """`lookups` maps each filter to its path in the model. `_address` is that of the request."""

    lookups: ClassVar[dict[str, str]] = {}
    _address: str = PrivateAttr("")

    page: int = Field(1, ge=1, lt=2**31)
    page_size: int = Field(PAGE_SIZE, ge=1, le=LARGEST_PAGE)

    def narrow(self, rows: QuerySet[M]) -> QuerySet[M]:
        for name, path in self.lookups.items():
            if (value := getattr(self, name)) is not None:
                rows = rows.filter(**{path: fold(value) if path.endswith("key") else value})
        return rows

    def of(self, rows: QuerySet[M], show: Callable[[Sequence[M]], Iterable[S]]) -> Page[S]:
        """`show` is given the page's rows together, to load what they need in bulk."""
        rows = self.narrow(rows).order_by("pk")
        return self._page(rows.count(), lambda part: show(list(rows[part])))

    def among(self, items: Sequence[S]) -> Page[S]:
        return self._page(len(items), items.__getitem__)

    def _page(self, count: int, take: Callable[[slice], Iterable[S]]) -> Page[S]:
        start, end = (self.page - 1) * self.page_size, self.page * self.page_size
        if start and start >= count:
            raise Http404
        results = list(take(slice(start, end)))
        return Page.model_construct(count=count, results=results, **neighbours(self._address, self.page, end < count))


class Searched(Paged):
    q: str = Field("", max_length=200, description="Words or parts of words, all of which must be found.")

    def narrow(self, rows: QuerySet[M]) -> QuerySet[M]:
        for word in fold(self.q).split()[:MOST_WORDS]:
            rows = rows.filter(search_key__contains=word)
        return super().narrow(rows)

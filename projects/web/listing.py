"""A table that searches, filters, sorts and paginates."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from operator import attrgetter
from typing import Any, Generic, TypeVar

from django.core.paginator import Paginator
from django.db.models import F, Model, Q, QuerySet
from django.utils import timezone
from django.utils.html import format_html

from ..keys import fold
from .request import Request

M = TypeVar("M", bound=Model)
PAGE_SIZE = 50
MOST_WORDS = 10


@dataclass(frozen=True)
class Column(Generic[M]):
    """`cell` gives text, which is escaped, or safe HTML. `sort` names fields, separated by spaces."""

    title: str
    cell: Callable[[M], object]
    sort: str = ""
    css: str = ""

    @property
    def key(self) -> str:
        return self.sort.partition(" ")[0]


class Listing(Generic[M]):
    def __init__(
        self,
        request: Request,
        rows: QuerySet[M],
        columns: Sequence[Column[M]],
        *,
        order: Sequence[str] = ("sort_key",),
        search: Sequence[str] = ("search_key",),
        filters: Any = None,
        empty: str = "Записей пока нет.",
        size: int = PAGE_SIZE,
        prepare: Callable[[Sequence[M]], None] | None = None,
    ) -> None:
        """`prepare` is given the page's rows before the columns are, to load what they need in bulk."""
        self.query = request.GET.get("q", "")
        for word in fold(self.query).split()[:MOST_WORDS]:
            rows = rows.filter(Q(*((f"{field}__contains", word) for field in search), _connector=Q.OR))
        self.filters = None
        if filters is not None:
            filterset = filters(request.GET, queryset=rows, request=request)
            self.filters, rows = filterset.form, filterset.qs if filterset.is_valid() else rows.none()
        self.sort = request.GET.get("sort", "")
        self.page = Paginator(rows.order_by(*self._chosen_order(columns), *order, "pk"), size).get_page(
            request.GET.get("page")
        )
        self.pages = list(self.page.paginator.get_elided_page_range(self.page.number, on_ends=1))
        narrowed = any(value for name, value in request.GET.items() if name not in ("sort", "page"))
        self.empty = "Ничего не найдено." if narrowed else empty
        self.headings = [self._heading(column) for column in columns]
        if prepare is not None:
            prepare(list(self.page))
        self.rows = [[(_or_dash(column.cell(row)), column.css) for column in columns] for row in self.page]

    def _chosen_order(self, columns: Sequence[Column[M]]) -> list[Any]:
        fields = next((column.sort for column in columns if column.key == self.sort.removeprefix("-")), "").split()
        return [(F(field).desc if self.sort.startswith("-") else F(field).asc)(nulls_last=True) for field in fields]

    def _heading(self, column: Column[M]) -> dict[str, Any]:
        direction = {column.key: "ascending", f"-{column.key}": "descending"}.get(self.sort) if column.key else None
        following = f"-{column.key}" if direction == "ascending" else column.key
        return {"title": column.title, "css": column.css, "sort": following, "direction": direction}


def _or_dash(value: object) -> object:
    return "—" if value is None or value == "" else value


def link(record: Any, url: str = "") -> str | None:
    return None if record is None else format_html('<a href="{}">{}</a>', url or record.get_absolute_url(), record)


def day(value: date | None) -> str | None:
    return None if value is None else f"{value:%d.%m.%Y}"


def moment(value: datetime | None) -> str | None:
    return None if value is None else f"{timezone.localtime(value):%d.%m.%Y %H:%M}"


def counted(title: str, annotation: str) -> Column[Any]:
    return Column(title, attrgetter(annotation), sort=annotation, css="num")

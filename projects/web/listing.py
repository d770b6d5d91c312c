"""A table that searches, filters, sorts and paginates."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from html import escape
from operator import attrgetter
from typing import Any, Generic, TypeVar

from django.db.models import F, Func, IntegerField, Model, Q, QuerySet, Subquery
from django.forms import BoundField
from django.utils import timezone
from django.utils.formats import localize
from django.utils.safestring import SafeString

from ..keys import fold
from .html import escaped, fill
from .paging import Pages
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
        self.query, unsearched = request.GET.get("q", ""), rows
        for word in fold(self.query).split()[:MOST_WORDS]:
            rows = rows.filter(Q(*((f"{field}__contains", word) for field in search), _connector=Q.OR))
        self.filters: list[str] = []
        if filters is not None:
            filterset = filters(request.GET, queryset=rows, request=request)
            rows = filterset.qs if filterset.is_valid() else rows.none()
            self.filters = [_select(field) for field in filterset.form]
        self.sort = request.GET.get("sort", "")
        # The page is chosen among bare ids, so that only its own rows are joined to what they show.
        self.ids = rows.order_by(*self._chosen_order(columns), *order, "pk").values_list("pk", flat=True)
        pages = Pages(self.ids, size, request.GET.get("page", ""))
        self.page, self.pages = pages.current, list(pages.numbers())
        ids = list(self.page)
        found = unsearched.in_bulk(ids)
        self.page.object_list = [found[pk] for pk in ids if pk in found]
        narrowed = any(value for name, value in request.GET.items() if name not in ("sort", "page"))
        self.empty = "Ничего не найдено." if narrowed else empty
        self.headings = [self._heading(column) for column in columns]
        if prepare is not None:
            prepare(list(self.page))
        self.rows = [[(_or_dash(column.cell(row)), column.css) for column in columns] for row in self.page]

    def body(self) -> SafeString:
        return self._rows_as('<td class="{0}">{2}</td>')

    def cards(self) -> SafeString:
        return self._rows_as('<td class="{0}" data-label="{1}"><div>{2}</div></td>')

    def _rows_as(self, pattern: str) -> SafeString:
        titles = [escape(heading["title"]) for heading in self.headings]
        lines = (
            "".join(pattern.format(css, title, _shown(cell)) for title, (cell, css) in zip(titles, row, strict=True))
            for row in self.rows
        )
        return SafeString("".join(f"<tr>{line}</tr>\n" for line in lines))

    def _chosen_order(self, columns: Sequence[Column[M]]) -> list[Any]:
        fields = next((column.sort for column in columns if column.key == self.sort.removeprefix("-")), "").split()
        return [(F(field).desc if self.sort.startswith("-") else F(field).asc)(nulls_last=True) for field in fields]

    def _heading(self, column: Column[M]) -> dict[str, Any]:
        direction = {column.key: "ascending", f"-{column.key}": "descending"}.get(self.sort) if column.key else None
        following = f"-{column.key}" if direction == "ascending" else column.key
        return {"title": column.title, "css": column.css, "sort": following, "direction": direction}


def _select(field: BoundField) -> str:
    """Django's widget renders two templates for each option, and a laboratory has hundreds of sites."""
    chosen, choices = str(field.value() or ""), field.field.widget.choices
    options = (
        f'<option value="{escaped(value)}"{" selected" * (str(value) == chosen)}>{escaped(label)}</option>'
        for value, label in choices
    )
    return fill(
        '<select name="{}" class="form-select form-select-sm{}" aria-label="{}">{}</select>',
        field.html_name,
        " is-invalid" if field.errors else "",
        field.label,
        SafeString("".join(options)),
    )


def _shown(cell: object) -> str:
    return escaped(cell if isinstance(cell, str | Model) else localize(cell))


def _or_dash(value: object) -> object:
    return "—" if value is None or value == "" else value


def link(record: Any, url: str = "") -> str | None:
    return None if record is None else fill('<a href="{}">{}</a>', url or record.get_absolute_url(), record)


def day(value: date | None) -> str | None:
    return None if value is None else f"{value:%d.%m.%Y}"


def moment(value: datetime | None) -> str | None:
    return None if value is None else f"{timezone.localtime(value):%d.%m.%Y %H:%M}"


def how_many(rows: QuerySet[Any]) -> Subquery:
    """For `annotate`, of rows tied to an `OuterRef`. Unlike `Count`, it is computed only for the rows shown."""
    return Subquery(rows.order_by().values(count=Func(template="COUNT(*)", output_field=IntegerField())))


def counted(title: str, annotation: str) -> Column[Any]:
    return Column(title, attrgetter(annotation), sort=annotation, css="num")

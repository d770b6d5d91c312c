from collections import defaultdict

from django.core.exceptions import ValidationError
from django.http import FileResponse, Http404
from drf_spectacular.utils import OpenApiParameter
from pydantic import Field
from rest_framework.request import Request

from projects.accounts.models import User

from ... import markup
from ...gost.catalogue import unpack
from ...query import files
from ...query.facts import soil_name
from ...query.measures import Measure
from ...query.question import PARAMETERS, ask
from ...query.search import Search
from ...query.table import Entry, Number, Table
from ...spreadsheets import XLSX
from ..downloads import attachment
from ..operations import operation
from ..paging import Page, address_of, neighbours
from ..shapes import Out
from .series import Status

_ABOUT = {
    "element": "Ids; `none` finds samples without one.",
    **dict.fromkeys(("depth_from", "depth_to"), "In metres."),
    "soil": "Words or parts of words in the soil's name.",
    "condition": "Such as `state=saturated`.",
    "status": "Of a series; also `counted` and `waiting`.",
    "range": "`characteristic:low:high`; either bound may be empty.",
    "column": "A characteristic's code, or a `key` from `columns`.",
    "sort": "A column, with `-` to descend.",
}
_TYPES = dict.fromkeys(("site", "borehole", "page", "page_size"), int) | {"depth_from": float, "depth_to": float}
_PARAMETERS = [
    OpenApiParameter(name, _TYPES.get(name, str), many=most > 1, description=_ABOUT.get(name, ""))
    for name, (_, most) in PARAMETERS.items()
]


class QueryColumn(Out):
    key: str
    code: str
    conditions: dict[str, str]
    title: str
    unit: str
    rounding_step: float


class QueryValue(Out):
    value: float | None = Field(description="Null unless `current`.")
    current: bool
    series: int
    specimen: int | None
    status: Status
    excluded: str | None = Field(description="Why an engineer keeps it out of statistics.")
    protocol: int | None


class QueryRow(Out):
    id: int = Field(description="Of the sample.")
    number: str
    in_situ: bool
    site: int
    site_code: str
    is_synthetic: bool
    borehole: int
    borehole_name: str
    element: int | None
    element_name: str | None
    depth_m: float
    depth_to_m: float | None
    soil_name: str | None
    structure: str
    description: str
    values: dict[str, list[QueryValue]] = Field(description="By the `key` of a column.")


class QueryPage(Page[QueryRow]):
    columns: list[QueryColumn]


@operation("GET query/", parameters=_PARAMETERS)
def query_samples(user: User, request: Request) -> QueryPage:
    """Find samples by their results, across sites

    Repeat a parameter to allow several values.
    """
    search = _search(user, request)
    question, table = search.question, Table(search)
    if table.page.number != question.page:
        raise Http404
    return QueryPage(
        count=table.page.paginator.count,
        columns=[_column(measure) for measure in table.columns],
        results=[_row(entry) for entry in table.entries],
        **neighbours(address_of(request), question.page, table.page.has_next()),
    )


@operation("GET query/xlsx/", media=XLSX, parameters=_PARAMETERS)
def download_query_xlsx(user: User, request: Request) -> FileResponse:
    """All that a query finds, as a workbook"""
    return _file(user, request, "xlsx", XLSX)


@operation("GET query/csv/", media="text/csv", parameters=_PARAMETERS)
def download_query_csv(user: User, request: Request) -> FileResponse:
    """The same as CSV"""
    return _file(user, request, "csv", "text/csv; charset=utf-8")


def _search(user: User, request: Request) -> Search:
    question = ask(user, request.query_params)
    unknown = {name: "Неизвестное поле." for name in request.query_params if name not in PARAMETERS}
    if question.errors or unknown:
        raise ValidationError(question.errors | unknown)
    return Search(user, question)


def _file(user: User, request: Request, kind: str, media: str) -> FileResponse:
    search = _search(user, request)
    if (count := search.samples.count()) > files.MOST_SAMPLES:
        raise ValidationError(f"В файл можно выгрузить до {files.MOST_SAMPLES} проб, а найдено {count}.")
    return attachment(files.write(search, kind, request.build_absolute_uri("/").rstrip("/")), f"query.{kind}", media)


def _column(measure: Measure) -> QueryColumn:
    item = measure.item
    return QueryColumn(
        key=measure.key,
        code=measure.code,
        conditions=unpack(measure.conditions),
        title=markup.plain(f"{item.title} ({measure.words})"),
        unit=item.unit,
        rounding_step=float(item.step),
    )


def _row(entry: Entry) -> QueryRow:
    sample, values = entry.sample, defaultdict(list)
    for line in entry.lines():
        for measure, number in line.items():
            values[measure.key].append(_value(number))
    return QueryRow.of(
        sample,
        site_code=sample.site.code,
        is_synthetic=sample.site.is_synthetic,
        borehole_name=sample.borehole.name,
        element_name=sample.element and sample.element.name,
        soil_name=soil_name(sample) or None,
        values=values,
    )


def _value(number: Number) -> QueryValue:
    source = number.source
    return QueryValue(
        value=None if source.stale else number.value,
        current=not source.stale,
        series=source.series,
        specimen=number.specimen,
        status=source.status,
        excluded=number.excluded or None,
        protocol=source.protocol.pk if source.protocol else None,
    )

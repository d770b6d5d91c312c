from collections import defaultdict
from typing import Any

from django.urls import reverse
from rest_framework.decorators import api_view
from rest_framework.exceptions import NotFound, ValidationError
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from projects.accounts.rights import Right, require
from projects.web.api import user_of

from .. import markup
from ..gost.catalogue import unpack
from .facts import soil_name
from .measures import Measure
from .question import PARAMETERS, ask
from .search import Search
from .table import Entry, Number, Table


def _search(request: Request) -> Search:
    user = user_of(request)
    require(user, Right.VIEW_RECORDS)
    question = ask(user, request.query_params)
    # A misspelt filter must not pass for one that matches everything.
    unknown = {name: "Такого параметра нет." for name in request.query_params if name not in PARAMETERS}
    if question.errors or unknown:
        raise ValidationError(question.errors | unknown)
    return Search(user, question)


@api_view(["GET"])
def rows(request: Request) -> Response:
    search = _search(request)
    table, address = Table(search), request.build_absolute_uri()
    page = table.page
    if page.number != search.question.page:
        raise NotFound(f"Страница: последняя имеет номер {page.number}.")
    return Response(
        {
            "count": page.paginator.count,
            "next": replace_query_param(address, "page", page.number + 1) if page.has_next() else None,
            "previous": replace_query_param(address, "page", page.number - 1) if page.has_previous() else None,
            "columns": [_column(measure) for measure in table.columns],
            "results": [_entry(entry) for entry in table.entries],
        }
    )


@api_view(["GET"])
def ids(request: Request) -> Response:
    """All the samples that match, by site."""
    by_site = defaultdict(list)
    for site, sample in _search(request).samples.order_by("pk").values_list("site", "pk"):
        by_site[site].append(sample)
    return Response({"sites": by_site})


def _column(measure: Measure) -> dict[str, Any]:
    item = measure.item
    return {
        "key": measure.key,
        "code": measure.code,
        "conditions": unpack(measure.conditions),
        "title": markup.plain(f"{item.title} ({measure.words})"),
        "unit": item.unit,
        "step": item.step,
    }


def _entry(entry: Entry) -> dict[str, Any]:
    sample, values = entry.sample, defaultdict(list)
    for line in entry.lines():
        for measure, number in line.items():
            values[measure.key].append(_number(number))
    return {
        "id": sample.pk,
        "number": sample.number,
        "url": sample.get_absolute_url(),
        "in_situ": sample.in_situ,
        "site": {"id": sample.site_id, "code": sample.site.code, "synthetic": sample.site.is_synthetic},
        "borehole": {"id": sample.borehole_id, "name": str(sample.borehole)},
        "element": sample.element and {"id": sample.element_id, "name": sample.element.name},
        "depth_m": sample.depth_m,
        "depth_to_m": sample.depth_to_m,
        "soil": soil_name(sample),
        "structure": sample.structure,
        "description": sample.description,
        "values": values,
    }


def _number(number: Number) -> dict[str, Any]:
    source = number.source
    return {
        "value": number.value,
        "series": source.series,
        "specimen": number.specimen,
        "status": source.status,
        "stale": source.stale,
        "excluded": number.excluded or None,
        "journal": reverse("series", args=[source.series]),
        "protocol": source.protocol and {"number": source.protocol.number, "url": source.protocol.file_url},
    }

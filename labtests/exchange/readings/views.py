from io import BytesIO

from django.http import FileResponse, Http404

from projects.accounts.rights import Right, require
from projects.accounts.scope import find
from projects.web.request import Request

from ...gost.methods import TESTS
from ...models import Series
from ...spreadsheets import XLSX
from .template import Template


def blank(request: Request, name: str) -> FileResponse:
    require(request.user, Right.VIEW_RECORDS)
    if name not in TESTS:
        raise Http404
    return _download(Template(TESTS[name]), f"Шаблон. {TESTS[name].title}")


def filled(request: Request, pk: int) -> FileResponse:
    series = find(request.user, Series, pk)
    require(request.user, Right.VIEW_RECORDS)
    return _download(Template(series.declaration, series), f"Журнал {series.pk}. {series.declaration.title}")


def _download(template: Template, name: str) -> FileResponse:
    return FileResponse(BytesIO(template.write()), as_attachment=True, filename=f"{name}.xlsx", content_type=XLSX)

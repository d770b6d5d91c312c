from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import FileResponse, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.html import format_html
from django.views.decorators.http import require_GET, require_POST

from projects.accounts.rights import Right, may, require
from projects.accounts.scope import find, visible
from projects.keys import tidy
from projects.models import Site
from projects.web.listing import Column, Listing, link, moment
from projects.web.request import Request

from .. import files
from ..models import Series
from ..spreadsheets import XLSX
from . import flow, forms, limits, preview, services, tasks
from .format import Choices
from .models import Import, Mapping, Stage
from .outcome import unpack
from .statements.blanks import blank_workbook

_NOT_ANSWERS = ("format", "q", "sort", "page")
_COLUMNS: list[Column[Import]] = [
    Column("Файл", link, sort="search_key", css="file-name"),
    Column("Загружен", lambda row: moment(row.uploaded_at), sort="uploaded_at", css="text-nowrap"),
    Column("Выполнил", lambda row: row.user, css="text-nowrap"),
    Column("Состояние", lambda row: render_to_string("exchange/stage.html", {"source": row})),
    Column("Итог", lambda row: row.summary),
]


@contextmanager
def _refusals(request: Request) -> Iterator[None]:
    try:
        yield
    except ValidationError as error:
        messages.error(request, " ".join(error.messages))


def _journal(request: Request, site: Site) -> Series | None:
    """The one from whose editor the user came."""
    named = request.GET.get("series", "")
    rows = visible(request.user, Series).filter(sample__site=site)
    return rows.filter(pk=int(named)).first() if named.isdecimal() and len(named) < 16 else None


def upload(request: Request, site_id: int) -> HttpResponse:
    site = flow.admit(request.user, site_id)
    if request.method == "POST":
        form = forms.UploadForm(request.POST, request.FILES)
    else:
        form = forms.UploadForm(initial={"format": request.GET.get("format")})
    if form.is_valid():
        answers = {key: str(value) for key, value in request.GET.items() if key not in _NOT_ANSWERS}
        chosen = form.cleaned_data["format"], Choices(answers=answers)
        try:
            source = services.start(request.user, site.pk, form.upload(), *chosen)
        except ValidationError as error:
            form.add_error("file", error)
        else:  # the address keeps the answers for a corrected file
            return redirect(reverse("import", args=[source.pk], query=request.GET))
    rows = visible(request.user, Import).filter(site=site).select_related("author").defer("report", "choices")
    listing = Listing(request, rows, _COLUMNS, order=["-pk"]) if rows.exists() else None
    context = {"site": site, "form": form, "listing": listing, "most_bytes": limits.MAX_FILE_BYTES}
    context |= {"most_mb": limits.MAX_FILE_BYTES // 2**20, "journal": _journal(request, site)}
    return render(request, "exchange/upload.html", context)


def page(request: Request, import_id: int) -> HttpResponse:
    source = find(request.user, Import, import_id)
    if request.method == "POST":
        require(request.user, Right.ENTER_DATA)
        with _refusals(request):
            _act(request, source)
        return redirect(request.get_full_path())
    editable = may(request.user, Right.ENTER_DATA) and source.stage != Stage.DONE
    formats = forms.format_options()
    context: dict[str, Any] = {"site": source.site, "source": source, "editable": editable, "formats": formats}
    context |= {"format_title": dict(formats).get(source.format, ""), "journal": _journal(request, source.site)}
    if source.is_busy:
        context["step"], context["percent"] = tasks.progress(source)
        context["failed"] = tasks.process.state(source.pk) == "failed"
    else:
        outcome, lines = unpack(source.report)
        twins = source.site.imports.filter(sha256=source.sha256, stage=Stage.DONE).exclude(pk=source.pk)
        mapping = visible(request.user, Mapping).filter(layout=outcome.layout).first()
        corrections = source.choices.get("columns")
        context |= preview.context(outcome, lines) | {"twin": twins.defer("report").last(), "mapping": mapping}
        context |= {"corrected": bool(corrections), "is_saved": mapping and mapping.columns == corrections}
    return render(request, "exchange/import.html", context)


def _act(request: Request, source: Import) -> None:
    """Whatever the button, a preview that the user has changed is made again before anything is imported."""
    user, action, version = request.user, request.POST.get("action"), request.POST.get("version", "")
    seen = int(version) if version.isdecimal() and len(version) < 10 else 0
    before, format = flow.choices_of(source), request.POST.get("format", source.format)
    choices = forms.corrected(unpack(source.report)[0], before, request.POST)
    if action == "reset" or format != source.format:
        fresh = Choices(answers=choices.answers)
        services.revise(user, source.pk, seen, format, fresh, use_saved=action != "reset")
    elif action == "confirm" and choices == before:
        services.confirm(user, source.pk, seen)
    else:
        services.revise(user, source.pk, seen, format, choices)


@require_POST
def discard(request: Request, import_id: int) -> HttpResponse:
    source = find(request.user, Import, import_id)
    with _refusals(request):
        services.discard(request.user, source.pk)
    return redirect("site-import", source.site_id)


@require_GET
def original(request: Request, import_id: int) -> HttpResponseBase:
    source = find(request.user, Import, import_id)
    with _refusals(request):
        data, name = BytesIO(files.read(source.path, source.sha256)), tidy(source.name)
        return FileResponse(data, as_attachment=True, filename=name, content_type="application/octet-stream")
    return redirect(source)


@require_GET
def report(request: Request, import_id: int) -> FileResponse:
    source = find(request.user, Import, import_id)
    data = BytesIO(preview.as_csv(unpack(source.report)[0]))
    return FileResponse(data, as_attachment=True, filename=f"Отчёт об импорте {source.pk}.csv")


@require_POST
def save_mapping(request: Request, import_id: int) -> HttpResponse:
    with _refusals(request):
        mapping = services.save_mapping(request.user, import_id, request.POST.get("name", ""))
        messages.success(request, f"Схема «{mapping}» сохранена: она применится к файлам с такими же заголовками.")
    return redirect("import", import_id)


def mappings(request: Request) -> HttpResponse:
    require(request.user, Right.ENTER_DATA)
    titles = dict(forms.format_options())
    button = '<button class="btn btn-sm btn-outline-secondary" form="deleting" formaction="{}">Удалить</button>'
    columns: list[Column[Mapping]] = [
        Column("Название", str, sort="key"),
        Column("Формат", lambda row: titles.get(row.format)),
        Column("Исправлено столбцов", lambda row: len(row.columns), css="num"),
        Column("", lambda row: format_html(button, reverse("import-mapping-delete", args=[row.pk])), css="text-end"),
    ]
    rows, empty = visible(request.user, Mapping), "Схем пока нет. Исправьте столбцы при импорте и сохраните их."
    listing = Listing(request, rows, columns, order=["key"], search=["key"], empty=empty)
    return render(request, "exchange/mappings.html", {"listing": listing})


@require_POST
def delete_mapping(request: Request, mapping_id: int) -> HttpResponse:
    services.delete_mapping(request.user, mapping_id)
    messages.success(request, "Схема удалена.")
    return redirect("import-mappings")


def statement_template(request: Request) -> FileResponse:
    require(request.user, Right.ENTER_DATA)
    return FileResponse(
        BytesIO(blank_workbook()), as_attachment=True, filename="Шаблон ведомости.xlsx", content_type=XLSX
    )

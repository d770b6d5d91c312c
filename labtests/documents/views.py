from io import BytesIO
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import FileResponse, Http404, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.text import get_valid_filename
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from projects.accounts.confirming import confirm
from projects.accounts.rights import Right, require
from projects.accounts.scope import find, visible
from projects.models import Element, Site
from projects.web.editing import edit_page
from projects.web.request import Request, reload_when

from .. import files
from ..elements.values import options_of
from ..models import WAITING, Series
from ..protocols.issuing import make_file
from ..protocols.models import Protocol
from ..views.actions import refusals_shown
from . import figures, freshness, issuing, making, recommending, remarks, sources, summary
from .description import text_of
from .models import Export, Format, Recommendation, Subject

_ABOUT = {
    Subject.BOREHOLES: "Результаты всех проб по выработкам и глубинам, по таблице на каждый метод.",
    Subject.ELEMENTS: "Результаты по элементам со строками статистики, замечания и исключённые значения с причинами.",
    Subject.SUMMARY: "Нормативные, расчётные и рекомендуемые значения. Её можно выпустить с электронной подписью.",
}


def _basis(request: Request, site: Site) -> dict[str, Any]:
    waiting = visible(request.user, Series).filter(sample__site=site, status__in=WAITING)
    return {"site": site, "tab": "documents", "options": options_of(site), "waiting": waiting.count()}


def documents(request: Request, site_id: int) -> HttpResponse:
    site = find(request.user, Site, site_id)
    if request.method == "POST":
        with refusals_shown(request):
            making.order(request.user, site.pk, request.POST.get("subject", ""), request.POST.get("format", ""))
        return redirect("site-documents", site.pk)
    exports = visible(request.user, Export).filter(site=site)
    issued = visible(request.user, Protocol).filter(site=site, kind=Protocol.Kind.SUMMARY)
    # Jobs are read before their rows, so that a file is never called ready before it is there.
    owed = {job.target: job for job in making.make_export.owed().filter(target__in=exports.values("pk"))}
    unsigned = make_file.owed().filter(target__in=issued.values("pk")).exclude(lease_until=None).exists()
    known, revision = {(export.subject, export.format): export for export in exports}, freshness.revision(site)

    def slot(subject: str, extension: Format) -> dict[str, Any]:
        export = known.get((subject, extension))
        job = export and owed.get(export.pk)
        return {
            "format": extension,
            "export": export,
            "busy": job and job.lease_until is not None,
            "running": job and job.running,
            "failed": job and job.lease_until is None,
            "stale": export and export.revision != revision,
        }

    rows = [(subject, _ABOUT[subject], [slot(subject, extension) for extension in Format]) for subject in Subject]
    context = _basis(request, site) | {
        "rows": rows,
        "busy": unsigned or any(job.lease_until for job in owed.values()),
        "issued": issued.select_related("key").defer("contents").order_by("-pk"),
    }
    return render(request, "documents/documents.html", context)


@never_cache
def document_file(request: Request, pk: int) -> HttpResponseBase:
    export = find(request.user, Export, pk)
    if not export.sha256:
        raise Http404
    try:
        data = files.read(export.path, export.sha256)
    except ValidationError:
        Export.objects.filter(pk=pk, sha256=export.sha256).update(sha256="")
        messages.error(request, "Файл утерян или изменён. Сформируйте его заново.")
        return redirect("site-documents", export.site_id)
    name = get_valid_filename(f"{export.site.code} {export}").replace("_", " ")
    return FileResponse(BytesIO(data), as_attachment=True, filename=name)


def summary_page(request: Request, site_id: int) -> HttpResponse:
    site = find(request.user, Site, site_id)
    # Both before the figures, so that old ones are never shown as current, or signed unseen.
    revision, owed = freshness.revision(site), list(freshness.owed(site).values_list("lease_until", flat=True))
    context = _basis(request, site)
    confidences, chosen = context["options"].rules.confidences, sources.recommendations(site)

    def row(entry: summary.Entry) -> dict[str, Any]:
        n, normative, variation, *design = (text_of(cell) for cell in entry.cells(confidences))
        return {
            "entry": entry,
            "n": n,
            "normative": normative,
            "variation": variation.removesuffix(remarks.HETEROGENEOUS),
            "scattered": variation.endswith(remarks.HETEROGENEOUS),
            "design": [" … ".join(filter(None, pair)) for pair in zip(design[::2], design[1::2], strict=True)],
            "recommended": text_of(entry.recommended),
            "findings": [item for item in entry.figures.findings if item.code != "too_few"] if entry.figures else [],
        }

    elements = [
        (
            own.element,
            [(title, list(map(row, rows))) for title, rows in summary.by_conditions(summary.entries(own, chosen))],
        )
        for own in figures.of_site(site)
    ]
    context |= {
        "elements": elements,
        "levels": list(map(remarks.alpha, confidences)),
        "revision": revision,
        "stale": bool(owed),
        "failed": None in owed,
        "obstacles": issuing.obstacles(site),
        "former": issuing.standing(site),
    }
    return render(request, "documents/summary.html", context)


def summary_state(request: Request, site_id: int) -> HttpResponse:
    """Polled while the statistics are stale."""
    return reload_when(not freshness.owed(find(request.user, Site, site_id)).exclude(lease_until=None).exists())


@require_POST
def sign(request: Request, site_id: int) -> HttpResponse:
    site = find(request.user, Site, site_id)
    require(request.user, Right.APPROVE)
    with refusals_shown(request):
        confirm(request, "Сводная таблица не подписана.")
        protocol = issuing.issue(request.user, site.pk, request.POST.get("seen", ""), request.POST.get("reason", ""))
        messages.success(request, f"Сводная таблица {protocol} подписана.")
        return redirect("site-documents", site.pk)
    return redirect("site-summary", site.pk)


def _edit(request: Request, record: Recommendation) -> HttpResponse:
    require(request.user, Right.MANAGE_ELEMENTS)
    return edit_page(
        request,
        recommending.RecommendationForm,
        record,
        lambda form: recommending.recommend(request.user, form.instance),
        back=record.get_absolute_url(),
        template="documents/recommendation.html",
        site=record.element.site,
        element=record.element,
    )


def new_recommendation(request: Request, pk: int) -> HttpResponse:
    code, _, conditions = request.GET.get("for", "").partition("|")
    return _edit(request, Recommendation(element=find(request.user, Element, pk), code=code, conditions=conditions))


def recommendation(request: Request, pk: int) -> HttpResponse:
    return _edit(request, find(request.user, Recommendation, pk))


@require_POST
def withdraw(request: Request, pk: int) -> HttpResponse:
    record = recommending.withdraw(request.user, pk)
    messages.success(request, "Рекомендуемое значение снято.")
    return redirect(record)

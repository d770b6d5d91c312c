"""Issuing the summary: it is numbered, signed and delivered as a protocol is."""

from dataclasses import asdict
from typing import Any

from django.core.exceptions import ValidationError
from pydantic import TypeAdapter

from projects.accounts.models import User
from projects.accounts.rights import Right, require, service
from projects.accounts.scope import find
from projects.models import Laboratory, Site

from ..elements.models import Treatment
from ..elements.values import options_of
from ..models import WAITING, Series
from ..protocols.contents import heading
from ..protocols.issuing import missing_details, register, stated
from ..protocols.models import Protocol
from . import freshness, sources, summary
from .description import Document

_CHANGED = "Данные объекта изменились, пока страница была открыта. Просмотрите таблицу и подпишите снова."


def obstacles(site: Site) -> list[str]:
    found = missing_details(site)
    waiting = Series.objects.filter(sample__site=site, sample__element__isnull=False, status__in=WAITING)
    if options_of(site).count_unapproved and waiting.exists():
        found.append(
            "Статистика объекта учитывает неутверждённые результаты. Утвердите их или отключите их учёт в настройках."
        )
    return found


def standing(site: Site) -> Protocol | None:
    return site.protocols.filter(kind=Protocol.Kind.SUMMARY).standing().defer("contents").first()


@service
def issue(user: User, site_id: int, seen: str, reason: str = "") -> Protocol:
    """`seen` is the revision that the signer had before them. The caller has checked their password.

    It supersedes the site's standing summary, and then needs a `reason`.
    """
    find(user, Site, site_id)
    require(user, Right.APPROVE)
    Laboratory.load(lock=True)  # a second click waits here, and then finds the first
    site = find(user, Site, site_id)
    if found := obstacles(site):
        raise ValidationError(found)
    source = sources.gather(site)
    # Checked after reading, so that they also cover whatever changed during it.
    freshness.require_current(site)
    if freshness.revision(site) != seen:
        raise ValidationError(_CHANGED)
    if not any(own.figures for own in source.elements):
        raise ValidationError("В ИГЭ объекта нет утверждённых результатов: подписывать нечего.")
    if last := site.protocols.filter(kind=Protocol.Kind.SUMMARY).live().order_by("pk").last():
        if last.contents["revision"] == seen:
            raise ValidationError(f"По этим данным уже выпущена сводная таблица {last}.")
        if not last.sha256:
            raise ValidationError(f"Файл сводной таблицы {last} ещё не готов. Дождитесь его или отзовите её.")
    contents = heading(site) | {
        "document": asdict(summary.document(source)),
        "inputs": _inputs(source),
        "revision": seen,
    }
    protocol = Protocol(
        site=site,
        kind=Protocol.Kind.SUMMARY,
        topic="Сводная таблица характеристик грунтов",
        contents=contents,
        replaces=last,
        reason=stated(reason, f"Укажите причину замены сводной таблицы {last}.") if last else "",
    )
    return register(user, protocol, summary.TITLE)


def _inputs(source: sources.Source) -> dict[str, Any]:
    """All that is needed to work the figures out again."""
    treatments = Treatment.objects.filter(element__site=source.site)
    return {
        "rules": source.options.rules.model_dump(),
        "treatments": [
            {"element": source.names.get(row.element_id), "code": row.code, "conditions": row.conditions}
            | {"law": row.law, "procedure": row.procedure, "span": row.span}
            for row in treatments
        ],
        "exclusions": [[*target, manual.reason, manual.author] for target, manual in source.manual.items()],
        "samples": [
            {
                "number": sample.number,
                "borehole": sample.borehole,
                "depth_m": [float(depth) for depth in (sample.depth_m, sample.depth_to_m) if depth is not None],
                "element": source.names.get(sample.element),
                "values": [row[:5] for row in source.rows[sample.pk]],
            }
            for sample in source.samples
            if sample.element and sample.pk in source.rows
        ],
    }


def render(contents: dict[str, Any]) -> bytes:
    from .formats import pdf

    return pdf.write(TypeAdapter(Document).validate_python(contents["document"]), lambda _: None, contents)

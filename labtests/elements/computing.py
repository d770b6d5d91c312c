"""Keeping each element's statistics current."""

from typing import Any

from django.db import IntegrityError, transaction
from django.dispatch import receiver
from django.utils import timezone

from projects.history.recorded import recorded
from projects.models import Element, Sample

from .. import jobs
from ..computing import compute_series, computed
from ..models import Characteristic, Series
from .blocks import Block, Choice, Plan, summarise
from .models import Exclusion, SiteOptions, Statistics, Treatment
from .values import exclusions, fetch, options_of


@jobs.kind("element")
def compute_element(element_id: int) -> None:
    site_id = Element.objects.filter(pk=element_id).values_list("site", flat=True).first()
    if site_id is None:
        return
    options = options_of(site_id)
    rows = fetch(Characteristic.objects.filter(series__sample__element=element_id, series__status__in=options.statuses))
    choices = {
        (row.code, row.conditions): Choice(row.law, row.procedure, row.span)
        for row in Treatment.objects.filter(element=element_id)
    }
    depths = {}
    if any(choice.law == "trend" for choice in choices.values()):
        samples = Sample.objects.filter(pk__in={row.sample for row in rows})
        depths = {pk: float(depth) for pk, depth in samples.values_list("pk", "depth_m")}
    manual = exclusions(Exclusion.objects.filter(series__sample__element=element_id))
    blocks = [block.model_dump() for block in summarise(rows, Plan(options.rules, manual, choices, depths))]
    if not Statistics.objects.filter(element=element_id).update(blocks=blocks, computed_at=timezone.now()):
        _store_first(element_id, blocks)


def _store_first(element_id: int, blocks: list[dict[str, Any]]) -> None:
    try:
        with transaction.atomic():
            Statistics.objects.create(element_id=element_id, blocks=blocks)
    except IntegrityError:
        if Element.objects.filter(pk=element_id).exists():
            raise


def stored_blocks(element: Element) -> list[Block]:
    statistics = getattr(element, "statistics", None)
    return [Block.model_validate(block) for block in statistics.blocks] if statistics else []


def state(element: Element) -> jobs.State:
    """Statistics are current only when every series that they count is."""
    counted = Series.objects.filter(sample__element=element, status__in=options_of(element.site_id).statuses)
    owed = compute_series.owed().filter(target__in=counted.values("pk")).first()
    return compute_series.state(owed.target) if owed else compute_element.state(element.pk)


def _request(*element_ids: int | None) -> None:
    for element_id in sorted(filter(None, element_ids)):
        compute_element.request(element_id)


@receiver(computed)
def _series_computed(series: Series, **_: Any) -> None:
    if series.sample.element_id and series.status in options_of(series.sample.site_id).statuses:
        _request(series.sample.element_id)


@receiver(recorded, sender=Series)
def _series_changed(instance: Series, before: dict[str, Any], after: dict[str, Any], **_: Any) -> None:
    if "status" in before and instance.sample.element_id:
        counted = options_of(instance.sample.site_id).statuses
        if (before["status"] in counted) != (after.get("status") in counted):
            _request(instance.sample.element_id)


@receiver(recorded, sender=Sample)
def _sample_moved(instance: Sample, before: dict[str, Any], after: dict[str, Any], **_: Any) -> None:
    changed = before.keys() & after.keys()
    if "element" in changed:
        _request(before["element"], after["element"])
    elif "depth_m" in changed and Treatment.objects.filter(element__samples=instance, law="trend").exists():
        _request(instance.element_id)


@receiver(recorded, sender=Exclusion)
def _exclusion_changed(instance: Exclusion, **_: Any) -> None:
    _request(instance.series.sample.element_id)


@receiver(recorded, sender=Treatment)
def _treatment_changed(instance: Treatment, **_: Any) -> None:
    _request(instance.element_id)


@receiver(recorded, sender=SiteOptions)
def _options_changed(instance: SiteOptions, **_: Any) -> None:
    _request(*Element.objects.filter(site=instance.site_id).values_list("pk", flat=True))

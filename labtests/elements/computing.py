"""Keeping each element's statistics current."""

from typing import Any

from django.dispatch import receiver

from projects.history.recorded import recorded
from projects.models import Element, Sample

from .. import jobs
from ..computing import compute_series, computed, enters_or_leaves_count
from ..models import COUNTED, Characteristic, Series
from .blocks import Block, Row, summarise
from .models import Statistics


@jobs.kind("element")
def compute_element(element_id: int) -> None:
    rows = (
        Characteristic.objects.filter(series__sample__element=element_id, series__status__in=COUNTED)
        .order_by("series", "specimen")
        .values_list("series", "specimen", "code", "conditions", "value", "series__sample")
    )
    blocks = [block.model_dump() for block in summarise(map(Row._make, rows))]
    if Element.objects.filter(pk=element_id).exists():
        Statistics.objects.update_or_create(element_id=element_id, defaults={"blocks": blocks})


def stored_blocks(element: Element) -> list[Block]:
    statistics = getattr(element, "statistics", None)
    return [Block.model_validate(block) for block in statistics.blocks] if statistics else []


def state(element: Element) -> jobs.State:
    """Statistics are current only when every series that they count is."""
    counted = Series.objects.filter(sample__element=element, status__in=COUNTED)
    owed = compute_series.owed().filter(target__in=counted.values("pk")).first()
    return compute_series.state(owed.target) if owed else compute_element.state(element.pk)


def _request(*element_ids: int | None) -> None:
    for element_id in sorted(filter(None, element_ids)):
        compute_element.request(element_id)


@receiver(computed)
def _series_computed(series: Series, **_: Any) -> None:
    if series.status in COUNTED:
        _request(series.sample.element_id)


@receiver(recorded, sender=Series)
def _series_changed(instance: Series, before: dict[str, Any], after: dict[str, Any], **_: Any) -> None:
    if enters_or_leaves_count(before, after):
        _request(instance.sample.element_id)


@receiver(recorded, sender=Sample)
def _sample_moved(before: dict[str, Any], after: dict[str, Any], **_: Any) -> None:
    if before and after:
        _request(before.get("element"), after.get("element"))

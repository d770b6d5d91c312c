"""Keeping each element's statistics current."""

from typing import Any

from django.db.models import F, QuerySet
from django.dispatch import receiver

from projects.history.recorded import recorded
from projects.models import Element, Sample, Site

from .. import jobs
from ..computing import compute_series, computed
from ..models import Job, Series
from .blocks import Block
from .models import Exclusion, SiteOptions, Treatment
from .storing import refresh
from .values import options_of


@jobs.kind("element")
def compute_element(element_id: int) -> None:
    if site_id := Element.objects.filter(pk=element_id).values_list("site", flat=True).first():
        refresh(site_id, element_id)


@jobs.kind("site statistics")
def compute_site(site_id: int) -> None:
    """All the elements from one query, which is several times quicker than a job for each.

    An element's own job may overlap this one, and either may write last. Such an element is asked for again.
    """
    own = Job.objects.filter(kind=compute_element.name, target__in=Element.objects.filter(site=site_id).values("pk"))
    settled = set(own.filter(done=F("requested")).values_list("target", "requested"))
    refresh(site_id)
    _request(*(target for target, _ in set(own.values_list("target", "requested")) - settled))


def stored_blocks(element: Element) -> list[Block]:
    statistics = getattr(element, "statistics", None)
    return [Block.model_validate(block) for block in statistics.blocks] if statistics else []


def state(element: Element) -> jobs.State:
    """Statistics are current only when every series that they count is."""
    counted = Series.objects.filter(sample__element=element, status__in=options_of(element.site_id).statuses)
    owed = compute_series.owed().filter(target__in=counted.values("pk")).first()
    if owed:
        return compute_series.state(owed.target)
    whole = compute_site.state(element.site_id)
    return compute_element.state(element.pk) if whole == "done" else whole


def owed_by(site: Site) -> QuerySet[Job]:
    """The jobs that leave some of the site's statistics stale, those of its series aside."""
    elements = compute_element.owed().filter(target__in=site.elements.values("pk"))
    return elements | compute_site.owed().filter(target=site.pk)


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
    compute_site.request(instance.site_id)

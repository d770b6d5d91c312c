"""Reactions to changed records. Marking is left to jobs, so that saving a record takes no lock on protocols."""

from typing import Any

from django.db.models.signals import post_delete, post_save, pre_save
from django.dispatch import receiver

from projects.history.recorded import recorded
from projects.models import Borehole, Client, Element, Sample, Site

from .. import jobs
from ..instruments.models import Instrument, Verification
from ..models import Properties
from ..properties import DESCRIBING
from . import affected, signals, unseen
from .models import Coverage, Protocol, live

Values = dict[str, Any]


@jobs.kind("affected_sample")
def mark_sample(sample_id: int) -> None:
    affected.mark(Coverage.objects.filter(series__sample=sample_id))


@jobs.kind("affected_site")
def mark_site(site_id: int) -> None:
    affected.mark(Coverage.objects.filter(protocol__site=site_id))
    affected.check_summaries(site_id)


@jobs.kind("affected_instrument")
def mark_instrument(instrument_id: int) -> None:
    affected.mark(Coverage.objects.filter(series__uses__instrument=instrument_id))


def _covered(**lookup: Any) -> bool:
    return Coverage.objects.filter(live("protocol__"), **lookup).exists()


def _mark_sites(**lookup: Any) -> None:
    mark_site.request_all(Protocol.objects.live().filter(**lookup).values_list("site", flat=True).distinct())


@receiver(recorded, sender=Sample)
def _card_changed(instance: Sample, before: Values, after: Values, **_: Any) -> None:
    if not before or not after:
        return
    unseen.outdate([instance.pk])
    if _covered(series__sample=instance):
        mark_sample.request(instance.pk)


@receiver(pre_save, sender=Properties)
def _soil_named(instance: Properties, **_: Any) -> None:
    if instance.name != (Properties.objects.filter(pk=instance.pk).values_list("name", flat=True).first() or ""):
        unseen.outdate([instance.pk])


@receiver(post_delete, sender=Properties)
def _soil_unnamed(instance: Properties, **_: Any) -> None:
    unseen.outdate([instance.sample_id])


@receiver([post_save, post_delete], sender=Properties)
def _properties_changed(instance: Properties, **_: Any) -> None:
    if _covered(series__sample=instance.sample_id):
        mark_sample.request(instance.sample_id)


@receiver(recorded, sender=Borehole)
@receiver(recorded, sender=Element)
def _renamed(instance: Borehole | Element, before: Values, after: Values, **_: Any) -> None:
    if before.keys() & after.keys() & {"name", "kind"}:
        _mark_sites(site=instance.site_id)
        unseen.note_sites(**{f"sample__{instance._meta.model_name}": instance})


@receiver(recorded, sender=Site)
@receiver(recorded, sender=Client)
def _heading_changed(instance: Site | Client, before: Values, after: Values, **_: Any) -> None:
    if before and after:
        path = "site" if isinstance(instance, Site) else "site__client"
        _mark_sites(**{path: instance})
        unseen.note_sites(**{f"sample__{path}": instance})


@receiver(recorded, sender=Instrument)
@receiver(recorded, sender=Verification)
def _instrument_changed(instance: Instrument | Verification, **_: Any) -> None:
    instrument_id = instance.instrument_id if isinstance(instance, Verification) else instance.pk
    if _covered(series__uses__instrument=instrument_id):
        mark_instrument.request(instrument_id)


@receiver([signals.ready, signals.withdrawn])
def _protocol_fell(protocol: Protocol, **_: Any) -> None:
    if protocol.replaces_id or protocol.withdrawn_at:
        affected.check_summaries(protocol.site_id)
    if protocol.withdrawn_at and protocol.sha256:
        mark_sample.request_all(protocol.series.filter(method__in=DESCRIBING).values_list("sample", flat=True))

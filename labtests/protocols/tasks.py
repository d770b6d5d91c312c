"""Reactions to changed records. Marking is left to jobs, so that saving a record takes no lock on protocols."""

from typing import Any

from django.db.models import F
from django.db.models.signals import post_delete, post_save
from django.dispatch import receiver

from projects.history.recorded import recorded
from projects.models import Borehole, Client, Element, Sample, Site

from .. import jobs
from ..instruments.models import Instrument, Verification
from ..models import Calculation, Properties, Series, Status
from . import affected, signals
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
    # The card is printed, so a page opened before the change cannot sign. The result and its approval still hold.
    unsigned = Series.objects.filter(sample=instance, status__in=(Status.SUBMITTED, Status.APPROVED))
    if unsigned.update(inputs_version=F("inputs_version") + 1):
        Calculation.objects.filter(series__in=unsigned).update(inputs_version=F("inputs_version") + 1)
    if _covered(series__sample=instance):
        mark_sample.request(instance.pk)


@receiver([post_save, post_delete], sender=Properties)
def _properties_changed(instance: Properties, **_: Any) -> None:
    if _covered(series__sample=instance.sample_id):
        mark_sample.request(instance.sample_id)


@receiver(recorded, sender=Borehole)
@receiver(recorded, sender=Element)
def _renamed(instance: Borehole | Element, before: Values, after: Values, **_: Any) -> None:
    if before.keys() & after.keys() & {"name", "kind"}:
        _mark_sites(site=instance.site_id)


@receiver(recorded, sender=Site)
@receiver(recorded, sender=Client)
def _heading_changed(instance: Site | Client, before: Values, after: Values, **_: Any) -> None:
    if before and after:
        _mark_sites(**{"site" if isinstance(instance, Site) else "site__client": instance})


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

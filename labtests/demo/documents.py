"""The demonstration's documents: a protocol over many samples, a second revision, and the summary."""

from decimal import Decimal

from django.db.models import Count

from projects import services
from projects.accounts.models import User
from projects.models import Site

from .. import jobs
from ..documents import freshness, recommending
from ..documents import issuing as summaries
from ..documents.models import Recommendation
from ..gost.numbers import round_to
from ..models import Series, Status
from ..protocols import issuing, revising
from ..protocols.comparing import compare
from . import soils

CODES = ("phi_deg", "c_mpa")
REASON = "Принято расчётное значение при α = 0,95 по одноплоскостному срезу."


def add(site: Site, head: User) -> None:
    jobs.drain()
    _revision(site, head)
    _combined(site, head)
    freshness.catch_up(site)
    _recommend(site)
    summaries.issue(head, site.pk, freshness.revision(site))


def _combined(site: Site, head: User) -> None:
    rows = Series.objects.filter(sample__site=site, sample__element__name=soils.LOAM.element, status=Status.APPROVED)
    chosen = rows.filter(method__in=("physical", "direct_shear", "oedometer"))
    if seen := dict(chosen.values_list("pk", "inputs_version")):
        issuing.issue_many(head, seen)


def _revision(site: Site, head: User) -> None:
    """Of a sample with one protocol: any other would be left at odds with its card."""
    samples = site.samples.filter(in_situ=False).annotate(issued=Count("series__coverage")).filter(issued__gt=0)
    sample = samples.earliest("issued", "pk")
    first = site.protocols.filter(series__sample=sample).earliest("pk")
    sample.description += ", с редкими корнями растений"
    services.save(head, sample)
    revising.reissue(head, first.pk, "Дополнено описание пробы.", compare(first).digest)


def _recommend(site: Site) -> None:
    engineer = site.memberships.get().user
    for element in site.elements.order_by("sort_key"):
        for entry in recommending.candidates(element):
            design = entry.figures.design("lower", 0.95) if entry.figures else None
            if design is not None and entry.code in CODES and "method=direct_shear" in entry.conditions:
                record = Recommendation(element=element, code=entry.code, conditions=entry.conditions, reason=REASON)
                record.value = Decimal(str(round_to(design, entry.characteristic.step)))
                recommending.recommend(engineer, record)

"""What is printed beside a result can change while the signer's page is open. That page then cannot sign.

The series' `inputs_version` grows, and its result's with it, so the result and its approval still hold.
"""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import F, QuerySet

from projects.models import Sample

from .. import jobs
from ..models import Calculation, Series, Status

_deciding: ContextVar[Collection[int]] = ContextVar("deciding", default=())


def _unsigned(**lookup: Any) -> QuerySet[Series]:
    return Series.objects.filter(status__in=(Status.SUBMITTED, Status.APPROVED), **lookup)


def outdate(sample_ids: Collection[int]) -> None:
    """The caller holds the samples' locks."""
    rows = _unsigned(sample__in=sample_ids).exclude(pk__in=_deciding.get())
    if rows.update(inputs_version=F("inputs_version") + 1):
        Calculation.objects.filter(series__in=rows).update(inputs_version=F("inputs_version") + 1)


@contextmanager
def deciding(series_ids: Collection[int]) -> Iterator[None]:
    """Approving a result may add a word to the soil's name. Series decided along with it are not refused for that."""
    token = _deciding.set(series_ids)
    try:
        yield
    finally:
        _deciding.reset(token)


def note_sites(**lookup: Any) -> None:
    """`lookup` selects series. A job locks them: this writer may hold the site, which a signer needs last."""
    outdate_site.request_all(_unsigned(**lookup).values_list("sample__site", flat=True).distinct())


@jobs.kind("unseen_site")
@transaction.atomic
def outdate_site(site_id: int) -> None:
    samples = Sample.objects.filter(pk__in=_unsigned(sample__site=site_id).values("sample"))
    outdate(list(samples.select_for_update().order_by("pk").values_list("pk", flat=True)))


def require_noted(site_id: int) -> None:
    """Call it once all that will be printed has been read."""
    if outdate_site.state(site_id) != "done":
        raise ValidationError(
            "Сведения о заказчике или объекте только что изменились. Посмотрите их и подпишите снова."
        )

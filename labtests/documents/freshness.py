"""Whether a site's figures are current, and whether they have changed since a document was made."""

import time

from django.core.exceptions import ValidationError
from django.db.models import Max, Q, QuerySet

from projects.history.models import Change
from projects.models import Site

from .. import jobs
from ..computing import compute_series
from ..elements.computing import compute_element, owed_by
from ..elements.models import Statistics
from ..elements.values import options_of
from ..models import Calculation, Job, Series

PATIENCE_S = 60


class StaleError(ValidationError):
    pass


def owed(site: Site) -> QuerySet[Job]:
    """The calculations that the site's figures still wait for."""
    counted = Series.objects.filter(sample__site=site, status__in=options_of(site).statuses)
    series = compute_series.owed().filter(target__in=counted.values("pk"))
    return series | owed_by(site)


def require_current(site: Site) -> None:
    waiting = owed(site)
    if failed := waiting.filter(lease_until=None).first():
        what = "статистики объекта"
        if failed.kind == compute_series.name:
            what = f"испытания № {failed.target}"
        elif failed.kind == compute_element.name:
            what = f"статистики {site.elements.get(pk=failed.target)}"
        raise ValidationError(f"Расчёт {what} не удался, а по устаревшим данным документ не составляется.")
    if waiting.exists():
        raise StaleError("Статистика ещё пересчитывается. Повторите, когда расчёт закончится.")


def catch_up(site: Site) -> None:
    """Do those calculations here, since a command has no worker, and wait for any that another has begun."""
    deadline = time.monotonic() + PATIENCE_S
    while (alive := list(owed(site).exclude(lease_until=None).order_by("pk"))) and time.monotonic() < deadline:
        for job in sorted(alive, key=lambda job: job.kind != compute_series.name):  # statistics rest on series
            jobs.run(job.pk)
        if all(job.running for job in alive):
            time.sleep(0.2)


def revision(site: Site) -> str:
    """Differs after any change that a document could show. Changes are never deleted, so their number will do."""
    changes = Change.objects.filter(Q(site_id=site.pk) | Q(model__in=("projects.laboratory", "projects.client")))
    computed = (
        rows.aggregate(last=Max("computed_at"))["last"]
        for rows in (
            Statistics.objects.filter(element__site=site),
            Calculation.objects.filter(series__sample__site=site, series__status__in=options_of(site).statuses),
        )
    )
    count = changes.exclude(model__startswith="protocols.").count()
    return "-".join([str(count), *(f"{moment.timestamp():.6f}" for moment in computed if moment)])

"""Whether stored results are current, for many series in a few queries."""

from collections.abc import Collection, Sequence

from .. import jobs
from ..computing import compute_series
from ..models import FROZEN, Series, Status
from ..properties import DESCRIBING


def stale_properties(sample_ids: Collection[int]) -> dict[int, int]:
    """By sample, a series that describes it and is yet to be computed."""
    rows = Series.objects.filter(sample__in=sample_ids, method__in=DESCRIBING).exclude(status=Status.CANCELLED)
    rows = rows.select_related("calculation").defer("params", "calculation__result")
    return {series.sample_id: series.pk for series in rows if not series.current}


def states(rows: Sequence[Series]) -> dict[int, jobs.State]:
    """By id. A series also waits for the properties of its sample, since it may inherit them."""
    behind = stale_properties({series.sample_id for series in rows})
    awaited = {
        series.pk: behind.get(series.sample_id) if series.current else series.pk
        for series in rows
        if series.status not in FROZEN
    }
    owed = {job.target: job for job in compute_series.owed().filter(target__in=[0, *filter(None, awaited.values())])}

    def state(target: int | None) -> jobs.State:
        if target is None:
            return "done"
        job = owed.get(target)
        return "failed" if job and job.lease_until is None else "running" if job and job.running else "queued"

    return {series.pk: state(awaited.get(series.pk)) for series in rows}

"""Which values statistics count."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from django.db.models import QuerySet

from projects.accounts.models import User
from projects.accounts.scope import visible
from projects.models import Site

from ..models import Characteristic, Status
from .blocks import Choice
from .models import Exclusion, SiteOptions, Treatment
from .rows import Manual, Plain, Row, Target, determinations, exclusion_of

_COLUMNS = ("series", "specimen", "code", "conditions", "value", "series__sample")


def options_of(site: Site | int) -> SiteOptions:
    """The site's choices, or an unsaved row with the defaults. See its `count_unapproved`, `statuses` and `rules`."""
    site_id = site if isinstance(site, int) else site.pk
    return SiteOptions.objects.filter(site=site_id).first() or SiteOptions(site_id=site_id)


def counted_rows(user: User | None, site: Site, samples: Iterable[Any] | None = None) -> list[Row]:
    """The rows that statistics use, each with its `sample`; `summarise` takes them as they are.

    The site's approval setting and manual exclusions are applied, and a series' mean stands for its specimens.
    Outliers are still there. `samples` holds ids or is a queryset; without a user, rights are not checked.
    """
    where: dict[str, Any] = {"series__sample__site": site}
    if samples is not None:
        where["series__sample__in"] = samples
    values = Characteristic.objects.all() if user is None else visible(user, Characteristic)
    rows = determinations(fetch_counted(values.filter(**where), options_of(site)))
    manual = exclusions(Exclusion.objects.filter(**where))
    touched = {series for series, *_ in manual}
    rows.sort(key=lambda row: (row[0], -1 if row[1] is None else row[1]))
    return [Row._make(row) for row in rows if row[0] not in touched or not exclusion_of(row, manual)]


def fetch(values: QuerySet[Characteristic]) -> list[Row]:
    return list(map(Row._make, values.order_by("series", "specimen").values_list(*_COLUMNS)))


def fetch_counted(values: QuerySet[Characteristic], options: SiteOptions) -> list[Plain]:
    # Put as an exclusion, or SQLite starts from the index of statuses and walks every site's series.
    counted = values.exclude(series__status__in=[status for status in Status if status not in options.statuses])
    return list(counted.values_list(*_COLUMNS))


def exclusions(rows: QuerySet[Exclusion]) -> Mapping[Target, Manual]:
    return {
        (row.series_id, row.specimen, row.code, row.conditions): Manual(
            id=row.pk, reason=row.reason, author=str(row.author)
        )
        for row in rows.select_related("author")
    }


def choices(rows: QuerySet[Treatment]) -> dict[int, dict[tuple[str, str], Choice]]:
    """By element, as a Plan takes them."""
    found: dict[int, dict[tuple[str, str], Choice]] = defaultdict(dict)
    for row in rows:
        found[row.element_id][row.code, row.conditions] = Choice(row.law, row.procedure, row.span)
    return found

from typing import Any

from django import template

from ...models import Series, Status
from .. import changes, findings

register = template.Library()


@register.inclusion_tag("reviewing/summary.html")
def review_summary(series: Series) -> dict[str, Any]:
    """What a reviewer should look at before deciding. A returned draft shows its author the same."""
    calculation = series.current
    if calculation is None or series.status in (Status.ISSUED, Status.CANCELLED, Status.IMPORTED):
        return {}
    submissions = list(series.submissions.select_related("by").order_by("-pk")[: 1 if series.editable else 2])
    if series.editable and not submissions:
        return {}
    now = changes.snapshot(series, calculation)
    titles = ("После отправки на проверку", "После предыдущей отправки")
    return {
        "series": series,
        "findings": findings.sort((calculation.result or {}).get("findings")),
        "comparisons": [
            (title, submission, changes.compare(series, submission.snapshot, now))
            for title, submission in zip(titles, submissions, strict=False)
        ],
    }

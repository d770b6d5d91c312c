from django import template

from projects.web.html import fill

from .. import markup
from ..gost.numbers import show
from ..models import FROZEN, Series, Status

register = template.Library()
register.filter("sub", markup.html)
register.filter("number", show)


@register.filter
def status_badge(series: Series) -> str:
    return fill('<span class="status status-{}">{}</span>', series.status, Status(series.status).label)


@register.filter
def outcome(series: Series) -> str:
    """A series' result in one line."""
    calculation = series.current
    if calculation is None:
        return fill('<span class="text-secondary">{}</span>', "—" if series.status in FROZEN else "рассчитывается…")
    if calculation.errors:
        return fill('<span class="text-danger">ошибок в журнале: {}</span>', len(calculation.errors))
    line = markup.html(calculation.headline or "—")
    if calculation.headline and calculation.finding_count:
        return fill('{} <span class="flag" title="Замечания к испытанию">{}</span>', line, calculation.finding_count)
    return line


@register.filter
def lower_first(text: str) -> str:
    return text[:1].lower() + text[1:]

from django import template
from django.utils.html import format_html

from .. import markup
from ..gost.numbers import show
from ..models import FROZEN, Series

register = template.Library()
register.filter("sub", markup.html)
register.filter("number", show)


@register.filter
def status_badge(series: Series) -> str:
    return format_html('<span class="status status-{}">{}</span>', series.status, series.get_status_display())


@register.filter
def outcome(series: Series) -> str:
    """A series' result in one line."""
    calculation = series.current
    if calculation is None:
        return format_html(
            '<span class="text-secondary">{}</span>', "—" if series.status in FROZEN else "рассчитывается…"
        )
    if calculation.errors:
        return format_html('<span class="text-danger">ошибок в журнале: {}</span>', len(calculation.errors))
    line = markup.html(calculation.headline or "—")
    if calculation.headline and calculation.finding_count:
        return format_html(
            '{} <span class="flag" title="Замечания к испытанию">{}</span>', line, calculation.finding_count
        )
    return line


@register.filter
def lower_first(text: str) -> str:
    return text[:1].lower() + text[1:]

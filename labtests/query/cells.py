"""The cells of the table. There are hundreds on a page, and a template is several times slower."""

from projects.addresses import address
from projects.models import Sample
from projects.web.html import escaped, fill

from .facts import FACTS
from .table import Number

_ABSENT = '<div class="absent">—</div>'


def fact(sample: Sample, name: str) -> str:
    item = FACTS[name]
    text = item.text(sample)
    if text and item.route:
        text = fill('<a href="{}">{}</a>', address(item.route, getattr(sample, item.target)), text)
    return fill('<td class="fact-{}">{}</td>', name, text or "—")


def numbers(lines: list[Number | None], *, first: bool) -> str:
    shown = "".join(_number(number) if number else _ABSENT for number in lines)
    return f'<td class="num{" first" * first}">{shown}</td>'


def _number(number: Number) -> str:
    source, signed = number.source, ""
    if protocol := source.protocol:
        mark = '<a class="protocol" href="{0}" title="Протокол {1}" aria-label="Протокол {1}">П</a>'
        signed = fill(mark, protocol.file_url, protocol)
    css = " unapproved" * (not source.approved) + " outdated" * source.stale + " excluded" * bool(number.excluded)
    specimen = "" if number.specimen is None else f", образец {number.specimen + 1}"
    excluded = number.excluded and f". Исключено из статистики: {number.excluded}"
    title = escaped(f"{source.title}{specimen}: {source.state}{excluded}")
    link = f'<a class="number{css}" href="{address("series", source.series)}" title="{title}">{number.text}</a>'
    return f"<div>{signed}{link}</div>"

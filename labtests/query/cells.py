"""The numbers of the table. There are hundreds on a page, and a template is several times slower."""

from django.utils.safestring import SafeString

from projects.addresses import address
from projects.web.html import fill

from .table import Number

_ABSENT = SafeString('<div class="absent">—</div>')


def numbers(lines: list[Number | None]) -> SafeString:
    return SafeString("".join(_number(number) if number else _ABSENT for number in lines))


def _number(number: Number) -> str:
    source, signed = number.source, ""
    if protocol := source.protocol:
        mark = '<a class="protocol" href="{0}" title="Протокол {1}" aria-label="Протокол {1}">П</a>'
        signed = fill(mark, protocol.file_url, protocol)
    css = " unapproved" * (not source.approved) + " outdated" * source.stale + " excluded" * bool(number.excluded)
    specimen = "" if number.specimen is None else f", образец {number.specimen + 1}"
    excluded = number.excluded and f". Исключено из статистики: {number.excluded}"
    title = f"{source.title}{specimen}: {source.state}{excluded}"
    link = '<div>{}<a class="number{}" href="{}" title="{}">{}</a></div>'
    return fill(link, signed, css, address("series", source.series), title, number.text)

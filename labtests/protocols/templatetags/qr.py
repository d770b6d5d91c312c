import segno
from django import template
from django.utils.safestring import SafeString, mark_safe

register = template.Library()


@register.filter
def qr(text: str) -> SafeString:
    return mark_safe(segno.make_qr(text, error="m").svg_inline(border=2, omitsize=True, svgclass=None, lineclass=None))

from functools import lru_cache

from django import forms, template
from django.templatetags.static import static
from django.urls import reverse

from ..history.recorded import Recorded
from ..parsing import show_metres
from ..web.listing import day, moment

register = template.Library()
register.filter("metres", show_metres)
register.filter("day", day)
register.filter("moment", moment)


_reversed = lru_cache(maxsize=4096)(reverse)


@register.simple_tag
def url(route: str, *arguments: object) -> str:
    """In place of Django's, which works out each address of the menu anew on every page."""
    return _reversed(route, args=tuple(map(str, arguments)))


register.simple_tag(lru_cache(maxsize=256)(static), name="static")


@register.filter
def control(field: forms.BoundField, extra: str = "") -> str:
    """A form field's widget, styled."""
    widget = field.field.widget
    css = "form-select" if isinstance(widget, forms.Select) else "form-control"
    if isinstance(widget, forms.CheckboxInput | forms.CheckboxSelectMultiple):
        css = "choices"
    attributes: dict[str, str | bool] = {"class": f"{css} {extra} {'is-invalid' if field.errors else ''}".strip()}
    if extra:
        attributes["aria-label"] = str(field.label)
    return field.as_widget(attrs=attributes)


@register.filter
def history_url(record: Recorded) -> str:
    return reverse("record-history", args=[record._meta.model_name, record.pk])

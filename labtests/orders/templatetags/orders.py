from django import template
from django.db.models import QuerySet

from projects.models import Sample

from ..models import Order, OrderedTest

register = template.Library()


@register.filter
def ordered_tests(sample: Sample) -> QuerySet[OrderedTest]:
    rows = sample.ordered.exclude(order__state=Order.State.CANCELLED).select_related("order", "series")
    return rows.defer("order__tests").order_by("order__due_on", "order", "pk")

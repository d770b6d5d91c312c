from typing import Any

from django import template

from projects.models import Sample

from .. import presentation
from ..kinds import KINDS
from ..models import ExternalResult, Legend

register = template.Library()


@register.simple_tag
def external_cards(sample: Sample) -> list[dict[str, Any]]:
    results = sorted(ExternalResult.objects.filter(sample=sample), key=lambda result: list(KINDS).index(result.kind))
    legend = Legend.of(sample.site_id) if results else {}
    return [presentation.card(result, legend) for result in results]

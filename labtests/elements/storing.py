"""Reading what statistics rest on, and storing them, in the same few queries for one element or a whole site."""

from collections import defaultdict
from json import JSONEncoder
from typing import Any

from django.db.models import FloatField, JSONField, Value
from django.db.models.functions import Cast
from pydantic_core import to_json

from projects.models import Element, Sample

from ..models import Characteristic
from .blocks import Plan, summarise
from .models import Exclusion, Statistics, Treatment
from .rows import Plain
from .values import choices, exclusions, fetch_counted, options_of


class _Encoder(JSONEncoder):
    """Takes JSON that pydantic has printed: the standard encoder is slower than the statistics themselves."""

    def encode(self, o: Any) -> str:
        return str(o)


def refresh(site_id: int, element_id: int | None = None) -> None:
    def within(path: str) -> dict[str, int]:
        return {f"{path}__pk": element_id} if element_id else {f"{path}__site": site_id}

    options = options_of(site_id)
    samples = Sample.objects.filter(**within("element")).values_list("pk", "element", Cast("depth_m", FloatField()))
    homes, depths = {}, {}
    for sample, element, depth in samples:
        homes[sample], depths[sample] = element, depth
    # A sample that has moved in since is left under None: its move has asked for another run.
    rows: dict[int | None, list[Plain]] = defaultdict(list)
    for row in fetch_counted(Characteristic.objects.filter(**within("series__sample__element")), options):
        rows[homes.get(row[5])].append(row)
    chosen = choices(Treatment.objects.filter(**within("element")))
    manual, rules = exclusions(Exclusion.objects.filter(**within("series__sample__element"))), options.rules
    elements = Element.objects.filter(pk=element_id) if element_id else Element.objects.filter(site=site_id)
    fresh = []
    for pk in elements.order_by("pk").values_list("pk", flat=True):
        # Each element's objects are let go at once, or the garbage collector walks them again and again.
        printed = to_json(summarise(rows.pop(pk, []), Plan(rules, manual, chosen[pk], depths))).decode()
        fresh.append(Statistics(element_id=pk, blocks=Value(printed, JSONField(encoder=_Encoder))))
    Statistics.objects.bulk_create(
        fresh, update_conflicts=True, unique_fields=["element"], update_fields=["blocks", "computed_at"]
    )

"""Recommended values for the demonstration."""

from decimal import Decimal

from projects.models import Site

from ..documents import freshness, recommending
from ..documents.models import Recommendation
from ..gost.numbers import round_to

CODES = ("phi_deg", "c_mpa")
REASON = "Принято расчётное значение при α = 0,95 по одноплоскостному срезу."


def add(site: Site) -> None:
    freshness.catch_up(site)
    engineer = site.memberships.get().user
    for element in site.elements.order_by("sort_key"):
        for entry in recommending.candidates(element):
            design = entry.figures.design("lower", 0.95) if entry.figures else None
            if design is not None and entry.code in CODES and "method=direct_shear" in entry.conditions:
                record = Recommendation(element=element, code=entry.code, conditions=entry.conditions, reason=REASON)
                record.value = Decimal(str(round_to(design, entry.characteristic.step)))
                recommending.recommend(engineer, record)

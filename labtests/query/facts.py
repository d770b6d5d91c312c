"""The columns that describe a sample itself."""

from collections.abc import Callable
from typing import NamedTuple

from projects.models import Sample


class Fact(NamedTuple):
    title: str
    order: str
    text: Callable[[Sample], str]
    route: str = ""  # of the page that it links to, and the sample's attribute that holds that page's id
    target: str = ""
    width: int = 11


def soil_name(sample: Sample) -> str:
    properties = getattr(sample, "properties", None)
    return properties.name if properties else ""


FACTS = {
    "number": Fact("Проба", "sort_key", lambda row: row.title if row.in_situ else row.number, "sample", "pk"),
    "site": Fact("Объект", "site__sort_key", lambda row: row.site.code, "site", "site_id"),
    "borehole": Fact("Выработка", "borehole__sort_key", lambda row: str(row.borehole), "borehole", "borehole_id"),
    "depth": Fact("Глубина, м", "depth_m", lambda row: row.depth),
    "element": Fact("ИГЭ", "element__sort_key", lambda row: str(row.element or ""), "element", "element_id"),
    "soil": Fact("Грунт", "properties__search_key", soil_name, width=42),
    "structure": Fact("Сложение", "structure", lambda row: row.get_structure_display(), width=14),
    "description": Fact("Описание", "description", lambda row: row.description, width=42),
}
USUAL_ORDER = ("site__sort_key", "borehole__sort_key", "depth_m", "sort_key", "pk")

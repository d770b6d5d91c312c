"""A first division of samples into elements by soil name and state. It is an offer: the engineer decides."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ValidationError

from projects import services
from projects.accounts.models import User
from projects.accounts.rights import Right, require, service
from projects.accounts.scope import visible
from projects.conflict import ConflictError
from projects.keys import fold
from projects.models import Element, Sample, Site
from projects.parsing import show_metres

from .figures import Values, heading, in_order
from .moves import chosen, free_names, new_element

LEVELS = {"state": "По виду и состоянию", "kind": "Только по виду", "full": "По полному наименованию"}
# Words that would part like soils: the finer classes, and those that only samples with a further test get.
_DETAIL = re.compile(r"^(лёгк|тяжёл|песчанист|(не)?однородн)(ий|ый|ая)$|набухающ|просадочн|размягчаем")
_CLAY_DETAIL = re.compile(r"^пылеват")  # of a sand, this is the grade


@dataclass(frozen=True)
class Group:
    """`name` is the number offered for its element; `like` is an element that is mostly of this soil already."""

    soil: str
    samples: list[Sample]
    name: str
    like: Element | None
    rows: list[dict[str, Any]]

    @property
    def depths(self) -> str:
        top = min(sample.depth_m for sample in self.samples)
        bottom = max(sample.depth_to_m or sample.depth_m for sample in self.samples)
        return "–".join(map(show_metres, sorted({top, bottom})))


@dataclass(frozen=True)
class Offer:
    groups: list[Group]
    unnamed: list[Sample]
    elements: list[Element]
    notes: list[str]


def soil_of(sample: Sample, level: str) -> str:
    """An engineer's own name is taken whole. Blank if the soil has no name yet."""
    properties = getattr(sample, "properties", None)
    if sample.soil_name or properties is None:
        return sample.soil_name
    words = [word["text"] for word in properties.words]
    if level == "full" or not words:
        return str(properties.name)
    if level == "kind":
        return str(words[0])
    is_clay = properties.soil_type not in ("", "sand")
    return " ".join(word for word in words if not _DETAIL.search(word) and not (is_clay and _CLAY_DETAIL.match(word)))


def offer(user: User, site: Site, source: Element | None, level: str) -> Offer:
    """For the samples of `source`, or those without an element. The largest group comes first."""
    require(user, Right.MANAGE_ELEMENTS)
    elements = list(visible(user, Element).filter(site=site).order_by("sort_key"))
    rows = visible(user, Sample).filter(site=site, in_situ=False)
    by_element: dict[int | None, dict[str, list[Sample]]] = defaultdict(lambda: defaultdict(list))
    for sample in rows.select_related("properties", "borehole").order_by("sort_key"):
        by_element[sample.element_id][fold(soil_of(sample, level))].append(sample)
    own = by_element.pop(source.pk if source else None, {})
    unnamed = own.pop("", [])
    like: dict[str, Element] = {}
    for element in elements:
        counts = Counter({soil: len(samples) for soil, samples in by_element[element.pk].items() if soil})
        for soil, size in counts.most_common(1):
            if 2 * size > counts.total():
                like.setdefault(soil, element)
    values = Values(user, site, rows.filter(element=source))
    names, groups = free_names(elements, source.name if source else ""), []
    for soil, samples in sorted(own.items(), key=lambda item: (-len(item[1]), item[0])):
        figures = values.of([sample.pk for sample in samples])
        table = [heading(key) | figures[key].as_json() for key in in_order(figures)]
        groups.append(Group(soil_of(samples[0], level), samples, next(names), like.get(soil), table))
    return Offer(groups, unnamed, elements, list(values.caveats()))


@service
def accept(user: User, site: Site, source: Element | None, groups: Sequence[Mapping[str, Any]]) -> Counter[Element]:
    """Give each group's `samples` the element with its `name`, made with its `description` if there is none.

    Returns how many samples each element has gained.
    """
    require(user, Right.MANAGE_ELEMENTS)
    services.lock_division(site)
    ids = [pk for group in groups for pk in group["samples"]]
    if len(set(ids)) < len(ids):
        raise ValidationError("Одна и та же проба указана дважды.")
    samples = {sample.pk: sample for sample in chosen(user, site, ids, lock=True)}
    if gone := [sample for sample in samples.values() if sample.element_id != (source.pk if source else None)]:
        raise ConflictError(f"У пробы {gone[0]} уже сменился ИГЭ. Обновите страницу: предложение устарело.", 0)
    known = {element.key: element for element in visible(user, Element).filter(site=site)}
    gained: Counter[Element] = Counter()
    for group in groups:
        if (key := Element(name=group["name"]).identity()) not in known:
            try:
                known[key] = services.save(user, new_element(site, group["name"], group["description"]))
            except ValidationError as error:
                place = f"Группа с пробой {samples[group['samples'][0]]}"
                raise ValidationError(f"{place}. {' '.join(error.messages)}") from None
        for pk in group["samples"] if known[key] != source else ():
            samples[pk].set_element(known[key])
            samples[pk].save()
            gained[known[key]] += 1
    return gained

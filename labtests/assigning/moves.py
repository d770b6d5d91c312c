"""Moving many samples to an element at once."""

import hashlib
from collections import defaultdict
from collections.abc import Collection, Iterator
from copy import copy
from dataclasses import dataclass
from itertools import count
from typing import Literal

from django.core.exceptions import ValidationError

from projects import services
from projects.accounts.models import User
from projects.accounts.rights import Right, require, service
from projects.accounts.scope import visible
from projects.conflict import ConflictError
from projects.models import Element, Sample, Site, Stratum

MOST_SAMPLES = 10_000
NEW = 0  # stands for the id of an element that is not saved yet


@dataclass(frozen=True)
class Target:
    to: Literal["element", "new", "stratum", "none"]
    element: int | None = None
    name: str = ""
    description: str = ""


@dataclass(frozen=True)
class Plan:
    """`goals` holds each sample's element afterwards, by id; `element` is the one that the user named."""

    samples: list[Sample]
    goals: dict[int, int | None]
    element: Element | None
    by_hand: bool

    @property
    def moving(self) -> list[Sample]:
        return [sample for sample in self.samples if sample.element_id != self.goals[sample.pk]]

    @property
    def changing(self) -> list[Sample]:
        """Those that move, and those that only start or stop following their strata."""
        return [
            sample
            for sample in self.samples
            if (sample.element_id, sample.element_by_hand) != (self.goals[sample.pk], self.by_hand)
        ]

    @property
    def seen(self) -> str:
        """Differs once any of the samples would come from, or go to, another element."""
        moves = [(sample.pk, sample.element_id, self.goals[sample.pk]) for sample in self.samples]
        return hashlib.sha256(repr(moves).encode()).hexdigest()[:16]


def chosen(user: User, site: Site, ids: Collection[int], *, lock: bool = False) -> list[Sample]:
    rows = visible(user, Sample).filter(site=site, pk__in=ids).order_by("pk")
    samples = list(rows.select_for_update(of=["self"]) if lock else rows)
    if missing := len(set(ids)) - len(samples):
        raise ValidationError(
            f"Среди выбранных есть пробы, которых нет в объекте {site} (всего {missing}): "
            "они удалены или относятся к другому объекту. Выберите пробы заново."
        )
    return samples


def plan(user: User, site: Site, ids: Collection[int], target: Target, *, lock: bool = False) -> Plan:
    require(user, Right.MANAGE_ELEMENTS)
    samples = chosen(user, site, ids, lock=lock)
    if target.to == "stratum":
        return Plan(samples, dict(_by_strata(site, samples)), None, by_hand=False)
    element = _element(user, site, target)
    goal = (element.pk or NEW) if element else None
    return Plan(samples, {sample.pk: goal for sample in samples}, element, by_hand=True)


def _by_strata(site: Site, samples: list[Sample]) -> Iterator[tuple[int, int | None]]:
    strata = defaultdict(list)
    for row in Stratum.objects.filter(borehole__site=site):
        strata[row.borehole_id].append(row)
    for sample in samples:
        stratum = sample.stratum_among(strata[sample.borehole_id])
        yield sample.pk, stratum.element_id if stratum else None


def _element(user: User, site: Site, target: Target) -> Element | None:
    if target.to == "none":
        return None
    if target.to == "new":
        return new_element(site, target.name, target.description)
    element = visible(user, Element).filter(site=site, pk=target.element or NEW).first()
    if element is None:
        raise ValidationError(f"В объекте {site} нет такого ИГЭ. Обновите страницу и выберите другой.")
    return element


def new_element(site: Site, name: str, description: str) -> Element:
    """Checked, and not yet saved."""
    element = Element(site=site, name=name, description=description)
    try:
        element.full_clean()
    except ValidationError as error:
        labels = {"name": "Номер ИГЭ", "description": "Описание ИГЭ"}
        raise ValidationError(
            [f"{labels.get(field, 'ИГЭ')}: {' '.join(texts)}" for field, texts in error.message_dict.items()]
        ) from None
    return element


def free_names(elements: Collection[Element], stem: str = "") -> Iterator[str]:
    """Numbers that no element has: 3, 4 and so on, or with a stem 2а.1, 2а.2."""
    taken = {element.key for element in elements}
    names = (f"{stem[:35]}.{number}" if stem else str(number) for number in count(1))
    return (name for name in names if Element(name=name).identity() not in taken)


@service
def reassign(user: User, site: Site, ids: Collection[int], target: Target, seen: str | None = None) -> Plan:
    """All the samples or none. With `seen`, only if that is still what the preview showed. Returns what was planned."""
    services.lock_division(site)
    planned = plan(user, site, ids, target, lock=True)
    if seen is not None and seen != planned.seen:
        raise ConflictError("Пробы или слои изменил кто-то ещё. Проверьте обновлённый расчёт и примените снова.", 0)
    if target.to == "new" and planned.element:
        services.save(user, planned.element)
    for sample in map(copy, planned.changing):
        if planned.by_hand:
            sample.set_element(planned.element)
        else:
            sample.follow_stratum()
        sample.save()
    return planned

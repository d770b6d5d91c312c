"""What a reassignment would do to every element that it touches."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from projects.accounts.models import User
from projects.accounts.scope import visible
from projects.models import Element, Sample, Site

from ..elements.models import Treatment
from ..elements.values import choices
from .figures import Figure, Key, Values, heading, in_order
from .moves import NEW, Plan
from .verdicts import merging, splitting


def preview(user: User, site: Site, plan: Plan) -> dict[str, Any]:
    leaving: dict[int | None, set[int]] = defaultdict(set)
    coming: dict[int | None, set[int]] = defaultdict(set)
    for sample in plan.moving:
        leaving[sample.element_id].add(sample.pk)
        coming[plan.goals[sample.pk]].add(sample.pk)
    ids = [pk for pk in leaving.keys() | coming.keys() if pk]
    elements = list(visible(user, Element).filter(pk__in=ids).order_by("sort_key"))
    if NEW in coming and plan.element:
        elements.append(plan.element)
    concerned = Sample.objects.filter(element__in=ids) | Sample.objects.filter(pk__in=leaving[None])
    members: dict[int | None, set[int]] = defaultdict(set)
    points = set()
    for pk, element_id, in_situ in concerned.values_list("pk", "element", "in_situ"):
        members[element_id].add(pk)
        if in_situ:
            points.add(pk)
    values = Values(user, site, concerned)
    treated = choices(Treatment.objects.filter(element__in=ids).exclude(law=Treatment.Law.NORMAL))

    def effect(element: Element) -> dict[str, Any]:
        pk = element.pk or NEW
        staying = members[pk] - leaving[pk]
        before, after = (values.of(samples, treated.get(pk)) for samples in (members[pk], staying | coming[pk]))
        core = values.of(staying)
        comparisons = [
            splitting(core, values.of(leaving[pk])) if staying and leaving[pk] else None,
            merging(core, values.of(coming[pk])) if staying and coming[pk] else None,
        ]
        return {
            "id": element.pk,
            "title": str(element),
            "samples_before": len(members[pk] - points),
            "samples_after": len((staying | coming[pk]) - points),
            "rows": list(_rows(before, after)),
            "comparisons": list(filter(None, comparisons)),
        }

    return {
        "seen": plan.seen,
        "moved": len(plan.moving),
        "changed": len(plan.changing),
        "notes": [*_notes(plan, bool(treated)), *values.caveats()],
        "elements": list(map(effect, elements)),
    }


def _rows(before: dict[Key, Figure], after: dict[Key, Figure]) -> Iterator[dict[str, Any]]:
    for key in in_order(before.keys() | after.keys()):
        sides = {"before": before.get(key), "after": after.get(key)}
        yield heading(key) | {name: figure and figure.as_json() for name, figure in sides.items()}


def _notes(plan: Plan, treated: bool) -> Iterator[str]:
    if not plan.changing:
        yield "Ничего не изменится: выбранные пробы уже отнесены именно так."
    elif not plan.moving:
        yield "Ни одна проба не сменит ИГЭ, и статистика останется прежней."
    if plan.by_hand and (following := sum(not row.element_by_hand and bool(row.element_id) for row in plan.samples)):
        yield f"Проб, которые перестанут следовать своему слою: {following}."
    if not plan.by_hand and (outside := sum(goal is None for goal in plan.goals.values())):
        yield f"Проб, на глубине которых нет слоя с ИГЭ: {outside}. Они останутся без ИГЭ."
    if treated:
        yield (
            "Где для ИГЭ выбран логнормальный закон или изменение с глубиной, числа даны по ним; "
            "критерии t и F всегда вычислены по нормальному закону."
        )

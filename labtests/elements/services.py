"""The engineer's decisions about statistics. Saving one asks for the elements concerned to be computed again."""

from django.core.exceptions import ValidationError

from projects.accounts.models import User
from projects.accounts.rights import Right, require, service
from projects.accounts.scope import find
from projects.models import Element, Sample, Site

from .. import markup
from ..gost.statistics.single import lognormal_obstacle
from . import wording
from .blocks import Block
from .computing import stored_blocks
from .models import Exclusion, SiteOptions, Treatment

GONE = "Этого результата уже нет в статистике элемента."
_WHAT = {"values": "", "pooled": ", точка", "by_monolith": ", монолит"}


def find_block(element: Element, slug: str) -> Block | None:
    return next((block for block in stored_blocks(element) if block.slug == slug), None)


def _titled(block: Block, what: str = "") -> str:
    return markup.plain(f"{wording.title(block)}{what} — {wording.caption(block.conditions)}")


@service
def set_options(user: User, options: SiteOptions) -> None:
    find(user, Site, options.site_id, lock=True)
    require(user, Right.MANAGE_ELEMENTS)
    options.full_clean()
    options.save()


def treatment_of(element: Element, block: Block) -> Treatment:
    """The stored choices, or an unsaved row with the defaults."""
    own = {"code": block.code, "conditions": block.conditions}
    return element.treatments.filter(**own).first() or Treatment(element=element, title=_titled(block), **own)


@service
def treat(user: User, treatment: Treatment) -> None:
    element = find(user, Element, treatment.element_id, lock=True)
    require(user, Right.MANAGE_ELEMENTS)
    subject = (treatment.code, treatment.conditions)
    block = next((block for block in stored_blocks(element) if (block.code, block.conditions) == subject), None)
    if block is None:
        raise ValidationError(GONE)
    treatment.full_clean()
    if treatment.law == Treatment.Law.LOGNORMAL and (
        obstacle := lognormal_obstacle([block.columns[0][position] for position in block.offered])
    ):
        raise ValidationError({"law": obstacle})
    treatment.save()


@service
def exclude(
    user: User, element_id: int, slug: str, series: int, specimen: int | None, reason: str, *, whole: bool = False
) -> Exclusion:
    """Leave one determination of a block out, or with `whole` all that its series reports."""
    element = find(user, Element, element_id)
    require(user, Right.MANAGE_ELEMENTS)
    block = find_block(element, slug)
    member = block.member(series, specimen) if block else None
    if not (block and member and Sample.objects.select_for_update(of=["self"]).filter(series=series, element=element)):
        raise ValidationError(GONE)
    if not reason.strip():
        raise ValidationError({"reason": "Объясните, почему результат исключён."})
    exclusion = Exclusion(series_id=series, reason=reason.strip(), author=user, title="Все результаты испытания")
    if not whole:
        exclusion.specimen, exclusion.code, exclusion.conditions = specimen, block.code, block.conditions
        exclusion.title = _titled(block, _WHAT[block.kind])
        exclusion.shown = markup.plain(wording.member_text(block, member))
    target = {name: getattr(exclusion, name) for name in ("series_id", "specimen", "code", "conditions")}
    if twin := Exclusion.objects.filter(**target).first():
        raise ValidationError(f"Результат уже исключён ({twin.author}): {twin.reason}")
    exclusion.full_clean()
    exclusion.save()
    return exclusion


@service
def restore(user: User, exclusion_id: int) -> None:
    """Count the result again. The history keeps who had excluded it, and why."""
    exclusion = find(user, Exclusion, exclusion_id, lock=True)
    require(user, Right.MANAGE_ELEMENTS)
    exclusion.delete()

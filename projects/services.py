"""Changing records. Pages, imports and commands all come through here."""

from collections.abc import Iterable
from typing import TypeVar

from django.core.exceptions import ValidationError
from django.db.models import ProtectedError

from .accounts.models import Role, User
from .accounts.rights import Right, require, service
from .accounts.scope import find
from .history.recorded import Recorded
from .models import Borehole, Client, Element, Laboratory, Membership, Sample, Site

R = TypeVar("R", bound=Recorded)

RIGHT_TO_CHANGE: dict[type[Recorded], Right] = {
    Laboratory: Right.MANAGE_SITES,
    Client: Right.MANAGE_SITES,
    Site: Right.MANAGE_SITES,
    Borehole: Right.ENTER_DATA,
    Sample: Right.ENTER_DATA,
    Element: Right.MANAGE_ELEMENTS,
}


def authorise(user: User, record: Recorded) -> None:
    if record.pk is not None:
        find(user, type(record), record.pk)
    if isinstance(record, Borehole | Sample | Element):
        find(user, Site, record.site_id)
    require(user, RIGHT_TO_CHANGE[type(record)])


@service
def save(user: User, record: R) -> R:
    authorise(user, record)
    record.full_clean()
    record.save()
    return record


@service
def delete(user: User, record: Recorded) -> None:
    """Only what nothing else rests on can be deleted."""
    authorise(user, record)
    try:
        if isinstance(record, Site):
            record.memberships.all().delete()
        elif isinstance(record, Borehole):
            record.strata.all().delete()
        record.delete()
    except ProtectedError as error:
        row = next(iter(error.protected_objects))
        message = f"Удалить нельзя: на эту запись ссылаются другие, например {row._meta.verbose_name} «{row}»."
        raise ValidationError(message) from None


@service
def set_engineers(user: User, site: Site, engineers: Iterable[User]) -> None:
    authorise(user, site)
    wanted = {engineer.pk for engineer in engineers if engineer.role == Role.ENGINEER}
    site.memberships.exclude(user__in=wanted).delete()
    for pk in sorted(wanted):
        Membership.objects.get_or_create(site=site, user_id=pk)


def lock_division(site: Site) -> None:
    """One change of a site's strata or of many samples' elements at a time."""
    Site.objects.select_for_update(no_key=True).get(pk=site.pk)


@service
def assign_element(user: User, sample_id: int, element: Element | None, *, by_hand: bool = True) -> None:
    """Unless `by_hand`, the sample goes back to its stratum."""
    sample = find(user, Sample, sample_id, lock=True)
    require(user, Right.MANAGE_ELEMENTS)
    if element is not None and element.site_id != sample.site_id:
        raise ValidationError({"element": "Элемент относится к другому объекту."})
    if by_hand:
        sample.set_element(element)
    else:
        sample.follow_stratum()
    sample.save()


@service
def name_soil(user: User, sample_id: int, name: str, reason: str) -> None:
    """Put an engineer's name in place of the computed one. A blank name brings that back."""
    sample = find(user, Sample, sample_id, lock=True)
    require(user, Right.MANAGE_ELEMENTS)
    if name.strip() and not reason.strip():
        raise ValidationError({"soil_name_reason": "Объясните, почему вычисленное наименование не подходит."})
    sample.soil_name, sample.soil_name_reason = name.strip(), reason.strip() if name.strip() else ""
    sample.clean_fields()
    sample.save()

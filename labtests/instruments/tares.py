"""The register of tins, rings and other vessels. A journal takes a copy of a vessel's mass and volume."""

from collections.abc import Sequence
from typing import Any

from django.db.models import Max

from projects.accounts.models import User
from projects.accounts.rights import Right, require, service
from projects.accounts.scope import visible
from projects.conflict import ConflictError
from projects.history.models import Change
from projects.intake import BatchError, CellError
from projects.keys import fold, natural, tidy
from projects.models import Laboratory

from ..gost.fields import Input
from .models import Tare

FIGURES = {
    "mass_g": Input(label="Масса", unit="г", positive=True, high=5000),
    "volume_cm3": Input(label="Объём", unit="см³", positive=True, high=5000),
}


def figures(kind: str) -> dict[str, Input]:
    return FIGURES if kind == Tare.Kind.RING else {"mass_g": FIGURES["mass_g"]}


def register(user: User) -> list[dict[str, Any]]:
    vessels = visible(user, Tare).values("kind", "number", *FIGURES)
    return sorted(map(dict, vessels), key=lambda vessel: natural(vessel["number"]))


def revision() -> int:
    return Change.objects.filter(subject=Tare.SUBJECT).aggregate(last=Max("pk"))["last"] or 0


@service
def replace(user: User, kind: str, rows: Sequence[Sequence[str]], seen: int) -> None:
    """Make the vessels of one kind be these rows: a number, then its figures."""
    require(user, Right.ENTER_DATA)
    Laboratory.load(lock=True)
    if seen != revision():
        raise ConflictError(
            "Реестр тары изменён в другом окне. Скопируйте свои строки и обновите страницу.", revision()
        )
    wanted: dict[str, dict[str, Any]] = {}
    errors = []
    for index, row in enumerate(rows):
        if not any(map(tidy, row)):
            continue
        number = tidy(row[0])
        if not 0 < len(number) <= 20 or fold(number) in wanted:
            errors.append(CellError(index, "number", "нужен номер не длиннее 20 знаков, которого ещё нет в списке"))
        values = wanted[fold(number)] = {"number": number}
        for (name, item), cell in zip(figures(kind).items(), [*row[1:], "", ""], strict=False):
            try:
                if (value := item.read(cell)) is None:
                    raise ValueError("не заполнено")
                values[name] = value
            except ValueError as error:
                errors.append(CellError(index, name, str(error)))
    if errors:
        raise BatchError(errors)
    Tare.objects.filter(kind=kind).exclude(key__in=wanted).delete()
    stored = {tare.key: tare for tare in Tare.objects.filter(kind=kind)}
    for key, values in wanted.items():
        tare = stored.get(key) or Tare(kind=kind, key=key)
        if any(getattr(tare, name) != value for name, value in values.items()):
            vars(tare).update(values)
            tare.save()

from django.core.exceptions import ValidationError
from django.http import Http404
from pydantic import Field

from projects.accounts.models import User
from projects.accounts.rights import Right

from ...instruments import models, tares
from .. import versions
from ..errors import renaming
from ..operations import operation
from ..shapes import In, Out, Versioned


class NewTare(In):
    number: str = Field(max_length=20)
    mass_g: float
    volume_cm3: float | None = Field(None, description="Rings must have it, and others must not.")


class NewTares(Versioned):
    rows: list[NewTare] = Field(max_length=3000)


class Tare(Out):
    number: str
    mass_g: float
    volume_cm3: float | None


class Tares(Out):
    """Naming a vessel in a journal copies nothing: put its mass and volume there too."""

    version: str
    rows: list[Tare]


def _label(kind: str) -> str:
    if kind not in models.Tare.Kind.values:
        raise Http404
    return f"tares-{kind}"


@operation("GET tares/<slug:kind>/", Right.ENTER_DATA)
def get_tares(user: User, kind: str) -> Tares:
    """The weighed vessels of one kind: `tin`, `ring`, `crucible` or `pycnometer`"""
    version = versions.counted(_label(kind), 0, tares.revision())
    return Tares(version=version, rows=[Tare(**row) for row in tares.register(user) if row["kind"] == kind])


@operation("PUT tares/<slug:kind>/", Right.ENTER_DATA)
def replace_tares(user: User, kind: str, body: NewTares) -> Tares:
    """Replace all the vessels of that kind

    A change to any kind gives all of them a new `version`.
    """
    seen = versions.number_in(body.version, _label(kind), 0)
    with_volume = [f"rows.{at}.volume_cm3" for at, row in enumerate(body.rows) if row.volume_cm3 is not None]
    if with_volume and "volume_cm3" not in tares.figures(kind):
        raise ValidationError(dict.fromkeys(with_volume, "Объём указывают только у колец."))
    rows = [[row.number, str(row.mass_g), "" if row.volume_cm3 is None else str(row.volume_cm3)] for row in body.rows]
    with renaming({}):
        tares.replace(user, kind, rows, seen)
    return get_tares(user, kind)

"""Whose work a series is."""

from django.db.models import CharField, Exists, OuterRef, Q, Value
from django.db.models.functions import Cast, Concat

from projects.accounts.models import User
from projects.history.models import Change

from ..models import Series, Specimen, Status

_SERIES, _SPECIMEN = Series._meta.label_lower, Specimen._meta.label_lower
_CREATED, _CHANGED = Q(action=Change.Action.CREATED), Q(action=Change.Action.CHANGED)

# Starting an empty journal for a colleague is not among these.
_ENTRIES = (
    Q(_CHANGED, model=_SERIES, after__has_key="params")
    | Q(_CREATED, model=_SERIES, after__status=Status.IMPORTED)
    | Q(_CHANGED, model=_SPECIMEN, after__has_any_keys=["params", "readings", "removed"])
    | Q(_CREATED, Q(after__has_key="readings") | ~Q(after__params={}), model=_SPECIMEN)
)


def entered_by(user: User) -> Exists:
    """For a query of series: whether the history shows the user writing in the journal."""
    subject = Concat(Value(f"{_SERIES}:"), Cast(OuterRef("pk"), CharField()))
    return Exists(Change.objects.filter(_ENTRIES, subject=subject, actor_id=user.pk))


def has_entered(user: User, series: Series) -> bool:
    return Change.objects.filter(_ENTRIES, subject=series.subject, actor_id=user.pk).exists()

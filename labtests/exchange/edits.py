"""Telling an import's changes from people's, so that a file never undoes a correction made by hand."""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any

from projects.accounts.models import User
from projects.history.actor import acting_as
from projects.history.models import Change
from projects.history.recorded import Recorded
from projects.models import Site
from projects.parsing import show_metres

_MARK = " (импорт)"


@dataclass
class _Importer:
    user: User
    is_authenticated = True

    @property
    def pk(self) -> int | None:
        return self.user.pk

    def __str__(self) -> str:
        return f"{self.user}{_MARK}"


def importing(user: User) -> AbstractContextManager[None]:
    """The history names the user with a mark, by which `Edits` knows these changes later."""
    return acting_as(_Importer(user))


@dataclass
class Difference:
    """Between a record and the file, in words by field."""

    changed: dict[str, str] = field(default_factory=dict)
    kept: dict[str, str] = field(default_factory=dict)


class Edits:
    def __init__(self, site: Site) -> None:
        self._by_hand: dict[str, set[str]] = defaultdict(set)
        changes = Change.objects.filter(site_id=site.pk)
        edited = changes.filter(action=Change.Action.CHANGED, model__in=["projects.sample", "projects.borehole"])
        for subject, after in edited.exclude(actor_name__endswith=_MARK).values_list("subject", "after"):
            self._by_hand[subject] |= after.keys()
        strata = changes.filter(model="projects.stratum").order_by("pk").values_list("subject", "actor_name")
        self._strata = {subject: not actor.endswith(_MARK) for subject, actor in strata}

    def of(self, record: Recorded) -> set[str]:
        return self._by_hand.get(record.subject, set())

    def has_strata_by_hand(self, borehole: Recorded) -> bool:
        return self._strata.get(borehole.subject, False)

    def compare(self, record: Recorded, values: dict[str, Any], together: Iterable[str] = ()) -> Difference:
        """The fields `together` are one value: if one of them was edited by hand, all stay."""
        difference, edited = Difference(), self.of(record)
        if not edited.isdisjoint(together):
            edited = edited | set(together)
        for name, value in values.items():
            if (held := getattr(record, name)) != value:
                label = record.recorded_fields()[name].verbose_name
                old, new = (_shown(record, name, item) for item in (held, value))
                if name in edited:
                    difference.kept[name] = f"{label}: оставлено исправленное вручную «{old}», в файле «{new}»"
                else:
                    difference.changed[name] = f"{label}: {old} → {new}"
        return difference


def _shown(record: Recorded, name: str, value: object) -> str:
    if isinstance(value, date):
        return f"{value:%d.%m.%Y}"
    if value is None or isinstance(value, Decimal):
        return show_metres(value)
    words = dict(record.recorded_fields()[name].flatchoices)
    return str(words.get(str(value), value))[:60] or "—"

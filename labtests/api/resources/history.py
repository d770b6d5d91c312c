from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import islice
from typing import Annotated

from django.http import Http404
from pydantic import Field

from projects.accounts.models import User
from projects.accounts.rights import Right
from projects.accounts.scope import find, visible
from projects.history import models, wording
from projects.history.recorded import Recorded
from projects.history.views import MOST_LINES
from projects.models import Borehole, Client, Element, Sample, Site

from ...exchange.models import Import
from ...instruments.models import Instrument
from ...models import Series
from ...orders.models import Order
from ...protocols.models import Protocol
from ..operations import operation
from ..paging import Page, Searched
from ..shapes import Id, Moment, OneOf, Out

COLLECTIONS: dict[str, type[Recorded]] = {
    "clients": Client,
    "sites": Site,
    "boreholes": Borehole,
    "elements": Element,
    "samples": Sample,
    "series": Series,
    "protocols": Protocol,
    "orders": Order,
    "instruments": Instrument,
    "imports": Import,
}
_BY_LABEL = {model._meta.label_lower: name for name, model in COLLECTIONS.items()}
Action = Annotated[str, OneOf(models.Change.Action.values)]


class ChangedValue(Out):
    """In words, as the history's page has them."""

    what: str
    before: str
    after: str


class Change(Out):
    id: int
    made_at: datetime
    author: int | None = Field(description="Null for a command or the worker.")
    author_name: str
    action: Action
    title: str = Field(description="What was changed: the record itself, or a part of it such as a specimen.")
    site: int | None
    collection: Annotated[str, OneOf(COLLECTIONS)] | None = Field(description="Null for what the API does not hold.")
    record: int | None = Field(description="Its id there.")
    differences: list[ChangedValue]
    truncated: bool = Field(description=f"There were more than {MOST_LINES} differences.")


class ChangeQuery(Searched):
    lookups = {"site": "site_id", "action": "action", "made_since": "at__gte"}
    site: Id | None = None
    action: Action | None = None
    made_since: Moment | None = None


def _changes(rows: Sequence[models.Change]) -> Iterator[Change]:
    known = wording.known_for(rows)
    for row in rows:
        lines = list(islice(wording.lines(row, known), MOST_LINES + 1))
        label, _, pk = row.subject.partition(":")
        yield Change(
            id=row.pk,
            made_at=row.at,
            author=row.actor_id,
            author_name=row.actor_name,
            action=row.action,
            title=row.label,
            site=row.site_id,
            collection=_BY_LABEL.get(label),
            record=int(pk) if label in _BY_LABEL else None,
            differences=[ChangedValue(what=what, before=old, after=new) for what, old, new in lines[:MOST_LINES]],
            truncated=len(lines) > MOST_LINES,
        )


@operation("GET history/", Right.MANAGE_SITES)
def list_changes(user: User, query: ChangeQuery) -> Page[Change]:
    """Every recorded change, from the first"""
    return query.of(visible(user, models.Change), _changes)


@operation("GET history/<slug:collection>/<int:id>/")
def list_record_changes(user: User, collection: str, id: int, query: ChangeQuery) -> Page[Change]:
    """The changes to one record and its parts

    The collection is `clients`, `sites`, `boreholes`, `elements`, `samples`, `series`, `protocols`, `orders`,
    `instruments` or `imports`.
    """
    if collection not in COLLECTIONS:
        raise Http404
    story = find(user, COLLECTIONS[collection], id).story()
    return query.of(models.Change.objects.filter(subject__in=story), _changes)

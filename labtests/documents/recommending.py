"""Recommended values: the engineer's own, each with a reason."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from projects.accounts.models import User
from projects.accounts.rights import Right, require, service
from projects.accounts.scope import find
from projects.models import Element
from projects.web.forms import RecordForm

from .. import markup
from ..gost.catalogue import CATALOGUE, ENVELOPES
from . import figures
from .models import Recommendation
from .summary import Entry, by_conditions, entries

_STRENGTH = {code for item in ENVELOPES for code in (item.phi, item.c)}


def candidates(element: Element) -> list[Entry]:
    """The element's rows of the summary, then every characteristic for a value that is not from its tests."""
    own = figures.of_site(element.site, only=element)[0]
    rows = entries(own, list(element.recommendations.all()))
    listed = {row.code for row in rows if not row.conditions}
    others = [code for code, item in CATALOGUE.items() if (item.group or code in _STRENGTH) and code not in listed]
    return rows + [Entry(element, "", code, None, None) for code in others]


@service
def recommend(user: User, record: Recommendation) -> Recommendation:
    element = find(user, Element, record.element_id, lock=True)
    require(user, Right.MANAGE_ELEMENTS)
    key = record.conditions, record.code
    entry = next((row for row in candidates(element) if (row.conditions, row.code) == key), None)
    if entry is None:
        raise ValidationError("У этого ИГЭ нет такой характеристики.")
    if entry.recommendation and entry.recommendation.pk != record.pk:
        raise ValidationError("Для этой характеристики значение уже назначено: измените его в сводной таблице.")
    record.title = markup.plain(f"{entry.characteristic.title}. {figures.caption(entry.conditions)}")
    record.author, record.normative, record.reason = user, entry.normative, record.reason.strip()
    record.full_clean()
    record.save()
    return record


@service
def withdraw(user: User, pk: int) -> Recommendation:
    record = find(user, Recommendation, pk, lock=True)
    require(user, Right.MANAGE_ELEMENTS)
    record.delete()
    return record


class RecommendationForm(RecordForm):
    characteristic = forms.ChoiceField(label="Характеристика")
    field_order = ["characteristic"]

    class Meta:
        model = Recommendation
        fields = ["value", "reason"]
        help_texts = {
            "value": "В единицах характеристики.",
            "reason": "Печатается в сводной таблице: откуда взято значение и почему принято именно оно.",
        }

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        record = self.instance
        rows = [
            row
            for row in candidates(record.element)
            if (row.recommendation.pk if row.recommendation else None) == record.pk
        ]
        field: Any = self.fields["characteristic"]
        field.choices = [("", "Выберите…")] * (not record.pk) + [
            (markup.plain(title), [(row.choice, _option(row)) for row in group]) for title, group in by_conditions(rows)
        ]
        field.max_length = 200  # takes the whole width of the form
        self.initial["characteristic"] = f"{record.code}|{record.conditions}"

    def clean(self) -> dict[str, Any] | None:
        self.instance.code, _, self.instance.conditions = self.cleaned_data.get("characteristic", "").partition("|")
        return super().clean()


def _option(row: Entry) -> str:
    return markup.plain(row.characteristic.title) + f" — нормативное {row.normative}" * bool(row.figures)

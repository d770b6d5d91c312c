"""The two lists in which series are ticked: those to review, and drafts to submit."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Any

import django_filters
from django.db.models import F, QuerySet
from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from projects.accounts.models import User
from projects.models import Laboratory, Sample
from projects.web.html import fill
from projects.web.listing import Column, Listing, day, link
from projects.web.request import Request

from .. import markup
from ..journals import state_of
from ..models import EDITABLE, WAITING, Calculation, Series, Status
from ..properties import DESCRIBING
from ..templatetags.lab import outcome, status_badge
from ..views.filters import method_filter, site_filter
from ..views.series import series_rows
from . import authors, findings
from .models import Submission

PAGE_SIZE = 100
LONGEST_COMMENT = 120
_SEARCH = ["sample__search_key", "sample__borehole__search_key", "sample__properties__search_key"]
_ORDER = ["-status", "sample__site__sort_key", "sample__sort_key"]  # submitted before approved, returned before drafts


class _Filter(django_filters.FilterSet):  # type: ignore[misc]
    site = site_filter("sample__site")
    method = method_filter("method")


class ReviewFilter(_Filter):
    status = django_filters.ChoiceFilter(
        choices=[(Status.SUBMITTED, "Ждут проверки"), (Status.APPROVED, "Ждут подписи")],
        label="Состояние",
        empty_label="Ждут проверки или подписи",
    )
    findings = django_filters.ChoiceFilter(
        choices=[("none", "Без замечаний"), ("some", "С замечаниями")],
        label="Замечания",
        empty_label="С замечаниями и без",
        method="with_findings",
    )

    def with_findings(self, rows: QuerySet[Series], name: str, value: str) -> QuerySet[Series]:
        return (rows.filter if value == "none" else rows.exclude)(calculation__finding_count=0)


class DraftFilter(_Filter):
    mine = django_filters.ChoiceFilter(
        choices=[("1", "Сохранённые мной")], label="Чьи", empty_label="Всех сотрудников", method="only_mine"
    )

    def only_mine(self, rows: QuerySet[Series], name: str, value: str) -> QuerySet[Series]:
        return rows.filter(saved_by=self.request.user)


def tick_of(series: Series) -> str:
    """A tick names the version that was on the page."""
    return f"{series.pk}:{series.inputs_version}"


@dataclass
class _Page:
    """What the rows of one page need, loaded in a few queries."""

    user: User
    ticked: Collection[str]
    found: dict[int, findings.Sorted] = field(default_factory=dict)
    submitted: dict[int, list[int]] = field(default_factory=dict)  # the versions that were handed in
    own: set[int] = field(default_factory=set)
    unchecked: set[int] = field(default_factory=set)  # samples whose properties nobody has approved
    performers: dict[int | None, User] = field(default_factory=dict)
    printed: dict[int, str] = field(default_factory=dict)  # by sample: its client and its soil

    def load(self, rows: Sequence[Series]) -> None:
        self.performers = User.objects.in_bulk({row.performer_id for row in rows} - {None})
        remarked = [row.pk for row in rows if row.current and row.current.finding_count]
        stored = Calculation.objects.filter(series__in=remarked).values_list("series", F("result__findings"))
        self.found = {pk: findings.sort(items) for pk, items in stored}
        submissions = Submission.objects.filter(series__in=[row.pk for row in rows]).order_by("pk")
        for pk, version in submissions.values_list("series", "inputs_version"):
            self.submitted.setdefault(pk, []).append(version)
        samples = {row.sample_id for row in rows}
        names = Sample.objects.filter(pk__in=samples).values_list("pk", "site__client__name", "properties__name")
        self.printed = {pk: " · ".join(filter(None, both)) for pk, *both in names}
        inheriting = {row.sample_id for row in rows if not row.editable and row.method not in DESCRIBING}
        sources = Series.objects.filter(sample__in=inheriting, method__in=DESCRIBING)
        unapproved = sources.filter(status__in=WAITING).only("sample", "params")
        self.unchecked = {source.sample_id for source in unapproved if state_of(source) == "natural"}
        waiting = [row for row in rows if row.status == Status.SUBMITTED]
        if waiting and not Laboratory.load().self_approval:
            entered = Series.objects.filter(authors.entered_by(self.user), pk__in=[row.pk for row in waiting])
            self.own = {*entered.values_list("pk", flat=True)}
            self.own |= {row.pk for row in waiting if row.performer_id == self.user.pk}

    def box(self, series: Series) -> str:
        calculation, value = series.current, tick_of(series)
        barred = calculation is None or bool(calculation.errors) or series.pk in self.own
        box = '<input type="checkbox" name="series" value="{}" form="batch" aria-label="Выбрать: {}, {}" {} {}>'
        state = "disabled" if barred else "checked" if value in self.ticked else ""
        partial = "" if calculation and calculation.headline else "data-partial"
        return fill(box, value, series, series.sample.title, partial, state)

    def remarks(self, series: Series) -> str:
        found = self.found.get(series.pk) if series.current else None
        return render_to_string("reviewing/findings.html", {"found": found}) if found and found.count else ""

    def state(self, series: Series) -> str:
        versions = self.submitted.get(series.pk, [])
        submitted, comment = series.status == Status.SUBMITTED, series.review_comment
        inherits = not series.editable and series.method not in DESCRIBING
        notes = [
            (comment, "remark", comment if len(comment) <= LONGEST_COMMENT else f"{comment[: LONGEST_COMMENT - 1]}…"),
            (series.pk in self.own, "note m-0", "ваша работа: утверждает другой"),
            (submitted and len(versions) > 1, "note m-0", "отправлено повторно"),
            (submitted and versions and versions[-1] != series.inputs_version, "remark", "изменилось после отправки"),
            (inherits and series.sample_id in self.unchecked, "remark", "свойства пробы не утверждены"),
        ]
        lines = [fill('<div class="{}">{}</div>', css, text) for holds, css, text in notes if holds]
        return SafeString("".join([status_badge(series), *lines]))

    def sample(self, series: Series) -> str:
        sample = series.sample
        place = f"{sample.site} · {sample.borehole}, {sample.depth}\xa0м"
        cell = '{}<div class="note m-0">{}</div><div class="note m-0 text-wrap">{}</div>'
        return fill(cell, link(sample), place, self.printed[sample.pk])


def _result(series: Series) -> str:
    calculation = series.current
    if calculation is None or calculation.errors:
        return outcome(series)
    return markup.html(calculation.headline or "основных результатов нет")


def _dates(series: Series) -> str:
    missing = fill('<span class="flag">{}</span>', "не указана")
    return fill("{} — {}", day(series.started_on) or missing, day(series.finished_on) or missing)


def _listing(
    request: Request, page: _Page, statuses: Sequence[str], last: Sequence[Column[Series]], **options: Any
) -> Listing[Series]:
    every = fill('<input type="checkbox" data-tick-page aria-label="{}">', "Выбрать все на странице")
    columns: list[Column[Series]] = [
        Column(every, page.box, css="tick"),
        Column("Испытание", link, sort="method pk"),
        Column("Проба", page.sample, sort="sample__sort_key", css="text-nowrap"),
        Column("Результат", _result),
        Column("Замечания", page.remarks, sort="calculation__finding_count", css="remarks-cell"),
        *last,
    ]
    rows = series_rows(request.user).filter(status__in=statuses)
    return Listing(request, rows, columns, order=_ORDER, search=_SEARCH, size=PAGE_SIZE, prepare=page.load, **options)


def to_review(request: Request, ticked: Collection[str]) -> Listing[Series]:
    page = _Page(request.user, ticked)
    last: list[Column[Series]] = [
        Column("Исполнитель", lambda series: page.performers.get(series.performer_id), sort="performer__sort_key"),
        Column("Состояние", page.state, sort="status"),
    ]
    statuses = (Status.SUBMITTED, Status.APPROVED)
    return _listing(request, page, statuses, last, filters=ReviewFilter, empty="Проверять и подписывать нечего.")


def to_submit(request: Request, ticked: Collection[str]) -> Listing[Series]:
    page = _Page(request.user, ticked)
    last: list[Column[Series]] = [
        Column("Даты испытания", _dates, sort="finished_on", css="text-nowrap"),
        Column("Состояние", page.state, sort="status"),
    ]
    return _listing(request, page, EDITABLE, last, filters=DraftFilter, empty="Черновиков нет.")

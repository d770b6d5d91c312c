import re
import secrets
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NoReturn, Self

from django.conf import settings
from django.db import models
from django.db.models import Q

from projects.addresses import address
from projects.history import digest
from projects.history.models import Change, ImmutableError
from projects.history.recorded import Known, Line, Recorded, RecordedQuerySet
from projects.models import Site

from ..models import Series
from ..signatures.models import Key

LONGEST_REASON = 1000


class State(models.TextChoices):
    PREPARING = "preparing", "Готовится"
    STANDING = "standing", "Действует"
    SUPERSEDED = "superseded", "Заменён"
    WITHDRAWN = "withdrawn", "Отозван"


def live(path: str = "") -> Q:
    """Standing or being prepared. `path` leads to the protocol from another model, as "protocol__" does."""
    return Q(**{f"{path}withdrawn_at": None, f"{path}superseded_at": None})


def standing(path: str = "") -> Q:
    return live(path) & Q(**{f"{path}sha256__gt": ""})


class ProtocolQuerySet(RecordedQuerySet["Protocol"]):
    def live(self) -> Self:
        return self.filter(live())

    def standing(self) -> Self:
        return self.filter(standing())

    def published(self) -> Self:
        """Those that have a file, whatever has become of them since."""
        return self.exclude(sha256="")

    def in_state(self, state: str) -> Self:
        conditions: dict[str, Q] = {
            State.PREPARING: live() & Q(sha256=""),
            State.STANDING: standing(),
            State.SUPERSEDED: Q(superseded_at__isnull=False),
            State.WITHDRAWN: Q(withdrawn_at__isnull=False),
        }
        return self.filter(conditions[state])


def new_token() -> str:
    return secrets.token_hex(16)


class Protocol(Recorded):
    """`contents` is all that the document says, frozen at signing. `sha256` is set when the signed file exists."""

    class Kind(models.TextChoices):
        TESTS = "tests", "Протокол"
        SUMMARY = "summary", "Сводная таблица"

    site_lookup = "site_id"
    for_clients = ~Q(sha256="")
    unrecorded = ("contents", "search_key", "topic", "samples", "failure")
    secret = ("token", "verification_url")

    site = models.ForeignKey(Site, models.PROTECT, verbose_name="объект", related_name="protocols")
    kind = models.CharField("вид", max_length=10, choices=Kind, default=Kind.TESTS)
    series: "models.ManyToManyField[Series, Coverage]" = models.ManyToManyField(
        Series, through="Coverage", related_name="protocols"
    )
    number = models.CharField("номер", max_length=120, unique=True)
    year = models.PositiveSmallIntegerField("год")
    ordinal = models.PositiveIntegerField("порядковый номер")
    issued_at = models.DateTimeField("выпущен")
    key = models.ForeignKey(Key, models.PROTECT, verbose_name="подписал", related_name="+")
    token = models.CharField("код проверки", max_length=64, unique=True, default=new_token)
    verification_url = models.TextField("адрес проверки")
    sha256 = models.CharField("контрольная сумма SHA-256", max_length=64, blank=True, db_index=True)
    failure = models.TextField(blank=True)  # why the last attempt to make the file failed

    replaces = models.ForeignKey("self", models.PROTECT, verbose_name="взамен", null=True, related_name="successors")
    reason = models.TextField("причина замены", blank=True)
    correction = models.TextField("готовится исправление", blank=True)  # its reason, while it is open
    superseded_at = models.DateTimeField("заменён", null=True)
    withdrawn_at = models.DateTimeField("отозван", null=True)
    withdrawn_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, verbose_name="отозвал", null=True, related_name="+"
    )
    withdrawal_reason = models.TextField("причина отзыва", blank=True)

    # For lists, which show what the document says and not what the records say today.
    topic = models.TextField(blank=True)
    samples = models.TextField(blank=True)
    search_key = models.TextField()
    contents = models.JSONField()
    contents_digest = models.CharField("контрольная сумма содержания", max_length=64, default="")  # recorded for them

    objects = ProtocolQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        verbose_name = "протокол"
        constraints = [models.UniqueConstraint(fields=["year", "ordinal"], name="protocol_number")]

    def __str__(self) -> str:
        return f"№ {self.number}"

    def get_absolute_url(self) -> str:
        return address("protocol", self.pk)

    def delete(self, *args: Any, **options: Any) -> NoReturn:
        raise ImmutableError(type(self).__name__)

    def freeze(self, additions: dict[str, Any]) -> None:
        self.contents |= additions
        self.contents_digest = digest.of(self.contents)

    @classmethod
    def explain(cls, change: Change, field: str, known: Known) -> Iterator[Line] | None:
        return iter(()) if field in (*cls.secret, "year", "ordinal", "contents_digest") else None

    @property
    def tests(self) -> list[dict[str, Any]]:
        """As frozen. A summary has none."""
        return list(self.contents.get("tests", []))

    @property
    def file_url(self) -> str:
        return address("protocol-file", self.pk)

    @property
    def title(self) -> str:
        return self.get_kind_display()

    @property
    def state(self) -> str:
        if self.withdrawn_at:
            return State.WITHDRAWN.value
        if self.superseded_at:
            return State.SUPERSEDED.value
        return (State.STANDING if self.sha256 else State.PREPARING).value

    @property
    def state_label(self) -> str:
        feminine = self.kind == self.Kind.SUMMARY and self.state in (State.SUPERSEDED, State.WITHDRAWN)
        return State(self.state).label.replace("ё", "е") + "а" if feminine else State(self.state).label

    @property
    def replacement(self) -> "Protocol | None":
        """The revision that superseded this one. It may have been superseded or withdrawn in its turn."""
        return self.successors.published().defer("contents").first() if self.superseded_at else None

    def revisions(self) -> list["Protocol"]:
        """The whole chain, oldest first. A revision that never had a file appears only on its own page."""
        rows, chain = Protocol.objects.defer("contents"), [self]
        while chain[0].replaces_id:
            chain.insert(0, rows.get(pk=chain[0].replaces_id))
        while later := chain[-1].replacement:
            chain.append(later)
        return chain

    def reopened(self) -> "models.QuerySet[Coverage]":
        return self.coverage.filter(as_issued__isnull=False)

    def close_correction(self) -> None:
        self.reopened().update(as_issued=None)
        self.correction = ""
        self.save()

    @property
    def warning(self) -> str:
        """It begins the name of a file that no longer stands, and so follows it wherever it is copied."""
        return "" if self.state == State.STANDING else f"{self.state_label.upper()} "

    @property
    def file_name(self) -> str:
        return f"{self.title} {re.sub(r'[^0-9A-Za-zА-Яа-яЁё ()_-]', '_', self.number)}.pdf"

    @property
    def path(self) -> Path:
        name = f"{self.year}-{self.ordinal:04}-{self.sha256[:16]}.pdf"
        return Path(settings.MEDIA_ROOT, "protocols", str(self.year), name)


class Coverage(Recorded):
    """A series in a protocol. A protocol's rows are in the order of its `contents["tests"]`."""

    site_lookup = "protocol__site_id"
    unrecorded = ("checked_version", "as_issued")

    protocol = models.ForeignKey(Protocol, models.PROTECT, verbose_name="протокол", related_name="coverage")
    series = models.ForeignKey(Series, models.PROTECT, verbose_name="испытание", related_name="coverage")
    checked_version = models.PositiveIntegerField()  # of the method at the last comparison; 0 asks for a new one
    as_issued = models.JSONField(null=True)  # while the series is being corrected: what abandoning brings back

    class Meta:
        verbose_name = "включение в протокол"
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["protocol", "series"], name="one_coverage")]

    def __str__(self) -> str:
        return str(self.protocol)

    def get_absolute_url(self) -> str:
        return self.protocol.get_absolute_url()

    def delete(self, *args: Any, **options: Any) -> NoReturn:
        raise ImmutableError(type(self).__name__)

    @property
    def subject(self) -> str:
        return self.series.subject


class Discrepancy(models.Model):
    """Derived: how a protocol differs from what would be issued today."""

    site_lookup = "protocol__site_id"

    protocol = models.OneToOneField(Protocol, models.CASCADE, primary_key=True, related_name="discrepancy")
    lines = models.JSONField()
    digest = models.CharField(max_length=64)
    found_at = models.DateTimeField(auto_now=True)
    dismissed = models.BooleanField(default=False)

    def __str__(self) -> str:
        return str(self.protocol)


class Dismissal(Recorded):
    """The head's decision that a protocol stands in spite of these differences."""

    site_lookup = "protocol__site_id"
    unrecorded = ("digest",)

    protocol = models.ForeignKey(Protocol, models.PROTECT, verbose_name="протокол", related_name="dismissals")
    differences = models.TextField("расхождения")
    digest = models.CharField(max_length=64)

    class Meta:
        verbose_name = "решение оставить в силе"

    def __str__(self) -> str:
        return str(self.protocol)

    def get_absolute_url(self) -> str:
        return self.protocol.get_absolute_url()

    @property
    def subject(self) -> str:
        return self.protocol.subject

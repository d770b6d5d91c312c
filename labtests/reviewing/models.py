from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from projects.history.models import AppendOnly

from ..models import Series


class Submission(AppendOnly):
    """A series as it was handed in. `snapshot` is made by `changes.snapshot`."""

    site_lookup = "series__sample__site_id"

    series = models.ForeignKey(Series, models.PROTECT, related_name="submissions")
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    inputs_version = models.PositiveIntegerField()
    snapshot = models.JSONField()

    class Meta:
        verbose_name = "отправка на проверку"

    def __str__(self) -> str:
        return f"испытание № {self.series_id}"


class Action(models.TextChoices):
    SUBMIT = "submit", "Отправка на проверку"
    APPROVE = "approve", "Утверждение"
    SIGN_EACH = "each", "Подписание: протокол на каждое испытание"
    SIGN_BY_SAMPLE = "sample", "Подписание: протокол на каждую пробу"
    SIGN_BY_SITE = "site", "Подписание: один протокол на объект"


SIGNING = (Action.SIGN_EACH, Action.SIGN_BY_SAMPLE, Action.SIGN_BY_SITE)


class Batch(AppendOnly):
    """One user's decision on many series. The dates are for drafts that are being submitted."""

    for_technicians = True

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    action = models.CharField(max_length=10, choices=Action)
    at = models.DateTimeField(default=timezone.now)
    annexes = models.BooleanField(default=False)
    started_on = models.DateField(null=True)
    finished_on = models.DateField(null=True)
    replace_dates = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.get_action_display()

    def get_absolute_url(self) -> str:
        return reverse("batch", args=[self.pk])

    def group_of(self, series: Series) -> int:
        """Equal for the series that go into one protocol."""
        if self.action == Action.SIGN_BY_SITE:
            return series.sample.site_id
        return series.sample_id if self.action == Action.SIGN_BY_SAMPLE else series.pk


class Item(models.Model):
    """How a batch stands with one series. Written in the transaction that does the work, so none is done twice."""

    class State(models.TextChoices):
        PENDING = "pending"
        APPROVED = "approved"  # and waiting to be signed
        DONE = "done"
        REFUSED = "refused"

    batch = models.ForeignKey(Batch, models.PROTECT, related_name="items")
    series = models.ForeignKey(Series, models.PROTECT, related_name="+")
    seen = models.PositiveIntegerField()  # the `inputs_version` that the user looked at
    state = models.CharField(max_length=10, choices=State, default=State.PENDING)
    reason = models.TextField(blank=True)
    protocol = models.ForeignKey("protocols.Protocol", models.PROTECT, null=True, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["batch", "series"], name="once_in_batch")]

    def __str__(self) -> str:
        return f"{self.series_id}: {self.state}"


OUTSTANDING = (Item.State.PENDING, Item.State.APPROVED)

from pathlib import Path

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from projects.accounts.models import User, operator
from projects.history.models import AppendOnly
from projects.history.recorded import Recorded
from projects.keys import fold
from projects.models import Site


class Stage(models.TextChoices):
    READING = "reading", "Читается"
    BLOCKED = "blocked", "Нужны исправления"
    READY = "ready", "Ждёт подтверждения"
    APPLYING = "applying", "Импортируется"
    DONE = "done", "Импортирован"
    NEEDLESS = "needless", "Ничего нового"


class Import(Recorded):
    """An uploaded file and what became of it. `version` grows with each request, so a late job or click is void."""

    site_lookup = "site_id"
    unrecorded = ("stage", "version", "format", "choices", "use_saved", "report", "summary", "search_key")

    site = models.ForeignKey(Site, models.CASCADE, verbose_name="объект", related_name="imports")
    name = models.CharField("файл", max_length=255)
    sha256 = models.CharField("SHA-256", max_length=64)
    size = models.PositiveIntegerField("размер, байт")
    author = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, verbose_name="выполнил", related_name="+", null=True
    )
    uploaded_at = models.DateTimeField("загружен", default=timezone.now)
    imported_at = models.DateTimeField("импортирован", null=True, blank=True)
    stage = models.CharField(max_length=10, choices=Stage, default=Stage.READING)
    version = models.PositiveIntegerField(default=1)
    format = models.CharField(max_length=40, blank=True)  # blank until it is recognised
    choices = models.JSONField(default=dict, blank=True)
    use_saved = models.BooleanField(default=True)  # whether a saved mapping may apply by itself
    report = models.BinaryField(default=b"")  # a packed `Outcome`
    summary = models.TextField(blank=True)
    search_key = models.TextField(editable=False, default="")

    class Meta:
        verbose_name = "импорт"

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("import", args=[self.pk])

    @property
    def path(self) -> Path:
        return Path(settings.MEDIA_ROOT, "imports", f"{self.pk}-{self.sha256[:16]}")

    @property
    def user(self) -> User:
        """Under whose rights the work is done: the last to ask for it."""
        return self.author or operator()

    @property
    def is_busy(self) -> bool:
        return self.stage in (Stage.READING, Stage.APPLYING)


class Origin(AppendOnly):
    """A record that an import created or changed."""

    site_lookup = "source__site_id"

    source = models.ForeignKey(Import, models.CASCADE, related_name="origins")
    model = models.CharField(max_length=60)
    object_id = models.BigIntegerField(db_index=True)
    created = models.BooleanField()

    def __str__(self) -> str:
        return f"{self.model}:{self.object_id}"


class Mapping(Recorded):
    """The user's corrections to the columns of one layout of file, kept for the whole laboratory."""

    for_technicians = True
    unrecorded = ("key", "layout")

    name = models.CharField("название", max_length=100)
    key = models.TextField(unique=True, editable=False)
    format = models.CharField("формат", max_length=40)
    layout = models.CharField(max_length=64, unique=True)  # a digest of the format and the headings
    columns = models.JSONField("столбцы")

    class Meta:
        verbose_name = "схема столбцов"

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("import-mappings")

    @classmethod
    def named(cls, name: str) -> "Mapping | None":
        return cls._default_manager.filter(key=fold(name)).first()

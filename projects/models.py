"""The laboratory, its clients, and where their samples come from."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Any, ClassVar

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models, transaction
from django.urls import reverse

from . import numbering
from .addresses import address
from .history.recorded import Recorded
from .keys import fold, natural, tidy
from .named import Named
from .parsing import show_metres


def _metres(label: str, low: int, high: int, blank: bool = True) -> Any:
    limits = [MinValueValidator(low), MaxValueValidator(high)]
    return models.DecimalField(label, max_digits=12, decimal_places=3, null=blank, blank=blank, validators=limits)


class Laboratory(Recorded):
    """One installation serves one laboratory, so there is one row."""

    name = models.CharField("наименование лаборатории", max_length=200)
    organisation = models.CharField("организация", max_length=200, blank=True)
    address = models.CharField("адрес", max_length=300)
    test_address = models.CharField(
        "место проведения испытаний", max_length=300, blank=True, help_text="Если отличается от адреса."
    )
    contacts = models.CharField("телефон, почта, сайт", max_length=200, blank=True)
    accreditation = models.CharField(
        "аккредитация", max_length=200, blank=True, help_text="Строка для бланка протокола: документ и его номер."
    )
    number_pattern = models.CharField(
        "шаблон номера протокола",
        max_length=60,
        default=numbering.DEFAULT,
        validators=[numbering.validate],
        help_text="Поля: {номер}, {номер:4} — с нулями до четырёх знаков, {год}, {гг}, {месяц}, {объект}. "
        "Если в шаблоне есть год, каждый год счёт идёт заново.",
    )
    self_approval = models.BooleanField("разрешить утверждать собственные испытания", default=False)

    class Meta:
        verbose_name = "лаборатория"

    def __str__(self) -> str:
        return self.name or "реквизиты не заполнены"

    def get_absolute_url(self) -> str:
        return reverse("laboratory")

    @classmethod
    def load(cls, *, lock: bool = False) -> "Laboratory":
        rows = cls._default_manager.all()
        return (rows.select_for_update() if lock else rows).get_or_create(pk=1)[0]


class Identified(Named):
    """A record whose name is unique, however it is spelled."""

    within: ClassVar[tuple[str, ...]] = ("site_id",)

    key = models.TextField(editable=False, default="")

    class Meta:
        abstract = True

    def prepare(self) -> None:
        super().prepare()
        self.key = self.identity()

    def identity(self) -> str:
        return fold(getattr(self, self.searched[0]))

    def clean(self) -> None:
        field = self.searched[0]
        setattr(self, field, tidy(getattr(self, field)))
        scope = {name: getattr(self, name) for name in self.within}
        twin = type(self)._default_manager.filter(key=self.identity(), **scope).exclude(pk=self.pk).first()
        if twin:
            raise ValidationError({field: f"Такая запись уже есть: «{twin}»."})


class Client(Named):
    searched = ("name", "tax_id", "address", "contacts")

    name = models.CharField("наименование", max_length=200)
    tax_id = models.CharField("ИНН", max_length=20, blank=True)
    address = models.CharField("адрес", max_length=300, blank=True)
    contacts = models.CharField("контакты", max_length=200, blank=True)

    class Meta:
        verbose_name = "заказчик"

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("clients")


class Site(Identified):
    site_lookup = "pk"
    searched = ("code", "name", "address", "contract")
    within = ()

    code = models.CharField("шифр", max_length=40)
    name = models.CharField("наименование", max_length=400)
    client = models.ForeignKey(
        Client, models.PROTECT, verbose_name="заказчик", null=True, blank=True, related_name="sites"
    )
    address = models.CharField("местоположение", max_length=300, blank=True)
    contract = models.CharField("договор", max_length=120, blank=True)
    is_synthetic = models.BooleanField("синтетические данные", default=False, editable=False)

    class Meta:
        verbose_name = "объект"
        constraints = [models.UniqueConstraint(fields=["key"], name="site_code")]
        indexes = [models.Index(fields=["sort_key"])]

    def __str__(self) -> str:
        return self.code

    def get_absolute_url(self) -> str:
        return address("site", self.pk)


class Membership(Recorded):
    site_lookup = "site_id"

    site = models.ForeignKey(Site, models.PROTECT, verbose_name="объект", related_name="memberships")
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, verbose_name="инженер", related_name="memberships"
    )

    class Meta:
        verbose_name = "доступ к объекту"
        constraints = [models.UniqueConstraint(fields=["site", "user"], name="one_membership")]

    def __str__(self) -> str:
        return str(self.user)

    def get_absolute_url(self) -> str:
        return self.site.get_absolute_url()

    @property
    def subject(self) -> str:
        return self.site.subject


class Borehole(Identified):
    class Kind(models.TextChoices):
        BOREHOLE = "borehole", "Скважина"
        PIT = "pit", "Шурф"

    UNKNOWN = "Не указана"  # the name of the one that stands in until a sample's own is known

    site_lookup = "site_id"
    searched = ("name", "note")
    _PREFIX = re.compile(r"^(скважина|скв|шурф|ш)(?![а-я])[ .№-]*(?=[^ .№-])|^№ ?(?=.)")

    site = models.ForeignKey(Site, models.PROTECT, verbose_name="объект", related_name="boreholes")
    name = models.CharField("номер", max_length=60)
    kind = models.CharField("вид", max_length=10, choices=Kind, default=Kind.BOREHOLE)
    x_m = _metres("координата X, м", -(10**8), 10**8)
    y_m = _metres("координата Y, м", -(10**8), 10**8)
    elevation_m = _metres("отметка устья, м", -11_000, 9_000)
    depth_m = _metres("глубина, м", 0, 5_000)
    water_level_m = _metres("уровень воды от устья, м", -100, 5_000)
    drilled_on = models.DateField("дата проходки", null=True, blank=True)
    note = models.TextField("примечание", max_length=1000, blank=True)

    class Meta:
        verbose_name = "выработка"
        constraints = [models.UniqueConstraint(fields=["site", "key"], name="borehole_name")]

    def __str__(self) -> str:
        return (
            f"{'Шурф' if self.kind == self.Kind.PIT else 'Скв.'} {self.name}" if self.name[:1].isdigit() else self.name
        )

    def get_absolute_url(self) -> str:
        return address("borehole", self.pk)

    @classmethod
    def kind_of(cls, name: str) -> str:
        prefix = cls._PREFIX.match(fold(name))
        return cls.Kind.PIT if prefix and prefix[1] in ("шурф", "ш") else cls.Kind.BOREHOLE

    def identity(self) -> str:
        """«Скв. 5», «скв-5» and «5» are one borehole; «Шурф 5» is not."""
        return f"{self.kind}:{self._PREFIX.sub('', fold(self.name))}"

    def list_keys(self) -> tuple[str, str]:
        prefix = self._PREFIX.match(fold(self.name))  # folded, Latin names would sort as their Cyrillic look-alikes
        return fold(f"{self} {self.note}"), natural(f"{self.kind}:{tidy(self.name)[prefix.end() if prefix else 0 :]}")

    def contradictions(self) -> dict[str, str]:
        """The part of `clean` that needs no query."""
        if self.depth_m is not None and self.water_level_m is not None and self.water_level_m > self.depth_m:
            return {"water_level_m": "Уровень воды ниже забоя: нужна глубина от устья, а не отметка."}
        return {}

    def clean(self) -> None:
        if self.kind_of(self.name) == self.Kind.PIT:
            self.kind = self.Kind.PIT
        super().clean()
        if found := self.contradictions():
            raise ValidationError(found)
        if self.pk and self.depth_m and (below := self.strata.filter(bottom_m__gt=self.depth_m).last()):
            raise ValidationError({"depth_m": f"Слой {below.depths} м окажется ниже забоя: сначала исправьте слои."})


class Element(Identified):
    site_lookup = "site_id"
    searched = ("name", "description")
    _PREFIX = re.compile(r"^игэ[ №-]*(?=[^ №-])")

    site = models.ForeignKey(Site, models.PROTECT, verbose_name="объект", related_name="elements")
    name = models.CharField("номер", max_length=40)
    description = models.TextField("описание", max_length=1000, blank=True)

    class Meta:
        verbose_name = "элемент"
        constraints = [models.UniqueConstraint(fields=["site", "key"], name="element_name")]

    def __str__(self) -> str:
        return self.name if self._PREFIX.match(fold(self.name)) else f"ИГЭ {self.name}"

    def get_absolute_url(self) -> str:
        return address("element", self.pk)

    def identity(self) -> str:
        return self._PREFIX.sub("", fold(self.name))

    def list_keys(self) -> tuple[str, str]:
        return fold(f"{self} {self.description}"), natural(self.identity())


class Stratum(Recorded):
    """Written by `strata.replace`, which keeps strata apart and moves their samples."""

    site_lookup = "borehole__site_id"

    borehole = models.ForeignKey(Borehole, models.PROTECT, verbose_name="выработка", related_name="strata")
    top_m = _metres("кровля, м", 0, 5_000, blank=False)
    bottom_m = _metres("подошва, м", 0, 5_000, blank=False)
    element = models.ForeignKey(
        Element, models.PROTECT, verbose_name="ИГЭ", null=True, blank=True, related_name="strata"
    )
    description = models.TextField("описание", max_length=1000, blank=True)

    class Meta:
        verbose_name = "слой"
        ordering = ["top_m"]
        constraints = [
            models.CheckConstraint(condition=models.Q(bottom_m__gt=models.F("top_m")), name="stratum_depths")
        ]

    def __str__(self) -> str:
        return f"{self.borehole}, {self.depths} м"

    def get_absolute_url(self) -> str:
        return self.borehole.get_absolute_url()

    @property
    def subject(self) -> str:
        return self.borehole.subject

    @property
    def depths(self) -> str:
        return f"{show_metres(self.top_m)}–{show_metres(self.bottom_m)}"

    @property
    def thickness_m(self) -> Decimal:
        return Decimal(self.bottom_m - self.top_m)

    def clean(self) -> None:
        if self.bottom_m <= self.top_m:
            raise ValidationError({"bottom_m": f"Подошва должна быть глубже кровли ({show_metres(self.top_m)} м)."})
        if (depth := self.borehole.depth_m) and self.bottom_m > depth:
            raise ValidationError({"bottom_m": f"Глубже забоя выработки ({show_metres(depth)} м)."})


class Sample(Identified):
    """What tests are made on: a sample, or, `in_situ`, the ground at a depth in a borehole."""

    class Structure(models.TextChoices):
        UNDISTURBED = "undisturbed", "ненарушенное"
        DISTURBED = "disturbed", "нарушенное"

    site_lookup = "site_id"
    searched = ("number", "description")
    _element_chosen = False

    site = models.ForeignKey(Site, models.PROTECT, verbose_name="объект", related_name="samples")
    number = models.CharField("лабораторный номер", max_length=60)
    borehole = models.ForeignKey(Borehole, models.PROTECT, verbose_name="выработка", related_name="samples")
    depth_m = _metres("глубина отбора, м", 0, 5_000, blank=False)
    depth_to_m = _metres("низ интервала, м", 0, 5_000)
    structure = models.CharField("сложение", max_length=12, choices=Structure, blank=True)
    element = models.ForeignKey(
        Element, models.PROTECT, verbose_name="ИГЭ", null=True, blank=True, related_name="samples"
    )
    element_by_hand = models.BooleanField("ИГЭ назначен вручную", default=True, editable=False)
    sampled_on = models.DateField("дата отбора", null=True, blank=True)
    received_on = models.DateField("дата поступления", null=True, blank=True)
    description = models.TextField("описание", max_length=1000, blank=True)
    soil_name = models.CharField("наименование, назначенное инженером", max_length=200, blank=True)
    soil_name_reason = models.CharField("обоснование", max_length=300, blank=True)
    in_situ = models.BooleanField("точка полевого испытания", default=False, editable=False)

    class Meta:
        verbose_name = "проба"
        constraints = [models.UniqueConstraint(fields=["site", "key"], name="sample_number")]
        indexes = [models.Index(fields=["site", "in_situ", "sort_key"])]

    def __str__(self) -> str:
        return self.number

    @staticmethod
    def listed_fields(path: str = "") -> list[str]:
        """For `only`: what its title, borehole and depth need. `path` leads to the sample, as `sample__` does."""
        return [
            path + name for name in ("number", "in_situ", "depth_m", "depth_to_m", "borehole__name", "borehole__kind")
        ]

    def save(self, *args: Any, **options: Any) -> None:
        if self._state.adding and self.element_id is not None:
            self.element_by_hand = True
        elif self._state.adding and not self._element_chosen:
            self.element_by_hand = False
        with transaction.atomic(savepoint=False):
            if not self.element_by_hand:
                # The lock waits for strata that are being rewritten.
                hole = Borehole.objects.select_for_update(no_key=True).get(pk=self.borehole_id)
                stratum = self.stratum_among(hole.strata.all())
                self.element_id = stratum.element_id if stratum else None
            super().save(*args, **options)

    def get_absolute_url(self) -> str:
        return address("sample", self.pk)

    def set_element(self, element: Element | None) -> None:
        """By hand: strata no longer move it, even if it is left without an element."""
        self.element, self.element_by_hand, self._element_chosen = element, True, True

    def follow_stratum(self) -> None:
        self.element, self.element_by_hand = None, False

    def stratum_among(self, strata: Iterable[Stratum]) -> Stratum | None:
        """The one that holds the middle of its interval. On a boundary, the lower one."""
        middle = (Decimal(str(self.depth_m)) + Decimal(str(self.depth_to_m or self.depth_m))) / 2
        holding = (stratum for stratum in strata if stratum.top_m <= middle <= stratum.bottom_m)
        return max(holding, key=lambda stratum: stratum.top_m, default=None)

    @property
    def title(self) -> str:
        return f"{'Точка' if self.in_situ else 'Проба'} {self.number}"

    @property
    def depth(self) -> str:
        return "–".join(show_metres(value) for value in (self.depth_m, self.depth_to_m) if value is not None)

    @property
    def is_unplaced(self) -> bool:
        """An import made it without knowing its borehole and depth."""
        return self.borehole.name == Borehole.UNKNOWN

    def contradictions(self) -> dict[str, str]:
        """The part of `clean` that needs no query, and holds for a borehole that is not saved yet."""
        found = {}
        if self.depth_m is not None and self.depth_to_m is not None and self.depth_to_m <= self.depth_m:
            found["depth_to_m"] = "Низ интервала должен быть глубже его верха."
        if self.sampled_on and self.received_on and self.received_on < self.sampled_on:
            found["received_on"] = "Проба не могла поступить раньше, чем её отобрали."
        bottom = self.borehole.depth_m if hasattr(self, "borehole") else None
        if bottom and (self.depth_to_m or self.depth_m or 0) > bottom:
            found["depth_m"] = f"Глубже забоя выработки ({show_metres(bottom)} м)."
        return found

    def clean(self) -> None:
        errors: dict[str, Any] = {}
        try:
            super().clean()
        except ValidationError as error:
            errors |= error.message_dict
        errors |= self.contradictions()
        if self.element and self.element.site_id != self.site_id:
            errors["element"] = "Элемент относится к другому объекту."
        if self.borehole_id and self.borehole.site_id != self.site_id:
            errors.pop("depth_m", None)
            errors["borehole"] = "Выработка относится к другому объекту."
        if errors:
            raise ValidationError(errors)

from typing import ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone

from ..history.recorded import Recorded, RecordedQuerySet
from ..named import Named


class Role(models.TextChoices):
    ADMIN = "admin", "Администратор"
    HEAD = "head", "Руководитель лаборатории"
    TECHNICIAN = "technician", "Лаборант"
    ENGINEER = "engineer", "Инженер-геолог"
    CLIENT = "client", "Заказчик"


class UserManager(BaseUserManager["User"]):
    def get_queryset(self) -> RecordedQuerySet["User"]:
        return RecordedQuerySet(self.model, using=self._db)

    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(username=User.normalize_username(username or ""))


class User(Named, AbstractBaseUser):
    USERNAME_FIELD = "username"
    REQUIRED_FIELDS = ["full_name", "role"]
    searched = ("full_name", "username", "position", "email")
    unrecorded = (*Named.unrecorded, "last_login")
    secret = ("password",)

    username = models.CharField(
        "логин",
        max_length=60,
        unique=True,
        validators=[RegexValidator(r"^[\w.@+-]+\Z", "Допустимы буквы, цифры и знаки . @ + - _")],
        error_messages={"unique": "Такой логин уже занят."},
    )
    # 64 characters is the most that a certificate's owner may have.
    full_name = models.CharField("фамилия, имя, отчество", max_length=64, help_text="Так имя печатается в протоколах.")
    position = models.CharField("должность", max_length=120, blank=True)
    email = models.EmailField("электронная почта", blank=True)
    role = models.CharField("роль", max_length=12, choices=Role)
    client = models.ForeignKey(
        "projects.Client",
        models.PROTECT,
        verbose_name="организация заказчика",
        null=True,
        blank=True,
        related_name="users",
        help_text="Только для роли «Заказчик»: пользователь увидит выпущенные протоколы по её объектам.",
    )
    is_active = models.BooleanField("доступ разрешён", default=True)
    wants_notices = models.BooleanField("письма о протоколах", default=True)
    invited_at = models.DateTimeField("выдана ссылка для входа", null=True, blank=True, editable=False)

    objects: ClassVar[UserManager] = UserManager()  # type: ignore[assignment]

    class Meta:
        verbose_name = "пользователь"

    def __str__(self) -> str:
        return self.full_name

    def get_absolute_url(self) -> str:
        return reverse("users")

    @property
    def has_second_factor(self) -> bool:
        return hasattr(self, "second_factor")

    @classmethod
    def normalize_username(cls, username: str) -> str:
        return super().normalize_username(username).strip().lower()

    def clean(self) -> None:
        super().clean()
        if self.role == Role.CLIENT and self.client_id is None:
            raise ValidationError({"client": "Укажите, какую организацию представляет заказчик."})
        if self.role != Role.CLIENT and self.client_id is not None:
            raise ValidationError({"client": "Организацию указывают только для роли «Заказчик»."})


class SecondFactor(Recorded):
    """`seed` is encrypted, and `recovery` holds keyed hashes of the codes not yet used."""

    unrecorded = ("last_step", "failures", "closed_until")
    secret = ("seed", "recovery")

    user = models.OneToOneField(User, models.PROTECT, verbose_name="пользователь", related_name="second_factor")
    seed = models.TextField("ключ")
    recovery = models.JSONField("резервные коды", default=list)
    last_step = models.BigIntegerField()  # the period of the last accepted code
    failures = models.PositiveIntegerField(default=0)  # in a row
    closed_until = models.DateTimeField(null=True)

    class Meta:
        verbose_name = "второй фактор"

    def __str__(self) -> str:
        return str(self.user)

    @property
    def subject(self) -> str:
        return self.user.subject


class ResetRequest(models.Model):
    """What someone typed into the form for a forgotten password. It is kept for an hour or so, to count requests."""

    at = models.DateTimeField(default=timezone.now, db_index=True)
    address = models.CharField(max_length=64)
    typed = models.TextField()
    answered = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.typed


def operator() -> User:
    """Whoever runs a `gruntweb` command. They can read the data folder, so they act as an administrator."""
    return User(username="", full_name="Командная строка", role=Role.ADMIN)

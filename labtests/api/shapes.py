"""What requests and answers are made of. The names of classes and fields are public."""

from collections.abc import Iterable, Mapping
from datetime import UTC, datetime
from decimal import Decimal
from typing import Annotated, Any, Literal, Self, TypeVar

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.db import models
from pydantic import AfterValidator, AwareDatetime, BaseModel, ConfigDict, Field, InstanceOf, WithJsonSchema
from pydantic_core import core_schema

from projects.accounts.models import User
from projects.accounts.scope import visible

from ..gost.methods import METHODS
from . import versions

M = TypeVar("M", bound=models.Model)


class OneOf:
    """Marks a text that takes only these values."""

    def __init__(self, values: Iterable[str]) -> None:
        self.values = list(values)

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        return core_schema.literal_schema(self.values)


def _of_our_era(moment: datetime) -> datetime:
    if not 1970 <= moment.year < 3000:
        raise ValueError("Нужен год от 1970 до 2999.")
    return moment.astimezone(UTC)


Id = Annotated[int, Field(ge=1, lt=2**53)]
Index = Annotated[int, Field(ge=0, lt=2**31)]
Depth = Annotated[float, Field(ge=0, le=5000)]
Moment = Annotated[AwareDatetime, AfterValidator(_of_our_era)]
Version = Annotated[str, Field(max_length=100, description="As it was last read. Opaque.")]
MethodName = Annotated[str, OneOf(METHODS)]
Upload = Annotated[InstanceOf[UploadedFile], WithJsonSchema({"type": "string", "format": "binary"})]
JobState = Literal["done", "queued", "running", "failed"]


class Out(BaseModel):
    """An answer. Later releases may add fields to it."""

    model_config = ConfigDict(defer_build=True, from_attributes=True, json_schema_serialization_defaults_required=True)

    @classmethod
    def of(cls, record: Any, /, **given: Any) -> Self:
        """The fields that are not given are the record's own. A reference to another record is its id."""
        columns = {field.name: field.attname for field in record._meta.fields}
        if "version" in cls.model_fields and "version" not in given:
            given["version"] = versions.of(record)
        own = {name: getattr(record, columns.get(name, name)) for name in cls.model_fields if name not in given}
        return cls(**own, **given)


class In(BaseModel):
    """A request. A misspelt field must not pass for one that was left out."""

    model_config = ConfigDict(defer_build=True, extra="forbid", allow_inf_nan=False)

    def given(self, *but: str) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.model_fields_set - {"version", *but}}


class Versioned(In):
    version: Version


def _without_defaults(schema: dict[str, Any]) -> None:
    for field in schema["properties"].values():
        field.pop("default", None)


class Patch(Versioned):
    """What is left out stays as it is, so the schema shows no defaults."""

    model_config = ConfigDict(json_schema_extra=_without_defaults)


class Confirmed(In):
    """A request that is refused unless the user's password is right."""

    password: str = Field(max_length=1000)
    second_factor_code: str = Field("", max_length=20, description="If the user has a second factor.")


class Seen(Versioned):
    """A record, with the version that the user looked at."""

    id: Id


def referred(user: User, model: type[M], pk: int, field: str, **within: Any) -> M:
    """Another's record gets the same words as one that does not exist."""
    row = visible(user, model).filter(pk=pk, **within).first()
    if row is None:
        raise ValidationError({field: f"Записи № {pk} нет среди доступных здесь."})
    return row


def fill(user: User, record: M, values: Mapping[str, Any]) -> M:
    """Put a request's fields on a record, as a form would. The record's service validates them."""
    for name, value in values.items():
        related: Any = record._meta.get_field(name).related_model
        if related and value is not None:
            value = referred(user, related, value, name)
        elif isinstance(value, float):
            value = Decimal(repr(value))
        setattr(record, name, value.strip() if isinstance(value, str) else value)
    return record

"""The laboratory's pattern for the numbers of protocols, such as «{объект}/{гг}-{номер:3}»."""

import re
from datetime import date

from django.core.exceptions import ValidationError

DEFAULT = "{год}-{номер:4}"
_FIELD = re.compile(r"\{(год|гг|месяц|объект|номер)(?:(?<=номер):([1-9]))?\}")
_FOREIGN = re.compile(r"[^0-9A-Za-zА-Яа-яЁё ./_()-]")


def _fields(pattern: str) -> list[str]:
    return [match[1] for match in _FIELD.finditer(pattern)]


def validate(pattern: str) -> None:
    fields, rest = _fields(pattern), _FIELD.sub("", pattern)
    if unknown := re.search(r"\{[^{}]*\}", rest):
        raise ValidationError(
            f"Поля {unknown[0]} нет. Есть {{номер}}, {{номер:4}}, {{год}}, {{гг}}, {{месяц}} и {{объект}}."
        )
    if foreign := _FOREIGN.search(rest):
        raise ValidationError(f"Знак «{foreign[0]}» не подходит: можно буквы, цифры, пробел и . / _ ( ) -")
    if "номер" not in fields:
        raise ValidationError("В шаблоне должно быть поле {номер}: без него номера повторялись бы.")
    if len(set(fields)) < len(fields):
        raise ValidationError("Каждое поле можно поставить один раз.")


def restarts_yearly(pattern: str) -> bool:
    return not {"год", "гг"}.isdisjoint(_fields(pattern))


def compose(pattern: str, day: date, ordinal: int, site_code: str) -> str:
    values = {"год": f"{day:%Y}", "гг": f"{day:%y}", "месяц": f"{day:%m}", "объект": site_code, "номер": str(ordinal)}
    return _FIELD.sub(lambda match: values[match[1]].zfill(int(match[2] or 0)), pattern).strip()

"""Working a protocol's numbers out again from the data inside its PDF. Nothing here needs Django."""

import math
from collections.abc import Iterator
from io import BytesIO
from typing import Any

from pydantic import BaseModel, Field, ValidationError

from ..gost.journal import InputError, Problem
from ..gost.methods import METHODS, calculate
from ..protocols import attachment

# Fitted values differ in their last digits between processors and versions of the numeric libraries.
RELATIVE, ABSOLUTE = 1e-6, 1e-12


class _Part(BaseModel):
    values: dict[str, float]


class _Result(_Part):
    specimens: list[_Part]


class _Test(BaseModel):
    journal: dict[str, Any]
    result: _Result
    method_version: int
    sample: str = ""


class _Embedded(BaseModel):
    tests: list[_Test] = Field(min_length=1)


def extract(pdf: bytes, where: str) -> bytes:
    from pyhanko.pdf_utils.reader import PdfFileReader

    try:
        root = PdfFileReader(BytesIO(pdf), strict=False).root
        has_files = "/Names" in root and "/EmbeddedFiles" in root["/Names"]
        entries = root["/Names"]["/EmbeddedFiles"]["/Names"] if has_files else []  # a name, its file, a name, ...
        found: list[bytes] = [
            entries[at + 1]["/EF"]["/F"].data for at in range(0, len(entries), 2) if entries[at] == attachment.NAME
        ]
    except Exception:  # the parser raises all kinds of error on a damaged file
        raise InputError.at(where, "файл PDF повреждён или зашифрован") from None
    if len(found) != 1:
        raise InputError.at(where, f"в PDF нет вложения {attachment.NAME}: это не протокол GruntWeb")
    return found[0]


def reproduce(data: object) -> tuple[list[dict[str, Any]], list[str]]:
    """Each test's result as of today, and how these differ from the issued ones."""
    results, differences = [], []
    for position, test in enumerate(_tests(data)):
        try:
            result = calculate(test.journal).summary()
        except InputError as error:
            where, cause = f"tests.{position}.journal.", _other_version(test)
            problems = (Problem(where + one.where, f"{one.message} {cause}".strip()) for one in error.problems)
            raise InputError(*problems) from None
        results.append(result)
        if lines := list(_differences(test.result, result)):
            heading = f"Испытание {position + 1}, проба {test.sample or '—'}: числа расходятся с протоколом."
            differences += [f"{heading} {_other_version(test)}".strip(), *(f"  {line}" for line in lines)]
    return results, differences


def _tests(data: object) -> list[_Test]:
    if not isinstance(data, dict) or data.get("format") != attachment.FORMAT:
        raise InputError.at("format", "это не данные протокола GruntWeb")
    if data.get("version") != attachment.VERSION:
        raise InputError.at("version", "эта версия программы не знает такого формата: обновите GruntWeb")
    if "inputs" in data:
        raise InputError.at("tests", "это сводная таблица: журналов в ней нет, пересчитать можно протоколы испытаний")
    try:
        return _Embedded.model_validate(data).tests
    except ValidationError as error:
        raise InputError.of(error) from None


def _other_version(test: _Test) -> str:
    method = METHODS.get(str(test.journal.get("method")))
    if method is None or method.version == test.method_version:
        return ""
    age = "более новая" if method.version > test.method_version else "более старая"
    return f"Причина: протокол выпущен с версией расчёта {test.method_version}, а здесь {age}, {method.version}."


def _differences(issued: _Result, today: dict[str, Any]) -> Iterator[str]:
    yield from _compare("", issued.values, today["values"])
    if len(issued.specimens) != len(today["specimens"]):
        yield f"образцов в протоколе {len(issued.specimens)}, в расчёте {len(today['specimens'])}"
    for position, (old, new) in enumerate(zip(issued.specimens, today["specimens"], strict=False)):
        yield from _compare(f"specimens.{position}.", old.values, new["values"])


def _compare(path: str, issued: dict[str, float], today: dict[str, float]) -> Iterator[str]:
    for code in issued | today:
        old, new = issued.get(code), today.get(code)
        if old is None or new is None or not math.isclose(old, new, rel_tol=RELATIVE, abs_tol=ABSOLUTE):
            yield f"{path}{code}: в протоколе {_shown(old)}, в расчёте {_shown(new)}"


def _shown(value: float | None) -> str:
    return "нет" if value is None else f"{value:.9g}"

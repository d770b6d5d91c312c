"""`calc` and `stats`: JSON or a protocol's PDF in, JSON out, no database."""

import json
import sys
from argparse import Namespace
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path

from labtests.gost.journal import InputError

from . import as_json


def calc(arguments: Namespace) -> int:
    """Exits with 1 if a protocol's journals do not give the numbers that it was issued with."""
    from labtests.gost.methods import calculate

    differences: list[str] = []

    def compute(data: object) -> object:
        if not isinstance(data, dict) or "format" not in data or "method" in data:
            return calculate(data).summary()
        from labtests.verification.reproducing import reproduce

        results, found = reproduce(data)
        differences.extend(found)
        return results if len(results) > 1 else results[0]

    status = _answer(arguments.file, compute)
    for line in differences:
        print(line, file=sys.stderr)
    return 1 if differences else status


def stats(arguments: Namespace) -> int:
    from labtests.gost.statistics import answer

    return _answer(arguments.file, answer, pdf=False)


def _answer(path: Path, compute: Callable[[object], object], *, pdf: bool = True) -> int:
    try:
        print(as_json(compute(_read(path, pdf))))
    except InputError as error:
        print(as_json({"errors": [asdict(problem) for problem in error.problems]}))
        return 2
    return 0


def _read(path: Path, pdf: bool) -> object:
    try:
        data = path.read_bytes()
        if data.startswith(b"%PDF-"):
            if not pdf:
                raise InputError.at(str(path), "статистику по PDF не пересчитать: нужен запрос в JSON")
            from labtests.verification.reproducing import extract

            data = extract(data, str(path))
        return json.loads(data, object_pairs_hook=_without_repeats)
    except OSError as error:
        raise InputError.at(str(path), f"файл не прочитан: {error.strerror}") from None
    except json.JSONDecodeError as error:
        raise InputError.at(f"{path}:{error.lineno}:{error.colno}", f"это не JSON: {error.msg}") from None
    except (ValueError, RecursionError):
        raise InputError.at(str(path), "это не JSON в кодировке UTF-8 или UTF-16") from None


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    fields: dict[str, object] = {}
    for key, value in pairs:
        if key in fields:
            raise InputError.at(key, "поле задано дважды")
        fields[key] = value
    return fields

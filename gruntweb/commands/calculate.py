"""`calc` and `stats`: JSON in, JSON out, no database."""

import json
from argparse import Namespace
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path

from labtests.gost.journal import InputError

from . import as_json


def calc(arguments: Namespace) -> int:
    from labtests.gost.methods import calculate

    return _answer(arguments.file, lambda journal: calculate(journal).summary())


def stats(arguments: Namespace) -> int:
    from labtests.gost.statistics import answer

    return _answer(arguments.file, answer)


def _answer(path: Path, compute: Callable[[object], object]) -> int:
    try:
        print(as_json(compute(_read(path))))
    except InputError as error:
        print(as_json({"errors": [asdict(problem) for problem in error.problems]}))
        return 2
    return 0


def _read(path: Path) -> object:
    try:
        return json.loads(path.read_bytes(), object_pairs_hook=_without_repeats)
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

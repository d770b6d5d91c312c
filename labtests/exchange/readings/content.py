"""What a file of readings says, before it is compared with the site."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import groupby
from typing import Any

from ...gost.method import Method
from ..format import Choices, Column, Meaning, Options, Question, Remark


@dataclass
class Specimen:
    params: dict[str, Any] = field(default_factory=dict)
    assumed: dict[str, Any] = field(default_factory=dict)  # derived, so a value in the journal prevails
    readings: dict[str, list[Any]] = field(default_factory=dict)


@dataclass
class Test:
    """One series. Its sample is `number` if the file or the user gave one, and otherwise one of `names`."""

    method: Method
    where: str
    params: dict[str, Any] = field(default_factory=dict)
    assumed: dict[str, Any] = field(default_factory=dict)
    dates: dict[str, date] = field(default_factory=dict)
    specimens: dict[int, Specimen] = field(default_factory=dict)
    load: str = ""  # the parameter by which its specimens find their places, if they have no numbers

    number: str = ""
    names: list[str] = field(default_factory=list)  # of its file and folders; the first names a stand-in sample
    loose_names: list[str] = field(default_factory=list)  # tried if none of those is a sample
    borehole: str = ""
    depth: str = ""
    part: str = ""  # of an archive: tests of one sample, method and part are one series
    series: int | None = None
    version: int | None = None  # of that series when the file was made from it

    def specimen(self, index: int) -> Specimen:
        return self.specimens.setdefault(index, Specimen())


@dataclass
class Content:
    tests: list[Test]
    sha256: str
    choices: Choices


@dataclass
class Dialogue:
    """What a reader asks and tells the user on its way through a file."""

    choices: Choices
    columns: list[Column] = field(default_factory=list)
    meanings: list[Meaning] = field(default_factory=list)
    questions: dict[str, Question] = field(default_factory=dict)
    warnings: list[Remark] = field(default_factory=list)
    errors: list[Remark] = field(default_factory=list)

    def ask(self, key: str, text: str, options: Options = (), *, required: bool = True, likely: str = "") -> str:
        answer = self.choices.answers.get(key, "").strip()
        if not answer or (options and answer not in dict(options)):
            answer = likely
        self.questions.setdefault(key, Question(key, text, options, answer, required))
        return answer

    def refuse(self, where: str, cause: object) -> None:
        text = str(cause).removesuffix(".")
        self.errors.append(Remark(where, f"{text[:1].upper()}{text[1:]}."))


def scaled(values: list[float], factor: float) -> list[float]:
    """Twelve digits drop binary noise, as in `units.convert`."""
    return values if factor == 1 else [float(f"{value * factor:.12g}") + 0.0 for value in values]


def spans(numbers: Sequence[int], most: int = 12) -> str:
    """Rising numbers as «2–6, 12»."""
    runs = [[number for _, number in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])]
    listed = ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs[:most])
    return listed + (f" и ещё {sum(map(len, runs[most:]))}" if len(runs) > most else "")

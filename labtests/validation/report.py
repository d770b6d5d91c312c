"""Running the reference cases, and what the run is true of."""

import hashlib
import platform
from dataclasses import dataclass
from datetime import datetime
from importlib.metadata import version
from pathlib import Path

from .. import gost
from ..gost.catalogue import CATALOGUE
from ..gost.methods import TESTS
from . import reference, wording
from .comparing import Check, compare
from .reference import STATISTICS, Case

LIBRARIES = ("numpy", "scipy", "pydantic")  # all that the calculations import


@dataclass(frozen=True)
class Run:
    case: Case
    checks: list[Check]

    @property
    def passed(self) -> bool:
        return bool(self.checks) and all(check.passed for check in self.checks)

    @property
    def source(self) -> str:
        return f"{wording.BASES[self.case.basis]}. {self.case.working}".strip()


@dataclass(frozen=True)
class Section:
    name: str
    title: str
    standard: str
    version: int | None
    runs: list[Run]
    unchecked: list[str]  # what the method can report and no case expects

    @property
    def passed(self) -> bool:
        """Without cases nothing is shown to be right."""
        return bool(self.runs) and all(run.passed for run in self.runs)


@dataclass(frozen=True)
class Report:
    made_at: datetime
    program: str
    code_sha256: str
    cases_sha256: str
    libraries: dict[str, str]
    platform: str
    sections: list[Section]

    @property
    def passed(self) -> bool:
        return all(section.passed for section in self.sections)

    @property
    def conclusion(self) -> str:
        runs = [run for section in self.sections for run in section.runs]
        checks = [check for run in runs for check in run.checks]
        counts = (
            f"Пройдено примеров: {sum(run.passed for run in runs)} из {len(runs)}, "
            f"сравнений: {sum(check.passed for check in checks)} из {len(checks)}."
        )
        if failed := [f"«{section.title}»" for section in self.sections if not section.passed]:
            return f"Проверка НЕ ПРОЙДЕНА: {', '.join(failed)}. {counts}"
        return f"Проверка пройдена. {counts}"

    @property
    def facts(self) -> list[tuple[str, str]]:
        return [
            ("Программа", f"GruntWeb {self.program}"),
            ("Дата проверки", f"{self.made_at:%d.%m.%Y %H:%M} (UTC{self.made_at:%z})"),
            ("Код расчётов, SHA-256", self.code_sha256),
            ("Примеры, SHA-256", self.cases_sha256),
            ("Библиотеки", ", ".join(f"{name} {number}" for name, number in self.libraries.items())),
            ("Платформа", self.platform),
        ]


def validate() -> Report:
    sections = []
    for name, method in TESTS.items():
        runs = _run(name)
        checked = {path.rpartition(".")[2] for run in runs for path in run.case.expect.values}
        unchecked = [CATALOGUE[code].title for code in method.reports if code not in checked]
        sections.append(Section(name, method.title, method.reference, method.version, runs, unchecked))
    statistics = Section(STATISTICS, wording.STATISTICS_TITLE, wording.STATISTICS_STANDARD, None, _run(STATISTICS), [])
    return Report(
        made_at=datetime.now().astimezone().replace(microsecond=0),
        program=version("gruntweb"),
        code_sha256=checksum(Path(gost.__file__).parent, "*.py"),
        cases_sha256=checksum(reference.FOLDER, "*.json"),
        libraries={name: version(name) for name in LIBRARIES},
        platform=f"{platform.python_implementation()} {platform.python_version()}, {platform.platform()}",
        sections=[*sections, statistics],
    )


def _run(subject: str) -> list[Run]:
    return [Run(case, compare(case.input, case.expect)) for case in reference.load(subject)]


def checksum(folder: Path, pattern: str) -> str:
    """Of the list that `sha256sum` prints, so that it can be repeated without this program."""
    names = sorted(f"./{path.relative_to(folder).as_posix()}" for path in folder.rglob(pattern))
    lines = (f"{hashlib.sha256((folder / name).read_bytes()).hexdigest()}  {name}\n" for name in names)
    return hashlib.sha256("".join(lines).encode()).hexdigest()

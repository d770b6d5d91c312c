"""The findings that record a person's choice, as against those of the calculation."""

from collections.abc import Iterable
from dataclasses import dataclass

from ..gost.result import Finding


@dataclass(frozen=True)
class Sorted:
    picks: list[Finding]
    exclusions: list[Finding]
    others: list[Finding]

    @property
    def count(self) -> int:
        return len(self.picks) + len(self.exclusions) + len(self.others)


def sort(stored: Iterable[object] | None) -> Sorted:
    found = Sorted([], [], [])
    for finding in map(Finding.model_validate, stored or ()):
        if finding.code.startswith("manual_"):
            found.picks.append(finding)
        elif finding.code.startswith("excluded_"):
            found.exclusions.append(finding)
        else:
            found.others.append(finding)
    return found

from pydantic import Field

from ..result import Finding, Output
from .criteria import MIN_COUNT


class Summary(Output):
    """`excluded` holds the positions of the outliers, in the order in which they were dropped."""

    values: dict[str, int | float] = Field(default_factory=dict)
    excluded: list[int] = Field(default_factory=list)
    findings: list[Finding] = Field(default_factory=list)

    def note(self, code: str, message: str) -> None:
        self.findings.append(Finding(code=code, clause=None, message=message))

    def has(self, code: str) -> bool:
        return any(finding.code == code for finding in self.findings)

    def enough(self, count: int) -> bool:
        """Record the count, and say whether it allows design values."""
        self.values["n"] = count
        if count < MIN_COUNT:
            self.note(
                "too_few", f"Для расчётных значений нужно {MIN_COUNT} определений, не хватает {MIN_COUNT - count}."
            )
        return count >= MIN_COUNT


def level(confidence: float) -> str:
    """The ending of a design value's key: 0.85 gives `_85`, and 0.975 `_97_5`."""
    return f"_{100 * confidence:g}".replace(".", "_")

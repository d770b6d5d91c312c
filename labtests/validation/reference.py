"""The reference cases: a file for each method, and one for statistics."""

from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, TypeAdapter

FOLDER = Path(__file__).parent / "cases"
STATISTICS = "statistics"


class _Strict(BaseModel):
    """A misspelt expectation must not pass as no expectation."""

    model_config = ConfigDict(extra="forbid")


class Expectation(_Strict):
    """A path is a code, or `specimens.N.code`."""

    values: dict[str, tuple[float, float]] = {}  # with the absolute tolerance
    rounded: dict[str, float] = {}
    absent: list[str] = []
    findings: list[str] = []  # each is a code or a clause
    excluded: list[int] | None = None
    name: str = ""  # words of the soil's name
    error: str = ""  # the end of the path that the refusal names


class Case(_Strict):
    title: str
    basis: Literal["arithmetic", "physics", "impossible"]
    working: str = ""
    input: dict[str, Any]
    expect: Expectation


def load(subject: str) -> list[Case]:
    path = FOLDER / f"{subject}.json"
    return TypeAdapter(list[Case]).validate_json(path.read_bytes()) if path.exists() else []

"""What a kind of file gives the import flow: a score, a reading, a plan and a way to apply it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, TypeVar

from projects.accounts.models import User
from projects.history.recorded import Recorded
from projects.models import Site

T = TypeVar("T")
Options = Sequence[tuple[str, str]]  # a key and its label
Effect = Literal["created", "changed", "unchanged", "kept"]  # kept: the file differs, and the record must not change


@dataclass(frozen=True)
class Remark:
    where: str  # sheet, row and column, or the line
    message: str


@dataclass(frozen=True)
class Upload:
    name: str
    data: bytes
    parsed: dict[str, Any] = field(default_factory=dict, init=False, compare=False, repr=False)  # so it is done once


@dataclass(frozen=True)
class Choice:
    """The user's word on a column. A blank meaning leaves it unread."""

    meaning: str
    unit: str = ""


@dataclass
class Choices:
    """`columns` is by `Column.key` and can be saved for next time. `answers` is by `Question.key`."""

    columns: dict[str, Choice] = field(default_factory=dict)
    answers: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Meaning:
    key: str
    label: str
    units: Options = ()


@dataclass
class Column:
    """How a column was understood."""

    key: str  # made from its heading, so that it holds for the next file of the same layout
    where: str
    heading: str
    examples: list[str]
    meaning: str = ""
    unit: str = ""
    fixed: bool = False  # by the format, so the user cannot change it


@dataclass
class Question:
    """What the file does not settle. Without options it takes text. Nothing is imported while one has no answer."""

    key: str
    text: str
    options: Options = ()
    answer: str = ""
    required: bool = True


@dataclass
class Reading(Generic[T]):
    content: T
    columns: list[Column] = field(default_factory=list)
    meanings: list[Meaning] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    warnings: list[Remark] = field(default_factory=list)
    errors: list[Remark] = field(default_factory=list)


@dataclass
class Item:
    """One record that the file speaks of. `record` is set once it exists, and is linked to the original."""

    kind: str  # plural, for the preview's table: «Пробы»
    label: str
    effect: Effect
    detail: str = ""  # what changes, or why it is kept
    record: Recorded | None = None


@dataclass
class Plan(Generic[T]):
    work: T
    items: list[Item] = field(default_factory=list)
    warnings: list[Remark] = field(default_factory=list)
    errors: list[Remark] = field(default_factory=list)


@dataclass(frozen=True)
class Target:
    user: User
    site: Site
    source: str  # the file's name
    progress: Callable[[int, int], None] = lambda done, total: None


C = TypeVar("C")
W = TypeVar("W")


class Format(ABC, Generic[C, W]):
    name: str
    title: str

    @abstractmethod
    def fit(self, upload: Upload) -> float:
        """From 0, not this format, to 1, certainly. Quick, and never raises."""

    @abstractmethod
    def read(self, upload: Upload, choices: Choices) -> Reading[C]:
        """Without the database. Raises `UnreadableError` if the file as a whole cannot be read."""

    @abstractmethod
    def plan(self, target: Target, content: C) -> Plan[W]:
        """Compare with the site and find every error, writing nothing."""

    @abstractmethod
    def apply(self, target: Target, plan: Plan[W]) -> None:
        """Write a plan that has no errors and was made in this same transaction."""

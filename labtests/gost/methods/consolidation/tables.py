"""The working of the constructions, after the journal forms of annex А."""

from dataclasses import dataclass

from ...consolidation import Consolidation
from ...consolidation.stage import three_digits
from ...numbers import show
from ...result import Heading, Table

MINUTES_A_YEAR = 365 * 24 * 60

Row = list[float | str | None]


@dataclass(frozen=True)
class Test:
    index: int
    height_mm: float
    found: Consolidation

    def strains(self, *mm: float | None) -> Row:
        return [None if value is None else value / self.height_mm for value in mm]

    def coefficient(self, cv: float | None) -> Row:
        return [self.found.path_cm, self.found.temperature_factor, *_digits(cv, cv and cv * MINUTES_A_YEAR)]


def tables(tests: list[Test]) -> list[Table]:
    root_rows, log_rows, creep_rows = list[Row](), list[Row](), list[Row]()
    for test in tests:
        number, found, root, log = str(test.index + 1), test.found, test.found.root, test.found.log
        if root and root.ab and root.t90:
            strains = test.strains(root.ab.intercept, root.mm90, root.mm100)
            root_rows.append([number, *strains, *_digits(root.t90, root.t100), *test.coefficient(found.cv_sqrt)])
        if log and log.t50:
            strains = test.strains(log.mm0, log.mm50, log.mm100)
            log_rows.append([number, *strains, *_digits(log.t50), *test.coefficient(found.cv_log)])
        if log and found.c_alpha is not None:
            creep_rows.append([number, log.final.start, log.final.end, *test.strains(*log.final.ends), found.c_alpha])
    parts = [
        ("Метод квадратного корня из времени", [*_strains("a", "90", "100"), *_times("90", "100"), *_CV], root_rows),
        ("Логарифмический метод", [*_strains("0", "50", "100"), *_times("50"), *_CV], log_rows),
        ("Вторичная консолидация", [*_times("1", "2", step="0.1"), *_strains("1", "2"), _C_ALPHA], creep_rows),
    ]
    return [
        Table(title=title, headings=[Heading(label="Образец"), *headings], rows=rows)
        for title, headings, rows in parts
        if rows
    ]


def _digits(*values: float | None) -> Row:
    return [show(value, three_digits(value)) if value else None for value in values]


def _strains(*indices: str) -> list[Heading]:
    return [Heading(label="", symbol=f"ε_{{{index}}}", step="0.0001") for index in indices]


def _times(*indices: str, step: str | None = None) -> list[Heading]:
    return [Heading(label="", symbol=f"t_{{{index}}}", unit="мин", step=step) for index in indices]


_CV = [
    Heading(label="Путь фильтрации", unit="см", step="0.001"),
    Heading(label="", symbol="f_{T}", step="0.01"),
    Heading(label="", symbol="c_{v}", unit="см²/мин"),
    Heading(label="", symbol="c_{v}", unit="см²/год"),
]
_C_ALPHA = Heading(label="", symbol="c_{α}", step="0.0001")

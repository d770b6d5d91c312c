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
        ("Метод квадратного корня из времени", _ROOT, root_rows),
        ("Логарифмический метод", _LOG, log_rows),
        ("Вторичная консолидация", _CREEP, creep_rows),
    ]
    return [
        Table(title=title, headings=[Heading(label="Образец"), *headings], rows=rows)
        for title, headings, rows in parts
        if rows
    ]


def _digits(*values: float | None) -> Row:
    return [show(value, three_digits(value)) if value else None for value in values]


def _strain(index: str, where: str) -> Heading:
    return Heading(label=f"Деформация {where}", symbol=f"ε_{{{index}}}", step="0.0001")


def _time(index: str, of: str, step: str | None = None) -> Heading:
    return Heading(label=f"Время {of}", symbol=f"t_{{{index}}}", unit="мин", step=step)


_CV = [
    Heading(label="Путь фильтрации", symbol="l", unit="см", step="0.001"),
    Heading(label="Температурная поправка", symbol="f_{T}", step="0.01"),
    *(Heading(label="Коэффициент консолидации", symbol="c_{v}", unit=unit) for unit in ("см²/мин", "см²/год")),
]
_ROOT = [
    _strain("a", "в точке a"),
    *(_strain(share, f"при {share} % консолидации") for share in ("90", "100")),
    *(_time(share, f"{share} % консолидации") for share in ("90", "100")),
    *_CV,
]
_LOG = [
    *(_strain(share, f"при {share} % консолидации") for share in ("0", "50", "100")),
    _time("50", "50 % консолидации"),
    *_CV,
]
_CREEP = [
    _time("1", "начала конечного участка", "0.1"),
    _time("2", "его конца", "0.1"),
    _strain("t1", "в его начале"),
    _strain("t2", "в его конце"),
    Heading(label="Коэффициент вторичной консолидации", symbol="c_{α}", step="0.0001"),
]

"""Triaxial compression: GOST 12248-2010, section 5.3 and annexes Д to И."""

from collections.abc import Sequence

from ... import mohr
from ...catalogue import PEAK
from ...consolidation import STAGE_CODES
from ...journal import Journal
from ...method import Method
from ...result import Heading, Result, Table
from ...trial import Scope, each
from ..common import GOST_12248, preparation
from . import advice, charts, checks
from .body import UNITS
from .columns import COMPUTED, TABLES, Readings
from .inputs import Params, SpecimenParams
from .rules import RULES
from .specimen import Specimens, Tested

PLAUSIBLE_PHI_DEG = 60
PLAUSIBLE_C_MPA = 1


def compute(journal: Journal[Params, SpecimenParams, Readings]) -> Result:
    series = journal.params
    result = Result(common_conditions={"scheme": series.scheme} | preparation(series.state, series.structure))
    scope = Scope(series, result)
    checks.check_series(scope)
    tested = each(journal, result, Specimens(scope).evaluate)
    if not tested:
        result.note("no_specimens", None, "В журнале нет образцов для обработки.")
    if series.rod_area_cm2 is None and any(item.curve and item.curve.b is not None for item in tested):
        message = "Площадь штока не указана: нагрузка принята за девиаторную, без поправки на давление в камере."
        result.note("no_rod_area", "5.3.7.1", message)
    line = _envelope(tested, result) if series.scheme != "UU" and series.for_strength else None
    result.charts[:0] = charts.draw(series, tested, line, result)
    result.tables += _sizes(tested)
    advice.advise(series, tested, result)
    return result


def _envelope(tested: Sequence[Tested], result: Result) -> mohr.PrincipalLine | None:
    pairs = [item.failure.effective for item in tested if item.failure and item.failure.effective]
    line = mohr.fit(pairs, PEAK, result, "5.3.7.5", effective=True, count_clause="5.3.1.4")
    if line and (line.phi > PLAUSIBLE_PHI_DEG or line.c > PLAUSIBLE_C_MPA):
        result.note("implausible_strength", None, f"φ′ и c′ неправдоподобны для грунта: {UNITS}.")
    return line


def _sizes(tested: Sequence[Tested]) -> list[Table]:
    headings = [
        Heading(label="№"),
        Heading(label="Высота", symbol="h_{c}", unit="мм", step="0.01"),
        Heading(label="Площадь", symbol="A_{c}", unit="см²", step="0.01"),
        Heading(label="Коэффициент", symbol="b", step="0.01"),
        Heading(label="Начало диапазона", symbol="σ_{1,нач}", unit="МПа", step="0.001"),
        Heading(label="Конец диапазона", symbol="σ_{1,кон}", unit="МПа", step="0.001"),
    ]
    width = 6 if any(item.stiffness for item in tested) else 4
    rows: list[list[float | str | None]] = []
    for item in tested:
        if curve := item.curve:
            line = item.stiffness.line if item.stiffness else None
            ends = (line.low, line.high) if line else (None, None)
            row: list[float | str | None] = [
                str(item.index + 1),
                curve.body.height_mm,
                curve.body.area_cm2,
                curve.b,
                *ends,
            ]
            rows.append(row[:width])
    title = "Размеры перед нагружением" + (" и диапазон для модуля E" if width > 4 else "")
    return [Table(title=title, headings=headings[:width], rows=rows)] if rows else []


METHOD = Method(
    name="triaxial",
    title="Трёхосное сжатие",
    standard=GOST_12248,
    section="5.3",
    version=2,
    params=Params,
    specimen=SpecimenParams,
    readings=Readings,
    tables=TABLES,
    computed=COMPUTED,
    specimen_count=3,
    headline=("phi_deg", "c_mpa", "cu_mpa", "e_mpa"),
    reports=(
        *("phi_deg", "c_mpa", "tan_phi", "cu_mpa", "sigma3_mpa", "sigma1_f_mpa", "eps1_f"),
        *("pore_pressure_f_mpa", "sigma3_eff_mpa", "sigma1_eff_mpa"),
        *("e_mpa", "nu", "g_mpa", "k_mpa", "e50_mpa", "pore_pressure_b"),
        *(code for code in STAGE_CODES if code != "c_alpha"),
    ),
    photo_clause="5.3.4.6",
    compute=compute,
    rules=RULES,
)

"""The last step of consolidation (5.3.5.4 to 5.3.5.6, 5.3.6.11)."""

from dataclasses import replace

import numpy as np

from ... import consolidation
from ...consolidation import Consolidation
from ...numbers import exceeds, round_to
from ...readings import Floats, falls
from ...result import Heading
from ...stabilisation import stabilised
from ...trial import Trial
from .body import MOST_SHRINKAGE, UNITS, section_cm2
from .inputs import Params, SpecimenParams
from .tables import window_h

TIME, VOLUME, SETTLEMENT = "consolidation_time_min", "consolidation_volume_cm3", "consolidation_settlement_mm"
STABLE_VOLUME_STRAIN = 0.0015  # 5.3.6.11
_VOLUME_STRAIN = Heading(label="Объёмная деформация", symbol="ε_{v}")
_ON_CREEP = {"no_creep", "rough_creep", "short_secondary", "bent_secondary"}


def t50(trial: Trial[SpecimenParams], series: Params, back_pressure: float | None, *, loaded: bool) -> float | None:
    """Reports the stage, and returns the time that formula Е.1 needs."""
    sheet = trial.table("consolidation")
    key = VOLUME if sheet.has(VOLUME) else SETTLEMENT
    sheet.drop_unfinished([TIME, key])
    if series.scheme == "UU":
        if len(sheet):
            trial.note(
                "unused_stage", "5.3.1.5", "По схеме НН образец не консолидируют: эта таблица в расчёт не вошла."
            )
        return None
    if not len(sheet):
        return trial.params.t50_min
    sheet.refuse(TIME, falls(sheet[TIME]), "время идёт назад")
    height, minutes = trial.need("height_mm"), sheet[TIME]
    strain = sheet[key] / (section_cm2(trial.need("diameter_mm")) * height / 10 if key == VOLUME else height)
    sheet.refuse(key, np.abs(strain) > MOST_SHRINKAGE, f"сравнимо с размерами образца; {UNITS}")
    least = 15 if series.organic or series.soil_type not in (None, "sand") else 5
    if loaded and exceeds(least, minutes[-1]):
        trial.note("short_hold", "5.3.5.4", f"Ступень обжатия выдержана менее {least} мин.")
    if not series.saturated:
        done = stabilised(minutes, strain, window_h(series), STABLE_VOLUME_STRAIN) if key == VOLUME else None
        _say(trial, "5.3.6.11", "Условная стабилизация объёмной деформации", done, loaded=loaded)
        return None
    found = _analyse(trial, series, minutes, strain, by_volume=key == VOLUME)
    cell = trial.params.cell_pressure_mpa
    consolidation.report(trial.out, found, None if cell is None else round_to(cell - (back_pressure or 0), "0.005"))
    if series.organic or series.soil_type != "sand":
        _say(trial, "5.3.5.4", "100 %-ная фильтрационная консолидация", found.complete, loaded=loaded)
    return trial.params.t50_min or found.t50


def _analyse(
    trial: Trial[SpecimenParams], series: Params, minutes: Floats, strain: Floats, *, by_volume: bool
) -> Consolidation:
    height = trial.need("height_mm")
    found = consolidation.analyse(
        trial,
        minutes,
        strain * height,
        height_mm=height,
        drainage=series.drainage,
        temperature_c=series.temperature_c,
        key="consolidation",
        section=f"Консолидация образца {trial.index + 1}",
        name="Консолидация",
    )
    # Section 5.3 does not ask for cα, so doubts about it have no place in the protocol.
    trial.result.findings[:] = [finding for finding in trial.result.findings if finding.code not in _ON_CREEP]
    for chart in found.charts:
        changes = {"key": f"{chart.key}_{trial.index}", "title": chart.title.partition(". ")[2]}
        trial.result.charts.append(chart.model_copy(update=changes | ({"y": _VOLUME_STRAIN} if by_volume else {})))
    # Annex К takes all the loss of volume as settlement, but under an all-round pressure about a third of it is.
    factor = ((1 - strain[-1] / 6) / (1 - strain[-1] / 2)) ** 2 if by_volume else 1.0
    if series.side_drains:
        trial.note(
            "radial_drainage", "5.3.5.6", "Формулы К.1 и К.2 не учитывают радиальный дренаж: c_{v} не определён."
        )
    cv_sqrt, cv_log = (cv * factor if cv and not series.side_drains else None for cv in (found.cv_sqrt, found.cv_log))
    return replace(found, cv_sqrt=cv_sqrt, cv_log=cv_log, c_alpha=None)


def _say(trial: Trial[SpecimenParams], clause: str, what: str, done: bool | None, *, loaded: bool) -> None:
    if done is not None and not loaded:
        trial.advise(clause, f"{what} {'достигнута' if done else 'ещё не достигнута'}.", "done" if done else "wait")
    elif done is False:
        trial.note("not_consolidated", clause, f"{what} до осевого нагружения по отсчётам не достигнута.")

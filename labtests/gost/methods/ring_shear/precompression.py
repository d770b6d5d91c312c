"""The last step of consolidation, and whether it was held for long enough (8.4 to 8.6, 8.16)."""

from ...consolidation import stage
from ...consolidation.stage import SETTLEMENT, TABLE, TIME
from ...readings import Sheet
from ...result import Result
from ...stabilisation import stabilised
from ...trial import Trial
from ..common import GOST_12248
from . import tables
from .inputs import Params, Readings, SpecimenParams
from .preparation import duration


def consolidate(trial: Trial[SpecimenParams], soil: Params, readings: Readings, sigma: float | None) -> float | None:
    """Returns t100."""
    height, earlier = trial.params.height_mm, len(trial.result.findings)
    found = stage(trial, height_mm=height, drainage=soil.drainage, temperature_c=soil.temperature_c, pressure_mpa=sigma)
    for finding in trial.result.findings[earlier:]:  # their clauses are those of another standard
        finding.clause = finding.clause and f"{GOST_12248}, {finding.clause}"
    if found is None or height is None:
        return None
    sheet = Sheet(readings, trial.index, Result(), TABLE)  # `stage` has reported on its rows already
    sheet.drop_unfinished([TIME, SETTLEMENT])
    window, saturated = tables.window_h(soil), tables.saturated_clay(soil)
    stable = stabilised(sheet[TIME], sheet[SETTLEMENT] / height, window)
    if saturated is False:
        clause, done = "8.16", stable
        lack = "не показана условная стабилизация" + (f" за {duration(window)}" if window else "")
    else:
        clause, done = "8.5", found.complete or bool(stable)  # the note to 8.4 allows either
        lack = "не показано завершение фильтрационной консолидации"
    if len(trial.sheet):
        if done is None:
            trial.note("unknown_soil", clause, "Не известны вид грунта или I_{P}: стабилизация осадки не проверена.")
        elif not done:
            trial.note(
                "not_consolidated", clause, f"На последней ступени уплотнения {lack}: прочность может быть занижена."
            )
    elif done:
        trial.advise(clause, "Уплотнение закончено: можно начинать срез.", "done")
    elif done is False:
        trial.advise(clause, "Уплотнение не закончено: выдерживайте ступень.", "wait")
    return found.t100

"""What the standard asks of the drying (5.6.3.6, 5.6.4.6)."""

import numpy as np

from ...numbers import exceeds, round_to, show
from ...readings import Floats, falls
from ...trial import Trial
from .inputs import Params, SpecimenParams

CLAUSE = "5.6.4.6"
# What counts as "no change" is the program's own.
SAME_SIZE_MM = 0.05
SAME_MASS_G = 0.02
DRY_W = 0.005
SCATTER = 0.01  # of the first reading
LONGEST_GAP_H = 18  # twice a day: at the start and the end of a working day
_NEXT = {
    1: "Размеры не меняются: переходите к сушке на воздухе.",
    2: "Масса не меняется: переходите к сушке в термостате при 105 °C.",
}


def check_paste(trial: Trial[SpecimenParams], params: Params, w: float) -> None:
    if params.structure != "disturbed" or params.w_l_pct is None:
        return
    if not 5 <= round_to(100 * w - params.w_l_pct, "0.1") <= 10:
        message = (
            f"Начальная влажность {show(100 * w, '0.1')} % должна быть на 5–10 % выше границы текучести "
            f"({show(params.w_l_pct, '0.1')} %)."
        )
        trial.note("paste_moisture", "5.6.3.6", message)


def check_course(trial: Trial[SpecimenParams], mass: Floats, height: Floats, diameter: Floats) -> None:
    for words, values in (("Масса", mass), ("Высота", height), ("Диаметр", diameter)):
        if (grew := falls(-values, SCATTER * np.nanmax(values))).any():
            row = trial.sheet.rows[grew][0] + 1
            trial.note("grows_on_drying", None, f"{words} при сушке растёт (строка {row}): проверьте отсчёт.")
    stage, hours = trial.sheet["stage"], trial.sheet["time_h"]
    early = hours[~np.isnan(hours) & (stage < 3)]
    if exceeds(gap := float(np.diff(early).max(initial=0)), LONGEST_GAP_H):
        trial.note("reading_schedule", CLAUSE, f"Измерять нужно дважды в сутки, а перерыв достигал {show(gap)} ч.")
    if not trial.sheet.has("stage"):
        trial.note("stages_unchecked", CLAUSE, "Этапы сушки не указаны: критерии их завершения не проверены.")
        return
    sizes_same = all(_settled(values[stage == 1], SAME_SIZE_MM) for values in (height, diameter))
    in_air = mass[(stage == 2) & ~np.isnan(mass)]
    ended = {
        1: (sizes_same, "в двух последних измерениях размеры должны совпасть"),
        2: (len(in_air) >= 5 and _settled(in_air, SAME_MASS_G), "нужно не менее пяти измерений и постоянная масса"),
        3: (_settled(mass[stage == 3], SAME_MASS_G), "в двух последних взвешиваниях масса должна совпасть"),
    }
    for number, (done, criterion) in ended.items():
        if not done and number <= stage[-1]:
            trial.note("stage_unfinished", CLAUSE, f"Этап {number} не завершён: {criterion}.")
        if number == stage[-1] and not done:
            trial.advise(CLAUSE, f"Продолжайте этап {number}: {criterion}.", "wait")
        elif number == stage[-1] and number in _NEXT:
            trial.advise(CLAUSE, _NEXT[number], "done")


def _settled(values: Floats, within: float) -> bool:
    known = values[~np.isnan(values)]
    return len(known) > 1 and not exceeds(round(abs(float(known[-1] - known[-2])), 9), within)

"""The checks of the shear itself: speeds, load steps and the number of readings (8.10 to 8.23)."""

import numpy as np

from ...numbers import exceeds, show
from ...trial import Trial
from . import tables
from .curve import Curve
from .inputs import Params, SpecimenParams
from .resistance import CONTINUED_DEG, Shear, slowing
from .ring import LIMIT_DEG, TURN_DEG

MARGIN = 1 + tables.ACCURACY
LEAST_READINGS = 15
UNEVEN = 1.2  # the program's own: the speeds over the two halves of a shear
NEW_STEP = 0.01  # the program's own: of σ


def check(trial: Trial[SpecimenParams], soil: Params, shear: Shear, t100: float | None) -> None:
    if soil.loading == "static":
        _check_steps(trial, soil, shear)
    elif shear.peak:
        _check_count(trial, soil, shear.curve, shear.peak.degrees)
        _check_rate(trial, soil, shear, t100)
    if shear.residual and not (soil.landslide_rate and soil.purpose == "residual"):
        _check_residual_rate(trial, soil, shear, shear.residual.start)


def _check_count(trial: Trial[SpecimenParams], soil: Params, curve: Curve, peak_deg: float) -> None:
    to_peak = tables.saturated_clay(soil) is False
    count = int((curve.degrees <= (peak_deg if to_peak else LIMIT_DEG) + 1e-9).sum())
    if count < LEAST_READINGS:
        where, clause = ("До наибольшей нагрузки", "8.18") if to_peak else ("За время среза", "8.13")
        trial.note("few_readings", clause, f"{where} снято отсчётов: {count}, а нужно 15–20.")


def _check_rate(trial: Trial[SpecimenParams], soil: Params, shear: Shear, t100: float | None) -> None:
    curve, saturated = shear.curve, tables.saturated_clay(soil)
    end = shear.peak.degrees if shear.peak else LIMIT_DEG
    rate = curve.rate(0, end) or soil.rotation_rate_deg_min
    if rate is None:
        return
    # A saturated clay may go by either formula 8.1 or table 8.2; an unknown saturation gets the benefit of the doubt.
    table = tables.rate(soil, curve.ring, saturated=bool(saturated))
    formula = None if saturated is False else tables.rate_from_t100(soil, curve.ring, t100)
    allowed = max(table or 0, formula or 0)
    if allowed and exceeds(rate, MARGIN * allowed):
        clause = "8.10" if allowed == formula else "8.11" if saturated else "8.18"
        message = (
            f"Скорость среза {speed(rate)} выше допустимой {speed(allowed)}: поровое давление могло не рассеяться."
        )
        trial.note("fast_shear", clause, message)
    elif (
        saturated is False
        and curve.ring.mean_radius_mm >= tables.SMALLEST_RADIUS_MM
        and exceeds(allowed, MARGIN * rate)
    ):
        trial.note("slow_shear", "8.18", f"Скорость среза {speed(rate)} ниже табличной {speed(allowed)}.")
    first, second = curve.rate(0, end / 2), curve.rate(end / 2, end)
    if first and second and max(first, second) > UNEVEN * min(first, second):
        trial.note("uneven_rate", "8.1", f"Скорость среза не постоянна: сначала {speed(first)}, затем {speed(second)}.")
    turns = curve.rate(CONTINUED_DEG, slowing(curve) or end + TURN_DEG) if shear.residual else None
    if turns and exceeds(turns, MARGIN * tables.FAST_FACTOR * rate):
        message = f"Обороты после среза шли со скоростью {speed(turns)}: это больше десяти скоростей среза."
        trial.note("fast_turns", "8.21", message)


def _check_residual_rate(trial: Trial[SpecimenParams], soil: Params, shear: Shear, start: float) -> None:
    curve, alone, static = shear.curve, soil.purpose == "residual", soil.loading == "static"
    if static and alone:
        return  # there the table gives the end of a step, not the speed of rotation
    since = 0.0 if alone else shear.peak.degrees if static and shear.peak else start
    rate = curve.rate(since, np.inf) or (soil.rotation_rate_deg_min if alone else None)
    allowed = tables.rate(soil, curve.ring)
    if rate and allowed and exceeds(rate, MARGIN * allowed):
        message = f"Остаточная прочность измерена при скорости {speed(rate)}, а по таблице 8.4 нужна {speed(allowed)}."
        trial.note("fast_residual", "8.23" if alone else "8.22" if static else "8.21", message)


def _check_steps(trial: Trial[SpecimenParams], soil: Params, shear: Shear) -> None:
    curve, alone = shear.curve, soil.purpose == "residual"
    clause, limit = ("8.23", tables.rate(soil, curve.ring)) if alone else ("8.12", tables.STABLE_DEG_MIN)
    borne = np.maximum.accumulate(curve.tau)
    starts = np.flatnonzero(np.diff(borne, prepend=0) > NEW_STEP * curve.sigma)
    if not len(starts) or not curve.sigma:
        return
    ends = np.append(starts[1:], len(borne)) - 1
    share = float(np.diff(borne[starts], prepend=0).max()) / max(curve.sigma, 1e-6)
    if exceeds(share, MARGIN * tables.STEP_SHARE):
        trial.note(
            "large_step", clause, f"Ступень нагрузки достигает {show(100 * share, '0.1')} % нормальной, а нужно 5 %."
        )
    if np.isnan(curve.minutes[starts[0] :]).any():
        trial.note("no_times", clause, "Не у всех отсчётов указано время: стабилизация ступеней не проверена.")
        return
    minutes, degrees = curve.minutes[starts[0] :], curve.degrees[starts[0] :]
    starts, ends = starts - starts[0], ends - starts[0]
    if starts[-1] and exceeds(gap := float(np.diff(minutes[: starts[-1] + 1]).max()), MARGIN * 2):
        trial.note("rare_readings", clause, f"Между отсчётами до {show(gap)} мин, а нужно не более 2 мин.")
    if limit is None:
        return
    since = np.maximum(minutes[ends] - 1, minutes[starts])
    spans = minutes[ends] - since
    rates = (degrees[ends] - np.interp(since, minutes, degrees)) / np.maximum(spans, 1e-6)
    stable = (spans > 0) & (rates <= limit + 1e-9)
    # The last step is the one that broke the specimen, or is still running.
    if len(early := np.flatnonzero(~stable[:-1]) + 1):
        listed = ", ".join(map(str, early[:10])) + (" и другие" if len(early) > 10 else "")
        message = (
            f"Отсчёты не показывают, что к концу ступени вращение замедлилось до {speed(limit)}. Ступени: {listed}."
        )
        trial.note("not_stabilised", clause, message)
    running = not trial.params.slipped and curve.degrees[-1] < LIMIT_DEG and curve.tau[-1] >= borne[-1]
    if running and stable[-1]:
        trial.advise(clause, "Ступень стабилизировалась: можно прикладывать следующую.", "done")
    elif running:
        trial.advise(clause, f"Выдерживайте ступень, пока вращение не замедлится до {speed(limit)}.", "wait")


def speed(rate: float) -> str:
    return f"{show(float(f'{rate:.3g}'))} °/мин"

"""How each step was read and whether it was held long enough (5.4.4.4 to 5.4.4.8)."""

from collections import defaultdict
from dataclasses import dataclass

from ...consolidation import Consolidation, analyse, finished
from ...consolidation.curve import FEWEST_READINGS
from ...numbers import exceeds, show
from ...stabilisation import SHORTEST_WINDOW_H, missed_readings, stabilised
from ...trial import Trial
from ..soil_facts import ends_by_t100, listed, stabilisation_hours
from .inputs import Params, SpecimenParams
from .moduli import small_steps
from .steps import Step, first_loading
from .tables import table_5_10

MOST_CURVES = 30


@dataclass(frozen=True)
class Held:
    verdict: bool | None  # None where the readings cannot tell
    clause: str = "5.4.4.6"
    found: Consolidation | None = None

    @property
    def by_t100(self) -> bool:
        return self.clause == "5.4.4.5"


def hold(trial: Trial[SpecimenParams], params: Params, steps: list[Step], height: float, numbered: bool) -> list[Held]:
    """A verdict for each step."""
    if not any(len(step.minutes) for step in steps):
        return [Held(None)] * len(steps)
    filtering = bool(ends_by_t100(params)) and not params.k_moisture
    curves = _consolidate(trial, params, steps, height, numbered) if filtering or params.find_cv else {}
    hours, highest = stabilisation_hours(params), max(step.pressure for step in steps)
    held = []
    for number, step in enumerate(steps):
        found = curves.get(number)
        if params.k_moisture and step.branch == "loading" and 0 < step.pressure < highest:
            due = 60 * table_5_10(params.k_moisture)[1]
            held.append(Held(not exceeds(due, step.minutes[-1]) if len(step.minutes) else None, "5.4.4.7", found))
        elif step.pressure == 0 and step.branch == "loading":
            held.append(Held(None))
        elif (
            filtering
            and found
            and (found.complete or finished(step.minutes, (step.creep - step.before) * height) is False)
        ):
            held.append(Held(found.complete, "5.4.4.5", found))
        else:
            verdict = stabilised(step.minutes, step.creep, hours)
            # Too few readings for t100, and too short for table 5.3: such a step is not yet known to have ended.
            by_t100 = filtering and step.branch == "loading" and verdict is False
            held.append(Held(None, "5.4.4.5", found) if by_t100 else Held(verdict, found=found))
    _report(trial, params, steps, held)
    return held


def _consolidate(
    trial: Trial[SpecimenParams], params: Params, steps: list[Step], height: float, numbered: bool
) -> dict[int, Consolidation]:
    """Annex К for each timed step of first loading, by the step's position."""
    curve = first_loading(steps)
    least = curve[small_steps(curve)][0]
    chosen = [
        (number, step)
        for number, step in enumerate(steps)
        if step.branch == "loading" and step.pressure > least and (step.minutes > 0).sum() >= FEWEST_READINGS
    ]
    if len(chosen) > MOST_CURVES:
        trial.note("many_curves", None, f"Кривые консолидации обработаны для первых {MOST_CURVES} ступеней.")
    findings, curves = trial.result.findings, {}
    said = defaultdict[tuple[str, str | None, str], list[float]](list)
    for number, step in chosen[:MOST_CURVES]:
        name, known = f"Ступень {show(step.pressure)} МПа", len(findings)
        curves[number] = found = analyse(
            trial,
            step.minutes,
            (step.creep - step.before) * height,
            height_mm=(1 - step.before) * height,
            drainage=params.drainage,
            temperature_c=params.temperature_c,
            # By pressure, so that a pick stays with its step. A point would split the path to it.
            key="p" + f"{step.pressure:.10g}".replace(".", "_"),
            section="Консолидация"
            + (f" образца {trial.index + 1}" if numbered else "")
            + f" при {show(step.pressure)} МПа",
            name=name,
        )
        for chart in found.charts:
            chart.key += f"_{trial.index}"
        for finding in findings[known:]:
            said[finding.code, finding.clause, finding.message.removeprefix(f"{name}. ")].append(step.pressure)
        del findings[known:]
    for (code, clause, message), pressures in said.items():  # what holds for several steps is said once
        where = f"{'Ступени' if len(pressures) > 1 else 'Ступень'} {listed(pressures)} МПа. "
        trial.note(code, clause, message if code in ("no_temperature", "no_drainage") else where + message)
    return curves


def _report(trial: Trial[SpecimenParams], params: Params, steps: list[Step], held: list[Held]) -> None:
    def pressures(clause: str, verdict: bool | None) -> str:
        pairs = zip(steps, held, strict=True)
        loaded = (pair for pair in pairs if pair[0].pressure > 0 or pair[0].branch == "unloading")
        return listed([step.pressure for step, how in loaded if (how.clause, how.verdict) == (clause, verdict)])

    hours = stabilisation_hours(params)
    if where := pressures("5.4.4.5", False):
        trial.note("not_consolidated", "5.4.4.5", f"Ступени {where} МПа не выдержаны до t_{{100}}.")
    if where := pressures("5.4.4.5", None):
        message = f"На ступенях {where} МПа не найдено t_{{100}} и не достигнута условная стабилизация."
        trial.note("not_stabilised", "5.4.4.5", message)
    if where := pressures("5.4.4.6", False):
        message = (
            f"Условная стабилизация (не более 0,05 % за {show(hours or SHORTEST_WINDOW_H)} ч) "
            f"не достигнута на ступенях {where} МПа."
        )
        trial.note("not_stabilised", "5.4.4.6", message)
    if where := pressures("5.4.4.6", None):
        reason = "мало отсчётов со временем" if hours else "не задан вид грунта или время стабилизации"
        trial.note(
            "stabilisation_unchecked", "5.4.4.6", f"Стабилизация на ступенях {where} МПа не проверена: {reason}."
        )
    if params.k_moisture and (where := pressures("5.4.4.7", False)):
        message = f"Ступени {where} МПа выдержаны меньше {show(table_5_10(params.k_moisture)[1])} ч (таблица 5.10)."
        trial.note("short_step", "5.4.4.7", message)
    missed = [(step, missed_readings(step.minutes)) for step in steps if step.pressure > 0 and len(step.minutes)]
    if where := listed([step.pressure for step, times in missed if times]):
        times = listed(sorted({time for _, times in missed for time in times}))
        trial.note("reading_schedule", "5.4.4.4", f"На ступенях {where} МПа недостаёт отсчётов около {times} мин.")

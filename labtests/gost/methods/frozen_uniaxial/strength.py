"""The step k at which creep becomes undamped, and the long-term strength Rc (6.3.5.8, 6.3.7.3)."""

from ...numbers import show
from ...trial import Trial
from .inputs import LIMIT_STRAIN, SpecimenParams
from .record import Record, Step

UNDAMPED = "undamped"
LONG_TERM = 0.6  # 6.18


def undamped_step(trial: Trial[SpecimenParams], record: Record) -> Step | None:
    """The pick is any moment of step k, so that it can be dragged along the creep curve."""
    found, reason = _automatic(trial, record)
    middle = found.since + found.duration / 2 if found else None
    label, end = "Момент на ступени незатухающей ползучести", record.steps[-1].until
    moment = trial.pick(UNDAMPED, label, middle, low=0, high=end, unit="ч", clause="6.3.5.8")
    if moment is not None and UNDAMPED in trial.params.picks:
        chosen = next(step for step in record.steps if moment <= step.until)
        by_readings = f"по отсчётам — {found.number}" if found else "по отсчётам она не найдена"
        message = f"Первой ступенью незатухающей ползучести принята {chosen.number}; {by_readings}."
        trial.note("manual_step", "6.3.5.8", message)
        return chosen
    if found and reason:
        trial.note("limit_state", "6.3.5.8", f"За ступень k в формуле 6.18 принята {found.number}: {reason}.")
    for step in record.steps[: found.number - 1 if found else None]:
        if step.trend.undamped:
            message = f"На ступени {step.number} скорость перестала падать, но незатухающей она не принята. Проверьте."
            trial.note("passing_flow", "6.3.5.8", message)
    if found and found.number > 1 and (before := record.steps[found.number - 2]).trend.doubtful:
        _note_doubt(trial, record, before)
    return found


def _note_doubt(trial: Trial[SpecimenParams], record: Record, step: Step) -> None:
    """Rc rests on this step's being damped."""
    code, doubt = "doubtful_step", "затухание выражено слабо или не видно по отсчётам"
    if step.trend.blind and step.trend.bounds:
        since, until = (show(hours, "0.1") for hours in step.trend.bounds[1:])
        code, doubt = "unseen_step_end", f"от {since} до {until} ч мало отсчётов, и скорость могла стать постоянной"
    lower = "не определён"
    if step.number > 1:
        lower = f"не выше {show(LONG_TERM * record.steps[step.number - 2].stress, '0.01')} МПа"
    message = f"На ступени {step.number} {doubt}. Если ползучесть на ней не затухает, R_{{c}} {lower}."
    trial.note(code, "6.3.5.8", f"{message} Проверьте выбор k.")


def reached_limit(step: Step, record: Record) -> bool:
    return bool(step.mm.max() / record.height >= LIMIT_STRAIN - 1e-9)


def _automatic(trial: Trial[SpecimenParams], record: Record) -> tuple[Step | None, str]:
    for step in record.steps:
        if step.trend.undamped and trial.params.outcome != "stopped" and not _fades_later(step, record):
            return step, ""
        if reached_limit(step, record):
            return step, "на ней относительная деформация достигла 0,20"
    return (record.steps[-1], "на ней образец разрушился") if trial.params.outcome == "broke" else (None, "")


def _fades_later(step: Step, record: Record) -> bool:
    """Creep that plainly fades under a higher stress, held as long, was not undamped under this one."""
    return any(
        later.trend.state in ("stable", "fading")
        and not later.trend.doubtful
        and later.duration >= 0.9 * step.duration
        and not reached_limit(later, record)
        for later in record.steps[step.number :]
    )


def add_strength(trial: Trial[SpecimenParams], record: Record, k: Step | None) -> None:
    if k is None:
        message = f"Незатухающая ползучесть не достигнута до σ = {show(record.steps[-1].stress)} МПа"
        trial.note("creep_damped", "6.3.5.8", f"{message}: R_{{c}} не определён.")
    elif k.number == 1:
        message = "Ползучесть не затухает уже на первой ступени: R_{c} не определён, нужны меньшие ступени."
        trial.note("first_step_undamped", "6.3.7.3", message)
    else:
        trial.out.add("rc_mpa", LONG_TERM * record.steps[k.number - 2].stress, term="long")

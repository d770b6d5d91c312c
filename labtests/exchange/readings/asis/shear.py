"""Direct shear and triaxial compression: the loading of one specimen to failure."""

from itertools import groupby

from ....gost.numbers import round_to, show
from .run import Run

MOVED_MM = 0.05
MOVED_CM3 = 0.05
MOVED_MPA = 0.005
_AXIAL, _VOLUME = "VerticalDeformation_mm", "VolumeDeformation_cm3"
_SIGNS = [("plus", "положительно"), ("minus", "отрицательно")]


def read_direct(run: Run) -> None:
    start = _shear_start(run)
    if start is None:
        run.refuse("В логе нет среза: ни ShearDeformation_mm, ни ShearPress не растут.")
        return
    rows = run.loading(start, "ShearDeformation_mm")
    run.take_time("time_min", rows)
    _take_from_zero(run, "displacement_mm", "ShearDeformation_mm", rows)
    run.take("shear_stress_mpa", "ShearPress", rows)
    run.held_at("normal_stress_mpa", "VerticalPress", rows)
    run.size("height_mm")
    run.size_by_strain("diameter_mm", run.log.numbers("ShearDeformation_mm"), "ShearStrain", run.size("diameter_mm"))
    _scheme(run, "consolidated_drained", "В логе схемы испытания нет")
    run.account(set(rows))


def _shear_start(run: Run) -> int | None:
    """The first row of the first action in which the box moves or takes load."""
    log = run.log
    mm, tau = log.numbers("ShearDeformation_mm"), log.numbers("ShearPress")
    named = any(stage.startswith("срез") for stage in log.stages)
    least = max(0.05 * max(tau), 0.002)
    for rows in log.runs():
        if log.is_service(rows[0]) or (named and not log.stages[rows[-1]].startswith("срез")):
            continue
        before = max(rows[0] - 1, 0)
        if max(mm[rows.start : rows.stop]) - mm[before] > MOVED_MM or tau[rows[-1]] - tau[before] > least:
            return rows[0]
    return None


def _take_from_zero(run: Run, key: str, name: str, rows: list[int], sign: float = 1.0) -> None:
    zero = run.zero(name, rows[0])
    run.take(key, name, rows, zero, sign)
    if zero:
        run.say(f"{name} отсчитана от значения в начале нагружения, {show(zero)}.", rows[:1])


def _scheme(run: Run, likely: str, why: str) -> str:
    choices = run.test.method.inputs("params")["scheme"].choices or {}
    if chosen := run.ask("scheme", "Схема испытания", list(choices.items()), required=False):
        run.test.params["scheme"] = chosen
        return chosen
    run.test.assumed["scheme"] = likely
    run.say(f"{why}. Принята схема «{choices[likely]}», если в журнале нет своей.")
    return likely


def read_triaxial(run: Run) -> None:
    log = run.log
    start = next((row for row, stage in enumerate(log.stages) if stage == "ctc" and not log.is_service(row)), None)
    if start is None:
        met = ", ".join(sorted(set(log.cells["Trajectory"]) - {""})[:10]) or "пусто"
        run.refuse(f"В логе нет осевого нагружения: читается траектория CTC, а в столбце Trajectory — {met}.")
        return
    rows = run.loading(start, _AXIAL)
    if other := [row for row in rows if log.stages[row] != "ctc"]:
        run.refuse(f"После начала нагружения траектория меняется ({log.where(other[:1])}): такой опыт не читается.")
        return
    run.size("height_mm")
    run.size("diameter_mm")
    run.take_time("time_min", rows)
    _take_from_zero(run, "axial_displacement_mm", _AXIAL, rows)
    run.take("deviator_mpa", "Deviator", rows)
    run.held_at("cell_pressure_mpa", "CellPress", rows)
    run.say("Девиатор взят как есть: считается, что прибор сам учёл изменение площади образца и оболочку.")
    if start:
        run.specimen.params["consolidation_settlement_mm"] = _before_loading(run, _AXIAL, start)

    stage = [row for row in range(start) if log.stages[row] == "consolidation"]
    drained = _range(run, _VOLUME, rows) > MOVED_CM3
    if drained:
        scheme = _scheme(run, "CD", "При нагружении менялся объём")
    elif stage:
        scheme = _scheme(run, "CU", "Образец консолидирован, а при нагружении объём не менялся")
    else:
        scheme = _scheme(run, "UU", "Консолидации в логе нет, и объём при нагружении не менялся")
    if _range(run, "PorePress", rows) > 0 or (log.has("PorePress") and log.numbers("PorePress")[start]):
        run.take("pore_pressure_mpa", "PorePress", rows)
        if scheme != "UU" and (back := run.specimen.readings["pore_pressure_mpa"][0]) >= MOVED_MPA:
            run.specimen.assumed["back_pressure_mpa"] = back = round_to(back, "0.001")
            run.say(f"Противодавлением принято поровое давление в начале нагружения, {show(back)} МПа.")
    step = _last_step(run, stage)
    if step:
        run.take_time("consolidation_time_min", step)
    if _range(run, _VOLUME, list(range(rows[-1] + 1))) > MOVED_CM3:
        sign = _volume_sign(run, stage)
        if start:
            run.specimen.params["consolidation_volume_cm3"] = sign * _before_loading(run, _VOLUME, start)
        if drained:
            _take_from_zero(run, "volume_change_cm3", _VOLUME, rows, sign)
        if step:
            run.take("consolidation_volume_cm3", _VOLUME, step, log.cells[_VOLUME][step[0]], sign)
    elif step:
        run.take("consolidation_settlement_mm", _AXIAL, step, log.cells[_AXIAL][step[0]])
    run.account({*rows, *step})


def _range(run: Run, name: str, rows: list[int]) -> float:
    values = run.log.numbers(name) if run.log.has(name) else [0.0] * len(run.log)
    return max(values[row] for row in rows) - min(values[row] for row in rows)


def _before_loading(run: Run, name: str, start: int) -> float:
    """Summed by stage, since each may have set the gauge to zero."""
    values = run.log.numbers(name)
    stages = [list(rows) for _, rows in groupby(range(start), key=run.log.stages.__getitem__)]
    return round(sum(values[rows[-1]] - (run.zero(name, rows[0]) if rows[0] else values[0]) for rows in stages), 10)


def _last_step(run: Run, stage: list[int]) -> list[int]:
    """The wait under the last pressure of consolidation."""
    ramp = max((row for row in stage if run.log.actions[row] == "loadstage"), default=-1)
    held = run.log.once([row for row in stage if row > ramp and run.log.is_held(row)])
    return held if len(held) > 2 else []


def _volume_sign(run: Run, stage: list[int]) -> float:
    """The instrument's sign is not documented. A specimen that settles as it consolidates loses volume."""
    volume, axial = run.log.numbers(_VOLUME), run.log.numbers(_AXIAL)
    if stage and axial[stage[-1]] - axial[stage[0]] > MOVED_MM:
        change = volume[stage[-1]] - volume[stage[0]]
        if abs(change) > MOVED_CM3:
            word = "положительно" if change > 0 else "отрицательно"
            run.say(f"Судя по консолидации, уменьшение объёма в {_VOLUME} {word}.")
            return 1.0 if change > 0 else -1.0
    return -1.0 if run.ask("volume", f"Уменьшение объёма образца в столбце {_VOLUME}", _SIGNS) == "minus" else 1.0

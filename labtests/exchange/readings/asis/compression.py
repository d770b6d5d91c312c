"""Compression in a ring, thawed or frozen: the load steps of a log."""

from statistics import median

from ....gost.numbers import round_to, show
from ..steps import allowance, nominal, strays
from .run import Run, implied_size

Step = tuple[float, list[int]]  # the nominal pressure and the rows under it
_TARE = [("gross", "нет, её нужно вычесть"), ("net", "да, уже вычтена")]


def read(run: Run) -> None:
    log, frozen = run.log, run.test.method.name == "frozen_compression"
    steps = _steps(run)
    if frozen:
        steps = _while_rising(run, steps)
    if not any(level > 0 for level, _ in steps):
        run.refuse("В логе нет ни одной ступени: под нагрузкой не было действия Stabilization.")
        return
    for level, held in steps:
        run.take_time("time_min", held)
        run.specimen.readings.setdefault("pressure_mpa", []).extend([level] * len(held))
    rows = [row for _, held in steps for row in held]
    run.take("settlement_mm", "VerticalDeformation_mm", rows)
    height = run.size("height_mm")
    run.size("diameter_mm")
    run.size_by_strain("height_mm", _correct(run, rows, height), "VerticalStrain", height)
    if frozen:
        _temperature(run, rows)
    if abs(start := log.cells["VerticalDeformation_mm"][0]) > 0.1:
        run.say(f"Лог начинается с деформации {show(start)} мм: нет его начала или датчик не обнулён.", [0])
    _describe(run, steps)
    run.account(set(rows))


def _steps(run: Run) -> list[Step]:
    """A step is the wait under one pressure. The ramps between steps belong to neither."""
    log, pressures = run.log, run.log.numbers("VerticalPress", "pressure_mpa")
    holds: list[list[int]] = []
    last = 0.0
    for rows in log.runs():
        if log.is_held(rows[0]):
            middle = median(pressures[rows.start : rows.stop])
            if not holds or abs(middle - last) > 2 * allowance(middle):
                holds.append([])
                last = middle
            holds[-1] += rows
    steps = []
    for held in holds:
        level = max(nominal([pressures[row] for row in held]), 0.0)
        if off := [row for row in held if strays(pressures[row], level)]:
            run.say(f"Давление ушло от {show(level)} МПа больше чем на 5 %: эти строки в ступень не вошли.", off)
        if kept := [row for row in log.once(held) if not strays(pressures[row], level)]:
            steps.append((level, kept))
    return steps


def _while_rising(run: Run, steps: list[Step]) -> list[Step]:
    end = next((at for at in range(1, len(steps)) if steps[at][0] < steps[at - 1][0]), len(steps))
    if end < len(steps):
        run.say("Разгрузка мёрзлого грунта не обрабатывается: отсюда лог не прочитан.", steps[end][1][:1])
    return steps[:end]


def _describe(run: Run, steps: list[Step]) -> None:
    pressures = run.log.numbers("VerticalPress")
    off = max(abs(pressures[row] - level) for level, rows in steps for row in rows)
    listed = "; ".join(show(level) for level, _ in steps[:40]) + ("…" if len(steps) > 40 else "")
    run.say(
        f"Ступени: {listed} МПа. Вместо показаний датчика записано номинальное давление, наибольшее отклонение от него "
        f"{show(1000 * off, '0.1')} кПа. Время каждой ступени отсчитано от выхода на давление."
    )
    if not run.log.cells["Action_Changed"][-1] and steps[-1][1][-1] == len(run.log) - 1:
        run.say("Лог обрывается посреди ступени: опыт ещё идёт или файл неполон.", steps[-1][1][-1:])


def _correct(run: Run, rows: list[int], height: float | None) -> list[float]:
    """Take the apparatus's own deformation, and return the deformation that the log's strain stands for."""
    log = run.log
    mm = log.numbers("VerticalDeformation_mm")
    tare = log.numbers("TarDeformation_mm", "apparatus_correction_mm") if log.has("TarDeformation_mm") else []
    if not any(tare):
        run.say("Деформации прибора (TarDeformation_mm) в логе нет. Её вычтет тарировка прибора, выбранного в журнале.")
        return mm
    net = [whole - own for whole, own in zip(mm, tare, strict=True)]
    subtracted = log.has("VerticalStrain") and _misfit(run, net, height) < _misfit(run, mm, height) / 2
    question = "Вычтена ли деформация прибора TarDeformation_mm из VerticalDeformation_mm? По логу этого не видно"
    if subtracted or run.ask("tare", question, _TARE) == "gross":
        run.take("apparatus_correction_mm", "TarDeformation_mm", rows)
        run.say("TarDeformation_mm записана как поправка прибора и вычитается из деформации.")
    else:
        log.used["TarDeformation_mm"] = "check"
    return net if subtracted else mm


def _misfit(run: Run, mm: list[float], height: float | None) -> float:
    size, scatter = implied_size(mm, run.log.numbers("VerticalStrain"))
    return 1e-6 + scatter + (abs(size / height - 1) if size and height else 0)


def _temperature(run: Run, rows: list[int]) -> None:
    run.take("temperature_c", "Temperature", rows)
    read = run.specimen.readings["temperature_c"]
    thaw = len(read)
    while thaw and read[thaw - 1] > 0:
        thaw -= 1
    if not thaw:
        run.say("Температура в логе всё время выше нуля: это не похоже на опыт с мёрзлым грунтом.")
        return
    run.test.assumed["temperature_c"] = usual = round_to(median(read[:thaw]), "0.1")
    run.say(f"Температурой испытания принята медиана отсчётов, {show(usual)} °C, если в журнале нет своей.")
    if thaw < len(read):
        run.test.assumed["mode"] = "thawing"
        run.specimen.readings["state"] = ["frozen"] * thaw + ["thawed"] * (len(read) - thaw)
        run.say("Отсюда температура выше нуля: грунт записан как оттаявший. Проверьте границу.", [rows[thaw]])

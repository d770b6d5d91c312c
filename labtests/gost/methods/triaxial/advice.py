"""What the standard proposes before the test."""

from collections.abc import Sequence

from ...numbers import show
from ...result import Result
from .inputs import Params
from .pace import CLAUSES
from .specimen import Tested
from .tables import reconsolidation_step_mpa, table_5_6, table_5_7, window_h


def advise(series: Params, tested: Sequence[Tested], result: Result) -> None:
    if series.saturated and (step := reconsolidation_step_mpa(series)):
        size = "от 0,1 до 0,2" if step > 0.1 else f"не более {show(step)}"
        message = f"Реконсолидация: ступени {size} МПа без дренажа, поровое давление измеряйте через 15 мин."
        result.advise("Е.1.3.3", message)
    if series.scheme == "UU":
        result.advise("5.3.4.1", "Вместо метода ВФС можно 30 мин обжимать образец средним полным бытовым давлением.")
    else:
        _consolidation(series, tested, result)
    (_steps if series.loading == "static" else _rate)(series, result)


def _consolidation(series: Params, tested: Sequence[Tested], result: Result) -> None:
    row, most = table_5_6(series), series.max_consolidation_mpa
    pressures = (most / 4, most / 2, most) if most else row[0] if row else None
    if pressures is None:
        message = "Чтобы получить давления консолидации, укажите вид грунта и I_{L}, разновидность песка или σ_{c,max}."
        result.advise("5.3.5.3", message)
        return
    message = f"Давления консолидации σ_{{c}}: {'; '.join(map(show, pressures))} МПа"
    message += f", ступенями по {row[1]}." if row else "."
    if series.saturated:
        message += " Давление в камере — это σ_{c} плюс давление, достигнутое при водонасыщении."
    reached = {item.index: item.reached_mpa for item in tested}
    fills = {
        f"specimens.{index}.params.cell_pressure_mpa": round(pressure + reached.get(index, 0), 4)
        for index, pressure in enumerate(pressures)
    }
    result.advise("5.3.5.3" if most else "5.3.5.3, таблица 5.6", message, fills)
    sand = series.soil_type == "sand"
    message = f"Каждую ступень обжатия выдерживайте не менее {5 if sand else 15} мин"
    if not series.saturated:
        message += f", последнюю — пока прирост ε_{{v}} за {_window(series)} не станет не более 0,15 %"
    elif not sand:
        message += ", последнюю — до 100 % фильтрационной консолидации"
    result.advise("5.3.5.4" if series.saturated else "5.3.6.11", f"{message}.")


def _rate(series: Params, result: Result) -> None:
    every = f"отсчёты — не реже чем через {'0,5' if series.for_moduli else '1'} % деформации"
    if series.scheme == "UU":
        result.advise(
            "5.3.4.2", f"Скорость от 0,5 до 2 % высоты в минуту, для твёрдых и полутвёрдых грунтов ниже; {every}."
        )
    elif series.saturated:
        result.advise("Е.3.2", f"Скорость деформации программа вычислит по t_{{50}} и условиям дренирования; {every}.")
    else:
        result.advise("5.3.6.12", f"Скорость деформации задаёт программа испытаний; {every}.")


def _steps(series: Params, result: Result) -> None:
    until = "до скорости деформации по формуле Е.1"
    if series.scheme == "UU":
        until = "от 15 с до 1 мин"
    elif not series.saturated:
        until = f"до прироста ε_{{1}} не более 0,05 % за {_window(series)}"
    if not series.for_moduli:
        base = "давления в камере" if series.scheme == "CD" else "эффективного напряжения после реконсолидации"
        result.advise(CLAUSES[series.scheme], f"Ступени по 10 % {base}; каждую выдерживайте {until}.")
    elif shares := table_5_7(series):
        message = "Ступени в долях давления в камере: первая {} %, со второй по шестую {} %, далее {} %".format(*shares)
        result.advise("5.3.6.8, таблица 5.7", f"{message}; каждую выдерживайте {until}.")


def _window(series: Params) -> str:
    hours = window_h(series)
    return f"{show(hours)} ч" if hours else "время по таблице 5.3"

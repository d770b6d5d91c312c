"""What the standard proposes before the test."""

from ...numbers import exceeds, round_to, show
from ...result import Result
from .checks import DAYS, window_hours
from .inputs import Params
from .leaching import desalted_at

GRAVITY = 9.81


def advise(params: Params, result: Result, specimens: int) -> None:
    if params.overburden_mpa is None and params.rho_g_cm3 and params.depth_m:
        weight = round_to(params.rho_g_cm3 * GRAVITY * params.depth_m / 1000, "0.001")
        message = (
            f"Бытовое давление — около {show(weight)} МПа, если вся толща имеет плотность пробы и не взвешена водой."
        )
        result.advise("5.5.5.1", message, {"params.overburden_mpa": weight})
    if steps := _steps(params):
        result.advise(
            "5.4.4.2",
            f"Ступени давления: {'; '.join(map(show, steps))} МПа."
            + (" Первая уменьшена, чтобы их было не менее пяти." if steps[0] != _first_step(params) else ""),
            # The other two specimens begin under no load, so their rows are not known ahead.
            {"specimens.0.readings.pressure_mpa": steps} if specimens else {},
        )
    if hours := window_hours(params):
        result.advise("5.4.4.6", f"Ступень выдерживают, пока прирост не станет не больше 0,05 % за {show(hours)} ч.")
    if params.salts:
        readings, filtrates = DAYS[params.salts]
        result.advise(
            "5.5.4.7",
            "При фильтрации отсчёты берут в первый час через 15 мин, затем не менее пяти раз через час, затем не реже "
            f"раза в {readings} сут. Фильтраты: первые 50 мл, через 2–3 сут и далее раз в {filtrates} сут.",
        )
    if params.scheme == "three_curves" and params.salinity and (beta := desalted_at(params.soil_type, params.salinity)):
        result.advise("5.5.4.5", f"Третий образец выщелачивают без нагрузки до β_{{t}} = {show(beta, '0.01')}.")


def _first_step(params: Params) -> float | None:
    """Tables 5.8 and 5.9."""
    if params.soil_type == "sand":
        e = params.e0 and round_to(params.e0, "0.01")
        return e and (0.005 if e >= 1 else 0.0125 if e >= 0.75 else 0.025 if e > 0.6 else 0.05)
    if params.i_l is None:
        return None
    bounds = ((1, 0.005), (0.75, 0.0125), (0.5, 0.025), (0.25, 0.05))
    return next((step for bound, step in bounds if round_to(params.i_l, "0.01") >= bound), 0.1)


def _steps(params: Params) -> list[float]:
    first, last = _first_step(params), params.design_pressure_mpa
    if not first:
        return []
    if not last:
        return [first * 2**number for number in range(5)]
    doubled = [first * 2.0**number for number in range(-4, 13)]
    below = [step for step in doubled if exceeds(last, step)]
    return [*below[-max(4, sum(step >= first for step in below)) :], last]

"""What the standard proposes before the test."""

from ...numbers import round_to, show
from ...result import Result
from ..common import MAX_SOIL_STRESS_MPA
from ..oedometer import tables
from ..soil_facts import listed
from .checks import DAYS, window_hours
from .inputs import Params
from .leaching import desalted_at


def advise(params: Params, result: Result, specimens: int) -> None:
    if params.overburden_mpa is None and params.rho_g_cm3 and params.depth_m:
        weight = round_to(tables.MPA_PER_G_CM3_M * params.rho_g_cm3 * params.depth_m, "0.001")
        message = (
            f"Бытовое давление — около {show(weight)} МПа, если вся толща имеет плотность пробы и не взвешена водой."
        )
        result.advise("5.5.5.1", message, {"params.overburden_mpa": weight})
    if first := tables.first_step(params.soil_type, params.i_l, params.e0):
        steps = _steps(first.mpa, params.design_pressure_mpa)
        result.advise(
            "5.4.4.2",
            f"Ступени давления по таблице {first.table}: {listed(steps)} МПа."
            + (" Первая уменьшена, чтобы их было не менее пяти." if steps[0] != first.mpa else ""),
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


def _steps(first: float, design: float | None) -> list[float]:
    if design:
        return tables.doubling(first, design, lambda _: False)
    return tables.doubling(first, MAX_SOIL_STRESS_MPA, lambda steps: len(steps) >= tables.FEWEST_STEPS)

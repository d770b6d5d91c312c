"""The compressibility at natural moisture: 5.5.5.3, by 5.4.6.3 and 5.4.6.4."""

from ...catalogue import figures
from ...fitting import smooth
from ...numbers import exceeds, show
from ...result import Part
from ..oedometer.factors import BETA
from .inputs import Params
from .specimen import Test

PLAUSIBLE_MODULUS_MPA = 1000


def add_compressibility(natural: Test, params: Params, out: Part) -> None:
    trial, (p, strain) = natural.trial, natural.curve
    if params.overburden_mpa is not None and not exceeds(p[-1], params.overburden_mpa):
        trial.note("low_pressure", "5.4.1.3", "Конечное давление должно быть больше бытового.")
    start, end = params.modulus_range_mpa
    place = f"{show(start)}–{show(end)} МПа"
    if len(p) < 2 or exceeds(end, p[-1]):
        trial.note("range_not_covered", "5.4.6.4", f"Интервал {place} не пройден: модули не определены.")
        return
    low, high = smooth(p.tolist(), strain.tolist(), [start, end])
    if not exceeds(high, low):
        trial.note("no_compression", "5.4.6.4", f"В интервале {place} образец не сжимался: модули не определены.")
        return
    e_oed, over = (end - start) / (high - low), figures(start, end)  # 5.33
    if e_oed > PLAUSIBLE_MODULUS_MPA:
        trial.note("implausible_modulus", None, "Модуль неправдоподобно велик: проверьте единицы измерения.")
    beta = params.beta or BETA.get(params.soil_type or "")
    out.add("e_oed_mpa", e_oed, range_mpa=over)
    out.add("e_k_mpa", beta and beta * e_oed, range_mpa=over)  # 5.34
    out.add("m0_per_mpa", (1 + params.e0) / e_oed if params.e0 else None, range_mpa=over)  # 5.32

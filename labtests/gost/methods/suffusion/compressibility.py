"""The compressibility at natural moisture: 5.5.5.3, by 5.4.6.3 and 5.4.6.4."""

from ...catalogue import figures
from ...numbers import exceeds
from ...result import Part
from ..oedometer.factors import BETA
from ..oedometer.moduli import secant_modulus
from .inputs import Params
from .specimen import Test


def add_compressibility(natural: Test, params: Params, out: Part) -> None:
    trial, (p, strain) = natural.trial, natural.curve
    if params.overburden_mpa is not None and not exceeds(p[-1], params.overburden_mpa):
        trial.note("low_pressure", "5.4.1.3", "Конечное давление должно быть больше бытового.")
    curve, interval = list(zip(p.tolist(), strain.tolist(), strict=True)), params.modulus_range_mpa
    secant = secant_modulus(curve, interval, "нагружения", trial.result, trial.index)
    if secant is None:
        return
    e_oed, over = secant.modulus, figures(*interval)
    beta = params.beta or BETA.get(params.soil_type or "")
    out.add("e_oed_mpa", e_oed, range_mpa=over)
    out.add("e_k_mpa", beta and beta * e_oed, range_mpa=over)  # 5.34
    out.add("m0_per_mpa", (1 + params.e0) / e_oed if params.e0 else None, range_mpa=over)  # 5.32

"""The ball stamp test of frozen soil: GOST 12248-2010, section 6.1."""

from collections.abc import Sequence
from statistics import fmean

from ...journal import Journal
from ...method import Method
from ...numbers import exceeds, round_to, show
from ...result import Result
from ...trial import Trial, each
from ..common import GOST_12248
from ..frozen import conditions
from . import charts, checks
from .imprint import Imprint, read
from .inputs import COMPUTED, Params, Readings, SpecimenParams
from .rules import RULES

EIGHT_HOUR_K = 0.8


def compute(journal: Journal[Params, SpecimenParams, Readings]) -> Result:
    params, result = journal.params, Result()
    result.common_conditions = conditions(params, result)
    checks.soil(params, result)

    def evaluate(trial: Trial[SpecimenParams]) -> Imprint | None:
        checks.specimen(trial, params)
        return read(trial, params)

    imprints = each(journal, result, evaluate)
    checks.programme(imprints, result)
    checks.advise(journal, result)
    if imprints:
        _cohesions(imprints, _factor(params, _transition(imprints, result), result), result)
        result.charts = [chart for chart in (charts.penetration(imprints), charts.cohesion(imprints)) if chart.traces]
    return result


def _transition(imprints: Sequence[Imprint], result: Result) -> float | None:
    """Formula 6.3. With k = 1 on both sides, the ratio of cohesions is the inverse ratio of depths."""
    ratios = [min(item.at_8_h / item.stabilised_at, 1) for item in imprints if item.at_8_h and item.stabilised_at]
    measured = fmean(ratios) if ratios else None
    result.add("k_transition", measured)
    return measured


def _factor(params: Params, measured: float | None, result: Result) -> float | None:
    """What stands for k in the eight-hour tests."""
    if params.factor == "standard":
        return EIGHT_HOUR_K
    factor = params.k_transition or measured
    if factor is None:
        message = "Для K_{п} нужен законченный длительный опыт: восьмичасовые опыты не пересчитаны."
        result.note("no_transition_factor", "6.1.5.3", message)
    elif params.k_transition:
        message = f"Восьмичасовые опыты пересчитаны с K_{{п}} = {show(factor)}, заданным в журнале."
        result.note("given_transition_factor", "6.1.5.3", message)
    return factor


def _cohesions(imprints: Sequence[Imprint], factor: float | None, result: Result) -> None:
    """6.1.5.2."""
    found, quick = [], False
    for item in imprints:
        out, long = item.trial.out, item.trial.params.mode == "long_term"
        depth, k = (item.stabilised_at, 1.0) if long else (item.at_8_h, factor)
        out.add("c_eq_8_mpa", item.cohesion(item.at_8_h) if item.at_8_h else None)
        out.add("s_b_mm", depth)
        if depth and k:
            found.append(k * item.cohesion(depth))
            out.add("c_eq_mpa", found[-1])
            quick |= not long
    if len(found) > 1:
        result.add("c_eq_mean_mpa", fmean(found))
    measured = result.values.get("k_transition")
    if quick and measured and factor and exceeds(round_to(factor, "0.01"), round_to(measured, "0.01")):
        message = f"Длительные опыты дают K_{{п}} = {show(measured, '0.01')}: принятый коэффициент {show(factor)}"
        result.note("factor_above_measured", "6.1.5.3", f"{message} завышает сцепление по восьмичасовым опытам.")
    if any(item.at_8_h or item.stabilised_at for item in imprints):
        message = "В формуле 6.2 учтён перевод кН/см² в МПа: c_{eq} = 0,6·k·F/(d_{b}·S_{b})."
        result.note("reading", "6.1.5.2", message)


METHOD = Method(
    name="frozen_ball_stamp",
    title="Шариковый штамп (мёрзлый грунт)",
    standard=GOST_12248,
    section="6.1",
    version=1,
    params=Params,
    specimen=SpecimenParams,
    readings=Readings,
    computed=COMPUTED,
    specimen_count=6,
    headline=("c_eq_mean_mpa", "c_eq_mpa"),
    reports=("c_eq_mean_mpa", "k_transition", "s_15_mm", "s_b_mm", "c_eq_8_mpa", "c_eq_mpa"),
    compute=compute,
    rules=RULES,
)

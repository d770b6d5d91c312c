"""Suffusion compression of saline soils: GOST 12248-2010, section 5.5."""

from ...catalogue import figures
from ...journal import Journal
from ...method import Method
from ...result import Result
from ...trial import each
from ..common import GOST_12248
from . import checks, leaching, output, schemes
from .advice import advise
from .compressibility import add_compressibility
from .inputs import COMPUTED, CURVES, Params, Readings, SpecimenParams
from .rules import RULES
from .specimen import FILTRATION, Test, read


def compute(journal: Journal[Params, SpecimenParams, Readings]) -> Result:
    params = journal.params
    result = Result(common_conditions={"structure": params.structure} if params.structure else {})
    tests = each(journal, result, lambda trial: read(trial, params), carried=["pressure_mpa", "phase"])
    if not journal.specimens:
        result.note("no_readings", None, "В журнале нет образцов.")
    if params.soil_type == "clay":
        result.note("unsuitable_soil", "5.5.1.1", "Метод предназначен для засоленных песков, супесей и суглинков.")
    if not tests:
        advise(params, result, len(journal.specimens))
        return result
    for test in tests:
        checks.dry_density(test)
        checks.check_steps(test, params)
    measured = (_one_curve if params.scheme == "one_curve" else _three_curves)(tests, params, result)
    if measured:
        result.charts.insert(0, output.strain_chart(measured, params))
    h_ng = {test.trial.index: height for test, height in measured}
    for test, height in measured:
        test.trial.out.add("h_ng_mm", height)
        test.trial.out.columns["strain"] = test.trial.sheet.spread(test.net / height)
    for test in tests:
        _filtration(test, h_ng.get(test.trial.index), params)
    return result


def _one_curve(tests: list[Test], params: Params, result: Result) -> list[tuple[Test, float]]:
    """The tests whose hng is known, with it. Parallel specimens each keep their own values."""
    measured = []
    for test in tests:
        out = result if len(tests) == 1 else test.trial.out
        add_compressibility(test, params, out)
        if squeeze := schemes.squeeze_of(test, params, result):
            h_ng = squeeze * test.height
            schemes.one_curve(test, h_ng, params, out)
            result.tables.append(output.stages_table(test, h_ng, numbered=len(tests) > 1))
            measured.append((test, h_ng))
    return measured


def _three_curves(tests: list[Test], params: Params, result: Result) -> list[tuple[Test, float]]:
    by_state: dict[str, Test] = {}
    for test in tests:
        if (other := by_state.setdefault(test.state, test)) is not test:
            raise test.trial.error("state", f"эта кривая уже есть: образец {other.trial.index + 1}")
    if missing := [words for state, words in CURVES.items() if state not in by_state]:
        result.note("missing_curve", "5.5.4.4", f"Нет кривых: {'; '.join(missing)}. Не всё может быть определено.")
    checks.check_twins(tests, params, result)
    natural, saturated, leached = (by_state.get(state) for state in CURVES)
    if natural is None:
        return []
    add_compressibility(natural, params, result)
    squeeze = schemes.squeeze_of(natural, params, result)
    if squeeze is None:
        return []
    sl = schemes.difference(saturated, natural, squeeze)  # 5.5.5.7
    sf = schemes.difference(leached, saturated, squeeze)  # 5.5.5.8
    schemes.three_curves(sl, sf, params, result)
    result.tables.append(output.curves_table(tests, squeeze, sl, sf))
    if sf:
        result.charts.append(output.onset_chart(sf, result.values.get("p_sf_mpa")))
    return [(test, squeeze * test.height) for test in tests]


def _filtration(test: Test, h_ng: float | None, params: Params) -> None:
    trial, stage = test.trial, test.stage(FILTRATION)
    if stage is None:
        if test.state == "leached":
            trial.note("desalting_unchecked", "5.5.4.5", "Выщелачивание не записано: рассоление не проверено.")
        elif test.state == "saturated":
            trial.note("no_filtration", "5.5.4.4", "Фильтрация под заданным давлением не записана.")
        return
    checks.check_schedule(test, stage, params)
    leached = leaching.leach(test, stage, params)
    if test.state == "saturated" and h_ng:
        trial.out.add("eps_sf_filtration", (stage.after - stage.before) / h_ng, pressure_mpa=figures(stage.pressure))
    if leached and test.state == "leached":
        leaching.check_desalted(test, leached, params)
    elif leached and h_ng:
        leaching.check_stable(test, leached, h_ng)
        trial.result.charts.append(output.leaching_chart(leached, h_ng))


METHOD = Method(
    name="suffusion",
    title="Суффозионное сжатие",
    standard=GOST_12248,
    section="5.5",
    version=1,
    params=Params,
    specimen=SpecimenParams,
    readings=Readings,
    computed=COMPUTED,
    specimen_count=3,
    headline=("eps_sf", "p_sf_mpa", "eps_sl"),
    reports=(
        *("eps_sf", "p_sf_mpa", "eps_sl", "e_oed_mpa", "e_k_mpa", "m0_per_mpa", "eps_sf_filtration", "h_ng_mm"),
        *("leaching", "leaching_corrected", "salinity_initial"),
    ),
    compute=compute,
    rules=RULES,
)

"""Point load: GOST R 59958-2021."""

from ...fields import Inputs
from ...journal import Journal
from ...method import Method
from ...result import Result
from ...trial import Trial, each
from . import checks, output, summary
from .inputs import Params, SpecimenParams
from .moduli import Cycles, has_readings, indent
from .rules import RULES
from .strength import Batch, Break, gather, split

Tested = tuple[Trial[SpecimenParams], Break | None, Cycles | None]
_PLAN = (
    "На каждое состояние и направление нужно 10 образцов, а правильной формы — 6. Размеры в плане 30–85 мм, "
    "замачивание от 24 ч, нагружение 0,1–0,5 кН/с."
)


def compute(journal: Journal[Params, SpecimenParams, Inputs]) -> Result:
    series, result = journal.params, Result()
    tests = each(journal, result, lambda trial: _evaluate(trial, series))
    trials, cycles = [trial for trial, _, _ in tests], [item for _, _, item in tests if item]
    batches = gather([item for _, item, _ in tests if item], series, result)
    summary.report(batches, result)
    checks.check_batches(batches, series, result)
    checks.check_procedure(series, {batch.state for batch in batches}, result)
    checks.check_apparatus(series, [trial.params for trial in trials], result)
    for trial in trials:
        batch = summary.governing(batches, trial.params.state or series.state, trial.params.direction)
        checks.check_cycles(trial, series, batch)
    if any("e_mpa" in part.values for part in result.specimens):
        message = (
            "E вычислен по формуле 6 в принятом прочтении: a_{2} вместо a², единицы восстановлены по задаче Герца."
        )
        result.note("reading", "9.2.6", message)
    _attend_to_blanks([trial for trial in trials if _is_blank(trial.params)], batches, series, result)
    if not batches and not cycles:
        result.note("no_readings", None, "Нет ни одного законченного действительного испытания.")
        result.advise("7.2, 7.5, 7.8, 8.1.2", _PLAN)
    if batches:
        result.tables.append(output.batch_table(batches))
        result.charts.append(output.scatter(batches))
    if cycles:
        result.charts.append(output.loops(cycles))
    return result


def _evaluate(trial: Trial[SpecimenParams], series: Params) -> Tested:
    checks.check_size(trial, series)
    return trial, split(trial, series), indent(trial, series)


def _is_blank(params: SpecimenParams) -> bool:
    return params.fracture == "valid" and not (
        params.failure_load_kn or params.fracture_area_cm2 or has_readings(params)
    )


def _attend_to_blanks(blank: list[Trial[SpecimenParams]], batches: list[Batch], series: Params, result: Result) -> None:
    if blank and batches:
        result.note("unfinished", None, f"Не испытаны образцы № {', '.join(str(trial.index + 1) for trial in blank)}.")
    if series.purpose != "moduli":
        return
    for batch in batches:
        waiting = [
            trial.index
            for trial in blank
            if summary.governing(batches, trial.params.state or series.state, trial.params.direction) is batch
        ]
        if waiting or not any("d_k_mpa" in part.values for part in result.specimens):
            checks.advise_steps(batch, waiting, result)


METHOD = Method(
    name="point_load",
    title="Сосредоточенная нагрузка",
    standard="ГОСТ Р 59958-2021",
    version=1,
    params=Params,
    specimen=SpecimenParams,
    specimen_count=10,
    headline=("rc_mpa", "k_sof", "k_a", "e_mpa", "sigma_t_mpa"),
    reports=(
        *("sigma_t_mpa", "sigma_t_variation", "rc_mpa", "rc_natural_mpa", "rc_air_dry_mpa", "k_sof"),
        *("rc_a_mpa", "rc_b_mpa", "k_a", "d_k_mpa", "e_mpa"),
    ),
    compute=compute,
    rules=RULES,
)

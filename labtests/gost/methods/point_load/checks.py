"""The requirements of sections 6 to 9 that a journal can show, and the load steps that table 1 proposes."""

from statistics import fmean

from ...numbers import exceeds, round_to, show
from ...result import Result
from ...trial import Trial
from .factors import SMALL_RADIUS_MM, STANDARD_RADIUS_MM, has_radius, load_steps
from .inputs import Params, SpecimenParams
from .moduli import has_readings
from .strength import Batch

MAX_VARIATION = 0.30


def check_size(trial: Trial[SpecimenParams], series: Params) -> None:
    params = trial.params
    sides = [side for side in (params.width_mm, params.length_mm) if side]
    if any(not 30 <= side <= 85 for side in sides):
        trial.note("specimen_size", "7.2", "Размеры в плане вне рекомендуемых пределов от 30 до 85 мм.")
    if (height := params.height_mm) is None:
        return
    if height < 10:
        trial.note("small_specimen", "7.2", f"Высота {show(height)} мм меньше 10 мм.")
    # A core loaded across is as high as it is wide.
    if sides and series.shape != "core" and not (exceeds(height, 0.3 * fmean(sides)) and height < fmean(sides)):
        message = f"Высота {show(height)} мм должна быть больше 0,3 и меньше 1 среднего размера в плане."
        trial.note("specimen_proportions", "7.2", message)
    if params.edge_distance_mm and exceeds(height / 2, params.edge_distance_mm):
        trial.note("near_edge", "7.7", "Ось нагружения ближе к краю, чем половина высоты образца.")


def check_procedure(series: Params, states: set[str], result: Result) -> None:
    if states and "saturated" not in states:
        message = "Водонасыщенных образцов нет, а прочность по стандарту определяют в водонасыщенном состоянии."
        result.note("not_saturated", "7.8", message + " Природная влажность допускается по заданию (7.10).")
    vacuum, stage, cycles = series.vacuum_kpa, series.vacuum_stage_h, series.vacuum_cycles
    if "saturated" in states and (series.soaking_h or 0) < 24:
        if (vacuum, stage, cycles) == (None, None, None):
            if series.soaking_h is not None:
                result.note("short_soaking", "7.8", f"Образцы замачивали {show(series.soaking_h)} ч, менее 24 ч.")
        elif (vacuum and not 70 <= vacuum <= 90) or _below(stage, 0.5) or _below(cycles, 3):
            message = "Для вакуумирования нужны разрежение 70–90 кПа, этапы от 0,5 ч и не менее трёх циклов."
            result.note("vacuum_saturation", "7.8", message)
    if (rate := series.load_rate_kn_s) and not 0.1 <= rate <= 0.5:
        result.note("loading_rate", "8.1.2", f"Скорость нагружения {show(rate)} кН/с вне пределов от 0,1 до 0,5 кН/с.")


def _below(value: float | None, least: float) -> bool:
    return value is not None and exceeds(least, value)


def check_apparatus(series: Params, specimens: list[SpecimenParams], result: Result) -> None:
    heaviest = max((params.failure_load_kn or 0 for params in specimens), default=0)
    if _below(series.capacity_kn, 1.3 * heaviest):
        message = f"Усилие пресса превышает разрушающую силу {show(heaviest)} кН менее чем на 30 %."
        result.note("press_capacity", "6.1.2", message)
    if _below(series.load_cell_kn, 2 * heaviest):
        result.note("load_cell", "6.1.3", f"Номинал тензодатчика меньше двойной разрушающей силы {show(heaviest)} кН.")
    for radius in sorted({params.indenter_radius_mm for params in specimens if params.indenter_radius_mm}):
        if has_radius(radius, SMALL_RADIUS_MM):
            if heaviest and series.indenter_factor is None:
                message = "Для инденторов радиусом 5 мм нужен коэффициент пересчёта; прочность вычислена без него."
                result.note("no_indenter_factor", "6.1.2", message)
        elif not has_radius(radius, STANDARD_RADIUS_MM):
            result.note("indenter_radius", "6.1.2", f"Радиус инденторов {show(radius)} мм, а не 7,5 или 5 мм.")


def check_batches(batches: list[Batch], series: Params, result: Result) -> None:
    for batch in batches:
        _check_batch(batch, series, result)
    if len({batch.state for batch in batches if batch.own_line}) > 1:
        message = "Своя зависимость применена к разным состояниям, а действует лишь для того, в котором получена."
        result.note("correlation_state", "9.1.2", message)
    if any(batch.line is None for batch in batches):
        result.note("no_rock_group", "9.1.2", "R_{c} не определён: укажите тип скального грунта или свою зависимость.")


def _check_batch(batch: Batch, series: Params, result: Result) -> None:
    scattered = batch.variation is not None and round_to(batch.variation, "0.01") > MAX_VARIATION
    least = 10 if series.shape == "irregular" or scattered else 6
    if len(batch.breaks) < least:
        message = f"{batch.title}: действительных испытаний {len(batch.breaks)}, а нужно не менее {least}."
        result.note("too_few_specimens", "7.5", message)
    if scattered:
        message = f"{batch.title}: коэффициент вариации {show(batch.variation, '0.01')} выше 0,30."
        result.note("high_variation", "9.1.3", message)
    if not all(item.measured for item in batch.breaks):
        result.note("no_dimensions", "7.6", f"{batch.title}: высота и ширина указаны не у всех образцов.")
    areas = [item.area_cm2 for item in batch.breaks]
    if exceeds(max(areas), 2.5 * min(areas)):
        result.note("unlike_areas", "7.3", f"{batch.title}: площади раскола различаются более чем в 2,5 раза.")
    if series.force_error_kn and exceeds(series.force_error_kn, 0.1 * fmean(item.load_kn for item in batch.breaks)):
        message = f"{batch.title}: погрешность силоизмерителя больше 10 % средней разрушающей силы."
        result.note("force_error", "6.1.3", message)
    if batch.line and batch.rc is None:
        result.note("no_strength", "9.1.2", f"{batch.title}: своя зависимость не даёт положительного R_{{c}}.")


def check_cycles(trial: Trial[SpecimenParams], series: Params, batch: Batch | None) -> None:
    """`batch` holds the strength tests in this specimen's state."""
    params = trial.params
    if not has_readings(params):
        return
    if params.loading_time_s and not 10 <= params.loading_time_s <= 20:
        trial.note("step_time", "8.2.6", f"Ступень приложена за {show(params.loading_time_s)} с, а не за 10–20 с.")
    if batch is None:
        trial.note("no_strength", "8.2.1", "Прочность в этом состоянии не определена: ступени нагрузки не проверены.")
        return
    steps = load_steps(batch.sigma_t)
    if any(
        typed and abs(typed / step - 1) > 0.02 for typed, step in zip((params.p1_kn, params.p2_kn), steps, strict=True)
    ):
        trial.note("load_steps", "8.2.3", _steps_in_words(batch))
    if (
        series.gauge_division_mm
        and batch.rc
        and series.gauge_division_mm > (finest := 0.002 if batch.rc >= 50 else 0.01)
    ):
        trial.note("coarse_gauge", "6.2", f"При такой прочности цена деления должна быть не более {show(finest)} мм.")


def advise_steps(batch: Batch, waiting: list[int], result: Result) -> None:
    """`waiting` are the specimens that are neither broken nor loaded yet."""
    p1, p2 = load_steps(batch.sigma_t)
    proposed = {"p1_kn": p1, "p2_kn": p2, "indenter_radius_mm": STANDARD_RADIUS_MM}
    fills = {f"specimens.{index}.params.{key}": value for index in waiting for key, value in proposed.items()}
    result.advise("8.2.3", f"{batch.title}. {_steps_in_words(batch)} Каждую прикладывают за 10–20 с.", fills)


def _steps_in_words(batch: Batch) -> str:
    p1, p2 = load_steps(batch.sigma_t)
    return f"При σ_{{p}} = {show(batch.sigma_t, '0.01')} МПа таблица 1 даёт ступени {show(p1)} и {show(p2)} кН."

"""What section 5.1 proposes before the test."""

from collections.abc import Sequence

from ...journal import Specimen
from ...numbers import show
from ...result import Result
from ..soil_facts import ends_by_t100, listed, stabilisation_hours
from . import rates, tables
from .checks import duration
from .inputs import QUICK, Params, Readings, SpecimenParams

Specimens = Sequence[Specimen[SpecimenParams, Readings]]


def advise(params: Params, specimens: Specimens, result: Result) -> None:
    if params.state == "saturated":
        if params.soil_kind == "swelling":
            result.advise("5.1.3.5", "Замачивайте образцы, пока набухание не снизится до 0,1 мм за 24 ч.")
        elif minutes := tables.soaking_minutes(params):
            result.advise("5.1.3.5", f"Водонасыщение — не менее {duration(minutes)}.")
    _pressures(params, specimens, result)
    if params.scheme == QUICK:
        static = "ступенями до 10 % нормального давления через 10–15 с"
        how = static if params.loading == "static" else "со скоростью 2–3 мм/мин"
        result.advise("5.1.5.3", f"Срезайте {how}, не дольше 2 мин с приложения нормальной нагрузки.")
        return
    _compression(params, result)
    if held := tables.HOLD_BEFORE_SHEAR_MIN.get(params.soil_type or ""):
        gap = "1" if params.soil_type == "sand" else "0,5"
        message = f"Зазор в коробке — {gap} мм. Перед срезом выдержите нормальную нагрузку не менее {held} мин."
        result.advise("5.1.4.5, 5.1.4.6", message)
    _shear(params, result)


def _pressures(params: Params, specimens: Specimens, result: Result) -> None:
    quick = params.scheme == QUICK
    clause, row = ("5.1.5.2", tables.table_5_5(params)) if quick else ("5.1.4.1", tables.table_5_1(params))
    if params.max_pressure_mpa:
        pressures, source = [round(share * params.max_pressure_mpa, 4) for share in (0.25, 0.5, 1)], "в долях p_{max}"
    elif row:
        pressures, source = list(row.mpa), "по таблице 5.5" if quick else "по таблице 5.1"
    else:
        needed = "I_{L} ≥ 0,5" if quick else "вид грунта и I_{L}, для песка — крупность и плотность"
        result.advise(clause, f"Чтобы подобрать нормальные давления, нужно p_{{max}} либо {needed}.")
        return
    steps = f" Ступени уплотнения: {row.steps}." if row and row.steps else ""
    loaded = {index for index, specimen in enumerate(specimens) if specimen.params.normal_force_kn is not None}
    fills = {f"specimens.{n}.params.normal_stress_mpa": p for n, p in enumerate(pressures) if n not in loaded}
    result.advise(clause, f"Нормальные давления {source}: {listed(pressures)} МПа.{steps}", fills)


def _compression(params: Params, result: Result) -> None:
    held, hours = tables.step_hold_minutes(params), stabilisation_hours(params)
    if ends_by_t100(params):
        message = (
            "Ступени уплотнения выдерживайте по 10–15 мин, конечную — до t_{100}; отсчёты на ней — сразу, "
            "через 0,25; 0,5; 1; 2; 5; 10; 20; 30 мин и далее каждый час."
        )
        result.advise("5.1.4.3", message)
    elif held and hours:
        message = (
            f"Ступени уплотнения выдерживайте не менее {duration(held)}, конечную — пока деформация не снизится "
            f"до 0,05 % за {show(hours)} ч (таблица 5.3)."
        )
        result.advise("5.1.4.13", message)


def _shear(params: Params, result: Result) -> None:
    limit, filtering = rates.by_table(params), ends_by_t100(params)
    if params.loading == "static" and not filtering:
        message = "Ступени среза — по 5 % нормальной нагрузки, каждая до скорости 0,01 мм/мин; отсчёты через 1–2 мин."
        result.advise("5.1.4.16", message)
    elif params.loading == "static":
        rate = f"{show(limit.mm_min)} мм/мин (таблица 5.2) или " if limit else ""
        message = f"Ступени среза — по 5 % нормальной нагрузки, каждая до скорости {rate}по формуле 5.1."
        result.advise("5.1.4.10", message)
    elif limit:
        message = f"Скорость среза по {limit.source} — не более {show(limit.mm_min)} мм/мин; отсчёты через 0,25–0,5 мм."
        result.advise(limit.clause, message, {"params.shear_rate_mm_min": limit.mm_min})
    elif filtering:
        result.advise("5.1.4.8", "Скорость среза найдётся по t_{100}: заполните таблицу «Консолидация».")

"""Mechanical characteristics that a statement gives without their readings. Nothing is computed from them."""

import math
from typing import Annotated

from ..catalogue import CATALOGUE, STATES, figures
from ..catalogue.reported import STATED_SCHEMES, STATED_TESTS
from ..fields import Input, Inputs
from ..fitting import degrees
from ..journal import InputError, Journal
from ..method import Method, Rule
from ..numbers import show
from ..result import Result, SpecimenResult
from ..strength import PLAUSIBLE_C_MPA, PLAUSIBLE_PHI_DEG
from .common import Structure, preparation

STATED_STATES = STATES | {"air_dry": "воздушно-сухое состояние"}
STRENGTH = ("phi_deg", "c_mpa", "tan_phi")
PRESSURE_BOUND = ("e_mpa", "e50_mpa", "e_oed_mpa", "e_k_mpa", "m0_per_mpa", "eps_sw", "eps_sl")
# The test itself wets the soil, or compares two states.
STATELESS = ("k_sof", "eps_sw0", "eps_sw", "p_sw_mpa", "eps_sl", "p_sl_mpa")
PLAUSIBLE_SOIL_MODULUS_MPA = 1000
ROUNDED_PHI_DEG = 1


def _value(code: str, low: float, high: float) -> Input:
    item = CATALOGUE[code]
    return Input(label=item.label, symbol=item.symbol, unit=item.unit, low=low, high=high, positive=low > 0)


class Params(Inputs):
    test: Annotated[str | None, Input(label="Вид испытания", kind="choice", choices=STATED_TESTS)] = None
    scheme: Annotated[str | None, Input(label="Схема испытания", kind="choice", choices=STATED_SCHEMES)] = None
    state: Annotated[str | None, Input(label="Состояние грунта", kind="choice", choices=STATED_STATES)] = None
    structure: Structure = None
    range_mpa: Annotated[
        tuple[float, float] | None, Input(label="Интервал давлений", kind="range", unit="МПа", low=0, high=1000)
    ] = None
    pressure_mpa: Annotated[float | None, Input(label="Давление", unit="МПа", low=0, high=1000)] = None

    phi_deg: Annotated[float | None, _value("phi_deg", 0, 80)] = None
    c_mpa: Annotated[float | None, _value("c_mpa", 0, 100)] = None
    tan_phi: Annotated[float | None, _value("tan_phi", 0, 5)] = None
    cu_mpa: Annotated[float | None, _value("cu_mpa", 0.0001, 5)] = None
    e_mpa: Annotated[float | None, _value("e_mpa", 0.01, 200_000)] = None
    e50_mpa: Annotated[float | None, _value("e50_mpa", 0.01, 200_000)] = None
    e_oed_mpa: Annotated[float | None, _value("e_oed_mpa", 0.01, 5000)] = None
    e_k_mpa: Annotated[float | None, _value("e_k_mpa", 0.01, 5000)] = None
    m0_per_mpa: Annotated[float | None, _value("m0_per_mpa", 0.0001, 200)] = None
    nu: Annotated[float | None, _value("nu", 0, 0.5)] = None
    rc_mpa: Annotated[float | None, _value("rc_mpa", 0.001, 1000)] = None
    k_sof: Annotated[float | None, _value("k_sof", 0, 2)] = None
    eps_sw0: Annotated[float | None, _value("eps_sw0", -0.5, 3)] = None
    eps_sw: Annotated[float | None, _value("eps_sw", -0.5, 3)] = None
    p_sw_mpa: Annotated[float | None, _value("p_sw_mpa", 0, 5)] = None
    eps_sl: Annotated[float | None, _value("eps_sl", -0.1, 0.5)] = None
    p_sl_mpa: Annotated[float | None, _value("p_sl_mpa", 0, 5)] = None


CODES = tuple(key for key in Params.model_fields if key in CATALOGUE)


def compute(journal: Journal[Params, Inputs, Inputs]) -> Result:
    params = journal.params
    result = Result(specimens=[SpecimenResult() for _ in journal.specimens])
    result.note("reported", None, "Значения взяты из файла как есть: отсчётов нет, расчёт не выполнялся и не проверен.")
    values = {code: value for code in CODES if (value := getattr(params, code)) is not None}
    _friction(values, result)
    for code, value in values.items():
        result.add(code, value, None, **_conditions(params, code))
    soil_moduli = [values.get(code, 0) for code in ("e_oed_mpa", "e_k_mpa", "e50_mpa", "e_mpa")]
    if (
        values.get("c_mpa", 0) > PLAUSIBLE_C_MPA
        or values.get("phi_deg", 0) > PLAUSIBLE_PHI_DEG
        or ("rc_mpa" not in values and max(soil_moduli) > PLAUSIBLE_SOIL_MODULUS_MPA)
    ):
        result.note(
            "implausible", None, "Такие значения бывают только у скальных грунтов: проверьте единицы измерения."
        )
    return result


def _friction(values: dict[str, float], result: Result) -> None:
    """φ and tg φ are one quantity, and statistics take tg φ."""
    phi, tan_phi = values.get("phi_deg"), values.get("tan_phi")
    if tan_phi is not None:
        if abs(values.setdefault("phi_deg", degrees(tan_phi)) - degrees(tan_phi)) > ROUNDED_PHI_DEG:
            raise InputError.at("params.tan_phi", f"даёт угол {show(degrees(tan_phi), '1')}°, а указан {show(phi)}°")
    elif phi is not None:
        values["tan_phi"] = math.tan(math.radians(phi))
    if phi is not None and 0 < phi < 1:
        result.note("angle_as_tangent", None, f"Угол трения {show(phi)}° похож на его тангенс.")
    if ("tan_phi" in values) != ("c_mpa" in values):
        result.note("unpaired", None, "φ и c входят в статистику только парой, а указано одно из них.")


def _conditions(params: Params, code: str) -> dict[str, str]:
    """What the source leaves unsaid is a condition too, so such a value never joins those for which it is known."""
    conditions = preparation(params.state or "no_state", params.structure)
    if code in STATELESS:
        del conditions["state"]
    if params.test:
        conditions["test"] = params.test
    if params.scheme or code in STRENGTH:
        conditions["scheme"] = params.scheme or "no_scheme"
    if params.range_mpa:
        conditions["range_mpa"] = figures(*params.range_mpa)
    if params.pressure_mpa is not None:
        conditions["pressure_mpa"] = figures(params.pressure_mpa)
    elif code in PRESSURE_BOUND and not params.range_mpa:
        conditions["loads"] = "no_pressure"
    return conditions


METHOD = Method(
    name="reported",
    title="Импортированные значения",
    standard="не измерены и не рассчитаны в этой системе",
    version=1,
    params=Params,
    single=True,
    reported=True,
    headline=tuple(code for code in CODES if code != "tan_phi"),
    reports=CODES,
    compute=compute,
    rules=(
        Rule("Источник", "Значения приходят только из импортированной ведомости и переводятся в единицы каталога."),
        Rule(
            "Статистика",
            "Они обрабатываются отдельно от рассчитанных по журналам, а между собой — только при одинаковых виде "
            "испытания, схеме, состоянии, сложении и давлении. Неуказанное условие не равно ни одному из указанных.",
        ),
        Rule(
            "Протокол", "Такие значения нельзя исправить, утвердить или подписать. В наименование грунта они не входят."
        ),
    ),
)

from typing import Annotated

from ...fields import Column, Input, Numbers, ReadingsInputs, SeriesInputs, SpecimenInputs, Words, exclusion
from ...result import Heading
from ..common import Diameter, Height, MoistureAfter
from ..rock import MOISTURE_STATES, FrameCalibration

PROCEDURES = {"single": "одностадийное", "multistage": "многостадийное"}
LOADINGS = {"kinematic": "кинематический", "rising_load": "возрастающей нагрузкой"}
LOAD_CELLS = {"total": "полную осевую нагрузку", "deviator": "нагрузку сверх всестороннего давления"}
CELLS = {"b": "тип Б", "a": "тип А", "hoek": "ячейка Хука"}
MAX_CELL_MPA, MAX_AXIAL_MPA, MAX_FORCE_KN = 500, 3000, 20000
STRESS_STEP = "0.01"

Number = float | None
_SINGLE, _STAGED = {"procedure": ("single",)}, {"procedure": ("multistage",)}


def _planned(label: str, symbol: str) -> Input:
    return Input(label=label, symbol=symbol, unit="МПа", low=0, high=MAX_CELL_MPA, only=_STAGED, hint="По программе")


def _stated(label: str, symbol: str, unit: str, high: float, extra: bool = True) -> Input:
    hint = "Вместо отсчётов"
    return Input(label=label, symbol=symbol, unit=unit, positive=True, high=high, hint=hint, only=_SINGLE, extra=extra)


class Params(SeriesInputs):
    procedure: Annotated[str, Input(label="Вид испытания", kind="choice", choices=PROCEDURES)] = "single"
    state: Annotated[str, Input(label="Состояние грунта", kind="choice", choices=MOISTURE_STATES)] = "natural"
    load_cell: Annotated[str, Input(label="Датчик силы показывает", kind="choice", choices=LOAD_CELLS)] = "total"
    loading: Annotated[str | None, Input(label="Режим нагружения", kind="choice", choices=LOADINGS)] = None
    w_pct: Annotated[Number, Input(label="Исходная влажность", symbol="w", unit="%", inherit="w_pct", low=0)] = None
    first_cell_pressure_mpa: Annotated[Number, _planned("Давление первой стадии", "σ_{3}")] = None
    added_cell_pressure_mpa: Annotated[Number, _planned("Наибольшая добавка давления", "Δσ_{3max}")] = None
    pressure_steps: Annotated[
        Number, Input(label="Число повышений давления", symbol="n", low=1, high=20, only=_STAGED, hint="По программе")
    ] = None
    strain_rate_pct_min: Annotated[
        Number,
        Input(
            label="Заданная скорость деформации",
            unit="%/мин",
            positive=True,
            high=100,
            only={"loading": ("kinematic",)},
        ),
    ] = None
    stress_rate_mpa_s: Annotated[
        Number,
        Input(
            label="Заданная скорость нагружения",
            unit="МПа/с",
            positive=True,
            high=100,
            only={"loading": ("rising_load",)},
        ),
    ] = None
    find_modulus: Annotated[bool, Input(label="Определить E и ν по заданию", kind="flag", extra=True)] = False
    cell_type: Annotated[str | None, Input(label="Камера стабилометра", kind="choice", choices=CELLS, extra=True)] = (
        None
    )
    press_capacity_kn: Annotated[
        Number, Input(label="Наибольшее усилие пресса", unit="кН", low=1, high=1e5, instrument=True, extra=True)
    ] = None
    frame_calibration: FrameCalibration = None


class SpecimenParams(SpecimenInputs):
    diameter_mm: Diameter = None
    height_mm: Height = None
    mass_g: Annotated[Number, Input(label="Масса", symbol="m", unit="г", positive=True, high=1e6)] = None
    cell_pressure_mpa: Annotated[
        Number, Input(label="Давление в камере", symbol="σ_{3}", unit="МПа", low=0, high=MAX_CELL_MPA, only=_SINGLE)
    ] = None
    sigma1_f_mpa: Annotated[Number, _stated("Напряжение при разрушении", "σ_{1f}", "МПа", MAX_AXIAL_MPA, False)] = None
    failure_force_kn: Annotated[Number, _stated("Нагрузка при разрушении", "F_{m}", "кН", MAX_FORCE_KN)] = None
    sigma1_r_mpa: Annotated[Number, _stated("Остаточное напряжение", "σ_{1r}", "МПа", MAX_AXIAL_MPA)] = None
    burst: Annotated[
        bool, Input(label="Разрушился сразу за последним отсчётом", kind="flag", only=_SINGLE, extra=True)
    ] = False
    w_after_pct: MoistureAfter = None


def _of_stage(label: str, symbol: str, high: float) -> Column:
    return Column(label=label, symbol=symbol, unit="МПа", low=0, high=high, table="stages", only=_STAGED)


class Readings(ReadingsInputs):
    time_s: Annotated[Numbers, Column(label="Время", symbol="t", unit="с", low=0, high=1e7)] = []
    stage: Annotated[Numbers, Column(label="Номер стадии", low=1, high=100, only=_STAGED, extra=True)] = []
    cell_pressure_mpa: Annotated[
        Numbers, Column(label="Давление в камере", symbol="σ_{3}", unit="МПа", low=-0.1, high=MAX_CELL_MPA)
    ] = []
    axial_displacement_mm: Annotated[
        Numbers, Column(label="Осевая деформация", symbol="Δh", unit="мм", low=-1, high=200, required=True)
    ] = []
    force_kn: Annotated[
        Numbers, Column(label="Осевая нагрузка", symbol="F", unit="кН", low=-5, high=MAX_FORCE_KN, required=True)
    ] = []
    diameter_change_mm: Annotated[
        Numbers, Column(label="Прирост диаметра", symbol="ΔD", unit="мм", low=-5, high=50, extra=True)
    ] = []
    stages_sigma3_mpa: Annotated[Numbers, _of_stage("Давление в камере", "σ_{3}", MAX_CELL_MPA)] = []
    stages_sigma1_f_mpa: Annotated[Numbers, _of_stage("Напряжение при разрушении", "σ_{1f}", MAX_AXIAL_MPA)] = []
    stages_excluded: Annotated[Words, exclusion("stages")] = []


TABLES = {"stages": "Результаты стадий, если нет отсчётов"}
STRAIN = Heading(label="Отн. деформация", symbol="ε_{1}", unit="%", step="0.001")
SIGMA1 = Heading(label="Осевое напряжение", symbol="σ_{1}", unit="МПа", step=STRESS_STEP)
DEVIATOR = Heading(label="Девиатор", symbol="q", unit="МПа", step=STRESS_STEP)
COMPUTED = {"strain_pct": STRAIN, "sigma1_mpa": SIGMA1, "q_mpa": DEVIATOR}

from typing import Annotated

from ...fields import Column, Input, Numbers
from .. import soil_facts as facts
from ..direct_shear.inputs import LOADINGS, BoxParams, BoxReadings
from ..frozen import FrozenParams
from ..frozen_facts import IceContent, Sand, Texture

KINDS = {kind: facts.KINDS[kind] for kind in facts.ORGANIC}

Number = float | None


class Params(FrozenParams):
    temperature_c: Annotated[
        Number, Input(label="Температура испытания", symbol="T", unit="°C", low=-60, hint="Мёрзлой части образца")
    ] = None
    friction_mpa: Annotated[
        Number, Input(label="Поправка на трение", unit="МПа", low=0, high=0.1, hint="По тарировке срезной коробки")
    ] = None
    loading: Annotated[str | None, Input(label="Режим нагружения", kind="choice", choices=LOADINGS)] = None
    soil_type: facts.SoilType = None
    sand: Sand = None
    texture: Texture = None
    i_i: IceContent = None
    soil_kind: Annotated[str | None, Input(label="Особый грунт", kind="choice", choices=KINDS, extra=True)] = None
    i_l: facts.Liquidity = None
    s_r: facts.Saturation = None
    shear_rate_mm_min: Annotated[
        Number, Input(label="Скорость среза", symbol="v", unit="мм/мин", positive=True, high=100, extra=True)
    ] = None
    stamp_temperature_c: Annotated[
        Number, Input(label="Температура теплового штампа", unit="°C", positive=True, high=200, extra=True)
    ] = None
    gap_mm: Annotated[Number, Input(label="Зазор в срезной коробке", unit="мм", low=0, high=20, extra=True)] = None
    storage_days: Annotated[
        Number, Input(label="Хранение после замораживания", unit="сут", low=0, high=10000, extra=True)
    ] = None


class SpecimenParams(BoxParams):
    thaw_front_mm: Annotated[
        Number,
        Input(label="Граница оттаивания", unit="мм", low=-100, high=100, hint="Ниже верха кольца подвижной обоймы"),
    ] = None


class Readings(BoxReadings):
    settlement_mm: Annotated[
        Numbers, Column(label="Вертикальная деформация", symbol="Δh", unit="мм", low=-200, high=200, extra=True)
    ] = []
    temperature_c: Annotated[
        Numbers, Column(label="Температура в зоне среза", symbol="T", unit="°C", low=-60, high=60, extra=True)
    ] = []
    control_temperature_c: Annotated[
        Numbers,
        Column(label="Температура контрольного образца", symbol="T_{0}", unit="°C", low=-60, high=60, extra=True),
    ] = []

"""The journal: ready values in the parameters, or a table of weighings for each determination."""

from typing import Annotated

from ...fields import Column, Input, Inputs, Numbers, Words, exclusion
from ..common import State

FROZEN = {"frozen": ("yes",)}
TABLES = {
    "moisture": "Влажность",
    "liquid": "Граница текучести",
    "plastic": "Граница раскатывания",
    "ring": "Плотность: кольцо",
    "paraffin": "Плотность: парафин",
    "pycnometer": "Плотность частиц",
    "organic": "Органическое вещество",
    "total": "Суммарная влажность",
    "neutral": "Плотность: нейтральная жидкость",
}
_FROZEN_TABLES = ("total", "neutral")


class Params(Inputs):
    state: State = "natural"
    w_pct: Annotated[float | None, Input(label="Влажность", symbol="w", unit="%", low=0, high=3000)] = None
    w_l_pct: Annotated[float | None, Input(label="Граница текучести", symbol="w_{L}", unit="%", low=5, high=1000)] = (
        None
    )
    w_p_pct: Annotated[
        float | None, Input(label="Граница раскатывания", symbol="w_{P}", unit="%", low=3, high=1000)
    ] = None
    rho_g_cm3: Annotated[
        float | None, Input(label="Плотность грунта", symbol="ρ", unit="г/см³", positive=True, low=0.2, high=5)
    ] = None
    rho_s_g_cm3: Annotated[
        float | None, Input(label="Плотность частиц", symbol="ρ_{s}", unit="г/см³", positive=True, low=1, high=6)
    ] = None
    i_r_pct: Annotated[
        float | None, Input(label="Органическое вещество", symbol="I_{r}", unit="%", low=0, high=100)
    ] = None
    non_plastic: Annotated[
        bool | None, Input(label="Непластичный грунт", kind="flag", hint="Не раскатывается в жгут")
    ] = None
    peaty: Annotated[bool, Input(label="Органическое вещество — торф", kind="flag", extra=True)] = False
    frozen: Annotated[str | None, Input(label="Мёрзлый грунт", kind="choice", choices={"no": "нет", "yes": "да"})] = (
        None
    )
    w_tot_pct: Annotated[
        float | None, Input(label="Суммарная влажность", symbol="w_{tot}", unit="%", low=0, high=3000, only=FROZEN)
    ] = None
    i_i: Annotated[
        float | None, Input(label="Льдистость (видимый лёд)", symbol="i_{i}", unit="д. е.", low=0, high=1, only=FROZEN)
    ] = None
    t_bf_c: Annotated[
        float | None, Input(label="Начало замерзания", symbol="T_{bf}", unit="°C", low=-30, high=0, only=FROZEN)
    ] = None
    saline: Annotated[bool | None, Input(label="Засоленный грунт", kind="flag", only=FROZEN)] = None


def _only(table: str) -> dict[str, tuple[str, ...]] | None:
    return dict(FROZEN) if table in _FROZEN_TABLES else None


def _vessel(table: str, label: str = "№ бюкса", tare: str = "tin") -> Column:
    fills = {"mass_g": f"{table}_tare_g"} | ({"volume_cm3": f"{table}_volume_cm3"} if tare == "ring" else {})
    return Column(label=label, kind="text", table=table, tare=tare, fills=fills, required=True, only=_only(table))


def _mass(table: str, label: str) -> Column:
    return Column(label=label, unit="г", low=0, high=50_000, table=table, required=True, only=_only(table))


def _liquid(table: str, *, required: bool) -> Column:
    return Column(
        label="Плотность жидкости",
        symbol="ρ_{ж}",
        unit="г/см³",
        low=0.6,
        high=1.7,
        table=table,
        required=required,
        extra=not required,
        only=_only(table),
    )


class Readings(Inputs):
    moisture_tin: Annotated[Words, _vessel("moisture")] = []
    moisture_tare_g: Annotated[Numbers, _mass("moisture", "Масса бюкса")] = []
    moisture_wet_g: Annotated[Numbers, _mass("moisture", "С влажным грунтом")] = []
    moisture_dry_g: Annotated[Numbers, _mass("moisture", "С сухим грунтом")] = []
    moisture_excluded: Annotated[Words, exclusion("moisture")] = []

    liquid_tin: Annotated[Words, _vessel("liquid")] = []
    liquid_tare_g: Annotated[Numbers, _mass("liquid", "Масса бюкса")] = []
    liquid_wet_g: Annotated[Numbers, _mass("liquid", "С влажным грунтом")] = []
    liquid_dry_g: Annotated[Numbers, _mass("liquid", "С сухим грунтом")] = []
    liquid_excluded: Annotated[Words, exclusion("liquid")] = []

    plastic_tin: Annotated[Words, _vessel("plastic")] = []
    plastic_tare_g: Annotated[Numbers, _mass("plastic", "Масса бюкса")] = []
    plastic_wet_g: Annotated[Numbers, _mass("plastic", "С влажным грунтом")] = []
    plastic_dry_g: Annotated[Numbers, _mass("plastic", "С сухим грунтом")] = []
    plastic_excluded: Annotated[Words, exclusion("plastic")] = []

    ring_number: Annotated[Words, _vessel("ring", "№ кольца", "ring")] = []
    ring_tare_g: Annotated[Numbers, _mass("ring", "Масса кольца")] = []
    ring_volume_cm3: Annotated[
        Numbers, Column(label="Объём кольца", unit="см³", low=1, high=20_000, table="ring", required=True)
    ] = []
    ring_full_g: Annotated[Numbers, _mass("ring", "С грунтом")] = []
    ring_plates_g: Annotated[
        Numbers, Column(label="Масса пластинок", unit="г", low=0, high=50_000, table="ring", extra=True)
    ] = []
    ring_excluded: Annotated[Words, exclusion("ring")] = []

    paraffin_soil_g: Annotated[Numbers, _mass("paraffin", "Масса грунта")] = []
    paraffin_coated_g: Annotated[Numbers, _mass("paraffin", "В парафине")] = []
    paraffin_submerged_g: Annotated[Numbers, _mass("paraffin", "В парафине, в воде")] = []
    paraffin_excluded: Annotated[Words, exclusion("paraffin")] = []

    pycnometer_number: Annotated[Words, _vessel("pycnometer", "Номер", "pycnometer")] = []
    pycnometer_tare_g: Annotated[Numbers, _mass("pycnometer", "Масса пустого")] = []
    pycnometer_soil_g: Annotated[Numbers, _mass("pycnometer", "С грунтом")] = []
    pycnometer_full_g: Annotated[Numbers, _mass("pycnometer", "С водой и грунтом")] = []
    pycnometer_water_g: Annotated[Numbers, _mass("pycnometer", "С водой")] = []
    pycnometer_temperature_c: Annotated[
        Numbers, Column(label="Температура воды", symbol="T", unit="°C", low=0, high=40, table="pycnometer")
    ] = []
    pycnometer_hygroscopic_pct: Annotated[
        Numbers,
        Column(
            label="Гигроскопическая влажность", symbol="w_{г}", unit="%", low=0, high=50, table="pycnometer", extra=True
        ),
    ] = []
    pycnometer_liquid_g_cm3: Annotated[Numbers, _liquid("pycnometer", required=False)] = []
    pycnometer_excluded: Annotated[Words, exclusion("pycnometer")] = []

    organic_crucible: Annotated[Words, _vessel("organic", "№ тигля", "crucible")] = []
    organic_tare_g: Annotated[Numbers, _mass("organic", "Масса тигля")] = []
    organic_dry_g: Annotated[Numbers, _mass("organic", "С сухим грунтом")] = []
    organic_ignited_g: Annotated[Numbers, _mass("organic", "После прокаливания")] = []
    organic_excluded: Annotated[Words, exclusion("organic")] = []

    total_tin: Annotated[Words, _vessel("total")] = []
    total_tare_g: Annotated[Numbers, _mass("total", "Масса бюкса")] = []
    total_wet_g: Annotated[Numbers, _mass("total", "С влажным грунтом")] = []
    total_dry_g: Annotated[Numbers, _mass("total", "С сухим грунтом")] = []
    total_excluded: Annotated[Words, exclusion("total")] = []

    neutral_soil_g: Annotated[Numbers, _mass("neutral", "Масса грунта")] = []
    neutral_submerged_g: Annotated[Numbers, _mass("neutral", "В жидкости")] = []
    neutral_liquid_g_cm3: Annotated[Numbers, _liquid("neutral", required=True)] = []
    neutral_excluded: Annotated[Words, exclusion("neutral")] = []

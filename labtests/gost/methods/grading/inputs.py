"""The journal: sieves, with a hydrometer for fine soil, or ready fractions."""

from typing import Annotated

from ...fields import Calibration, Column, Input, Inputs, Numbers, Words, exclusion
from ..common import State

GOST_12536 = "ГОСТ 12536"
TABLES = {
    "sieves": "Сита",
    "residue": "Остаток из суспензии",
    "hydrometer": "Ареометр",
    "fractions": "Готовые фракции",
}
SHAPES = {"rounded": "окатанные (галька, гравий)", "angular": "неокатанные (щебень, дресва)"}


def _mass(label: str, high: float) -> Input:
    return Input(label=label, unit="г", positive=True, low=1, high=high, hint="воздушно-сухая")


class Params(Inputs):
    state: State = "natural"
    particle_shape: Annotated[str | None, Input(label="Обломки крупнее 2 мм", kind="choice", choices=SHAPES)] = None
    sieve_mass_g: Annotated[float | None, _mass("Навеска для сит", 1_000_000)] = None
    washed: Annotated[bool | None, Input(label="Рассев с промывкой", kind="flag")] = None
    hydrometer_mass_g: Annotated[float | None, _mass("Навеска для ареометра", 200)] = None
    hygroscopic_pct: Annotated[
        float | None, Input(label="Гигроскопическая влажность", symbol="w_{г}", unit="%", low=0, high=50)
    ] = None
    rho_s_g_cm3: Annotated[
        float | None,
        Input(label="Плотность частиц", symbol="ρ_{s}", unit="г/см³", low=1, high=6, inherit="rho_s_g_cm3"),
    ] = None
    hydrometer_correction: Annotated[
        float | None,
        Input(label="Поправка ареометра", low=-10, high=10, hint="нуль, мениск, стабилизатор", instrument=True),
    ] = None
    temperature_corrections: Annotated[
        Calibration | None,
        Input(
            label="Поправки на температуру",
            kind="table",
            low=-10,
            high=10,
            headings=("Температура, °C", "Поправка к отсчёту"),
            instrument=True,
        ),
    ] = None


def _size(table: str, label: str) -> Column:
    return Column(label=label, unit="мм", low=0, high=2000, table=table, required=True)


def _retained(table: str) -> Column:
    return Column(label="Остаток на сите", unit="г", low=0, high=1_000_000, table=table, required=True)


class Readings(Inputs):
    sieves_size_mm: Annotated[Numbers, _size("sieves", "Сито (поддон — 0)")] = []
    sieves_retained_g: Annotated[Numbers, _retained("sieves")] = []
    sieves_excluded: Annotated[Words, exclusion("sieves")] = []

    residue_size_mm: Annotated[Numbers, _size("residue", "Сито")] = []
    residue_retained_g: Annotated[Numbers, _retained("residue")] = []
    residue_excluded: Annotated[Words, exclusion("residue")] = []

    hydrometer_size_mm: Annotated[Numbers, _size("hydrometer", "Частицы мельче")] = []
    hydrometer_reading: Annotated[
        Numbers, Column(label="Упрощённый отсчёт", symbol="R_{0}", low=-10, high=60, table="hydrometer", required=True)
    ] = []
    hydrometer_temperature_c: Annotated[
        Numbers, Column(label="Температура суспензии", symbol="T", unit="°C", low=0, high=50, table="hydrometer")
    ] = []
    hydrometer_excluded: Annotated[Words, exclusion("hydrometer")] = []

    fractions_size_mm: Annotated[Numbers, _size("fractions", "Нижняя граница фракции")] = []
    fractions_pct: Annotated[
        Numbers, Column(label="Содержание", unit="%", low=0, high=100, table="fractions", required=True)
    ] = []
    fractions_excluded: Annotated[Words, exclusion("fractions")] = []

"""The normal pressures of table 6.4, and what is proposed before the test."""

from collections.abc import Sequence

from ...journal import Specimen
from ...numbers import round_to
from ...result import Result
from ..soil_facts import listed
from .inputs import Params, Readings, SpecimenParams

_ROWS = ((0.1, 0.15, 0.2), (0.05, 0.1, 0.15), (0.025, 0.075, 0.125))


def table_6_4(series: Params) -> tuple[float, ...] | None:
    if series.soil_type == "sand" and series.soil_kind is None:
        if series.s_r is None or series.sand not in (None, "fine"):
            return None
        s_r = round_to(series.s_r, "0.01")
        return _ROWS[(s_r >= 0.5) + (s_r > 0.8)]
    if series.i_l is None or series.soil_kind == "organic":
        return None
    i_l = round_to(series.i_l, "0.01")
    return _ROWS[(i_l >= 0.5) + (i_l >= 1)]


def advise(series: Params, specimens: Sequence[Specimen[SpecimenParams, Readings]], result: Result) -> None:
    if pressures := table_6_4(series):
        loaded = {index for index, specimen in enumerate(specimens) if specimen.params.normal_force_kn is not None}
        fills = {f"specimens.{n}.params.normal_stress_mpa": p for n, p in enumerate(pressures) if n not in loaded}
        message = f"Нормальные давления по таблице 6.4: {listed(list(pressures))} МПа, в одну ступень."
        result.advise("6.5.4.1", message, fills)
    else:
        result.advise("6.5.4.1", "Чтобы подобрать давления, нужен I_{L}, а для мелкого или пылеватого песка — S_{r}.")
    how = "ступенями до 10 % нормального давления через 10–15 с" if series.loading == "static" else "по 2–3 мм/мин"
    message = (
        "Штамп — не теплее 50 °C, граница оттаивания — на 1–3 мм ниже верха кольца подвижной обоймы, зазор — 2 мм. "
        f"Срезайте {how}, не дольше 2 мин с приложения нормальной нагрузки."
    )
    result.advise("6.5.3.8, 6.5.4.2, 6.5.4.3", message)

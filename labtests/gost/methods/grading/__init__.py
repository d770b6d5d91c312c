"""Grading: sieves and a hydrometer, or ready fractions, in; the curve and what the name needs out."""

from ...fields import Inputs
from ...journal import InputError, Journal
from ...method import Method
from ...naming import full_name
from ...result import Heading, Result, SpecimenResult
from ..physical.tables import open_table
from . import output
from .curve import Curve
from .hydrometer import extend
from .inputs import GOST_12536, TABLES, Params, Readings
from .rules import RULES
from .sieving import from_fractions, from_sieves


def compute(journal: Journal[Params, Inputs, Readings]) -> Result:
    params = journal.params
    result = Result(common_conditions={"state": params.state}, specimens=[SpecimenResult() for _ in journal.specimens])
    curve = _curve(params, journal.specimens[0].readings if journal.specimens else Readings(), result)
    if curve is None:
        return result
    output.add_contents(curve, result)
    output.add_diameters(curve, result)
    result.tables.append(output.table(curve))
    result.charts.append(output.chart(curve, result))
    if params.particle_shape:
        result.traits["particle_shape"] = params.particle_shape
    if name := full_name(result.values, result.traits):
        result.name, result.soil_type = name.text, name.soil_type
    return result


def _curve(params: Params, readings: Readings, result: Result) -> Curve | None:
    sieves, residue, hydrometer, fractions = (open_table(readings, result, *item) for item in TABLES.items())
    if fractions.has("fractions_pct"):
        if sieves.has("sieves_retained_g") or residue.has("residue_retained_g") or hydrometer.has("hydrometer_reading"):
            where = f"specimens.0.readings.fractions_pct.{fractions.rows[0]}"
            raise InputError.at(where, "в журнале есть и взвешивания, и готовые фракции; оставьте что-то одно")
        curve = from_fractions(fractions, result)
    elif sieves.has("sieves_retained_g"):
        settled = params.hydrometer_mass_g is not None or bool(len(residue) or len(hydrometer))
        curve = from_sieves(sieves, params, result, settled=settled)
    else:
        result.note("no_readings", None, "Введите остатки на ситах (нуль, если сито пусто) или готовые фракции.")
        _advise(params, result)
        return None
    if curve and not len(curve.sizes):
        result.note("no_sieve", None, "Грунт не разделён на фракции: в таблице нет размера больше нуля.")
        return None
    return extend(curve, residue, hydrometer, params, result) if curve and not fractions.has("fractions_pct") else curve


def _advise(params: Params, result: Result) -> None:
    if params.hydrometer_mass_g is None:
        message = "Сита 10; 5; 2; 1; 0,5; 0,25; 0,1 мм и поддон. Для анализа с ареометром сначала укажите его навеску."
        sizes = {"sieves": [10, 5, 2, 1, 0.5, 0.25, 0.1, 0]}
    else:
        message = (
            "Сухой рассев на ситах от 10 до 1 мм; остаток из суспензии — на ситах 0,5; 0,25; 0,1 мм; отсчёты "
            "через 1 мин, 30 мин и 11 ч дают частицы мельче 0,05; 0,01 и 0,002 мм."
        )
        sizes = {"sieves": [10, 5, 2, 1], "residue": [0.5, 0.25, 0.1], "hydrometer": [0.05, 0.01, 0.002]}
    result.advise(GOST_12536, message, {f"specimens.0.readings.{table}_size_mm": row for table, row in sizes.items()})


METHOD = Method(
    name="grading",
    title="Гранулометрический состав",
    standard="ГОСТ 12536-2014, ГОСТ 25100-2020",
    version=1,
    params=Params,
    readings=Readings,
    tables=TABLES,
    computed={
        "sieves_value": Heading(label="Содержание", unit="%", step="0.1"),
        "residue_value": Heading(label="Содержание", unit="%", step="0.1"),
        "hydrometer_value": Heading(label="Содержание более мелких частиц", symbol="X", unit="%", step="0.1"),
    },
    single=True,
    specimen_count=1,
    headline=("coarser_2_pct", "sand_pct", "clay_pct", "uniformity"),
    reports=(*output.COARSER, *output.BETWEEN, "clay_pct", "d10_mm", "d60_mm", "uniformity"),
    describes_sample=True,
    form_rows=12,
    compute=compute,
    rules=RULES,
)

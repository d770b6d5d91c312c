"""Physical properties: weighings or ready values in; derived indices and what they tell of the name out."""

from collections.abc import Mapping

from ...fields import Inputs
from ...journal import InputError, Journal
from ...method import Method
from ...naming import full_name
from ...result import Result, SpecimenResult
from . import indices
from .inputs import TABLES, Params, Readings
from .parallels import COMPUTED, measure
from .rules import RULES


def compute(journal: Journal[Params, Inputs, Readings]) -> Result:
    params = journal.params
    result = Result(common_conditions={"state": params.state}, specimens=[SpecimenResult() for _ in journal.specimens])
    measured = measure(params, journal.specimens[0].readings if journal.specimens else None, result)
    frozen = _is_frozen(params, measured)
    marks = {"non_plastic": params.non_plastic, "peaty": params.peaty, "saline": params.saline, "frozen": frozen}
    result.traits = {key: "yes" for key, marked in marks.items() if marked}
    for code in ("w_pct", "w_tot_pct", "i_r_pct"):
        result.add(code, measured.get(code))
    result.add("i_i", params.i_i)
    result.add("t_bf_c", params.t_bf_c)
    w = measured.get("w_tot_pct" if frozen else "w_pct")  # GOST 12248, 4.4
    if frozen and w is None:
        result.note("total_missing", "ГОСТ 12248, 4.4", "Для мёрзлого грунта нужна суммарная влажность.")
    indices.plasticity(measured, w, result, non_plastic=bool(params.non_plastic))
    indices.density(measured, w, result)
    indices.note_fractions(params, result)
    if params.peaty and "i_r_pct" not in measured:
        result.note("organic_missing", None, "Без содержания органического вещества заторфованность не определена.")
    if name := full_name(result.values, result.traits):
        result.name, result.soil_type = name.text, name.soil_type
    return result


def _is_frozen(params: Params, measured: Mapping[str, float]) -> bool:
    has_ice = "w_tot_pct" in measured or params.i_i is not None
    if has_ice and params.frozen == "no":
        raise InputError.at("params.frozen", "суммарная влажность и льдистость бывают только у мёрзлого грунта")
    return has_ice or params.frozen == "yes"


METHOD = Method(
    name="physical",
    title="Физические свойства",
    standard="ГОСТ 5180-2015, ГОСТ 25100-2020",
    version=1,
    params=Params,
    readings=Readings,
    tables=TABLES,
    computed=COMPUTED,
    single=True,
    specimen_count=1,
    headline=("w_pct", "w_tot_pct", "rho_g_cm3", "e", "i_l"),
    reports=(
        *("w_pct", "w_tot_pct", "w_l_pct", "w_p_pct", "i_p_pct", "i_l"),
        *("rho_g_cm3", "rho_d_g_cm3", "rho_s_g_cm3", "n_pct", "e", "s_r"),
        *("i_r_pct", "i_i", "t_bf_c"),
    ),
    describes_sample=True,
    form_rows=4,
    compute=compute,
    rules=RULES,
)

"""Strength and compressibility."""

from collections.abc import Iterator

from ...models import Series
from ..kinds import Cells, Test
from .parts import KPA, PERCENT, STATES, Specimen, Stored, Tests, as_test, figure, structure, values

_SCHEMES = {"consolidated_drained": "Consolidated drained", "unconsolidated_quick": "Unconsolidated quick"}
_STATED = "Taken from a statement without readings; the standard is not stated"
_MODULI = {"CONG_EOED": "e_oed_mpa", "CONG_EK": "e_k_mpa", "CONG_M0": "m0_per_mpa"}
_SHIFT = "failure_displacement_mm"


def shear(series: Series, result: Stored, specimens: list[Specimen]) -> Tests:
    made = structure(result["common_conditions"])
    cells = values(result, SHBG_PHI="phi_deg", SHBG_RPHI="phi_r_deg")
    cells |= values(result, KPA, SHBG_PCOH="c_mpa", SHBG_RCOH="c_r_mpa")
    rows = [
        {"SHBT_TESN": str(item.number), **item.sizes("SHBT_DIA1", "SHBT_HGT")}
        | values(item.part, KPA, SHBT_NORM="sigma_mpa", SHBT_PEAK="tau_mpa", SHBT_RES="tau_r_mpa")
        | values(item.part, 1, **{"SHBT_RDIS" if "tau_r_mpa" in item.part["values"] else "SHBT_PDIS": _SHIFT})
        for item in specimens
    ]
    if cells or rows:
        scheme = _SCHEMES.get(result["common_conditions"].get("scheme"), "")
        yield "SHBG", as_test(cells | {"SHBG_COND": made, "SHBG_CONS": scheme}, rows)


def oedometer(series: Series, result: Stored, specimens: list[Specimen]) -> Tests:
    """mv is not given: GOST's modulus refers to the initial height, mv to the height at the start of a step."""
    made = structure(result["common_conditions"])
    tables = {table["title"]: table for table in result["tables"]}
    parts = {item.number: item for item in specimens}
    for number, part in enumerate(result["specimens"], start=1):
        table = tables.get(f"Ступени нагружения, образец {number}") or tables.get("Ступени нагружения")
        cells = values(part, 1, **_MODULI)
        if cells or table:
            cells |= parts[number].sizes("CONG_SDIA", "CONG_HIGT") if number in parts else {}
            cells["CONG_RANG"] = next(
                (item["range_mpa"] for item in part["conditions"].values() if "range_mpa" in item), ""
            )
            cells |= {
                "SPEC_REF": f".{number}",
                "CONG_TYPE": "OEDOMETER",
                "CONG_COND": made,
            }
            yield "CONG", as_test(cells, list(_steps(table)) if table else [])


def _steps(table: Stored) -> Iterator[Cells]:
    wanted = {"p": ("CONS_INCF", KPA), "ε": ("CONS_STRN", PERCENT), "e": ("CONS_INCE", 1)}
    for number, row in enumerate(table["rows"], start=1):
        cells = {"CONS_INCN": str(number)}
        for heading, value in zip(table["headings"], row, strict=True):
            if heading["symbol"] in wanted:
                name, times = wanted[heading["symbol"]]
                cells[name] = figure(value, heading["step"], times)
        yield cells


def triaxial(series: Series, result: Stored, specimens: list[Specimen]) -> Tests:
    made = structure(result["common_conditions"])
    scheme = result["common_conditions"].get("scheme", "")
    group, child = ("TRIG", "TRIT") if scheme == "UU" else ("TREG", "TRET")
    rows = []
    for item in specimens:
        part, found = item.part, item.part["values"]
        row = {f"{child}_TESN": str(item.number)} | values(part, KPA, **{f"{child}_CELL": "sigma3_mpa"})
        row |= values(part, PERCENT, **{f"{child}_STRN": "eps1_f"})
        if "sigma1_f_mpa" in found:
            row[f"{child}_DEVF"] = figure(found["sigma1_f_mpa"] - found["sigma3_mpa"], "0.001", KPA)
        if scheme == "UU":
            row |= item.sizes("TRIT_SDIA", "TRIT_SLEN") | values(part, KPA, TRIT_CU="cu_mpa")
        else:
            row |= item.sizes("TRET_SDIA", "TRET_LEN") | values(part, KPA, TRET_PWPF="pore_pressure_f_mpa")
            row |= values(part, TRET_BVAL="pore_pressure_b", TRET_E50="e50_mpa", TRET_EMOD="e_mpa", TRET_NU="nu")
            if scheme == "CD" and "TRET_PWPF" not in row:
                row |= values(part, KPA, TRET_CONP="sigma3_mpa")
        rows.append(row)
    cells = {} if scheme == "UU" else values(result, TREG_PHI="phi_deg") | values(result, KPA, TREG_COH="c_mpa")
    if cells or rows:
        yield (
            group,
            as_test(cells | {f"{group}_TYPE": scheme, f"{group}_COND": made}, rows),
        )


def uniaxial(series: Series, result: Stored, specimens: list[Specimen]) -> Tests:
    """The strength of a clay is an unconfined triaxial test to AGS4."""
    made = structure(result["common_conditions"])
    is_rock = series.params.get("soil") == "semi_rock"
    for item in specimens:
        state = STATES.get(item.part["conditions"].get("rc_mpa", {}).get("state"), "")
        cells = {"SPEC_REF": f".{item.number}", "SPEC_PREP": state}
        if is_rock:
            cells |= values(item.part, RUCS_UCS="rc_mpa", RUCS_EMOD="e_mpa", RUCS_EELA="e_elastic_mpa")
            yield "RUCS", as_test(cells | item.sizes("RUCS_SDIA", "RUCS_LEN") | {"RUCS_COND": state})
        elif row := values(item.part, KPA, TRIT_DEVF="rc_mpa"):
            row |= item.sizes("TRIT_SDIA", "TRIT_SLEN") | {"TRIT_TESN": "1", "TRIT_CELL": "0"}
            yield (
                "TRIG",
                as_test(cells | {"TRIG_TYPE": "UNC", "TRIG_COND": made}, [row]),
            )


def point_load(series: Series, result: Stored, specimens: list[Specimen]) -> Tests:
    """Spherical indenters give no point load index, so RPLT_PLS and RPLT_PLSI stay blank."""
    for number, code in enumerate(("rc_mpa", "rc_natural_mpa", "rc_air_dry_mpa"), start=1):
        if cells := values(result, RPLT_RC=code):
            cells |= values(result, RPLT_SIGT="sigma_t_mpa") if code == "rc_mpa" else {}
            state = STATES.get(result["conditions"].get(code, {}).get("state"), "")
            remark = "Spherical indenters; mean of the series"
            yield "RPLT", as_test(cells | {"SPEC_REF": f".{number}", "SPEC_PREP": state, "RPLT_REM": remark})


def reported(series: Series, result: Stored, specimens: list[Specimen]) -> Tests:
    """A statement's values, where it names their test well enough to choose a group."""

    def of(group: str, code: str, cells: Cells, rows: list[Cells] | None = None) -> tuple[str, Test]:
        conditions = result["conditions"].get(code, {})
        state = STATES.get(conditions.get("state"), "")
        cells |= {"SPEC_PREP": state, f"{group}_COND": state if group == "RUCS" else structure(conditions)}
        return group, as_test(cells | {f"{group}_METH": _STATED}, rows)

    found, strength = result["values"], result["conditions"].get("phi_deg", {})
    if strength.get("test") == "shear":
        cells = values(result, SHBG_PHI="phi_deg") | values(result, KPA, SHBG_PCOH="c_mpa")
        scheme = strength.get("scheme", "no_scheme")
        yield of("SHBG", "phi_deg", cells | {"SHBG_CONS": "" if scheme == "no_scheme" else scheme.capitalize()})
    elif (strength.get("test"), strength.get("scheme")) == ("three_axes", "drained"):
        cells = values(result, TREG_PHI="phi_deg") | values(result, KPA, TREG_COH="c_mpa")
        yield of("TREG", "phi_deg", cells | {"TREG_TYPE": "CD"})
    if code := next((code for code in _MODULI.values() if code in found), None):
        interval = result["conditions"].get(code, {}).get("range_mpa", "")
        yield of("CONG", code, values(result, 1, **_MODULI) | {"CONG_RANG": interval})
    if result["conditions"].get("cu_mpa", {}).get("test") == "three_axes":
        yield of("TRIG", "cu_mpa", {}, [values(result, KPA, TRIT_CU="cu_mpa") | {"TRIT_TESN": "1"}])
    if "rc_mpa" in found:
        yield of("RUCS", "rc_mpa", values(result, RUCS_UCS="rc_mpa"))

"""Our own counted results as AGS4 tests. Values are those of the protocol, and each row names its GOST method."""

import re
from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from ..gost.catalogue import CATALOGUE
from ..gost.numbers import parse_number, show
from ..models import Series
from .kinds import Cells, Test

Stored = Mapping[str, Any]  # a result, or one specimen's part of it, as a calculation keeps it
Tests = Iterator[tuple[str, Test]]  # by group
_STATES = {"natural": "Natural moisture", "saturated": "Saturated", "air_dry": "Air-dry"}
_STRUCTURES = {"undisturbed": "UNDISTURBED", "disturbed": "REMOULDED"}
_SCHEMES = {"consolidated_drained": "Consolidated drained", "unconsolidated_quick": "Unconsolidated quick"}
_CONE = "Liquid limit by the Vasiliev balance cone. Not comparable with BS 1377, ISO 17892-12 or ASTM D4318"
_KPA, _PERCENT = 1000, 100
_SHIFT = "failure_displacement_mm"


class Specimen(NamedTuple):
    number: int
    part: Stored
    params: Mapping[str, Any]

    def sizes(self, diameter: str, height: str) -> Cells:
        typed = {diameter: self.params.get("diameter_mm"), height: self.params.get("height_mm")}
        return {name: _figure(parse_number(text)) for name, text in typed.items()}


def series_of(test: Test) -> int | None:
    """The series that a test was exported from, here or in another installation."""
    match = re.fullmatch(r"GW(\d{1,18})(\.\d+)?", test["cells"].get("SPEC_REF", ""))
    return int(match[1]) if match else None


def tests_of(series: Series, result: Stored, laboratory: str) -> Tests:
    method = series.declaration
    reference = method.standard.replace("ГОСТ Р", "GOST R").replace("ГОСТ", "GOST").split(",")[0]
    reference += f", section {method.section}" if method.section else ""
    rows = sorted((item for item in series.specimens.all() if not item.removed), key=lambda item: item.position)
    parts = enumerate(zip(result["specimens"], rows, strict=False), start=1)
    specimens = [Specimen(number, part, row.params) for number, (part, row) in parts if part["values"]]
    state = _STATES.get(result["common_conditions"].get("state"), "")
    for group, test in CONVERTERS[series.method](series, result, specimens):
        cells = {"SPEC_PREP": state, f"{group}_METH": reference, f"{group}_LAB": laboratory} | test["cells"]
        cells["SPEC_REF"] = f"GW{series.pk}" + cells.get("SPEC_REF", "")
        cells["TEST_STAT"] = series.status.capitalize()
        yield group, Test(cells=cells, rows=test["rows"])


def _figure(value: float | None, step: str | None = None, times: int = 1) -> str:
    """Rounded as the protocol has it; only then is the decimal point moved."""
    if value is None:
        return ""
    exact = Decimal(show(value, step).replace(",", ".").replace("−", "-"))
    return f"{exact.scaleb(Decimal(times).adjusted()):f}"


def _cells(part: Stored, times: int = 1, **codes: str) -> Cells:
    return {
        name: _figure(part["values"][code], part["steps"].get(code, CATALOGUE[code].step), times)
        for name, code in codes.items()
        if code in part["values"]
    }


def _test(cells: Cells, rows: list[Cells] | None = None) -> Test:
    return Test(cells=cells, rows=rows or [])


def _structure(result: Stored) -> str:
    return _STRUCTURES.get(result["common_conditions"].get("structure"), "")


def _physical(series: Series, result: Stored, specimens: list[Specimen]) -> Tests:
    natural = {"LNMC_ISNT": "Y" if result["common_conditions"].get("state") == "natural" else "N"}
    if cells := _cells(result, LNMC_MC="w_pct"):
        yield "LNMC", _test(cells | natural)
    if cells := _cells(result, LNMC_MC="w_tot_pct"):
        yield "LNMC", _test(cells | natural | {"SPEC_REF": ".1", "LNMC_REM": "Total moisture of frozen soil"})
    if cells := _cells(result, LDEN_BDEN="rho_g_cm3", LDEN_DDEN="rho_d_g_cm3"):
        yield "LDEN", _test(cells | _cells(result, LDEN_MC="w_pct") | _cells(result, LDEN_MC="w_tot_pct"))
    if cells := _cells(result, LPDN_PDEN="rho_s_g_cm3"):
        yield "LPDN", _test(cells)
    cells = _cells(result, LLPL_LL="w_l_pct", LLPL_PL="w_p_pct", LLPL_PI="i_p_pct")
    if "LLPL_LL" in cells:
        cells |= {"LLPL_REM": _CONE, "LLPL_CONE": "76g/30deg"}
    if "non_plastic" in result["traits"]:
        cells.setdefault("LLPL_PL", "NP")
    if cells:
        yield "LLPL", _test(cells)


def _grading(series: Series, result: Stored, specimens: list[Specimen]) -> Tests:
    """GRAG's fractions are bounded by other sizes than GOST's, so only the curve is given."""
    for chart in result["charts"]:
        if chart["key"] == "grading":
            points = zip(chart["traces"][0]["x"], chart["traces"][0]["y"], strict=True)
            curve = {_figure(size): _figure(finer, "0.1") for size, finer in points}
            rows = [{"GRAT_SIZE": size, "GRAT_PERP": finer} for size, finer in curve.items()]
            yield "GRAG", _test(_cells(result, GRAG_UC="uniformity", GRAG_D10="d10_mm", GRAG_D60="d60_mm"), rows)


def _shear(series: Series, result: Stored, specimens: list[Specimen]) -> Tests:
    cells = _cells(result, SHBG_PHI="phi_deg", SHBG_RPHI="phi_r_deg")
    cells |= _cells(result, _KPA, SHBG_PCOH="c_mpa", SHBG_RCOH="c_r_mpa")
    rows = [
        {"SHBT_TESN": str(item.number), **item.sizes("SHBT_DIA1", "SHBT_HGT")}
        | _cells(item.part, _KPA, SHBT_NORM="sigma_mpa", SHBT_PEAK="tau_mpa", SHBT_RES="tau_r_mpa")
        | _cells(item.part, **{"SHBT_RDIS" if "tau_r_mpa" in item.part["values"] else "SHBT_PDIS": _SHIFT})
        for item in specimens
    ]
    if cells or rows:
        scheme = _SCHEMES.get(result["common_conditions"].get("scheme"), "")
        yield "SHBG", _test(cells | {"SHBG_COND": _structure(result), "SHBG_CONS": scheme}, rows)


def _oedometer(series: Series, result: Stored, specimens: list[Specimen]) -> Tests:
    """mv is not given: GOST's modulus refers to the initial height, mv to the height at the start of a step."""
    tables = {table["title"]: table for table in result["tables"]}
    parts = {item.number: item for item in specimens}
    for number, part in enumerate(result["specimens"], start=1):
        table = tables.get(f"Ступени нагружения, образец {number}") or tables.get("Ступени нагружения")
        cells = _cells(part, CONG_EOED="e_oed_mpa", CONG_EK="e_k_mpa", CONG_M0="m0_per_mpa")
        if cells or table:
            cells |= parts[number].sizes("CONG_SDIA", "CONG_HIGT") if number in parts else {}
            cells["CONG_RANG"] = next(
                (item["range_mpa"] for item in part["conditions"].values() if "range_mpa" in item), ""
            )
            cells |= {"SPEC_REF": f".{number}", "CONG_TYPE": "OEDOMETER", "CONG_COND": _structure(result)}
            yield "CONG", _test(cells, list(_steps(table)) if table else [])


def _steps(table: Stored) -> Iterator[Cells]:
    wanted = {"p": ("CONS_INCF", _KPA), "ε": ("CONS_STRN", _PERCENT), "e": ("CONS_INCE", 1)}
    for number, row in enumerate(table["rows"], start=1):
        cells = {"CONS_INCN": str(number)}
        for heading, value in zip(table["headings"], row, strict=True):
            if heading["symbol"] in wanted:
                name, times = wanted[heading["symbol"]]
                cells[name] = _figure(value, heading["step"], times)
        yield cells


def _triaxial(series: Series, result: Stored, specimens: list[Specimen]) -> Tests:
    scheme = result["common_conditions"].get("scheme", "")
    group, child = ("TRIG", "TRIT") if scheme == "UU" else ("TREG", "TRET")
    rows = []
    for item in specimens:
        part, values = item.part, item.part["values"]
        row = {f"{child}_TESN": str(item.number)} | _cells(part, _KPA, **{f"{child}_CELL": "sigma3_mpa"})
        row |= _cells(part, _PERCENT, **{f"{child}_STRN": "eps1_f"})
        if "sigma1_f_mpa" in values:
            row[f"{child}_DEVF"] = _figure(values["sigma1_f_mpa"] - values["sigma3_mpa"], "0.001", _KPA)
        if scheme == "UU":
            row |= item.sizes("TRIT_SDIA", "TRIT_SLEN") | _cells(part, _KPA, TRIT_CU="cu_mpa")
        else:
            row |= item.sizes("TRET_SDIA", "TRET_LEN") | _cells(part, _KPA, TRET_PWPF="pore_pressure_f_mpa")
            row |= _cells(part, TRET_BVAL="pore_pressure_b", TRET_E50="e50_mpa", TRET_EMOD="e_mpa", TRET_NU="nu")
            if scheme == "CD" and "TRET_PWPF" not in row:
                row |= _cells(part, _KPA, TRET_CONP="sigma3_mpa")
        rows.append(row)
    cells = {} if scheme == "UU" else _cells(result, TREG_PHI="phi_deg") | _cells(result, _KPA, TREG_COH="c_mpa")
    if cells or rows:
        yield group, _test(cells | {f"{group}_TYPE": scheme, f"{group}_COND": _structure(result)}, rows)


def _uniaxial(series: Series, result: Stored, specimens: list[Specimen]) -> Tests:
    """The strength of a clay is an unconfined triaxial test to AGS4."""
    is_rock = series.params.get("soil") == "semi_rock"
    for item in specimens:
        state = _STATES.get(item.part["conditions"].get("rc_mpa", {}).get("state"), "")
        cells = {"SPEC_REF": f".{item.number}", "SPEC_PREP": state}
        if is_rock:
            cells |= _cells(item.part, RUCS_UCS="rc_mpa", RUCS_EMOD="e_mpa", RUCS_EELA="e_elastic_mpa")
            yield "RUCS", _test(cells | item.sizes("RUCS_SDIA", "RUCS_LEN") | {"RUCS_COND": state})
        elif row := _cells(item.part, _KPA, TRIT_DEVF="rc_mpa"):
            row |= item.sizes("TRIT_SDIA", "TRIT_SLEN") | {"TRIT_TESN": "1", "TRIT_CELL": "0"}
            yield "TRIG", _test(cells | {"TRIG_TYPE": "UNC", "TRIG_COND": _structure(result)}, [row])


def _point_load(series: Series, result: Stored, specimens: list[Specimen]) -> Tests:
    """Spherical indenters give no point load index, so RPLT_PLS and RPLT_PLSI stay blank."""
    for number, code in enumerate(("rc_mpa", "rc_natural_mpa", "rc_air_dry_mpa"), start=1):
        if cells := _cells(result, RPLT_RC=code):
            cells |= _cells(result, RPLT_SIGT="sigma_t_mpa") if code == "rc_mpa" else {}
            state = _STATES.get(result["conditions"].get(code, {}).get("state"), "")
            remark = "Spherical indenters; mean of the series"
            yield "RPLT", _test(cells | {"SPEC_REF": f".{number}", "SPEC_PREP": state, "RPLT_REM": remark})


CONVERTERS: dict[str, Callable[[Series, Stored, list[Specimen]], Tests]] = {
    "physical": _physical,
    "grading": _grading,
    "direct_shear": _shear,
    "oedometer": _oedometer,
    "triaxial": _triaxial,
    "uniaxial_compression": _uniaxial,
    "point_load": _point_load,
}

"""Physical properties and grading."""

from ...models import Series
from .parts import Specimen, Stored, Tests, as_test, figure, values

_CONE = "Liquid limit by the Vasiliev balance cone. Not comparable with BS 1377, ISO 17892-12 or ASTM D4318"


def physical(series: Series, result: Stored, specimens: list[Specimen]) -> Tests:
    natural = {"LNMC_ISNT": "Y" if result["common_conditions"].get("state") == "natural" else "N"}
    if cells := values(result, LNMC_MC="w_pct"):
        yield "LNMC", as_test(cells | natural)
    if cells := values(result, LNMC_MC="w_tot_pct"):
        yield "LNMC", as_test(cells | natural | {"SPEC_REF": ".1", "LNMC_REM": "Total moisture of frozen soil"})
    if cells := values(result, LDEN_BDEN="rho_g_cm3", LDEN_DDEN="rho_d_g_cm3"):
        yield "LDEN", as_test(cells | values(result, LDEN_MC="w_pct") | values(result, LDEN_MC="w_tot_pct"))
    if cells := values(result, LPDN_PDEN="rho_s_g_cm3"):
        yield "LPDN", as_test(cells)
    cells = values(result, LLPL_LL="w_l_pct", LLPL_PL="w_p_pct", LLPL_PI="i_p_pct")
    if "LLPL_LL" in cells:
        cells |= {"LLPL_REM": _CONE, "LLPL_CONE": "76g/30deg"}
    if "non_plastic" in result["traits"]:
        cells.setdefault("LLPL_PL", "NP")
    if cells:
        yield "LLPL", as_test(cells)


def grading(series: Series, result: Stored, specimens: list[Specimen]) -> Tests:
    """GRAG's fractions are bounded by other sizes than GOST's, so only the curve is given."""
    for chart in result["charts"]:
        if chart["key"] == "grading":
            points = zip(chart["traces"][0]["x"], chart["traces"][0]["y"], strict=True)
            curve = {figure(size): figure(finer, "0.1") for size, finer in points}
            rows = [{"GRAT_SIZE": size, "GRAT_PERP": finer} for size, finer in curve.items()]
            yield "GRAG", as_test(values(result, GRAG_UC="uniformity", GRAG_D10="d10_mm", GRAG_D60="d60_mm"), rows)

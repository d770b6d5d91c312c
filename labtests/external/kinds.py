"""The kinds of laboratory test that AGS4 files bring."""

from typing import NamedTuple, TypedDict

from .dictionary import SPECIMEN_KEY

Cells = dict[str, str]  # by heading, in the dictionary's units; blank cells are left out


class Test(TypedDict):
    """One specimen's row, and the rows of its stages or sieves."""

    cells: Cells
    rows: list[Cells]


class Kind(NamedTuple):
    group: str
    title: str
    headline: tuple[str, ...]  # the headings that lists show
    child: str = ""
    child_key: str = ""


KINDS = {
    kind.group: kind
    for kind in (
        Kind("LNMC", "Влажность", ("LNMC_MC",)),
        Kind("LDEN", "Плотность", ("LDEN_BDEN", "LDEN_DDEN")),
        Kind("LPDN", "Плотность частиц", ("LPDN_PDEN",)),
        Kind("LLPL", "Границы пластичности", ("LLPL_LL", "LLPL_PL", "LLPL_PI")),
        Kind("GRAG", "Гранулометрический состав", ("GRAG_GRAV", "GRAG_SAND", "GRAG_FINE"), "GRAT", "GRAT_SIZE"),
        Kind("SHBG", "Одноплоскостной срез", ("SHBG_PHI", "SHBG_PCOH"), "SHBT", "SHBT_TESN"),
        Kind("CONG", "Компрессионное сжатие", ("CONG_IVR", "CONG_EOED"), "CONS", "CONS_INCN"),
        Kind("TRIG", "Трёхосное сжатие, полные напряжения", ("TRIT_CU",), "TRIT", "TRIT_TESN"),
        Kind("TREG", "Трёхосное сжатие, эффективные напряжения", ("TREG_PHI", "TREG_COH"), "TRET", "TRET_TESN"),
        Kind("RPLT", "Сосредоточенная нагрузка", ("RPLT_PLSI", "RPLT_RC")),
        Kind("RUCS", "Одноосное сжатие скального грунта", ("RUCS_UCS",)),
    )
}


def specimen_of(test: Test) -> tuple[str, ...]:
    return tuple(test["cells"].get(name, "") for name in SPECIMEN_KEY)

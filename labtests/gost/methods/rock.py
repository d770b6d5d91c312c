"""What the strength tests of rock have in common."""

from typing import Annotated

from ..catalogue import STATES
from ..fields import Calibration, Input
from ..numbers import round_to, show
from ..result import Result

MAX_STRENGTH_MPA = 600
PLAUSIBLE_MODULUS_MPA = (1, 200_000)

MOISTURE_STATES = STATES | {"air_dry": "воздушно-сухое состояние"}
SHORT_STATES = {"saturated": "водонасыщ.", "natural": "природная вл.", "air_dry": "возд.-сухое"}

SeriesState = Annotated[str, Input(label="Основное состояние образцов", kind="choice", choices=MOISTURE_STATES)]
SpecimenState = Annotated[
    str | None, Input(label="Состояние", kind="choice", choices=MOISTURE_STATES, hint="Если не основное")
]
FrameCalibration = Annotated[
    Calibration | None,
    Input(
        label="Деформация нагрузочного устройства",
        kind="table",
        headings=("Нагрузка, кН", "Деформация, мм"),
        low=0,
        high=10,
        instrument=True,
        extra=True,
    ),
]


def report_softening(saturated_mpa: float, air_dry_mpa: float, result: Result, clause: str | None) -> None:
    """Ksof of GOST 25100. It compares two states, so it has no state of its own."""
    k_sof = saturated_mpa / air_dry_mpa
    result.add("k_sof", k_sof)
    if round_to(k_sof, "0.01") > 1:
        message = f"K_{{sof}} = {show(k_sof, '0.01')}: водонасыщенные образцы прочнее сухих. Проверьте их состояния."
        result.note("softening_above_one", clause, message)

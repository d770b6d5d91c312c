"""mf and E of frozen soil (6.4.5.3); Ath and m on thawing (6.4.5.4)."""

from dataclasses import dataclass

from ...catalogue import figures
from ...fitting import smooth, straight
from ...numbers import exceeds, show
from ...trial import Trial
from .inputs import SpecimenParams
from .steps import SAME_PRESSURE_MPA, Step, points

BETA = 0.8  # the note to 6.4.5.3

# The program's own.
PLAUSIBLE_PER_MPA = (0.0005, 5)
SCATTER_SHARE, SCATTER_STRAIN = 0.15, 0.001


@dataclass(frozen=True)
class Line:
    """The chord of 6.21 or the line of 6.4.5.4, by its ends."""

    pressures: tuple[float, float]
    strains: tuple[float, float]

    @property
    def slope(self) -> float:
        return (self.strains[1] - self.strains[0]) / (self.pressures[1] - self.pressures[0])


def frozen_chord(trial: Trial[SpecimenParams], steps: list[Step], interval: tuple[float, float]) -> Line | None:
    """Adds mf and E. Nothing is extrapolated."""
    curve, place = points(steps, thawed=False), f"{show(interval[0])}–{show(interval[1])} МПа"
    if exceeds(interval[1], curve[-1][0]):
        message = (
            f"Интервал {place} выходит за последнюю ступень ({show(curve[-1][0])} МПа): m_{{f}} и E не определены."
        )
        trial.note("range_not_covered", "6.4.5.3", message)
        return None
    strains = [eps for bound in interval for pressure, eps in curve if abs(pressure - bound) <= SAME_PRESSURE_MPA]
    if len(strains) != 2:
        strains = smooth([pressure for pressure, _ in curve], [eps for _, eps in curve], interval)
        message = f"Границы интервала {place} не совпадают со ступенями: деформации сняты с плавной кривой."
        trial.note("range_interpolated", "6.4.5.3", message)
    if exceeds(curve[1][0], interval[0]):
        message = f"Интервал {place} начинается ниже первой ступени: в m_{{f}} вошло обжатие образца."
        trial.note("range_below_first_step", "6.4.5.3", message)
    if not exceeds(strains[1], strains[0]):
        trial.note("no_compression", "6.4.5.3", f"В интервале {place} образец не сжимался: m_{{f}} и E не определены.")
        return None
    chord = Line(interval, (strains[0], strains[1]))
    _check_plausible(trial, chord.slope, "m_{f}")
    trial.out.add("mf_per_mpa", chord.slope, range_mpa=figures(*interval))  # 6.21
    trial.out.add("e_mpa", BETA / chord.slope, range_mpa=figures(*interval))
    return chord


def pick_key(pressure: float) -> str:
    """By pressure, so that a new last step does not inherit an end drawn for the one before."""
    return "line_p" + f"{pressure:.10g}".replace(".", "_")


def thaw_line(trial: Trial[SpecimenParams], steps: list[Step]) -> Line | None:
    """Adds Ath and m: by least squares, or from the line as the user has drawn it by its ends."""
    curve = points(steps, thawed=True)
    pressures, strains = [pressure for pressure, _ in curve], [eps for _, eps in curve]
    if (fitted := straight(pressures, strains)) is None:
        _say_why_not(trial, steps)
        return None
    last = pressures[-1]
    automatic = fitted[1], fitted[1] + fitted[0] * last
    low, high = min(0, *automatic), 1.25 * max(0.01, *automatic, *strains)
    start, end = (
        trial.pick(pick_key(p), f"Прямая при p = {show(p)} МПа", eps, low=low, high=high, unit="", clause="6.4.5.4")
        or 0.0
        for p, eps in zip((0.0, last), automatic, strict=True)
    )
    line = Line((0.0, last), (start, end))
    if not exceeds(end, start):
        message = "Прямая не показывает сжатия оттаявшего грунта с ростом давления: A_{th} и m не определены."
        trial.note("no_compression", "6.4.5.4", message)
        return line
    if exceeds(0, start):
        message = f"Прямая отсекает отрицательный отрезок ({show(start, '0.0001')}): A_{{th}} не определён."
        trial.note("negative_thaw_coefficient", "6.4.5.4", message)
    else:
        trial.out.add("a_th", max(start, 0.0))
    trial.out.add("m_th_per_mpa", line.slope)
    _check_plausible(trial, line.slope, "m")
    off, where = max((abs(eps - start - line.slope * pressure), pressure) for pressure, eps in curve)
    if off > max(SCATTER_SHARE * (max(strains) - min(strains)), SCATTER_STRAIN):
        message = f"Точка при {show(where)} МПа отстоит от прямой на {show(off, '0.0001')}: проверьте отсчёты и прямую."
        trial.note("poor_fit", "6.4.5.4", message)
    return line


def _say_why_not(trial: Trial[SpecimenParams], steps: list[Step]) -> None:
    if steps[0].thawed:
        code, clause, reason = "no_frozen_step", "6.4.5.1", "Нет отсчёта под нагрузкой до оттаивания"
    elif not steps[-1].thawed:
        code, clause, reason = "not_thawed", "6.4.4.4", "Нет отсчётов с отметкой «оттаявший»"
    else:
        code, clause, reason = "no_line", "6.4.5.4", "Для прямой нужны хотя бы два давления после оттаивания"
    trial.note(code, clause, f"{reason}: A_{{th}} и m не определены.")


def _check_plausible(trial: Trial[SpecimenParams], per_mpa: float, symbol: str) -> None:
    if not PLAUSIBLE_PER_MPA[0] <= per_mpa <= PLAUSIBLE_PER_MPA[1]:
        message = f"Коэффициент {symbol} неправдоподобен для грунта: проверьте единицы измерения."
        trial.note("implausible_compressibility", None, message)

"""The final straight part of the curve against lg t, and its slope (К.7, К.9)."""

import math
from dataclasses import dataclass

from .curve import Curve, Line
from .plot import Plot

# In times of the inflection, which theory puts at a time factor of 0.4. At the first, 97 % of the filtration is over
# and the line will do for ε100. Only at the second is the rest too slow to pass for creep.
LINE_FROM, CREEP_FROM = 3.4, 6.5
LINE_SPAN, CREEP_SPAN = 1.3, 2.0  # the least ratio of the last time to the first
STILL_MM = 0.002  # per decade: no gauge tells this from rest
ROUGH = 0.1  # the error of the slope, as a share of it
BENT = 1.6  # the ratio of the slopes of the part's two halves


@dataclass(frozen=True)
class Final:
    start: float | None = None
    end: float | None = None
    line: Line | None = None
    creep: float | None = None  # mm per decade

    @property
    def ends(self) -> list[float]:
        """ε(t1) and ε(t2) of formula К.3, on the line."""
        return [self.line.at(math.log10(t)) for t in (self.start, self.end) if t and self.line]


def final_part(plot: Plot, inflection: float) -> Final:
    curve = plot.curve
    until = plot.scope.params.picks.get(plot.keyed("log_to"), curve.last)
    automatic, creeping = _start(curve, inflection, until)
    start = plot.pick("log_from", "Начало конечного участка", automatic, "К.7")
    end = plot.pick("log_to", "Конец конечного участка", curve.last, "К.7")
    line = curve.line(curve.lg, start, end)
    if start is None or end is None or line is None:
        reason = (
            "Между границами конечного участка нет двух отсчётов"
            if plot.manual("log_from")
            else "Кривая ε = f(lg t) не вышла на конечный линейный участок"
        )
        plot.note("no_final_part", "К.7", f"{reason}: t_{{50}} и c_{{α}} не определены.")
        return Final(start, end)
    if not creeping and not plot.manual("log_from"):
        plot.note("short_secondary", "5.4.5.1", "Участок вторичной консолидации слишком короток: c_{α} не определён.")
        return Final(start, end, line)
    if line.slope < -STILL_MM or line.error > max(line.slope / 4, STILL_MM):
        message = "На конечном участке деформация убывает или её рост не выделяется из разброса: c_{α} не определён."
        plot.note("no_creep", "К.9", message)
        return Final(start, end, line)
    if line.error > max(ROUGH * line.slope, STILL_MM / 2):
        plot.note("rough_creep", "К.9", "Конечный участок мал или плохо ложится на прямую: c_{α} определён грубо.")
    elif _bent(curve, start, end):
        plot.note("bent_secondary", "5.4.5.1", "Конечный участок кривой не прямолинеен: c_{α} ненадёжен.")
    return Final(start, end, line, max(line.slope, 0.0))


def _start(curve: Curve, inflection: float, until: float) -> tuple[float | None, bool]:
    """Where the part starts, and whether it shows creep alone. It is the last decade, if that holds three points."""
    times = curve.t[curve.t <= until]
    late = times[times >= CREEP_FROM * inflection]
    if len(late) >= 3 and late[-1] >= CREEP_SPAN * late[0]:
        return float(late[late <= min(late[-3], max(late[-1] / 10, late[0]))][-1]), True
    starts = times[(times >= LINE_FROM * inflection) & (times <= until / LINE_SPAN)]
    if not len(late) or not len(starts):
        return None, False
    return float(starts[starts <= max(late[0], starts[0])][-1]), False


def _bent(curve: Curve, start: float, end: float) -> bool:
    middle = math.sqrt(start * end)
    early, late = curve.line(curve.lg, start, middle), curve.line(curve.lg, middle, end)
    if early is None or late is None or min(early.count, late.count) < 3:
        return False
    low, high = sorted((early.slope, late.slope))
    return high > BENT * low and high - low > 4 * math.hypot(early.error, late.error) + 2 * STILL_MM

"""One log on its way into a journal: what the layouts share."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import median
from typing import Any

from ....gost.methods import METHODS
from ....gost.numbers import round_to, show
from ...format import Options, Remark
from ..content import Dialogue, Test, scaled
from ..steps import nominal, strays
from .damage import contradictions, suspicion
from .log import Log

_SIZES = {"height_mm": ("SampleHeight_mm", "Высота"), "diameter_mm": ("SampleDiameter_mm", "Диаметр")}


class Run:
    def __init__(self, log: Log, general: dict[str, Any], method: str, dialogue: Dialogue) -> None:
        self.log, self.general, self.dialogue = log, general, dialogue
        self.test = Test(METHODS[method], log.name)
        self.specimen = self.test.specimen(0)

    def say(self, message: str, rows: Sequence[int] = ()) -> None:
        self.dialogue.warnings.append(Remark(self.log.where(rows) or self.log.name, message))

    def refuse(self, message: str) -> None:
        self.dialogue.errors.append(Remark(self.log.name, message))

    def ask(self, key: str, text: str, options: Options = (), *, required: bool = True) -> str:
        """One answer serves every log of the method in an archive."""
        method = self.test.method
        return self.dialogue.ask(f"{method.name}:{key}", f"{method.title}. {text}", options, required=required)

    def take(self, key: str, name: str, rows: Sequence[int], zero: float = 0.0, factor: float = 1.0) -> None:
        values = self.log.numbers(name, key)
        # Ten decimals drop the binary noise of the subtraction.
        taken = [round(values[row] - zero, 10) for row in rows] if zero else [values[row] for row in rows]
        self.specimen.readings.setdefault(key, []).extend(scaled(taken, factor))

    def take_time(self, key: str, rows: Sequence[int]) -> None:
        """In minutes, to the millisecond that the log has: the protocol prints every digit."""
        seconds, start = self.log.numbers("Time", key), self.log.cells["Time"][rows[0]]
        self.specimen.readings.setdefault(key, []).extend(round((seconds[row] - start) / 60, 5) for row in rows)

    def size(self, key: str) -> float | None:
        """From General, from the log's own column, or from the user."""
        heading, word = _SIZES[key]
        given, where = self.general.get(heading), f"{self.log.name}, General, {heading}".lstrip(", ")
        if not str(given or "").strip() and self.log.has(heading):
            given, where = self.log.numbers(heading, key)[0], f"{self.log.where([0])}, столбец {heading}"
        if not str(given or "").strip():
            given, where = self.ask(key, f"{word} образца, мм", required=False), f"{word} образца"
        try:
            value = self.test.method.inputs("specimen")[key].read(given)
        except ValueError as error:
            self.dialogue.errors.append(Remark(where, f"Размер образца: {error}."))
            return None
        if not isinstance(value, float):
            return None
        self.specimen.params[key] = value
        return value

    def size_by_strain(self, key: str, mm: list[float], strain_name: str, known: float | None) -> None:
        """Check the strain column against the size, or, if no size is known, derive one from it."""
        if not self.log.has(strain_name):
            return
        strain = self.log.numbers(strain_name, "check")
        size, scatter = implied_size(mm, strain)
        if known is None and size is not None and 5 <= size <= 1000 and scatter < 0.005:
            self.specimen.assumed[key] = known = round_to(size, "0.1")
            self.say(
                f"{_SIZES[key][1]} образца в логе не записан{'а' if key == 'height_mm' else ''}. По отношению "
                f"деформации к {strain_name} выходит {show(known)} мм; это значение принято, если в журнале нет своего."
            )
        if known is not None and size is not None and abs(size / known - 1) > 0.01 and scatter < 0.005:
            self.say(f"Прибор считал {strain_name} от размера {show(size, '0.1')} мм, а принято {show(known)} мм.")
        elif known and (rows := contradictions(self.log, mm, [value * known for value in strain], 0.011, 0.005)):
            sign = f"{strain_name} противоречит деформации в миллиметрах; взяты миллиметры"
            self.dialogue.warnings.append(suspicion(self.log, rows, sign))

    def held_at(self, key: str, name: str, rows: Sequence[int]) -> None:
        """A pressure that is kept constant becomes a parameter of the specimen."""
        pressures = self.log.numbers(name, key)
        read = [pressures[row] for row in rows]
        self.specimen.params[key] = level = nominal(read)
        self.test.load = key
        self.say(f"{name} от {show(min(read))} до {show(max(read))} МПа записано как номинальное {show(level)} МПа.")
        if off := [row for row in rows if strays(pressures[row], level)]:
            self.say(f"{name} не держалось: отклонение от {show(level)} МПа больше 5 %.", off)

    def zero(self, name: str, row: int) -> float:
        """The reading from which a stage that begins at `row` is counted, unless the gauge was set to zero for it."""
        values = self.log.numbers(name)
        return values[row - 1] if row and abs(values[row] - values[row - 1]) < abs(values[row]) else 0.0

    def loading(self, start: int, name: str) -> list[int]:
        """From `start` to the farthest travel before the instrument stops and unloads."""
        travel = self.log.numbers(name)
        working = [row for row in range(start, len(self.log)) if not self.log.is_service(row)]
        return self.log.once(range(start, max(reversed(working), key=travel.__getitem__) + 1))

    def account(self, taken: set[int]) -> None:
        """Say which lines did not go into the journal."""
        left = defaultdict(list)
        for row in range(len(self.log)):
            if row not in taken:
                copy = row - 1 in taken and self.log.repeats(row)
                left["повтор предыдущей строки" if copy else self.log.cells["Action"][row] or "до пуска"].append(row)
        if left:
            listed = "; ".join(
                f"{why[:40]} — {self.log.where(rows).replace(self.log.name + '/', '').replace('Стр', 'стр')}"
                for why, rows in list(left.items())[:12]
            )
            self.say(f"В журнал вошло строк: {len(taken)} из {len(self.log)}. Не вошли: {listed}.")


def implied_size(mm: Sequence[float], strain: Sequence[float]) -> tuple[float | None, float]:
    """The length to which the instrument referred the strain, and its relative scatter over the rows."""
    least = 0.2 * max(map(abs, strain))
    ratios = [a / b for a, b in zip(mm, strain, strict=True) if abs(b) > least]
    if len(ratios) < 3 or (size := median(ratios)) <= 0:
        return None, 1.0
    return size, median(abs(ratio / size - 1) for ratio in ratios)

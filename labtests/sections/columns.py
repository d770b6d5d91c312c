"""Borehole columns side by side, laid out in millimetres for sheets of A4 landscape."""

import colorsys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import count
from typing import Any

from projects.models import Borehole, Element, Sample, Stratum
from projects.parsing import show_metres

from ..charts.scales import Scale
from ..gost.numbers import show
from .plan import distance

PER_SHEET = 6
LEFT, PITCH = 14, 43.5  # of the first column, and from one to the next
TOP, HEIGHT = 14, 126  # of the field under the columns' names
LINE = 2.7  # the room that a label takes
NO_ELEMENT = "#eef0f2"


@dataclass(frozen=True)
class Log:
    hole: Borehole
    strata: Sequence[Stratum]
    samples: Sequence[Sample]

    @property
    def bottom(self) -> float:
        """Where the depth of the borehole is not entered, the deepest thing that is known in it."""
        depths = [self.hole.depth_m, self.hole.water_level_m, *(stratum.bottom_m for stratum in self.strata)]
        depths += [sample.depth_to_m or sample.depth_m for sample in self.samples]
        return max([0.0, *(float(depth) for depth in depths if depth is not None)])


def palette(elements: Sequence[Element]) -> dict[int | None, str]:
    """Steps of the golden angle keep neighbours in the list far apart in hue."""
    colours: dict[int | None, str] = {None: NO_ELEMENT}
    for position, element in enumerate(elements):
        parts = colorsys.hls_to_rgb((0.11 + 0.381966 * position) % 1, (0.74, 0.82, 0.67)[position % 3], 0.55)
        colours[element.pk] = "#" + "".join(f"{round(255 * part):02x}" for part in parts)
    return colours


def spread(wanted: Sequence[float], low: float, high: float) -> list[float] | None:
    """Labels, in order from the top, moved apart until they do not touch. None if there is no room for all."""
    if (len(wanted) - 1) * LINE > high - low:
        return None
    placed: list[float] = []
    for at in wanted:
        placed.append(max(at, placed[-1] + LINE if placed else low))
    return [min(at, high - LINE * (len(placed) - 1 - index)) for index, at in enumerate(placed)]


def middle(sample: Sample) -> float:
    """It decides the sample's stratum, so the sign stands there."""
    return float((sample.depth_m + (sample.depth_to_m or sample.depth_m)) / 2)


def _short(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


class Section:
    """All its sheets have one vertical scale and one axis. By elevation, every borehole must have its own."""

    def __init__(self, logs: Sequence[Log], by_elevation: bool, colours: Mapping[int | None, str]) -> None:
        self.logs, self.by_elevation, self.colours = logs, by_elevation, colours
        levels = [
            self._level(log, depth) for log in logs for depth in (0, log.bottom, float(log.hole.water_level_m or 0))
        ]
        self.axis = Scale.covering([min(*levels, max(levels) - 1), max(levels)], self._step(levels))
        self.top = self.axis.last * self.axis.step
        usual = (int(factor * 10**power) for power in count(1) for factor in (1, 2, 2.5, 5))
        self.scale = next(scale for scale in usual if 1000 * self.axis.span / scale <= HEIGHT)
        self.bottom = TOP + 1000 * self.axis.span / self.scale

    @staticmethod
    def _step(levels: list[float]) -> float:
        span = max(levels) - min(levels)
        steps = (factor * 10.0**power for power in count() for factor in (1, 2, 5))
        return next(step for step in steps if span < 25 * step)

    def _level(self, log: Log, depth: float | Decimal) -> float:
        return (float(log.hole.elevation_m or 0) if self.by_elevation else 0) - float(depth)

    def _y(self, level: float) -> float:
        return round(TOP + 1000 * (self.top - level) / self.scale, 2)

    def _at(self, log: Log, depth: float | Decimal) -> float:
        return self._y(self._level(log, depth))

    def ticks(self) -> list[tuple[float, str]]:
        return [(self._y(level), show(level if self.by_elevation else -level)) for level, _ in self.axis.ticks()]

    def sheets(self) -> Iterator[list[dict[str, Any]]]:
        for start in range(0, len(self.logs), PER_SHEET):
            yield [self._column(index) for index in range(start, min(start + PER_SHEET, len(self.logs)))]

    def _column(self, index: int) -> dict[str, Any]:
        log = self.logs[index]
        hole, water = log.hole, log.hole.water_level_m
        gap = distance(self.logs[index - 1].hole, hole) if index else None
        return {
            "hole": hole,
            "name": _short(str(hole), 22),
            "x": LEFT + PITCH * (index % PER_SHEET),
            "mouth": "устье не задано" if hole.elevation_m is None else f"устье {show_metres(hole.elevation_m)} м",
            "gap": "" if gap is None else f"{show(gap, '0.1')} м от предыдущей",
            "top": self._at(log, 0),
            "height": round(self._at(log, log.bottom) - self._at(log, 0), 2),
            "bottom": self._at(log, log.bottom),
            "end": f"забой {show_metres(hole.depth_m)} м" if hole.depth_m else "забой не задан",
            "strata": [self._stratum(log, stratum) for stratum in log.strata],
            "bounds": list(self._bounds(log)),
            "water": None if water is None else {"y": self._at(log, water), "text": show_metres(water)},
            "samples": self._samples(log),
        }

    def _stratum(self, log: Log, stratum: Stratum) -> dict[str, Any]:
        top, bottom, element = self._at(log, stratum.top_m), self._at(log, stratum.bottom_m), stratum.element
        return {
            "y": top,
            "height": round(bottom - top, 2),
            "middle": round((top + bottom) / 2, 2),
            "colour": self.colours[stratum.element_id],
            "label": _short(str(element).removeprefix("ИГЭ "), 6) if element and bottom - top >= LINE else "",
            "title": ". ".join(filter(None, [f"{element or 'Без ИГЭ'}, {stratum.depths} м", stratum.description])),
            "element": element,
        }

    def _bounds(self, log: Log) -> Iterator[tuple[float, str]]:
        """The depths of the strata's bounds, without those that would be printed over another."""
        last = self._at(log, 0) - LINE
        for depth in sorted({depth for stratum in log.strata for depth in (stratum.top_m, stratum.bottom_m) if depth}):
            if (y := self._at(log, depth)) - last >= LINE * 0.85:
                last = y
                yield y, show_metres(depth)

    def _samples(self, log: Log) -> list[dict[str, Any]]:
        samples = sorted(log.samples, key=middle)
        levels = [self._at(log, middle(sample)) for sample in samples]
        labels = spread(levels, TOP, self.bottom)
        return [
            {
                "sample": sample,
                "y": y,
                "label_y": round(labels[index], 2) if labels else None,
                "label": _short(sample.number, 10),
                "shape": "point" if sample.in_situ else sample.structure or "unknown",
                "colour": self.colours[sample.element_id] if sample.element_id else "#fff",
            }
            for index, (sample, y) in enumerate(zip(samples, levels, strict=True))
        ]

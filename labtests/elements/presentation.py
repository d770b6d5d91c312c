"""An element's statistics as the rows and charts of its page."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from ..charts.screen import figure
from ..gost.catalogue import CATALOGUE, ENVELOPES, Characteristic, describe, unpack
from ..gost.fitting import degrees
from ..gost.methods import METHODS
from ..gost.numbers import show
from ..gost.result import Chart, Heading, Trace
from ..gost.statistics.criteria import CONFIDENCES
from ..gost.statistics.summary import level
from ..models import Series
from .blocks import Block, Member

_LEVELS = [level(confidence) for confidence in CONFIDENCES]
_PROCEDURES = {"by_monolith": "По монолитам", "pooled": "По всем точкам совместно"}


@dataclass(frozen=True)
class Determination:
    series: Series
    text: str
    excluded: bool


def _finer(step: str) -> str:
    """S is shown with one more digit than the values."""
    return f"{float(step) / 10:.10f}".rstrip("0")


def _caption(conditions: str) -> str:
    unpacked = unpack(conditions)
    return ": ".join(filter(None, [METHODS[unpacked["method"]].title, describe(unpacked)]))


def _determinations(block: Block, series: Mapping[int, Series]) -> list[Determination]:
    return [
        Determination(series[member.series], _member_text(block, member), position in block.summary.excluded)
        for position, member in enumerate(block.members)
        if member.series in series
    ]


def _member_text(block: Block, member: Member) -> str:
    if block.kind == "values":
        return show(member.numbers[0], CATALOGUE[block.code].step)
    first, second = member.numbers
    if block.kind == "pooled":
        return f"σ = {show(first, '0.001')}; τ = {show(second, '0.001')}"
    return f"φ = {show(degrees(first), '1')}°; c = {show(second, '0.001')}"


def _common(block: Block, series: Mapping[int, Series]) -> dict[str, Any]:
    determinations = _determinations(block, series)
    return {
        "key": block.key,
        "n": block.summary.values["n"],
        "determinations": determinations,
        "excluded": [item for item in determinations if item.excluded],
        "findings": block.summary.findings,
        "heterogeneous": any(finding.code == "heterogeneous" for finding in block.summary.findings),
    }


def _design(item: Characteristic, values: Mapping[str, float], ending: str) -> str:
    sides = ("lower", "upper") if item.safe_side == "both" else (item.safe_side,)
    return " … ".join(show(values[side + ending], item.step) for side in sides if side + ending in values) or "—"


def property_cards(blocks: list[Block], series: Mapping[int, Series]) -> Iterator[dict[str, Any]]:
    """A card for each method, with a group of rows for each set of conditions."""
    for name, method in METHODS.items():
        own = [block for block in blocks if block.kind == "values" and unpack(block.conditions)["method"] == name]
        if own:
            yield {"title": method.title, "tables": list(_property_tables(own, series))}


def _property_tables(blocks: list[Block], series: Mapping[int, Series]) -> Iterator[dict[str, Any]]:
    for conditions, group in groupby(blocks, key=lambda block: block.conditions):
        rows = []
        for block in group:
            item, values = CATALOGUE[block.code], block.summary.values
            rows.append(
                _common(block, series)
                | {
                    "characteristic": item,
                    "normative": show(values.get("normative"), item.step),
                    "std": show(values.get("std"), _finer(item.step)),
                    "variation": show(values.get("variation"), "0.001"),
                    "design": [_design(item, values, ending) for ending in _LEVELS],
                }
            )
        notes = {finding.message for row in rows for finding in row["findings"] if finding.code == "too_few"}
        shared = notes.pop() if len(notes) == 1 and len({row["n"] for row in rows}) == 1 else ""
        yield {"caption": describe(unpack(conditions)), "rows": rows, "note": shared}


def strength_tables(blocks: list[Block], series: Mapping[int, Series]) -> Iterator[dict[str, Any]]:
    envelopes = {envelope.key: envelope for envelope in ENVELOPES}
    strength = [block for block in blocks if block.kind != "values"]
    for (code, conditions), group in groupby(strength, key=lambda block: (block.code, block.conditions)):
        pair, envelope = list(group), envelopes[code]
        parameters = {"phi_deg": envelope.phi, "tan_phi": envelope.tan_phi, "c_mpa": envelope.c}
        yield {
            "title": envelope.title,
            "caption": _caption(conditions),
            "procedures": [
                _common(block, series)
                | {
                    "title": _PROCEDURES[block.kind],
                    "rows": [_strength_row(block, name, CATALOGUE[shown]) for name, shown in parameters.items()],
                    "s_tau": block.summary.values.get("s_tau_mpa"),
                    "gamma_g": [block.summary.values.get("gamma_g" + ending) for ending in _LEVELS],
                }
                for block in pair
            ],
            "figures": [figure(_strength_chart(block)) for block in pair if block.kind == "pooled"],
            "id": f"figures-{pair[-1].key}",
        }


def _strength_row(block: Block, name: str, item: Characteristic) -> dict[str, Any]:
    values = block.summary.values
    return {
        "characteristic": item,
        "normative": show(values.get(name), item.step),
        "std": show(values.get(f"{name}_std"), _finer(item.step)),
        "variation": show(values.get(f"{name}_variation"), "0.001"),
        "design": [show(values.get(name + ending), item.step) for ending in _LEVELS],
    }


def _strength_chart(block: Block) -> Chart:
    values, traces = block.summary.values, []
    for name, dropped in (("Опытные точки", False), ("Исключены", True)):
        points = [m.numbers for i, m in enumerate(block.members) if (i in block.summary.excluded) == dropped]
        if points:
            x, y = map(list, zip(*points, strict=True))
            traces.append(Trace(name=name, x=x, y=y, style="rejected" if dropped else "points"))
    ends = [0.0, max(member.numbers[0] for member in block.members)]
    for name, ending in (("Нормативная", ""), ("Расчётная, α = 0,95", "_95")):
        if "tan_phi" + ending in values:
            y = [values["tan_phi" + ending] * end + values["c_mpa" + ending] for end in ends]
            traces.append(Trace(name=name, x=ends, y=y, style="dashed" if ending else "line", colour=5))
    return Chart(
        key="pooled",
        title="Все точки совместно",
        x=Heading(label="Нормальное напряжение", symbol="σ", unit="МПа"),
        y=Heading(label="Сопротивление срезу", symbol="τ", unit="МПа"),
        traces=traces,
        same_scale=True,
    )

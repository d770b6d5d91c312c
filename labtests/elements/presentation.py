"""An element's statistics as the rows and charts of its page."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from .. import markup
from ..charts.screen import figure
from ..gost.catalogue import CATALOGUE, Characteristic, describe, unpack
from ..gost.methods import METHODS
from ..gost.numbers import show
from ..gost.statistics.summary import level
from ..gost.statistics.working import alpha
from ..models import WAITING, Series
from . import figures, wording
from .blocks import Block
from .models import Exclusion
from .rows import PARAMETERS, Manual

Tests = Mapping[int, Series]
_STILL_COUNTED = {
    "by_monolith": "Здесь φ и c взяты из журналов вместе с точками, исключёнными вручную",
    "pooled": "Здесь учтены точки монолитов, которые при обработке по монолитам оказались выбросами",
}


@dataclass(frozen=True)
class Determination:
    series: Series
    name: str
    text: str
    excluded: bool
    manual: Manual | None

    @property
    def waiting(self) -> bool:
        return self.series.status in WAITING


def levels(block: Block) -> list[str]:
    return [alpha(confidence) for confidence in block.rules.confidences]


def _endings(block: Block) -> list[str]:
    return [level(confidence) for confidence in block.rules.confidences]


def _common(block: Block, series: Tests) -> dict[str, Any]:
    excluded = set(block.summary.excluded)
    determinations = [
        Determination(series[item.series], item.name, wording.member_text(block, item), at in excluded, item.manual)
        for at, item in enumerate(block.members)
        if item.series in series
    ]
    return {
        "key": block.key,
        "slug": block.slug,
        "n": block.summary.values["n"],
        "determinations": determinations,
        "excluded": [item for item in determinations if item.excluded],
        "shortfall": wording.shortfall(block),
        "remarks": [finding.message for finding in block.summary.findings if finding.code != "too_few"],
        "heterogeneous": block.summary.has("heterogeneous"),
    }


def _design(item: Characteristic, values: Mapping[str, float], ending: str) -> str:
    sides = ("lower", "upper") if item.safe_side == "both" else (item.safe_side,)
    return " … ".join(show(values[side + ending], item.step) for side in sides if side + ending in values) or "—"


def figure_rows(block: Block) -> list[dict[str, Any]]:
    """The rounded figures: one row for a property, and φ, tg φ and c for a strength line."""
    values = block.summary.values
    if block.kind == "values":
        item = CATALOGUE[block.code]
        design = [_design(item, values, ending) for ending in _endings(block)]
        return [_figures(item, values.get("normative"), values, "") | {"design": design}]
    rows = []
    for name, code in PARAMETERS[block.code].items():
        item = CATALOGUE[code]
        design = [show(values.get(name + ending), item.step) for ending in _endings(block)]
        rows.append(_figures(item, values.get(name), values, f"{name}_") | {"design": design})
    return rows


def _figures(item: Characteristic, normative: float | None, values: Mapping[str, float], prefix: str) -> dict[str, Any]:
    return {
        "characteristic": item,
        "normative": show(normative, item.step),
        "std": show(values.get(prefix + "std"), wording.finer(item.step)),
        "variation": show(values.get(prefix + "variation"), "0.001"),
    }


def property_cards(blocks: list[Block], series: Tests) -> Iterator[dict[str, Any]]:
    """A card for each method, with a group of rows for each set of conditions."""
    for name, method in METHODS.items():
        if own := [block for block in blocks if block.kind == "values" and wording.method_of(block) == name]:
            yield {
                "id": f"method-{name}",
                "title": method.title,
                "tables": list(_property_tables(own, series)),
                "heterogeneous": any(block.summary.has("heterogeneous") for block in own),
                "figures": [
                    figure(figures.trend_chart(block)) | {"key": block.slug} for block in own if block.law == "trend"
                ],
                "figures_id": f"figures-{name}",
            }


def _property_tables(blocks: list[Block], series: Tests) -> Iterator[dict[str, Any]]:
    for conditions, group in groupby(blocks, key=lambda block: block.conditions):
        rows = [_common(block, series) | figure_rows(block)[0] for block in group]
        notes = {row["shortfall"] for row in rows}
        yield {"caption": describe(unpack(conditions)), "rows": rows, "note": notes.pop() if len(notes) == 1 else ""}


def strength_tables(blocks: list[Block], series: Tests) -> Iterator[dict[str, Any]]:
    strength = [block for block in blocks if block.kind != "values"]
    for (code, conditions), group in groupby(strength, key=lambda block: (block.code, block.conditions)):
        pair = sorted(group, key=lambda block: not block.adopted)
        points = next((block for block in pair if block.kind == "pooled"), None)
        charts = [figures.pooled_chart(points)] if points else []
        if points and points.principal:
            charts.append(figures.circles_chart(points, pair[0]))
        yield {
            "id": f"strength-{pair[0].slug}",
            "slug": pair[0].slug,
            "title": wording.ENVELOPE[code].title,
            "short": wording.short(pair[0], strength),
            "caption": wording.caption(conditions),
            "procedures": [_procedure(block, pair, series) for block in pair],
            "heterogeneous": any(block.summary.has("heterogeneous") for block in pair),
            "figures": [figure(chart) for chart in charts],
            "figures_id": f"figures-{pair[0].slug}",
        }


def _procedure(block: Block, pair: list[Block], series: Tests) -> dict[str, Any]:
    values, step, row = block.summary.values, wording.stress_step(block), _common(block, series)
    for other in (other for other in pair if other is not block):
        dropped = other.manual if other.kind == "pooled" else other.summary.excluded
        counted = {pk for position, pk in enumerate(block.series) if position not in block.summary.excluded}
        shared = sorted(counted & {other.series[position] for position in dropped} & series.keys())
        if names := ", ".join(str(series[pk].sample) for pk in shared):
            row["remarks"].append(f"{_STILL_COUNTED[block.kind]}: {names}.")
    if "sigma_min_mpa" in values:
        row["range"] = "–".join(show(values[f"sigma_{end}_mpa"], step) for end in ("min", "max"))
        row["scatter"] = show(values["s_sigma1_mpa" if block.principal else "s_tau_mpa"], wording.finer(step))
        row["gamma_g"] = [show(values.get("gamma_g" + ending), "0.001") for ending in _endings(block)]
    return row | {
        "title": wording.procedure(block),
        "adopted": block.adopted and len(pair) > 1,
        "rows": figure_rows(block),
        "symbols": wording.stress_symbols(block),
    }


def exclusion_rows(exclusions: Iterable[Exclusion], blocks: list[Block]) -> Iterator[dict[str, Any]]:
    """An exclusion outlives changes to its journal, so each says if its result has changed or gone."""
    for exclusion in exclusions:
        remark = ""
        if exclusion.code:
            now = [
                markup.plain(wording.member_text(block, member))
                for block in blocks
                if (block.code, block.conditions) == (exclusion.code, exclusion.conditions)
                and (member := block.member(exclusion.series_id, exclusion.specimen))
            ]
            if not now:
                remark = "Такого результата сейчас нет среди учитываемых."
            elif now[0] != exclusion.shown:
                remark = f"После исключения результат изменился, теперь {now[0]}. Он по-прежнему исключён."
        yield {"exclusion": exclusion, "remark": remark}

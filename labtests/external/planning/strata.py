"""A file's strata against those of each borehole."""

from collections import defaultdict
from collections.abc import Container, Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from projects.keys import tidy
from projects.models import Borehole, Element, Sample, Stratum
from projects.strata import MOST_STRATA

from .. import mapping
from ..kinds import Cells
from ..parser import place
from ..reading import Content
from . import blanks
from .boreholes import check_bottom
from .work import Work, assign

KIND = "Слои"
_BY_HAND = "они введены или исправлены вручную; чтобы взять их из файла, удалите их"


class Layer(NamedTuple):
    line: int
    stratum: Stratum
    others: Cells


def plan_strata(work: Work, content: Content, approved: Iterable[Sample]) -> None:
    stored: dict[int, list[Stratum]] = defaultdict(list)
    for stratum in Stratum.objects.filter(borehole__site=work.site).select_related("element"):
        stored[stratum.borehole_id].append(stratum)
    following: dict[int, list[Sample]] = defaultdict(list)
    for sample in approved:
        if not sample.element_by_hand:
            following[sample.borehole_id].append(sample)
    by_hand = {name for name, hole in work.boreholes.items() if stored[hole.pk] and work.edits.has_strata_by_hand(hole)}
    layers = _layers(work, content, by_hand)
    for name, borehole in work.boreholes.items():
        for stratum in stored[borehole.pk]:
            stratum.borehole = borehole
        if name in by_hand and any(_is_new(layer.stratum, stored[borehole.pk]) for layer in layers[name]):
            _keep(work, borehole, layers[name], _BY_HAND)
            layers[name] = []
        work.strata[name] = _merge(work, name, layers[name], stored[borehole.pk], following[borehole.pk])
        if deepest := max(work.strata[name], key=lambda stratum: stratum.bottom_m, default=None):
            check_bottom(work, content, name, deepest.bottom_m, f"Слой {deepest.depths} м")


def _layers(work: Work, content: Content, by_hand: Container[str]) -> dict[str, list[Layer]]:
    """Those of the boreholes `by_hand` are only compared, so they need not fit a depth that was corrected too."""
    layers: dict[str, list[Layer]] = defaultdict(list)
    for (name, top, bottom), (line, cells) in sorted(content.strata.items(), key=lambda item: Decimal(item[0][1])):
        if name not in work.boreholes:
            continue
        if len(layers[name]) == MOST_STRATA:
            work.error("GEOL", line, "GEOL_TOP", f"В выработке может быть не больше {MOST_STRATA} слоёв.")
            continue
        if top == bottom:
            work.warn(place("GEOL", line), "Слой нулевой мощности пропущен.")
            continue
        values = mapping.values_of(cells | {"GEOL_TOP": top, "GEOL_BASE": bottom}, mapping.OF_STRATUM)
        stratum = blanks.new(Stratum, **values)
        stratum.borehole = work.boreholes[name]
        if "GEOL_ELEM" in cells:
            stratum.element = work.element(cells["GEOL_ELEM"], ("GEOL", line), "GEOL_ELEM")
        if name not in by_hand and not work.check(stratum, ("GEOL", line), mapping.OF_STRATUM):
            continue
        if layers[name] and _overlap((above := layers[name][-1]).stratum, stratum):
            message = f"Слой перекрывает слой {above.stratum.depths} м из строки {above.line}."
            work.error("GEOL", line, "GEOL_TOP", message)
            continue
        others = {key: text for key, text in cells.items() if key not in ("GEOL_DESC", "GEOL_ELEM")}
        layers[name].append(Layer(line, stratum, others))
    return layers


def _overlap(one: Stratum, other: Stratum) -> bool:
    return bool(one.top_m < other.bottom_m and other.top_m < one.bottom_m)


def _is_same(old: Stratum, new: Stratum) -> bool:
    """The same stratum, perhaps with a corrected boundary."""
    if (old.top_m, old.bottom_m) == (new.top_m, new.bottom_m):
        return True
    return _overlap(old, new) and bool(new.description) and tidy(old.description) == tidy(new.description)


def _is_new(new: Stratum, stored: Sequence[Stratum]) -> bool:
    """Whether it says anything that the stored strata do not."""
    return not any(
        (old.top_m, old.bottom_m) == (new.top_m, new.bottom_m)
        and new.element in (None, old.element)
        and tidy(new.description) in ("", tidy(old.description))
        for old in stored
    )


def _keep(work: Work, borehole: Borehole, layers: list[Layer], reason: str) -> None:
    work.note(KIND, str(borehole), "kept", reason)
    work.warn(place("GEOL", layers[0].line), f"Слои выработки «{borehole}» оставлены как есть: {reason}.")


def _merge(work: Work, name: str, layers: list[Layer], stored: list[Stratum], approved: list[Sample]) -> list[Stratum]:
    """Stored strata give way to those of the file that they overlap, and otherwise stay."""
    borehole, rest = work.boreholes[name], list(stored)
    pairs: list[tuple[Layer, Stratum | None]] = []
    for layer in layers:
        if old := next((stratum for stratum in rest if _is_same(stratum, layer.stratum)), None):
            rest.remove(old)
            layer.stratum.element = layer.stratum.element or old.element
        pairs.append((layer, old))
    displaced = [old for old in rest if any(_overlap(old, layer.stratum) for layer in layers)]
    staying = [old for old in rest if old not in displaced]
    after = [*staying, *(layer.stratum for layer in layers)]
    if reason := _reason_to_keep(displaced, approved, after) if layers else "":
        _keep(work, borehole, layers, reason)
        return stored
    for old in displaced:
        work.removed.append(old)
        work.note(KIND, str(old), "changed", "удаляется: его место занимают слои из файла")
        work.warn(str(borehole), f"Слой {old.depths} м удаляется: его место занимают слои из файла.")
    _store(work, name, borehole, pairs)
    return after


def _reason_to_keep(displaced: Sequence[Stratum], approved: Sequence[Sample], after: Sequence[Stratum]) -> str:
    for old in displaced:
        if old.element:
            return f"пропал бы слой {old.depths} м, отнесённый к {old.element}"
    for sample in approved:
        if element_among(sample, after) != sample.element:
            return f"проба {sample} с утверждёнными испытаниями перешла бы в другой ИГЭ"
    return ""


def _store(work: Work, name: str, borehole: Borehole, pairs: list[tuple[Layer, Stratum | None]]) -> None:
    held = work.log_of(borehole).strata
    logged = dict(held)
    for (_, new, others), old in pairs:
        key, changes = mapping.stratum_key(new.top_m, new.bottom_m), ""
        if old:
            values = {"top_m": new.top_m, "bottom_m": new.bottom_m, "element": new.element}
            # The grid of strata joins lines, which is no difference.
            if new.description and tidy(new.description) != tidy(old.description):
                values["description"] = new.description
            changes = assign(old, values)
        if cells := (held.get(key, {}) if old else {}) | others:
            logged[key] = cells
        work.settle(KIND, old or new, changes, also=logged.get(key) != held.get(key))
    if logged != held:
        work.new_strata[name] = logged


def element_among(sample: Sample, strata: Sequence[Stratum]) -> Element | None:
    stratum = sample.stratum_among(strata)
    return stratum.element if stratum else None

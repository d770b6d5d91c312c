"""A row's values as journals, and what their calculation says of them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from ... import markup
from ...bulk import Journal, in_order
from ...computing import Outcome
from ...gost.catalogue import CATALOGUE
from ...gost.methods.direct_shear.inputs import DRAINED, QUICK
from ...gost.numbers import show
from ..format import Plan, Remark
from .entry import Entry
from .senses import DERIVED, MEASURED, Sense

Identity = tuple[Any, ...]
_ROUTINE_FINDINGS = ("no_limits", "no_moisture", "no_porosity", "not_plastic", "no_diameter", "reported")
_OF_THE_LINE = ("too_few_specimens", "negative_friction", "negative_cohesion", "implausible_strength")
_CONDITIONS: dict[str, dict[str, Any]] = {
    "physical": {"state": "natural"},
    "grading": {"state": "natural"},
    "direct_shear": {"state": "natural", "scheme": DRAINED},
    "reported": dict.fromkeys(("state", "test", "scheme", "range_mpa", "pressure_mpa")),
}


def identity(method: str, params: Mapping[str, Any]) -> Identity:
    """Equal for journals of one sample that tell of the same test."""
    return method, *(str(params.get(key, usual)) for key, usual in _CONDITIONS.get(method, {}).items())


@dataclass(slots=True)
class Found:
    """`journal` is None where the row has nothing for it. `senses` are its columns, the blank ones too."""

    method: str
    conditions: dict[str, Any]
    senses: list[Sense] = field(default_factory=list)
    journal: Journal | None = None


def _home(sense: Sense) -> tuple[str, Sense]:
    """The method of a column's journal, and the conditions that tell that journal from others."""
    if sense.field in MEASURED or sense.field == "fraction":
        return "physical" if sense.field in MEASURED else "grading", Sense("", sense.state)
    if sense.field == "tau_mpa":
        return "direct_shear", Sense("", sense.state, "", DRAINED if sense.scheme == "drained" else QUICK)
    return "reported", Sense("", *sense[1:])


@lru_cache(maxsize=64)
def _layout(senses: tuple[Sense, ...]) -> list[Found]:
    """The journals that a row with these columns may have. Most rows of a table have the same."""
    found: dict[tuple[str, Sense], Found] = {}
    for sense in senses:
        if sense.field not in DERIVED:
            method, (_, state, test, scheme, span, pressure) = home = _home(sense)
            if home not in found:
                named = {"state": state, "test": test, "scheme": scheme, "range_mpa": span and list(span)}
                conditions = {key: value for key, value in named.items() if value}
                found[home] = Found(method, conditions | ({} if pressure is None else {"pressure_mpa": pressure}))
            found[home].senses.append(sense)
    return sorted(found.values(), key=lambda item: in_order({"method": item.method}))


def journals_of(entry: Entry) -> list[Found]:
    found = [Found(item.method, item.conditions, list(item.senses)) for item in _layout(tuple(entry.values))]
    for item in found:
        # With a refused cell the rest would be judged as if that one were blank.
        if item.method != "grading" or "fraction" not in entry.bad:
            item.journal = _journal(item, entry.values)
    return found


def _journal(item: Found, values: Mapping[Sense, float | None]) -> Journal | None:
    given = {sense: value for sense in item.senses if (value := values[sense]) is not None}
    if not given:
        return None
    journal: Journal = {"method": item.method, "params": dict(item.conditions), "specimens": []}
    if item.method == "grading":
        # Blanks among the fractions are zeros. Blanks after the last one mean that the finest was not divided.
        item.senses.sort(key=lambda sense: sense.span or (), reverse=True)
        kept = item.senses[: max(map(item.senses.index, given)) + 1]
        sizes = [*(sense.span[0] for sense in kept[:-1] if sense.span), 0.0]
        readings = {"fractions_size_mm": sizes, "fractions_pct": [given.get(sense, 0.0) for sense in kept]}
        journal["specimens"] = [{"params": {}, "readings": readings}]
    elif item.method == "direct_shear":
        item.senses = sorted(given, key=lambda sense: sense.pressure or 0)
        points = ({"normal_stress_mpa": sense.pressure, "shear_stress_mpa": given[sense]} for sense in item.senses)
        journal["specimens"] = [{"params": point, "readings": {}} for point in points]
    else:
        journal["params"] |= {sense.field: value for sense, value in given.items()}
    return journal


def _sense_at(item: Found, path: str) -> Sense:
    match path.split("."):
        case ["params", code] if named := [sense for sense in item.senses if sense.field == code]:
            return named[0]
        case ["specimens", _, "readings", _, place] | ["specimens", place, "params", _]:
            return item.senses[int(place)]
    return item.senses[0]


def check(entry: Entry, item: Found, outcome: Outcome, plan: Plan[Any]) -> None:
    """Refuse impossible values. Warn of unlikely ones, and of derived values that are not the laboratory's."""
    for error in outcome.errors:
        plan.errors.append(Remark(entry.where(_sense_at(item, error["where"])), markup.plain(error["message"])))
    given = item.journal["params"] if item.journal else {}
    if given.get("c_mpa") == 0 == given.get("phi_deg", given.get("tan_phi")):
        message = "И сцепление, и трение равны нулю. Если их не определяли, поставьте прочерки."
        plan.errors.append(Remark(entry.where(_sense_at(item, "params.c_mpa")), message))
    if result := outcome.result:
        # A shear journal that holds only σ and τ lacks most of what its standard asks to be recorded.
        unusual = (
            finding
            for finding in result.findings
            if finding.code not in _ROUTINE_FINDINGS and (item.method != "direct_shear" or finding.code in _OF_THE_LINE)
        )
        plan.warnings += [Remark(entry.where(), markup.plain(finding.message)) for finding in unusual]
        if item.method == "physical":
            plan.warnings += _disagreements(entry, item.conditions["state"], result.values)


def _disagreements(entry: Entry, state: str, computed: Mapping[str, float]) -> Iterator[Remark]:
    for code, allowed in DERIVED.items():
        sense = Sense(code, state)
        theirs, ours = entry.values.get(sense), computed.get(code)
        if theirs is not None and ours is not None and abs(ours - theirs) > allowed:
            shown = show(ours, CATALOGUE[code].step)
            message = f"В файле {show(theirs)}, а по измеренным значениям выходит {shown}. Принят расчёт."
            yield Remark(entry.where(sense), message)

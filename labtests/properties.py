"""What is known about a sample from all its tests: its physical properties and its GOST 25100 name."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from statistics import fmean
from typing import Any

from projects.keys import fold
from projects.models import Sample

from .gost.catalogue import unpack
from .gost.methods import METHODS, TESTS
from .gost.naming import full_name
from .gost.result import Result
from .models import COUNTED, Calculation, Characteristic, Properties, Series, Status

DESCRIBING = [name for name, method in METHODS.items() if method.describes_sample]
# Where several series give one of these, the least favourable names the soil.
_QUALIFIERS: dict[str, Callable[[Iterable[float]], float]] = {
    "eps_sw0": max,
    "eps_sl": max,
    "k_sof": min,
    "rc_mpa": min,
}
_ROCK_METHODS = ("point_load", "rock_triaxial")


def sample_facts(sample: Sample) -> dict[str, Any]:
    """What a journal may inherit."""
    return facts_of(sample, Properties.objects.filter(sample=sample).first())


def facts_of(sample: Sample, properties: Properties | None) -> dict[str, Any]:
    facts = {}
    if properties:
        facts = properties.values | dict.fromkeys(properties.traits, True) | {"soil_type": properties.soil_type}
    own = {"structure": sample.structure, "depth_m": float(sample.depth_m)}
    return {key: value for key, value in (facts | own).items() if value != ""}


def sources(sample: Sample) -> list[Series]:
    """The series that describe the sample in its natural state."""
    rows = sample.series.filter(method__in=DESCRIBING).exclude(status=Status.CANCELLED).order_by("pk")
    return [series for series in rows if series.params.get("state", "natural") == "natural"]


def refresh(sample: Sample) -> set[str]:
    """Store them afresh. Returns the facts that have changed."""
    before = sample_facts(sample)
    stored = Calculation.objects.filter(series__in=sources(sample)).values_list("result", flat=True)
    properties = describe(sample, map(Result.model_validate, filter(None, stored)), *_from_mechanical_tests(sample))
    if properties:
        properties.save()
    else:
        Properties.objects.filter(sample=sample).delete()
    after = facts_of(sample, properties)
    return {key for key in before | after if before.get(key) != after.get(key)}


def describe(
    sample: Sample, results: Iterable[Result], qualifiers: dict[str, float] | None = None, is_rock: bool = False
) -> Properties | None:
    """From the results that describe it in its natural state. Not saved."""
    values: dict[str, float] = {}
    traits: dict[str, str] = {}
    for result in results:
        values, traits = values | result.values, traits | result.traits
    name = full_name(values | (qualifiers or {}), traits | ({"rock": "yes"} if is_rock else {}))
    shown = sample.soil_name or (name.text if name else "")
    if not values and not shown:
        return None
    return Properties(
        sample=sample,
        values=values,
        name=shown,
        words=[dict(vars(word)) for word in name.words] if name else [],
        traits=[trait for trait, value in traits.items() if value == "yes"],
        soil_type=(name and name.soil_type) or "",
        search_key=fold(shown),
    )


def _from_mechanical_tests(sample: Sample) -> tuple[dict[str, float], bool]:
    """Only counted results qualify a name: a swelling test that is still running would call any clay non-swelling.

    Reported values do not, because the name goes into protocols.
    """
    counted = sample.series.filter(status__in=COUNTED, method__in=TESTS).exclude(method__in=DESCRIBING)
    is_rock = any(series.method in _ROCK_METHODS or series.params.get("soil") == "semi_rock" for series in counted)
    found: dict[str, dict[int, list[float]]] = defaultdict(lambda: defaultdict(list))
    for row in Characteristic.objects.filter(series__in=counted, code__in=_QUALIFIERS):
        conditions = unpack(row.conditions)
        if conditions.get("structure") != "disturbed" and (
            row.code != "rc_mpa" or conditions.get("state") == "saturated"
        ):
            found[row.code][row.series_id].append(row.value)
    values = {code: _QUALIFIERS[code](map(fmean, by_series.values())) for code, by_series in found.items()}
    return {"rc_saturated_mpa" if code == "rc_mpa" else code: value for code, value in values.items()}, is_rock

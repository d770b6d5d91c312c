"""The name of a soil by GOST 25100-2020. The bounds come from secondary sources: see `rules`."""

from functools import lru_cache

from ..numbers import show
from .clay import clay_name, clay_soil, is_plastic
from .granular import coarse_soil, sand
from .qualifiers import ORGANIC_SOIL_PCT, frost
from .words import SOIL_TYPES, Class, Name, Scale, Traits, Values, Word, percent

__all__ = ["SOIL_TYPES", "Name", "Word", "clay_name", "full_name", "is_plastic"]

_STRENGTH = Scale(
    "rc_saturated_mpa",
    "R_{c}",
    "0.01",
    "МПа",
    (
        Class("очень низкой прочности", 1, below=True),
        Class("низкой прочности", 3, below=True),
        Class("пониженной прочности", 5, below=True),
        Class("малопрочный", 15, below=True),
        Class("средней прочности", 50, below=True),
        Class("прочный", 120, below=True),
        Class("очень прочный"),
    ),
)
_SOFTENING = Scale("k_sof", "K_{sof}", "0.01", "", (Class("размягчаемый", 0.75, below=True), Class("неразмягчаемый")))


def full_name(values: Values, traits: Traits) -> Name | None:
    """As much of the name as is known, or None if not even the kind of soil is.

    `values` are by catalogue code, with `rc_saturated_mpa` for Rc of saturated specimens. Of the `traits`, `rock`,
    `non_plastic`, `peaty`, `frozen` and `saline` are "yes" or absent; `particle_shape` is "rounded" or "angular".
    """
    return _named(tuple(values.items()), tuple(traits.items()))


@lru_cache(maxsize=16)  # a journal's result and its sample's properties ask for the same name in turn
def _named(numbers: tuple[tuple[str, float], ...], marks: tuple[tuple[str, str], ...]) -> Name | None:
    values, traits = dict(numbers), dict(marks)
    kinds = (_rock, _organic_soil, coarse_soil, clay_soil, sand)
    return next(filter(None, (kind(values, traits) for kind in kinds)), None)


def _rock(values: Values, traits: Traits) -> Name | None:
    if traits.get("rock") != "yes":
        return None
    noun = Word("Скальный грунт", "проба испытана методом для скальных грунтов")
    return Name.of(None, noun, _STRENGTH.word(values), _SOFTENING.word(values), *frost(values, traits))


def _organic_soil(values: Values, traits: Traits) -> Name | None:
    content = percent(values, "i_r_pct")
    if content is None or content < ORGANIC_SOIL_PCT:
        return None
    basis = f"I_{{r}} = {show(content, '0.1')} %: не менее {ORGANIC_SOIL_PCT}"
    peat = traits.get("peaty") == "yes"
    noun = Word("Торф", f"{basis}; органическое вещество — торф") if peat else Word("Органический грунт", basis)
    return Name.of(None, noun, *frost(values, traits))

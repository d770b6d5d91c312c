"""Clay soils: by plasticity, then grading and consistency."""

from ..numbers import round_to, show
from .qualifiers import COLLAPSE, SWELLING, frost, is_frozen, organic
from .words import SOIL_TYPES, Class, Name, Scale, Traits, Values, Word, by_shape, feminine, percent


def _by_plasticity(*classes: Class) -> Scale:
    return Scale("i_p_pct", "I_{P}", "0.1", "%", classes)


def _by_liquidity(*classes: Class) -> Scale:
    return Scale("i_l", "I_{L}", "0.01", "", (Class("твёрдый", 0, below=True), *classes, Class("текучий")))


_TYPE = _by_plasticity(Class("", 1, below=True), Class("sandy_loam", 7), Class("loam", 17), Class("clay"))
_WEIGHT = _by_plasticity(Class("", 7), Class("лёгкий", 12), Class("тяжёлый", 17), Class("лёгкий", 27), Class("тяжёлый"))
_SANDY_LOAM_CONSISTENCY = _by_liquidity(Class("пластичный", 1))
_CONSISTENCY = _by_liquidity(
    Class("полутвёрдый", 0.25),
    Class("тугопластичный", 0.5),
    Class("мягкопластичный", 0.75),
    Class("текучепластичный", 1),
)
_SANDY_LOAM_SANDINESS, _SANDINESS = (
    Scale("sand_pct", "частиц 2–0,05 мм", "0.1", "%", (Class("пылеватый", bound, below=True), Class("песчанистый")))
    for bound in (50, 40)
)
_FRAGMENTS = Scale(
    "coarser_2_pct",
    "частиц крупнее 2 мм",
    "0.1",
    "%",
    (Class("", 15, below=True), Class("few", 25), Class("many", 50), Class("")),
)
# By how many fragments there are and whether most of them exceed 10 mm: rounded, angular.
_FRAGMENT_WORDS = {
    ("few", True): ("с галькой", "со щебнем"),
    ("few", False): ("с гравием", "с дресвой"),
    ("many", True): ("галечниковый", "щебенистый"),
    ("many", False): ("гравелистый", "дресвяный"),
}


def clay_name(i_p_pct: float, i_l: float | None) -> Name | None:
    """None for a soil that is not plastic. Without IL the name has no consistency."""
    return clay_soil({"i_p_pct": i_p_pct} | ({} if i_l is None else {"i_l": i_l}), {})


def is_plastic(i_p_pct: float) -> bool:
    return _TYPE.word({"i_p_pct": i_p_pct}) is not None


def clay_soil(values: Values, traits: Traits) -> Name | None:
    kind = _TYPE.word(values)
    if kind is None:
        return None
    soil_type = kind.text
    consistency = (_SANDY_LOAM_CONSISTENCY if soil_type == "sandy_loam" else _CONSISTENCY).word(values)
    words = [
        _WEIGHT.word(values),
        _sandiness(soil_type, values),
        _fragments("many", values, traits),
        None if is_frozen(traits) else consistency,
        *frost(values, traits),
        SWELLING.word(values),
        COLLAPSE.word(values),
        organic(values, traits, mineral_to_pct=5),
        _fragments("few", values, traits),
    ]
    if soil_type != "loam":
        words, consistency = list(map(feminine, words)), feminine(consistency)
    if consistency and is_frozen(traits):
        words.append(Word(f"(при оттаивании {consistency.text})", consistency.basis))
    return Name.of(soil_type, Word(SOIL_TYPES[soil_type].capitalize(), kind.basis), *words)


def _sandiness(soil_type: str, values: Values) -> Word | None:
    if round_to(values["i_p_pct"], "0.1") > 27:  # heavy clay is not divided
        return None
    return (_SANDY_LOAM_SANDINESS if soil_type == "sandy_loam" else _SANDINESS).word(values)


def _fragments(amount: str, values: Values, traits: Traits) -> Word | None:
    found, large = _FRAGMENTS.word(values), percent(values, "coarser_10_pct")
    if found is None or found.text != amount or large is None:
        return None
    mostly_large = large > round_to(values["coarser_2_pct"], "0.1") / 2
    shape = by_shape(*_FRAGMENT_WORDS[amount, mostly_large], traits)
    size = f"крупнее 10 мм — {show(large, '0.1')} %, {'больше' if mostly_large else 'не больше'} половины обломков"
    return Word(shape.text, f"{found.basis}; {size}; {shape.basis}")

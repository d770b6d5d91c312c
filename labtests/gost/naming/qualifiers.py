"""The words that more than one kind of soil may take."""

from .words import Class, Scale, Traits, Values, Word

ORGANIC_SOIL_PCT = 50

SWELLING = Scale(
    "eps_sw0",
    "ε_{sw0}",
    "0.001",
    "",
    (
        Class("ненабухающий", 0.04, below=True),
        Class("слабонабухающий", 0.08),
        Class("средненабухающий", 0.12),
        Class("сильнонабухающий"),
    ),
)
COLLAPSE = Scale(
    "eps_sl",
    "ε_{sl}",
    "0.001",
    "",
    (
        Class("непросадочный", 0.01, below=True),
        Class("слабопросадочный", 0.03),
        Class("среднепросадочный", 0.07),
        Class("сильнопросадочный", 0.12),
        Class("чрезвычайно просадочный"),
    ),
)
_ICE = Scale(
    "i_i",
    "i_{i}",
    "0.01",
    "",
    (Class("нельдистый", 0.03), Class("слабольдистый", 0.2), Class("льдистый", 0.4), Class("сильнольдистый")),
)
_ORGANIC = (
    Class("с низким содержанием органического вещества", 30),
    Class("с высоким содержанием органического вещества", ORGANIC_SOIL_PCT, below=True),
)
_PEATY = (
    Class("слабозаторфованный", 25),
    Class("среднезаторфованный", 40),
    Class("сильнозаторфованный", ORGANIC_SOIL_PCT, below=True),
)


def is_frozen(traits: Traits) -> bool:
    return traits.get("frozen") == "yes"


def frost(values: Values, traits: Traits) -> list[Word | None]:
    marked = (("frozen", "мёрзлый"), ("saline", "засоленный"))
    frozen, saline = (
        Word(text, "по журналу физических свойств") if traits.get(key) == "yes" else None for key, text in marked
    )
    return [frozen, _ICE.word(values), saline]


def organic(values: Values, traits: Traits, *, mineral_to_pct: float) -> Word | None:
    richer = _PEATY if traits.get("peaty") == "yes" else _ORGANIC
    classes = (Class("", mineral_to_pct), Class("с примесью органического вещества", 10), *richer, Class(""))
    return Scale("i_r_pct", "I_{r}", "0.1", "%", classes).word(values)

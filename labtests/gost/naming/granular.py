"""Coarse soils and sands: by grading."""

from ..numbers import round_to, show
from .qualifiers import frost, is_frozen, organic
from .words import Class, Name, Scale, Traits, Values, Word, by_shape, percent

# The program's own: how clean a soil must be to pass for a sand with no test of plasticity.
MOST_FINES_PCT = 20
MOST_CLAY_PCT = 3

_COARSE = (
    ("coarser_200_pct", 200, "Валунный", "Глыбовый"),
    ("coarser_10_pct", 10, "Галечниковый", "Щебенистый"),
    ("coarser_2_pct", 2, "Гравийный", "Дресвяный"),
)


def _coarser(code: str, size: str, *classes: Class) -> Scale:
    return Scale(code, f"частиц крупнее {size} мм", "0.1", "%", classes)


# The first that gives a word decides.
_GRADES = (
    _coarser("coarser_2_pct", "2", Class("", 25), Class("гравелистый")),
    _coarser("coarser_05_pct", "0,5", Class("", 50), Class("крупный")),
    _coarser("coarser_025_pct", "0,25", Class("", 50), Class("средней крупности")),
    _coarser("coarser_01_pct", "0,1", Class("пылеватый", 75, below=True), Class("мелкий")),
)
_VOID_RATIOS = {"мелкий": (0.6, 0.75), "пылеватый": (0.6, 0.8)}
_COARSER_VOID_RATIOS = (0.55, 0.7)
_SATURATION = Scale(
    "s_r",
    "S_{r}",
    "0.01",
    "",
    (Class("малой степени водонасыщения", 0.5), Class("средней степени водонасыщения", 0.8), Class("водонасыщенный")),
)
_UNIFORMITY = Scale("uniformity", "C_{u}", "0.1", "", (Class("однородный", 3), Class("неоднородный")))


def coarse_soil(values: Values, traits: Traits) -> Name | None:
    for code, size, rounded, angular in _COARSE:
        share = percent(values, code)
        if share is None or share <= 50:
            continue
        basis = f"частиц крупнее {size} мм — {show(share, '0.1')} %: свыше 50"
        if size == 2 and "coarser_10_pct" not in values:
            noun = Word("Крупнообломочный грунт", f"{basis}; содержание частиц крупнее 10 мм неизвестно")
        else:
            shape = by_shape(rounded, angular, traits)
            if size == 10 and "coarser_200_pct" not in values:
                basis += "; частицы крупнее 200 мм в пробе не выделены"
            noun = Word(f"{shape.text.capitalize()} грунт", f"{basis}; {shape.basis}")
        return Name.of(None, noun, _uniformity(values), _saturation(values, traits), *frost(values, traits))
    return None


def sand(values: Values, traits: Traits) -> Name | None:
    """For a soil that is neither coarse nor known to be plastic."""
    fragments, reason = percent(values, "coarser_2_pct"), _why_not_plastic(values, traits)
    if fragments is None or reason is None:
        return None
    grade = _grade(values)
    return Name.of(
        "sand",
        Word("Песок", f"частиц крупнее 2 мм — {show(fragments, '0.1')} %: не более 50; {reason}"),
        grade,
        _uniformity(values),
        _density(grade.text, values) if grade and not is_frozen(traits) else None,
        _saturation(values, traits),
        *frost(values, traits),
        organic(values, traits, mineral_to_pct=3),
    )


def _why_not_plastic(values: Values, traits: Traits) -> str | None:
    if "i_p_pct" in values:
        return f"I_{{P}} = {show(values['i_p_pct'], '0.1')} %: менее 1"
    if traits.get("non_plastic") == "yes":
        return "грунт отмечен как непластичный"
    if "coarser_01_pct" not in values or "w_l_pct" in values or "w_p_pct" in values or "limits_reversed" in traits:
        return None
    fines, clay = round_to(100 - values["coarser_01_pct"], "0.1"), percent(values, "clay_pct")
    if fines > MOST_FINES_PCT or (clay is not None and clay > MOST_CLAY_PCT):
        return None
    return (
        f"пластичность не определяли, но частиц мельче 0,1 мм — {show(fines, '0.1')} %: "
        f"не более {MOST_FINES_PCT} (порог программы, а не стандарта)"
    )


def _grade(values: Values) -> Word | None:
    for scale in _GRADES:
        if scale.code not in values:
            return None
        if word := scale.word(values):
            return word
    return None


def _density(grade: str, values: Values) -> Word | None:
    dense, medium = _VOID_RATIOS.get(grade, _COARSER_VOID_RATIOS)
    classes = (Class("плотный", dense), Class("средней плотности", medium), Class("рыхлый"))
    return Scale("e", "e", "0.01", "", classes).word(values)


def _saturation(values: Values, traits: Traits) -> Word | None:
    return None if is_frozen(traits) else _SATURATION.word(values)


def _uniformity(values: Values) -> Word | None:
    if "uniformity" in values or "d60_mm" not in values or values.get("coarser_01_pct", 100) >= 90:
        return _UNIFORMITY.word(values)
    # d10 lies below the finest sieve, which is enough to bound the ratio from below.
    least = round_to(values["d60_mm"] / 0.1, "0.1")
    basis = f"d_{{10}} менее 0,1 мм, поэтому C_{{u}} больше {show(least, '0.1')}: свыше 3"
    return Word("неоднородный", basis) if least > 3 else None

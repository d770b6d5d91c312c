import pytest

from labtests.gost.naming import full_name

NON_PLASTIC = {"non_plastic": "yes"}
ANGULAR, ROUNDED = {"particle_shape": "angular"}, {"particle_shape": "rounded"}


def coarser(*percents):
    """Than 10, 2, 0.5, 0.25 and 0.1 mm."""
    return {f"coarser_{size}_pct": value for size, value in zip(("10", "2", "05", "025", "01"), percents, strict=False)}


MEDIUM = coarser(0, 5, 30, 60, 92)


def text(values, traits=None):
    name = full_name(values, traits or {})
    return name and name.text


@pytest.mark.parametrize(
    ("values", "traits", "expected"),
    [
        ({"i_p_pct": 5, "sand_pct": 49.94}, {}, "Супесь пылеватая"),
        ({"i_p_pct": 5, "sand_pct": 50, "i_l": 1.1}, {}, "Супесь песчанистая текучая"),
        ({"i_p_pct": 14, "sand_pct": 40}, {}, "Суглинок тяжёлый песчанистый"),
        ({"i_p_pct": 27, "sand_pct": 39.9}, {}, "Глина лёгкая пылеватая"),
        ({"i_p_pct": 28, "sand_pct": 10}, {}, "Глина тяжёлая"),
        ({"i_p_pct": 9, **coarser(10, 14.9)}, ANGULAR, "Суглинок лёгкий"),
        ({"i_p_pct": 9, "i_l": 0, **coarser(10, 15)}, ANGULAR, "Суглинок лёгкий полутвёрдый со щебнем"),
        ({"i_p_pct": 5, **coarser(12.5, 25)}, {}, "Супесь с гравием (с дресвой)"),
        ({"i_p_pct": 5, **coarser(20, 25.1)}, {}, "Супесь галечниковая (щебенистая)"),
        ({"i_p_pct": 20, **coarser(5, 50)}, ROUNDED, "Глина лёгкая гравелистая"),
        ({"i_p_pct": 9, "i_r_pct": 5}, {}, "Суглинок лёгкий"),
        ({"i_p_pct": 5, "i_r_pct": 10}, {"peaty": "yes"}, "Супесь с примесью органического вещества"),
        ({"i_p_pct": 5, "i_r_pct": 30}, {}, "Супесь с низким содержанием органического вещества"),
        ({"i_p_pct": 5, "i_r_pct": 49.9}, {}, "Супесь с высоким содержанием органического вещества"),
        ({"i_p_pct": 5, "i_r_pct": 40}, {"peaty": "yes"}, "Супесь среднезаторфованная"),
        ({"i_p_pct": 5, "i_r_pct": 50}, {}, "Органический грунт"),
        ({"i_r_pct": 80}, {"peaty": "yes"}, "Торф"),
        ({"i_p_pct": 30, "eps_sw0": 0.04, "eps_sl": 0}, {}, "Глина тяжёлая слабонабухающая непросадочная"),
        ({"i_p_pct": 9, "eps_sw0": 0.039, "eps_sl": 0.07}, {}, "Суглинок лёгкий ненабухающий среднепросадочный"),
        ({"i_p_pct": 5, "eps_sl": 0.121}, {}, "Супесь чрезвычайно просадочная"),
        (
            {"i_p_pct": 5, "i_l": 2, "i_i": 0.2},
            {"frozen": "yes"},
            "Супесь мёрзлая слабольдистая (при оттаивании текучая)",
        ),
    ],
)
def test_clay_and_organic_soils(values, traits, expected):
    assert text(values, traits) == expected


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        (coarser(0, 25.1), "Песок гравелистый"),
        (coarser(0, 25), "Песок"),
        (coarser(0, 25, 50.1), "Песок крупный"),
        (coarser(0, 0, 50, 50, 75) | {"e": 0.6}, "Песок мелкий плотный"),
        (coarser(0, 0, 5, 20, 74.9) | {"e": 0.8}, "Песок пылеватый средней плотности"),
        (
            MEDIUM | {"e": 0.71, "s_r": 0.81, "uniformity": 3},
            "Песок средней крупности однородный рыхлый водонасыщенный",
        ),
        (MEDIUM | {"s_r": 0.5}, "Песок средней крупности малой степени водонасыщения"),
        (MEDIUM | {"i_r_pct": 3.1}, "Песок средней крупности с примесью органического вещества"),
    ],
)
def test_sands(values, expected):
    name = full_name(values, NON_PLASTIC)
    assert (name.text, name.soil_type) == (expected, "sand")


def test_without_a_test_of_plasticity_only_a_clean_soil_is_a_sand():
    assert "порог программы" in full_name(coarser(0, 5, 30, 60, 80), {}).words[0].basis
    assert text(coarser(0, 5, 30, 60, 79.9)) is None
    assert text(MEDIUM | {"clay_pct": 3.1}) is None
    assert text(MEDIUM | {"w_l_pct": 22}) is None
    assert text(MEDIUM, {"limits_reversed": "yes"}) is None
    assert text(MEDIUM | {"i_p_pct": 3}) == "Супесь"
    assert text(coarser(0, 0, 5, 20, 60) | {"i_p_pct": 0.9}) == "Песок пылеватый"


def test_d10_below_the_sieves_can_show_that_a_sand_is_not_uniform_but_never_that_it_is():
    assert text(coarser(0, 5, 30, 60, 85) | {"d60_mm": 0.4}) == "Песок средней крупности неоднородный"
    assert text(coarser(0, 0, 5, 30, 85) | {"d60_mm": 0.2}) == "Песок мелкий"


def test_coarse_soils_are_named_whatever_their_filler():
    assert text(coarser(51, 70) | {"i_p_pct": 9}) == "Галечниковый (щебенистый) грунт"
    assert text(coarser(50, 70) | {"s_r": 0.9}, ANGULAR) == "Дресвяный грунт водонасыщенный"
    assert text(coarser(80, 90) | {"coarser_200_pct": 55}, ROUNDED) == "Валунный грунт"
    assert text({"coarser_2_pct": 60}) == "Крупнообломочный грунт"
    assert full_name(coarser(51, 70) | {"i_p_pct": 9}, {}).soil_type is None


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ({}, ""),
        ({"rc_saturated_mpa": 0.99}, " очень низкой прочности"),
        ({"rc_saturated_mpa": 5, "k_sof": 0.74}, " малопрочный размягчаемый"),
        ({"rc_saturated_mpa": 15, "k_sof": 0.75}, " средней прочности неразмягчаемый"),
        ({"rc_saturated_mpa": 120}, " очень прочный"),
    ],
)
def test_rock(values, expected):
    assert text(values, {"rock": "yes"}) == "Скальный грунт" + expected


def test_a_strength_alone_makes_no_rock_and_nothing_is_guessed():
    assert text({"i_p_pct": 30, "rc_saturated_mpa": 0.4}) == "Глина тяжёлая"
    assert text({"rc_saturated_mpa": 30}) is None
    assert text({"e": 0.6, "s_r": 0.4}, NON_PLASTIC) is None


def test_each_word_says_what_decided_it():
    name = full_name({"i_p_pct": 14, "i_l": -0.2, "sand_pct": 45, "eps_sw0": 0.04}, {})
    assert [(word.text, word.basis) for word in name.words] == [
        ("Суглинок", "I_{P} = 14,0 %: свыше 7 до 17"),
        ("тяжёлый", "I_{P} = 14,0 %: свыше 12 до 17"),
        ("песчанистый", "частиц 2–0,05 мм — 45,0 %: не менее 40"),
        ("твёрдый", "I_{L} = −0,20: менее 0"),
        ("слабонабухающий", "ε_{sw0} = 0,040: от 0,04 до 0,08"),
    ]

import pytest
from pydantic import ValidationError

from labtests.gost.methods.direct_shear.inputs import Readings
from labtests.gost.numbers import parse_number, round_to, show


@pytest.mark.parametrize(
    ("typed", "number"),
    [
        ("0,5", 0.5),
        (" .5 ", 0.5),
        ("1\xa0234,5", 1234.5),
        ("−2", -2),
        ("1,5E-3", 0.0015),
        (0, 0),
        ("", None),
        ("—", None),
    ],
)
def test_numbers_are_read_as_typed(typed, number):
    assert parse_number(typed) == number


@pytest.mark.parametrize(
    "typed", ["1,234.5", "1 2", "0,5 0,6", "nan", "inf", "1_0", "5 мм", True, [1], float("nan"), 10**400]
)
def test_anything_else_is_refused(typed):
    with pytest.raises(ValueError, match="число"):
        parse_number(typed)


@pytest.mark.parametrize(
    ("value", "step", "rounded"),
    [(2.675, "0.01", 2.68), (22.5, "1", 23), (-0.125, "0.01", -0.13), (5.125, "0.25", 5.25), (0.1 + 0.35, "0.1", 0.5)],
)
def test_halves_round_up_in_decimal(value, step, rounded):
    assert round_to(value, step) == rounded


def test_zero_is_shown_and_missing_is_a_dash():
    assert [show(value, "0.01") for value in (0, -0.001, None, -1.5)] == ["0,00", "0,00", "—", "−1,50"]


@pytest.mark.parametrize(
    "odd", [7, "0,5", "", None, "-", " 1 ", "1e2", "1,2,3", "nan", float("nan"), True, -5, 1e-200, 10**400]
)
def test_a_long_column_is_read_exactly_as_a_short_one(odd):
    def read(length):
        try:
            return Readings(displacement_mm=[odd, *["1,5"] * length]).displacement_mm[:2]
        except ValidationError as error:
            return [(item["loc"], item["msg"]) for item in error.errors()]

    assert read(1000) == read(1)

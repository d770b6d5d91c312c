import numpy as np
import pytest

from labtests.gost.stabilisation import Times, increment, stabilised, table_5_3

MINUTES, STRAIN = np.array([0, 60, 300.0]), np.array([0, 0.01, 0.0108])


def test_the_increment_is_interpolated_and_has_no_sign():
    # The last 2 h are half of the 240 min that added 0.0008.
    assert increment(MINUTES, STRAIN, 2) == pytest.approx(0.0004)
    assert increment(MINUTES, -STRAIN, 2) == pytest.approx(0.0004)
    assert increment(MINUTES, STRAIN, 6) is None


@pytest.mark.parametrize(("hours", "verdict"), [(2.5, True), (3, False), (6, False), (None, None)])
def test_verdicts(hours, verdict):
    assert stabilised(MINUTES, STRAIN, hours) is verdict


def test_one_reading_tells_nothing():
    assert stabilised(MINUTES[:1], STRAIN[:1], 3) is None


@pytest.mark.parametrize(
    ("soil", "times"),
    [
        (("sand",), Times(5, 0.5)),
        (("loam", 11.9), Times(30, 6)),
        (("loam", 11.96), Times(30, 12)),
        (("clay", 21), Times(30, 12)),
        (("clay",), Times(30, 18)),
        (("clay", 30, "swelling"), Times(30, 18)),
        (("loam", 14, "collapsible"), Times(30, 3)),
        ((None, None, "organomineral"), Times(60, 24)),
        ((None,), None),
    ],
)
def test_table_5_3(soil, times):
    assert table_5_3(*soil) == times

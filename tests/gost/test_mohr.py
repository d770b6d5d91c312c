import pytest

from labtests.gost import mohr
from labtests.gost.catalogue import PEAK, RESIDUAL
from labtests.gost.result import Result

from .helpers import codes

# σ1 = 4·σ3 + 0.2, so tg φ = 3/4 and c = 0.2/4.
EXACT = [(0.1, 0.6), (0.2, 1.0), (0.3, 1.4)]


def fitted(pairs, envelope=PEAK, **options):
    result = Result()
    return mohr.fit(pairs, envelope, result, "5.3.7.5", **options), result


def test_phi_and_c_from_n_and_m():
    assert fitted(EXACT)[1].values == pytest.approx({"phi_deg": 36.8699, "c_mpa": 0.05, "tan_phi": 0.75}, rel=1e-5)


def test_the_caller_chooses_the_codes_and_the_rounding():
    rounded = fitted(EXACT, RESIDUAL, phi_step="0.1", c_step="0.1")[1].rounded
    assert rounded == {"phi_r_deg": 36.9, "c_r_mpa": 0.1, "tan_phi_r": 0.75}


def test_a_negative_m_is_refitted_through_the_origin():
    # Freely, σ1 = 4·σ3 − 0.1. Through the origin, N = (0.03 + 0.14 + 0.33)/0.14.
    line, result = fitted([(0.1, 0.3), (0.2, 0.7), (0.3, 1.1)])
    assert (line.n, line.c, codes(result)) == (pytest.approx(0.5 / 0.14), 0, {"negative_cohesion"})


def test_equal_circles_have_no_friction():
    line, _ = fitted([(0.1, 0.2), (0.2, 0.3), (0.3, 0.4)])
    assert (line.phi, line.c) == pytest.approx((0, 0.05))


@pytest.mark.parametrize(
    ("pairs", "code"),
    [
        ([], "too_few_specimens"),
        ([(0.1, 0.6), (0.101, 0.62), (0.3, 1.4)], "too_few_specimens"),
        ([(0.1, 0.6), (0.2, 0.65), (0.3, 0.7)], "negative_friction"),
    ],
)
def test_no_line(pairs, code):
    line, result = fitted(pairs)
    assert (line, result.values, codes(result)) == (None, {}, {code})


def test_the_envelope_touches_the_circles():
    families = [mohr.Family(EXACT, fitted(EXACT)[0])]
    *circles, _ = mohr.circles_chart(families, effective=True).traces
    for circle in circles:
        gap = min(0.75 * x + 0.05 - y for x, y in zip(circle.x, circle.y, strict=True))
        assert gap == pytest.approx(0, abs=3e-4)
    assert mohr.principal_chart(families).traces[1].y == pytest.approx([0.2, 1.4])

import math

import numpy as np
import pytest

from labtests.gost.methods import calculate

from .helpers import codes, refusal

MOISTURES = [0.4, 0.35, 0.3, 0.25, 0.2, 0.12, 0.08, 0.04, 0]


def bent(w):
    return 70 + 5 * w + 125 * np.maximum(w - 0.16, 0)


def journal(w=MOISTURES, volume=bent, readings=(), params=(), **own):
    """100 g of dry soil in a cylinder three times as wide as it is high."""
    w = np.array(w)
    height = (4000 * volume(w) / (9 * math.pi)) ** (1 / 3)
    columns = {"mass_g": (100 + 100 * w).tolist(), "height_mm": height.tolist(), "diameter_mm": (3 * height).tolist()}
    specimen = {"params": {"dry_mass_g": 100} | own, "readings": columns | dict(readings)}
    return {"method": "shrinkage", "params": dict(params), "specimens": [specimen]}


def values(tested):
    return calculate(tested).specimens[0].values


def test_three_shrinkages():
    diameters = {"diameter_mm": [], "diameter_1_mm": [80, 71], "diameter_2_mm": [80, 72], "diameter_3_mm": [80, 73]}
    tested = journal([0.4, 0], readings={"height_mm": [25, 20], "mass_g": [190, 150]} | diameters, tare_g=50)
    # 5/25; 8/80; 1 − 0.8·0.9²
    assert values(tested) == pytest.approx(
        {"shrinkage_height": 0.2, "shrinkage_diameter": 0.1, "shrinkage_volume": 0.352}
    )
    columns = calculate(tested).specimens[0].columns
    assert (columns["w"][0], columns["volume_cm3"][0]) == pytest.approx((0.4, 40 * math.pi))


def test_a_paste_starts_from_its_ring():
    readings, paste = {"height_mm": [24, 20], "diameter_mm": [79, 72]}, {"structure": "disturbed", "w_l_pct": 33}
    tested = journal([0.4, 0], readings=readings, params=paste, height_mm=25, diameter_mm=80)
    assert values(tested)["shrinkage_volume"] == pytest.approx(0.352)
    assert "paste_moisture" not in codes(calculate(tested))
    assert {"paste_moisture", "no_ring"} <= codes(calculate(journal(params=paste | {"w_l_pct": 38})))


@pytest.mark.parametrize("w", [MOISTURES, [0.4, 0.25, 0.1, 0], [0.4, 0.3, 0.2, 0.16, 0.1, 0.1, 0, 0]])
def test_the_knee_of_two_lines(w):
    assert values(journal(w))["w_shrinkage"] == pytest.approx(0.16)


def test_a_flat_start_belongs_to_neither_branch():
    tested = journal(np.linspace(0.5, 0, 26), lambda w: bent(np.minimum(w, 0.38)))
    assert values(tested)["w_shrinkage"] == pytest.approx(0.16)


@pytest.mark.parametrize("count", [15, 40, 5000])
@pytest.mark.parametrize("seed", range(4))
def test_a_rounded_and_noisy_knee(count, seed):
    noise = np.random.default_rng(seed).normal(0, 0.2, count)
    tested = journal(np.linspace(0.4, 0, count), lambda w: 70 + 5 * w + 2 * np.logaddexp(0, (w - 0.16) / 0.016) + noise)
    assert values(tested)["w_shrinkage"] == pytest.approx(0.16, abs=0.006)


@pytest.mark.parametrize("seed", range(4))
def test_a_straight_line_has_no_knee_but_keeps_its_handles(seed):
    noise = np.random.default_rng(seed).normal(0, 0.3, len(MOISTURES))
    result = calculate(journal(volume=lambda w: 70 + 80 * w + noise))
    assert "w_shrinkage" not in result.specimens[0].values
    assert "no_knee" in codes(result)
    assert sum(len(chart.handles) for chart in result.charts) == 4


def test_manual_picks():
    assert values(journal(picks={"knee": 0.2}))["w_shrinkage"] == 0.2
    # Through (0, 70), (0.1, 70) and (0.2, 80), (0.3, 100): 80 − 200·0.05 = 70.
    tested = journal(
        [0.4, 0.3, 0.2, 0.1, 0],
        lambda w: np.array([110, 100, 80, 70, 70]),
        picks={"wet_from": 0.31, "wet_to": 0.19, "dry_from": 0.11},
    )
    assert values(tested)["w_shrinkage"] == pytest.approx(0.15)
    assert "no_knee" in codes(calculate(journal(picks={"wet_to": 0.39})))


def test_the_stages_of_drying():
    w = [0.4, 0.3, 0.2, 0.13, 0.129, 0.1, 0.07, 0.05, 0.04, 0.04, 0, 0]
    stages = [1, *[None] * 4, 2, *[None] * 4, 3, None]
    result = calculate(journal(w, readings={"stage": stages}, dry_mass_g=None))
    assert result.findings == []
    assert result.specimens[0].values["w_shrinkage"] == pytest.approx(0.16)
    running = calculate(journal(w[:3], readings={"stage": [1]}, dry_mass_g=None))
    assert running.specimens[0].values == {}
    assert {"stage_unfinished", "not_dry", "no_dry_mass"} <= codes(running)
    assert [advice.tone for advice in running.advice] == ["wait"]


@pytest.mark.parametrize(
    ("tested", "code"),
    [
        (journal(), "stages_unchecked"),
        (journal(cracked=True), "cracked"),
        (journal(diameter_mm=60), "small_specimen"),
        (journal(MOISTURES[:-1]), "not_dry"),
        (journal([0.4, 0.3, 0.33, 0]), "grows_on_drying"),
        (journal([0.4, 0.35, 0.05, 0]), "sparse_knee"),
        (journal(MOISTURES[::-1]), "no_shrinkage"),
        (journal(readings={"stage": [1], "time_h": [0, 24]}), "reading_schedule"),
        (journal(readings={"excluded": ["скол"]}), "late_start"),
    ],
)
def test_findings(tested, code):
    assert code in codes(calculate(tested))


@pytest.mark.parametrize(
    ("tested", "where"),
    [
        (journal(dry_mass_g=102), "mass_g.8"),
        (journal(readings={"time_h": [5, 4]}), "time_h.1"),
        (journal(readings={"stage": [2, 1, 2]}), "stage.1"),
        (journal(readings={"mass_g": [14000]}), "mass_g.0"),
        (journal(readings={"height_mm": [2.5]}), "height_mm.0"),
    ],
)
def test_errors(tested, where):
    assert list(refusal(tested)) == [f"specimens.0.readings.{where}"]

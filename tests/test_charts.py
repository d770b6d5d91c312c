import re

import pytest

from labtests.charts.paper import UNITS_PER_MM, Frame, svg
from labtests.charts.screen import figure
from labtests.gost.result import Chart, Heading, Trace


def chart(x, y, name="", **options):
    axis = Heading(label="Ось")
    return Chart(key="k", title="", x=axis, y=axis, traces=[Trace(name=name, x=x, y=y)], **options)


def test_deformation_grows_downwards():
    assert Frame(chart([0, 1], [0, 5], y_down=True)).y(5) > Frame(chart([0, 1], [0, 5], y_down=True)).y(0)
    assert Frame(chart([0, 1], [0, 5])).y(5) < Frame(chart([0, 1], [0, 5])).y(0)


def test_equal_scales_keep_an_angle_true():
    frame = Frame(chart([0, 0.3], [0, 0.1], same_scale=True))
    assert frame.x(0.1) - frame.x(0) == pytest.approx(frame.y(0) - frame.y(0.1), abs=0.02)


def test_a_prescribed_scale_is_kept_on_paper():
    frame = Frame(chart([0, 0.3], [0, 8], mm_per_unit=(400, 10)))
    assert (frame.x(0.1) - frame.x(0)) / UNITS_PER_MM == pytest.approx(40, abs=0.01)
    assert "1:2" in svg(chart([0, 0.6], [0, 8], mm_per_unit=(400, 10)))


def test_a_logarithmic_axis_spaces_decades_evenly_and_drops_zero():
    drawn = svg(chart([0, 1, 10, 100], [0, 1, 2, 3], x_log=True))
    first, second, third = (float(point.split(",")[0]) for point in re.search('points="(.*?)"', drawn)[1].split())
    assert second - first == pytest.approx(third - second)


def test_a_name_stays_text():
    drawing = chart([0, 1], [0, 1], name="<a href=x>E_{k}")
    assert "<a " not in svg(drawing)
    assert figure(drawing)["data"][0]["name"] == "&lt;a href=x&gt;E<sub>k</sub>"

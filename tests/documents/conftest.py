import pytest

from labtests import jobs
from labtests.documents import making
from labtests.documents.description import text_of
from labtests.elements.computing import compute_element
from labtests.models import Characteristic, Series, Status

PHYSICAL = "method=physical;state=natural"
SHEAR = "method=direct_shear;scheme=consolidated_drained;state=natural;structure=undisturbed"


def result(lab, values, conditions=PHYSICAL, status=Status.IMPORTED, sample=None):
    """A series' stored values, without a journal. A key is a code, or a specimen and a code."""
    method = dict(part.split("=") for part in conditions.split(";"))["method"]
    series = Series.objects.create(sample=sample or lab.new_sample(), method=method, status=status)
    for key, value in values.items():
        specimen, code = key if isinstance(key, tuple) else (None, key)
        Characteristic.objects.create(series=series, specimen=specimen, code=code, conditions=conditions, value=value)
    compute_element.request(lab.element.pk)
    return series


def described(lab, subject):
    return making.describe(lab.site.pk, subject)[0]


def lines(table):
    return [[text_of(cell) for cell in row] for row in table.rows]


@pytest.fixture
def moist(lab):
    """Without the outlier 45 the mean is 20 and S = √2; the margins are 1.156 and 2.015 times √(2/6)."""
    series = [result(lab, {"w_pct": w}) for w in (18, 19, 20, 20, 21, 22, 45)]
    jobs.drain()
    return series

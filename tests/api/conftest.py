import pytest

from labtests.protocols import rendering

from ..signatures.conftest import blank_pdf
from .caller import Caller


@pytest.fixture
def api(lab, monkeypatch):
    """`api.head.get("sites/")` calls with the head's token."""
    monkeypatch.setattr(rendering, "render", blank_pdf)

    class Callers:
        def __getattr__(self, who):
            setattr(self, who, caller := Caller.of(getattr(lab, who)))
            return caller

    return Callers()

import pytest

from labtests.exchange import workbooks
from labtests.exchange.workbooks import child


@pytest.fixture(autouse=True)
def workbook_reader(monkeypatch):
    """Starting a process costs many times what reading a small workbook does."""
    monkeypatch.setattr(workbooks, "_ask_child", child.answer)

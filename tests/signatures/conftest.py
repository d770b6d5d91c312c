import json
from argparse import Namespace
from io import BytesIO

import pytest
from pyhanko.pdf_utils.writer import PageObject, PdfFileWriter

from gruntweb.commands import verify
from labtests.protocols import issuing, rendering

from ..journals import stresses


def blank_pdf(*_):
    writer, output = PdfFileWriter(), BytesIO()
    writer.insert_page(PageObject([], (0, 0, 595, 842)))
    writer.write(output)
    return output.getvalue()


@pytest.fixture
def queue(lab, monkeypatch):
    """Signs a protocol and leaves it to the worker, which is spared the rendering."""
    monkeypatch.setattr(rendering, "render", blank_pdf)

    def sign():
        series = lab.approved(stresses(), lab.new_sample())
        return issuing.issue(lab.head, series.pk, series.inputs_version)

    return sign


@pytest.fixture
def issue(lab, queue):
    return lambda: lab.settle(queue())


@pytest.fixture
def verified(tmp_path, capsys):
    """The exit status and the answer of `gruntweb verify`, on the test's database."""

    def run(data, as_json=True):
        (tmp_path / "checked.pdf").write_bytes(data)
        status = verify.verify.__wrapped__(Namespace(file=tmp_path / "checked.pdf", json=as_json))
        output = capsys.readouterr().out
        return status, json.loads(output) if as_json else output

    return run

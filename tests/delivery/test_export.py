from argparse import Namespace

import pytest
from django.core.exceptions import ValidationError

from gruntweb.commands.export import export
from labtests.protocols import publishing


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "out" / "MOST"


def run(folder, site="most", subject="protocols"):
    return export.__wrapped__(Namespace(subject=subject, site=site, output=folder))


def documents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.suffix not in (".xlsx", ".crt")}


def test_a_second_export_sets_aside_what_no_longer_stands_and_deletes_nothing(office, folder, capsys):
    first, second, _ = (office.issue(number=number) for number in "123")
    office.attach(first, b"signature")
    assert run(folder) == 0
    (folder / "Протокол 2.pdf").rename(folder / "для проекта.PDF")
    (folder / "Протокол 3.pdf").write_bytes(b"with notes")
    (folder / "договор.pdf").write_bytes(b"contract")
    office.withdraw(second)
    office.order(number="4", replaces=first, reason="Описка")  # the command makes its file
    assert run(folder) == run(folder) == 0
    assert documents(folder) == {
        "Протокол 1.pdf.не-действует": b"%PDF 1",
        "Протокол 1.pdf.sig.не-действует": b"signature",
        "для проекта.PDF.не-действует": b"%PDF 2",
        "Протокол 3.pdf.изменён": b"with notes",
        "Протокол 3.pdf": b"%PDF 3",
        "Протокол 4.pdf": b"%PDF 4",
        "договор.pdf": b"contract",
    }
    assert capsys.readouterr().err.count("переименован") == 4
    assert (folder / "Реестр протоколов MOST.xlsx").is_file()


def test_a_protocol_without_a_file_is_named_and_fails_the_command(office, folder, monkeypatch, capsys):
    office.issue(number="1")
    monkeypatch.setattr(publishing, "_signed", lambda protocol: 1 / 0)
    office.order(number="2")
    assert run(folder) == 1
    assert "Протокол № 2: файл ещё не готов" in capsys.readouterr().err
    assert list(documents(folder)) == ["Протокол 1.pdf"]


def test_a_refusal_writes_nothing(office, folder):
    office.issue().path.unlink()
    with pytest.raises(ValidationError, match="Утеряны"):
        run(folder)
    with pytest.raises(ValidationError, match="шифром «нет»"):
        run(folder, "нет")
    assert not folder.exists()


def test_an_ags_file(lab, tmp_path):
    assert run(tmp_path / "site.ags", subject="ags") == 0
    assert '"DATA","MOST"' in (tmp_path / "site.ags").read_text()

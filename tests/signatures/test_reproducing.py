import json
import os
import subprocess
import sys

import pytest

from gruntweb.cli import main
from labtests.gost.methods import METHODS

from ..journals import compressed, physical, stresses
from .conftest import blank_pdf

VERSION = METHODS["direct_shear"].version


@pytest.fixture
def calc(tmp_path, capsys):
    def run(data, verb="calc"):
        (tmp_path / "input").write_bytes(data if isinstance(data, bytes) else json.dumps(data).encode())
        status, printed = main([verb, str(tmp_path / "input")]), capsys.readouterr()
        return status, json.loads(printed.out), printed.err

    return run


@pytest.fixture
def embedded(calc):
    def make(count=1):
        test = {"journal": stresses(), "result": calc(stresses())[1], "method_version": VERSION}
        return json.loads(json.dumps({"format": "gruntweb-protocol", "version": 1, "tests": [test] * count}))

    return make


def test_a_protocol_reproduces_from_its_file_alone(lab, tmp_path):
    lab.approved(physical())  # the void ratio is inherited, so the file must carry it
    protocol = lab.issued(compressed())
    script = "import sys, gruntweb.cli as cli; status = cli.main(); sys.exit(status or 'django' in sys.modules)"
    environment = os.environ | {"GRUNTWEB_DATA": str(tmp_path / "none")}
    done = subprocess.run([sys.executable, "-c", script, "calc", protocol.path], capture_output=True, env=environment)
    assert (done.returncode, done.stderr, (tmp_path / "none").exists()) == (0, b"", False)
    assert json.loads(done.stdout)["specimens"][0]["values"]["m0_per_mpa"] == pytest.approx(0.34)


def test_one_test_prints_as_its_journal_and_many_as_a_list(calc, embedded):
    alone = calc(stresses())[1]
    assert calc(embedded()) == (0, alone, "")
    assert calc(embedded(2)) == (0, [alone, alone], "")


def test_different_numbers_fail_and_a_newer_version_is_named(calc, embedded):
    data = embedded(2)
    data["tests"][1]["result"]["values"]["c_mpa"] = 0.031
    data["tests"][1]["result"]["specimens"].pop()
    status, _, errors = calc(data)
    assert (status, "Испытание 1" in errors, "верси" in errors) == (1, False, False)
    assert all(words in errors for words in ("c_mpa: в протоколе 0.031, в расчёте 0.03", "образцов в протоколе 2"))
    for test in data["tests"]:
        test["method_version"] -= 1
    assert calc(data)[2].count(f"с версией расчёта {VERSION - 1}, а здесь более новая") == 1


@pytest.mark.parametrize(
    ("change", "where"),
    [
        ({"format": "other"}, "format"),
        ({"version": 2}, "version"),
        ({"tests": []}, "tests"),
        ({"inputs": {}}, "tests"),
        (
            {"tests": [{"journal": {}, "result": {"values": {}, "specimens": []}, "method_version": 1}]},
            "tests.0.journal.method",
        ),
    ],
)
def test_other_data_are_refused(calc, embedded, change, where):
    status, output, _ = calc(embedded() | change)
    assert (status, output["errors"][0]["where"]) == (2, where)


def test_other_pdfs_are_refused(calc):
    for data, verb, words in (
        (blank_pdf(), "calc", "нет вложения"),
        (blank_pdf()[:200], "calc", "повреждён"),
        (blank_pdf(), "stats", "нужен запрос в JSON"),
    ):
        status, output, _ = calc(data, verb)
        assert (status, words in output["errors"][0]["message"]) == (2, True)

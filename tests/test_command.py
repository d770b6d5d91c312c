import json
import os
import re
import signal
import stat
import subprocess
import sys
from pathlib import Path

import pytest

from gruntweb.cli import main

from .journals import stresses
from .processes import gruntweb, serving, wait_for


def answer(capsys, tmp_path, verb, text):
    (tmp_path / "input.json").write_text(text, encoding="utf-8-sig")
    status = main([verb, str(tmp_path / "input.json")])
    return status, json.loads(capsys.readouterr().out)


def test_calc(capsys, tmp_path):
    status, output = answer(capsys, tmp_path, "calc", json.dumps(stresses()))
    assert (status, output["rounded"], output["name"]) == (0, {"phi_deg": 22, "c_mpa": 0.03, "tan_phi": 0.4}, None)


def test_stats(capsys, tmp_path):
    status, output = answer(capsys, tmp_path, "stats", '{"kind": "values", "group": "physical", "values": [1, 3]}')
    assert (status, output["values"]["normative"], output["excluded"]) == (0, 2, [])


@pytest.mark.parametrize(
    ("text", "where"),
    [
        ("{", "input.json:1:2"),
        ("[]", ""),
        ('{"method": "nothing"}', "method"),
        ('{"method": "physical", "params": {"w_pct": NaN}}', "params.w_pct"),
        ('{"method": "physical", "params": {"w_pct": 1, "w_pct": 2}}', "w_pct"),
        ('{"method": "oedometer", "specimens": [5]}', "specimens.0"),
    ],
)
def test_calc_refuses_with_status_2(capsys, tmp_path, text, where):
    status, output = answer(capsys, tmp_path, "calc", text)
    assert status == 2
    assert output["errors"][0]["where"].endswith(where)


def test_calc_loads_neither_django_nor_scipy():
    code = (
        "import sys, gruntweb.commands.calculate, labtests.gost.methods; print({'django', 'scipy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


@pytest.mark.slow
def test_import_and_report_from_an_empty_folder(tmp_path):
    data, file = tmp_path / "data", tmp_path / "statement.csv"
    file.write_text("Проба;Скважина;Глубина;ИГЭ;W\n1;1;1;5;20\n2;2;1;5;22\n")
    imported = json.loads(gruntweb(data, "import", file, "--site", "A", "--json").stdout)
    assert imported == {"boreholes": 2, "samples": 2, "created": 2, "warnings": [], "errors": []}
    report = json.loads(gruntweb(data, "report", "elements", "--site", "A", "--format", "json").stdout)
    assert report["5"]["w_pct"]["normative"] == 21
    unknown = gruntweb(data, "report", "elements", "--site", "B")
    assert (unknown.returncode, unknown.stderr) == (2, "Объекта с шифром «B» нет.\n")
    assert [stat.S_IMODE(path.stat().st_mode) for path in (data, data / "secret-key")] == [0o700, 0o600]


@pytest.mark.slow
def test_the_worker_is_replaced_when_it_dies_and_leaves_with_a_killed_server(tmp_path):
    def alive(pid):
        return Path(f"/proc/{pid}").exists() and ") Z " not in Path(f"/proc/{pid}/stat").read_text()

    with serving(tmp_path / "data") as (server, _, log):

        def workers():
            return [
                int(pid)
                for task in Path(f"/proc/{server.pid}/task").iterdir()
                for pid in (task / "children").read_text().split()
            ]

        assert re.search(r"http://127\.0\.0\.1:\d+/setup/\w{64}/", log.read_text())
        first, other = workers()
        os.kill(first, signal.SIGKILL)
        (second,) = wait_for(lambda: set(workers()) - {first, other})
        server.kill()
        wait_for(lambda: not alive(second) and not alive(other))

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from gruntweb.cli import main
from labtests import gost
from labtests.gost.methods import TESTS, frozen_ball_stamp
from labtests.gost.statistics.requests import _KINDS
from labtests.validation import comparing, reference
from labtests.validation.comparing import compare
from labtests.validation.reference import STATISTICS, Expectation, load
from labtests.validation.report import checksum

# Ip = 15 and IL = 5/15
LOAM = {"method": "physical", "params": {"w_pct": 25, "w_l_pct": 35, "w_p_pct": 20}}
NEGATIVE = {"method": "physical", "params": {"w_pct": -1}}


def passes(given, **expect):
    (check,) = compare(given, Expectation(**expect))
    return check.passed


@pytest.mark.parametrize("subject", [*TESTS, STATISTICS])
def test_every_method_has_worked_cases_and_a_refusal_and_passes_them(subject):
    cases = load(subject)
    assert {bool(case.expect.error) for case in cases} == {False, True}
    for case in cases:
        assert case.input.get("method", STATISTICS) == subject
        assert case.expect.error or (case.working and case.expect.values), case.title
        assert [check for check in compare(case.input, case.expect) if not check.passed] == [], case.title


def test_every_kind_of_statistics_has_a_case():
    worked = [case.input for case in load(STATISTICS) if case.expect.values]
    assert {given["kind"] for given in worked} == set(_KINDS)
    assert "lognormal" in {given.get("law") for given in worked}


@pytest.mark.parametrize(
    ("key", "right", "wrong"),
    [
        ("values", {"i_l": (0.33, 0.004)}, {"i_l": (0.33, 0.003)}),
        ("values", {"i_p_pct": (15, 0)}, {"e": (0, 100)}),
        ("values", {"w_pct": (25, 0)}, {"specimens.3.w_pct": (25, 0)}),
        ("rounded", {"i_l": 0.33}, {"i_l": 0.34}),
        ("absent", ["e"], ["i_l"]),
        ("findings", ["no_porosity"], ["no_limits"]),
        ("name", "суглинок тяжелый", "суглинок лёгкий"),
    ],
)
def test_each_kind_of_expectation_can_fail(key, right, wrong):
    assert passes(LOAM, **{key: right})
    assert not passes(LOAM, **{key: wrong})


def test_outliers_and_refusals_must_be_the_expected_ones():
    assert not passes({"kind": "values", "group": "physical", "values": [1, 2, 3]}, excluded=[0])
    assert passes(NEGATIVE, error="params.w_pct")
    assert not passes(NEGATIVE, error="params.w_l_pct")
    assert not passes(NEGATIVE, values={"w_pct": (-1, 1)})
    assert not passes(LOAM, error="params.w_pct")


def test_a_crash_is_not_a_refusal(monkeypatch):
    monkeypatch.setattr(comparing, "calculate", lambda given: 1 / 0)
    assert not passes(NEGATIVE, error="params.w_pct")


def test_a_wrong_constant_in_the_code_fails_the_report(monkeypatch, capsys):
    monkeypatch.setattr(frozen_ball_stamp, "EIGHT_HOUR_K", 0.81)
    assert main(["validate"]) == 1
    text = " ".join(capsys.readouterr().out.split())
    assert "Проверка НЕ ПРОЙДЕНА: «Шариковый штамп (мёрзлый грунт)»." in text
    # 0.6·0.81·0.03/(2.2·0.0463)
    assert "ожидается 0,141371 (±0,00042), получено 0,143138 — НЕ СООТВЕТСТВУЕТ" in text


def test_a_wrong_expected_number_or_a_method_without_cases_fails_the_report(monkeypatch, tmp_path):
    for name in ("physical", "oedometer"):
        shutil.copy(reference.FOLDER / f"{name}.json", tmp_path)
    spoilt, output = tmp_path / "oedometer.json", tmp_path / "report"
    spoilt.write_bytes(spoilt.read_bytes().replace(b"[31.25,", b"[33,"))
    monkeypatch.setattr(reference, "FOLDER", tmp_path)
    assert main(["validate", "--format", "json", "--output", str(output)]) == 1
    sections = {section["name"]: section for section in json.loads(output.read_bytes())["sections"]}
    assert [name for name, section in sections.items() if section["passed"]] == ["physical"]
    failed = [check for run in sections["oedometer"]["runs"] for check in run["checks"] if not check["passed"]]
    assert [(check["expected"], check["obtained"]) for check in failed] == [(33, pytest.approx(31.25))]
    assert "Льдистость" in " ".join(sections["physical"]["unchecked"])

    assert main(["validate", "--format", "pdf", "--output", str(output)]) == 1
    text = " ".join(subprocess.check_output(["pdftotext", output, "-"], text=True).split())
    for words in ("Проверка не пройдена", "Примеров нет.", "языковая модель", "Руководитель лаборатории", "31,25"):
        assert words in text
    assert main(["validate", "--output", str(tmp_path / "absent" / "report")]) == 2


def test_the_command_passes_and_leaves_nothing_behind(tmp_path):
    environment = {key: value for key, value in os.environ.items() if not key.startswith(("GRUNTWEB", "DJANGO"))}
    environment["PYTHONPATH"] = str(Path(__file__).parent.parent)
    command = [sys.executable, "-c", "from gruntweb.cli import main; raise SystemExit(main())", "validate"]
    report = json.loads(subprocess.check_output([*command, "--format", "json"], cwd=tmp_path, env=environment))
    assert report["passed"]
    assert {section["name"]: section["version"] for section in report["sections"]} == {
        name: method.version for name, method in TESTS.items()
    } | {STATISTICS: None}
    assert list(tmp_path.iterdir()) == []


def test_the_checksum_is_the_one_that_the_manual_says_how_to_repeat():
    folder, line = Path(gost.__file__).parent, "find . -name '*.py' | LC_ALL=C sort | xargs sha256sum | sha256sum"
    assert subprocess.check_output(line, shell=True, cwd=folder, text=True).split()[0] == checksum(folder, "*.py")

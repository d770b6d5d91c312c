"""Whatever a release stored opens whole today."""

import json
import subprocess
import sys
from pathlib import Path
from zipfile import ZipFile

import pytest

from gruntweb.backup import read_manifest
from labtests.files import checksum

from ..processes import environment, gruntweb
from .opening import lost

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
# The first two are kept for an hour or so; the third needs OpenSSL's GOST engine wherever it is checked.
LEFT_EMPTY = {"accounts.resetrequest", "delivery.notice", "signatures.detachedsignature"}


def python(data, *arguments):
    own = environment(data, DJANGO_SETTINGS_MODULE="gruntweb.settings")
    done = subprocess.run([sys.executable, *arguments], cwd=ROOT, env=own, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def assert_opens(archive, data):
    for command in (("restore", archive), ("check",)):
        done = gruntweb(data, *command)
        assert done.returncode == 0, done.stdout + done.stderr
    answers = archive.with_suffix(".json")
    protocols = json.loads(answers.read_text())["protocols/?page_size=500"]["results"]
    assert {row["state"] for row in protocols} == {"standing", "superseded"}
    pdfs = {checksum(path.read_bytes()): path for path in data.rglob("*.pdf")}
    for row in protocols:
        verdict = json.loads(gruntweb(data, "verify", pdfs[row["sha256"]], "--json").stdout)
        assert (verdict["valid"], verdict["protocol"]["state"]) == (row["state"] == "standing", row["state"]), verdict
        assert verdict["signature"]["intact"], verdict
    python(data, "-m", "tests.releases.opening", answers)


@pytest.mark.slow
@pytest.mark.parametrize("archive", sorted(HERE.glob("*.zip")), ids=lambda path: path.stem)
def test_a_release_opens(archive, tmp_path):
    assert_opens(archive, tmp_path / "data")


@pytest.mark.slow
def test_the_next_release_would_store_one_of_everything(tmp_path):
    python(tmp_path / "unused", "scripts/release_fixture.py", tmp_path)
    (archive,) = tmp_path.glob("*.zip")
    assert {label for label, table in read_manifest(archive).tables.items() if not table.rows} == LEFT_EMPTY
    with ZipFile(archive) as zipped:
        contents = b"".join(map(zipped.read, zipped.namelist()))
    assert [text for text in ("PRIVATE KEY", str(ROOT)) if text.encode() in contents] == []
    assert archive.stat().st_size < 600_000
    assert_opens(archive, tmp_path / "data")


def test_an_answer_may_only_gain_fields():
    then = {"rows": [{"depth_m": 2.5, "note": ""}], "tags": [1]}
    assert list(lost(then, {"rows": [{"depth_m": 2.5, "note": "", "new": 1}], "tags": [1]}, "x")) == []
    assert list(lost(then, {"rows": [{"depth_m": 2}], "tags": []}, "x")) == [
        "x rows 0 depth_m: 2.5 became 2",
        "x rows 0 note is gone",
        "x tags: [1] became []",
    ]

import json
import shutil
import subprocess
import sys
import time
import zipfile
from io import BytesIO

import pyotp
import pytest
from PIL import Image

from .copies import assert_same, copy, everything
from .people import Person
from .services import ROOT

on_compose = pytest.mark.xdist_group("compose")

# The command, made to wait for a line after its first table.
PAUSING = """
import sys, django
django.setup()
from gruntweb import cli
from gruntweb.backup.writing import Archive
add_table = Archive.add_table
def pausing(archive, model):
    add_table(archive, model)
    Archive.add_table = add_table
    print("paused", flush=True)
    input()
Archive.add_table = pausing
sys.exit(cli.main(sys.argv[1:]))
"""


def refusal(stack, *arguments):
    done = stack.gruntweb("restore", *arguments)
    assert (done.returncode, "Traceback" in done.stderr) == (2, False), done
    return done.stderr


def test_a_backup_made_during_work_goes_into_the_other_database_and_back(stack, laboratory, tmp_path):
    technician, head = stack.person("technician"), stack.person("head")
    issued, waiting, draft = stack.submitted(), stack.submitted(), stack.draft()
    head.sign(issued)
    pdf, photo = stack.issued_file(issued), BytesIO()
    Image.new("RGB", (40, 30), "grey").save(photo, "PNG")
    assert technician.upload(f"/ui/series/{draft}/photos/", "photo.png", photo.getvalue()).status == 201
    source = technician.upload("/sites/1/import/", "new.csv", "Проба;Скважина;Глубина;W\nН-1;1;1;20\n".encode()).new_id
    stack.settle()
    before, archive = everything(stack), tmp_path / "lab.zip"

    variables = stack.environment | {"DJANGO_SETTINGS_MODULE": "gruntweb.settings"}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", PAUSING, "backup", archive], env=variables, **pipes) as backup:
        assert backup.stdout.readline() == "paused\n"
        assert technician.save(draft, "after the snapshot").status == 200
        head.sign(waiting)
        stack.issued_file(waiting)
        backup.communicate("\n")
    assert backup.returncode == 0

    other = laboratory(on_postgres=not stack.database)
    assert other.gruntweb("restore", archive).returncode == 0
    assert_same(everything(copy(other, laboratory(on_postgres=bool(stack.database)))), before)

    careful, authenticator = Person(other.start().port), pyotp.TOTP((stack.folder / "authenticator").read_text())
    careful.log_in("careful")
    assert careful.get("/samples/").status == 302
    careful.post("/login/code/", code=authenticator.at(time.time() + 30))  # a later period than that of enrolling
    assert careful.get("/samples/").status == 200
    assert "Н-1" in other.person("technician").get(f"/imports/{source}/").text
    assert other.issued_file(issued) == pdf
    other.person("head").sign(waiting)
    other.issued_file(waiting)
    assert other.count("signatures_key") == len(before["signatures_key"])
    assert other.count("protocols_protocol") == len(before["protocols_protocol"]) + 1
    other.assert_sound()


@pytest.fixture(scope="module")
def archive(_compose, tmp_path_factory):
    path = tmp_path_factory.mktemp("archive") / "lab.zip"
    assert _compose.gruntweb("backup", path).returncode == 0
    return path


def rewritten(archive, path, name, change):
    with zipfile.ZipFile(archive) as source, zipfile.ZipFile(path, "w") as target:
        for member in source.namelist():
            target.writestr(member, change(source.read(member)) if member == name else source.read(member))
    return path


@on_compose
def test_nothing_is_restored_under_a_running_server(compose, archive, laboratory):
    assert "работает сервер" in refusal(compose, archive, "--overwrite")
    elsewhere = laboratory()
    elsewhere.settings["DATABASE_URL"] = compose.database
    assert "С этой базой работает сервер" in refusal(elsewhere, archive, "--overwrite")


@on_compose
@pytest.mark.parametrize("on_postgres", [False, True])
def test_data_is_replaced_only_on_request_and_by_a_whole_archive(archive, laboratory, tmp_path, on_postgres):
    lab, statement = laboratory(on_postgres), tmp_path / "statement.csv"
    statement.write_text("Проба;Скважина;Глубина;W\n1;1;1;20\n")
    assert lab.gruntweb("import", statement, "--site", "OWN").returncode == 0
    before = everything(lab)
    assert "--overwrite" in refusal(lab, archive)

    (tmp_path / "cut.zip").write_bytes(archive.read_bytes()[:-100])
    assert "повреждена" in refusal(lab, tmp_path / "cut.zip", "--overwrite")
    altered = rewritten(archive, tmp_path / "altered.zip", "tables/projects.site.jsonl", bytes.lower)
    assert "повреждена: tables/projects.site.jsonl" in refusal(lab, altered, "--overwrite")

    def with_wrong_column(text):  # whole, yet it fails in the middle of loading
        manifest = json.loads(text)
        manifest["tables"]["projects.sample"]["columns"][1] = "id"
        return json.dumps(manifest)

    refusal(lab, rewritten(archive, tmp_path / "unloadable.zip", "manifest.json", with_wrong_column), "--overwrite")
    after = everything(lab)
    assert_same({name: after[name] for name in before}, before)

    assert lab.gruntweb("restore", archive, "--overwrite").returncode == 0
    assert lab.column("SELECT code FROM projects_site ORDER BY 1") == ["DOR", "MOST"]
    aside = max(lab.data.glob("replaced-*"))
    assert (aside / "signing-secret").read_bytes() == before["signing-secret"]
    if on_postgres:
        assert b"OWN" in zipfile.ZipFile(aside / "backup.zip").read("tables/projects.site.jsonl")
    else:
        lab.data = aside
        assert lab.column("SELECT code FROM projects_site") == ["OWN"]


@on_compose
def test_a_later_version_migrates_our_backup_and_we_refuse_its_data(archive, laboratory, tmp_path):
    migrations = shutil.copytree(ROOT / "projects/migrations", tmp_path / "later_migrations")
    (migrations / "9999_later.py").write_text(
        "from django.db import migrations\n"
        "class Migration(migrations.Migration):\n"
        f"    dependencies = [('projects', '{max(migrations.glob('0*.py')).stem}')]\n"
        "    operations = [migrations.RunSQL('CREATE TABLE later AS SELECT code FROM projects_site')]\n"
    )
    (tmp_path / "later.py").write_text(
        "from gruntweb.settings import *\nMIGRATION_MODULES = {'projects': 'later_migrations'}\n"
    )
    lab = laboratory(on_postgres=True)
    ours = lab.settings
    lab.settings = ours | {"DJANGO_SETTINGS_MODULE": "later", "PYTHONPATH": f"{tmp_path}:{ROOT}"}
    assert lab.gruntweb("restore", archive).returncode == 0
    assert lab.column("SELECT code FROM later ORDER BY 1") == ["DOR", "MOST"]
    assert lab.gruntweb("backup", tmp_path / "later.zip").returncode == 0

    lab.settings = ours
    assert "более новая версия" in refusal(lab, tmp_path / "later.zip", "--overwrite")
    assert "в новую, пустую базу" in refusal(lab, archive, "--overwrite")
    assert "более новая версия" in lab.gruntweb("check").stderr

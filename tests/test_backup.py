import random
import zipfile
from contextlib import suppress

import pytest
from django.apps import apps
from django.core.exceptions import ValidationError

from gruntweb.backup import our_labels, read_manifest, restoring, writing
from labtests.exchange import services
from labtests.exchange.format import Upload

from .journals import stresses
from .processes import gruntweb

STATEMENT = Upload("statement.csv", "Проба;Скважина;Глубина;W\n1;1;1;20\n".encode())


@pytest.fixture
def archive(tmp_path_factory):
    return tmp_path_factory.mktemp("backups") / "lab.zip"


@pytest.mark.slow
def test_a_backup_comes_back_in_another_folder(lab, archive, settings):
    protocol = lab.issued(stresses())
    lab.settle(services.start(lab.technician, lab.site.pk, STATEMENT))  # its preview is stored as bytes
    made, data = writing.write(archive), archive.with_name("data")
    assert (made.damaged, archive.stat().st_mode & 0o777) == ([], 0o600)
    restored = gruntweb(data, "restore", archive)
    assert restored.returncode == 0, restored.stderr
    assert (data / "files" / protocol.path.relative_to(settings.MEDIA_ROOT)).read_bytes() == protocol.path.read_bytes()
    assert (data / "signing-secret").read_text() == settings.SIGNING_SECRET
    checked = gruntweb(data, "check")
    assert checked.returncode == 0, checked


def test_only_logins_are_left_out():
    assert {app.label for app in apps.get_app_configs() if app.models and app.label not in our_labels()} == {
        *("auth", "contenttypes"),  # made by migrating
        *("sessions", "axes"),
    }


def test_the_last_good_copy_of_a_damaged_file_is_not_replaced(lab, archive):
    source = services.start(lab.technician, lab.site.pk, STATEMENT)
    good = writing.write(archive).path.read_bytes()
    source.path.write_bytes(b"altered")
    made = writing.write(archive)
    assert (made.damaged, archive.read_bytes()) == ([source.path], good)
    assert read_manifest(made.path) == made.manifest


def test_an_upload_discarded_during_a_backup_is_not_taken_for_lost(lab, archive, monkeypatch):
    source, add_stored = services.start(lab.technician, lab.site.pk, STATEMENT), writing.Archive.add_stored

    def too_late(self, path):
        services.discard(lab.technician, source.pk)
        path.unlink()
        return add_stored(self, path)

    monkeypatch.setattr(writing.Archive, "add_stored", too_late)
    made = writing.write(archive)
    assert (made.damaged, made.manifest.tables["exchange.import"].rows) == ([], 0)


def test_roots_in_subfolders_are_kept_and_another_file_is_not_overwritten(db, archive, settings, tmp_path):
    settings.GOST_ROOTS = tmp_path
    (tmp_path / "centre").mkdir()
    (tmp_path / "centre" / "root.cer").write_bytes(b"certificate")
    assert "data/gost-roots/centre/root.cer" in writing.write(archive).manifest.members
    with pytest.raises(ValidationError, match="не резервная копия"):
        writing.write(tmp_path / "centre" / "root.cer")


def test_a_wrong_byte_is_refused_or_harmless(db, archive):
    def contents():
        with zipfile.ZipFile(archive) as zipped:
            restoring.verify(zipped, manifest := read_manifest(archive))
            return manifest, [zipped.read(name) for name in manifest.members]

    whole, chance, harmless = writing.write(archive).path.read_bytes(), random.Random(1), 0
    expected = contents()
    for _ in range(60):
        spoiled = bytearray(whole)
        spoiled[chance.randrange(len(whole))] ^= 1 << chance.randrange(8)
        archive.write_bytes(spoiled)
        with suppress(ValidationError):
            read_manifest(archive)
            assert contents() == expected
            harmless += 1
    assert harmless < 60

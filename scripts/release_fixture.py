"""Store a small invented laboratory as this version does. Run from the checkout: python scripts/release_fixture.py

It writes VERSION.zip, a backup, and VERSION.json, what the API says of its records, into tests/releases/ or into the
folder that is named. Every later version must open them.
"""

import os
import sys
import tempfile
import tomllib
from importlib import import_module
from pathlib import Path

import django

ROOT = Path(__file__).resolve().parents[1]


def main(folder: Path) -> None:
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    archive = folder.resolve() / f"{version}.zip"
    if archive.exists():
        sys.exit(f"{archive} exists. What a release stored is never made again.")
    for name in [name for name in os.environ if name.startswith(("GRUNTWEB_", "DATABASE_URL", "REDIS_URL"))]:
        del os.environ[name]
    with tempfile.TemporaryDirectory() as data:
        for name in ("secret-key", "signing-secret"):  # a backup must have both
            Path(data, name).write_text("This laboratory is invented, and has nothing to keep secret.")
        os.environ.update(
            GRUNTWEB_DATA=data, GRUNTWEB_URL="http://gruntweb.example", DJANGO_SETTINGS_MODULE="gruntweb.settings"
        )
        sys.path.insert(0, str(ROOT))
        django.setup()
        import_module("tests.releases.storing").store(archive)
    print(f"{archive}: {archive.stat().st_size // 1024} kB")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT / "tests" / "releases")

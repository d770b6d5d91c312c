"""Arguments name the parts to run: pages, editing, crowd. Without any, all are run."""

import os
import sys
import tempfile

import django

if "THROWAWAY_POSTGRES" not in os.environ:
    sys.exit("Run it through scripts/with-postgres: it needs a database server of its own.")
with tempfile.TemporaryDirectory() as data:
    for name in [name for name in os.environ if name.startswith(("GRUNTWEB_", "REDIS_URL"))]:
        del os.environ[name]
    os.environ.update(GRUNTWEB_DATA=data, DJANGO_SETTINGS_MODULE="gruntweb.settings")
    django.setup()
    from .report import run

    run(sys.argv[1:])

"""The laboratory and its tenth, each in a database of the throwaway server. One that is there already is reused."""

import os

from django.core.management import call_command
from django.db import connection

from labtests import jobs

from . import multiply
from .seed import Seed

TENTH, FULL = "bench_tenth", "bench_full"
SITES = {TENTH: 20, FULL: 200}


def use(name: str) -> None:
    connection.close()
    connection.settings_dict["NAME"] = name


def url(name: str) -> str:
    return f"{os.environ['DATABASE_URL'].rpartition('/')[0]}/{name}"


def _on_server(statement: str) -> int:
    use("postgres")
    with connection.cursor() as cursor:
        cursor.execute(statement)
        return int(cursor.rowcount)


def generate() -> None:
    if _on_server(f"SELECT FROM pg_database WHERE datname = '{FULL}'"):
        return
    _on_server(f"CREATE DATABASE {TENTH}")
    use(TENTH)
    call_command("migrate", verbosity=0)
    with jobs.inline():
        seed = Seed()
        seed.site("А-0", finished=True)
        between = multiply.marks()
        seed.site("Б-0", finished=False)
    _on_server(f"CREATE DATABASE {FULL} TEMPLATE {TENTH}")
    for name, sites in SITES.items():
        use(name)
        multiply.multiply(sites, between)
    _on_server("CHECKPOINT")  # or the writing goes on beneath the measurements

"""What every command that needs the database does first."""

import fcntl
import os
import sys
from argparse import Namespace
from collections.abc import Callable
from functools import wraps

import django
from django.core.exceptions import ImproperlyConfigured, ValidationError
from django.core.management import call_command
from django.db import DatabaseError

from .. import outage
from ..data import data_folder

Command = Callable[[Namespace], int]


def migrate() -> None:
    from labtests.computing import recompute_outdated
    from labtests.protocols.affected import note_new_versions

    with (data_folder() / "migrate.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if _is_behind():
            call_command("migrate", verbosity=0, skip_checks=True)
        recompute_outdated()
        note_new_versions()


def _is_behind() -> bool:
    """Whether the database lacks a migration. One that is ahead of the program is refused."""
    from django.db import connection
    from django.db.migrations.loader import MigrationLoader

    from ..backup import our_labels

    loader, ours = MigrationLoader(connection), our_labels()
    if any(key[0] in ours and key not in loader.graph.nodes for key in loader.applied_migrations):
        raise ValidationError("С этой базой работала другая, более новая версия GruntWeb. Обновите программу.")
    return not loader.graph.nodes.keys() <= loader.applied_migrations.keys()


def _guarded(command: Command, lock: int, busy: str) -> Command:
    """Run a command under a lock on the data folder, and print a refusal without a traceback."""

    @wraps(command)
    def run(arguments: Namespace) -> int:
        os.environ.setdefault("DJANGO_SETTINGS_MODULE", "gruntweb.settings")
        try:
            with (data_folder() / "use.lock").open("a+") as use:
                try:
                    fcntl.flock(use, lock | fcntl.LOCK_NB)
                except BlockingIOError:
                    raise ValidationError(busy) from None
                django.setup()
                return command(arguments)
        except ValidationError as error:
            print(" ".join(error.messages), file=sys.stderr)
        except ImproperlyConfigured as error:
            print(error, file=sys.stderr)
        except DatabaseError as error:
            print(f"{outage.cause(error) or 'Ошибка базы данных.'} {error}", file=sys.stderr)
        except OSError as error:
            print(outage.cause(error) or f"{error.filename or 'gruntweb'}: {error.strerror or error}", file=sys.stderr)
        return 2

    return run


def with_database(command: Command) -> Command:
    """Create or migrate the database first."""

    @wraps(command)
    def migrated(arguments: Namespace) -> int:
        migrate()
        return command(arguments)

    return _guarded(migrated, fcntl.LOCK_SH, "Идёт восстановление из резервной копии. Дождитесь его окончания.")


def with_folder_alone(command: Command) -> Command:
    return _guarded(command, fcntl.LOCK_EX, "С этими данными работает сервер или другая команда. Остановите их.")

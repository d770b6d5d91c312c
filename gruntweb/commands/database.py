"""What every command that needs the database does first."""

import fcntl
import os
import sys
from argparse import Namespace
from collections.abc import Callable
from functools import wraps

import django
from django.core.exceptions import ValidationError
from django.core.management import call_command

from ..data import data_folder

Command = Callable[[Namespace], int]


def with_database(command: Command) -> Command:
    """Create or migrate the database, run the command, and print a refusal without a traceback."""

    @wraps(command)
    def run(arguments: Namespace) -> int:
        os.environ.setdefault("DJANGO_SETTINGS_MODULE", "gruntweb.settings")
        try:
            with (data_folder() / "migrate.lock").open("w") as lock:
                fcntl.flock(lock, fcntl.LOCK_EX)
                django.setup()
                call_command("migrate", verbosity=0, skip_checks=True)
            from labtests.computing import recompute_outdated

            recompute_outdated()
            return command(arguments)
        except ValidationError as error:
            print(" ".join(error.messages), file=sys.stderr)
        except OSError as error:
            print(f"{error.filename or 'gruntweb'}: {error.strerror}", file=sys.stderr)
        return 2

    return run

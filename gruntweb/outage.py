"""Telling a full disk or a silent database from a fault in the program."""

import errno
import shutil
import sqlite3

from django.conf import settings
from django.db import InterfaceError, OperationalError

NO_SPACE = "На диске сервера нет места."
NO_DATABASE = "База данных недоступна или занята."
_POSTGRESQL_DISK_FULL = "53100"


def cause(error: BaseException | None) -> str:
    """In words, or nothing if the error is no outage."""
    if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT):
        return NO_SPACE
    if isinstance(error, OperationalError | InterfaceError):
        return NO_SPACE if _for_want_of_space(error.__cause__) else NO_DATABASE
    return ""


def _for_want_of_space(error: BaseException | None) -> bool:
    if isinstance(error, sqlite3.Error):  # when it is the log's index that cannot grow, SQLite says only "I/O error"
        full = getattr(error, "sqlite_errorcode", None) == sqlite3.SQLITE_FULL
        return full or shutil.disk_usage(settings.DATA).free < 2**20
    return getattr(error, "sqlstate", None) == _POSTGRESQL_DISK_FULL

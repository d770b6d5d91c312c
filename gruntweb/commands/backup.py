"""`backup` and `restore`."""

import sys
from argparse import Namespace

from .database import migrate, with_database, with_folder_alone


@with_database
def backup(arguments: Namespace) -> int:
    from ..backup.writing import write

    written, manifest, damaged = write(arguments.file.resolve())
    rows = sum(table.rows for table in manifest.tables.values())
    stored = sum(name.startswith("data/files/") for name in manifest.members)
    print(f"Копия записана в {written}. Строк: {rows}, файлов: {stored}. В ней ключи подписи: берегите её.")
    for path in damaged:
        print(f"Файл утерян или изменён; не удаляйте прежние копии: {path}", file=sys.stderr)
    return 1 if damaged else 0


@with_folder_alone
def restore(arguments: Namespace) -> int:
    from ..backup import restoring

    manifest, aside = restoring.restore(arguments.file, overwrite=arguments.overwrite)
    migrate()
    print(f"Восстановлена копия от {manifest.made_at}. Проверьте её командой gruntweb check.")
    if aside:
        print(f"Прежние данные отложены в {aside}.")
    return 0

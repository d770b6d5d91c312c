from argparse import Namespace
from contextlib import suppress
from itertools import islice

from django.db import DatabaseError

from .database import with_database

MOST_SHOWN = 50


@with_database
def check(arguments: Namespace) -> int:
    from projects.history import chain

    from ..checks import Check, findings, integrity, setup

    checks: dict[str, Check] = {
        "Установка": setup.installation,
        "Папка данных": setup.data_folder,
        "База данных": setup.database,
        "Фоновые задания": setup.background,
        "Адрес сервера": setup.address,
        "Почта": setup.letters,
        "Лаборатория": setup.laboratory,
        "Подписи": setup.signing,
        "Метки времени": setup.time_stamps,
    }
    if arguments.deploy:
        checks["Работа за HTTPS"] = setup.deployment
    if not arguments.quick:
        checks |= {"История": integrity.history, "Записи": integrity.records, "Файлы": integrity.stored_files}
    faults = 0
    for title, run in checks.items():
        found = findings(run)
        own = sum(item.fault for item in found)
        print(f"{title}: {'ОШИБКА' if own else 'есть замечания' if found else 'в порядке'}")
        print(*(f"  {item.text}\n" for item in islice(found, MOST_SHOWN)), sep="", end="", flush=True)
        if len(found) > MOST_SHOWN:
            print(f"  …и ещё {len(found) - MOST_SHOWN}.")
        faults += own
    with suppress(DatabaseError):  # named above
        position, digest = chain.head()
        if position:
            print(f"Последнее звено истории: {position}, {digest}")
    print(f"Ошибок: {faults}." if faults else "Ошибок нет.")
    return 1 if faults else 0

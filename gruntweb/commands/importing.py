from argparse import Namespace
from dataclasses import asdict

from . import as_json
from .database import with_database


@with_database
def import_file(arguments: Namespace) -> int:
    from labtests import jobs
    from labtests.exchange.importing import Report, import_statement
    from labtests.exchange.limits import MAX_FILE_BYTES
    from labtests.exchange.statement import Remark
    from projects.accounts.models import operator

    try:
        with arguments.file.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        outcome = Report(errors=[Remark(str(arguments.file), f"Файл не прочитан: {error.strerror}.")])
    else:
        with jobs.inline():
            outcome = import_statement(operator(), arguments.site, arguments.file.name, data)
    if arguments.json:
        print(as_json(asdict(outcome)))
    else:
        for word, remarks in (("Предупреждение", outcome.warnings), ("Ошибка", outcome.errors)):
            for remark in remarks:
                print(f"{word}: {remark.where}: {remark.message}")
        print("Ничего не импортировано." if outcome.errors else f"Новых проб: {outcome.created}.", end=" ")
        print(f"В объекте выработок: {outcome.boreholes}, проб: {outcome.samples}.")
    return 2 if outcome.errors else 0

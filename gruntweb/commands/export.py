import sys
from argparse import Namespace
from pathlib import Path

from django.core.exceptions import ValidationError

from .database import with_database


@with_database
def export(arguments: Namespace) -> int:
    from labtests import jobs
    from projects.accounts.models import operator
    from projects.accounts.scope import visible
    from projects.keys import fold
    from projects.models import Site

    site = visible(operator(), Site).filter(key=fold(arguments.site)).first()
    if site is None:
        raise ValidationError(f"Объекта с шифром «{arguments.site}» нет.")
    jobs.drain()
    if arguments.subject == "protocols":
        return _protocols(site.pk, arguments.output)
    from labtests.external.export import ags_file

    arguments.output.write_bytes(ags_file(operator(), site))
    return 0


def _protocols(site_id: int, output: Path) -> int:
    from labtests.delivery import folder
    from labtests.protocols.models import Protocol, State
    from projects.accounts.models import operator

    unready = list(Protocol.objects.filter(site=site_id).in_state(State.PREPARING).defer("contents"))
    parcel, aside = folder.export(operator(), site_id, output)
    for path in aside:
        print(f"Прежний файл переименован: {path.name}", file=sys.stderr)
    missing = [protocol for protocol in unready if protocol not in parcel.protocols]
    for protocol in missing:
        print(f"{protocol.title} {protocol}: файл ещё не готов. {protocol.failure}".strip(), file=sys.stderr)
    print(f"Действующих документов: {len(parcel.protocols)}. Папка: {output}")
    return 1 if missing else 0

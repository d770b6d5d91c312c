import sys
from argparse import Namespace

from django.core.exceptions import ValidationError

from . import as_json
from .database import with_database


@with_database
def report(arguments: Namespace) -> int:
    from labtests import jobs
    from labtests.documents import formats, making
    from labtests.elements.report import element_report
    from projects.accounts.models import operator
    from projects.accounts.scope import visible
    from projects.keys import fold
    from projects.models import Site

    site = visible(operator(), Site).filter(key=fold(arguments.site)).first()
    if site is None:
        raise ValidationError(f"Объекта с шифром «{arguments.site}» нет.")
    if arguments.format == "json" and arguments.subject != "elements":
        raise ValidationError("Для этого документа укажите --format xlsx, docx или pdf.")
    if arguments.format != "json" and not arguments.output and sys.stdout.isatty():
        raise ValidationError("Укажите файл в --output или перенаправьте вывод.")
    jobs.drain()
    if arguments.format == "json":
        data = (as_json(element_report(operator(), site)) + "\n").encode()
    else:
        data = formats.write(making.describe(site.pk, arguments.subject)[0], arguments.format)
    if arguments.output:
        arguments.output.write_bytes(data)
    else:
        sys.stdout.buffer.write(data)
    return 0

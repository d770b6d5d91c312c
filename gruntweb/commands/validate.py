"""`validate`: the reference journals and the report on them. It touches neither the database nor the data folder."""

import os
import sys
from argparse import Namespace
from tempfile import TemporaryDirectory

import django
from django.apps import apps

from labtests.validation import formats
from labtests.validation.report import Report
from labtests.validation.report import validate as run_cases

from . import as_json


def validate(arguments: Namespace) -> int:
    """Exits with 1 if a case fails, and with 2 if the report cannot be written."""
    if arguments.format == "pdf" and not arguments.output and sys.stdout.isatty():
        print("Укажите файл в --output или перенаправьте вывод.", file=sys.stderr)
        return 2
    report = run_cases()
    try:
        data = _written(report, arguments.format)
        if arguments.output:
            arguments.output.write_bytes(data)
            print(report.conclusion)
        else:
            sys.stdout.buffer.write(data)
    except OSError as error:
        print(f"Отчёт не записан. {error.filename or 'gruntweb'}: {error.strerror or error}", file=sys.stderr)
        return 2
    return 0 if report.passed else 1


def _written(report: Report, kind: str) -> bytes:
    if kind != "pdf":
        return (formats.as_text(report) if kind == "text" else as_json(formats.as_data(report)) + "\n").encode()
    with TemporaryDirectory() as folder:
        if not apps.ready:
            # Loading the settings creates a data folder with secrets, and the templates need none of it.
            os.environ["GRUNTWEB_DATA"] = folder
            os.environ.setdefault("DJANGO_SETTINGS_MODULE", "gruntweb.settings")
            django.setup()
        return formats.as_pdf(report)

import io
import zipfile

import openpyxl

from labtests import jobs
from labtests.exchange import flow
from labtests.exchange.format import Choices, Upload
from labtests.exchange.readings import FORMATS
from labtests.models import Series

ASIS, TEMPLATE, TABLE = FORMATS


def upload(data, name="файл.csv"):
    return Upload(name, data.encode() if isinstance(data, str) else data)


def load(lab, data, name="П-1.csv", columns=None, **answers):
    choices = Choices(columns or {}, {key: str(value) for key, value in answers.items()})
    outcome = flow.import_now(lab.technician, lab.site, upload(data, name), choices=choices)
    jobs.drain()
    return outcome


def series_of(outcome):
    assert outcome.ok, (outcome.errors, outcome.open_questions)
    return [Series.objects.get(pk=item.record.pk) for item in outcome.items if item.kind == "Журналы"]


def effects(outcome):
    assert outcome.ok, (outcome.errors, outcome.open_questions)
    return [item.effect for item in outcome.items]


def said(remarks):
    return "\n".join(f"{remark.where}: {remark.message}" for remark in remarks)


def asked(reading):
    return [question.key for question in reading.questions if question.required and not question.answer]


def archive(files):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as packed:
        for name, data in files.items():
            packed.writestr(name, data)
    return output.getvalue()


def saved(book):
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def xlsx(merged=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name.replace("_", " "))
        for row in rows:
            sheet.append(row)
        for area in merged:
            sheet.merge_cells(area)
    return saved(book)

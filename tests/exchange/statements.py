"""Writing a table as spreadsheets do, and reading it back."""

import csv
from datetime import date
from io import BytesIO, StringIO

import xlsxwriter
import xlwt
from odf import opendocument, table, text

from labtests import jobs
from labtests.exchange.flow import import_now
from labtests.exchange.format import Choices, Upload
from labtests.exchange.statements.statement import read_statement


def xlsx(*sheets, merges=(), names=()):
    data = BytesIO()
    with xlsxwriter.Workbook(data, {"default_date_format": "dd.mm.yyyy", "in_memory": True}) as book:
        for number, rows in enumerate(sheets, start=1):
            sheet = book.add_worksheet(names[number - 1] if names else f"Лист{number}")
            for area in merges:
                sheet.merge_range(area, "")
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
    return data.getvalue()


def xls(rows):
    book, data, dated = xlwt.Workbook(), BytesIO(), xlwt.easyxf(num_format_str="DD.MM.YYYY")
    sheet = book.add_sheet("Лист1")
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell, *[dated] * isinstance(cell, date))
    book.save(data)
    return data.getvalue()


def ods(rows):
    book, sheet, data = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Лист1"), BytesIO()
    for cells in rows:
        sheet.addElement(row := table.TableRow())
        for cell in cells:
            if isinstance(cell, date):
                row.addElement(table.TableCell(valuetype="date", datevalue=cell.isoformat()))
            elif isinstance(cell, int | float):
                row.addElement(table.TableCell(valuetype="float", value=cell))
            else:
                row.addElement(made := table.TableCell(**{"valuetype": "string"} if cell else {}))
                made.addElement(text.P(text=cell or ""))
    book.spreadsheet.addElement(sheet)
    book.write(data)
    return data.getvalue()


def delimited(rows, separator=";", encoding="utf-8", mark=",", dates="%d.%m.%Y"):
    def typed(cell):
        if isinstance(cell, date):
            return cell.strftime(dates)
        return f"{cell:.10g}".replace(".", mark) if isinstance(cell, float) else cell

    csv.writer(output := StringIO(), delimiter=separator).writerows([map(typed, row) for row in rows])
    return output.getvalue().encode(encoding, "replace")


def upload(data):
    return Upload("ведомость.csv", data.encode() if isinstance(data, str) else data)


def read(data, columns=None, **answers):
    return read_statement(
        upload(data), Choices(columns or {}, {key.replace("_", ":"): a for key, a in answers.items()})
    )


def load(lab, data, site=None, **answers):
    outcome = import_now(lab.head, site or lab.site, upload(data), choices=Choices(answers=answers))
    jobs.drain()
    return outcome

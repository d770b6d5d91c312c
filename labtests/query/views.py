from io import BytesIO
from itertools import groupby
from typing import Any

from django.http import FileResponse, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils import timezone
from django.utils.safestring import SafeString

from projects.accounts.rights import Right, require
from projects.web.request import Request

from ..spreadsheets import XLSX
from . import cells, choices, files
from .facts import FACTS
from .measures import Measure
from .question import Question, ask
from .search import Search
from .table import Entry, Table


def page(request: Request, refusal: str = "") -> HttpResponse:
    require(request.user, Right.VIEW_RECORDS)
    question = ask(request.user, request.GET)
    table = None if question.errors else Table(Search(request.user, question))
    context = {
        "title": "Выборка",
        "section": "query",
        "site": question.sites[0] if len(question.sites) == 1 else None,
        "question": question,
        "refusal": refusal,
        "form": choices.form(request.user, question, request.GET, table.present if table else []),
        **(_shown(table, question) if table else {}),
    }
    return render(request, "query/page.html", context, status=400 if question.errors or refusal else 200)


def download(request: Request, kind: str) -> HttpResponseBase:
    require(request.user, Right.VIEW_RECORDS)
    question = ask(request.user, request.GET)
    if question.errors:
        return page(request)
    search = Search(request.user, question)
    if (count := search.samples.count()) > files.MOST_SAMPLES:
        limit = f"В файл можно выгрузить до {files.MOST_SAMPLES} проб, а найдено {count}."
        return page(request, f"{limit} Сузьте отбор, например по объекту или выработкам.")
    data = files.write(search, kind, request.build_absolute_uri("/").rstrip("/"))
    return FileResponse(
        BytesIO(data),
        as_attachment=True,
        filename=f"Выборка {timezone.localdate():%Y-%m-%d}.{kind}",
        content_type=XLSX if kind == "xlsx" else "text/csv; charset=utf-8",
    )


def _shown(table: Table, question: Question) -> dict[str, Any]:
    def heading(column: str | Measure, key: str, title: str, hint: str = "") -> dict[str, Any]:
        direction = ("descending" if question.descending else "ascending") if question.sort == column else ""
        return {"title": title, "hint": hint, "direction": direction, "sort": "-" * (direction == "ascending") + key}

    groups = [list(columns) for _, columns in groupby(table.columns, lambda measure: measure.conditions)]
    return {
        "page": table.page,
        "pages": list(table.page.paginator.get_elided_page_range(table.page.number, on_ends=1)),
        "facts": [heading(name, name, FACTS[name].title) for name in question.facts],
        "groups": [(columns[0].words, len(columns)) for columns in groups],
        "measures": [
            heading(item, item.key, item.symbol, item.item.label) | {"first": item == columns[0]}
            for columns in groups
            for item in columns
        ],
        "rows": [_row(entry, question.facts, groups) for entry in table.entries],
        "synthetic": sorted({entry.sample.site.code for entry in table.entries if entry.sample.site.is_synthetic}),
    }


def _row(entry: Entry, facts: list[str], groups: list[list[Measure]]) -> dict[str, Any]:
    lines, shown = entry.lines(), [cells.fact(entry.sample, name) for name in facts]
    for columns in groups:
        filled = [line for line in lines if any(item in line for item in columns)]
        for item in columns:
            shown.append(cells.numbers([line.get(item) for line in filled] or [None], first=item == columns[0]))
    return {"sample": entry.sample, "cells": SafeString("".join(shown))}

"""The printable journal: what is typed so far, and ruled lines for the rest."""

from typing import Any

from ..computing import evaluate
from ..gost.method import Method
from ..gost.result import Heading
from ..models import Series
from ..presentation import Grid, heading_of, inherited_text, typed_cells
from .contents import heading, subject
from .rendering import to_pdf

MOST_ROWS = 340


def _fields(method: Method, group: str, series_params: dict[str, Any], typed: list[dict[str, Any]]) -> dict[str, Any]:
    """The inputs that the editor would show at first, and any other that holds something."""
    defaults = {key: field.default for key, field in method.params.model_fields.items()}
    return {
        key: item
        for key, item in method.inputs(group).items()
        if item.kind not in ("picks", "table")
        and (any(key in values for values in typed) or (not item.extra and item.applies(defaults | series_params)))
    }


def _ruled(title: str, unit: int, headings: list[Heading], columns: list[list[str]]) -> Grid:
    length = max(map(len, columns), default=0)
    note = f"Показаны первые {MOST_ROWS} строк из {length}." if length > MOST_ROWS else ""
    count = min((length // unit + 1) * unit, MOST_ROWS)
    rows = [[str(row + 1), *(cells[row] if row < len(cells) else "" for cells in columns), ""] for row in range(count)]
    return Grid(title, [Heading(label="№"), *headings, Heading(label="Примечание")], rows, note)


def journal_form(series: Series) -> bytes:
    method, journal = series.declaration, series.journal()
    params, specimens = journal["params"], journal["specimens"]
    outcome = evaluate(series, journal)
    parameters, in_force = [], params | outcome.inherited
    for key, item in _fields(method, "params", in_force, [params]).items():
        value = params.get(key, method.params.model_fields[key].default)
        parameters.append(
            (
                item.title,
                inherited_text(item, outcome.inherited[key])
                if key in outcome.inherited
                else typed_cells(item, [value])[0],
            )
        )
    own = [specimen["params"] for specimen in specimens]
    columns = _fields(method, "readings", in_force, [specimen["readings"] for specimen in specimens])
    tables = []
    for number, specimen in enumerate(specimens, start=1):
        for table, title in {**method.tables, "": "Отсчёты"}.items():
            inputs = {key: item for key, item in columns.items() if item.table == table}
            cells = [
                typed_cells(item, specimen["readings"].get(key, [])[: MOST_ROWS + 1]) for key, item in inputs.items()
            ]
            if inputs:
                tables.append(
                    _ruled(
                        title if method.single else f"Образец {number}. {title}",
                        method.form_rows,
                        list(map(heading_of, inputs.values())),
                        cells,
                    )
                )
    context = (
        heading(series.sample.site)
        | subject(series)
        | {
            "method": method,
            "parameters": parameters,
            "numbers": range(1, len(specimens) + 1),
            "specimens": [
                (item.title, typed_cells(item, [values.get(key) for values in own]))
                for key, item in _fields(method, "specimen", in_force, own).items()
            ],
            "advice": [advice for advice in outcome.result.advice if advice.tone == "plan"] if outcome.result else [],
            "tables": tables,
        }
    )
    return to_pdf("protocols/journal.html", context)

from typing import Any, Literal

from django.http import FileResponse, Http404
from pydantic import Field

from ... import markup
from ...exchange.readings.template import Template
from ...gost import method as gost
from ...gost.catalogue import CATALOGUE
from ...gost.methods import METHODS
from ...spreadsheets import XLSX
from ..downloads import attachment
from ..journal_schema import is_required, journal_schema
from ..operations import operation
from ..paging import Page, Paged
from ..shapes import Out


class Method(Out):
    name: str
    title: str
    standard: str
    section: str
    calculation_version: int = Field(description="Grows when the same journal would give another result.")
    in_situ: bool = Field(description="A field test.")
    reported: bool = Field(description="Values without readings. Only an import makes it.")
    characteristics: list[str] = Field(description="The codes that it may report.")


class Input(Out):
    key: str
    label: str
    symbol: str
    kind: Literal["number", "choice", "range", "flag", "text", "table", "picks"]
    unit: str
    hint: str
    low: float | None
    high: float | None
    positive: bool
    choices: dict[str, str] | None = Field(description="Keys, with their words.")
    default: Any
    required: bool
    inherit: str = Field(description="The property of the sample that fills a blank.")
    instrument: bool = Field(description="The register of instruments may hold it.")
    headings: list[str] | None = Field(description="Of the two columns of a `table`.")
    only: dict[str, list[str]] | None = Field(description="The choices among `params` for which it applies.")
    table: str = Field(description="For a column: its key in `tables`, or blank for the main table.")


class MethodDetail(Method):
    params: list[Input]
    specimen_params: list[Input]
    readings: list[Input]
    tables: dict[str, str] = Field(description="The titles of the further tables of readings.")
    journal_schema: dict[str, Any] = Field(description="JSON Schema of a complete journal.")


class Characteristic(Out):
    code: str
    label: str
    symbol: str
    unit: str
    rounding_step: float = Field(description="What it is usually rounded to.")
    safe_side: Literal["lower", "upper", "both"] = Field(description="Which design values apply.")


def _found(name: str) -> gost.Method:
    if name not in METHODS:
        raise Http404
    return METHODS[name]


def _method(method: gost.Method) -> Method:
    own = {"calculation_version": method.version, "characteristics": method.reports}
    return Method.model_validate(vars(method) | own)


def _inputs(method: gost.Method, group: str) -> list[Input]:
    described = []
    for key, item in method.inputs(group).items():
        field = getattr(method, group).model_fields[key]
        default = None if field.is_required() or group == "readings" else field.get_default(call_default_factory=True)
        words = {name: markup.plain(getattr(item, name)) for name in ("label", "symbol", "hint")}
        own = {"key": key, "default": default, "required": is_required(method, group, key)}
        described.append(Input.model_validate(vars(item) | words | own))
    return described


@operation("GET methods/")
def list_methods(query: Paged) -> Page[Method]:
    """Test methods"""
    return query.among([_method(method) for method in METHODS.values()])


@operation("GET methods/<slug:name>/")
def get_method(name: str) -> MethodDetail:
    """A method's inputs, with their units, limits and choices"""
    method = _found(name)
    return MethodDetail(
        **dict(_method(method)),
        params=_inputs(method, "params"),
        specimen_params=_inputs(method, "specimen"),
        readings=_inputs(method, "readings"),
        tables=dict(method.tables),
        journal_schema=journal_schema(method),
    )


@operation("GET methods/<slug:name>/template/", media=XLSX)
def download_method_template(name: str) -> FileResponse:
    """A blank journal as a workbook that can be imported"""
    return attachment(Template(_found(name)).write(), f"{name}.xlsx", XLSX)


@operation("GET characteristics/")
def list_characteristics(query: Paged) -> Page[Characteristic]:
    """What the codes in results and statistics mean"""
    return query.among(
        [
            Characteristic.model_validate(
                vars(item)
                | {key: markup.plain(vars(item)[key]) for key in ("label", "symbol")}
                | {"rounding_step": item.step}
            )
            for item in CATALOGUE.values()
        ]
    )

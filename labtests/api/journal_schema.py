"""A method's journal in JSON Schema, written plainly: numbers as numbers, choices by their keys."""

from typing import Any

from .. import markup
from ..drafts import MAX_CELL, MAX_ROWS, MAX_TABLE
from ..gost.fields import Input
from ..gost.journal import MAX_SPECIMENS
from ..gost.method import Method

Schema = dict[str, Any]


def _list(items: Schema, least: int, most: int) -> Schema:
    return {"type": "array", "items": items, "minItems": least, "maxItems": most}


def _object(properties: dict[str, Schema], required: list[str]) -> Schema:
    return {"type": "object", "properties": properties, "required": required, "additionalProperties": False}


def _value(item: Input) -> Schema:
    limits = {"minimum": item.low, "maximum": item.high, "exclusiveMinimum": 0 if item.positive else None}
    number = {"type": "number"} | {key: limit for key, limit in limits.items() if limit is not None}
    by_kind: dict[str, Schema] = {
        "number": number,
        "choice": {"enum": list(item.choices or ())},
        "range": _list(number, 2, 2),
        "flag": {"type": "boolean"},
        "text": {"type": "string", "maxLength": MAX_CELL},
        "table": _list(_list({"type": "number"}, 2, 2) | {"prefixItems": [{"type": "number"}, number]}, 2, MAX_TABLE),
        "picks": {"type": "object", "additionalProperties": {"type": "number"}},
    }
    return {"anyOf": [by_kind[item.kind], {"type": "null"}]}


def is_required(method: Method, group: str, key: str) -> bool:
    """Always, that is. What other inputs make necessary is told by the calculation."""
    return bool(getattr(method, group).model_fields[key].is_required()) and not method.inputs(group)[key].inherit


def _group(method: Method, group: str) -> Schema:
    properties = {
        key: {"title": markup.plain(item.title)}
        | (_list(_value(item), 0, MAX_ROWS) if group == "readings" else _value(item))
        for key, item in method.inputs(group).items()
    }
    return _object(properties, [key for key in properties if is_required(method, group, key)])


def journal_schema(method: Method) -> Schema:
    specimen = _object({"params": _group(method, "specimen"), "readings": _group(method, "readings")}, [])
    parts = {
        "method": {"const": method.name},
        "params": _group(method, "params"),
        "specimens": _list(specimen, 0, 1 if method.single else MAX_SPECIMENS),
    }
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": method.title} | _object(parts, [])

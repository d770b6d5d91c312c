"""Rows of cells as an AGS4 file, with the groups that declare its headings, abbreviations, types and units."""

import re
from collections.abc import Iterator, Mapping, Sequence

from . import latin
from .cells import NUMBER
from .dictionary import GROUPS, SAMPLE_KEY, SPECIMEN_KEY, Heading
from .kinds import KINDS, Cells

EDITION = "4.1.1"
Table = list[list[str]]  # the HEADING, UNIT and TYPE rows, then the data

# What our own records are written with.
LEGEND = {
    "LOCA_TYPE": {"BH": "Borehole", "TP": "Trial pit"},
    "SAMP_TYPE": {"U": "Undisturbed sample", "D": "Disturbed sample"},
    "LLPL_CONE": {"76g/30deg": "Vasiliev balance cone, 10 mm penetration"},
    "CONG_TYPE": {"OEDOMETER": "Oedometer"},
    "TRIG_TYPE": {"UU": "Unconsolidated undrained", "UNC": "Unconfined compression"},
    "TREG_TYPE": {"CU": "Consolidated undrained", "CD": "Consolidated drained"},
    "DICT_TYPE": {"GROUP": "Group", "HEADING": "Heading"},
    "DICT_STAT": {"KEY": "Key field", "OTHER": "Other field"},
}
_KEYS = {*SAMPLE_KEY, *SPECIMEN_KEY, "PROJ_ID", "ELEM_ID", "GEOL_TOP", "GEOL_BASE"}
_KEYS |= {kind.child_key for kind in KINDS.values()}
_EXACT = "Exact text of the cells that had to be put into ASCII: HEADING=text pairs, percent-encoded UTF-8"
_TYPES = {
    **{"ID": "Unique identifier", "X": "Text", "XN": "Text or number", "U": "Number of varying precision"},
    **{"PA": "Listed in ABBR", "PT": "Listed in TYPE", "PU": "Listed in UNIT", "DT": "Date", "YN": "Yes or no"},
}
_UNITS = {
    **{"m": "metre", "mm": "millimetre", "%": "percent", "deg": "degree of angle", "DegC": "degree Celsius"},
    **{"kPa": "kilopascal", "MPa": "megapascal", "GPa": "gigapascal", "1/MPa": "per megapascal"},
    **{"Mg/m3": "megagram per cubic metre", "m2/MN": "square metre per meganewton", "m2/yr": "square metre per year"},
    **{"mm/min": "millimetre per minute", "%/min": "percent per minute", "%/hr": "percent per hour"},
    **{"MPa/s": "megapascal per second", "yyyy-mm-dd": "day", "yyyy-mm-ddThh:mm:ss": "day and time"},
}


def write(groups: Mapping[str, Sequence[Cells]], transfer: Cells, legend: Mapping[str, Cells]) -> bytes:
    """`transfer` is the row of TRAN, in the standard's order."""
    # A key must be spelled alike in every group, so one depth in millimetres gives all of them three decimals.
    fine = {
        name
        for group, rows in groups.items()
        for name, heading in GROUPS[group].items()
        if heading.form == "M" and any(len(row.get(name, "").partition(".")[2]) > 2 for row in rows)
    }
    tables = {group: _table(group, rows, fine) for group, rows in groups.items() if rows}
    forms = {name: "DT" if name == "TRAN_DATE" else "X" for name in transfer}
    tables["TRAN"] = _table("TRAN", [transfer], forms=forms)
    forms = {"DICT_TYPE": "PA", "DICT_GRP": "X", "DICT_HDNG": "X", "DICT_STAT": "PA", "DICT_DTYP": "PT"}
    forms |= {"DICT_DESC": "X", "DICT_UNIT": "PU", "DICT_PGRP": "X"}
    # ABBR may itself need a declared heading, and DICT uses abbreviations.
    abbreviations = [*_abbreviations(tables, legend)]
    abbreviations += [_abbreviation(name, code, {}) for name in ("DICT_TYPE", "DICT_STAT") for code in LEGEND[name]]
    tables["ABBR"] = _table("ABBR", abbreviations)
    if declarations := list(_declarations(tables)):
        tables["DICT"] = _table("DICT", declarations, forms=forms)
    units, types = (sorted({cell for table in tables.values() for cell in table[row][1:]} - {""}) for row in (1, 2))
    rows = [
        {"TYPE_TYPE": name, "TYPE_DESC": _TYPES.get(name, f"Number, decimal places: {name[:-2]}")} for name in types
    ]
    tables["TYPE"] = _table("TYPE", rows, forms=dict.fromkeys(rows[0], "X"))
    rows = [{"UNIT_UNIT": name, "UNIT_DESC": _UNITS[name]} for name in units]
    tables["UNIT"] = _table("UNIT", rows, forms=dict.fromkeys(rows[0], "X"))
    order = [name for name in ("PROJ", "TRAN", "DICT", "ABBR", "TYPE", "UNIT", *tables) if name in tables]
    return "\r\n".join(_text(name, tables[name]) for name in dict.fromkeys(order)).encode("ascii")


def _text(group: str, table: Table) -> str:
    lines = ('","'.join([cell.replace('"', '""') for cell in row]) for row in (["GROUP", group], *table))
    return "".join(f'"{line}"\r\n' for line in lines)


def _table(group: str, rows: Sequence[Cells], fine: set[str] | None = None, forms: Cells | None = None) -> Table:
    headings = [Heading(name, form, "", "", "") for name, form in forms.items()] if forms else GROUPS[group].values()
    columns = [["HEADING", "UNIT", "TYPE", *["DATA"] * len(rows)]]
    for heading in headings:
        texts = [row.get(heading.name, "") for row in rows]
        if forms or any(texts) or heading.name in _KEYS:
            columns.append(_column(heading, texts, heading.name in (fine or ())))
    exact = [latin.exact(row) for row in rows]
    if any(exact):
        columns.append([group + latin.EXACT, "", "X", *exact])
    return [list(row) for row in zip(*columns, strict=True)]


def _column(heading: Heading, texts: list[str], fine: bool) -> list[str]:
    unit, form, filled = heading.unit, heading.form, set(texts) - {""}
    if form == "M":
        form = "3DP" if fine else "2DP"
        texts = [text + "0" if fine and text[-3:-2] == "." else text for text in texts]
    elif form == "DT":
        timed = any("T" in text for text in filled)
        unit = "yyyy-mm-ddThh:mm:ss" if timed else "yyyy-mm-dd"
        texts = [text + "T00:00:00" if timed and len(text) == 10 else text for text in texts]
    elif form in ("N", "W"):
        form = _numeric_type(filled)
    elif form == "YN" and not filled <= {"Y", "N"}:
        form = "X"
    return [heading.name, unit, form, *map(latin.readable, texts)]


def _numeric_type(texts: set[str]) -> str:
    """The type follows the values, so that none gains or loses a digit."""
    if not all(map(NUMBER.fullmatch, texts)):
        return "XN"
    places = {len(text.partition(".")[2]) for text in texts}
    plain = all(re.fullmatch(r"-?\d+(\.\d{1,9})?", text) for text in texts)
    return f"{places.pop()}DP" if plain and len(places) == 1 else "U"


def _abbreviations(tables: Mapping[str, Table], legend: Mapping[str, Cells]) -> Iterator[Cells]:
    used = {
        (name, code)
        for table in tables.values()
        for name, _, form, *texts in zip(*table, strict=True)
        if form == "PA"
        for text in set(texts)
        for code in text.split("+")
        if code
    }
    spelled = {name: {latin.readable(code): words for code, words in codes.items()} for name, codes in legend.items()}
    return (_abbreviation(name, code, spelled) for name, code in sorted(used))


def _abbreviation(name: str, code: str, legend: Mapping[str, Cells]) -> Cells:
    words = legend.get(name, {}).get(code) or LEGEND.get(name, {}).get(code, code)
    return {"ABBR_HDNG": name, "ABBR_CODE": code, "ABBR_DESC": words}


def _declarations(tables: Mapping[str, Table]) -> Iterator[Cells]:
    for group, table in tables.items():
        if group == "ELEM":
            words = "Engineering-geological elements (GOST 20522)"
            yield {"DICT_TYPE": "GROUP", "DICT_GRP": group, "DICT_DESC": words, "DICT_PGRP": "PROJ"}
        for name, unit, form in zip(*table[:3], strict=True):
            heading = GROUPS.get(group, {}).get(name)
            if words := _EXACT if name == group + latin.EXACT else heading.declared if heading else "":
                yield {
                    **{"DICT_TYPE": "HEADING", "DICT_GRP": group, "DICT_HDNG": name, "DICT_DTYP": form},
                    **{"DICT_STAT": "KEY" if name in _KEYS else "OTHER", "DICT_DESC": words, "DICT_UNIT": unit},
                }

"""Small AGS4 files, and ways to import, check and read one."""

import csv
import io

from labtests.exchange.flow import import_now
from labtests.exchange.format import Upload

KEY = "LOCA_ID|SAMP_TOP|SAMP_REF|SAMP_TYPE|SAMP_ID"
SPECIMEN = f"{KEY}|SPEC_REF|SPEC_DPTH"
# Each group is its headings, its units and its rows. τ = 0.5σ + 10 through the three points.
GROUPS = {
    "LOCA": [
        "LOCA_ID|LOCA_TYPE|LOCA_NATE|LOCA_NATN|LOCA_FDEP",
        "||m|m|m",
        "BH1|CP|100.00|200.00|10.00",
        "TP1|TP|||3.00",
    ],
    "GEOL": ["LOCA_ID|GEOL_TOP|GEOL_BASE|GEOL_DESC", "|m|m|", "BH1|0.00|2.00|Peat", "BH1|2.00|10.00|Clay"],
    "SAMP": [f"{KEY}|SAMP_BASE", "|m||||m", "BH1|1.00|1|B||", "BH1|3.00|2|U||3.45"],
    "LLPL": [f"{SPECIMEN}|LLPL_LL|LLPL_PL|LLPL_METH", "|m|||||m|%|%|", "BH1|1.00|1|B||1||38|NP|BS 1377"],
    "SHBG": [f"{SPECIMEN}|SHBG_PCOH|SHBG_PHI", "|m|||||m|kPa|deg", *(f"BH1|3.00|2|U||{n}||8.0|28.0" for n in "123")],
    "SHBT": [
        f"{SPECIMEN}|SHBT_TESN|SHBT_NORM|SHBT_PEAK",
        "|m|||||m||kPa|kPa",
        *(f"BH1|3.00|2|U||{n}||{n}|{100 * n}|{50 * n + 10}.0" for n in (1, 2, 3)),
    ],
}


def ags(*changes, **groups):
    """The usual file with other groups, and with each pair of texts replaced."""
    lines = []
    for name, (headings, units, *rows) in (GROUPS | groups).items():
        lines += [f"GROUP|{name}", f"HEADING|{headings}", f"UNIT|{units}", *(f"DATA|{row}" for row in rows)]
    text = "\0".join(lines)
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    return "".join('"' + line.replace("|", '","') + '"\r\n' for line in text.split("\0"))


def load(lab, data, site=None, **options):
    upload = Upload("site.ags", data.encode() if isinstance(data, str) else data)
    return import_now(lab.technician, site or lab.other_site, upload, **options)


def said(remarks):
    return [f"{remark.where}: {remark.message}" for remark in remarks]


def rows_of(data):
    """By group, without the code under test."""
    groups = {}
    for row in filter(None, csv.reader(io.StringIO(data.decode("utf-8-sig"), newline=""))):
        if row[0] == "GROUP":
            rows = groups[row[1]] = []
        elif row[0] == "HEADING":
            headings = row[1:]
        elif row[0] == "DATA":
            rows.append({name: text for name, text in zip(headings, row[1:], strict=True) if text})
    return groups


def checker_errors(data, folder):
    from python_ags4 import AGS4

    path = folder / "export.ags"
    path.write_bytes(data)
    found = AGS4.check_file(str(path))
    return {rule: items[:3] for rule, items in found.items() if rule.startswith(("AGS Format", "Validator"))}

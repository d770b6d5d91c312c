"""One invented statement, saved in each way that people save one, gives the same samples and the same numbers."""

from datetime import date, timedelta
from random import Random

import pytest

from labtests.exchange.statements.results import journals_of
from projects.models import Element
from projects.parsing import parse_depth

from .statements import delimited, ods, read, xls, xlsx

HEADER = [
    *("Лаб. №", "Выработка", "Глубина, м", "ИГЭ", "Дата отбора", "Влажность, %", "Граница текучести, %"),
    *("Граница раскатывания, %", "Плотность грунта, г/см³", "Удельное сцепление, МПа", "Модуль деформации, МПа"),
]
CODES = ("w_pct", "w_l_pct", "w_p_pct", "rho_g_cm3", "c_mpa", "e_mpa")


def invent(random):
    return [
        [
            *(f"П{number}", f"Скв. {number // 4 + 1}", random.choice([f"{number},0-{number},5", number + 0.25])),
            *(random.choice(["1а", "2с", "3"]), date(2024, 3, 20) + timedelta(days=2 * number)),
            *(round(random.uniform(*limits), 1) for limits in ((15, 30), (30, 45), (15, 22))),
            *(round(random.uniform(1.7, 2.1), 3), random.randint(10, 60) / 1000),
            round(random.uniform(5, 30), 1) if number % 3 else None,
        ]
        for number in range(12)
    ]


def scaled(header, rows, unit, other, factor):
    columns = [index for index, title in enumerate(header) if title.endswith(unit)]
    changed = [[cell and cell * factor if index in columns else cell for index, cell in enumerate(row)] for row in rows]
    return [title.replace(f", {unit}", other) for title in header], changed


def each_cell(change):
    return lambda header, rows: (header, [[change(index, cell) for index, cell in enumerate(row)] for row in rows])


def written_once(header, rows):
    return header, [[row[0], None if index % 4 else row[1], *row[2:]] for index, row in enumerate(rows)]


def with_totals(header, rows):
    total = ["Итого", None, None, None, None, *[21.5] * 6]
    return header, [list(range(1, 12)), *rows[:5], [None] * 11, total, *rows[5:], ["Составил: инженер", *[None] * 10]]


def reworded(header, rows):
    return [
        *("№ ОБРАЗЦА", "скважина", "Интервал отбора (м)", "Номер ИГЭ", "ДАТА ОТБОРА ПРОБЫ", "Естественная влажность W"),
        *("WL", "Влажность на границе раскатывания", "Плотность ρ, т/м3", "С, МПа", "Модуль общей деформации Е (Мпа)"),
    ], rows


WRITINGS = {
    "clean": lambda header, rows: (header, rows),
    "reworded": reworded,
    "totals": with_totals,
    "written once": written_once,
    "reversed": lambda header, rows: (header[::-1], [row[::-1] for row in rows]),
    "fractions": lambda header, rows: scaled(header, rows, "%", ", д.е.", 0.01),
    "bare fractions": lambda header, rows: scaled(header, rows, "%", "", 0.01),
    "kPa": lambda header, rows: scaled(header, rows, "МПа", ", кПа", 1000),
    "kgf": lambda header, rows: scaled(header, rows, "МПа", ", кгс/см²", 1 / 0.0980665),
    "spaces": lambda header, rows: (
        [title.replace("г/см³", "кг/м³") for title in header],
        [[*row[:8], f"{row[8] * 1000:,.0f}".replace(",", "\xa0"), *row[9:]] for row in rows],
    ),
    "dashes": each_cell(lambda index, cell: "—" if cell is None else cell),
    "percent signs": each_cell(lambda index, cell: f"{cell} %" if index in (5, 6, 7) else cell),
    "look-alikes": each_cell(lambda index, cell: cell.replace("а", "A").replace("с", "c") if index == 3 else cell),
}
TITLE = [["Ведомость результатов"], ["Объект:", "Мост"], []]
SAVINGS = {
    "xlsx": xlsx,
    "xls": xls,
    "ods": ods,
    "titled xlsx": lambda rows: xlsx(TITLE + rows),
    "1251": lambda rows: delimited(TITLE + rows, encoding="cp1251", dates="%d.%m.%y"),
    "866": lambda rows: delimited(
        [[str(cell).replace("—", "-") if cell == "—" else cell for cell in row] for row in rows], encoding="cp866"
    ),
    "utf-16 tabs": lambda rows: delimited(rows, "\t", "utf-16", dates="%d/%m/%Y"),
    "american": lambda rows: delimited(rows, ",", "utf-8-sig", ".", "%m/%d/%Y"),
    "quoted commas": lambda rows: delimited(rows, ",", dates="%Y-%m-%d"),
}


@pytest.mark.parametrize("writing", WRITINGS)
def test_every_way_gives_the_same(writing):
    rows = invent(Random(writing))
    header, written = WRITINGS[writing](HEADER, rows)
    for saving, save in SAVINGS.items():
        reading = read(save([header, *written]))
        assert (reading.errors, reading.questions) == ([], []), saving
        for row, entry in zip(rows, reading.content.samples, strict=True):
            cells = entry.cells
            assert (cells["number"], cells["borehole"], cells["sampled_on"]) == (*row[:2], str(row[4])), saving
            assert parse_depth(cells["depth"]) == parse_depth(str(row[2])), saving
            assert Element(name=cells["element"]).identity() == row[3], saving
            expected = {code: value for code, value in zip(CODES, row[5:], strict=True) if value}
            found = {key: value for item in journals_of(entry) for key, value in item.journal["params"].items()}
            assert {code: found[code] for code in CODES if code in found} == pytest.approx(expected, rel=1e-8), saving

"""An empty workbook with headings that the import knows."""

from ...spreadsheets import Book, Cell

_FRACTIONS = "> 10|10-5|5-2|2-1|1-0,5|0,5-0,25|0,25-0,1|0,1-0,05|0,05-0,01|0,01-0,002|< 0,002"
_MECHANICAL = (
    "Удельное сцепление {}, консолидированно-дренированный срез, МПа",
    "Угол внутреннего трения {}, консолидированно-дренированный срез, град.",
    "Одометрический модуль деформации {} в интервале 0,1-0,2 МПа, МПа",
)
# By sheet: the columns of text, which Excel must not turn into dates, and then the others.
SHEETS = {
    "Пробы": (
        ["Лабораторный номер", "Выработка", "Глубина отбора, м", "ИГЭ", "Описание грунта", "Сложение"],
        [
            *("Дата отбора", "Дата поступления", "Влажность, %", "Граница текучести, %", "Граница раскатывания, %"),
            *("Плотность грунта, г/см³", "Плотность частиц, г/см³", "Содержание органического вещества, %"),
            *(f"{sizes} мм, %" for sizes in _FRACTIONS.split("|")),
            *(
                title.format(state)
                for state in ("при природной влажности", "в водонасыщенном состоянии")
                for title in _MECHANICAL
            ),
        ],
    ),
    "Выработки": (
        ["Выработка"],
        ["X, м", "Y, м", "Отметка устья, м", "Глубина выработки, м", "Уровень воды от устья, м", "Дата проходки"],
    ),
    "Слои": (["Выработка", "ИГЭ", "Описание слоя"], ["Кровля, м", "Подошва, м"]),
}


def blank_workbook() -> bytes:
    book = Book()
    for name, (texts, others) in SHEETS.items():
        titles = [*texts, *others]
        sheet = book.sheet(name, [24 if len(title) > 40 else 15 for title in titles], name)
        sheet.page.set_column(0, len(texts) - 1, 16, book.workbook.add_format({"num_format": "@"}))
        sheet.add((Cell(title, style="head") for title in titles), 66 if name == "Пробы" else 30)
        sheet.freeze(1, 1)
    return book.finish()

"""The AGS4 headings that are read and written, in the order that edition 4.1.1 gives them.

A line holds a heading (a leading underscore stands for the group's name), its form, its unit or a dash, and its label.
After a bar comes the description of a heading that the standard lacks and that a file must declare.
"""

from typing import NamedTuple

# Forms: ID and X are text, PA an abbreviation, YN yes or no, DT a date, M metres to the millimetre,
# N a number that may be qualified («<0.1», «NP»), W a number or words.


class Heading(NamedTuple):
    name: str
    form: str
    unit: str
    label: str
    declared: str


SAMPLE_KEY = ("LOCA_ID", "SAMP_TOP", "SAMP_REF", "SAMP_TYPE", "SAMP_ID")
SPECIMEN_KEY = ("SPEC_REF", "SPEC_DPTH")

_LOCATION = "LOCA_ID ID - Выработка"
_SAMPLE = f"""{_LOCATION}; SAMP_TOP M m Глубина отбора; SAMP_REF X - Полевой номер; SAMP_TYPE PA - Вид пробы
    SAMP_ID ID - Идентификатор пробы"""
_SPECIMEN = f"{_SAMPLE}; SPEC_REF X - Образец; SPEC_DPTH M m Глубина образца"
_TEST = f"{_SPECIMEN}; SPEC_DESC X - Описание образца; SPEC_PREP X - Подготовка образца"
_SIGNED = """_REM X - Примечание; _METH X - Метод; _LAB X - Лаборатория; _CRED X - Аккредитация
    TEST_STAT X - Статус испытания; SPEC_BASE M m Низ образца; _DEV X - Отклонения от метода"""
_DENSITIES = "_BDEN N Mg/m3 Плотность; _DDEN N Mg/m3 Плотность сухого грунта"

_GROUPS = {
    "PROJ": "_ID ID - Шифр; _NAME X - Объект; _LOC X - Местоположение; _CLNT X - Заказчик; _MEMO X - Примечание",
    "ABBR": "_HDNG X - Заголовок; _CODE X - Сокращение; _DESC X - Расшифровка",
    "ELEM": """PROJ_ID ID - Шифр объекта | Project identifier; _ID ID - Порядковый номер | Number in this file
        _NAME X - Номер ИГЭ | Name of the engineering-geological element; _DESC X - Описание ИГЭ | Description""",
    "LOCA": f"""{_LOCATION}; _TYPE PA - Вид выработки; _STAT PA - Статус; _NATE M m Координата Y (восток)
        _NATN M m Координата X (север); _GREF PA - Система координат; _GL M m Отметка устья; _REM X - Примечание
        _FDEP M m Глубина; _STAR DT - Дата проходки; _PURP X - Назначение; _TERM X - Причина остановки
        _ENDD DT - Окончание проходки; _LOCX M m Местная координата x; _LOCY M m Местная координата y
        _LOCZ M m Местная отметка; _LREF X - Местная система координат; _DATM X - Система высот
        _LAT X - Широта; _LON X - Долгота; _NAME X - Номер выработки | Name in the laboratory's records
        _WATR M m Уровень воды | Depth to water""",
    "GEOL": f"""{_LOCATION}; _TOP M m Кровля; _BASE M m Подошва; _DESC X - Описание; _LEG PA - Условный знак
        _GEOL PA - Геологический индекс; _GEO2 PA - Второй индекс; _STAT X - Номер слоя; _BGS PA - Код BGS
        _FORM X - Свита; _REM X - Примечание; _ELEM X - ИГЭ | Engineering-geological element, as in ELEM_NAME""",
    "SAMP": f"""{_SAMPLE}; _BASE M m Низ интервала; _DTIM DT - Дата отбора; _UBLO N - Число ударов; _CONT X - Тара
        _PREP X - Подготовка; _SDIA N mm Диаметр пробы; _WDEP W m Глубина воды при отборе; _RECV N % Выход пробы
        _TECH X - Способ отбора; _WHO X - Отобрал; _REM X - Примечание к пробе; _DESC X - Описание
        _COND X - Состояние пробы; _LABN X - Лабораторный номер | Laboratory number
        _STRU X - Сложение | Structure: undisturbed or disturbed; _RECD DT - Дата поступления | Date received
        _ELEM X - ИГЭ | Engineering-geological element, as in ELEM_NAME
        _HAND YN - ИГЭ назначен вручную | The element is assigned by hand and does not follow the strata
        _SOIL X - Наименование, назначенное инженером | Soil name given by an engineer
        _BASI X - Обоснование | Basis of that name""",
    "LNMC": f"""{_TEST}; _MC N % Влажность; _TEMP N DegC Температура сушки; _ISNT YN - Природная влажность
        _COMM X - Пояснение; {_SIGNED}""",
    "LDEN": f"""{_TEST}; _TYPE PA - Способ; _COND PA - Сложение; _SMTY PA - Форма образца; _MC N % Влажность
        {_DENSITIES}; {_SIGNED}""",
    "LPDN": f"{_TEST}; _PDEN N Mg/m3 Плотность частиц; _TYPE PA - Способ; {_SIGNED}",
    "LLPL": f"""{_TEST}; _LL N % Граница текучести; _PL N % Граница пластичности; _PI N - Число пластичности
        _425 N % Частиц мельче 0,425 мм; _PREP X - Подготовка грунта; {_SIGNED}; _TYPE PA - Прибор
        _POIN PA - Число точек; _CONE PA - Конус""",
    "GRAG": f"""{_TEST}; _UC N - Степень неоднородности; _VCRE N % Крупнее 63 мм; _GRAV N % Гравий 63–2 мм
        _SAND N % Песок 2–0,063 мм; _SILT N % Пыль 0,063–0,002 мм; _CLAY N % Глина мельче 0,002 мм
        _FINE N % Мельче 0,063 мм; {_SIGNED}; _PDEN N Mg/m3 Плотность частиц; _CC N - Коэффициент кривизны
        _D10 N mm Диаметр d10 | Size with 10 % passing; _D30 N mm Диаметр d30 | Size with 30 % passing
        _D60 N mm Диаметр d60 | Size with 60 % passing""",
    "GRAT": f"{_SPECIMEN}; _SIZE N mm Размер частиц; _PERP N % Частиц мельче; _TYPE PA - Способ; _REM X - Примечание",
    "SHBG": f"""{_TEST}; _TYPE PA - Прибор; _COND PA - Сложение; _CONS X - Условия; _PCOH N kPa Сцепление
        _PHI N deg Угол трения; _RCOH N kPa Остаточное сцепление; _RPHI N deg Остаточный угол трения; {_SIGNED}""",
    "SHBT": f"""{_SPECIMEN}; _TESN X - Опыт; {_DENSITIES}; _NORM N kPa Нормальное напряжение
        _DISP N mm/min Скорость среза; _DISR N mm/min Скорость повторного среза; _REVS N - Число ходов
        _PEAK N kPa Сопротивление срезу; _RES N kPa Остаточное сопротивление; _PDIS N mm Сдвиг при разрушении
        _RDIS N mm Сдвиг при остаточной прочности; _PDIN N mm Осадка при разрушении
        _RDIN N mm Осадка при остаточной прочности; _PDEN N Mg/m3 Плотность частиц; _IVR N - Коэффициент пористости
        _MCI N % Влажность до опыта; _MCF N % Влажность после опыта; _DIA1 N mm Размер вдоль среза
        _DIA2 N mm Размер поперёк среза; _HGT N mm Высота; _CRIT X - Критерий разрушения; _REM X - Примечание""",
    "CONG": f"""{_TEST}; _TYPE PA - Прибор; _COND PA - Сложение; _SDIA N mm Диаметр; _HIGT N mm Высота
        _MCI N % Влажность до опыта; _MCF N % Влажность после опыта; {_DENSITIES}; _PDEN N Mg/m3 Плотность частиц
        _SATR N % Степень водонасыщения; _SPRS N kPa Давление набухания; _SATH N % Деформация при замачивании
        _IVR N - Коэффициент пористости; {_SIGNED}; _RANG X - Интервал давлений, МПа | Pressure range of the moduli, MPa
        _EOED N MPa Одометрический модуль | Oedometer modulus to GOST 12248
        _EK N MPa Компрессионный модуль | Compression modulus to GOST 12248, the oedometer modulus times beta
        _M0 N 1/MPa Коэффициент сжимаемости | Change of voids ratio over change of pressure""",
    "CONS": f"""{_SPECIMEN}; _INCN X - Ступень; _IVR N - e в начале; _INCF N kPa Давление; _INCE N - e в конце
        _INMV N m2/MN Сжимаемость mv; _INSC N - Вторичная консолидация; _CVRT N m2/yr cv по √t
        _CVLG N m2/yr cv по lg t; _TEMP N DegC Температура; _REM X - Примечание
        _STRN N % Деформация | Vertical strain, of the initial height""",
    "TRIG": f"{_TEST}; _TYPE PA - Схема; _COND PA - Сложение; {_SIGNED}",
    "TRIT": f"""{_SPECIMEN}; _TESN X - Опыт; _SDIA N mm Диаметр; _SLEN N mm Высота; _IMC N % Влажность до опыта
        _FMC N % Влажность после опыта; _CELL N kPa Давление в камере; _DEVF N kPa Девиатор при разрушении
        {_DENSITIES}; _STRN N % Деформация при разрушении; _CU N kPa Недренированная прочность
        _MODE PA - Характер разрушения; _REM X - Примечание; _RATE N %/min Скорость деформации""",
    "TREG": f"""{_TEST}; _TYPE PA - Схема; _COND PA - Сложение; _COH N kPa Эффективное сцепление
        _PHI N deg Эффективный угол трения; _FCR X - Критерий разрушения; {_SIGNED}""",
    "TRET": f"""{_SPECIMEN}; _TESN X - Опыт; _SDIA N mm Диаметр; _LEN N mm Высота; _IMC N % Влажность до опыта
        _FMC N % Влажность после опыта; {_DENSITIES}; _SAT X - Водонасыщение; _CONS X - Консолидация
        _CONP N kPa Эффективное обжатие; _CELL N kPa Давление в камере; _PWPI N kPa Начальное поровое давление
        _STRR N %/hr Скорость деформации; _STRN N % Деформация при разрушении; _DEVF N kPa Девиатор при разрушении
        _PWPF N kPa Поровое давление при разрушении; _STV N % Объёмная деформация; _MODE PA - Характер разрушения
        _REM X - Примечание; _BACK N kPa Противодавление; _BVAL N - Коэффициент B; _IVR N - Коэффициент пористости
        _CU N kPa Недренированная прочность; _E50 N MPa Секущий модуль E50
        _EMOD N MPa Модуль деформации | Deformation modulus to GOST 12248
        _NU N - Коэффициент поперечной деформации | Lateral strain ratio to GOST 12248""",
    "RPLT": f"""{_TEST}; _PLS N MPa Индекс прочности Is; _PLSI N MPa Индекс прочности Is(50)
        _PLTF PA - Схема нагружения; _MC N % Влажность; {_SIGNED}
        _SIGT N MPa Прочность при растяжении | Tensile strength by spherical indenters, not a point load index
        _RC N MPa Прочность на сжатие | Compressive strength derived from the tensile strength""",
    "RUCS": f"""{_TEST}; _SDIA N mm Диаметр; _LEN N mm Высота; _MC N % Влажность; _COND X - Состояние
        _STRA N MPa/s Скорость нагружения; _UCS N MPa Прочность на сжатие; _MODE PA - Характер разрушения
        _E N GPa Модуль Юнга; _MU N - Коэффициент Пуассона; _MACH X - Пресс; {_SIGNED}
        _ESEC N GPa Секущий модуль; _ETAN N GPa Касательный модуль; _EAVG N GPa Средний модуль
        _EMOD N MPa Модуль деформации | Deformation modulus to GOST 12248
        _EELA N MPa Модуль упругости | Elastic modulus to GOST 12248""",
}


def _heading(group: str, line: str) -> Heading:
    line, _, declared = line.partition(" | ")
    name, form, unit, label = line.split(maxsplit=3)
    return Heading(group + name if name[0] == "_" else name, form, unit.strip("-"), label, declared)


GROUPS = {
    group: {item.name: item for item in (_heading(group, line) for line in text.replace(";", "\n").splitlines())}
    for group, text in _GROUPS.items()
}
HEADINGS = {name: item for headings in GROUPS.values() for name, item in headings.items()}

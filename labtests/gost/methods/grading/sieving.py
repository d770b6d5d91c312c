"""The curve from sieves, or from ready fractions."""

import numpy as np

from ...numbers import exceeds, show
from ...readings import Floats, Sheet
from ...result import Result
from .curve import Curve
from .inputs import GOST_12536, TABLES, Params

MOST_LOSS_PCT = 1
MOST_ROWS = 100
LEAST_SIZE_MM = 0.0001


def sizes_of(sheet: Sheet, table: str, below: float | None = None) -> Floats:
    """The table's sizes, which must fall. With `below` it continues another table, and has no pan."""
    key = f"{table}_size_mm"
    sizes = sheet[key]
    sheet.refuse(key, np.arange(len(sheet)) == MOST_ROWS, f"в таблице может быть не более {MOST_ROWS} строк")
    sheet.refuse(key, ~sheet.given(key), "пропущено значение")
    sheet.refuse(key, np.diff(sizes, prepend=np.inf) >= 0, "размеры должны убывать")
    sheet.refuse(key, (sizes > 0) & (sizes < LEAST_SIZE_MM), "слишком мало; проверьте единицы измерения")
    if below is not None:
        sheet.refuse(key, sizes == 0, "должно быть больше нуля")
        sheet.refuse(key, sizes >= below, f"должно быть меньше последнего сита предыдущей таблицы ({show(below)} мм)")
    return sizes


def is_unfinished(sheet: Sheet, table: str, values: Floats, result: Result) -> bool:
    blank = sheet.rows[np.isnan(values)] + 1
    if len(blank):
        message = f"{TABLES[table]}: не заполнены строки {', '.join(map(str, blank))}. Пустая клетка — не нуль."
        result.note(f"{table}_unfinished", None, message)
    return bool(len(blank))


def from_fractions(sheet: Sheet, result: Result) -> Curve | None:
    sizes, shares = sizes_of(sheet, "fractions"), sheet["fractions_pct"]
    total = float(np.nansum(shares))
    whole = not exceeds(abs(total - 100), MOST_LOSS_PCT)
    if whole:  # statements leave the coarse fractions blank when there are none
        shares = np.where(np.cumsum(~np.isnan(shares)) == 0, 0, shares)
    if is_unfinished(sheet, "fractions", shares, result):
        return None
    if not exceeds(abs(100 * total - 100), MOST_LOSS_PCT):
        message = f"Сумма фракций {show(total)}: похоже, они введены в долях единицы, а нужны проценты."
        result.note("fractions_as_fraction", None, message)
        return None
    if not whole:
        message = f"Сумма фракций {show(total)} % отличается от 100 % больше чем на 1 %. Состав не определён."
        result.note("fractions_sum", GOST_12536, message)
        return None
    return Curve.of(sizes, 100 * shares / total)


def from_sieves(sheet: Sheet, params: Params, result: Result, *, settled: bool) -> Curve | None:
    """`settled` says that what passed the sieves went on to the hydrometer."""
    sizes, masses = sizes_of(sheet, "sieves"), sheet["sieves_retained_g"]
    if is_unfinished(sheet, "sieves", masses, result):
        return None
    total, taken = float(masses.sum()), params.sieve_mass_g
    by_difference = params.washed or (settled and sizes[-1] > 0)
    if taken is None:
        result.note("sieves_no_mass", None, "Не указана навеска для сит: без неё состав не определён.")
        return None
    if params.washed:
        taken /= 1 + (params.hygroscopic_pct or 0) / 100
    loss = 100 * (taken - total) / taken
    if exceeds(-loss if by_difference else abs(loss), MOST_LOSS_PCT):
        advice = " Нет строки поддона (сито 0)." if loss > 0 and sizes[-1] > 0 else ""
        message = (
            f"Сумма остатков ({show(total)} г) отличается от навески ({show(taken, '0.01')} г) на "
            f"{show(abs(loss), '0.1')} % при допустимом 1 %. Состав не определён.{advice}"
        )
        result.note("sieves_loss", GOST_12536, message)
        return None
    shares = 100 * masses / (max(taken, total) if by_difference else total)
    if sizes[-1] == 0:
        shares[-1] = max(100 - shares[:-1].sum(), 0)  # with what was washed away
    result.specimens[0].columns["sieves_value"] = sheet.spread(shares)
    return Curve.of(sizes, shares)

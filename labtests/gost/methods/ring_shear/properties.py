"""The specimens' sizes and physical properties before and after the test (4.6, 8.24, annex А)."""

from ...result import Heading, Table
from ...trial import Trial
from .inputs import Params, SpecimenParams
from .ring import Ring

Row = list[float | str | None]
POSSIBLE_DENSITY = (0.3, 4)  # g/cm³
HEADINGS = [
    Heading(label="№"),
    Heading(label="До или после опыта"),
    Heading(label="Площадь", symbol="A", unit="см²", step="0.01"),
    Heading(label="Объём", symbol="V", unit="см³", step="0.1"),
    Heading(label="Масса", symbol="m", unit="г", step="0.1"),
    Heading(label="Влажность", symbol="w", unit="%", step="0.1"),
    Heading(label="Плотность", symbol="ρ", unit="г/см³", step="0.01"),
    Heading(label="Плотность сухого грунта", symbol="ρ_{d}", unit="г/см³", step="0.01"),
    Heading(label="Коэф. пористости", symbol="e", step="0.01"),
    Heading(label="Коэф. водонасыщения", symbol="S_{r}", step="0.01"),
]


def rows(trial: Trial[SpecimenParams], soil: Params, ring: Ring) -> list[Row]:
    own = trial.params
    w_before = soil.w_pct if own.w_before_pct is None else own.w_before_pct
    found = [["до", *_state(trial, soil, ring, "mass_before_g", own.height_mm, w_before)]]
    if own.mass_after_g is not None or own.w_after_pct is not None:
        found += [["после", *_state(trial, soil, ring, "mass_after_g", own.height_after_mm, own.w_after_pct)]]
    return [[str(trial.index + 1), *row] for row in found]


def _state(
    trial: Trial[SpecimenParams], soil: Params, ring: Ring, key: str, height: float | None, w: float | None
) -> Row:
    gross, tare = getattr(trial.params, key), trial.params.ring_mass_g
    mass = None if gross is None or tare is None else gross - tare
    if mass is not None and mass <= 0:
        raise trial.error(key, "должна быть больше массы кольца")
    volume = height and ring.area_cm2 * height / 10
    rho = mass / volume if mass and volume else None
    if rho and not POSSIBLE_DENSITY[0] <= rho <= POSSIBLE_DENSITY[1]:
        raise trial.error(key, "даёт невозможную плотность; проверьте массы, размеры и единицы измерения")
    rho_d = rho / (1 + w / 100) if rho and w is not None else None
    rho_s, e, s_r = soil.rho_s_g_cm3, None, None
    if rho_d and rho_s and w is not None:
        if rho_s > rho_d:
            e = rho_s / rho_d - 1
            s_r = w / 100 * rho_s / e
        else:
            trial.note(
                "impossible_density",
                "4.4",
                "Плотность сухого грунта не меньше плотности частиц: e и S_{r} не вычислены.",
            )
    return [ring.area_cm2, volume, mass, w, rho, rho_d, e, s_r]


def table(found: list[Row]) -> Table:
    """Without the columns in which nothing is known."""
    kept = [column for column in range(len(HEADINGS)) if any(row[column] is not None for row in found)]
    return Table(
        title="Характеристики образцов",
        headings=[HEADINGS[column] for column in kept],
        rows=[[row[column] for column in kept] for row in found],
    )

"""What each row of weighings gives. A row that is not finished gives NaN."""

import numpy as np

from ...readings import Floats, Sheet

WATER_G_CM3 = 1.0
PARAFFIN_G_CM3 = 0.9
LEAST_G = 0.001  # no balance of a soil laboratory reads less


def _net(sheet: Sheet, key: str, tare: Floats, message: str) -> Floats:
    net = sheet[key] - tare
    sheet.refuse(key, net < LEAST_G, message)
    return net


def moisture(sheet: Sheet, table: str) -> Floats:
    tare, wet, dry = (f"{table}_{part}_g" for part in ("tare", "wet", "dry"))
    _net(sheet, wet, sheet[tare], "должно быть больше массы бюкса")
    soil = _net(sheet, dry, sheet[tare], "должно быть больше массы бюкса")
    sheet.refuse(dry, sheet[dry] > sheet[wet], "после высушивания масса не может вырасти")
    return 100 * (sheet[wet] - sheet[dry]) / soil


def ring(sheet: Sheet, _: str) -> Floats:
    tare = sheet["ring_tare_g"] + np.nan_to_num(sheet["ring_plates_g"])
    return _net(sheet, "ring_full_g", tare, "должно быть больше массы тары") / sheet["ring_volume_cm3"]


def paraffin(sheet: Sheet, _: str) -> Floats:
    soil = sheet["paraffin_soil_g"]
    coat = _net(sheet, "paraffin_coated_g", soil, "должно быть больше массы грунта без парафина")
    volume = (sheet["paraffin_coated_g"] - sheet["paraffin_submerged_g"]) / WATER_G_CM3 - coat / PARAFFIN_G_CM3
    sheet.refuse("paraffin_submerged_g", volume < LEAST_G, "объём грунта выходит не больше нуля")
    return soil / volume


def neutral(sheet: Sheet, _: str) -> Floats:
    displaced = sheet["neutral_soil_g"] - sheet["neutral_submerged_g"]
    sheet.refuse("neutral_submerged_g", displaced < LEAST_G, "должно быть меньше массы грунта в воздухе")
    return sheet["neutral_liquid_g_cm3"] * sheet["neutral_soil_g"] / displaced


def pycnometer(sheet: Sheet, _: str) -> Floats:
    soil = _net(sheet, "pycnometer_soil_g", sheet["pycnometer_tare_g"], "должно быть больше массы пикнометра")
    dry = soil / (1 + np.nan_to_num(sheet["pycnometer_hygroscopic_pct"]) / 100)
    displaced = dry + sheet["pycnometer_water_g"] - sheet["pycnometer_full_g"]
    sheet.refuse("pycnometer_full_g", displaced < LEAST_G, "объём частиц выходит не больше нуля")
    water = np.nan_to_num(_water_density(sheet["pycnometer_temperature_c"]), nan=WATER_G_CM3)
    liquid = np.where(sheet.given("pycnometer_liquid_g_cm3"), sheet["pycnometer_liquid_g_cm3"], water)
    return liquid * dry / displaced


def _water_density(celsius: Floats) -> Floats:
    """Thiesen's formula, g/cm³."""
    return 1 - (celsius - 3.9863) ** 2 * (celsius + 288.9414) / (508929.2 * (celsius + 68.12963))


def ignition(sheet: Sheet, _: str) -> Floats:
    dry, ignited = sheet["organic_dry_g"], sheet["organic_ignited_g"]
    soil = _net(sheet, "organic_dry_g", sheet["organic_tare_g"], "должно быть больше массы тигля")
    sheet.refuse("organic_ignited_g", ignited > dry, "после прокаливания масса не может вырасти")
    sheet.refuse("organic_ignited_g", ignited < sheet["organic_tare_g"], "не может быть меньше массы тигля")
    return 100 * ((dry - ignited) / soil)

"""ASIS logs of ideal soils, with the instrument's habits: a wandering sensor, ramps and repeated boundary rows."""

import math
from random import Random


class Writer:
    def __init__(self, columns):
        self.columns, self.rows, self.random = columns.split(), [], Random(7)
        self.now = dict.fromkeys(self.columns, 0) | {"Time": 0}

    def noisy(self, kpa):
        return kpa + self.random.choice((-0.44, 0, 0.44))

    def action(self, name, states=(), **start):
        """It opens with a copy of the last row, and its own last row is marked."""
        self.now |= start
        self.rows.append(self.now | {"Action": name, "flag": ""})
        for seconds, values in states or [(0, {})]:
            self.now = self.now | values | {"Time": self.now["Time"] + seconds}
            self.rows.append(self.now | {"Action": name, "flag": ""})
        self.rows[-1]["flag"] = "True"

    def data(self):
        lines = [["Time", "Action", "Action_Changed", *self.columns]]
        for row in self.rows:
            values = [row[key[:-3] + "kPa"] / 1000 if key.endswith("MPa") else row[key] for key in self.columns]
            cells = [f"{row['Time']:.3f}", row["Action"], row["flag"], *values]
            lines.append([(cell if isinstance(cell, str) else f"{cell:.7g}").replace(".", ",") for cell in cells])
        return "".join("\t".join(line) + "\t\r\n" for line in lines).encode("cp1251")


def general(height, diameter):
    return f"SampleHeight_mm\tSampleDiameter_mm\t\r\n{height}\t{diameter}\t\r\n"


def compression(steps=(50, 100, 200, 400), modulus=10, readings=20, tare=0.0, temperatures=None, net_strain=True):
    """A linear soil 25 mm high, five times as stiff when unloaded. The apparatus yields `tare` mm per MPa."""
    frozen = " Temperature" if temperatures else ""
    log = Writer(
        f"VerticalPress_kPa VerticalDeformation_mm VerticalPress_MPa VerticalStrain TarDeformation_mm{frozen} Stage"
    )
    log.action("Start", Stage="Пуск", Temperature=temperatures[0] if temperatures else 0)
    strain, before = 0.0, 0

    def state(kpa, eps, number):
        own = tare * kpa / 1000
        return {
            "VerticalPress_kPa": log.noisy(kpa),
            "VerticalDeformation_mm": 25 * eps + own,
            "VerticalStrain": eps if net_strain else eps + own / 25,
            "TarDeformation_mm": own,
            "Temperature": temperatures[number] if temperatures else 0,
        }

    for number, kpa in enumerate(steps):
        change = (kpa - before) / 1000 / modulus / (1 if kpa > before else 5)
        ramp = [(1, state(before + (kpa - before) * i / 4, strain + change * i / 8, number)) for i in range(1, 5)]
        log.action("LoadStage", ramp, Stage="Компрессия")
        fading = [1 - 0.5 * math.exp(-30 * i / readings) for i in range(1, readings + 1)]
        log.action("Stabilization", [(86400 / readings, state(kpa, strain + change * u, number)) for u in fading])
        strain, before = strain + change, kpa
    log.action("Stop")
    log.action("Unload", [(15, state(before / 4, 0.9 * strain, -1))])
    return log.data()


def shear(kpa, phi=25, c=20, stage="Срез"):
    """The peak is Coulomb's, at 3 mm. The gauge starts from 0.2 mm."""
    log = Writer(
        "VerticalPress_kPa ShearDeformation_mm ShearPress_kPa VerticalPress_MPa ShearPress_MPa ShearStrain Stage"
    )
    log.action("Start", Stage="Пуск", ShearDeformation_mm=0.2, ShearStrain=0.2 / 71.4)
    log.action("LoadStage", [(5, {"VerticalPress_kPa": kpa})], Stage="Уплотнение")
    log.action("Stabilization", [(600, {"VerticalPress_kPa": log.noisy(kpa)}) for _ in range(5)])
    peak = c + kpa * math.tan(math.radians(phi))

    def state(mm, tau):
        travel = {"ShearDeformation_mm": 0.2 + mm, "ShearStrain": (0.2 + mm) / 71.4}
        return travel | {"VerticalPress_kPa": log.noisy(kpa), "ShearPress_kPa": tau}

    curve = [(30, state(mm, peak * mm / 3 * math.exp(1 - mm / 3))) for mm in (i / 4 for i in range(1, 31))]
    log.action("WaitLimit", curve, Stage=stage)
    log.action("Unload", [(10, state(0.1, -45))])
    return log.data()


def triaxial(kpa, phi=30, sign=-1, reset=False, consolidated=True):
    """A drained sand, 76 mm high: σ1/σ3 = tan²(45° + φ/2) at 4 mm. It loses 1.5 cm³ and 0.4 mm as it consolidates."""
    log = Writer("Deviator_kPa CellPress_kPa VerticalDeformation_mm VolumeDeformation_cm3 Deviator_MPa Trajectory")
    log.action("Start", Trajectory="")
    log.action("LoadStage", [(20, {"CellPress_kPa": kpa})], Trajectory="HC")
    if consolidated:
        degrees = [1 - math.exp(-i * i / 20) for i in range(1, 21)]
        states = [{"VerticalDeformation_mm": 0.4 * u, "VolumeDeformation_cm3": sign * 1.5 * u} for u in degrees]
        log.action("Stabilization", [(30 * (2 * i + 1), s) for i, s in enumerate(states)], Trajectory="Consolidation")
    mm0, cm0 = (0.4, 1.5) if consolidated and not reset else (0, 0)
    peak = kpa * (math.tan(math.radians(45 + phi / 2)) ** 2 - 1)

    def state(mm):
        moved = {"VerticalDeformation_mm": mm0 + mm, "VolumeDeformation_cm3": sign * (cm0 + 0.2 * mm)}
        return moved | {"CellPress_kPa": log.noisy(kpa), "Deviator_kPa": peak * mm / 4 * math.exp(1 - mm / 4)}

    log.action("WaitLimit", [(60, state(i / 4)) for i in range(1, 48)], Trajectory="CTC", **state(0))
    log.action("Unload", [(10, state(11) | {"Deviator_kPa": 0})])
    return log.data()

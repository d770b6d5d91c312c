"""Every characteristic that a method may report, and the conditions that make two values comparable."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

Group = Literal["physical", "mechanical", "index"]
Side = Literal["lower", "upper", "both"]


@dataclass(frozen=True)
class Characteristic:
    code: str
    symbol: str
    label: str
    unit: str
    step: str  # what it is rounded to
    # How an element's statistics treat it; None keeps it out of the one-property table.
    # An "index" can average near zero, so its coefficient of variation means nothing.
    group: Group | None = None
    safe_side: Side = "both"

    @property
    def title(self) -> str:
        return f"{self.label} {self.symbol}" + (f", {self.unit}" if self.unit else "")

    @property
    def precision(self) -> str:
        return self.step.replace(".", ",")


_ALL = [
    Characteristic("w_pct", "w", "Влажность", "%", "0.1", "physical"),
    Characteristic("w_l_pct", "w_{L}", "Влажность на границе текучести", "%", "0.1", "physical"),
    Characteristic("w_p_pct", "w_{P}", "Влажность на границе раскатывания", "%", "0.1", "physical"),
    Characteristic("i_p_pct", "I_{P}", "Число пластичности", "%", "0.1", "physical"),
    Characteristic("i_l", "I_{L}", "Показатель текучести", "", "0.01", "index"),
    Characteristic("rho_g_cm3", "ρ", "Плотность грунта", "г/см³", "0.01", "physical"),
    Characteristic("rho_d_g_cm3", "ρ_{d}", "Плотность сухого грунта", "г/см³", "0.01", "physical"),
    Characteristic("rho_s_g_cm3", "ρ_{s}", "Плотность частиц грунта", "г/см³", "0.01", "physical"),
    Characteristic("n_pct", "n", "Пористость", "%", "0.1", "physical"),
    Characteristic("e", "e", "Коэффициент пористости", "", "0.01", "physical"),
    Characteristic("s_r", "S_{r}", "Коэффициент водонасыщения", "", "0.01", "physical"),
    Characteristic("sigma_mpa", "σ", "Нормальное напряжение", "МПа", "0.001"),
    Characteristic("tau_mpa", "τ", "Сопротивление срезу", "МПа", "0.001"),
    Characteristic("tau_r_mpa", "τ_{r}", "Остаточное сопротивление срезу", "МПа", "0.001"),
    Characteristic("failure_displacement_mm", "l_{k}", "Деформация среза при разрушении", "мм", "0.01"),
    Characteristic("phi_deg", "φ", "Угол внутреннего трения", "°", "1"),
    Characteristic("c_mpa", "c", "Удельное сцепление", "МПа", "0.001"),
    Characteristic("tan_phi", "tg φ", "Коэффициент внутреннего трения", "", "0.001"),
    Characteristic("phi_r_deg", "φ_{r}", "Остаточный угол внутреннего трения", "°", "1"),
    Characteristic("c_r_mpa", "c_{r}", "Остаточное удельное сцепление", "МПа", "0.001"),
    Characteristic("tan_phi_r", "tg φ_{r}", "Остаточный коэффициент внутреннего трения", "", "0.001"),
    Characteristic("m0_per_mpa", "m_{0}", "Коэффициент сжимаемости", "1/МПа", "0.001", "mechanical", "upper"),
    Characteristic("e_oed_mpa", "E_{oed}", "Одометрический модуль деформации", "МПа", "0.1", "mechanical", "lower"),
    Characteristic("e_k_mpa", "E_{k}", "Компрессионный модуль деформации", "МПа", "0.1", "mechanical", "lower"),
    Characteristic(
        "e_m_oed_mpa", "E", "Модуль деформации с поправочным коэффициентом", "МПа", "0.1", "mechanical", "lower"
    ),
    Characteristic(
        "m0_reload_per_mpa",
        "m_{0,e}",
        "Коэффициент сжимаемости при повторном нагружении",
        "1/МПа",
        "0.001",
        "mechanical",
        "upper",
    ),
    Characteristic(
        "e_oed_reload_mpa",
        "E_{oed,e}",
        "Одометрический модуль при повторном нагружении",
        "МПа",
        "0.1",
        "mechanical",
        "lower",
    ),
    Characteristic(
        "e_k_reload_mpa",
        "E_{k,e}",
        "Компрессионный модуль при повторном нагружении",
        "МПа",
        "0.1",
        "mechanical",
        "lower",
    ),
    Characteristic("p_str_mpa", "p_{str}", "Структурная прочность на сжатие", "МПа", "0.0001", "mechanical", "lower"),
    Characteristic("eps_p", "ε_{p}", "Относительное разуплотнение", "", "0.001"),
    Characteristic("beta", "β", "Коэффициент, учитывающий отсутствие поперечного расширения", "", "0.01"),
    Characteristic("m_oed", "m_{oed}", "Поправочный коэффициент к одометрическому модулю", "", "0.01"),
]
CATALOGUE = {item.code: item for item in _ALL}


@dataclass(frozen=True)
class Envelope:
    """A strength line τ = σ·tgφ + c: the codes of its points and of its parameters."""

    key: str
    title: str
    sigma: str
    tau: str
    tan_phi: str
    phi: str
    c: str


PEAK = Envelope("shear", "Прочность", "sigma_mpa", "tau_mpa", "tan_phi", "phi_deg", "c_mpa")
RESIDUAL = Envelope("residual", "Остаточная прочность", "sigma_mpa", "tau_r_mpa", "tan_phi_r", "phi_r_deg", "c_r_mpa")
ENVELOPES = (PEAK, RESIDUAL)

STATES = {"natural": "природная влажность", "saturated": "водонасыщенное состояние"}
STRUCTURES = {"undisturbed": "ненарушенное", "disturbed": "нарушенное"}
SCHEMES = {
    "consolidated_drained": "консолидированно-дренированный срез",
    "unconsolidated_quick": "неконсолидированный быстрый срез",
}

# A report leaves these out of a characteristic's key. The keys are public: add to this set only for new conditions.
_USUAL = {
    ("method", "physical"),
    ("method", "direct_shear"),
    ("method", "oedometer"),
    ("state", "natural"),
    ("structure", "undisturbed"),
    ("scheme", "consolidated_drained"),
    ("range_mpa", "0.1-0.2"),
}


def pack(conditions: Mapping[str, str]) -> str:
    """Conditions as one string, equal for values that may be pooled."""
    return ";".join(f"{key}={value}" for key, value in sorted(conditions.items()))


def unpack(packed: str) -> dict[str, str]:
    return dict(part.split("=", 1) for part in packed.split(";") if part)


def suffix(packed: str) -> str:
    """What a report adds to a code for unusual conditions: `@saturated`, `@0.2-0.4@disturbed`."""
    return "".join(f"@{value}" for key, value in unpack(packed).items() if (key, value) not in _USUAL)


def describe(conditions: Mapping[str, str]) -> str:
    """The conditions in words, the method aside."""
    words = []
    if scheme := conditions.get("scheme"):
        words.append(SCHEMES[scheme])
    if state := conditions.get("state"):
        words.append(STATES[state])
    if conditions.get("structure") == "disturbed":
        words.append("нарушенное сложение")
    if interval := conditions.get("range_mpa"):
        words.append(f"в интервале {interval.replace('.', ',').replace('-', '–')} МПа")
    return ", ".join(words)

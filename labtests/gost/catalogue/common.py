"""What several methods report."""

from .kinds import Characteristic, Conditions

CHARACTERISTICS = [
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
    Characteristic("sigma3_mpa", "σ_{3}", "Боковое давление при разрушении", "МПа", "0.001"),
    Characteristic("sigma1_f_mpa", "σ_{1f}", "Осевое напряжение при разрушении", "МПа", "0.001"),
    Characteristic("e_mpa", "E", "Модуль деформации", "МПа", "0.1", "mechanical", "lower"),
    Characteristic("nu", "ν", "Коэффициент поперечной деформации", "", "0.01", "mechanical"),
    Characteristic("rc_mpa", "R_{c}", "Предел прочности на одноосное сжатие", "МПа", "0.01", "mechanical", "lower"),
    Characteristic("k_sof", "K_{sof}", "Коэффициент размягчаемости", "", "0.01", "mechanical", "lower"),
]

STATES = {"natural": "природная влажность", "saturated": "водонасыщенное состояние"}
STRUCTURES = {"undisturbed": "ненарушенное", "disturbed": "нарушенное"}
SCHEMES = {
    "consolidated_drained": "консолидированно-дренированный срез",
    "unconsolidated_quick": "неконсолидированный быстрый срез",
}
CONDITIONS: Conditions = {
    "scheme": SCHEMES,
    "state": STATES | {"air_dry": "воздушно-сухое состояние"},
    "structure": {"undisturbed": "", "disturbed": "нарушенное сложение"},
    "range_mpa": "в интервале {} МПа",
    "pressure_mpa": "при давлении {} МПа",
}

from .kinds import Characteristic, Conditions

CHARACTERISTICS = [
    Characteristic("cu_mpa", "c_{u}", "Сопротивление недренированному сдвигу", "МПа", "0.001", "mechanical", "lower"),
    Characteristic("e50_mpa", "E_{50}", "Секущий модуль деформации", "МПа", "0.1", "mechanical", "lower"),
    Characteristic("g_mpa", "G", "Модуль сдвига", "МПа", "0.1", "mechanical", "lower"),
    Characteristic("k_mpa", "K", "Модуль объёмной деформации", "МПа", "0.1", "mechanical", "lower"),
    Characteristic("eps1_f", "ε_{1f}", "Вертикальная деформация при разрушении", "", "0.001"),
    Characteristic("pore_pressure_f_mpa", "u_{f}", "Поровое давление при разрушении", "МПа", "0.001"),
    Characteristic("sigma3_eff_mpa", "σ′_{3f}", "Эффективное боковое напряжение", "МПа", "0.001"),
    Characteristic("sigma1_eff_mpa", "σ′_{1f}", "Эффективное осевое напряжение", "МПа", "0.001"),
    Characteristic("pore_pressure_b", "B", "Коэффициент порового давления", "", "0.01"),
]
CONDITIONS: Conditions = {
    "scheme": {
        "UU": "неконсолидированно-недренированное испытание",
        "CU": "консолидированно-недренированное испытание, эффективные напряжения",
        "CD": "консолидированно-дренированное испытание, эффективные напряжения",
    },
    "confining_mpa": "при обжатии {} МПа",
}

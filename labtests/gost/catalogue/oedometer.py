from .kinds import Characteristic, Conditions

CHARACTERISTICS = [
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
CONDITIONS: Conditions = {}

from .kinds import Characteristic, Conditions

CHARACTERISTICS = [
    Characteristic(
        "c_eq_mpa", "c_{eq}", "Предельно длительное эквивалентное сцепление", "МПа", "0.01", "mechanical", "lower"
    ),
    Characteristic("c_eq_mean_mpa", "c_{eq,ср}", "Среднее предельно длительное эквивалентное сцепление", "МПа", "0.01"),
    Characteristic("c_eq_8_mpa", "c_{eq,8}", "Восьмичасовое эквивалентное сцепление", "МПа", "0.01"),
    Characteristic("k_transition", "K_{п}", "Переходный коэффициент", "", "0.01"),
    Characteristic("s_15_mm", "S_{15}", "Погружение через 15 мин", "мм", "0.001"),
    Characteristic("s_b_mm", "S_{b}", "Погружение в конце испытания", "мм", "0.001"),
]
CONDITIONS: Conditions = {}

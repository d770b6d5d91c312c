from .kinds import Characteristic, Conditions

CHARACTERISTICS = [
    Characteristic(
        "e_reloading_mpa", "E_{e}", "Модуль деформации при повторном нагружении", "МПа", "0.1", "mechanical", "lower"
    ),
    Characteristic("line_start_mpa", "p_{0}", "Давление в начале линейного участка", "МПа", "0.001"),
    Characteristic("line_end_mpa", "p_{n}", "Давление в конце линейного участка", "МПа", "0.001"),
    Characteristic("blade_omega", "ω", "Коэффициент формы штампа-лопасти", "", "0.01"),
    Characteristic("modulus_anisotropy", "K_{a}", "Коэффициент анизотропии", "", "0.01"),
]
CONDITIONS: Conditions = {"pressuremeter_mode": {"fast": "быстрый режим без приведения к медленному"}}

from .kinds import Characteristic, Conditions

CHARACTERISTICS = [
    Characteristic(code, symbol, label, unit, "0.001", "mechanical", "upper")
    for code, symbol, label, unit in (
        ("mf_per_mpa", "m_{f}", "Коэффициент сжимаемости мёрзлого грунта", "1/МПа"),
        ("a_th", "A_{th}", "Коэффициент оттаивания", ""),
        ("m_th_per_mpa", "m", "Коэффициент сжимаемости при оттаивании", "1/МПа"),
    )
]
CONDITIONS: Conditions = {}

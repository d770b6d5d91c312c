from .kinds import Characteristic, Conditions

CHARACTERISTICS = [
    Characteristic("p_sl_mpa", "p_{sl}", "Начальное просадочное давление", "МПа", "0.001", "mechanical", "lower"),
]
STATED_TESTS = {
    "shear": "одноплоскостной срез",
    "compression": "компрессионное сжатие",
    "three_axes": "трёхосное сжатие",
    "one_axis": "одноосное сжатие",
}
# A heading names a scheme less exactly than a standard does: it seldom says whether stresses are effective.
STATED_SCHEMES = {
    "consolidated": "консолидированная схема",
    "drained": "консолидированно-дренированная схема",
    "undrained": "консолидированно-недренированная схема",
    "quick": "неконсолидированная схема",
}
CONDITIONS: Conditions = {
    "test": STATED_TESTS,
    "scheme": STATED_SCHEMES | {"no_scheme": "схема не указана"},
    "state": {"no_state": "состояние грунта не указано"},
    "loads": {"no_pressure": "давление не указано"},
}

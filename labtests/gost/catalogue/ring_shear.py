from .kinds import Characteristic, Conditions

CHARACTERISTICS = [
    Characteristic("failure_rotation_deg", "ω_{k}", "Угловое смещение при разрушении", "°", "0.1"),
]
CONDITIONS: Conditions = {"arc": {"printed": "деформация среза по формуле 9.5 как она напечатана"}}

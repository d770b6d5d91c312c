from .kinds import Characteristic, Conditions

CHARACTERISTICS: list[Characteristic] = []
CONDITIONS: Conditions = {"temperature_c": "при температуре {} °C"}

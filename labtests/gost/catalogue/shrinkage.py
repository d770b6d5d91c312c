from .kinds import Characteristic, Conditions

CHARACTERISTICS = [
    Characteristic("shrinkage_height", "δ_{h}", "Относительная усадка по высоте", "", "0.001", "mechanical", "upper"),
    Characteristic(
        "shrinkage_diameter", "δ_{d}", "Относительная усадка по диаметру", "", "0.001", "mechanical", "upper"
    ),
    Characteristic("shrinkage_volume", "δ_{V}", "Относительная усадка по объёму", "", "0.001", "mechanical", "upper"),
    Characteristic("w_shrinkage", "w_{y}", "Влажность на пределе усадки", "д. е.", "0.001", "physical"),
]
CONDITIONS: Conditions = {}

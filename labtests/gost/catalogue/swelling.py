from .kinds import Characteristic, Conditions

CHARACTERISTICS = [
    Characteristic("eps_sw0", "ε_{sw0}", "Свободное набухание", "", "0.001", "mechanical", "upper"),
    Characteristic("eps_sw", "ε_{sw}", "Набухание под нагрузкой", "", "0.001", "index"),
    Characteristic("p_sw_mpa", "p_{sw}", "Давление набухания", "МПа", "0.001", "mechanical", "upper"),
    Characteristic("w_sw0_pct", "w_{sw0}", "Влажность после свободного набухания", "%", "0.1", "physical"),
    Characteristic("w_sw_pct", "w_{sw}", "Влажность после набухания под нагрузкой", "%", "0.1", "physical"),
]
CONDITIONS: Conditions = {"swelling_datum": {"loading": "от высоты до нагружения"}}

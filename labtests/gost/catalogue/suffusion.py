from .kinds import Characteristic, Conditions

CHARACTERISTICS = [
    Characteristic("eps_sf", "ε_{sf}", "Относительное суффозионное сжатие", "", "0.001", "mechanical", "upper"),
    Characteristic("eps_sl", "ε_{sl}", "Относительная просадочность", "", "0.001", "mechanical", "upper"),
    Characteristic(
        "p_sf_mpa", "p_{sf}", "Начальное давление суффозионного сжатия", "МПа", "0.02", "mechanical", "lower"
    ),
    Characteristic("eps_sf_filtration", "ε_{sf,ф}", "Сжатие при фильтрации под нагрузкой", "", "0.001"),
    Characteristic("h_ng_mm", "h_{ng}", "Высота образца при бытовом давлении", "мм", "0.01"),
    Characteristic("leaching", "β_{t}", "Степень выщелачивания солей", "", "0.01"),
    Characteristic("leaching_corrected", "β_{t,0}", "Откорректированная степень выщелачивания", "", "0.01"),
    Characteristic("salinity_initial", "D_{0,sal}", "Начальная степень засоленности", "д. е.", "0.001"),
]
CONDITIONS: Conditions = {"suffusion_scheme": {"one_curve": "по одной кривой", "three_curves": "по трём кривым"}}

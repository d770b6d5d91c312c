from .kinds import Characteristic, Conditions

CHARACTERISTICS = [
    Characteristic("r_oc_mpa", "R_{oc}", "Условно-мгновенный предел прочности", "МПа", "0.01", "mechanical", "lower"),
    # Element statistics count the specimens' own values, not this mean.
    Characteristic("r_oc_mean_mpa", "R_{oc,ср}", "Средний условно-мгновенный предел прочности", "МПа", "0.01"),
    Characteristic("alpha", "α", "Коэффициент нелинейности во времени", "", "0.001", "mechanical"),
    Characteristic("m", "m", "Коэффициент нелинейности по напряжениям", "", "0.01", "mechanical"),
    Characteristic("e0_mpa", "E_{0}", "Модуль линейной деформации за 1 ч", "МПа", "0.1", "mechanical", "lower"),
    Characteristic("a0_mpa", "A_{0}", "Коэффициент нелинейной деформации за 1 ч", "МПа", "0.1", "mechanical", "lower"),
    Characteristic("a_mpa", "A", "Коэффициент нелинейной деформации", "МПа", "0.01", "mechanical", "lower"),
    Characteristic("eta_mpa_h", "η", "Коэффициент вязкости", "МПа·ч", "10", "mechanical", "lower"),
]
CONDITIONS: Conditions = {
    "term": {"long": "предельно длительное значение"},
    "service_years": "срок службы, лет: {}",
}

from .kinds import Characteristic, Conditions

_RC = "Предел прочности на одноосное сжатие"

CHARACTERISTICS = [
    Characteristic("sigma_t_mpa", "σ_{p}", "Предел прочности при растяжении", "МПа", "0.01", "mechanical", "lower"),
    Characteristic("sigma_t_variation", "V", "Коэффициент вариации", "", "0.01"),
    # For the further states of a series whose `rc_mpa` is taken by another.
    Characteristic("rc_natural_mpa", "R_{c,пр}", _RC, "МПа", "0.1", counts_as="rc_mpa"),
    Characteristic("rc_air_dry_mpa", "R_{c,сух}", _RC, "МПа", "0.1", counts_as="rc_mpa"),
    Characteristic("rc_a_mpa", "R_{c,А}", "Предел прочности на сжатие в направлении А", "МПа", "0.1"),
    Characteristic("rc_b_mpa", "R_{c,В}", "Предел прочности на сжатие в направлении В", "МПа", "0.1"),
    Characteristic("k_a", "K_{a}", "Коэффициент анизотропии", "", "0.01", "mechanical"),
    Characteristic("d_k_mpa", "D_{k}", "Контактный модуль остаточной деформации", "МПа", "1", "mechanical", "lower"),
]
CONDITIONS: Conditions = {
    "load_direction": {"a": "направление А", "b": "направление В", "weaker": "по слабому направлению"}
}

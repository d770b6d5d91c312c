from .kinds import Characteristic, Conditions

# The means stay out of element statistics, which count the specimens' own `rc_mpa`.
CHARACTERISTICS = [
    Characteristic("rc_mean_natural_mpa", "R_{c,пр}", "Средний предел прочности на сжатие", "МПа", "0.1"),
    Characteristic("rc_mean_saturated_mpa", "R_{c,вод}", "Средний предел прочности на сжатие", "МПа", "0.1"),
    Characteristic("rc_mean_air_dry_mpa", "R_{c,сух}", "Средний предел прочности на сжатие", "МПа", "0.1"),
    Characteristic("e_elastic_mpa", "E_{у}", "Модуль упругости", "МПа", "1", "mechanical", "lower"),
    Characteristic("nu_elastic", "ν_{у}", "Коэффициент Пуассона", "", "0.01", "mechanical"),
]
CONDITIONS: Conditions = {"stretch": {"linear": "на линейном участке"}}

from .kinds import Characteristic, Conditions

CHARACTERISTICS = [
    Characteristic("i_r_pct", "I_{r}", "Содержание органического вещества", "%", "0.1", "index"),
    Characteristic("w_tot_pct", "w_{tot}", "Суммарная влажность мёрзлого грунта", "%", "0.1", "physical"),
    Characteristic("i_i", "i_{i}", "Льдистость за счёт видимых включений льда", "", "0.01", "index"),
    Characteristic("t_bf_c", "T_{bf}", "Температура начала замерзания", "°C", "0.01", "index"),
]
CONDITIONS: Conditions = {}

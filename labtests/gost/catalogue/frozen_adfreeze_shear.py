from .kinds import Characteristic, Conditions

CHARACTERISTICS = [
    Characteristic(code, symbol, label, "МПа", "0.001", "mechanical", "lower")
    for code, symbol, label in (
        ("r_af_mpa", "R_{af}", "Сопротивление срезу по поверхности смерзания с материалом"),
        ("r_sh_mpa", "R_{sh}", "Сопротивление срезу по грунту или грунтовому раствору"),
        ("r_sh_i_mpa", "R_{sh,i}", "Сопротивление срезу льда по грунту или грунтовому раствору"),
        ("r_afo_mpa", "R_{afo}", "Условно-мгновенное сопротивление срезу по поверхности смерзания"),
    )
]

CONTACTS = {
    "foundation": "с материалом фундамента",
    "soil": "грунта с грунтом",
    "grout": "грунта с грунтовым раствором",
    "ice": "льда с грунтом",
    "ice_grout": "льда с грунтовым раствором",
}
MATERIALS = {
    "concrete": "бетон",
    "steel": "металл",
    "wood": "дерево",
    "rock": "горная порода",
    "other": "иной материал",
}
BODIES = {"soil": "грунт", "grout": "грунтовый раствор", "ice": "лёд"}
CONDITIONS: Conditions = {
    "contact": {key: f"смерзание {words}" for key, words in CONTACTS.items()},
    "material": MATERIALS,
    "frozen_body": BODIES,
    "normal_stress_mpa": "при σ = {} МПа",
}

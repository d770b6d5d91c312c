from .kinds import Characteristic, Conditions

CHARACTERISTICS = [
    Characteristic("coarser_200_pct", "A_{>200}", "Содержание частиц крупнее 200 мм", "%", "0.1"),
    Characteristic("coarser_10_pct", "A_{>10}", "Содержание частиц крупнее 10 мм", "%", "0.1", "index"),
    Characteristic("coarser_2_pct", "A_{>2}", "Содержание частиц крупнее 2 мм", "%", "0.1", "index"),
    Characteristic("coarser_05_pct", "A_{>0,5}", "Содержание частиц крупнее 0,5 мм", "%", "0.1", "index"),
    Characteristic("coarser_025_pct", "A_{>0,25}", "Содержание частиц крупнее 0,25 мм", "%", "0.1", "index"),
    Characteristic("coarser_01_pct", "A_{>0,1}", "Содержание частиц крупнее 0,1 мм", "%", "0.1", "index"),
    Characteristic("sand_pct", "A_{2–0,05}", "Содержание песчаных частиц", "%", "0.1", "index"),
    Characteristic("silt_pct", "A_{0,05–0,002}", "Содержание пылеватых частиц", "%", "0.1", "index"),
    Characteristic("clay_pct", "A_{<0,002}", "Содержание глинистых частиц", "%", "0.1", "index"),
    Characteristic("d10_mm", "d_{10}", "Диаметр, мельче которого 10 % частиц", "мм", "0.0001"),
    Characteristic("d60_mm", "d_{60}", "Диаметр, мельче которого 60 % частиц", "мм", "0.001"),
    Characteristic("uniformity", "C_{u}", "Степень неоднородности", "", "0.1"),
]
CONDITIONS: Conditions = {}

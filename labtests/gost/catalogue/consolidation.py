from .kinds import Characteristic, Conditions

CHARACTERISTICS = [
    Characteristic(
        "cv_sqrt_cm2_min",
        "c_{v,√t}",
        "Коэффициент фильтрационной консолидации (метод корня из времени)",
        "см²/мин",
        "0.00001",
        "mechanical",
    ),
    Characteristic(
        "cv_log_cm2_min",
        "c_{v,lg}",
        "Коэффициент фильтрационной консолидации (логарифмический метод)",
        "см²/мин",
        "0.00001",
        "mechanical",
    ),
    Characteristic("c_alpha", "c_{α}", "Коэффициент вторичной консолидации", "", "0.0001", "mechanical", "upper"),
    Characteristic("c_alpha_pre", "c′_{α}", "Коэффициент дофильтрационной консолидации", "", "0.0001", "mechanical"),
    Characteristic("t50_min", "t_{50}", "Время 50 % фильтрационной консолидации", "мин", "0.1"),
    Characteristic("t90_min", "t_{90}", "Время 90 % фильтрационной консолидации", "мин", "0.1"),
    Characteristic("t100_min", "t_{100}", "Время 100 % фильтрационной консолидации", "мин", "0.1"),
]
CONDITIONS: Conditions = {"fill_curve": {"three": "насыпной грунт, кривая а", "two": "насыпной грунт, кривая б"}}

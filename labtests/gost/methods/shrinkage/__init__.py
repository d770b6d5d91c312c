"""Shrinkage: GOST 12248-2010, section 5.6."""

from ...journal import Journal
from ...method import Method, Rule
from ...numbers import show
from ...result import Result
from ...trial import each
from ..common import GOST_12248
from .inputs import COMPUTED, Params, Readings, SpecimenParams
from .specimen import evaluate


def compute(journal: Journal[Params, SpecimenParams, Readings]) -> Result:
    params = journal.params
    result = Result(common_conditions={"structure": params.structure} if params.structure else {})
    each(journal, result, lambda trial: evaluate(trial, params, len(journal.specimens) > 1), carried=["stage"])
    if not journal.specimens:
        result.note("no_readings", None, "В журнале нет образцов.")
    if params.soil_type == "sand":
        result.note("unsuitable_soil", "5.6.1.1", "Метод предназначен для глинистых грунтов.")
    if not any(part.columns for part in result.specimens):
        _advise(params, result)
    return result


def _advise(params: Params, result: Result) -> None:
    if params.structure == "disturbed" and params.w_l_pct is not None:
        moisture = f"{show(params.w_l_pct + 5, '0.1')}–{show(params.w_l_pct + 10, '0.1')} %"
        result.advise("5.6.3.6", f"Приготовьте пасту влажностью {moisture} и выдержите её сутки в эксикаторе.")
    result.advise(
        "5.6.4.6",
        "Этап 1 — под колпаком, до постоянных размеров; этап 2 — на воздухе, 5–6 измерений, до постоянной массы; "
        "этап 3 — в термостате при 105 °C. На первых двух этапах измеряйте не реже двух раз в сутки.",
    )


METHOD = Method(
    name="shrinkage",
    title="Усадка",
    standard=GOST_12248,
    section="5.6",
    version=1,
    params=Params,
    specimen=SpecimenParams,
    readings=Readings,
    computed=COMPUTED,
    specimen_count=1,
    headline=("shrinkage_volume", "w_shrinkage"),
    reports=("shrinkage_height", "shrinkage_diameter", "shrinkage_volume", "w_shrinkage"),
    compute=compute,
    rules=(
        Rule(
            "Как вести журнал",
            "Строка — одно измерение; первая — начальное. Размеры вводят в миллиметрах: три диаметра или готовый "
            "средний. Номер этапа сушки достаточно записать в его первой строке. Строка может содержать одну массу. "
            "Массу стекла, если она указана, вычитают из всех взвешиваний. Масса сухого грунта — без стекла; если "
            "она не указана, берут последнее взвешивание этапа 3.",
        ),
        Rule(
            "Формулы 5.41–5.45",
            "V = π·d²·h/4; w = (g_{i} − g)/g, в долях единицы; δ_{h} = (h − h_{к})/h; δ_{d} = (d − d_{к})/d; "
            "δ_{V} = (V − V_{к})/V. Начальные размеры — первое измерение, а для нарушенного сложения — размеры кольца "
            "(5.6.3.6); конечные — последнее. Пока идёт этап 1, усадку не приводят. В 5.6.1.1 те же величины "
            "обозначены буквой ε. Округление до 0,001 принято программой.",
        ),
        Rule(
            "5.6.5.4, принятое прочтение",
            "w_{y} — влажность в точке пересечения касательных к двум ветвям V = f(w), то есть перпендикуляр из неё "
            "проводят к оси влажности. Нормаль к самой кривой зависела бы от масштабов осей. Точку перегиба можно "
            "поставить на графике вручную. Ветви выделяют по форме кривой, а не по номеру этапа: предел усадки может "
            "быть пройден и до смены этапа, и после неё.",
        ),
        Rule(
            "Как строятся касательные",
            "Точки делят на две ветви так, чтобы две прямые наименьших квадратов описали их лучше всего. Пологое "
            "начало сушки отбрасывают; отбрасывают и закругление у перегиба (30 % длины ветви), если в ветви остаются "
            "три точки. Перегиб признают, если наклон ветви II не больше 0,6 наклона ветви I, а излом больше 3 % "
            "изменения объёма и утроенного разброса точек. Все эти пороги — программы. Границы ветвей можно "
            "передвинуть; ветвь II всегда идёт до самого сухого измерения.",
        ),
        Rule(
            "5.6.4.6, 5.6.3.6",
            "Этап 1 завершён, если в двух последних измерениях размеры совпали; этап 2 — если измерений не менее "
            "пяти и две последние массы совпали; этап 3 — если совпали две последние массы. Допуски программы: "
            "0,05 мм и 0,02 г; «дважды в сутки» — перерыв до 18 ч; образец сухой при w до 0,005; рост массы или "
            "размера более чем на 1 % отмечается. Превышение влажности пасты над w_{L} на 5–10 % понимается в "
            "процентах влажности, а не в долях от w_{L}.",
        ),
        Rule("Что не проверяется", "Температура термостата, объём эксикатора, выдержка пасты и размер включений."),
    ),
)

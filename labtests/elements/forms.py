from typing import Any

from django import forms
from django.db.models import Max, Min, QuerySet

from projects.models import Element
from projects.parsing import show_metres
from projects.web.forms import RecordForm

from .models import SiteOptions, Treatment


class OptionsForm(RecordForm):
    class Meta:
        model = SiteOptions
        fields = ["outlier_table", "extra_confidences", "count_unapproved"]


class ValuesForm(RecordForm):
    class Meta:
        model = Treatment
        fields = ["low", "high", "law"]
        labels = {"low": "Кровля элемента, м", "high": "Подошва элемента, м"}
        help_texts = {"law": "Логнормальный закон допускается при V > 0,4."}

    field_order = ["law"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["low"].help_text = "Только для изменения с глубиной. Без них берутся глубины опробования."
        top, bottom = self.instance.element.strata.aggregate(top=Min("top_m"), bottom=Max("bottom_m")).values()
        if top is not None:
            self.fields["high"].help_text = f"Слои элемента лежат на {show_metres(top)}–{show_metres(bottom)} м."


class StrengthForm(RecordForm):
    class Meta:
        model = Treatment
        fields = ["low", "high", "procedure"]
        labels = {"low": "Расчётный диапазон напряжений: от, МПа", "high": "До, МПа"}
        help_texts = {
            "low": "Для обработки по всем точкам: σ при срезе, σ₃ при трёхосном сжатии. Без него берётся испытанный.",
            "procedure": "Вычисляются оба; принятый идёт в отчёт. По умолчанию — по монолитам, а для среза, "
            "пока монолитов меньше шести, — по всем точкам.",
        }

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["procedure"].widget.choices = [("", "По умолчанию"), *Treatment.Procedure.choices]


class ExclusionForm(forms.Form):
    reason = forms.CharField(
        label="Причина",
        max_length=500,
        widget=forms.Textarea({"rows": 3, "autofocus": True}),
        help_text="Её и ваше имя увидит каждый, кто откроет расчёт.",
    )
    whole = forms.BooleanField(label="Исключить и все остальные результаты этого испытания", required=False)


class ComparisonForm(forms.Form):
    first = forms.ModelChoiceField(Element.objects.none(), label="Элемент", empty_label=None)
    second = forms.ModelChoiceField(Element.objects.none(), label="Сравнить с элементом", required=False)
    depth = forms.DecimalField(
        label="Или разделить на глубине, м",
        required=False,
        localize=True,
        min_value=0,
        max_value=5000,
        decimal_places=3,
        widget=forms.TextInput({"inputmode": "decimal"}),
    )

    def __init__(self, *args: Any, elements: QuerySet[Element], **options: Any) -> None:
        super().__init__(*args, **options)
        for field in self.fields.values():
            if isinstance(field, forms.ModelChoiceField):
                field.queryset = elements

    def clean(self) -> None:
        second, depth = self.cleaned_data.get("second"), self.cleaned_data.get("depth")
        if not self.errors and (second is None) == (depth is None):
            raise forms.ValidationError("Укажите что-то одно: второй элемент или глубину раздела.")
        if second and second == self.cleaned_data.get("first"):
            self.add_error("second", "Это тот же элемент.")

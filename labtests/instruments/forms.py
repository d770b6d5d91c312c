import re
from typing import Any

from django import forms

from projects.web.forms import RecordForm

from .. import markup
from ..gost.methods import TESTS
from .models import Calibration, Instrument, Verification


class InstrumentForm(RecordForm):
    methods = forms.MultipleChoiceField(
        label="Для каких методов",
        choices=[(name, method.title) for name, method in TESTS.items()],
        widget=forms.CheckboxSelectMultiple,
        help_text="Поля размеров и постоянных для выбранных методов появятся после сохранения.",
    )

    class Meta:
        model = Instrument
        fields = ["name", "serial", "methods", "in_use"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        for key, item in self.instance.inputs(tables=False).items():
            stored, label = self.instance.constants.get(key), markup.plain(item.title)
            if item.choices:
                field: forms.Field = forms.ChoiceField(choices=[("", "—"), *item.choices.items()], initial=stored)
            else:
                field = forms.CharField(initial="" if stored is None else item.as_typed(stored), max_length=40)
            field.label, field.required = label, False
            self.fields[f"constant_{key}"] = field

    def clean(self) -> dict[str, Any] | None:
        typed = {
            name.removeprefix("constant_"): value
            for name, value in self.cleaned_data.items()
            if name.startswith("constant_")
        }
        self.instance.constants = typed
        return super().clean()


class VerificationForm(RecordForm):
    class Meta:
        model = Verification
        fields = ["certificate", "valid_from", "valid_until"]


class CalibrationForm(RecordForm):
    table = forms.CharField(label="Значения", widget=forms.Textarea, max_length=10_000)

    class Meta:
        model = Calibration
        fields = ["made_on"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        headings = markup.plain(" и ".join(f"«{heading}»" for heading in self.instance.declaration.headings))
        self.fields["table"].help_text = f"В каждой строке два числа: {headings}. Можно вставить два столбца из Excel."
        self.fields["table"].widget.attrs["rows"] = 12

    def clean_table(self) -> str:
        text: str = self.cleaned_data["table"]
        self.instance.rows = [re.split(r"[;\s]+", line.strip()) for line in text.splitlines() if line.strip()]
        return text

from django import forms
from django.http import QueryDict

from . import limits, registry
from .format import Choice, Choices, Meaning, Upload
from .outcome import Outcome


def format_options() -> list[tuple[str, str]]:
    return [(name, format.title) for name, format in registry.formats().items()]


class UploadForm(forms.Form):
    file = forms.FileField(label="Файл", error_messages={"empty": "Файл пуст.", "required": "Выберите файл."})
    format = forms.ChoiceField(
        label="Что в файле", required=False, choices=lambda: [("", "Определить по содержимому"), *format_options()]
    )

    def upload(self) -> Upload:
        file = self.cleaned_data["file"]
        return Upload(file.name, file.read(limits.MAX_FILE_BYTES + 1))


def corrected(shown: Outcome, choices: Choices, posted: QueryDict) -> Choices:
    """`choices` with what the user changed on the preview. What they left alone stays the format's to decide."""
    columns, answers = dict(choices.columns), dict(choices.answers)
    units = {meaning.key: dict(meaning.units) for meaning in [Meaning("", ""), *shown.meanings]}
    for index, column in enumerate(shown.columns):
        meaning = str(posted.get(f"meaning-{index}", column.meaning))
        unit = str(posted.get(f"unit-{index}", column.unit))
        if not column.fixed and meaning in units and (meaning, unit) != (column.meaning, column.unit):
            columns[column.key] = Choice(meaning, unit if unit in units[meaning] else "")
    for index, question in enumerate(shown.questions):
        answer = str(posted.get(f"answer-{index}", question.answer)).strip()
        if answer != question.answer:
            answers[question.key] = answer
    return Choices(columns, answers)

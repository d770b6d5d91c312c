from typing import Any

from django import forms

from .accounts.models import Role, User
from .models import Borehole, Client, Element, Laboratory, Sample, Site
from .web.forms import RecordForm


class LaboratoryForm(RecordForm):
    class Meta:
        model = Laboratory
        fields = ["name", "organisation", "address", "test_address", "contacts", "accreditation"]


class ClientForm(RecordForm):
    class Meta:
        model = Client
        fields = ["name", "tax_id", "address", "contacts"]


class SiteForm(RecordForm):
    engineers = forms.ModelMultipleChoiceField(
        User.objects.filter(role=Role.ENGINEER),
        label="Инженеры",
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="Инженер видит только объекты, в которые он включён.",
    )

    class Meta:
        model = Site
        fields = ["code", "name", "client", "address", "contract"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if self.instance.pk:
            self.initial["engineers"] = list(self.instance.memberships.values_list("user", flat=True))


class BoreholeForm(RecordForm):
    class Meta:
        model = Borehole
        fields = ["name", "kind", "x_m", "y_m", "elevation_m", "depth_m", "water_level_m", "drilled_on", "note"]


class ElementForm(RecordForm):
    class Meta:
        model = Element
        fields = ["name", "description"]


class SampleForm(RecordForm):
    class Meta:
        model = Sample
        fields = [
            *("number", "borehole", "depth_m", "depth_to_m", "structure", "element"),
            *("sampled_on", "received_on", "description"),
        ]


class PartOfSampleForm(RecordForm):
    def _post_clean(self) -> None:
        """The rest of the sample is not this form's to judge; its service checks these fields."""


class SampleElementForm(PartOfSampleForm):
    class Meta:
        model = Sample
        fields = ["element"]


class SoilNameForm(PartOfSampleForm):
    class Meta:
        model = Sample
        fields = ["soil_name", "soil_name_reason"]
        help_texts = {
            "soil_name": "Оставьте пустым, чтобы вернуть вычисленное наименование.",
            "soil_name_reason": "Печатается в протоколах. Вид грунта для расчётов по-прежнему берётся из его свойств.",
        }


class FieldPointForm(RecordForm):
    class Meta:
        model = Sample
        fields = ["depth_m", "element", "description"]
        labels = {"depth_m": "Глубина испытания, м", "description": "Описание грунта"}

from typing import Any, cast

from django import forms

from .accounts.models import Role, User
from .accounts.scope import visible
from .models import Borehole, Client, Element, Laboratory, Sample, Site
from .web.forms import ManyRecordsField, RecordForm


class LaboratoryForm(RecordForm):
    class Meta:
        model = Laboratory
        fields = [
            "name",
            "organisation",
            "address",
            "test_address",
            "contacts",
            "accreditation",
            "number_pattern",
            "self_approval",
        ]


class ClientForm(RecordForm):
    class Meta:
        model = Client
        fields = ["name", "tax_id", "address", "contacts"]


class SiteForm(RecordForm):
    engineers = ManyRecordsField(
        User.objects.filter(role=Role.ENGINEER),
        label="Инженеры",
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="Инженер видит только объекты, в которые он включён.",
    )

    class Meta:
        model = Site
        fields = ["code", "name", "client", "address", "contract"]
        help_texts = {"client": "Заказчик видит все протоколы объекта, в том числе выпущенные до его смены."}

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


class WithElementForm(RecordForm):
    """A blank element means the stratum's, so saving the form as it was opened fixes nothing by hand."""

    NONE = "none"

    element = forms.ChoiceField(
        label="ИГЭ", required=False, help_text="Выбранный здесь ИГЭ не меняется при правке слоёв выработки."
    )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        sample = self.instance
        rows = visible(options["user"], Element).filter(site=sample.site_id).order_by("sort_key")
        self.elements = {str(element.pk): element for element in rows}
        now = f" (сейчас {sample.element})" if sample.element and not sample.element_by_hand else ""
        cast(forms.ChoiceField, self.fields["element"]).choices = [
            ("", f"По слою выработки{now}"),
            *((pk, str(element)) for pk, element in self.elements.items()),
            (self.NONE, "Не относить ни к какому ИГЭ"),
        ]
        self.initial["element"] = (sample.element_id or self.NONE) if sample.pk and sample.element_by_hand else ""

    def clean_element(self) -> Element | None:
        if choice := self.cleaned_data["element"]:
            self.instance.set_element(self.elements.get(choice))
        else:
            self.instance.follow_stratum()
        return self.elements.get(choice)


class SampleForm(WithElementForm):
    class Meta:
        model = Sample
        fields = [
            *("number", "borehole", "depth_m", "depth_to_m", "structure", "element"),
            *("sampled_on", "received_on", "description"),
        ]


class PartOfSampleForm(RecordForm):
    def _post_clean(self) -> None:
        """The rest of the sample is not this form's to judge; its service checks these fields."""


class SampleElementForm(WithElementForm, PartOfSampleForm):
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


class FieldPointForm(WithElementForm):
    class Meta:
        model = Sample
        fields = ["depth_m", "element", "description"]
        labels = {"depth_m": "Глубина испытания, м", "description": "Описание грунта"}

"""Everything that a protocol says, gathered as plain data so that it can be frozen."""

from typing import Any

from projects.accounts.models import User
from projects.models import Laboratory
from projects.web.listing import day

from ..instruments import usage
from ..models import Calculation, Properties, Series


def person(user: User | None) -> dict[str, str] | None:
    return {"name": user.full_name, "position": user.position or user.get_role_display()} if user else None


def _fields(record: object, *names: str) -> dict[str, Any]:
    return {name: getattr(record, name) for name in names}


def subject(series: Series) -> dict[str, Any]:
    """Who tested what, for whom, when and with what."""
    sample = series.sample
    site, properties = sample.site, Properties.objects.filter(sample=sample).first()
    return {
        "laboratory": _fields(
            Laboratory.load(), "name", "organisation", "address", "test_address", "contacts", "accreditation"
        ),
        "client": site.client and _fields(site.client, "name", "tax_id", "address", "contacts"),
        "site": _fields(site, "code", "name", "address", "contract", "is_synthetic"),
        "sample": _fields(sample, "number", "title", "depth", "description", "in_situ", "soil_name_reason")
        | {
            "borehole": str(sample.borehole),
            "element": sample.element and sample.element.name,
            "structure": sample.get_structure_display(),
            "sampled_on": day(sample.sampled_on),
            "received_on": day(sample.received_on),
        },
        "properties": properties and _fields(properties, "name", "values"),
        "test": _fields(series, "ambient", "note")
        | {
            "number": series.pk,
            "instruments": usage.described(series),
            "started_on": day(series.started_on),
            "finished_on": day(series.finished_on),
        },
    }


def gather(series: Series, calculation: Calculation, signer: User | None) -> dict[str, Any]:
    return subject(series) | {
        "photos": [_fields(photo, "caption", "sha256") for photo in series.shown_photos()],
        "method": _fields(series.declaration, "name", "title", "reference") | {"version": calculation.method_version},
        "journal": series.journal(),
        "inherited": calculation.inherited,
        "result": calculation.result,
        "performer": person(series.performer),
        "reviewer": person(series.reviewer),
        "signer": person(signer),
    }

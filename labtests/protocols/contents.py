"""Everything that a protocol says, gathered as plain data so that it can be frozen."""

from functools import cache
from importlib.metadata import version
from typing import Any

from django.utils import timezone

from projects.accounts.models import User
from projects.models import Laboratory, Site
from projects.web.listing import day

from ..instruments import usage
from ..models import Calculation, Properties, Series
from .models import Protocol

Contents = dict[str, Any]
_installed = cache(version)


def person(user: User | None) -> dict[str, str] | None:
    return {"name": user.full_name, "position": user.position or user.get_role_display()} if user else None


def _fields(record: object, *names: str) -> dict[str, Any]:
    return {name: getattr(record, name) for name in names}


def heading(site: Site) -> Contents:
    """Who tested, for whom and where."""
    return {
        "laboratory": _fields(
            Laboratory.load(), "name", "organisation", "address", "test_address", "contacts", "accreditation"
        ),
        "client": site.client and _fields(site.client, "name", "tax_id", "address", "contacts"),
        "site": _fields(site, "code", "name", "address", "contract", "is_synthetic"),
        "program": _installed("gruntweb"),
    }


def subject(series: Series) -> Contents:
    """What was tested, when and with what."""
    sample = series.sample
    properties = Properties.objects.filter(sample=sample).first()
    return {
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


def of_test(series: Series, calculation: Calculation) -> Contents:
    return subject(series) | {
        "photos": [_fields(photo, "caption", "sha256") for photo in series.shown_photos()],
        "method": _fields(series.declaration, "name", "title", "reference") | {"version": calculation.method_version},
        "journal": series.journal(),
        "inherited": calculation.inherited,
        "result": calculation.result,
        "performer": person(series.performer),
        "reviewer": person(series.reviewer),
    }


def cited(protocol: Protocol) -> str:
    return f"{protocol} от {day(timezone.localdate(protocol.issued_at))}"


def of_issue(protocol: Protocol) -> Contents:
    """What signing adds."""
    key, at = protocol.key, timezone.localtime(protocol.issued_at)
    return {
        "number": protocol.number,
        "date": day(at),
        "at": at.isoformat(timespec="seconds"),
        "url": protocol.verification_url,
        "replaces": protocol.replaces and cited(protocol.replaces),
        "reason": protocol.reason,
        "stamp": _fields(key, "serial", "name")
        | {name: day(timezone.localdate(getattr(key, name))) for name in ("valid_from", "valid_until")},
    }


def described(tests: list[Contents]) -> tuple[str, str, str]:
    """For lists: the methods, the samples, and words to search by."""
    titles = list(dict.fromkeys(test["method"]["title"] for test in tests))
    samples = {test["sample"]["number"]: test["sample"] for test in tests}
    topic = "; ".join(titles[:3]) + (f" и ещё {len(titles) - 3}" if len(titles) > 3 else "")
    named = ", ".join(list(samples)[:3]) + (f" и ещё {len(samples) - 3}" if len(samples) > 3 else "")
    if len(samples) == 1:
        named += " · {borehole}, {depth} м".format_map(tests[0]["sample"])
    return topic, named, " ".join([*(f"{number} {sample['borehole']}" for number, sample in samples.items()), *titles])

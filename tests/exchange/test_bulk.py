from datetime import date
from decimal import Decimal
from random import Random

import pytest
from django.core.exceptions import ValidationError
from django.db import connection
from django.test.utils import CaptureQueriesContext

from labtests import jobs, journals
from labtests.elements.report import element_report
from labtests.exchange.flow import import_now
from labtests.models import Calculation, Characteristic, Properties, Series
from projects import services
from projects.history import replay
from projects.history.models import Change
from projects.intake import Intake
from projects.models import Borehole, Element, Sample

from .statements import load, upload

HEADER = (
    "Проба;Скважина;Глубина;ИГЭ;Сложение;W;WL;WP;ρ;ρs;W после водонасыщения;> 2;2-0,05;0,05-0,002;< 0,002;"
    + "".join(f"Срез КД при природной влажности: τ при σ = {sigma} кПа, кПа;" for sigma in (100, 200, 300))
    + "E, МПа\n"
)


def statement(count, prefix=""):
    random = Random(count)
    rows = (
        f"{prefix}{number};{prefix}{number % 2};{number + 1};{prefix}9;{'нар' if number % 2 else 'ненар'};"
        f"{random.randint(18, 25)};32;17;1,93;2,71;27;{number};{50 - number};30;20;70;{random.randint(110, 130)};170;12"
        for number in range(count)
    )
    return HEADER + "\n".join(rows)


def stored(site):
    """All that the site holds, without ids and times."""
    own = {"series__sample__site": site}
    key = ("series__sample__number", "series__method")
    changes = Change.objects.filter(
        site_id=site.pk, model__in=["projects.sample", "labtests.series", "labtests.specimen"]
    )
    ids = ("site", "borehole", "element", "sample", "series", "readings")
    found = [
        Sample.objects.filter(site=site).values_list("key", "search_key", "sort_key", "depth_m", "element_by_hand"),
        Calculation.objects.filter(**own).values_list(
            *key, "inherited", "result", "errors", "headline", "finding_count"
        ),
        Characteristic.objects.filter(**own).values_list(*key, "specimen", "code", "conditions", "value"),
        Properties.objects.filter(sample__site=site).values_list(
            "sample__number", "values", "name", "words", "traits", "soil_type", "search_key"
        ),
        [
            (
                series.sample.number,
                series.status,
                series.source,
                series.saved_by,
                series.journal(),
                bool(series.current),
            )
            for series in Series.objects.filter(sample__site=site)
        ],
        [
            (
                change.model,
                change.action,
                change.actor_id,
                sorted((k, v) for k, v in change.after.items() if k not in ids),
            )
            for change in changes
        ],
    ]
    return [sorted(map(repr, rows)) for rows in found]


def test_the_bulk_path_stores_what_the_path_of_the_forms_does(lab):
    lab.sample.delete()
    assert load(lab, statement(3), lab.other_site).errors == []
    element = services.save(lab.head, Element(site=lab.site, name="9"))
    holes = {"1": lab.borehole, "0": services.save(lab.head, Borehole(site=lab.site, name="0"))}
    start = Change.objects.filter(site_id=lab.site.pk, model="projects.sample")
    before = stored(lab.site)[-1]
    assert len(before) == start.count() == 2
    for model in lab.other_site.samples.all():
        fields = {name: getattr(model, name) for name in ("number", "depth_m", "structure")}
        sample = Sample(site=lab.site, borehole=holes[model.borehole.name], element=element, **fields)
        services.save(lab.head, sample)
        for series in model.series.order_by("pk"):
            journals.record_imported(lab.head, sample.pk, series.journal(), series.source)
    jobs.drain()
    *one_by_one, history = stored(lab.site)
    assert stored(lab.other_site) == [*one_by_one, [line for line in history if line not in before]]
    assert len(one_by_one[1]) == 3 * 5
    assert element_report(lab.head, lab.other_site)["9"] == element_report(lab.head, lab.site)["9"]
    assert list(replay.faults()) == []


def test_more_rows_take_no_more_queries(lab):
    counts = []
    for count, prefix in ((1, "а"), (2, "б"), (10, "в")):
        with CaptureQueriesContext(connection) as queries:
            assert import_now(lab.head, lab.site, upload(statement(count, prefix))).imported
        counts.append(len(queries))
    assert counts[1] == counts[2] <= 60


IMPOSSIBLE = [
    {"depth_to_m": Decimal(1)},
    {"depth_m": Decimal(30)},
    {"depth_m": Decimal(6000)},
    {"number": "7" * 61},
    {"sampled_on": date(2024, 2, 2), "received_on": date(2024, 2, 1)},
]


def test_the_intake_refuses_what_a_form_does(lab):
    for fields in IMPOSSIBLE:
        lab.borehole.depth_m = 20
        sample = Sample(site=lab.site, borehole=lab.borehole, **{"number": "7", "depth_m": Decimal(2)} | fields)
        with pytest.raises(ValidationError) as caught:
            sample.full_clean()
        intake = Intake(lab.technician, lab.site, [])
        assert not intake.check(0, sample)
        assert {error.message for error in intake.errors} <= set(caught.value.messages)

"""One of each kind of stored thing, made by the real services. scripts/release_fixture.py runs it."""

import json
from datetime import date
from decimal import Decimal
from unittest.mock import patch

from gruntweb.backup import writing
from gruntweb.commands.database import migrate
from labtests import jobs, journals, photos, review
from labtests.api import tokens
from labtests.delivery import downloads
from labtests.demo import equipment, methods, people
from labtests.documents import freshness, recommending
from labtests.documents import issuing as summaries
from labtests.documents.models import Recommendation
from labtests.elements import services as deciding
from labtests.elements.computing import stored_blocks
from labtests.elements.models import SiteOptions
from labtests.exchange import services as importing
from labtests.exchange.flow import import_now
from labtests.exchange.format import Choice, Choices, Upload
from labtests.exchange.outcome import unpack
from labtests.gost.methods import TESTS
from labtests.instruments import tares
from labtests.models import Series
from labtests.orders import services as ordering
from labtests.orders.models import Order
from labtests.protocols import affected, issuing, revising
from labtests.protocols.comparing import compare
from labtests.reviewing import batches
from labtests.signatures import keys
from labtests.signatures import services as signers
from projects import services, strata
from projects.accounts import factor
from projects.accounts.models import operator
from projects.models import Borehole, Client, Laboratory, Sample, Site

from ..external.files import ags
from ..journals import compressed, physical, stresses
from .access import PASSWORD, TOKEN, ask

DAY = date(2024, 3, 1)
STATEMENT = "Лабораторный номер;Скважина;Глубина отбора, м;Влажность, %;Что-то\nИ-1;5;2,4;21;1,9\n".encode()
LISTS = (
    *("users", "clients", "sites", "boreholes", "elements", "samples", "series", "external-results", "exclusions"),
    *("recommendations", "orders", "instruments", "imports", "import-mappings", "protocols", "downloads"),
)
# Opaque, or computed again by each version.
NOT_STORED = ("version", "soil", "message")


def fresh(record):
    jobs.drain()
    return type(record).objects.get(pk=record.pk)


class Builder:
    def __init__(self):
        client = services.save(operator(), Client(name="Условный заказчик", address="Адрес условный"))
        self.users = people.create(
            client, dict.fromkeys(("admin", "head", "technician", "engineer", "client"), PASSWORD)
        )
        self.head, self.technician, self.engineer = (self.users[role] for role in ("head", "technician", "engineer"))
        laboratory = Laboratory.load()
        laboratory.name, laboratory.address = "Условная лаборатория", "Адрес условный"
        services.save(self.head, laboratory)
        self.site = services.save(self.head, Site(code="OLD", name="Условный объект", client=client, is_synthetic=True))
        services.set_engineers(self.head, self.site, [self.engineer])
        self.borehole = services.save(self.technician, Borehole(site=self.site, name="1", depth_m=Decimal(10)))
        rows = [["0", "5", "1", "Суглинок"], ["5", "10", "2", "Глина"]]
        strata.replace(self.engineer, self.borehole.pk, rows, self.borehole.revision)
        tares.replace(self.technician, "ring", [["К1", "45,25", "60"]], tares.revision())
        self.instrument = equipment.register(self.technician, "oedometer", DAY)

    def sample(self, number, depth):
        sample = Sample(site=self.site, borehole=self.borehole, number=number, depth_m=Decimal(depth))
        sample.structure = Sample.Structure.UNDISTURBED
        return services.save(self.technician, sample)

    def save(self, series, journal):
        used = [self.instrument.pk] if series.method == "oedometer" else []
        details = {"started_on": DAY, "finished_on": DAY, "instruments": used}
        return fresh(journals.save(self.technician, series.pk, series.version, journal, details))

    def submitted(self, series, journal):
        review.submit(self.technician, series.pk, self.save(series, journal).inputs_version)
        return fresh(series)

    def drafts(self):
        """A journal of every method."""
        for name, method in TESTS.items():
            if method.in_situ:
                point = Sample(site=self.site, borehole=self.borehole, depth_m=Decimal(7))
                series = journals.start_in_situ(self.technician, point, name)
            else:
                series = journals.start(self.technician, self.sample(name, 7).pk, name)
            # The demonstration's compression test would make the backup a quarter larger.
            self.save(series, compressed() if name == "oedometer" else methods.examples(name)[0])
        photos.attach(self.technician, series.pk, equipment.sketch(), "Условный рисунок")

    def protocols(self):
        """One that is corrected, and its second revision."""
        sample = self.sample("П-1", 2)
        order = Order(site=self.site, placed_on=DAY, due_on=DAY, tests={"direct_shear": [sample.pk]})
        ordering.save(self.head, order)
        properties = self.submitted(journals.start(self.technician, sample.pk, "physical"), physical())
        batches.approve(self.head, {properties.pk: properties.inputs_version})
        shear = self.submitted(journals.start(self.technician, sample.pk, "direct_shear"), stresses())
        first = fresh(issuing.issue(self.head, shear.pk, shear.inputs_version))
        downloads.record(self.users["client"], "192.0.2.1", self.site, "pdf", [first])
        revising.open_correction(self.head, first.pk, [shear.pk], "Опечатка")
        self.submitted(fresh(shear), stresses(((0.1, 0.08), (0.2, 0.12), (0.3, 0.16))))
        second = fresh(revising.reissue(self.head, first.pk, "Опечатка", compare(fresh(first)).digest))
        self.site.contract = "№ 1"
        fresh(services.save(self.head, self.site))
        affected.dismiss(self.head, {second.pk: affected.flagged(self.head).get().digest})

    def imports(self):
        source = fresh(importing.start(self.technician, self.site.pk, Upload("ведомость.csv", STATEMENT)))
        outcome, _ = unpack(source.report)
        (column,) = (item.key for item in outcome.columns if not item.meaning)
        density = next(item.key for item in outcome.meanings if item.key.startswith("rho_g_cm3"))
        importing.revise(self.technician, source.pk, source.version, "", Choices({column: Choice(density, "")}))
        importing.save_mapping(self.technician, fresh(source).pk, "Условная схема")
        importing.confirm(self.technician, source.pk, fresh(source).version)
        legend = ["ABBR_HDNG|ABBR_CODE|ABBR_DESC", "||", "SAMP_TYPE|B|Bulk sample"]
        assert import_now(self.technician, self.site, Upload("site.ags", ags(ABBR=legend).encode())).imported

    def decisions(self):
        element = fresh(self.site.elements.get(name="1"))
        block = next(block for block in stored_blocks(element) if block.key == "w_pct")
        treatment = deciding.treatment_of(element, block)
        treatment.law = "lognormal"
        deciding.treat(self.engineer, treatment)
        deciding.exclude(self.engineer, element.pk, block.slug, block.series[0], None, "Проба подсохла")
        deciding.set_options(self.engineer, SiteOptions(site=self.site, extra_confidences="0,98"))
        value = Recommendation(element=element, code="e_mpa", value=Decimal(12), reason="По опыту")
        recommending.recommend(self.engineer, value)
        freshness.catch_up(self.site)
        fresh(summaries.issue(self.head, self.site.pk, freshness.revision(self.site)))

    def credentials(self):
        """Revoking the authority erases every private key, and leaves the protocols valid."""
        seed = factor.new_seed()
        factor.enrol(self.users["admin"], seed, factor.authenticator(seed).now())
        with patch("secrets.token_hex", return_value=TOKEN.removeprefix(tokens.PREFIX)):
            tokens.create(self.head, "Условный токен", read_only=True)
        signers.revoke(self.users["admin"], keys.authority().pk, "Закрытые ключи не хранят в открытой копии.")

    def addresses(self):
        yield from (f"{name}/?page_size=500" for name in LISTS)
        yield from ("tares/ring/", f"sites/{self.site.pk}/statistics-options/")
        yield from (f"boreholes/{row.pk}/strata/" for row in self.site.boreholes.order_by("pk"))
        yield from (f"series/{row.pk}/journal/" for row in Series.objects.order_by("pk"))
        yield from (f"protocols/{row.pk}/results/" for row in self.site.protocols.order_by("pk"))


def _stored(answer):
    if isinstance(answer, dict):
        return {key: _stored(value) for key, value in answer.items() if key not in NOT_STORED}
    return list(map(_stored, answer)) if isinstance(answer, list) else answer


def store(archive):
    migrate()
    with jobs.inline():
        builder = Builder()
        for step in (builder.drafts, builder.imports, builder.protocols, builder.decisions, builder.credentials):
            step()
    answers = (
        f"{json.dumps(path)}: {json.dumps(_stored(ask(path)), ensure_ascii=False)}" for path in builder.addresses()
    )
    archive.with_suffix(".json").write_text("{\n" + ",\n".join(answers) + "\n}\n")
    writing.write(archive)

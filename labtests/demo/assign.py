"""Strata that agree with the demonstration's samples, and two pits whose samples await a first division."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import pairwise
from random import Random

from projects import services, strata
from projects.accounts.models import User
from projects.models import Borehole, Sample, Site

from .. import jobs, journals, review
from ..assigning import moves
from ..instruments.models import Instrument
from . import soils
from .methods import physical

# Each ground from the top, with the range of its bottom in decimetres: below its own samples and above the next.
COLUMN = ((soils.SAND, 12, 12), (soils.LOAM, 42, 46), (soils.SANDY_LOAM, 74, 80), (soils.CLAY, 132, 140))
LENS_MARGIN_M = Decimal("0.2")
# What the pits found, and where.
UNASSIGNED = (
    (replace(soils.SANDY_LOAM, w_pct=15.0, s_r=0.66), ("0.5", "0.9")),
    (replace(soils.LOAM, w_pct=28.6, s_r=0.95), ("1.6", "2.0", "2.4")),
)


def add(site: Site, head: User, technician: User, today: date) -> None:
    random = Random(20522)
    for borehole in site.boreholes.filter(kind=Borehole.Kind.BOREHOLE).order_by("pk"):
        strata.replace(head, borehole.pk, _strata(borehole, random), borehole.revision)
    plan = moves.plan(head, site, list(site.samples.values_list("pk", flat=True)), moves.Target("stratum"))
    agreeing = [sample.pk for sample in plan.samples if sample.element_id == plan.goals[sample.pk]]
    moves.reassign(head, site, agreeing, moves.Target("stratum"))
    _pits(site, head, technician, today, random)


def _strata(borehole: Borehole, random: Random) -> list[list[str]]:
    bottoms = [(Decimal(random.randint(low, high)) / 10, ground) for ground, low, high in COLUMN]
    column: list[tuple[Decimal, soils.Ground]] = [*bottoms, (borehole.depth_m, soils.LIMESTONE)]
    frozen = borehole.samples.filter(element__name=soils.FROZEN.element, in_situ=False).get()
    others = list(borehole.samples.filter(in_situ=False).exclude(pk=frozen.pk))
    top = max([frozen.depth_m - LENS_MARGIN_M, *(row.depth_to_m for row in others if row.depth_m < frozen.depth_m)])
    bottom = min([frozen.depth_to_m + LENS_MARGIN_M, *(row.depth_m for row in others if row.depth_m > frozen.depth_m)])
    bounds = {Decimal(0), top, bottom, *(depth for depth, _ in column if not top < depth < bottom)}
    rows = []
    for upper, lower in pairwise(sorted(bounds)):
        ground = soils.FROZEN if upper == top else next(ground for depth, ground in column if depth > upper)
        rows.append([str(upper), str(lower), ground.element, ground.description])
    return rows


def _pits(site: Site, head: User, technician: User, today: date, random: Random) -> None:
    scales = Instrument.objects.filter(name__startswith=physical.INSTRUMENT).values_list("pk", flat=True)
    details = {"started_on": today, "finished_on": today, "instruments": list(scales)}
    tests = []
    for name in ("2", "3"):
        pit = services.save(technician, Borehole(site=site, name=name, kind="pit", depth_m=Decimal("2.5")))
        found = [(soil, Decimal(depth)) for soil, depths in UNASSIGNED for depth in depths]
        for position, (soil, depth) in enumerate(found, 1):
            sample = Sample(site=site, number=f"Ш{name}-{position}", borehole=pit, depth_m=depth)
            sample.structure, sample.sampled_on, sample.received_on = Sample.Structure.UNDISTURBED, today, today
            series = journals.start(technician, services.save(technician, sample).pk, "physical")
            tests.append(journals.save(technician, series.pk, series.version, soils.physical(soil, random), details))
    jobs.drain()
    for series in tests:
        series.refresh_from_db()
        review.submit(technician, series.pk, series.inputs_version)
        review.approve(head, series.pk, series.inputs_version)

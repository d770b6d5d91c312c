"""Comparing a file with a site: a fixed number of queries, and nothing written."""

from django.db import connection

from ...exchange.format import Plan, Target
from ...exchange.signed import signed
from ..reading import Content
from .boreholes import plan_boreholes, plan_elements
from .results import plan_legend, plan_results
from .samples import Samples
from .strata import plan_strata
from .work import Work


def plan(target: Target, content: Content) -> Plan[Work]:
    work = Work(target)
    plan_elements(work, content)
    plan_boreholes(work, content)
    # In the order in which the grid of strata locks them.
    rows = target.site.samples.select_related("element", "borehole").order_by("pk")
    rows = rows.select_for_update(of=["self"]) if connection.in_atomic_block else rows
    stored = {sample.pk: sample for sample in rows}
    approved = set(signed().filter(sample__site=target.site).values_list("sample_id", flat=True))
    plan_strata(work, content, [stored[pk] for pk in approved & stored.keys()])
    plan_results(work, content, Samples(work, content, stored, approved).plan())
    plan_legend(work, content)
    return work.plan

"""The main pages, for one user, in the laboratory and in its tenth."""

from collections.abc import Iterator
from statistics import median
from time import perf_counter
from typing import NamedTuple
from urllib.parse import quote

from django.db import connection
from django.db.models import Count
from django.test.utils import CaptureQueriesContext

from labtests.models import Series, Status
from projects.accounts.models import User
from projects.models import Site

from . import databases
from .databases import FULL, TENTH
from .servers import Browser, logged_in

ROUNDS, ROUNDS_APART = 11, 3
WARM_UP = 3  # each of the server's processes loads a page's templates for itself


class Page(NamedTuple):
    role: str
    title: str
    address: str
    main: bool = True


class Timing(NamedTuple):
    page: Page
    ms: float
    tenth_ms: float
    queries: int
    tenth_queries: int


def of_site(site: Site) -> list[Page]:
    """For a site that has work in every state. Of its series, elements and protocols, the largest are taken."""
    series = Series.objects.filter(sample__site=site).order_by("pk")
    shear = series.filter(method="direct_shear", status=Status.SUBMITTED)[0]
    draft = series.filter(method="direct_shear", status=Status.DRAFT)[0]
    element = site.elements.annotate(size=Count("samples__series__characteristics")).latest("size", "pk")
    protocol = site.protocols.annotate(size=Count("coverage")).latest("size", "pk")
    tabs = ("boreholes", "section", "elements", "orders", "series", "protocols", "documents")
    return [
        *(Page(role, "home", "/") for role in ("admin", "head", "technician")),
        Page("engineer", "home: sites", "/sites/"),
        Page("client", "home: portal", "/portal/"),
        Page("head", "sites", "/sites/"),
        Page("engineer", "site: samples", f"/sites/{site.pk}/"),
        *(Page("engineer", f"site: {tab}", f"/sites/{site.pk}/{tab}/") for tab in tabs),
        Page("technician", "site: imports", f"/sites/{site.pk}/import/"),
        *(Page(role, "samples", "/samples/") for role in ("technician", "engineer")),
        Page("technician", "sample", f"/samples/{shear.sample_id}/"),
        *(Page(role, "series list", "/series/") for role in ("technician", "engineer")),
        Page("head", "series", f"/series/{shear.pk}/"),
        Page("technician", "editor", f"/series/{draft.pk}/edit/"),
        Page("technician", "drafts", "/drafts/"),
        Page("head", "review", "/review/"),
        Page("head", "orders", "/orders/"),
        Page("technician", "order", f"/orders/{site.orders.latest('pk').pk}/"),
        *(Page(role, "protocols", "/protocols/") for role in ("head", "engineer")),
        Page("client", "protocol", f"/protocols/{protocol.pk}/"),
        Page("engineer", "element", f"/elements/{element.pk}/"),
        Page("engineer", "query of one site", f"/query/?site={site.pk}"),
        Page("head", "history", "/history/"),
        Page("head", "history of a series", f"/history/series/{shear.pk}/"),
        Page("head", "downloads", "/downloads/"),
        Page("head", "search in all samples", f"/samples/?q={quote('суглинок 127')}", main=False),
        Page("head", "search that finds nothing", f"/samples/?q={quote('гранит')}", main=False),
        Page("head", "all samples by depth", "/samples/?sort=-depth_m", main=False),
        Page("head", "query over all sites", "/query/", main=False),
    ]


def newest_site(user: User) -> Site:
    return Site.objects.filter(memberships__user=user).latest("pk")


def _prepared(database: str, port: int) -> Iterator[tuple[Page, Browser, int]]:
    databases.use(database)
    for page in of_site(newest_site(User.objects.get(username="engineer-0"))):
        client = logged_in(f"{page.role}-0")
        with CaptureQueriesContext(connection) as queries:
            client.get(page.address)
        yield page, Browser(port, f"{page.role}-0"), len(queries)


def measure(ports: dict[str, int]) -> Iterator[Timing]:
    """The two servers are asked in turn, so that whatever else the machine does weighs on both."""
    both = [list(_prepared(database, ports[database])) for database in (FULL, TENTH)]
    for pair in zip(*both, strict=True):
        main = pair[0][0].main
        rounds = ROUNDS if main else ROUNDS_APART
        times: list[list[float]] = [[], []]
        for _ in range(rounds + WARM_UP * main):
            for own, (page, browser, _) in zip(times, pair, strict=True):
                start = perf_counter()
                browser.ask(page.address)
                own.append(1000 * (perf_counter() - start))
        yield Timing(pair[0][0], median(times[0][-rounds:]), median(times[1][-rounds:]), pair[0][2], pair[1][2])

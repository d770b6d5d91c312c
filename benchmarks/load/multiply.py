"""Copying the two seeded boreholes into a whole laboratory, inside PostgreSQL.

Copy `k` of a row has its id plus a multiple of STRIDE, and so have its references. What is inside JSON is left as it
was, so the seeds stay, as two small sites more. The copies of the history are not in its hash chain.
"""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

from django.core.management.color import no_style
from django.db import connection, transaction
from django.db.models import DateField, Max, Model

from labtests.delivery.models import Download, Enclosure
from labtests.elements import storing
from labtests.elements.models import Statistics
from labtests.exchange.models import Import, Origin
from labtests.instruments.models import Use
from labtests.models import Calculation, Characteristic, Job, Properties, Readings, Series, Specimen
from labtests.orders.models import Order, OrderedTest
from labtests.protocols.models import Coverage, Protocol
from labtests.reviewing.models import Submission
from projects.accounts.models import Role, User
from projects.history.models import Change
from projects.models import Borehole, Client, Element, Membership, Sample, Site, Stratum

from .seed import LAYERS, SAMPLES

STRIDE = 1000
BOREHOLES = 20  # in a site
ONE_IN_HAND_OF = 20
SITES_OF_ONE = 10  # client or engineer
STAFF = {Role.ADMIN: 1, Role.HEAD: 4, Role.TECHNICIAN: 25}
DAYS, DAYS_IN_HAND = 3650, 30

_OF_BOREHOLE = (Borehole, Stratum, Sample, Properties, Series, Readings, Specimen, Use, Calculation, Characteristic)
_OF_ITS_WORK = (Submission, OrderedTest, Protocol, Coverage, Download, Enclosure, Origin, Job, Change)
# How many boreholes share one copy of a row.
SPANS: dict[type[Model], int] = {Site: BOREHOLES, Element: 5, Statistics: 5, Order: 4, Import: 4}
SPANS |= dict.fromkeys((*_OF_BOREHOLE, *_OF_ITS_WORK), 1)
_PLAIN_INDEXES = """SELECT indexrelid::regclass::text, pg_get_indexdef(indexrelid) FROM pg_index
    WHERE indrelid = %s::regclass AND NOT indisunique"""
Marks = dict[type[Model], int]


def marks() -> Marks:
    """The last ids so far. Taken between the two seeds, they tell one's rows from the other's."""
    return {model: model._base_manager.aggregate(last=Max("pk"))["last"] for model in SPANS}


def multiply(sites: int, between: Marks) -> None:
    ends = marks()
    assert max(last for model, last in ends.items() if model not in (Change, Characteristic)) < STRIDE
    first_in_hand, total = (sites - sites // ONE_IN_HAND_OF) * BOREHOLES, sites * BOREHOLES
    finished = f"{DAYS_IN_HAND} + {DAYS} * (1 - k / {first_in_hand}.0)"
    in_hand = f"{DAYS_IN_HAND} * ({total} - k) / {total - first_in_hand}.0"

    def fill(model: type[Model]) -> None:
        table = model._meta.db_table
        with closing(connection), connection.cursor() as cursor:
            cursor.execute("SET session_replication_role = replica")  # skips the checks of foreign keys
            cursor.execute(_PLAIN_INDEXES, [table])
            indexes = cursor.fetchall()  # made afresh in a fraction of the time that keeping them up takes
            for name, _ in indexes:
                cursor.execute(f"DROP INDEX {name}")
            cursor.execute(_copy(model, range(first_in_hand), 0, between[model], finished))
            cursor.execute(_copy(model, range(first_in_hand, total), between[model], ends[model], in_hand))
            for _, definition in indexes:
                cursor.execute(definition)

    with ThreadPoolExecutor(2) as pool:
        list(pool.map(fill, reversed(SPANS)))
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(
            f"""UPDATE {Order._meta.db_table} o SET tests = (
                SELECT jsonb_object_agg(method, ids) FROM (
                    SELECT method, jsonb_agg(sample_id ORDER BY sample_id) ids FROM {OrderedTest._meta.db_table}
                    WHERE order_id = o.id GROUP BY method) cells) WHERE id > {STRIDE}"""
        )
        _people(list(Site.objects.filter(pk__gt=STRIDE).order_by("-pk")))
        # Only now, so that the history ends with the laboratory's work and not with its accounts.
        for statement in connection.ops.sequence_reset_sql(no_style(), list(SPANS)):
            cursor.execute(statement)
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")  # as autovacuum would have, over the years
    for site_id in Site.objects.order_by("-pk").values_list("pk", flat=True)[: sites // ONE_IN_HAND_OF]:
        storing.refresh(site_id)  # the finished sites keep their seed's


def _shift(column: str, model: type[Model]) -> str:
    return f"{column} + (k / {SPANS[model]} + 1) * {STRIDE}"


def _copy(model: type[Model], copies: range, after: int, last: int, days_ago: str) -> str:
    values: dict[str | None, str] = {}
    for field in model._meta.fields:
        column = value = f'"{field.column}"'
        if field.related_model in SPANS:
            value = _shift(column, field.related_model)  # type: ignore[arg-type]
        elif field.primary_key:
            value = _shift(column, model)
        elif isinstance(field, DateField):
            value = f"{column} - ({days_ago}) * interval '1 day'"
        values[field.column] = value
    values |= _own_values(model, values)
    if model in (Change, Characteristic):  # nothing refers to them, and they outnumber STRIDE
        values["id"] = f"id + (k + 1) * {10 * STRIDE}"
    copied = ", ".join(f"'{known._meta.label_lower}'" for known, span in SPANS.items() if span == 1)
    only = {Change: f"model IN ({copied})", Job: "kind IN ('series', 'protocol')"}.get(model, "true")
    key = model._meta.pk.column
    return f"""INSERT INTO {model._meta.db_table} ({", ".join(f'"{name}"' for name in values)})
        SELECT {", ".join(values.values())}
        FROM generate_series({copies.start}, {copies.stop - 1}, {SPANS[model]}) k, LATERAL (
            SELECT * FROM {model._meta.db_table} WHERE {key} > {after} AND {key} <= {last} AND {only}
            ORDER BY {key} OFFSET 0) seed"""


def _own_values(model: type[Model], values: dict[str | None, str]) -> dict[str | None, str]:
    """Where a copy must differ from its seed in more than ids and dates."""
    place = f"mod(k, {BOREHOLES})"
    if model is Protocol:
        year = f"extract(year FROM {values['issued_at']})"
        number = f"({values['id']} || '/' || {year})"
        return {
            "year": year,
            "ordinal": values["id"],
            "number": number,
            "token": f"md5({number})",
            "sha256": f"md5({number}) || md5(token)",
            "search_key": f"{number} || ' ' || search_key",
        }
    if model is Change:
        subject = f"split_part(subject, ':', 1) || ':' || ({_shift('split_part(subject, chr(58), 2)::int', Series)})"
        return {"subject": subject, "object_id": _shift("object_id", Series), "site_id": _shift("site_id", Site)}
    names: dict[type[Model], tuple[str, str]] = {
        Site: ("code", f"k / {BOREHOLES} + 1"),
        Order: ("number", f"k / {SPANS[Order]} + 1"),
        Borehole: ("name", f"{place} + 1"),
        Element: ("name", f"{place} / {SPANS[Element]} * {len(LAYERS)} + name::int"),
        Sample: ("number", f"{place} * {SAMPLES} + number::int"),
    }
    if model not in names:
        loose = {Job: "target", Origin: "object_id"}.get(model)
        return {loose: _shift(loose, Series)} if loose else {}
    name, number = names[model]
    texts = dict.fromkeys((name, "key", "search_key"), f"({number})::text")
    texts["sort_key"] = f"lpad(({number})::text, 12, '0')"
    own: dict[str | None, str] = {column: rf"regexp_replace({column}, '\d+', {text})" for column, text in texts.items()}
    return own | ({"x_m": f"{place} / 5 * 30", "y_m": "mod(k, 5) * 30"} if model is Borehole else {})


def _people(sites: list[Site]) -> None:
    """Each client and each engineer has ten sites from all the years. The first of them have the newest."""
    for role, count in STAFF.items():
        for number in range(count):
            User.objects.create(username=f"{role}-{number}", full_name=f"{role.label} {number + 1}", role=role)
    clients = len(sites) // SITES_OF_ONE
    for number in range(clients):
        own = sites[number::clients]
        client = Client.objects.create(name=f"Заказчик {number + 1}")
        Site._base_manager.filter(pk__in=[site.pk for site in own]).update(client=client)
        reader = User.objects.create(username=f"client-{number}", full_name="Заказчик", role=Role.CLIENT, client=client)
        Download._base_manager.filter(site__in=own).update(user=reader)
        engineer = User.objects.create(username=f"engineer-{number}", full_name="Инженер", role=Role.ENGINEER)
        Membership.objects.create_all(Membership(site=site, user=engineer) for site in own)
    drafts = Series._base_manager.filter(status="draft", pk__gt=STRIDE)
    ids, technicians = (
        list(drafts.values_list("pk", flat=True)),
        User.objects.filter(username__startswith="technician-"),
    )
    for turn, technician in enumerate(technicians):
        drafts.filter(pk__in=ids[turn :: len(technicians)]).update(saved_by=technician)

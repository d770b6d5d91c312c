"""A large synthetic site, made in seconds by bulk inserts. It has results but no journals and no history."""

import math
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from random import Random
from typing import TYPE_CHECKING, Any

import django
from django.core.management import call_command
from django.db import transaction

if TYPE_CHECKING:
    from projects.models import Site

PER_BOREHOLE = 20
Value = tuple[int | None, str, float]  # specimen, code, value
CONDITIONS = {
    "physical": "method=physical;state=natural",
    "direct_shear": "method=direct_shear;scheme=consolidated_drained;state=natural;structure=undisturbed",
    "oedometer": "method=oedometer;range_mpa=0.1-0.2;state=natural;structure=undisturbed",
}


@contextmanager
def scratch_database() -> Iterator[None]:
    """Set Django up on an empty SQLite database in a temporary folder. Import models only inside."""
    with tempfile.TemporaryDirectory() as data:
        for name in ("DATABASE_URL", "REDIS_URL"):
            os.environ.pop(name, None)
        os.environ.update(GRUNTWEB_DATA=data, DJANGO_SETTINGS_MODULE="gruntweb.settings")
        django.setup()
        call_command("migrate", verbosity=0)
        yield


def make_site(samples: int = 5000, elements: int = 40, code: str = "BIG") -> "Site":
    """Each sample has physical properties; about a quarter also have a shear and a compression series.

    Statistics are not computed: request `compute_site`.
    """
    from labtests.models import Characteristic, Properties, Series, Status
    from projects.models import Borehole, Element, Sample, Site

    random = Random(20522)
    with transaction.atomic():
        site = Site.objects.create(code=code, name="Большая площадка", is_synthetic=True)
        layers = _insert([Element(site=site, name=str(n + 1), description="Суглинок") for n in range(elements)])
        holes = _insert(
            [
                Borehole(site=site, name=str(n + 1), x_m=n // 16 * 30, y_m=n % 16 * 30, elevation_m=140, depth_m=25)
                for n in range(math.ceil(samples / PER_BOREHOLE))
            ]
        )
        taken = _insert(
            [
                Sample(
                    site=site,
                    number=str(n + 1),
                    borehole=holes[n // PER_BOREHOLE],
                    depth_m=Decimal(10 * (n % PER_BOREHOLE) + random.randint(1, 9)) / 10,
                    structure="undisturbed",
                    element=layers[n % elements],
                )
                for n in range(samples)
            ]
        )
        tests, properties = [], []
        for n, sample in enumerate(taken):
            physical = _physical(random)
            found: dict[str, list[Value]] = {"physical": [(None, key, value) for key, value in physical.items()]}
            if n // elements % 4 == 0:
                found |= {"direct_shear": _shear(random), "oedometer": _compression(random, physical["e"])}
            tests += [(Series(sample=sample, method=key, status=Status.IMPORTED), found[key]) for key in found]
            name = "Суглинок тяжёлый тугопластичный"
            properties.append(
                Properties(sample=sample, values=physical, name=name, soil_type="loam", search_key=name.lower())
            )
        Properties.objects.bulk_create(properties)
        Series._base_manager.bulk_create(series for series, _ in tests)
        Characteristic.objects.bulk_create(
            Characteristic(series_id=series.pk, specimen=at, code=key, conditions=CONDITIONS[series.method], value=x)
            for series, values in tests
            for at, key, x in values
        )
    return site


def _insert(rows: list[Any]) -> list[Any]:
    for row in rows:
        row.key = row.identity()
        row.search_key, row.sort_key = row.list_keys()
    type(rows[0])._base_manager.bulk_create(rows)
    return rows


def _physical(random: Random) -> dict[str, float]:
    w, w_l, w_p = random.gauss(24, 1.5), random.gauss(34, 1), random.gauss(19, 0.7)
    rho, rho_s = random.gauss(1.95, 0.03), random.gauss(2.71, 0.01)
    rho_d = rho / (1 + w / 100)
    e = rho_s / rho_d - 1
    measured = {"w_pct": w, "w_l_pct": w_l, "w_p_pct": w_p, "rho_g_cm3": rho, "rho_s_g_cm3": rho_s}
    limits = {"i_p_pct": w_l - w_p, "i_l": (w - w_p) / (w_l - w_p)}
    return measured | limits | {"rho_d_g_cm3": rho_d, "e": e, "n_pct": 100 * e / (1 + e), "s_r": w * rho_s / e / 100}


def _shear(random: Random) -> list[Value]:
    tan_phi, c = random.gauss(0.4, 0.03), random.gauss(0.03, 0.004)
    values: list[Value] = [(None, "tan_phi", tan_phi), (None, "phi_deg", math.degrees(math.atan(tan_phi)))]
    values.append((None, "c_mpa", c))
    for specimen, sigma in enumerate((0.1, 0.2, 0.3)):
        values += [(specimen, "sigma_mpa", sigma), (specimen, "tau_mpa", sigma * tan_phi + c)]
    return values


def _compression(random: Random, e: float) -> list[Value]:
    modulus = random.gauss(6, 0.8)
    return [(0, "e_oed_mpa", modulus), (0, "e_k_mpa", 0.6 * modulus), (0, "m0_per_mpa", (1 + e) / modulus)]

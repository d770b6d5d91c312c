import pytest

from labtests import jobs
from labtests.models import Series

from ..journals import physical
from .caller import fields

OEDOMETER = {"name": "Одометр", "serial": "7", "methods": ["oedometer"]}
# Tins of 20 g with 50 g of dry soil, so that each gram of water is 2 %.
TINS = {"moisture_tare_g": [20, 20], "moisture_wet_g": [80, "80,5"], "moisture_dry_g": [70, 70]}


def test_an_instrument_is_registered_verified_and_calibrated(api):
    technician = api.technician
    for wrong, field in (
        ({"constants": {"height_mm": 0.025}}, "constants.height_mm"),
        ({"constants": {"heigth_mm": 25}}, "constants.heigth_mm"),
        ({"methods": []}, "methods"),
    ):
        assert fields(technician.post("instruments/", OEDOMETER | wrong, 400)) == [field]
    made = technician.post("instruments/", OEDOMETER | {"constants": {"height_mm": "25,1"}}, 201)
    path, change = f"instruments/{made['id']}/", {"version": made["version"], "in_use": False}
    assert technician.patch(path, change).items() >= {"in_use": False, "constants": {"height_mm": 25.1}}.items()
    technician.patch(path, change, 409)

    year = {"certificate": "С-1", "valid_from": "2024-01-01", "valid_until": "2024-12-31"}
    assert fields(technician.post(f"{path}verifications/", year | {"valid_from": "2025-01-01"}, 400)) == ["valid_until"]
    first = technician.post(f"{path}verifications/", year, 201)
    address, change = f"verifications/{first['id']}/", {"version": first["version"], "certificate": "С-2"}
    assert technician.patch(address, change).items() >= (year | {"certificate": "С-2"}).items()
    technician.patch(address, change, 409)

    table = {"key": "apparatus_calibration", "made_on": "2024-02-01", "rows": [[0.1, 0.02], [0.2, 0.03]]}
    for wrong in ({"rows": table["rows"][::-1]}, {"key": "height_mm"}):
        assert fields(technician.post(f"{path}calibrations/", table | wrong, 400)) == list(wrong)
    technician.post(f"{path}calibrations/", table, 201)
    assert technician.get(path).items() >= {"calibrations": [table], "verifications": [technician.get(address)]}.items()


def test_tares_are_replaced_by_kind(api):
    technician, ring = api.technician, {"number": "К1", "mass_g": 45.25, "volume_cm3": 60}
    rings = technician.seen("tares/ring/", rows=[ring])
    technician.put("tares/tin/", rings, 409)
    assert technician.put("tares/ring/", rings)["rows"] == [ring]
    technician.put("tares/ring/", rings, 409)
    for kind, rows, field in (
        ("tin", [ring], "rows.0.volume_cm3"),
        ("ring", [ring | {"volume_cm3": None}], "rows.0.volume_cm3"),
        ("ring", [ring, ring | {"number": "к1"}], "rows.1.number"),
    ):
        assert fields(technician.put(f"tares/{kind}/", technician.seen(f"tares/{kind}/", rows=rows), 400)) == [field]
    assert [technician.get(f"tares/{kind}/")["rows"] for kind in ("ring", "tin")] == [[ring], []]
    technician.get("tares/cup/", status=404)


def test_weighings_fill_many_journals_and_each_table_has_its_own_version(lab, api):
    technician, path, closed = api.technician, f"sites/{lab.site.pk}/weighings/", lab.new_sample()
    lab.submitted(physical(), closed)
    moisture, liquid = (technician.get(f"{path}{table}/")["results"] for table in ("moisture", "liquid"))
    assert [row["columns"] is None for row in moisture] == [False, True]

    def save(table, seen, status=200, **changes):
        columns = {key.replace("moisture", table): cells for key, cells in TINS.items()}
        rows = [{"sample": row["sample"], "version": row["version"], "columns": columns} | changes for row in seen]
        return technician.patch(f"{path}{table}/", {"rows": rows}, status)

    assert (
        fields(save("moisture", moisture, 400)) == fields(save("moisture", moisture[:1] * 2, 400)) == ["rows.1.sample"]
    )
    assert fields(save("moisture", moisture[:1], 400, columns={"mass": [1]})) == ["rows.0.columns.mass"]
    assert fields(save("moisture", moisture[:1], 400, columns={"moisture_wet_g": [[1]]})) == [
        "rows.0.columns.moisture_wet_g.0"
    ]
    assert Series.objects.count() == 1
    (saved,) = save("moisture", moisture[:1])["results"]
    assert saved["columns"]["moisture_wet_g"] == ["80", "80,5"]
    save("liquid", liquid[:1])
    assert fields(save("moisture", moisture[:1], 409)) == ["rows.0.version"]
    jobs.drain()
    values = lab.settle(lab.sample).properties.values
    assert [values["w_pct"], values["w_l_pct"]] == pytest.approx([20.5, 20.5])
    assert save("moisture", [saved], columns={})["results"] == moisture[:1]
    technician.get(f"{path}colour/", status=404)

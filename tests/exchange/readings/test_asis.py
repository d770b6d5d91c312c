import pytest

from labtests import review
from labtests.exchange.format import Choices
from labtests.models import Series
from projects.models import Sample

from . import logs
from .helpers import ASIS, archive, asked, effects, load, said, series_of, upload

SUSPECT = "правили"


def read(data, name="Test.1.log", **answers):
    return ASIS.read(upload(data, name), Choices(answers=answers))


def result(series):
    assert not series.current.errors
    return series.current.result


def folder(path, data, height=25, diameter=87):
    return {
        f"{path}/Test/Test.1.log": data,
        f"{path}/General/General.1.log": logs.general(height, diameter),
        f"{path}/Execute/Execute.1.log": "Time\tMessage\tMessage_Changed\t\r\n",
        f"{path}/descriptor.xml": "<Test/>",
    }


def edited(data, line, column, text):
    rows = [row.split("\t") for row in data.decode("cp1251").split("\n")]
    rows[line - 1][rows[0].index(column)] = text
    return "\n".join(map("\t".join, rows)).encode("cp1251")


def test_the_real_log_on_an_unknown_sample(lab, shared):
    data = (shared / "data/asis-oedometer.log").read_bytes()
    outcome = load(lab, data, "asis-oedometer.log")
    [series] = series_of(outcome)
    [specimen] = result(series)["specimens"]
    assert specimen["values"]["e_oed_mpa"] == pytest.approx(0.1 * 25 / (0.8551942 - 0.6453305))
    assert "11,9" in series.current.headline
    [finding] = [item for item in result(series)["findings"] if item["code"] == "not_stabilised"]
    assert "0,05; 0,1; 0,2; 0,3 МПа" in finding["message"]
    warnings = said(outcome.warnings)
    assert SUSPECT not in warnings
    assert "выходит 25 мм" in warnings
    assert "ПРОБА НЕ ОПРЕДЕЛЕНА" in warnings
    assert "11,9" in outcome.items[-1].detail
    assert (series.sample.number, series.status, series.started_on) == ("asis-oedometer", "draft", None)
    assert "Проба не определена" in lab.browser(lab.technician).get(f"{series.get_absolute_url()}edit/").text
    assert effects(load(lab, data, "asis-oedometer.log")) == ["unchanged"]


def test_the_damaged_log_is_refused_by_line(lab, shared):
    outcome = load(lab, (shared / "data/asis-damaged.log").read_bytes(), "asis-damaged.log")
    assert [error.where.split(",")[0] for error in outcome.errors] == [f"Строка {line}" for line in (2, 3, 4, 6)]
    assert not Series.objects.exists()


def test_steps_unloading_and_the_apparatus(lab):
    data = logs.compression((12.5, 25, 50, 100, 200, 400, 100), modulus=8, tare=0.3)
    [series] = series_of(load(lab, data, "П-1.log"))
    readings = series.journal()["specimens"][0]["readings"]
    assert series.sample == lab.sample
    assert list(dict.fromkeys(readings["pressure_mpa"][:-1])) == [0.0125, 0.025, 0.05, 0.1, 0.2, 0.4]
    assert (readings["pressure_mpa"][-1], readings["time_min"][-1], len(readings["time_min"])) == (0.1, 1440, 7 * 21)
    assert result(series)["specimens"][0]["values"]["e_oed_mpa"] == pytest.approx(8, rel=1e-4)


def test_an_unclear_apparatus_correction_is_asked():
    data = logs.compression(tare=0.3, net_strain=False)
    assert asked(read(data)) == ["oedometer:tare"]
    for answer, corrected in (("gross", True), ("net", False)):
        [test] = read(data, **{"oedometer:tare": answer}).content.tests
        assert ("apparatus_correction_mm" in test.specimens[0].readings) is corrected


def test_a_long_log_keeps_every_reading():
    reading = read(logs.compression(readings=2500))
    readings = reading.content.tests[0].specimens[0].readings
    assert (len(readings["settlement_mm"]), len(set(readings["pressure_mpa"]))) == (4 * 2501, 4)
    assert SUSPECT not in said(reading.warnings)


@pytest.mark.parametrize(
    ("column", "text", "sign"),
    [
        ("Time", "5", "Время идёт назад"),
        ("VerticalPress_MPa", "0,06", "противоречат друг другу"),
        ("VerticalDeformation_mm", "0,2", "противоречит деформации"),
        ("Action_Changed", "True", "После отметки True"),
    ],
)
def test_signs_of_editing_name_the_line(column, text, sign):
    warnings = read(edited(logs.compression(), 20, column, text)).warnings
    assert [item.where for item in warnings if sign in item.message] == ["Строка 20"]


def test_bad_cells_are_all_refused():
    data = edited(edited(logs.compression(), 9, "Time", "x"), 12, "VerticalPress_kPa", "")
    assert [error.where for error in read(data[:-30]).errors] == [
        "Строка 111",
        "Строка 9, столбец Time",
        "Строка 12, столбец VerticalPress_kPa",
    ]


def test_frozen_compression(lab):
    data = logs.compression((50, 100, 200, 300, 100), modulus=20, temperatures=[-2.0] * 5)
    outcome = load(lab, data, "П-1.log")
    [series] = series_of(outcome)
    assert (series.method, series.params) == ("frozen_compression", {"temperature_c": -2.0})
    assert result(series)["specimens"][0]["values"]["mf_per_mpa"] == pytest.approx(1 / 20, rel=1e-4)
    assert "Разгрузка мёрзлого" in said(outcome.warnings)


def test_thawing_under_the_first_load_is_a_state():
    [test] = read(logs.compression((50, 50, 100), temperatures=[-2, 20, 20], readings=3)).content.tests
    assert test.assumed == {"temperature_c": -2, "mode": "thawing"}
    assert test.specimens[0].readings["state"] == ["frozen"] * 4 + ["thawed"] * 8


def test_an_archive_of_several_samples(lab):
    second = lab.new_sample()
    head, *rows = logs.compression(modulus=5).splitlines(keepends=True)
    files = folder("Опыты/П-1/компрессия", b"".join([head, *rows[:40]]))
    files["Опыты/П-1/компрессия/Test/Test.2.log"] = b"".join([head, *rows[40:]])
    for kpa in (300, 50, 100):
        files |= folder(f"Опыты/П-1/срез/{kpa}", logs.shear(kpa), 35, 71.4)
        files |= folder(f"Опыты/П-2_{kpa}", logs.triaxial(kpa, reset=kpa == 50), 76, 38)
    outcome = load(lab, archive(files), "опыты.zip")
    ring, box, cell = series_of(outcome)
    assert SUSPECT not in said(outcome.warnings)
    assert [series.sample for series in (ring, box, cell)] == [lab.sample, lab.sample, second]
    assert result(ring)["specimens"][0]["values"]["e_oed_mpa"] == pytest.approx(5, rel=1e-4)
    assert [item["params"]["normal_stress_mpa"] for item in box.journal()["specimens"]] == [0.05, 0.1, 0.3]
    assert result(box)["values"]["phi_deg"] == pytest.approx(25, abs=0.01)
    assert result(box)["values"]["c_mpa"] == pytest.approx(0.02, abs=1e-5)
    assert result(box)["specimens"][0]["values"]["failure_displacement_mm"] == 3
    assert cell.params == {"scheme": "CD"}
    assert [value for key, value in result(cell)["values"].items() if key.endswith("_deg")] == [
        pytest.approx(30, abs=0.01)
    ]
    for specimen in cell.journal()["specimens"]:
        params, readings = specimen["params"], specimen["readings"]
        assert (params["consolidation_settlement_mm"], params["consolidation_volume_cm3"]) == (0.4, 1.5)
        assert (readings["axial_displacement_mm"][4], readings["volume_change_cm3"][4]) == (1, 0.2)
    assert effects(load(lab, archive(files), "опыты.zip")) == ["unchanged"] * 3


def test_a_missing_part_is_refused():
    files = {"a/Test/Test.1.log": logs.compression(), "a/Test/Test.3.log": logs.compression()}
    assert "должны идти подряд" in said(read(archive(files), "a.zip").errors)


@pytest.mark.parametrize("general", ["SampleHeight_mm\n25,5\n", "N\tSampleHeight_mm\tSampleDiameter_mm\n25\t87\n"])
def test_a_size_that_may_be_shifted_is_refused(general):
    files = folder("a", logs.compression(readings=2)) | {"a/General/General.1.log": general}
    assert "General.1.log: Значений 2" in said(read(archive(files), "a.zip").errors)


def test_a_folder_named_after_its_pressure_is_not_a_sample(lab):
    lab.new_sample(number="100")
    files = folder("100", logs.shear(100), 35, 71.4) | folder("200", logs.shear(200), 35, 71.4)
    [series] = series_of(load(lab, archive(files), "П-1.zip"))
    assert (series.sample, len(series.journal()["specimens"])) == (lab.sample, 2)


def test_a_size_that_is_not_the_instruments_is_told():
    assert "от размера 25,0 мм, а принято 20 мм" in said(read(archive(folder("a", logs.compression(), 20))).warnings)


def test_the_sign_of_volume_is_asked_without_consolidation():
    assert asked(read(logs.triaxial(100, consolidated=False))) == ["triaxial:volume"]
    [test] = read(logs.triaxial(100, sign=1)).content.tests
    assert test.specimens[0].readings["volume_change_cm3"][4] == 0.2


def test_single_shear_logs_gather_in_one_journal(lab):
    for kpa in (100, 200, 300, 200):
        outcome = load(lab, logs.shear(kpa, stage="Уплотнение"), f"П-1_{kpa}.log")
    assert effects(outcome) == ["unchanged"]
    assert result(Series.objects.get())["values"]["phi_deg"] == pytest.approx(25, abs=0.01)


def test_the_sample_is_the_one_named(lab):
    other, data = lab.new_sample(), logs.compression()
    assert "на объекте нет" in said(load(lab, data, "x.log", sample_number="П-9").errors)
    assert "подходят пробы" in said(load(lab, archive(folder("П-1/П-2", data)), "x.zip").errors)
    assert series_of(load(lab, data, "x.log", sample_number="п-2"))[0].sample == other
    assert series_of(load(lab, data, "y.log", sample=lab.sample.pk))[0].sample == lab.sample
    assert Sample.objects.count() == 2


def test_a_draft_follows_its_log_and_keeps_what_was_typed(lab):
    first = logs.compression((50, 100, 200))
    [series] = series_of(load(lab, first, "П-1.log"))
    journal = series.journal()
    journal["params"]["e0"] = "0,7"
    journal["specimens"][0]["params"]["height_mm"] = "25,1"
    journal["specimens"][0]["readings"]["excluded"] = ["", "толчок"]
    journal["specimens"][0]["readings"]["settlement_mm"][30] = 0.25
    series = lab.save(series, journal)
    assert effects(load(lab, first, "П-1.log")) == ["kept"]

    journal["specimens"][0]["readings"] = read(first).content.tests[0].specimens[0].readings | {
        "excluded": ["", "толчок"]
    }
    lab.save(series, journal)
    [series] = series_of(load(lab, logs.compression((50, 100, 200, 400)), "П-1.log"))
    [specimen] = series.journal()["specimens"]
    assert (series.params["e0"], specimen["params"]["height_mm"]) == ("0,7", "25,1")
    assert (specimen["readings"]["excluded"], specimen["readings"]["pressure_mpa"][-1]) == (["", "толчок"], 0.4)

    review.submit(lab.technician, series.pk, series.inputs_version)
    assert effects(load(lab, logs.compression(modulus=3), "П-1.log")) == ["kept"]
    assert Series.objects.get().journal() == series.journal()

"""Readings, logs and AGS4 against work that has been signed."""

from labtests import jobs, review
from labtests.models import Series
from labtests.protocols import issuing, publishing, revising
from projects.history import chain, replay
from projects.models import Sample

from ...external import files
from . import logs
from .helpers import effects, load, saved, series_of
from .test_template import fill, opened, put

NUMBER = "BH1/3.00/U2"
TABLE = "Высота, мм;20\n\nДавление, МПа;Осадка, мм\n0,1;0,2\n0,2;0,4\n"


def physical_template(density):
    book = opened("physical")
    put(book["Параметры"], "Лабораторный номер", NUMBER)
    put(book["Параметры"], "Плотность грунта", density)
    return saved(book)


def history_faults():
    chain.extend()
    return [*replay.faults(), *chain.faults()]


def snapshot():
    jobs.drain()
    journals = [(series.journal(), series.current.result) for series in Series.objects.order_by("pk")]
    return journals, [list(model.objects.order_by("pk").values()) for model in (Series, Sample)]


def test_no_import_touches_signed_work(lab, monkeypatch):
    monkeypatch.setattr(publishing, "_signed", lambda protocol: b"file")
    assert files.load(lab, files.ags(), lab.site).imported
    series_of(load(lab, physical_template(1.9), "свойства.xlsx"))
    [series] = series_of(load(lab, logs.compression(readings=2), "опыт.log", sample_number=NUMBER))
    series = lab.save(series, series.journal())
    book, denser = opened("oedometer", series), physical_template(2.0)
    fill(book["Отсчёты"], [{"Деформация Δh, мм": 0.01}])

    def import_everything(liquid_limit):
        before = snapshot()
        outcomes = [
            load(lab, logs.compression(modulus=5, readings=2), "опыт.log", sample_number=NUMBER),
            load(lab, TABLE, method="oedometer", series=series.pk),
            load(lab, saved(book), "книга.xlsx"),
            load(lab, denser, "свойства.xlsx"),
        ]
        assert list(map(effects, outcomes)) == [["kept"]] * 4
        assert files.load(lab, files.ags(("3.45", "3.60"), ("|38|", f"|{liquid_limit}|")), lab.site).imported
        assert snapshot() == before

    review.submit(lab.technician, series.pk, series.inputs_version)
    review.approve(lab.head, series.pk, series.inputs_version)
    import_everything(41)
    protocol = lab.settle(issuing.issue(lab.head, series.pk, series.inputs_version))
    import_everything(42)
    revising.open_correction(lab.head, protocol.pk, [series.pk], "Опечатка")
    import_everything(43)
    assert history_faults() == []


def test_the_history_holds_after_each_kind_of_import_and_its_update(lab):
    for number, depth in enumerate(("2.00", "2.50"), start=1):
        strata = [*files.GROUPS["GEOL"][:2], f"BH1|0|{depth}|Fill {number}", f"BH1|{depth}|10|Clay"]
        outcomes = [
            files.load(lab, files.ags(("3.45", f"3.{number}"), ("|38|", f"|4{number}|"), GEOL=strata), lab.site),
            load(lab, logs.compression(modulus=number, readings=2), "без пробы.log"),
            load(lab, TABLE.replace("0,4", f"0,4{number}"), method="oedometer"),
            load(lab, physical_template(number), "свойства.xlsx"),
        ]
        assert [outcome.imported for outcome in outcomes] == [True] * 4
        assert history_faults() == []
    assert Series.objects.count() == 3

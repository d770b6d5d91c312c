"""The flow itself, on a small format of the test's own: boreholes with their depths."""

import json
from decimal import Decimal
from urllib.parse import quote

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile

from gruntweb import cli
from gruntweb.commands.importing import import_file
from labtests import files, jobs, journals
from labtests.exchange import flow, limits, registry, services, tables, tasks
from labtests.exchange.format import (
    Choice,
    Choices,
    Column,
    Format,
    Item,
    Meaning,
    Plan,
    Question,
    Reading,
    Remark,
    Upload,
)
from labtests.exchange.models import Import, Mapping, Origin
from labtests.exchange.outcome import unpack
from projects.accounts.models import operator
from projects.history.models import Change
from projects.models import Borehole, Site

TEXT = "имя;глубина\n7;10\n8;12\n"
STRANGE = "имя;забой\n7;1000\n"
IN_CM = {"meaning-1": "глубина", "unit-1": "cm"}


class Depths(Format):
    name, title = "depths", "Глубины"

    def fit(self, upload):
        return 0.5 * upload.data.startswith("имя".encode())

    def read(self, upload, choices):
        header, *rows = tables.sheets_of(upload)[0].rows
        choice = choices.columns.get(header[1], Choice("глубина", "m") if header[1] == "глубина" else Choice(""))
        reading = Reading({}, meanings=[Meaning("глубина", "Глубина", [("m", "м"), ("cm", "см")])])
        reading.columns = [
            Column("имя", "столбец A", "имя", [rows[0][0]], "имя", fixed=True),
            Column(header[1], "столбец B", header[1], [rows[0][1]], choice.meaning, choice.unit),
        ]
        if header[2:]:
            reading.questions.append(Question("sure", "Точно?", [("yes", "Да")], choices.answers.get("sure", "")))
        for number, (name, depth) in enumerate(rows, 2):
            if not depth.isdecimal():
                reading.errors.append(Remark(f"строка {number}", f"«{depth}» — не число"))
            else:
                reading.content[name] = Decimal(depth) / {"m": 1, "cm": 100}[choice.unit] if choice.meaning else None
        return reading

    def plan(self, target, content):
        plan, stored = Plan(content), {row.name: row for row in target.site.boreholes.all()}
        for name, depth in content.items():
            row = stored.get(name)
            effect = "created" if row is None else "unchanged" if row.depth_m == depth else "changed"
            plan.items.append(Item("Выработки", name, effect, record=row))
        return plan

    def apply(self, target, plan):
        for done, item in enumerate(plan.items):
            target.progress(done, len(plan.items))
            item.record = item.record or Borehole(site=target.site, name=item.label)
            item.record.depth_m = plan.work[item.label]
            item.record.full_clean()
            item.record.save()


@pytest.fixture(autouse=True)
def depths(monkeypatch):
    monkeypatch.setattr(registry, "formats", lambda: {"depths": Depths()})


class Visit:
    def __init__(self, lab, text=TEXT, query="", name="глубины.csv"):
        self.lab, self.browser = lab, lab.browser(lab.technician)
        file = SimpleUploadedFile(name, text.encode())
        self.url = self.browser.post(f"/sites/{lab.site.pk}/import/{query}", {"file": file}).url
        self.source = lab.settle(Import.objects.latest("pk"))

    def press(self, action, settle=True, **fields):
        self.browser.post(self.url, {"action": action, "version": self.source.version} | fields)
        if settle:
            self.source = self.lab.settle(self.source)
        return self

    @property
    def page(self):
        return self.browser.get(self.url).text


def stored(lab):
    return dict(lab.site.boreholes.exclude(name="1").values_list("name", "depth_m"))


def test_the_preview_writes_nothing_and_the_confirmation_all(lab):
    visit = Visit(lab)
    assert (visit.source.stage, visit.source.summary, stored(lab)) == ("ready", "Выработки: новых 2.", {})
    assert "В очереди" in visit.press("confirm", settle=False).page
    jobs.drain()
    assert stored(lab) == {"7": 10, "8": 12}
    borehole = lab.site.boreholes.get(name="7")
    assert Change.objects.get(subject=borehole.subject).actor_name == "Имя technician"
    assert borehole.get_absolute_url() in visit.page
    assert f"{visit.url}original/" in lab.browser(lab.engineer).get(borehole.get_absolute_url()).text


def test_an_import_begun_in_a_journal_names_it_and_leads_back(lab):
    series = journals.start(lab.technician, lab.sample.pk, "oedometer")
    browser, query = lab.browser(lab.technician), f"?series={series.pk}"
    assert str(series) in browser.get(f"/sites/{lab.site.pk}/import/{query}").text
    assert str(series) not in browser.get(f"/sites/{lab.other_site.pk}/import/{query}").text
    assert f"/series/{series.pk}/edit/" in Visit(lab, query=query).press("confirm").page


def test_the_original_is_an_attachment_and_is_checked(lab):
    visit = Visit(lab, name="<b>глубины.html")
    response = visit.browser.get(f"{visit.url}original/")
    assert (response.getvalue(), response["Content-Type"]) == (TEXT.encode(), "application/octet-stream")
    assert response["Content-Disposition"] == f"attachment; filename*=utf-8''{quote('<b>глубины.html')}"
    assert "<b>глубины" not in visit.page
    assert list(files.kept()) == [(visit.source.path, files.checksum(TEXT.encode()))]
    visit.source.path.write_text("other")
    assert "утерян или изменён" in visit.browser.get(f"{visit.url}original/", follow=True).text
    assert (visit.press("confirm").source.stage, stored(lab)) == ("blocked", {})


def test_the_same_file_again_changes_nothing_and_says_so(lab):
    first = Visit(lab).press("confirm")
    again = Visit(lab)
    assert "Импортировать нечего" in again.page
    assert f'href="{first.url}"' in again.page
    assert again.press("confirm").source.stage == "needless"
    Visit(lab, TEXT.replace("12", "13")).press("confirm")
    assert list(Origin.objects.order_by("pk").values_list("created", flat=True)) == [True, True, False]


def test_every_error_is_reported_and_the_page_folds_them(lab):
    visit = Visit(lab, TEXT + "".join(f"{number};x\n" for number in range(100, 1100)))
    assert "Остальные 700" in visit.page
    assert visit.browser.get(f"{visit.url}report/").getvalue().decode().count("не число") == 1000
    assert (visit.press("confirm").source.stage, stored(lab)) == ("blocked", {})


def test_a_question_blocks_until_it_is_answered_here_or_in_the_address(lab):
    text = TEXT.replace("глубина", "глубина;?")
    visit = Visit(lab, text)
    assert (visit.source.stage, "Точно?" in visit.page) == ("blocked", True)
    assert visit.press("check", **{"answer-0": "yes"}).source.stage == "ready"
    assert Visit(lab, text, "?sure=yes").source.stage == "ready"


def test_an_unknown_file_can_be_given_a_format(lab):
    visit = Visit(lab, TEXT.replace("имя", "номер"))
    assert "Укажите формат" in visit.page
    assert visit.press("check", format="depths").source.stage == "ready"


def test_a_correction_is_previewed_before_it_is_imported(lab):
    visit = Visit(lab, STRANGE)
    assert "Не прочитано столбцов: 1" in visit.page
    assert (visit.press("confirm", **IN_CM).source.stage, stored(lab)) == ("ready", {})
    visit.press("confirm")
    assert stored(lab) == {"7": 10}


def test_a_saved_mapping_applies_by_itself_until_declined_or_deleted(lab):
    visit = Visit(lab, STRANGE).press("check", **IN_CM)
    visit.browser.post(f"{visit.url}mapping/", {"name": "Буровая"})
    following = Visit(lab, STRANGE.replace("7;1000", "9;250"))
    assert "по сохранённой схеме «Буровая»" in following.page
    following.press("confirm")
    assert stored(lab) == {"9": Decimal("2.5")}
    assert "Не прочитано столбцов: 1" in Visit(lab, STRANGE).press("reset").press("check").page
    other = Visit(lab, STRANGE.replace("забой", "низ")).press("check", **IN_CM)
    with pytest.raises(ValidationError, match="уже есть"):
        services.save_mapping(lab.head, other.source.pk, "буровая")
    visit.browser.post(f"/imports/mappings/{Mapping.objects.get().pk}/delete/")
    assert "Не прочитано столбцов: 1" in Visit(lab, STRANGE).page


def test_a_site_that_changed_is_previewed_again(lab):
    visit = Visit(lab)
    seen = visit.source.version
    Borehole.objects.create(site=lab.site, name="7", depth_m=30)
    assert "данные объекта изменились" in visit.press("confirm").page
    assert (visit.source.summary, stored(lab)) == ("Выработки: новых 1, с изменениями 1.", {"7": 30})
    with pytest.raises(ValidationError, match="обновился"):
        services.confirm(lab.technician, visit.source.pk, seen)
    visit.press("confirm")
    assert stored(lab) == {"7": 10, "8": 12}


def test_rights_are_those_of_the_moment(lab):
    visit = Visit(lab).press("confirm", settle=False)
    lab.technician.is_active = False
    lab.technician.save()
    assert "нет на это права" in unpack(lab.settle(visit.source).report)[0].errors[0].message
    assert stored(lab) == {}


def test_a_killed_or_repeated_job_imports_once(lab, monkeypatch):
    visit = Visit(lab).press("confirm", settle=False)
    late = Import.objects.get()

    def die(*_):
        raise SystemExit

    with monkeypatch.context() as patch:
        patch.setattr(flow, "_link", die)
        with pytest.raises(SystemExit):
            tasks._process(Import.objects.get())
    assert (stored(lab), tasks.progress(late)[0]) == ({}, "Запись")
    visit.press("confirm")
    tasks._process(late)
    assert (Import.objects.get().stage, Origin.objects.count(), stored(lab)) == ("done", 2, {"7": 10, "8": 12})


def test_a_refusal_while_writing_leaves_nothing(lab):
    visit = Visit(lab, TEXT + "9;999999\n").press("confirm")
    assert (visit.source.stage, stored(lab), Origin.objects.count()) == ("blocked", {}, 0)


def test_a_fault_of_the_format_is_shown(lab, monkeypatch, caplog):
    monkeypatch.setattr(Depths, "plan", None)
    assert "не справилась" in Visit(lab).page
    assert "TypeError" in caplog.text


def test_only_a_file_that_was_not_imported_can_be_discarded(lab, django_capture_on_commit_callbacks):
    done, waiting = Visit(lab).press("confirm"), Visit(lab)
    with django_capture_on_commit_callbacks(execute=True):
        for visit in (done, waiting):
            visit.browser.post(f"{visit.url}discard/")
    assert list(Import.objects.all()) == [done.source]
    assert (done.source.path.exists(), waiting.source.path.exists()) == (True, False)


def test_a_file_past_the_limit_is_not_kept(lab, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 2**20)
    file = SimpleUploadedFile("a.csv", bytes(2**20 + 1))
    assert (
        "Файл больше 1 МБ"
        in lab.browser(lab.head).post(f"/sites/{lab.site.pk}/import/", {"file": file}).context["form"].errors["file"][0]
    )
    assert not Import.objects.exists()


def test_in_one_call_a_new_site_comes_only_with_its_import(lab):
    site = Site(code="NEW", name="NEW")
    assert flow.import_now(operator(), site, Upload("a.csv", f"{TEXT}9;x".encode())).errors
    dry = flow.import_now(operator(), site, Upload("a.csv", TEXT.encode()), dry_run=True)
    assert (dry.counts, dry.imported) == ({"Выработки": {"created": 2}}, False)
    assert not Site.objects.filter(code="NEW").exists()
    assert flow.import_now(operator(), site, Upload("a.csv", TEXT.encode()), "depths", Choices()).imported
    assert not flow.import_now(operator(), site, Upload("a.csv", TEXT.encode())).changes
    assert (site.boreholes.count(), site.imports.get().path.read_text()) == (2, TEXT)
    with pytest.raises(PermissionDenied):
        flow.import_now(lab.engineer, lab.site, Upload("a.csv", TEXT.encode()))


def test_the_command_asks_by_key_and_takes_a_mapping(lab, tmp_path, capsys):
    def run(*options):
        arguments = cli._parser().parse_args(["import", str(tmp_path / "a.csv"), "--site", "NEW", *options])
        return import_file.__wrapped__(arguments), capsys.readouterr().out

    services.save_mapping(lab.head, Visit(lab, STRANGE).press("check", **IN_CM).source.pk, "Буровая")
    (tmp_path / "a.csv").write_text(STRANGE.replace("забой", "забой;?"))
    status, output = run()
    assert (status, "--answer sure=yes  Да" in output) == (2, True)
    assert json.loads(run("--json")[1])["questions"][0]["options"] == {"yes": "Да"}
    assert "Сохранённые схемы: «Буровая»" in run("--mapping", "другая")[1]
    assert "Пробный запуск" in run("--answer", "sure=yes", "--dry-run")[1]
    assert not Site.objects.filter(code="NEW").exists()
    status, output = run("--answer", "sure=yes", "--answer", "typo=1", "--mapping", "буровая", "--json")
    assert (status, Borehole.objects.get(site__code="NEW").depth_m) == (0, 10)
    assert [warning["where"] for warning in json.loads(output)["warnings"]] == ["файл", "--answer typo="]
    assert "Импортировать нечего" in run("--answer", "sure=yes")[1]

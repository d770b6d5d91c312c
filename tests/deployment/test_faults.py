"""Every acknowledged save survives, every job finishes once, and no half-made protocol is visible."""

import os
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress

import pytest

from ..processes import wait_for
from .people import Person
from .services import children
from .stacks import Single

on_compose = pytest.mark.xdist_group("compose")


def assert_unseen(stack, series):
    (protocol,), client = stack.protocols(series), stack.person("client")
    assert [client.get(f"/protocols/{protocol}/{part}").status for part in ("", "file/")] == [404, 404]
    assert f"/protocols/{protocol}/" not in client.get("/protocols/").text
    (token,) = stack.column(f"SELECT token FROM protocols_protocol WHERE id = {protocol}")
    assert "Протокол действует" not in Person(stack.port).get(f"/v/{token}/").text


def assert_published_once(stack, series):
    stack.issued_file(series)
    changes = f"history_change WHERE model = 'protocols.protocol' AND object_id = {stack.protocols(series)[0]}"
    stack.assert_sound()
    assert stack.count(changes) == 2  # signed, and given its file


def pids(stack):
    return {name: process.popen.pid for name, process in stack.processes.items() if name != "redis" and process.running}


def test_a_worker_is_killed_with_a_signed_file_in_hand(stack):
    series = stack.submitted()
    with stack.stamps.stalling() as asked:
        stack.person("head").sign(series)
        wait_for(lambda: asked)
        os.killpg(stack.worker("documents"), signal.SIGKILL)
        assert_unseen(stack, series)
    if worker := stack.processes.get("documents"):  # Docker would start it again; `serve` does so itself
        worker.popen.wait()
        stack.start()
    assert_published_once(stack, series)


@on_compose
def test_a_pools_process_is_killed_inside_a_calculation(compose):
    technician, series, before = compose.person("technician"), compose.draft(), pids(compose)
    with compose.stuck_at("labtests_characteristic") as reached:
        assert technician.save(series, "acknowledged").status == 200
        wait_for(reached)
        for pid in children(compose.worker("calculations")):
            os.kill(pid, signal.SIGKILL)
        assert technician.state(series)["computation"] != "done"
    compose.expire_leases()
    technician.computed(series)
    assert compose.count(f"labtests_characteristic WHERE series_id = {series} AND code = 'phi_deg'") == 1
    assert (technician.note(series), pids(compose)) == ("acknowledged", before)


def test_a_job_is_in_the_hands_of_two_workers(stack):
    def delivered_again():
        stack.expire_leases("running AND attempts = 1")
        return len(asked) >= 2

    series = stack.submitted()
    stack.settle()
    with stack.stamps.stalling() as asked:
        stack.person("head").sign(series)
        wait_for(lambda: asked)
        wait_for(delivered_again)
    assert_published_once(stack, series)


@on_compose
def test_redis_hangs_then_dies_and_comes_back_empty(compose):
    technician, redis, before = compose.person("technician"), compose.processes["redis"], pids(compose)
    hung, dead, unsigned = compose.draft(), compose.draft(), compose.submitted()
    redis.signal(signal.SIGSTOP)
    assert technician.save(hung, "hung").json["computation"] == "queued"
    redis.kill()
    assert technician.save(dead, "dead").json["computation"] == "queued"
    assert compose.person("head").sign(unsigned).status == 302
    assert "Redis из REDIS_URL недоступен" in compose.gruntweb("check", "--quick").stdout
    compose.start()
    assert_published_once(compose, unsigned)
    assert [technician.state(series)["computation"] for series in (hung, dead)] == ["done", "done"]
    assert ([technician.note(series) for series in (hung, dead)], pids(compose)) == (["hung", "dead"], before)


@on_compose
def test_postgresql_crashes_and_is_started_again(compose):
    technician, draft, series = compose.person("technician"), compose.draft(), compose.submitted()
    version, before = technician.save(draft, "acknowledged").json["version"], pids(compose)
    with compose.stamps.stalling() as asked:
        compose.person("head").sign(series)
        wait_for(lambda: asked)
        compose.postgres.control("stop", "--mode", "immediate")
    try:
        for refusal in (technician.save(draft, "refused", version), technician.get("/samples/")):
            assert (refusal.status, "База данных недоступна" in refusal.text) == (503, True)
        assert not compose.healthy("web")
    finally:
        compose.postgres.control("start")
    assert [technician.note(draft) for _ in range(20)] == ["acknowledged"] * 20  # whichever thread answers
    compose.expire_leases()
    compose.draft()
    assert_published_once(compose, series)
    assert pids(compose) == before


def test_everything_is_killed_during_an_import(stack):
    technician, samples = stack.person("technician"), stack.count("projects_sample")
    rows = "".join(f"И-{number};{number % 5 + 10};{number / 10 + 1};7;20\n" for number in range(50))
    source = technician.upload("/sites/1/import/", "statement.csv", f"Проба;Скважина;Глубина;ИГЭ;W\n{rows}".encode())
    source = source.new_id
    (version,) = wait_for(
        lambda: stack.column(f"SELECT version FROM exchange_import WHERE id = {source} AND stage = 'ready'")
    )
    stack.settle()
    with stack.stuck_at("exchange_origin") as reached:  # the samples are written by then
        assert technician.post(f"/imports/{source}/", action="confirm", version=version).status == 302
        wait_for(reached)
        stack.kill()
    assert stack.count("projects_sample") == samples
    stack.expire_leases()
    stack.start()
    wait_for(lambda: stack.count(f"exchange_import WHERE id = {source} AND stage = 'done'"))
    stack.assert_sound()
    assert stack.count("projects_sample") == samples + 50


def test_everything_is_killed_during_signing(stack):
    """One protocol waits for its time stamp. Another has its number, in a transaction that will never end."""
    head, technician = stack.person("head"), stack.person("technician")
    acknowledged, cut_short, draft = stack.submitted(), stack.submitted(), stack.draft()
    with stack.stamps.stalling() as asked, ThreadPoolExecutor(1) as browser:
        assert head.sign(acknowledged).status == 302
        wait_for(lambda: asked)
        assert technician.save(draft, "acknowledged").status == 200
        with stack.stuck_at("protocols_coverage") as reached:
            unanswered = browser.submit(head.sign, cut_short)
            wait_for(reached)
            stack.kill()
        assert isinstance(unanswered.exception(), ConnectionError)
        stack.expire_leases()
        stack.start()
        assert_unseen(stack, acknowledged)
    assert (stack.protocols(cut_short), head.state(cut_short)["status"]) == ([], "submitted")
    head.sign(cut_short)
    stack.issued_file(cut_short)
    assert_published_once(stack, acknowledged)
    assert technician.note(draft) == "acknowledged"


@pytest.fixture
def disk(tmp_path):
    """Larger than the free space that `gruntweb check` insists on."""
    folder = tmp_path / "disk"
    folder.mkdir()
    mounted = subprocess.run(["mount", "-t", "tmpfs", "-o", "size=160m", "tmpfs", folder], capture_output=True)
    if mounted.returncode:
        pytest.skip(f"a tmpfs cannot be mounted here: {mounted.stderr.decode().strip()}")
    yield folder
    subprocess.run(["umount", "--lazy", folder], check=True)


@contextmanager
def full(disk, spare=0):
    with (disk / "ballast").open("wb", buffering=0) as ballast:
        with suppress(OSError):
            while True:
                ballast.write(bytes(2**20))
        ballast.truncate(ballast.tell() - spare)
    yield
    (disk / "ballast").unlink()


@pytest.mark.xdist_group("single")
def test_the_disk_fills_up(disk, tmp_path):
    with closing(Single(tmp_path, data=disk / "data")) as stack:
        technician = stack.seed().start().person("technician")
        draft, series, archive = stack.draft(), stack.submitted(), disk / "lab.zip"
        assert stack.gruntweb("backup", archive).returncode == 0
        former, kept = archive.read_bytes(), ""
        with stack.stamps.stalling() as asked:
            stack.person("head").sign(series)
            wait_for(lambda: asked)
            with full(disk):
                stack.stamps.open.set()
                for turn in range(2000):  # SQLite's log has room of its own for a while
                    answer = technician.save(draft, f"note {turn}")
                    if answer.status != 200:
                        break
                    kept = f"note {turn}"
                upload = technician.upload("/sites/1/import/", "statement.csv", b"0" * 2**21)
                for refusal in (answer, upload):
                    assert (refusal.status, "На диске сервера нет места" in refusal.text) == (503, True)
                assert technician.note(draft) == kept
                assert "На диске свободно только 0 МБ" in stack.gruntweb("check").stdout
                assert stack.gruntweb("backup", tmp_path / "elsewhere.zip").returncode == 0
        assert technician.note(draft) == kept
        assert technician.save(draft, "with space").status == 200
        assert_published_once(stack, series)
        stack.kill()
        with full(disk, spare=len(former) // 2):
            refused = stack.gruntweb("backup", archive)
        assert (refused.returncode, "На диске сервера нет места" in refused.stderr) == (2, True), refused
        assert (archive.read_bytes(), sorted(disk.glob(".*"))) == (former, [])

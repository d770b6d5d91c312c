"""A day without faults, on gunicorn with PostgreSQL and Redis, and on `serve` with SQLite."""

import json
import subprocess
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from threading import Barrier

from ..conftest import PASSWORD
from ..processes import wait_for
from .people import PROXY, PUBLIC, Person


def at_once(actions):
    start = Barrier(len(actions))
    with ThreadPoolExecutor(len(actions)) as pool:
        return list(pool.map(lambda action: (start.wait(), action())[1], actions))


def test_from_a_journal_to_a_verified_protocol(stack):
    series = stack.submitted()
    assert stack.person("head").sign(series).status == 302
    pdf = stack.folder / "protocol.pdf"
    pdf.write_bytes(stack.issued_file(series))
    assert "Signature is Valid" in subprocess.run(["pdfsig", pdf], capture_output=True, text=True).stdout
    (phi,) = stack.column(f"SELECT value FROM labtests_characteristic WHERE series_id = {series} AND code = 'phi_deg'")
    assert round(phi, 1) == 21.8  # arctan 0.4
    verdict = json.loads(stack.gruntweb("verify", pdf, "--json").stdout)
    assert verdict["valid"]
    assert verdict["signature"]["stamped_at"]
    (address,) = stack.column(
        f"SELECT verification_url FROM protocols_protocol WHERE id = {stack.protocols(series)[0]}"
    )
    assert "Протокол действует" in Person(stack.port).get(address.removeprefix(PUBLIC)).text


def test_the_proxy_is_believed_and_plain_http_is_sent_to_it(stack):
    person = Person(stack.port).log_in("engineer")
    assert all(person.cookies[name]["secure"] for name in ("sessionid", "csrftoken"))
    assert "max-age" in person.get("/").headers["Strict-Transport-Security"]
    assert person.get("/static/css/app.css").status == 200
    assert stack.column("SELECT DISTINCT ip_address || '' FROM axes_accesslog")[0].startswith("192.0.2.7")
    person.headers = PROXY | {"Origin": "https://other.example"}
    assert person.post("/logout/").status == 403
    plain = Person(stack.port, {"Host": "lab.example"}).get("/login/")
    assert (plain.status, plain.headers["Location"]) == (301, f"{PUBLIC}/login/")


def test_a_batch_takes_every_documents_worker_and_delays_no_calculation(stack):
    head, batch = stack.person("head"), [stack.submitted() for _ in range(stack.documents_at_once + 1)]
    ticks = [f"{series}:{head.state(series)['inputs_version']}" for series in batch]
    with stack.stamps.stalling():
        assert head.post("/review/", series=ticks, sign="", grouping="each", password=PASSWORD).status == 302
        wait_for(lambda: stack.count("labtests_job WHERE kind = 'protocol' AND running") == stack.documents_at_once)
        wait_for(lambda: all(map(stack.protocols, batch)))
        with stack.frozen("documents"):
            stack.draft()
        assert stack.count("protocols_protocol WHERE sha256 = ''") == len(batch)
    assert len({stack.issued_file(series) for series in batch}) == len(batch)


def test_of_two_saves_over_one_version_one_is_refused(stack):
    people, series = [stack.person(name) for name in ("technician", "admin", "head")], stack.draft()
    for turn in range(5):
        version, notes = people[0].state(series)["version"], [f"{turn}-{index}" for index in range(len(people))]
        answers = at_once([partial(who.save, series, note, version) for who, note in zip(people, notes, strict=True)])
        statuses = [answer.status for answer in answers]
        assert sorted(statuses) == [200, 409, 409]
        assert people[0].note(series) == notes[statuses.index(200)]


def test_two_heads_sign_while_others_save(stack):
    """All on one element, whose statistics every step touches."""
    head, deputy, technician = map(stack.person, ("head", "deputy", "technician"))
    first, second, contested = (stack.submitted() for _ in range(3))
    drafts = [stack.draft() for _ in range(2)]
    signing = [(head, first), (deputy, second), (head, contested), (deputy, contested)]

    def type_on(series):
        return [technician.save(series, f"note {turn}") for turn in range(8)][-1]

    answers = at_once([*(partial(who.sign, series) for who, series in signing), *(partial(type_on, s) for s in drafts)])
    assert [answer.status for answer in answers] == [302] * 4 + [200] * 2
    assert len({stack.issued_file(series) for series in (first, second, contested)}) == 3
    assert [technician.note(series) for series in drafts] == ["note 7"] * 2
    stack.assert_sound()
    assert "deadlock" not in stack.log()

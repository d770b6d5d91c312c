import os
import re
import subprocess
import sys

import pytest

from ..processes import wait_for
from .services import ROOT
from .stacks import COMPOSE

pytestmark = pytest.mark.xdist_group("compose")


def test_the_file_follows_the_compose_schema():
    command = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec"]
    subprocess.run([*command, ROOT / "docker-compose.yml"], check=True)


def test_it_has_no_default_secret_and_publishes_only_the_web_server_on_the_loopback():
    services = COMPOSE["services"].values()
    variables = [pair for service in services for pair in service.get("environment", {}).items()]
    secrets = [value for name, value in variables if re.search("PASSWORD|SECRET|KEY|TRUST", name)]
    assert len(secrets) == 5
    assert all(re.fullmatch(r"\$\{\w+:\?[^}]*}", value) for value in secrets)
    assert not any(re.search(r"//[^/]*:[^/]*@", value) for _, value in variables)
    assert [port for service in services for port in service.get("ports", [])] == ["127.0.0.1:8000:8000"]


def test_health_checks_pass_and_can_fail(compose, tmp_path):
    for name in COMPOSE["services"]:
        wait_for(lambda name=name: compose.healthy(name))
    (tmp_path / "pulse").mkdir()
    for mark in (compose.data / "pulse").iterdir():
        (tmp_path / "pulse" / mark.name).touch()
        os.utime(tmp_path / "pulse" / mark.name, (0, 0))
    assert not compose.healthy("worker", GRUNTWEB_DATA=str(tmp_path))


def test_djangos_own_deployment_check_is_clean(compose):
    checked = compose.python("-m", "django", "check", "--deploy", "--fail-level", "DEBUG")
    assert (checked.returncode, "no issues (0 silenced)" in checked.stdout) == (0, True), checked


def test_every_process_leaves_when_asked(compose):
    for name, process in compose.processes.items():
        if name != "redis":
            process.popen.terminate()
            assert process.popen.wait(120) == 0, name
    assert not compose.healthy("web")

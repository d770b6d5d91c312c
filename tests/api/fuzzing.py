"""schemathesis against our own schema, in this process. Most ids and versions are replaced by real ones."""

import json
from collections import Counter
from contextlib import contextmanager
from random import Random

import hypothesis
import schemathesis
from django.core import signals
from django.core.handlers.wsgi import WSGIHandler
from django.db import close_old_connections, transaction
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from labtests import jobs
from labtests.api import tokens
from labtests.api.resources.about import description

from ..conftest import PASSWORD
from .caller import Caller
from .world import populate

CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]
_REFERENCES = {name: f"{name}s" for name in ("client", "site", "borehole", "element", "sample", "order", "block")} | {
    "series": "series",
    "samples": "samples",
    "from_import": "imports",
    "protocol": "protocols",
    "assignee": "users",
    "engineers": "users",
    "instruments": "instruments",
}
_OWN_VERSION = ("journal", "strata", "statistics-options", "treatment")
_VERSION_FROM = {"reissue": "comparison", "issue": "summary"}


@contextmanager
def _connections_kept():
    """As Django's test client does: the test's transaction must outlive a request."""
    for signal in (signals.request_started, signals.request_finished):
        signal.disconnect(close_old_connections)
    try:
        yield
    finally:
        for signal in (signals.request_started, signals.request_finished):
            signal.connect(close_old_connections)


class Fuzzer:
    def __init__(self, lab, seed):
        self.ids, self.seed, self.statuses = populate(lab, document=True), seed, Counter()
        self.secret, self.app = tokens.create(lab.head, "Проверка"), WSGIHandler()
        self.reader = Caller(self.secret).client
        self.schema = schemathesis.openapi.from_dict(json.loads(json.dumps(description())))

    def operations(self):
        return [found.ok() for found in self.schema.get_all_operations()]

    def run(self, operation, examples, mode=schemathesis.GenerationMode.POSITIVE):
        random = Random(f"{self.seed} {operation.label}")

        @hypothesis.seed(self.seed)
        @hypothesis.settings(
            max_examples=examples,
            deadline=None,
            database=None,
            phases=[hypothesis.Phase.generate],
            suppress_health_check=list(hypothesis.HealthCheck),
        )
        @hypothesis.given(operation.as_strategy(generation_mode=mode))
        def collect(case):
            cases.append(case)

        cases = []
        try:
            collect()
        except (hypothesis.errors.Unsatisfiable, schemathesis.core.control.SkipTest):
            assert mode is schemathesis.GenerationMode.NEGATIVE  # it has no input to spoil
        for case in cases:
            self._make_real(case, random)
            with _connections_kept(), transaction.atomic():
                self._send(case)
                transaction.set_rollback(True)

    def _send(self, case):
        response = case.call(app=self.app, headers={"Authorization": f"Bearer {self.secret}", "Host": "testserver"})
        case.validate_response(response, checks=CHECKS)
        self.statuses[response.status_code] += 1
        # Making a document again deletes its former file, which no rollback brings back.
        if response.status_code < 300 and case.method.upper() != "GET" and not case.path.endswith("/documents/"):
            jobs.drain()
            assert not jobs.owed().filter(lease_until=None).exists(), case.as_curl_command()

    def _make_real(self, case, random):
        parts = case.path.removeprefix("/api/v1/").strip("/").split("/")
        real = {"id": self.ids.get(parts[0]), "index": [0], "block": self.ids["blocks"], "name": ["oedometer"]}
        real |= {"kind": ["tin", "ring"], "table": ["moisture"], "collection": ["samples"]}
        real["id"] = self.ids["samples"] if parts[0] == "history" else real["id"]
        for name in case.path_parameters or ():
            if real[name] and random.random() < 0.9:
                case.path_parameters[name] = random.choice(real[name])
        parts = [part.format_map(case.path_parameters or {}) for part in parts]
        own = parts if parts[-1] in _OWN_VERSION else [*parts[:2], *filter(None, [_VERSION_FROM.get(parts[-1])])]
        for values in (case.query, case.body):
            if isinstance(values, dict) and random.random() < 0.9:
                self._fill(values, "/".join(own), random)

    def _fill(self, values, address, random):
        for name, value in values.items():
            if name == "version":
                answer = self.reader.get(f"/api/v1/{address}/".encode("ascii", "ignore").decode())
                values[name] = answer.json().get("version", value) if answer.status_code == 200 else value
            elif name == "password":
                values[name] = PASSWORD
            elif name == "key":
                values[name] = "apparatus_calibration"
            elif name == "method" and random.random() < 0.7:
                values[name] = "oedometer"
            elif name == "tests" and random.random() < 0.7:
                values[name] = {"oedometer": self.ids["samples"]}
            elif name in _REFERENCES and value is not None:
                kind = _REFERENCES[name]
                pick = self._reference
                values[name] = (
                    [pick(kind, x, random) for x in value] if type(value) is list else pick(kind, value, random)
                )
            else:
                for item in value if isinstance(value, list) else [value]:
                    if isinstance(item, dict):
                        self._fill(item, address, random)

    def _reference(self, kind, value, random):
        pk = random.choice(self.ids[kind])
        if not isinstance(value, dict):
            return pk
        self._fill(seen := value | {"id": pk}, f"{kind}/{pk}", random)
        return seen

"""A person at a browser, as the server sees one through the proxy of docs/deployment.md."""

import json
import re
from http.client import HTTPConnection
from http.cookies import SimpleCookie
from typing import NamedTuple
from urllib.parse import urlencode

from django.core.files.base import ContentFile
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from ..conftest import PASSWORD
from ..journals import stresses
from ..processes import wait_for

PUBLIC = "https://lab.example"
PROXY = {"Host": "lab.example", "X-Forwarded-Proto": "https", "X-Forwarded-For": "192.0.2.7", "Origin": PUBLIC}
DATES = {"started_on": "2024-03-01", "finished_on": "2024-03-04"}


class Answer(NamedTuple):
    status: int
    headers: object
    body: bytes

    @property
    def text(self):
        return self.body.decode()

    @property
    def json(self):
        return json.loads(self.body)

    @property
    def new_id(self):
        assert self.status == 302, self.text
        return int(re.search(r"\d+", self.headers["Location"])[0])


class Person:
    def __init__(self, port, headers=PROXY):
        self.port, self.headers, self.cookies = port, headers, SimpleCookie()

    def request(self, method, path, body=None, content_type="application/json"):
        jar = {name: cookie.value for name, cookie in self.cookies.items()}
        headers = self.headers | {
            "Cookie": "; ".join(f"{name}={value}" for name, value in jar.items() if name != "messages"),
            "X-CSRFToken": jar.get("csrftoken", ""),
            "Content-Type": content_type,
        }
        connection = HTTPConnection("127.0.0.1", self.port, timeout=120)
        try:
            connection.request(method, path, body, headers)
            response = connection.getresponse()
            for cookie in response.headers.get_all("Set-Cookie", []):
                self.cookies.load(cookie)
            return Answer(response.status, response.headers, response.read())
        finally:
            connection.close()

    def get(self, path):
        return self.request("GET", path)

    def post(self, path, **fields):
        return self.request("POST", path, urlencode(fields, doseq=True), "application/x-www-form-urlencoded")

    def upload(self, path, name, data):
        body = encode_multipart(BOUNDARY, {"file": ContentFile(data, name)})
        return self.request("POST", path, body, MULTIPART_CONTENT)

    def log_in(self, name, password=PASSWORD):
        self.get("/login/")
        answer = self.post("/login/", username=name, password=password)
        assert answer.status == 302, answer.text
        return self

    def start(self, sample):
        return self.post(f"/samples/{sample}/series/", method="direct_shear").new_id

    def state(self, series):
        return self.get(f"/ui/series/{series}/state/").json

    def note(self, series):
        return self.get(f"/ui/series/{series}/journal/").json["details"]["note"]

    def save(self, series, note="", version=None):
        """A journal whose result is φ = 22°, c = 0.03 MPa."""
        version = version or self.state(series)["version"]
        body = {"version": version, "journal": stresses(), "details": DATES | {"note": note}}
        return self.request("PUT", f"/ui/series/{series}/journal/", json.dumps(body))

    def computed(self, series):
        return wait_for(lambda: (state := self.state(series))["computation"] == "done" and state)

    def submit(self, series):
        self.post(f"/series/{series}/submit/", seen=self.computed(series)["inputs_version"])
        assert self.state(series)["status"] == "submitted"

    def sign(self, series, password=PASSWORD):
        return self.post(f"/series/{series}/sign/", seen=self.state(series)["inputs_version"], password=password)

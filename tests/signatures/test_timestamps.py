import asyncio
import threading
from datetime import UTC, datetime
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from asn1crypto import keys, tsp, x509
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat
from pyhanko.sign.timestamps import DummyTimeStamper

from labtests import jobs
from labtests.signatures import health

from .pki import certificate, rsa_key

NOON = datetime(2031, 5, 6, 9, tzinfo=UTC)  # in Moscow


class Stamping(BaseHTTPRequestHandler):
    def do_POST(self):
        request = tsp.TimeStampReq.load(self.rfile.read(int(self.headers["Content-Length"])))
        self.server.asked += 1
        if self.server.fault == "another digest":
            request["message_imprint"]["hashed_message"] = bytes(32)
        answer = asyncio.run(self.server.stamper.async_request_tsa_response(request)).dump()
        self.send_response(503 if self.server.fault == "busy" else 200)
        self.send_header("Content-Type", "application/timestamp-reply")
        self.end_headers()
        self.wfile.write(b"garbage" if self.server.fault == "garbage" else answer)

    def log_message(self, *_):
        pass


def stamper(moment=None):
    key = rsa_key("signer")
    return DummyTimeStamper(
        x509.Certificate.load(certificate("Служба времени", key).public_bytes(Encoding.DER)),
        keys.PrivateKeyInfo.load(key.private_bytes(Encoding.DER, PrivateFormat.PKCS8, NoEncryption())),
        fixed_dt=moment,
    )


@pytest.fixture
def service(settings):
    with HTTPServer(("127.0.0.1", 0), Stamping) as server:
        server.asked, server.fault, server.stamper = 0, None, stamper(NOON)
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        settings.TIMESTAMP_URL = f"http://lab:hunter2@127.0.0.1:{server.server_port}/"
        yield server
        server.shutdown()


def test_a_protocol_carries_the_services_time(service, issue, verified):
    status, found = verified(issue().path.read_bytes())
    assert (status, found["signature"]["stamped_at"], service.asked) == (0, "2031-05-06T12:00:00+03:00", 1)


@pytest.mark.parametrize("fault", ["busy", "garbage", "another digest"])
def test_nothing_is_issued_until_the_service_gives_a_good_stamp(lab, service, issue, fault, caplog):
    service.fault = fault
    protocol = issue()
    assert protocol.state == "preparing"
    assert "Служба меток времени 127.0.0.1" in protocol.failure
    assert dict(health.problems())[protocol.failure]
    assert "hunter2" not in protocol.failure + caplog.text
    service.fault = None
    jobs.revive()
    assert (lab.settle(protocol).state, any(dict(health.problems()).values())) == ("standing", False)


def test_a_service_that_is_down(service, issue):
    service.shutdown()
    service.server_close()
    protocol = issue()
    assert (protocol.sha256, "недоступна" in protocol.failure) == ("", True)

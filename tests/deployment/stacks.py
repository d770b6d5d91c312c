"""The two ways to run GruntWeb, as real processes behind the same handles."""

import os
import re
import shlex
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import psycopg
from ruamel.yaml import YAML

from ..processes import COMMAND, environment, free_port, gruntweb, wait_for
from .people import PUBLIC, Person
from .services import ROOT, Process, Stamps, alive, children

COMPOSE = YAML(typ="safe").load(ROOT / "docker-compose.yml")


class Stack:
    """A laboratory's data and the processes that work on it."""

    def __init__(self, folder, database="", data=None):
        self.folder, self.data, self.database = folder, data or folder / "data", database
        self.port, self.stamps, self.processes, self._people = free_port(), Stamps(), {}, {}
        self.settings = {"DATABASE_URL": database, "GRUNTWEB_URL": PUBLIC, "GRUNTWEB_TIMESTAMP_URL": self.stamps.url}

    @property
    def environment(self):
        return environment(self.data, **self.settings)

    def gruntweb(self, *arguments):
        return gruntweb(self.data, *arguments, **self.settings)

    def python(self, *arguments):
        variables = self.environment | {"DJANGO_SETTINGS_MODULE": "gruntweb.settings"}
        return subprocess.run([sys.executable, *arguments], env=variables, cwd=ROOT, capture_output=True, text=True)

    def seed(self):
        done = self.python("-m", "tests.deployment.seed")
        assert done.returncode == 0, done.stderr
        return self

    def start(self):
        """Whatever is not running."""
        for process in self.processes.values():
            if not process.running:
                process.start()
        wait_for(self._answers)
        return self

    def _answers(self):
        assert all(process.running for process in self.processes.values()), self.log()
        with suppress(ConnectionError):
            return Person(self.port, {}).get("/health/").status == 200

    def kill(self):
        for process in self.processes.values():
            process.kill()

    def close(self):
        self.kill()
        self.stamps.shutdown()
        self.stamps.server_close()

    def log(self):
        return "\n".join(f"{path.name}:\n{path.read_text()}" for path in self.folder.glob("*.log"))

    def person(self, name):
        if name not in self._people:
            self._people[name] = Person(self.port).log_in(name)
        return self._people[name]

    def connect(self):
        if self.database:
            return closing(psycopg.connect(self.database, autocommit=True))
        return closing(sqlite3.connect(self.data / "gruntweb.sqlite3", timeout=120, isolation_level=None))

    def column(self, query):
        with self.connect() as database:
            cursor = database.execute(query)
            return [row[0] for row in cursor] if cursor.description else []

    def count(self, rows):
        return self.column(f"SELECT count(*) FROM {rows}")[0]

    def draft(self):
        """Saved and computed, on a sample that has no other test."""
        (sample,) = self.column(
            "SELECT min(id) FROM projects_sample WHERE id NOT IN (SELECT sample_id FROM labtests_series)"
        )
        technician = self.person("technician")
        series = technician.start(sample)
        assert technician.save(series).status == 200
        technician.computed(series)
        return series

    def submitted(self):
        series = self.draft()
        self.person("technician").submit(series)
        return series

    def protocols(self, series):
        return self.column(f"SELECT protocol_id FROM protocols_coverage WHERE series_id = {series}")

    def issued_file(self, series, reader=None):
        """Waits until the client can download the series' only protocol."""
        (protocol,) = self.protocols(series)
        self._wait_until_no(f"protocols_protocol WHERE id = {protocol} AND sha256 = ''")
        answer = (reader or self.person("client")).get(f"/protocols/{protocol}/file/")
        assert (answer.status, answer.body[:5]) == (200, b"%PDF-")
        return answer.body

    def expire_leases(self, which="running"):
        """Spares a test the 20 seconds that others sit out."""
        self.column(f"UPDATE labtests_job SET lease_until = '2000-01-01 00:00:00' WHERE {which}")

    def settle(self):
        self._wait_until_no("labtests_job WHERE done < requested OR running")
        self._wait_until_no("history_change WHERE link IS NULL")

    def _wait_until_no(self, rows):
        """A job's five minutes of rest after a long outage are cut short."""
        resting = "lease_until IS NULL AND not_before IS NOT NULL"

        def none_left():
            if self.count(f"labtests_job WHERE {resting}"):
                self.column(f"UPDATE labtests_job SET not_before = '2000-01-01 00:00:00' WHERE {resting}")
            return not self.count(rows)

        wait_for(none_left)

    def assert_sound(self):
        """Every job has finished, each protocol has one file and the next number, and `check` finds no fault."""
        self.settle()
        protocols = self.count("protocols_protocol")
        assert len(list(self.data.glob("files/protocols/*/*"))) == protocols
        for year in self.column("SELECT DISTINCT year FROM protocols_protocol"):
            ordinals = self.column(f"SELECT ordinal FROM protocols_protocol WHERE year = {year} ORDER BY 1")
            assert ordinals == list(range(1, len(ordinals) + 1))
        checked = self.gruntweb("check", "--deploy")
        assert (checked.returncode, checked.stdout.splitlines()[-1:]) == (0, ["Ошибок нет."]), checked

    @contextmanager
    def frozen(self, queue):
        """The queue's worker is stopped, but never while it holds SQLite's only write lock."""
        group = self.worker(queue)
        with self.connect() as database:
            database.execute("SELECT 1" if self.database else "BEGIN IMMEDIATE")
            os.killpg(group, signal.SIGSTOP)
            wait_for(lambda: all(") T " in Path(f"/proc/{pid}/stat").read_text() for pid in [group, *children(group)]))
        try:
            yield
        finally:
            os.killpg(group, signal.SIGCONT)

    @contextmanager
    def stuck_at(self, table):
        """A transaction that inserts into the table gets no further. Yields a test of whether one has got there.

        On SQLite it never will, so its process must be killed.
        """
        with self.connect() as database:
            if self.database:
                database.execute(f"BEGIN; LOCK TABLE {table} IN SHARE MODE")
                yield lambda: self.count(f"pg_locks WHERE relation = '{table}'::regclass AND NOT granted")
                return
            endless = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT count(*) FROM n"
            database.execute(f"CREATE TRIGGER stuck BEFORE INSERT ON {table} BEGIN SELECT ({endless}); END")
            try:
                yield lambda: _write_locked(database)
            finally:
                self.kill()
                database.execute("PRAGMA busy_timeout = 120000")
                database.execute("DROP TRIGGER stuck")


def _write_locked(database):
    database.execute("PRAGMA busy_timeout = 2000")
    try:
        database.executescript("BEGIN IMMEDIATE; ROLLBACK")
    except sqlite3.OperationalError:
        return True
    return False


class Single(Stack):
    """`gruntweb serve`."""

    documents_at_once = min(os.cpu_count(), 4)

    def __init__(self, *arguments, **options):
        super().__init__(*arguments, **options)
        command = [COMMAND, "serve", "--port", self.port]
        self.processes["serve"] = Process(command, self.environment, self.folder / "serve.log")

    def worker(self, queue):
        def found():
            for pid in children(self.processes["serve"].popen.pid):
                with suppress(OSError):
                    if queue in Path(f"/proc/{pid}/cmdline").read_text():
                        return pid

        return wait_for(found)

    def kill(self):
        server = self.processes["serve"]
        workers = children(server.popen.pid) if server.running else []
        family = [*workers, *(pid for worker in workers for pid in children(worker))]
        server.kill()
        wait_for(lambda: not any(map(alive, family)))


class Compose(Stack):
    """The commands of docker-compose.yml. Only hosts and ports are changed, to ours on the loopback."""

    documents_at_once = int(COMPOSE["services"]["documents"]["command"].split()[-1])

    def __init__(self, folder, postgres):
        super().__init__(folder, postgres.new_database())
        self.postgres, self.redis_port = postgres, free_port()
        dotenv = self.settings | {"POSTGRES_PASSWORD": "unused"}
        self.settings = {
            name: re.sub(r"\$\{(\w+):[?-][^}]*}", lambda found: dotenv.get(found[1], ""), value)
            for name, value in COMPOSE["x-gruntweb"]["environment"].items()
        }
        self.settings |= {"DATABASE_URL": self.database, "REDIS_URL": self._local(self.settings["REDIS_URL"])}
        self.settings["PATH"] = f"{COMMAND.parent}:{os.environ['PATH']}"
        for name, service in COMPOSE["services"].items():
            if name == "redis":
                command = [*service["command"], "--bind", "127.0.0.1", "--port", self.redis_port]
            elif "build" in service:
                command = shlex.split(self._local(service["command"]))
            else:
                continue
            self.processes[name] = Process(command, self.environment, folder / f"{name}.log")

    def _local(self, text):
        ours = {"0.0.0.0": "127.0.0.1", "8000": str(self.port), "redis:6379": f"127.0.0.1:{self.redis_port}", "$$": "$"}
        return re.sub("|".join(map(re.escape, ours)), lambda found: ours[found[0]], text)

    def healthy(self, name, **variables):
        form, *command = map(self._local, COMPOSE["services"][name]["healthcheck"]["test"])
        if name == "postgres":
            command[command.index("--host") + 1] = self.postgres.host
        elif name == "redis":
            command[1:1] = ["-h", "127.0.0.1", "-p", str(self.redis_port)]
        command = ["sh", "-c", *command] if form == "CMD-SHELL" else command
        return subprocess.run(command, env=self.environment | variables, capture_output=True).returncode == 0

    def worker(self, queue):
        (process,) = (process for process in self.processes.values() if queue in process.command)
        return process.popen.pid

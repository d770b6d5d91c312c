"""The `gruntweb` command. Each command imports what it needs, so that `calc` starts without Django."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from io import TextIOWrapper
from pathlib import Path


def _port(text: str) -> int:
    if not text.isdecimal() or not 0 < int(text) < 65536:
        raise argparse.ArgumentTypeError("a port is a number from 1 to 65535")
    return int(text)


def _count(text: str) -> int:
    if not text.isdecimal() or not 0 < int(text) <= 256:
        raise argparse.ArgumentTypeError("a number from 1 to 256")
    return int(text)


def _own_address(host: str, port: int) -> str:
    if host in ("0.0.0.0", "::"):
        host = [*os.environ.get("GRUNTWEB_HOSTS", "").replace(",", " ").split(), "127.0.0.1"][0]
    return f"http://[{host.strip('[]')}]:{port}" if ":" in host else f"http://{host}:{port}"


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="gruntweb", description="GruntWeb. GRUNTWEB_DATA names the data folder.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, handler: str, summary: str) -> argparse.ArgumentParser:
        subparser = commands.add_parser(name, help=summary, description=summary)
        subparser.set_defaults(handler=handler)
        return subparser

    serve = command("serve", "serve:serve", "run the application and its worker")
    demo = command("demo", "demo:demo", "the same, with the demonstration site DEMO and a login for each role")
    web = command("web", "deploy:web", "run the web server alone, on gunicorn")
    worker = command("worker", "deploy:worker", "run a Celery worker alone")
    worker.add_argument("--queue", choices=["calculations", "documents"], help="default: both")
    for subparser in (web, worker):
        subparser.add_argument("--processes", type=_count, metavar="N")
    command("scheduler", "deploy:scheduler", "run the scheduler alone: it resends lost jobs and chains the history")
    for subparser in (serve, demo, web):
        subparser.add_argument("--host", default="127.0.0.1", help="address to listen on (default: %(default)s)")
        subparser.add_argument("--port", type=_port, default=8000, help="default: %(default)s")
    demo.add_argument("--no-serve", action="store_true", help="load the demonstration and exit")

    calc = command("calc", "calculate:calc", "compute a journal given as JSON, or those inside a protocol's PDF")
    calc.add_argument("file", type=Path)
    command("stats", "calculate:stats", "compute GOST 20522 statistics given as JSON").add_argument("file", type=Path)

    load = command("import", "importing:import_file", "import a spreadsheet, an instrument's log or an AGS4 file")
    load.add_argument("file", type=Path)
    load.add_argument("--site", required=True, metavar="CODE", help="created if it does not exist")
    load.add_argument("--json", action="store_true", help="print the outcome as JSON")
    load.add_argument("--format", metavar="NAME", help="default: recognised from the file")
    load.add_argument("--answer", action="append", default=[], metavar="KEY=VALUE", help="answer a question")
    load.add_argument("--mapping", metavar="NAME", help="a saved mapping of columns")
    load.add_argument("--dry-run", action="store_true", help="say what would change, and change nothing")

    export = command("export", "export:export", "write a site's issued protocols into a folder, or its AGS4 file")
    export.add_argument("subject", choices=["protocols", "ags"])
    export.add_argument("--site", required=True, metavar="CODE")
    export.add_argument("--output", required=True, type=Path, metavar="PATH")

    verify = command("verify", "verify:verify", "check that this laboratory issued a PDF and still stands by it")
    verify.add_argument("file", type=Path)
    verify.add_argument("--json", action="store_true", help="print the verdict as JSON")

    report = command("report", "report:report", "write a site's current statistics, a statement or the summary")
    report.add_argument("subject", choices=["elements", "boreholes", "summary"])
    report.add_argument("--site", required=True, metavar="CODE")
    report.add_argument("--format", choices=["json", "xlsx", "docx", "pdf"], default="json")
    report.add_argument("--output", type=Path, metavar="FILE", help="default: the standard output")

    validate = command("validate", "validate:validate", "run the reference journals and write the validation report")
    validate.add_argument("--format", choices=["text", "json", "pdf"], default="text")
    validate.add_argument("--output", type=Path, metavar="FILE", help="default: the standard output")

    check = command("check", "check:check", "name what is missing, misconfigured, altered or lost")
    check.add_argument("--deploy", action="store_true", help="also require what a server behind HTTPS needs")
    check.add_argument("--quick", action="store_true", help="leave out the history and the stored files")
    backup = command("backup", "backup:backup", "write the database, files and keys into one archive")
    restore = command("restore", "backup:restore", "bring a backup back")
    for subparser in (backup, restore):
        subparser.add_argument("file", type=Path)
    restore.add_argument("--overwrite", action="store_true", help="replace the data that is here")

    password = command(
        "password", "password:password", "set a random password, and remove any lock-out and second factor"
    )
    password.add_argument("username")
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")  # whatever the locale says
    arguments = _parser().parse_args(argv)
    if "port" in arguments and not os.environ.get("GRUNTWEB_URL"):
        os.environ["GRUNTWEB_URL"] = _own_address(arguments.host, arguments.port)
    module, function = arguments.handler.split(":")
    status: int = getattr(import_module(f"gruntweb.commands.{module}"), function)(arguments)
    return status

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
    for subparser in (serve, demo):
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

    password = command("password", "password:password", "give a user a new random password and lift any lock-out")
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

"""The `gruntweb` command. Each command imports what it needs, so that `calc` starts without Django."""

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module
from io import TextIOWrapper
from pathlib import Path


def _port(text: str) -> int:
    if not text.isdecimal() or not 0 < int(text) < 65536:
        raise argparse.ArgumentTypeError("a port is a number from 1 to 65535")
    return int(text)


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

    command("calc", "calculate:calc", "compute a journal given as JSON").add_argument("file", type=Path)
    command("stats", "calculate:stats", "compute GOST 20522 statistics given as JSON").add_argument("file", type=Path)

    load = command("import", "exchange:import_file", "import a laboratory statement (xlsx, xls, ods or CSV)")
    load.add_argument("file", type=Path)
    load.add_argument("--site", required=True, metavar="CODE", help="created if it does not exist")
    load.add_argument("--json", action="store_true", help="print the outcome as JSON")

    report = command("report", "exchange:report", "write a site's current statistics, a statement or the summary")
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
    module, function = arguments.handler.split(":")
    status: int = getattr(import_module(f"gruntweb.commands.{module}"), function)(arguments)
    return status

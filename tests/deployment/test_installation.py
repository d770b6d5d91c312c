"""GruntWeb as a user gets it. Building fetches the build tools and the front-end libraries from their registries."""

import ast
import os
import re
import subprocess
import sys
import sysconfig
import tomllib
import venv
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from ..processes import environment, wait_for
from .copies import assert_same, copy, everything
from .people import Person
from .services import ROOT, Process

PACKAGES = ("gruntweb", "projects", "labtests")


def run(*command, **options):
    clean = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(command, env=clean, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_every_import_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    declared = {canonicalize_name(Requirement(text).name) for text in project["dependencies"]}
    imported = set()
    for path in (path for package in PACKAGES for path in (ROOT / package).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                imported |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module.partition(".")[0])
    owners, foreign = packages_distributions(), imported - sys.stdlib_module_names - set(PACKAGES)
    assert {name for name in foreign if not declared & set(map(canonicalize_name, owners.get(name, [])))} == set()


def installed(folder, source):
    """A fresh environment. It borrows our pinned dependencies, but not the .pth file that leads to the checkout."""
    venv.create(folder)
    python, pip = folder / "bin/python", [sys.executable, "-m", "pip"]
    if source == "wheel":
        run(*pip, "wheel", "--no-deps", "--wheel-dir", folder / "dist", ROOT)
        (target,) = (folder / "dist").iterdir()
    else:
        target = f"git+{ROOT.as_uri()}"
    run(*pip, "--python", python, "install", "--no-deps", target, cwd=folder)
    (own,) = folder.glob("lib/*/site-packages")
    (own / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    where = "import importlib.util as u; print(*(u.find_spec(name).origin for name in __import__('sys').argv[1:]))"
    assert {Path(path).parents[1] for path in run(python, "-c", where, *PACKAGES, cwd=folder).split()} == {own}
    assert str(ROOT) not in run(python, "-c", "import sys; print(*sys.path)", cwd=folder).split()
    return folder / "bin/gruntweb"


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_demonstration_runs_from_an_empty_folder(source, laboratory, tmp_path):
    command, lab = installed(tmp_path / "venv", source), laboratory()
    lab.data, lab.settings = lab.folder / "gruntweb-data", {"DATABASE_URL": ""}
    variables = environment("", DATABASE_URL="", PYTHONPATH="")
    demo = lab.processes["serve"] = Process([command, "demo", "--port", lab.port], variables, lab.folder / "demo.log")
    demo.start()
    wait_for(lambda: "работает" in lab.log() or not demo.running, 1800)
    assert demo.running, lab.log()

    login, password = re.search(r"(\S*head) +(\S+)", lab.log()).groups()
    head = Person(lab.port, {}).log_in(login, password)
    (draft,) = lab.column("SELECT min(id) FROM labtests_series WHERE status = 'draft'")
    pages = [head.get(path) for path in ("/", "/samples/", f"/series/{draft}/edit/")]
    assert [page.status for page in pages] == [200] * 3
    assets = {path for page in pages for path in re.findall(r'"(/static/[^"]+)"', page.text)}
    assert any("vendor" in path for path in assets)
    assert {head.get(path).status for path in {*assets, "/static/vendor/arimo/Arimo_400Regular.ttf"}} == {200}

    (series,) = lab.column("SELECT min(id) FROM labtests_series WHERE status = 'approved'")
    head.sign(series, password)
    pdf = tmp_path / "protocol.pdf"
    pdf.write_bytes(lab.issued_file(series, head))
    assert "Arimo" in run("pdffonts", pdf)
    assert "Протокол" in run("pdftotext", pdf, "-").title()
    for arguments in (["verify", pdf], ["check"]):
        subprocess.run([command, *arguments], env=variables, cwd=lab.folder, check=True)

    if source == "wheel":  # while there is a laboratory with every kind of record
        lab.settle()
        lab.kill()
        moved = copy(lab, laboratory(on_postgres=True))
        assert moved.gruntweb("check").returncode == 0
        assert_same(everything(copy(moved, laboratory())), everything(lab))

"""Importing an AGS4 file into the database, against python-ags4 loading it. Both are warm, and take turns."""

import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

from .site import scratch_database

USUAL_FILE = Path(__file__).resolve().parents[2] / "shared" / "data" / "portadown.ags"
TARGET_RATIO = 5
ROUNDS = 7


def _timed(work: Callable[[], object]) -> tuple[float, float]:
    start, processor = time.perf_counter(), time.process_time()
    work()
    return time.perf_counter() - start, time.process_time() - processor


def _import(path: Path, code: str) -> None:
    """The whole flow into a new site: reading, checks, records, history, the kept original and the commit."""
    from labtests.exchange.flow import import_now
    from labtests.exchange.format import Upload
    from projects.accounts.models import Role, User
    from projects.models import Site

    user = User.objects.get_or_create(username="head", role=Role.HEAD)[0]
    outcome = import_now(user, Site(code=code, name=code), Upload(path.name, path.read_bytes()))
    if not outcome.imported:
        raise SystemExit(f"{path.name} was refused: {outcome.errors[:3]}")


def main() -> int:
    from python_ags4.AGS4 import AGS4_to_dataframe  # type: ignore[import-untyped]

    path = Path(sys.argv[1]) if len(sys.argv) > 1 else USUAL_FILE
    if not path.is_file():
        print(f"No {path.name} beside the repository. Name a file: python -m benchmarks.ags FILE")
        return 0
    with scratch_database():
        rounds = [
            (*_timed(partial(AGS4_to_dataframe, str(path))), *_timed(partial(_import, path, f"AGS-{number}")))
            for number in range(ROUNDS + 1)
        ]
    loading, loading_processor, importing, importing_processor = map(median, zip(*rounds[1:], strict=True))
    missed = importing > TARGET_RATIO * loading
    print(f"{path.name}, median of {ROUNDS}. Target: at most {TARGET_RATIO} times python-ags4's time.")
    print(f"python-ags4 {loading:.3f} s ({loading_processor:.3f} s of processor)")
    print(f"import      {importing:.3f} s ({importing_processor:.3f} s of processor)")
    print(f"ratio {importing / loading:.1f} ({importing_processor / loading_processor:.1f}){'  MISSED' * missed}")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())

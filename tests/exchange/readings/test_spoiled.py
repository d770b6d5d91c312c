from contextlib import suppress
from random import Random

import pytest

from labtests.drafts import tidy_journal
from labtests.exchange.format import Choices
from labtests.exchange.limits import UnreadableError
from labtests.exchange.readings.merging import Merge

from . import logs
from .helpers import ASIS, TABLE, asked, upload
from .test_table import SHEARS, WAYS, written

JUNK = [
    "",
    " ",
    "-",
    "0",
    "-1",
    "1e99",
    "1,250",
    "25:61",
    "9:00",
    "31.02.2024 10:00",
    "True",
    "Образец 0",
    "Итого",
    "CTC",
]
ROUNDS = 10
FILES = [
    (ASIS, "\t", "cp1251", "", lambda: logs.compression((50, 100), readings=2, tare=0.3, temperatures=[-1, 5])),
    (ASIS, "\t", "cp1251", "", lambda: logs.shear(100)),
    (ASIS, "\t", "cp1251", "", lambda: logs.triaxial(100)),
    (TABLE, ";", "utf-8", "oedometer", WAYS["date-times"]),
    (TABLE, ";", "utf-8", "oedometer", WAYS["titles, blanks and totals"]),
    (TABLE, ";", "utf-8", "direct_shear", lambda: written(SHEARS["under captions"])),
    (TABLE, ";", "utf-8", "direct_shear", lambda: written(SHEARS["under group headings"])),
]


def spoil(rows, random):
    for _ in range(random.randint(1, 4)):
        row, way = random.choice(rows), random.random()
        at, junk = random.randrange(len(row)), random.choice(JUNK)
        for line in [row] if way < 0.6 else rows[1:] if way < 0.8 else []:
            line[at : at + 1] = [junk]
        if way >= 0.8:
            start = random.randint(1, len(rows))
            del rows[start : start + random.choice((1, 5, 100))]
    return rows


@pytest.mark.parametrize(("format", "separator", "encoding", "method", "make"), FILES)
def test_a_spoiled_file_is_refused_or_gives_a_storable_journal(format, separator, encoding, method, make):
    random, lines = Random(5), make().decode(encoding).splitlines()
    for _ in range(ROUNDS):
        rows = spoil([line.split(separator) for line in lines], random)
        file = upload("\n".join(map(separator.join, rows)).encode(encoding))
        assert 0 <= format.fit(file) <= 1
        with suppress(UnreadableError):
            reading = format.read(file, Choices(answers={"method": method}))
            for test in [] if asked(reading) else reading.content.tests:
                assert tidy_journal(test.method, Merge(test, {"params": {}, "specimens": []}).journal)["specimens"]

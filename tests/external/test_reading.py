from random import Random

import pytest

from labtests.exchange.format import Choices, Upload
from labtests.exchange.limits import UnreadableError
from labtests.external import latin, writer
from labtests.external.formats import Ags4
from labtests.external.reading import read
from labtests.external.strength import strengths

from .files import GROUPS, SPECIMEN, ags, said

SHEARED = ("BH1", "3.00", "2", "U", ""), "SHBG"


def reading(text, encoding="utf-8", **answers):
    return read(text.encode(encoding), Choices(answers=answers))


def descriptions(found):
    return [row.cells["GEOL_DESC"] for row in found.content.strata.values()]


@pytest.mark.parametrize(
    ("encoding", "text"),
    [("utf-8-sig", "Торф"), ("utf-16", "Торф"), ("cp1251", "Торф бурый"), ("cp1252", "Tourbe à 5°, ½ m")],
)
def test_encodings(encoding, text):
    file = ags(("Peat", text))
    assert Ags4().fit(Upload("a.txt", file.encode(encoding))) == 1
    assert descriptions(reading(file, encoding)) == [text, "Clay"]


def test_lone_letters_of_an_unknown_code_page_are_shown_and_can_be_corrected():
    file = ags(("Peat", "2б"))
    assert "2á" in reading(file, "cp1251").questions[0].text
    assert descriptions(read(file.encode("cp1251"), Choices(answers={"encoding": "cp1251"})))[0] == "2б"


def test_a_line_break_in_text_is_kept_and_counted():
    found = reading(ags(("Peat", 'Peat,\r\n6"" roots'), ("2.00|10.00", "2.00|ten")))
    assert descriptions(found) == ['Peat,\n6" roots']
    assert said(found.errors) == ["группа GEOL, строка 11, GEOL_BASE: «ten» — не число."]


def test_ags3_gets_a_plain_message():
    data = b'"**PROJ"\r\n"*PROJ_ID"\r\n"1"\r\n'
    assert Ags4().fit(Upload("a.txt", data)) == 1
    with pytest.raises(UnreadableError, match="Это файл AGS3"):
        read(data, Choices())


def test_units_come_from_the_unit_row():
    found = reading(ags(("||kPa|kPa", "||MPa|kgf/cm2"), ("||m|m|m", "||m|m|ft")))
    assert found.content.tests[SHEARED][0]["rows"] == [
        {"SHBT_TESN": "1", "SHBT_NORM": "100000", "SHBT_PEAK": "5883.99"}
    ]
    assert found.content.locations["BH1",].cells["LOCA_FDEP"] == "3.048"


def test_a_stress_without_a_unit_is_asked_about_and_a_length_is_remarked():
    file = ags(("|kPa|deg", "||deg"), ("||m|m|m", "||m|m|"))
    assert [(question.key, question.answer) for question in reading(file).questions] == [("unit:SHBG_PCOH", "")]
    found = reading(file, **{"unit:SHBG_PCOH": "MPa"})
    assert found.content.tests[SHEARED][0]["cells"]["SHBG_PCOH"] == "8000"
    assert "LOCA_FDEP — м" in said(found.warnings)[0]


@pytest.mark.parametrize(("text", "kept"), [("<0.1", "<0.1"), ("> 100", ">100"), ("np", "NP"), ("Null", None)])
def test_qualified_values(text, kept):
    found = reading(ags(("|NP|", f"|{text}|")))
    assert not found.errors
    assert found.content.tests[("BH1", "1.00", "1", "B", ""), "LLPL"][0]["cells"].get("LLPL_PL") == kept


def test_every_fault_is_reported_at_once():
    found = reading(
        ags(
            ("100.00|200.00", "100,5|200.00"),
            ("Peat", 'Pe"at'),
            ("BH1|2.00|10.00", "BH9|2.00|10.00"),
            ("BH1|1.00|1|B||1|", "BH1|1.50|1|B||1|"),
            ("kPa|deg", "psi|deg"),
            ("3||3|300|160.0", "4||3|300|160.0"),
            ("2|200|110.0", "2|200"),
        )
    )
    assert sorted(error.where for error in found.errors) == [
        "группа GEOL, строка 10, LOCA_ID",
        "группа GEOL, строка 9",
        "группа LLPL, строка 19, SAMP_TOP",
        "группа LOCA, строка 4, LOCA_NATE",
        "группа SHBG, строка 22, SHBG_PCOH",
        "группа SHBT, строка 30",
        "группа SHBT, строка 31, SPEC_REF",
    ]


def test_a_repeated_row_counts_once_unless_it_disagrees():
    found = reading(ags(SAMP=[*GROUPS["SAMP"], "BH1|1.0|1|B||1.50", "BH1|3.00|2|U||3.50"]))
    assert [row.cells["SAMP_BASE"] for row in found.content.samples.values()] == ["1.50", "3.45"]
    assert [remark.where for remark in (*found.warnings, *found.errors)] == [
        "группа SAMP, строка 16",
        "группа SAMP, строка 17, SAMP_BASE",
    ]


def test_what_is_unread_or_impossible_is_listed():
    moisture = [f"{SPECIMEN}|LNMC_MC|LNMC_ODD", "|m|||||m|%|", "BH1|1.00|1|B||1||-5|x"]
    warnings = " ".join(said(reading(ags(ISPT=["LOCA_ID", "", "BH1"], LNMC=moisture)).warnings))
    assert all(words in warnings for words in ("ISPT (1)", "столбцы: LNMC_ODD", "-5 физически невозможно"))


def test_any_text_comes_back_from_ascii():
    random, awkward = Random(1), 'a1 ",|+%&\\=;\r\n\t\x01\x7f\x85\xa0\u2028\ufeffЁжэρ°e\u0301中\U0001f600'
    for _ in range(60):
        text = "".join(random.sample([*random.choices(awkward, k=8), random.choice("aж")], 9))
        data = writer.write({"LOCA": [{"LOCA_ID": "1", "LOCA_REM": text}]}, {"TRAN_DATE": "2024-03-01"}, {})
        assert all(line.isprintable() for line in data.decode("ascii").split("\r\n"))
        assert read(data, Choices()).content.locations["1",].cells["LOCA_REM"] == text


def test_a_cell_edited_elsewhere_wins_over_its_exact_text():
    cells = {"GEOL_DESC": "Щебень №1", "GEOL_REM": "Ил"}
    assert latin.readable(cells["GEOL_DESC"]) == "Shcheben' No.1"
    assert latin.restored(latin.exact(cells), {"GEOL_DESC": "Rubble", "GEOL_REM": "Il"}) == {"GEOL_REM": "Ил"}


def test_stages_in_rows_of_their_own_give_one_line():
    (line,) = strengths("SHBG", reading(ags()).content.tests[SHEARED])
    assert (line.phi, line.c, line.fitted) == ("28.0", "8.0", pytest.approx((26.565, 10), abs=1e-3))


@pytest.mark.parametrize(
    ("scheme", "pore", "expected"), [("CU", True, (30, 10)), ("CD", False, (30, 10)), ("CU", False, None)]
)
def test_effective_strength(scheme, pore, expected):
    """With φ′ = 30° and c′ = 10 kPa, σ′1 = 3σ′3 + 20√3."""
    rows = [
        {"TRET_CELL": str(minor + 400), "TRET_DEVF": str(2 * minor + 34.641)}
        | ({"TRET_PWPF": "400", "TRET_CONP": "999"} if pore else {"TRET_CONP": str(minor)})
        for minor in (50, 100, 200)
    ]
    (line,) = strengths("TREG", [{"cells": {"TREG_TYPE": scheme, "TREG_PHI": "31"}, "rows": rows}])
    assert line.fitted == (expected and pytest.approx(expected, abs=1e-3))


@pytest.mark.parametrize("damage", [('"open"\r\n', '"open\r\n'), ('"GROUP","LNMC"\r\n', "")])
def test_a_group_cannot_vanish_into_an_unread_one(damage):
    moisture = [f"{SPECIMEN}|LNMC_MC", "|m|||||m|%", "BH1|1.00|1|B||1||25"]
    file = ags(ISPT=["LOCA_ID|ISPT_REM", "|", "BH1|open"], LNMC=moisture)
    [error] = reading(file.replace(*damage)).errors
    assert "Второй заголовок" in error.message


@pytest.mark.parametrize(
    ("unit", "text"), [("mm-dd-yyyy", "03-01-2024"), ("MM.DD.YY", "3.1.24"), ("dd/mm/yyyy", "01/03/2024")]
)
def test_a_date_is_read_in_the_order_of_its_unit(unit, text):
    found = reading(ags(LOCA=["LOCA_ID|LOCA_STAR", f"|{unit}", f"BH1|{text}"]))
    assert found.content.locations["BH1",].cells["LOCA_STAR"] == "2024-03-01"

"""What holds for any registered method, whatever is typed into its journal."""

import json
from itertools import product
from xml.etree import ElementTree

import plotly.graph_objects as go
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from labtests import presentation
from labtests.charts.paper import svg
from labtests.charts.screen import figure
from labtests.computing import characteristics
from labtests.demo.methods import examples
from labtests.drafts import tidy_journal
from labtests.elements.blocks import Row, summarise
from labtests.gost.catalogue import CATALOGUE, PARTS, describe
from labtests.gost.journal import InputError
from labtests.gost.methods import METHODS
from labtests.models import Series

pytestmark = [
    pytest.mark.parametrize("method", METHODS.values(), ids=list(METHODS)),
    pytest.mark.filterwarnings("error::RuntimeWarning"),
]
SEEDED = settings(
    derandomize=True, database=None, max_examples=60, deadline=None, suppress_health_check=list(HealthCheck)
)
ODD = st.sampled_from([None, "", "abc", 0, -1, 1e-9, 1e-99, 0.001, 1, 1000, 1e9, True, "0,5"])
COLUMN_FAULTS = [
    lambda cells: [],
    lambda cells: cells[:1],
    lambda cells: cells[:3],
    lambda cells: cells[::-1],
    lambda cells: cells[-1:] * len(cells),
    lambda cells: [0] * len(cells),
    *(
        lambda cells, k=k: [cell * k if isinstance(cell, int | float) else cell for cell in cells]
        for k in (1000, 0.001, -1)
    ),
]


def spoil(data, method, journal):
    """One slip of the kind that people make."""
    specimens = journal["specimens"]
    specimen = data.draw(st.sampled_from(specimens)) if specimens else None
    kind = data.draw(
        st.sampled_from(["params", "specimen", "column", "cell", "cut", "twins", "drop"] if specimen else ["params"])
    )
    if kind in ("params", "specimen") and method.inputs(kind):
        typed = [(key, item) for key, item in method.inputs(kind).items() if item.kind not in ("picks", "table")]
        key, item = data.draw(st.sampled_from(typed))
        likely = st.sampled_from(list(item.choices)) if item.choices else st.floats(item.low or 0, item.high or 10)
        value = st.one_of(likely, ODD)
        (journal if kind == "params" else specimen)["params"][key] = data.draw(
            st.lists(value, min_size=2, max_size=2) if item.kind == "range" else value
        )
    elif kind in ("column", "cell") and specimen["readings"]:
        key = data.draw(st.sampled_from(list(specimen["readings"])))
        cells = specimen["readings"][key]
        if kind == "column":
            specimen["readings"][key] = data.draw(st.sampled_from(COLUMN_FAULTS))(cells)
        elif cells:
            cells[data.draw(st.integers(0, len(cells) - 1))] = data.draw(ODD)
    elif kind == "cut":
        length = data.draw(st.integers(0, 8))
        specimen["readings"] = {key: cells[:length] for key, cells in specimen["readings"].items()}
    elif kind == "twins":
        journal["specimens"] = json.loads(json.dumps([specimen] * len(specimens)))
    elif kind == "drop":
        specimens.remove(specimen)


def show_everywhere(method, journal, result):
    assert set(result.values).union(*(part.values for part in result.specimens)) <= set(method.reports)
    assert len(result.specimens) == len(journal["specimens"])
    json.dumps(
        [result.summary(), presentation.computed_columns(method, result), list(map(figure, result.charts))],
        allow_nan=False,
    )
    grids = [*presentation.specimens_grids(method, result, journal), *presentation.result_grids(result)]
    for grid in [*grids, *presentation.readings_grids(method, journal, result)]:
        assert all(len(row) == len(grid.headings) for row in grid.rows)
    presentation.main_values(method, result)
    describe(result.common_conditions)
    assert len({chart.key for chart in result.charts}) == len(result.charts)
    assert len({(pick.specimen, pick.key) for pick in result.picks}) == len(result.picks)
    summarise(Row(1, row.specimen, row.code, row.conditions, row.value) for row in characteristics(Series(), result))
    for chart in result.charts:
        assert ElementTree.fromstring(svg(chart)).tag.endswith("svg")


@SEEDED
@given(data=st.data())
def test_a_spoiled_journal_gets_a_named_error_or_a_finite_result(method, data):
    journal = tidy_journal(method, data.draw(st.sampled_from(examples(method.name))))
    journal = json.loads(json.dumps(journal))
    for _ in range(data.draw(st.integers(1, 3))):
        spoil(data, method, journal)
    journal = tidy_journal(method, journal)
    try:
        result, problems = method.run(journal), ()
    except InputError as error:
        result, problems = None, error.problems
    assert all(problem.message and method.place(problem.where) for problem in problems)
    if result:
        assert result.findings or any(part.values for part in (result, *result.specimens))
        show_everywhere(method, journal, result)


def test_a_new_journal_is_no_error_and_has_no_values(method):
    result = method.run({"method": method.name, "specimens": [{}] * method.specimen_count})
    assert result.findings
    assert not any(part.values for part in (result, *result.specimens))


def test_its_examples_compute_and_their_figures_are_valid_plotly(method):
    for example in examples(method.name):
        journal = tidy_journal(method, example)
        result = method.run(journal)
        assert presentation.headline(method, result)
        show_everywhere(method, journal, result)
        for drawn in map(figure, result.charts):
            assert go.Figure(data=drawn["data"], layout=drawn["layout"]).data


def test_its_declaration_is_complete(method):
    assert set(method.headline) <= set(method.reports) <= set(CATALOGUE)
    assert method.rules
    assert all(item.label for group in ("params", "specimen", "readings") for item in method.inputs(group).values())
    assert len(CATALOGUE) == sum(len(part.CHARACTERISTICS) for part in PARTS)
    for table in method.tables:
        assert method.inputs("readings")[f"{table}_excluded"].table == table


def test_every_pick_can_be_dragged_anywhere_in_its_range(method):
    for example in examples(method.name):
        automatic = method.run(example)
        handles = {(handle.specimen, handle.pick) for chart in automatic.charts for handle in chart.handles}
        assert handles == {(pick.specimen, pick.key) for pick in automatic.picks}
        for pick, share in product(automatic.picks[:8], (0, 0.4, 1)):
            journal = tidy_journal(method, json.loads(json.dumps(example)))
            owner = journal if pick.specimen is None else journal["specimens"][pick.specimen]
            owner["params"]["picks"] = {pick.key: pick.low + share * (pick.high - pick.low)}
            try:
                result = method.run(journal)
            except InputError as error:
                # Only at a pick can the editor offer the way back.
                assert all(".picks." in problem.where for problem in error.problems)  # noqa: PT017
                continue
            assert "manual_pick" in {finding.code for finding in result.findings}
            assert (pick.specimen, pick.key) in {
                (handle.specimen, handle.pick) for chart in result.charts for handle in chart.handles
            }


def test_what_the_advice_fills_in_is_no_error(method):
    facts = {"soil_type": "loam", "i_p_pct": 14, "i_l": 0.3, "e": 0.7, "s_r": 0.9, "rho_g_cm3": 1.95, "depth_m": 4}
    journal = {"method": method.name, "params": method.inherited({}, facts), "specimens": []}
    journal["specimens"] = [{"params": {}, "readings": {}} for _ in range(method.specimen_count)]
    for advice in method.run(journal).advice:
        for path, value in advice.fills.items():
            *owners, key = path.split(".")
            while owners[0] == "specimens" and len(journal["specimens"]) <= int(owners[1]):
                journal["specimens"].append({"params": {}, "readings": {}})
            holder = journal["params"] if owners == ["params"] else journal["specimens"][int(owners[1])][owners[2]]
            holder[key] = value
    assert method.run(journal).findings

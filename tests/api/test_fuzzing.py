import pytest

from .fuzzing import Fuzzer

# Each operation takes most of a second to prepare, so the rest are left to tests/deployment.
BUSIEST = {
    *("update_site", "create_borehole", "replace_strata", "create_samples", "update_sample", "list_samples"),
    *("save_journal", "append_readings", "list_results", "create_order", "set_import_choices", "issue_protocol"),
}


@pytest.mark.slow
def test_no_request_ends_in_a_server_error(lab, api):
    fuzzer = Fuzzer(lab, seed=1)
    for name in sorted(BUSIEST):
        fuzzer.run(fuzzer.schema.find_operation_by_id(name), 4)
    assert min(fuzzer.statuses[status] for status in (200, 400)) > 5, fuzzer.statuses

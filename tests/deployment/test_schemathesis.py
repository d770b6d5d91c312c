import pytest
from schemathesis import GenerationMode

from ..api.conftest import api  # noqa: F401
from ..api.fuzzing import Fuzzer


@pytest.mark.usefixtures("api")
@pytest.mark.parametrize(("mode", "examples"), [(GenerationMode.POSITIVE, 10), (GenerationMode.NEGATIVE, 4)])
def test_no_request_ends_in_a_server_error(lab, mode, examples):
    fuzzer, failures = Fuzzer(lab, seed=2), []
    for operation in fuzzer.operations():
        try:
            fuzzer.run(operation, examples if operation.body or operation.query else 2, mode)
        except (Exception, BaseExceptionGroup) as error:
            error.add_note(operation.label)
            failures.append(error)
    if failures:
        raise BaseExceptionGroup("operations that failed", failures)
    print(fuzzer.statuses)
    assert fuzzer.statuses[200 if mode is GenerationMode.POSITIVE else 400] > 100

import pytest

from labtests.gost.journal import InputError
from labtests.gost.methods import calculate


def codes(result):
    return {finding.code for finding in result.findings}


def refusal(journal):
    """The messages of a refused journal, by place."""
    with pytest.raises(InputError) as caught:
        calculate(journal)
    return {problem.where: problem.message for problem in caught.value.problems}

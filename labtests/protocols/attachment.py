"""The data that travel inside a protocol's PDF, so that its numbers can be reproduced from the file alone.

Nothing here needs Django: `gruntweb calc` has no database.
"""

import json
from collections.abc import Mapping
from typing import Any

NAME = "journal.json"
FORMAT = "gruntweb-protocol"
VERSION = 1


def build(contents: Mapping[str, Any]) -> bytes:
    """From a protocol's frozen contents."""
    data = {"format": FORMAT, "version": VERSION, "number": contents["issue"]["number"]}
    if "tests" in contents:
        data["tests"] = list(map(_test, contents["tests"]))
    else:
        data["inputs"] = contents["inputs"]
    data["history"] = contents["history"]
    return json.dumps(data, ensure_ascii=False, allow_nan=False).encode()


def _test(test: Mapping[str, Any]) -> dict[str, Any]:
    journal, result = test["journal"], test["result"]
    return {
        "sample": test["sample"]["number"],
        "test": test["test"]["number"],
        "method_version": test["method"]["version"],
        "journal": journal | {"params": journal["params"] | test["inherited"]},
        "result": {
            "values": result["values"],
            "specimens": [{"values": part["values"]} for part in result["specimens"]],
        },
    }

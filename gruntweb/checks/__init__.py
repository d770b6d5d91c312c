"""What `gruntweb check` looks at. Each check yields what it finds wrong."""

from collections.abc import Callable, Iterable
from typing import NamedTuple


class Found(NamedTuple):
    """A fault stops work or casts doubt on data. Anything else is a remark."""

    text: str
    fault: bool = True


Check = Callable[[], Iterable[Found]]

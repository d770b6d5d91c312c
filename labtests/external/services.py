from projects.accounts.models import User
from projects.accounts.rights import Right, require, service
from projects.accounts.scope import find
from projects.models import Sample

from .models import ExternalResult


@service
def remove(user: User, result_id: int) -> Sample:
    """Its values stay in the sample's history."""
    result = find(user, ExternalResult, result_id, lock=True)
    require(user, Right.ENTER_DATA)
    result.delete()
    return result.sample

from collections import defaultdict

from rest_framework.decorators import api_view
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from projects.accounts.rights import Right, require
from projects.web.api import user_of

from .question import ask
from .search import Search


@api_view(["GET"])
def ids(request: Request) -> Response:
    """All the samples that match, by site."""
    user = user_of(request)
    require(user, Right.VIEW_RECORDS)
    question = ask(user, request.query_params)
    if question.errors:
        raise ValidationError(question.errors)
    by_site = defaultdict(list)
    for site, sample in Search(user, question).samples.order_by("pk").values_list("site", "pk"):
        by_site[site].append(sample)
    return Response({"sites": by_site})

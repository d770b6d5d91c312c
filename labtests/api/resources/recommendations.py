from pydantic import Field

from projects.accounts.models import User
from projects.accounts.rights import Right
from projects.accounts.scope import find, visible
from projects.models import Element

from ...documents import models, recommending
from ...gost.catalogue import CATALOGUE, pack, unpack
from .. import versions
from ..errors import blaming
from ..operations import operation
from ..paging import Page, Paged, each
from ..shapes import Id, In, Out, Patch, Versioned, fill


class NewRecommendation(In):
    element: Id
    code: str = Field(max_length=40)
    conditions: dict[str, str] = Field({}, description="Of a row of the summary; empty for a value not from tests.")
    value: float
    reason: str = Field(max_length=1000)


class RecommendationPatch(Patch):
    value: float = 0
    reason: str = Field("", max_length=1000)


class Recommendation(Out):
    id: int
    version: str
    element: int
    code: str
    conditions: dict[str, str]
    value: float
    unit: str
    reason: str
    author: int


class RecommendationQuery(Paged):
    lookups = {"site": "element__site", "element": "element"}
    site: Id | None = None
    element: Id | None = None


@operation("GET recommendations/")
def list_recommendations(user: User, query: RecommendationQuery) -> Page[Recommendation]:
    """The values that engineers propose for design"""
    return query.of(visible(user, models.Recommendation), each(get_recommendation))


@operation("POST recommendations/", Right.MANAGE_ELEMENTS, status=201)
def create_recommendation(user: User, body: NewRecommendation) -> Recommendation:
    """Recommend a value"""
    record = fill(user, models.Recommendation(conditions=pack(body.conditions)), body.given("conditions"))
    with blaming("code"):
        return get_recommendation(recommending.recommend(user, record))


@operation("GET recommendations/<int:id>/")
def get_recommendation(record: models.Recommendation) -> Recommendation:
    """A recommended value"""
    return Recommendation.of(record, conditions=unpack(record.conditions), unit=CATALOGUE[record.code].unit)


@operation("PATCH recommendations/<int:id>/", Right.MANAGE_ELEMENTS)
def update_recommendation(user: User, record: models.Recommendation, body: RecommendationPatch) -> Recommendation:
    """Change it"""
    find(user, Element, record.element_id, lock=True)  # first, as the service takes it
    record = fill(user, versions.unchanged(user, record, body.version), body.given())
    return get_recommendation(recommending.recommend(user, record))


@operation("DELETE recommendations/<int:id>/", Right.MANAGE_ELEMENTS)
def delete_recommendation(user: User, record: models.Recommendation, query: Versioned) -> None:
    """Withdraw it"""
    recommending.withdraw(user, versions.unchanged(user, record, query.version).pk)

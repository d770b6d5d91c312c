from pydantic import Field

from projects import models, services
from projects.accounts.models import User
from projects.accounts.rights import Right
from projects.accounts.scope import visible

from .. import versions
from ..operations import operation
from ..paging import Page, Searched, each
from ..shapes import Id, In, Out, Patch, Versioned, fill


class ElementFields(In):
    name: str = Field("", max_length=40)
    description: str = Field("", max_length=1000)


class NewElement(ElementFields):
    site: Id
    name: str = Field(max_length=40)


class ElementPatch(ElementFields, Patch):
    pass


class Element(Out):
    id: int
    version: str
    site: int
    name: str
    description: str


class ElementQuery(Searched):
    lookups = {"site": "site"}
    site: Id | None = None


@operation("GET elements/")
def list_elements(user: User, query: ElementQuery) -> Page[Element]:
    """Engineering-geological elements"""
    return query.of(visible(user, models.Element), each(Element.of))


@operation("POST elements/", Right.MANAGE_ELEMENTS, status=201)
def create_element(user: User, body: NewElement) -> Element:
    """Add an element"""
    return Element.of(services.save(user, fill(user, models.Element(), body.given())))


@operation("GET elements/<int:id>/")
def get_element(element: models.Element) -> Element:
    """An element"""
    return Element.of(element)


@operation("PATCH elements/<int:id>/", Right.MANAGE_ELEMENTS)
def update_element(user: User, element: models.Element, body: ElementPatch) -> Element:
    """Change an element"""
    return Element.of(services.save(user, fill(user, versions.unchanged(user, element, body.version), body.given())))


@operation("DELETE elements/<int:id>/", Right.MANAGE_ELEMENTS)
def delete_element(user: User, element: models.Element, query: Versioned) -> None:
    """Delete an element that has no samples or strata"""
    services.delete(user, versions.unchanged(user, element, query.version))

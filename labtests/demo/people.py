"""One account for each role. They are named after their roles: the demonstration has no people in it."""

from projects.accounts.models import Role, User, operator
from projects.accounts.services import save_user
from projects.models import Client

PREFIX = "demo-"


def create(client: Client, passwords: dict[str, str]) -> dict[str, User]:
    users = {}
    for role in Role:
        user = User(
            username=PREFIX + role.value,
            full_name=f"Демо-{role.label.lower().removesuffix(' лаборатории')}",
            position=role.label,
            role=role,
            client=client if role == Role.CLIENT else None,
        )
        users[role.value] = save_user(operator(), user, passwords[role.value])
    return users

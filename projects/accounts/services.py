from django.conf import settings
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.utils.crypto import constant_time_compare, salted_hmac

from ..models import Laboratory
from .models import Role, User
from .rights import Right, require, service


@service
def save_user(actor: User, user: User, password: str = "") -> User:
    """Create or change a user. A blank password keeps the present one."""
    require(actor, Right.MANAGE_USERS)
    if user.pk is not None and user.pk == actor.pk and (user.role != Role.ADMIN or not user.is_active):
        raise ValidationError("Нельзя лишить прав самого себя: это должен сделать другой администратор.")
    if password or user.pk is None:
        try:
            validate_password(password, user)
        except ValidationError as error:
            raise ValidationError({"new_password": error.messages}) from None
        user.set_password(password)
    user.full_clean()
    user.save()
    if user.role != Role.ENGINEER:
        user.memberships.all().delete()
    return user


def setup_token() -> str | None:
    """The secret part of the address where the first administrator is created, for as long as there are no users."""
    if User.objects.exists():
        return None
    return salted_hmac("first administrator", "", settings.SECRET_KEY, algorithm="sha256").hexdigest()


def is_setup_token(token: str) -> bool:
    expected = setup_token()
    return expected is not None and constant_time_compare(token, expected)


@service
def create_first_admin(actor: User, user: User, password: str) -> User:
    Laboratory.load(lock=True)
    if User.objects.exists():
        raise ValidationError("Администратор уже создан.")
    user.role = Role.ADMIN
    return save_user(actor, user, password)

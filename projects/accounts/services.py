from django.conf import settings
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.utils.crypto import constant_time_compare, salted_hmac

from ..models import Laboratory
from .models import Role, User
from .rights import Right, require, service


def set_password(user: User, password: str) -> None:
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise ValidationError({"new_password": error.messages}) from None
    user.set_password(password)


@service
def save_user(actor: User, user: User, password: str = "") -> User:
    """Create or change a user. A blank password keeps the present one, and leaves a new user to be invited."""
    require(actor, Right.MANAGE_USERS)
    if user.pk is not None and user.pk == actor.pk and (user.role != Role.ADMIN or not user.is_active):
        raise ValidationError("Нельзя лишить прав самого себя: это должен сделать другой администратор.")
    if password:
        set_password(user, password)
    elif user.pk is None:
        user.set_unusable_password()
    user.full_clean()
    user.save()
    if user.role != Role.ENGINEER:
        user.memberships.all().delete()
    return user


@service
def change_password(user: User, password: str) -> User:
    """The caller has confirmed who the user is."""
    current = User.objects.select_for_update(no_key=True).get(pk=user.pk)
    set_password(current, password)
    current.save()
    return current


@service
def choose_notices(user: User, wanted: bool) -> None:
    current = User.objects.select_for_update(no_key=True).get(pk=user.pk)
    current.wants_notices = wanted
    current.save()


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
    set_password(user, password)
    return save_user(actor, user)

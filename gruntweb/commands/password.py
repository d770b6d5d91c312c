import secrets
import sys
from argparse import Namespace

from django.core.exceptions import ValidationError

from .database import with_database


@with_database
def password(arguments: Namespace) -> int:
    from projects.accounts import factor, lockout
    from projects.accounts.models import User, operator
    from projects.accounts.services import save_user

    user = User.objects.filter(username=User.normalize_username(arguments.username)).first()
    if user is None:
        raise ValidationError(f"Пользователя «{arguments.username}» нет.")
    new = secrets.token_urlsafe(12)
    save_user(operator(), user, new)
    lockout.lift(user)
    if factor.remove(operator(), user):
        print("Второй фактор отключён: пользователю нужно включить его заново.", file=sys.stderr)
    print(new)
    return 0

from argparse import Namespace

from django.conf import settings
from django.utils.crypto import salted_hmac

from .database import with_database
from .serve import run_server


@with_database
def demo(arguments: Namespace) -> int:
    from labtests import demo, jobs
    from labtests.demo.people import PREFIX
    from projects.accounts.models import Role

    # Derived from the installation's secret: different everywhere, and the same at each start.
    passwords = {
        role.value: salted_hmac("demo password", role.value, settings.SECRET_KEY, algorithm="sha256").hexdigest()[:14]
        + "g"
        for role in Role
    }
    print("Готовим объект DEMO с синтетическими данными. В первый раз это займёт одну-две минуты.", flush=True)
    with jobs.inline():
        demo.load(passwords)
    print(f"\n{'Роль':<26}{'Логин':<18}Пароль")
    for role in Role:
        print(f"{role.label:<26}{PREFIX + role.value:<18}{passwords[role.value]}")
    print(flush=True)
    return 0 if arguments.no_serve else run_server(arguments.host, arguments.port)

"""Changes to users that must not lock everybody out."""

from django.db import transaction

from config.accounts.models import User
from equipment import locks
from equipment.access import Role
from equipment.phrases import Refusal


@transaction.atomic
def save_first_administrator(user: User) -> None:
    locks.serialise("users")
    if User.objects.exists():
        raise Refusal("This site has been set up already. Sign in.")
    user.role = Role.ADMIN
    user.save()


@transaction.atomic
def save_user(user: User) -> None:
    locks.serialise("users")
    user.save()
    if not User.objects.filter(role=Role.ADMIN, is_active=True).exists():
        raise Refusal("The site needs at least one active administrator.")

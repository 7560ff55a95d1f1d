from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError

from config.accounts.models import MOST_TOKEN_DAYS, User, expiry_after, issue_token
from equipment.management.base import ResursCommand


class Command(ResursCommand):
    help = "Print a new API token for a user."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name")
        parser.add_argument("--days", type=int, help="expire after this many days")

    def handle(self, *, name: str, days: int | None, **options: Any) -> None:
        user = User.objects.filter(username=name, is_active=True).first()
        if user is None:
            raise CommandError(f"There is no active user “{name}”. Add one with `resurs adduser`.")
        if days is not None and not 0 < days <= MOST_TOKEN_DAYS:
            raise CommandError(f"--days must be from 1 to {MOST_TOKEN_DAYS}.")
        self.stdout.write(issue_token(user, expires=expiry_after(days)))

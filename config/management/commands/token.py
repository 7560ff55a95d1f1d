from argparse import ArgumentParser
from datetime import timedelta
from typing import Any

from django.core.management import CommandError
from django.utils import timezone

from config.accounts.models import User, issue_token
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
        if days is not None and not 0 < days <= 36_500:
            raise CommandError("--days must be from 1 to 36500.")
        expires = timezone.now() + timedelta(days=days) if days else None
        self.stdout.write(issue_token(user, expires=expires))

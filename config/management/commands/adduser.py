import os
import sys
from argparse import ArgumentParser
from getpass import getpass
from typing import Any

from django.contrib.auth.password_validation import validate_password
from django.core.management import CommandError

from config.accounts.models import User
from equipment.access import Role
from equipment.management.base import ResursCommand


class Command(ResursCommand):
    help = "Add a user. The password comes from a prompt or RESURS_PASSWORD."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name")
        parser.add_argument("--role", required=True, choices=Role.values)
        parser.add_argument("--email", default="", help="where the daily digest goes")

    def handle(self, *, name: str, role: str, email: str, **options: Any) -> None:
        user = User(username=name, role=role, email=email)
        user.full_clean(exclude=["password"])
        password = os.environ.get("RESURS_PASSWORD") or self._ask(role)
        if password is not None:
            validate_password(password, user)
        user.set_password(password)
        user.save()
        self.stdout.write(f"Added {name} as {role}.")

    def _ask(self, role: str) -> str | None:
        if not sys.stdin.isatty():
            if role == Role.INTEGRATION:  # It needs a token, and may do without a sign-in.
                return None
            raise CommandError("There is no terminal to ask for a password. Set RESURS_PASSWORD.")
        password = getpass("Password: ")
        if password != getpass("Password again: "):
            raise CommandError("The passwords differ.")
        return password

"""What every Resurs command does: upgrade the database first, and report bad input plainly."""

from argparse import ArgumentTypeError
from collections.abc import Callable, Mapping
from datetime import date
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.management import BaseCommand, CommandError, CommandParser
from django.utils import translation
from django.utils.module_loading import import_string
from pydantic_core import to_json

from equipment import journal
from equipment.phrases import Phrase, Refusal
from equipment.records import describe


class ResursCommand(BaseCommand):
    requires_system_checks: list[str] = []
    suppressed_base_arguments = {
        "--force-color", "--no-color", "--pythonpath", "--settings", "--traceback", "--verbosity",
        "--version",
    }  # fmt: skip
    upgrades_database = True

    def create_parser(self, prog_name: str, subcommand: str, **kwargs: Any) -> CommandParser:
        # The demo is kept apart before any parsing, so “--dem” would put it into the real site.
        # And a flag that is added later would break the scripts that shorten another.
        return super().create_parser(prog_name, subcommand, allow_abbrev=False, **kwargs)

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            if self.upgrades_database:
                import_string(settings.DATABASE_UPGRADE)()
            with journal.acting_as("command line"):
                return super().execute(*args, **options)
        except Refusal as error:
            raise CommandError(str(error)) from None
        except ValidationError as error:
            raise CommandError(describe(error)) from None

    def announce(self, line: str) -> None:
        """For a command that goes on running, whose output may be a pipe."""
        self.stdout.write(line)
        self.stdout.flush()

    @translation.override("en")
    def emit(
        self, result: Any, output: Path | None, writers: Mapping[str, Callable[[], bytes]]
    ) -> None:
        """JSON to standard output, or to `output` in the format of its extension.

        Programs read it, so it is the same whatever the site's language.
        """
        if output is None:
            self.stdout.write(_as_json(result))
        elif (extension := output.suffix.lower().lstrip(".")) == "json":
            output.write_text(_as_json(result) + "\n", encoding="utf-8")
        else:
            output.write_bytes(writers[extension]())


def day(text: str) -> date:
    """An argument type."""
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError(f"“{text}” is not a date. Write it as 2026-12-31.") from None


def output_file(*extensions: str) -> Callable[[str], Path]:
    """An argument type that refuses a file we could not write, before any work is done."""

    def parse(text: str) -> Path:
        path = Path(text)
        if path.suffix.lower().lstrip(".") not in extensions:
            raise ArgumentTypeError(f"{text}: the name must end in .{', .'.join(extensions)}")
        if not path.parent.is_dir():
            raise ArgumentTypeError(f"{text}: there is no folder {path.parent}")
        return path

    return parse


def _as_json(result: Any) -> str:
    def plain(value: Any) -> str:
        if isinstance(value, Phrase):
            return str(value)
        raise TypeError(f"{type(value).__name__} has no JSON form")

    # The standard library indents in pure Python, which takes a second for 10,000 parts.
    return to_json(result, indent=2, inf_nan_mode="null", fallback=plain).decode()

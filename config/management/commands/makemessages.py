"""Replaces Django's command, which knows neither phrases nor the example plant's sheets."""

import re
import subprocess
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import polib
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils.translation.template import templatize

from config.starting import machines

_ROOT = Path(__file__).resolve().parents[3]
_FOLDERS = ("equipment", "reliability", "maintenance", "config", "templates", "locale")
_KEYWORDS = (
    "gettext_noop",
    "gettext_lazy",
    "ngettext_lazy:1,2",
    "pgettext:1c,2",
    "pgettext_lazy:1c,2",
    "npgettext:1c,2,3",
    "npgettext_lazy:1c,2,3",
    "Phrase",
    "Refusal",
)
_KIND_OF_REFUSAL = re.compile(r"^class (\w+)\(Refusal\)", re.MULTILINE)


class Command(BaseCommand):
    help = "For developers: bring new strings into the catalogues, and list those to translate."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("-a", "--all", action="store_true", help="Every language, as always.")

    def handle(self, **options: Any) -> None:
        paths = sorted(_ROOT.glob("locale/*/LC_MESSAGES/django.po"))
        if not paths:
            raise CommandError("There are no catalogues here. Run this in a checkout.")
        found = extract()
        for path in paths:
            catalogue = _updated(polib.pofile(str(path)), found)
            catalogue.save(str(path), newline="\n")
            missing = [entry for entry in catalogue if not entry.translated()]
            for entry in missing:
                self.stdout.write(entry.msgid)
            self.stdout.write(f"{path.relative_to(_ROOT)}: {len(missing)} to translate")


def extract() -> polib.POFile:
    """Every marked string, in the order of the source, so that a page's strings stay together."""
    sources = dict(_sources())
    keywords = [*_KEYWORDS, *_KIND_OF_REFUSAL.findall("\n".join(sources.values()))]
    command = ["xgettext", "--language=Python", "--from-code=UTF-8", "--add-comments=Translators"]
    command += ["--output=-", *(f"--keyword={keyword}" for keyword in keywords), *sources]
    with TemporaryDirectory() as folder:
        for name, text in sources.items():
            Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
            Path(folder, name).write_text(text, encoding="utf-8")
        try:
            done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")
        except FileNotFoundError:
            raise CommandError("There is no xgettext. Install GNU gettext.") from None
    if done.returncode:
        raise CommandError(done.stderr)
    return polib.pofile(done.stdout)


def _sources() -> Iterator[tuple[str, str]]:
    """Names and texts, all as Python."""
    for path in (path for folder in _FOLDERS for path in sorted((_ROOT / folder).rglob("*"))):
        name = path.relative_to(_ROOT).as_posix()
        if path.suffix == ".py":
            yield name, path.read_text(encoding="utf-8")
        elif path.suffix in (".html", ".txt"):
            yield name, templatize(path.read_text(encoding="utf-8"), origin=name)
    yield "example-plant", "\n".join(f"gettext({text!r})" for text in machines.texts())


def _updated(old: polib.POFile, found: polib.POFile) -> polib.POFile:
    """Without locations, wrapping or old entries, so that a diff shows only what changed."""
    known = {(entry.msgctxt, entry.msgid, entry.msgid_plural): entry for entry in old}
    forms = int(re.findall(r"nplurals=(\d+)", old.metadata["Plural-Forms"])[0])
    new = polib.POFile(wrapwidth=0)
    new.header, new.metadata = old.header, old.metadata
    for source in found:
        entry = known.get((source.msgctxt, source.msgid, source.msgid_plural)) or polib.POEntry(
            msgctxt=source.msgctxt,
            msgid=source.msgid,
            msgid_plural=source.msgid_plural,
            msgstr_plural=dict.fromkeys(range(forms), "") if source.msgid_plural else {},
        )
        entry.comment = source.comment
        # No format flags: xgettext takes "80 % band" for a format. The tests check placeholders.
        entry.flags = ["fuzzy"] if entry.fuzzy else []
        new.append(entry)
    return new

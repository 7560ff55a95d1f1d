"""Compiled catalogues are not in Git, and an installed one may be older than its source."""

from pathlib import Path

import polib

SOURCES = Path(__file__).parents[1] / "locale"


def compile_catalogues(folder: Path) -> Path:
    for source in SOURCES.rglob("*.po"):
        compiled = folder / source.relative_to(SOURCES).with_suffix(".mo")
        compiled.parent.mkdir(parents=True, exist_ok=True)
        polib.pofile(str(source)).save_as_mofile(str(compiled))
    return folder

"""The data folder: the SQLite database, the secret key, uploads and locks."""

import os
import secrets
from pathlib import Path

from filelock import FileLock


def data_dir() -> Path:
    if chosen := os.environ.get("RESURS_DATA_DIR"):
        return Path(chosen).expanduser().resolve()
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share") / "resurs"


def secret_key(folder: Path) -> str:
    """Made on first use, and readable by its owner alone."""
    path = folder / "secret_key"
    with FileLock(folder / "secret_key.lock"):
        if not path.exists() or not path.read_text().strip():
            path.touch(mode=0o600)
            path.write_text(secrets.token_urlsafe(50))
        return path.read_text().strip()

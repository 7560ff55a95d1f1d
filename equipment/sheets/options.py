"""What the user may tell a load that the files themselves do not."""

from dataclasses import dataclass, field, replace
from typing import Any

NO_KIND = "none"
"""The kind of a sheet that is to be left out."""


@dataclass(frozen=True)
class Options:
    """Empty means “find out from the file”."""

    kind: str = ""
    encoding: str = ""
    separator: str = ""
    decimal: str = ""  # "point" or "comma"
    dates: str = ""  # "dmy", "mdy" or "ymd"
    # {header in the file: our column, or "" to leave it out}
    columns: dict[str, str] = field(default_factory=dict)
    # {our column: {value in the file, or "*" for any other: our value}}
    values: dict[str, dict[str, str]] = field(default_factory=dict)
    # {our column: its value wherever the file gives none}
    defaults: dict[str, str] = field(default_factory=dict)
    skip_bad_rows: bool = False
    create_assets: bool = False
    # {a sheet's place: the options that hold for it instead}
    sheets: dict[str, "Options"] = field(default_factory=dict)

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Options":
        sheets = {place: cls(**own) for place, own in stored.get("sheets", {}).items()}
        return replace(cls(**stored), sheets=sheets)

    def of(self, place: str) -> "Options":
        return self.sheets.get(place, self)

"""What the user may tell a load that the files themselves do not."""

from dataclasses import dataclass, field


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
    # {our column: {value in the file: our value}}
    values: dict[str, dict[str, str]] = field(default_factory=dict)
    # {our column: its value wherever the file gives none}
    defaults: dict[str, str] = field(default_factory=dict)
    skip_bad_rows: bool = False
    create_assets: bool = False

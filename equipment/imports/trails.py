"""What a load wrote, as JSON and back. Ids are kept as runs, since a million may be in one."""

import json
from typing import Any

from django.db.models import Field

from equipment.sheets.kinds import KINDS
from equipment.sheets.report import Trail


def pack(trails: dict[str, Trail]) -> dict[str, Any]:
    return {
        name: {
            "created": runs(trail.created),
            "updated": json.loads(json.dumps(trail.updated, default=str)),
        }
        for name, trail in trails.items()
    }


def unpack(stored: dict[str, Any]) -> dict[str, Trail]:
    """In the order in which the kinds load."""
    trails = {}
    for name in filter(stored.__contains__, KINDS):
        fields = KINDS[name].fields
        created = [pk for first, last in stored[name]["created"] for pk in range(first, last + 1)]
        updated = {
            int(pk): {
                column: (_revive(fields[column], before), _revive(fields[column], after))
                for column, (before, after) in changed.items()
            }
            for pk, changed in stored[name]["updated"].items()
        }
        trails[name] = Trail(created, updated)
    return trails


def runs(ids: list[int]) -> list[list[int]]:
    """[first, last] of each run of consecutive ids."""
    found: list[list[int]] = []
    for pk in sorted(ids):
        if found and found[-1][1] == pk - 1:
            found[-1][1] = pk
        else:
            found.append([pk, pk])
    return found


def _revive(field: Field, value: Any) -> Any:
    return tuple(value) if field.many_to_many else field.to_python(value)

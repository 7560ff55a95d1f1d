"""The kinds of sheet, in the order in which they load. An app above adds its own when it starts:

KINDS["stock"] = Kind("stock", Stock, required=("type", "quantity"), store=upsert)
"""

from functools import partial

from equipment.models import Asset, Event, PartType, Reading, Stop
from equipment.sheets import history, register
from equipment.sheets.batches import Kind

KINDS = {
    kind.name: kind
    for kind in (
        Kind("types", PartType, ("code", "name"), register.store_types, touch=register.touch_types),
        Kind("assets", Asset, ("code", "name"), register.store_assets, touch=register.touch_assets),
        Kind(
            "readings",
            Reading,
            ("asset", "date", "quantity", "value"),
            history.store,
            check=history.check_readings,
            touch=partial(history.touch, Reading),
            extras=("unit", "part"),
        ),
        Kind(
            "events",
            Event,
            ("asset", "date", "kind"),
            history.store,
            touch=partial(history.touch, Event),
            extras=("part",),
        ),
        Kind(
            "stops",
            Stop,
            ("asset", "start", "end", "kind"),
            history.store,
            check=history.check_stops,
        ),
    )
}

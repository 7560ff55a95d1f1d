from django.apps import AppConfig


class MaintenanceConfig(AppConfig):
    name = "maintenance"

    def ready(self) -> None:
        from equipment import hooks
        from equipment.sheets.batches import Kind
        from equipment.sheets.kinds import KINDS
        from equipment.sheets.upserts import upsert
        from maintenance.orders.completing import guard_event
        from maintenance.orders.tasks import follow_the_register
        from maintenance.spares.models import Stock

        KINDS["stock"] = Kind("stock", Stock, ("type", "quantity"), upsert)
        hooks.event_guards.append(guard_event)
        hooks.when_stale.append(follow_the_register)

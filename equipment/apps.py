from importlib import import_module

from django.apps import AppConfig


class EquipmentConfig(AppConfig):
    name = "equipment"

    def import_models(self) -> None:
        super().import_models()
        for feature in ("imports", "recording"):
            import_module(f"equipment.{feature}.models")

    def ready(self) -> None:
        from equipment import wording

        wording.put_phrases_in_the_readers_language()

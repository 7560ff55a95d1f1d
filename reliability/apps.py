from django.apps import AppConfig


class ReliabilityConfig(AppConfig):
    name = "reliability"

    def ready(self) -> None:
        from equipment import hooks
        from reliability.assessments import forecasts, tasks
        from reliability.maths.life_models import LIFE_MODELS

        hooks.life_models.update({name: model.parameters for name, model in LIFE_MODELS.items()})
        hooks.life_model_labels.update({name: model.label for name, model in LIFE_MODELS.items()})
        hooks.reading_doubts.append(forecasts.doubt)
        hooks.when_stale.append(tasks.wake)

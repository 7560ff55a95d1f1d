from typing import cast

from django.apps import AppConfig


class ReliabilityConfig(AppConfig):
    name = "reliability"

    def ready(self) -> None:
        from equipment import hooks
        from reliability import input_forms
        from reliability.assessments import forecasts, tasks
        from reliability.maths.life_models import LIFE_MODELS

        for name, model in LIFE_MODELS.items():
            hooks.life_models[name] = cast(hooks.Parameters, model.parameters)
            hooks.life_model_labels[name] = model.label
        hooks.choice_labels.update(input_forms.WORDS)
        hooks.reading_doubts.append(forecasts.doubt)
        hooks.batch_doubts.append(forecasts.doubts)
        hooks.when_stale.append(tasks.wake)

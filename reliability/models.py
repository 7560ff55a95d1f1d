"""Each feature keeps its own models. Importing them here registers them with Django."""

import reliability.assessments.models
import reliability.learning.models
import reliability.studies.models  # noqa: F401

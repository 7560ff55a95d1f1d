"""Each feature keeps its own models. Importing them here registers them with Django."""

import config.accounts.models
import config.integration.models  # noqa: F401

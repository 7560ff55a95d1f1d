"""Each feature keeps its own models. Importing them here registers them with Django."""

import maintenance.dashboards.models
import maintenance.exports.models
import maintenance.orders.models
import maintenance.plans.models
import maintenance.savings.models
import maintenance.spares.models
import maintenance.strategies.models  # noqa: F401

from django.urls import include, path

PAGES = [
    "config.accounts",
    "config.integration",
    "config.monitoring",
    "config.starting",
    "maintenance.dashboards",
    "maintenance.exports",
    "maintenance.orders",
    "maintenance.plans",
    "maintenance.savings",
    "maintenance.spares",
    "maintenance.strategies",
    "reliability.assessments",
    "reliability.calculators",
    "reliability.editing",
    "reliability.learning",
    "reliability.studies",
    "equipment.imports",
    "equipment.recording",
    "equipment.register",
    "equipment.web",
]

API = [
    "equipment.api.urls",
    "reliability.assessments.api",
    "reliability.calculators.api",
    "reliability.learning.api",
    "maintenance.plans.api",
    "maintenance.orders.api",
    "maintenance.spares.api",
    "config.integration.api",
]

handler500 = "config.monitoring.views.server_error"

urlpatterns = [
    path("api/v1/", include(([path("", include(module)) for module in API], "api"))),
    *(path("", include(f"{feature}.urls")) for feature in PAGES),
]

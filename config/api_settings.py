"""The settings of the API and its schema."""

MIDDLEWARE = [
    "config.integration.middleware.api_conventions",
    "config.integration.idempotency.Idempotency",
]

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["config.accounts.authentication.BearerAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["equipment.api.permissions.HasAbility"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": ["equipment.api.parsing.Parser"],
    "DEFAULT_PAGINATION_CLASS": "equipment.api.paging.Paging",
    "DEFAULT_FILTER_BACKENDS": ["equipment.api.filters.Backend"],
    "DEFAULT_SCHEMA_CLASS": "equipment.api.schema.Schema",
    "DEFAULT_THROTTLE_CLASSES": ["config.integration.throttling.TokenRate"],
    "DEFAULT_METADATA_CLASS": None,
    "EXCEPTION_HANDLER": "equipment.api.problems.as_problem",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}

SPECTACULAR_SETTINGS = {
    "TITLE": "Resurs",
    "VERSION": "1",
    "DESCRIPTION": (
        "A plant's register and history go in; remaining lives, plans and work orders come out.\n\n"
        "Send `Authorization: Bearer TOKEN`. A token acts with its user's role. A list as the body "
        "of a POST is one batch, written whole or not at all. Errors are RFC 9457 problem details."
    ),
    "SCHEMA_PATH_PREFIX": "/api/v1/",
    "COMPONENT_SPLIT_REQUEST": True,
    # Choices stay with their fields: as components, every `kind` and `status` would need a name.
    "POSTPROCESSING_HOOKS": [],
    "SERVE_INCLUDE_SCHEMA": False,
}

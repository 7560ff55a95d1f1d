"""The settings of the API and its schema."""

MIDDLEWARE: list[str] = []

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["config.accounts.authentication.BearerAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["equipment.api.permissions.HasAbility"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": ["equipment.api.parsing.Parser"],
    "DEFAULT_PAGINATION_CLASS": "equipment.api.paging.Paging",
    "DEFAULT_FILTER_BACKENDS": ["equipment.api.filters.Backend"],
    "DEFAULT_SCHEMA_CLASS": "equipment.api.schema.Schema",
    "EXCEPTION_HANDLER": "equipment.api.problems.as_problem",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}

SPECTACULAR_SETTINGS = {
    "TITLE": "Resurs",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1/",
    "COMPONENT_SPLIT_REQUEST": True,
    # Choices stay with their fields: as components, every `kind` and `status` would need a name.
    "POSTPROCESSING_HOOKS": [],
    "SERVE_INCLUDE_SCHEMA": False,
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
}

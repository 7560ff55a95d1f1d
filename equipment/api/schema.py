from drf_spectacular.openapi import AutoSchema


class Schema(AutoSchema):
    """How a view is described in OpenAPI."""

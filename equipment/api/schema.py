"""Adds to each route's description what all routes share: errors, headers and batches."""

from http import HTTPStatus
from typing import Any

from drf_spectacular.openapi import AutoSchema
from rest_framework import serializers
from rest_framework.permissions import SAFE_METHODS

from equipment.api.batches import MOST_ROWS
from equipment.api.problems import MEDIA_TYPE
from equipment.api.serializers import takes_null_as_blank
from equipment.api.views import ReadViewSet, RecordViewSet

_READ_ERRORS = (400, 401, 403, 404, 406, 429)
_WRITE_ERRORS = (*_READ_ERRORS, 409, 412, 413, 415, 422)
_ETAG = {"ETag": {"schema": {"type": "string"}, "description": "Send it back as If-Match."}}
_IF_MATCH = {
    "in": "header",
    "name": "If-Match",
    "schema": {"type": "string"},
    "description": "The ETag that you read. If the record has changed since: 412.",
}
_IDEMPOTENCY_KEY = {
    "in": "header",
    "name": "Idempotency-Key",
    "schema": {"type": "string", "minLength": 1, "maxLength": 255},
    "description": "A repeat with the same key gets the first answer again.",
}


class FaultSerializer(serializers.Serializer[Any]):
    row = serializers.IntegerField(allow_null=True, help_text="In a batch, counted from 1.")
    field = serializers.CharField(allow_blank=True)
    pointer = serializers.CharField(help_text="The same place as a JSON Pointer.")
    detail = serializers.CharField()


class ProblemSerializer(serializers.Serializer[Any]):
    """Problem details, as in RFC 9457."""

    type = serializers.CharField()
    title = serializers.CharField()
    status = serializers.IntegerField()
    detail = serializers.CharField()

    def get_fields(self) -> dict[str, Any]:
        # Declared here, since a serializer has an `errors` of its own.
        return super().get_fields() | {"errors": FaultSerializer(many=True)}


class Schema(AutoSchema):
    def get_operation(self, *args: Any, **kwargs: Any) -> Any:
        operation = super().get_operation(*args, **kwargs)
        if operation:
            self._add_headers(operation)
            if isinstance(self.view, RecordViewSet) and self.view.action == "create":
                _allow_batches(operation)
            self._add_errors(operation["responses"])
        return operation

    def _map_serializer_field(
        self, field: Any, direction: Any, bypass_extensions: bool = False
    ) -> Any:
        schema = super()._map_serializer_field(field, direction, bypass_extensions)
        if not schema or not schema.get("nullable"):
            return schema
        if direction == "response" and takes_null_as_blank(field):
            del schema["nullable"]
        if None in schema.get("enum", ()):
            schema["enum"] = [choice for choice in schema["enum"] if choice is not None]
            if "nullable" in schema:
                # Generators make three classes of a nullable enum, and one of this.
                choices = {key: schema.pop(key) for key in ("type", "enum") if key in schema}
                schema["oneOf"] = [choices, {"enum": [None]}]
        return schema

    def _add_headers(self, operation: dict[str, Any]) -> None:
        action = self.view.action if isinstance(self.view, ReadViewSet) else ""
        parameters = operation.setdefault("parameters", [])
        if self.method not in SAFE_METHODS:
            parameters.append(_IDEMPOTENCY_KEY)
        replaces = isinstance(self.view, RecordViewSet) and action in ("update", "destroy")
        if replaces or action == "partial_update":
            parameters.append(_IF_MATCH)
        if action in ("retrieve", "update", "partial_update"):
            operation["responses"]["200"]["headers"] = _ETAG

    def _add_errors(self, responses: dict[str, Any]) -> None:
        content = {
            MEDIA_TYPE: {"schema": self.resolve_serializer(ProblemSerializer, "response").ref}
        }
        for status in _READ_ERRORS if self.method in SAFE_METHODS else _WRITE_ERRORS:
            responses[str(status)] = {"description": HTTPStatus(status).phrase, "content": content}


def _allow_batches(operation: dict[str, Any]) -> None:
    created = operation["responses"]["201"]
    for body in (operation["requestBody"], created):
        media = body["content"]["application/json"]
        batch = {"type": "array", "items": media["schema"], "maxItems": MOST_ROWS}
        media["schema"] = {"oneOf": [media["schema"], batch]}
    created["description"] = "At least one record is new."
    operation["responses"]["200"] = created | {"description": "All were stored already."}

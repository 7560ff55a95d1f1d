import re
from typing import Any

from django.core import exceptions as django
from django.utils.translation import gettext as _
from rest_framework.exceptions import NotFound, ValidationError
from rest_framework.pagination import CursorPagination
from rest_framework.request import Request
from rest_framework.response import Response


class Paging(CursorPagination):
    ordering = "pk"
    page_size = 100
    page_size_query_param = "limit"
    max_page_size = 1000

    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> Any:
        try:
            return super().paginate_queryset(queryset, request, view)
        except (NotFound, ValueError, django.ValidationError):
            raise bad_cursor() from None

    def get_page_size(self, request: Request) -> int:
        """A limit above the largest page gives the largest page."""
        limit = request.query_params.get("limit", str(self.page_size))
        if not re.fullmatch("[1-9][0-9]{0,8}", limit):
            raise ValidationError({"limit": _("Give a whole number above zero.")})
        return min(int(limit), self.max_page_size)

    def get_schema_operation_parameters(self, view: Any) -> list[dict[str, Any]]:
        cursor, limit = super().get_schema_operation_parameters(view)
        cursor["description"] = "Where to go on from, as an earlier answer gave it."
        limit["description"] = f"Rows in a page: at most {self.max_page_size} are given."
        limit["schema"] |= {"minimum": 1, "maximum": 999_999_999, "default": self.page_size}
        return [cursor, limit]

    def get_paginated_response(self, data: Any) -> Response:
        return Response({"next": self.get_next_link(), "results": data})

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        return {
            "type": "object",
            "required": ["next", "results"],
            "properties": {
                "next": {"type": "string", "format": "uri", "nullable": True},
                "results": schema,
            },
        }


def bad_cursor() -> ValidationError:
    return ValidationError({"cursor": _("This list did not give that cursor. Start it anew.")})

"""changes/: the feed, with each record as its own route shows it now."""

from collections import defaultdict
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param
from rest_framework.views import APIView

from config.integration import feed
from equipment.api.fields import NamedValues
from equipment.api.filters import check_parameters
from equipment.api.paging import Paging, bad_cursor
from equipment.models import Change


class EntrySerializer(serializers.Serializer[Any]):
    kind = serializers.CharField(help_text="As asset, reading, assessment or plan.")
    action = serializers.ChoiceField(Change.Action.values)
    id = serializers.IntegerField()
    code = serializers.CharField(allow_blank=True)
    external_id = serializers.CharField(allow_blank=True)
    at = serializers.DateTimeField()


class ChangeSerializer(EntrySerializer):
    own = serializers.BooleanField(help_text="Whether your own user made the change.")
    record = NamedValues(
        allow_null=True, help_text="As its list shows it now. Null if it has been deleted."
    )


class ChangePageSerializer(serializers.Serializer[Any]):
    next = serializers.URLField(allow_null=True, help_text="Null when there is no more for now.")
    cursor = serializers.CharField(help_text="Keep it, and go on from it next time.")
    results = ChangeSerializer(many=True)


class ChangesView(APIView):
    """Everything that was created, changed or deleted, oldest first."""

    @extend_schema(
        operation_id="changes_list",
        parameters=[
            OpenApiParameter("cursor", description="From an earlier answer, or `now`."),
            OpenApiParameter("limit", int, description="Changes in a page: at most 1000."),
            OpenApiParameter("kind", description="Only these kinds, with commas between them."),
        ],
        responses=ChangePageSerializer,
    )
    def get(self, request: Request) -> Response:
        check_parameters(request, ["kind"])
        until = feed.end()
        page = feed.read(
            _cursor(request, until), until, Paging().get_page_size(request), _kinds(request)
        )
        records = _records(request, page.entries)
        user = request.user.get_username()
        results = [
            vars(entry)
            | {"own": entry.actor == user, "record": records.get((entry.kind, entry.id))}
            for entry in page.entries
        ]
        following = replace_query_param(request.build_absolute_uri(), "cursor", str(page.cursor))
        body = {"next": following if page.more else None, "cursor": page.cursor, "results": results}
        return Response(ChangePageSerializer(body).data)


def _cursor(request: Request, until: feed.Cursor) -> feed.Cursor:
    given = request.query_params.get("cursor") or str(feed.Cursor())
    try:
        cursor = until if given == "now" else feed.Cursor.parse(given)
    except ValueError:
        raise bad_cursor() from None
    if cursor.sequence > until.sequence:  # As when an older backup has been restored.
        raise bad_cursor()
    return cursor


def _kinds(request: Request) -> list[str]:
    names = request.query_params["kind"].split(",") if "kind" in request.query_params else []
    if not set(names) <= set(feed.kinds()):
        message = _("Use one or more of: {names}.").format(names=", ".join(feed.kinds()))
        raise ValidationError({"kind": message})
    return names


def _records(request: Request, entries: list[feed.Entry]) -> dict[tuple[str, int], Any]:
    ids = defaultdict(set)
    for entry in entries:
        if entry.action != Change.Action.DELETED:
            ids[entry.kind].add(entry.id)
    records: dict[tuple[str, int], Any] = {}
    for kind, wanted in ids.items():
        view = feed.kinds()[kind].viewset(
            request=request, action="list", format_kwarg=None, args=(), kwargs={}
        )
        found = list(view.get_queryset().filter(pk__in=wanted))
        shown = view.show_all(found)
        records |= {(kind, record.pk): data for record, data in zip(found, shown, strict=True)}
    return records

"""Filters for lists. What cannot be applied is refused: ignoring it would answer too much."""

from collections.abc import Collection
from typing import Any

from django.core.validators import EMPTY_VALUES
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_filters import rest_framework as filters
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request

from equipment.models import PartType
from equipment.web import lists
from equipment.web.forms import AssetField


@extend_schema_field(OpenApiTypes.STR)
class AssetFilter(filters.Filter):
    """The rows of the asset with this code. `field_name` leads to the asset."""

    field_class = AssetField


@extend_schema_field(OpenApiTypes.STR)
class SubtreeFilter(lists.SubtreeFilter):
    pass


@extend_schema_field(OpenApiTypes.STR)
class TypeFilter(filters.ModelChoiceFilter):
    """The rows of the part type with this code. `field_name` leads to the type."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        unknown = {"invalid_choice": gettext_lazy("There is no type with the code “%(value)s”.")}
        kwargs |= {"to_field_name": "code", "error_messages": unknown}
        super().__init__(*args, queryset=PartType.objects.all(), **kwargs)


class ExternalIdFilter(filters.CharFilter):
    def filter(self, queryset: QuerySet[Any], value: str) -> QuerySet[Any]:
        return having(queryset, "external_id", value) if value else queryset


class DayFilter(filters.DateFilter):
    def __init__(self, field_name: str, lookup_expr: str, **kwargs: Any) -> None:
        super().__init__(field_name, lookup_expr, input_formats=["%Y-%m-%d"], **kwargs)


class AssetFilters(filters.FilterSet):
    """For a model with an `asset`."""

    asset = AssetFilter("asset", help_text="The asset's code.")
    subtree = SubtreeFilter("asset", help_text="This asset's code: it and everything under it.")


class DatedFilters(AssetFilters):
    """For a model with an `asset` and a `date`."""

    date_from = DayFilter("date", "gte", help_text="On this day or later.")
    date_to = DayFilter("date", "lte", help_text="On this day or earlier.")


class Backend(filters.DjangoFilterBackend):
    """A view names in `other_parameters` those that it reads by itself."""

    def filter_queryset(self, request: Request, queryset: QuerySet[Any], view: Any) -> Any:
        chosen = self.get_filterset(request, queryset, view)
        names = list(chosen.filters) if chosen else []
        check_parameters(request, [*names, *getattr(view, "other_parameters", ())])
        if chosen is None:
            return queryset
        if not chosen.is_valid():
            raise ValidationError(chosen.errors)
        for name, value in chosen.form.cleaned_data.items():
            if name in request.query_params and value in EMPTY_VALUES:
                raise ValidationError({name: _("Give it a valid value, or leave it out.")})
        return chosen.qs


def check_parameters(request: Request, names: Collection[str]) -> None:
    """Refuses any but these and the paging's, and any that is repeated."""
    known = [*names, "cursor", "limit"]
    for name, values in request.query_params.lists():
        if name not in known and name != "format":
            message = _("There is no such parameter. Use one of: {names}.")
            raise ValidationError({name: message.format(names=", ".join(known))})
        if len(values) > 1:
            raise ValidationError({name: _("Give it only once.")})


def having(queryset: QuerySet[Any], key: str, value: Any) -> QuerySet[Any]:
    # Blank external IDs are not indexed, and SQLite uses that index only when told of it.
    indexed = queryset.exclude(external_id="") if key == "external_id" else queryset
    return indexed.filter(**{key: value})

"""One look for every form, and one way for its errors to reach the user."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.utils.translation import gettext_lazy as _

from equipment.models import Asset
from equipment.phrases import Refusal


class Renderer(TemplatesSetting):
    form_template_name = "widgets/form.html"
    field_template_name = "widgets/field.html"


class AssetField(forms.ModelChoiceField[Asset]):
    """An asset typed by its code, with suggestions: a plant has too many for a drop-down list."""

    default_error_messages = {"invalid_choice": _("There is no asset with the code “%(value)s”.")}

    def __init__(self, queryset: Any = None, **kwargs: Any) -> None:
        attrs = {"data-suggest": reverse_lazy("asset-suggestions"), "autocomplete": "off"}
        kwargs |= {"to_field_name": "code", "widget": forms.TextInput(attrs)}
        super().__init__(Asset.objects.all(), **kwargs)

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, int):  # A model form gives the related row's id.
            value = Asset.objects.filter(pk=value).first()
        return super().prepare_value(value)

    def to_python(self, value: Any) -> Asset | None:
        return super().to_python(value.strip() if isinstance(value, str) else value)


class RecordForm(forms.ModelForm[Any]):
    """Leaves the table's constraints to the function that saves, whose messages are clearer."""

    def _get_validation_exclusions(self) -> set[str]:
        return {field.name for field in self.instance._meta.fields}


@contextmanager
def errors_onto(form: forms.BaseForm, *, atomic: bool = True) -> Iterator[None]:
    """A transaction whose `Refusal` or `ValidationError` is shown on the form."""

    def add(field: str, message: Any) -> None:
        form.add_error(field if field in form.fields else None, message)

    try:
        with transaction.atomic() if atomic else nullcontext():
            yield
    except Refusal as refusal:
        add(refusal.field, str(refusal.phrase if refusal.field in form.fields else refusal))
    except ValidationError as error:
        for field, causes in error.update_error_dict({}).items():
            add(field, causes)


def form_page(
    request: HttpRequest,
    form: forms.BaseForm,
    save: Callable[[], str],
    *,
    done: Any = "",
    template: str = "layout/form.html",
    **context: Any,
) -> HttpResponse:
    """Shows the form until `save` passes and returns the address to go to.

    The default template takes `title`, and optionally `lead`, `submit` and `back`.
    """
    if form.is_bound and form.is_valid():
        with errors_onto(form):
            address = save()
        if not form.errors:
            if done:
                messages.success(request, done)
            return redirect(address)
    return render(request, template, {"form": form, **context})


def report_outcome(request: HttpRequest, form: forms.BaseForm, done: Any) -> None:
    """For a button's form, which has no page of its own to show errors on."""
    for error in (error for errors in form.errors.values() for error in errors):
        messages.error(request, str(error))
    if not form.errors:
        messages.success(request, done)


def posted(request: HttpRequest) -> Any:
    """A form's `data`. Unlike `request.POST or None`, it binds an empty submission too."""
    return request.POST if request.method == "POST" else None

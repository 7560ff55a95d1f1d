"""Roles, and what each may do. Pages and the API ask for an ability, never for a role."""

from collections.abc import Callable
from enum import StrEnum
from functools import wraps
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import models
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.translation import gettext_lazy as _

View = Callable[..., HttpResponseBase]


class Role(models.TextChoices):
    VIEWER = "viewer", _("Viewer")
    MECHANIC = "mechanic", _("Mechanic")
    PLANNER = "planner", _("Planner")
    INTEGRATION = "integration", _("Integration")
    ADMIN = "admin", _("Administrator")


class Ability(StrEnum):
    VIEW = "view"
    RECORD = "record"  # readings, events and work done
    EDIT = "edit"  # the register, stops, stock, imports and draft plans
    APPROVE = "approve"  # plans, fitted lives and strategies
    ADMINISTER = "administer"  # users, tokens and webhooks


_ABILITIES: dict[str, set[Ability]] = {
    Role.VIEWER: {Ability.VIEW},
    Role.MECHANIC: {Ability.VIEW, Ability.RECORD},
    Role.INTEGRATION: {Ability.VIEW, Ability.RECORD, Ability.EDIT},
    Role.PLANNER: {Ability.VIEW, Ability.RECORD, Ability.EDIT, Ability.APPROVE},
    Role.ADMIN: set(Ability),
}


def can(user: object, ability: Ability) -> bool:
    return ability in _ABILITIES.get(getattr(user, "role", ""), ())


def requires(ability: Ability) -> Callable[[View], View]:
    """Every page declares one; a test checks that."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            if not can(request.user, ability):
                raise PermissionDenied
            return view(request, *args, **kwargs)

        vars(guarded)["ability"] = ability
        return guarded

    return decorate

from typing import Any

from rest_framework.permissions import SAFE_METHODS, BasePermission
from rest_framework.request import Request

from equipment.access import Ability, can


class HasAbility(BasePermission):
    """Reading takes the view's `read_ability`, and writing its `write_ability`."""

    def has_permission(self, request: Request, view: Any) -> bool:
        # A method that the route lacks goes on to its 405.
        if request.method in SAFE_METHODS or request.method not in view.allowed_methods:
            return can(request.user, getattr(view, "read_ability", Ability.VIEW))
        return can(request.user, getattr(view, "write_ability", Ability.ADMINISTER))

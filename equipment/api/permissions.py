from typing import Any

from rest_framework.permissions import SAFE_METHODS, BasePermission
from rest_framework.request import Request

from equipment.access import Ability, can


class HasAbility(BasePermission):
    """Reading takes the view's `read_ability`, and writing its `write_ability`."""

    def has_permission(self, request: Request, view: Any) -> bool:
        if request.method in SAFE_METHODS:
            return can(request.user, getattr(view, "read_ability", Ability.VIEW))
        return can(request.user, getattr(view, "write_ability", Ability.ADMINISTER))

"""Sign-in through OpenID Connect. It needs the `oidc` extra."""

from itertools import count
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.db.models import QuerySet
from django.urls import path
from mozilla_django_oidc import auth, views

from config.accounts.models import User


class Backend(auth.OIDCAuthenticationBackend):
    """Knows a person by the provider's subject, never by a name or address that they could pick.

    A newcomer is a viewer until an administrator gives them another role.
    """

    def verify_claims(self, claims: dict[str, Any]) -> bool:
        return bool(claims.get("sub"))

    def filter_users_by_claims(self, claims: dict[str, Any]) -> QuerySet[User]:
        return User.objects.filter(oidc_subject=claims["sub"])

    def create_user(self, claims: dict[str, Any]) -> User:
        wanted = str(claims.get("preferred_username") or claims.get("email") or claims["sub"])[:140]
        names = (f"{wanted}-{number}" if number > 1 else wanted for number in count(1))
        return User.objects.create_user(
            next(name for name in names if not User.objects.filter(username=name).exists()),
            claims.get("email", ""),
            first_name=(claims.get("given_name") or "")[:150],
            last_name=(claims.get("family_name") or "")[:150],
            oidc_subject=claims["sub"],
        )

    def get_user(self, user_id: int) -> User | None:
        return User.objects.filter(pk=user_id, is_active=True).first()


urlpatterns = [
    path(
        "accounts/oidc/",
        login_not_required(views.OIDCAuthenticationRequestView.as_view()),
        name="oidc_authentication_init",
    ),
    path(
        "accounts/oidc/callback/",
        login_not_required(views.OIDCAuthenticationCallbackView.as_view()),
        name="oidc_authentication_callback",
    ),
]

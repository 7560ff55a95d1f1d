from django.conf import settings
from django.contrib.auth.views import LogoutView
from django.urls import URLPattern, URLResolver, include, path

from config.accounts import administration, language, views

urlpatterns: list[URLPattern | URLResolver] = [
    path("accounts/login/", views.SignIn.as_view(), name="login"),
    path("accounts/logout/", LogoutView.as_view(), name="logout"),
    path("accounts/set-up/", views.set_up, name="set-up"),
    path("accounts/language/", language.choose, name="language"),
    path("accounts/profile/", views.profile, name="profile"),
    path("accounts/password/", views.password, name="password"),
    path("users/", administration.users, name="users"),
    path("users/new/", administration.edit_user, name="user-new"),
    path("users/<int:pk>/", administration.edit_user, name="user-edit"),
    path("tokens/", administration.tokens, name="tokens"),
    path("tokens/<int:pk>/revoke/", administration.revoke_token, name="token-revoke"),
]
if settings.OIDC_RP_CLIENT_ID:
    urlpatterns.append(path("", include("config.accounts.oidc")))

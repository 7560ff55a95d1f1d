"""Signing in, and a user's own settings."""

from typing import Any, cast

from django.conf import settings
from django.contrib.auth import login, update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import PasswordChangeForm
from django.contrib.auth.views import LoginView
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from config.accounts import people
from config.accounts.forms import FirstAdministratorForm, ProfileForm
from config.accounts.models import User
from equipment.access import Ability, requires
from equipment.web.forms import form_page, posted


class SignIn(LoginView):
    template_name = "accounts/login.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not User.objects.exists():
            return redirect("set-up")
        return super().get(request, *args, **kwargs)


@login_not_required
def set_up(request: HttpRequest) -> HttpResponse:
    if User.objects.exists():
        return redirect("login")
    form = FirstAdministratorForm(posted(request))

    def save() -> str:
        people.save_first_administrator(user := form.user())
        login(request, user, "django.contrib.auth.backends.ModelBackend")
        return settings.LOGIN_REDIRECT_URL

    return form_page(request, form, save, template="accounts/set_up.html", title=_("Welcome"))


@requires(Ability.VIEW)
def profile(request: HttpRequest) -> HttpResponse:
    form = ProfileForm(posted(request), instance=User.objects.get(pk=request.user.pk or 0))

    def save() -> str:
        form.instance.save(update_fields=list(form.fields))
        return reverse("profile")

    template = "accounts/profile.html"
    return form_page(
        request, form, save, done=_("Saved."), template=template, title=_("My settings")
    )


@requires(Ability.VIEW)
def password(request: HttpRequest) -> HttpResponse:
    form = PasswordChangeForm(cast(User, request.user), posted(request))
    form.fields["new_password1"].help_text = _("At least 8 characters.")

    def save() -> str:
        update_session_auth_hash(request, form.save())
        return reverse("profile")

    return form_page(
        request,
        form,
        save,
        done=_("The password is changed."),
        title=_("Change the password"),
        back=reverse("profile"),
    )

"""The administrator's pages for users and tokens."""

import django_filters
import django_tables2 as tables
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from config.accounts import people
from config.accounts.forms import TokenForm, UserForm
from config.accounts.models import Token, User
from equipment.access import Ability, requires
from equipment.web.forms import form_page, posted
from equipment.web.lists import SearchFilter, YesNoColumn, list_page


class UserTable(tables.Table):
    username = tables.Column(linkify=("user-edit", [tables.A("pk")]))
    is_active = YesNoColumn()

    class Meta:
        model = User
        fields = ["username", "first_name", "last_name", "email", "role", "is_active", "last_login"]
        order_by = "username"


class UserFilters(django_filters.FilterSet):
    q = SearchFilter("username", "first_name", "last_name", "email")

    class Meta:
        model = User
        fields = ["q", "role"]


@requires(Ability.ADMINISTER)
def users(request: HttpRequest) -> HttpResponse:
    filters = UserFilters(request.GET, User.objects.all())
    return list_page(request, UserTable, filters, title=_("Users"), template="accounts/users.html")


@requires(Ability.ADMINISTER)
def edit_user(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    user = get_object_or_404(User, pk=pk) if pk else None
    title = str(user) if user else _("New user")
    form = UserForm(posted(request), instance=user)

    def save() -> str:
        people.save_user(saved := form.user())
        if saved == request.user:
            update_session_auth_hash(request, saved)
        return reverse("users")

    return form_page(request, form, save, done=_("Saved."), title=title, back=reverse("users"))


@never_cache
@requires(Ability.ADMINISTER)
def tokens(request: HttpRequest) -> HttpResponse:
    form, secret = TokenForm(posted(request)), None
    if form.is_valid():
        form, secret = TokenForm(), form.issue()
    issued = Token.objects.select_related("user").order_by("-pk")
    context = {"title": _("API tokens"), "form": form, "secret": secret, "tokens": issued}
    return render(request, "accounts/tokens.html", context)


@require_POST
@requires(Ability.ADMINISTER)
def revoke_token(request: HttpRequest, pk: int) -> HttpResponse:
    Token.objects.filter(pk=pk, revoked=None).update(revoked=timezone.now())
    messages.success(request, _("The token is revoked."))
    return redirect("tokens")

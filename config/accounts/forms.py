from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth.password_validation import validate_password
from django.utils.translation import gettext_lazy as _

from config.accounts.models import MOST_TOKEN_DAYS, User, expiry_after, issue_token

_PERSON = ["first_name", "last_name", "email"]


class _UserWithPassword(forms.ModelForm[User]):
    new_password = forms.CharField(
        label=_("Password"),
        strip=False,
        validators=[validate_password],
        help_text=_("At least 8 characters."),
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )

    def user(self) -> User:
        """With the form's values, not yet saved."""
        password = self.cleaned_data["new_password"]
        if password or not self.instance.pk:
            self.instance.set_password(password or None)
        return self.instance


class FirstAdministratorForm(_UserWithPassword):
    again = forms.CharField(
        label=_("Password again"),
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )

    class Meta:
        model = User
        fields = ["username"]
        help_texts = {"username": ""}

    def clean_again(self) -> str:
        if self.cleaned_data["again"] != self.data.get("new_password"):
            raise forms.ValidationError(_("The passwords differ."))
        return self.cleaned_data["again"]


class UserForm(_UserWithPassword):
    class Meta:
        model = User
        fields = ["username", *_PERSON, "role", "new_password", "is_active"]
        help_texts = {
            "username": "",
            "is_active": _("An inactive user cannot sign in, and their tokens stop working."),
            "role": _(
                "A viewer only looks. A mechanic records readings and work. A planner keeps the "
                "register and approves plans. An integration is a program such as the ERP."
            ),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        password = self.fields["new_password"]
        password.required = False
        password.help_text = (
            _("Leave it empty to keep the present one.")
            if self.instance.pk
            else _("At least 8 characters. Without one, the user can only use API tokens.")
        )


class ProfileForm(forms.ModelForm[User]):
    language = forms.ChoiceField(
        label=_("Language"),
        required=False,
        choices=[("", _("As in the browser")), *settings.LANGUAGES],
    )

    class Meta:
        model = User
        fields = [*_PERSON, "language", "digest"]


class TokenForm(forms.Form):
    user = forms.ModelChoiceField(
        User.objects.filter(is_active=True).order_by("username"),
        label=_("User"),
        help_text=_("The token acts with this user's role."),
    )
    label = forms.CharField(label=_("Purpose"), max_length=100, required=False)
    days = forms.IntegerField(
        label=_("Valid for, days"),
        required=False,
        min_value=1,
        max_value=MOST_TOKEN_DAYS,
        help_text=_("Leave it empty for no end."),
    )

    def issue(self) -> str:
        values = self.cleaned_data
        return issue_token(values["user"], values["label"], expiry_after(values["days"]))

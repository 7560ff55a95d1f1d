import re
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from config.accounts.models import Token, User, find_token
from tests import make

FIRST = {"username": "olha", "new_password": "long enough", "again": "long enough"}


def sign_in(client, password):
    return client.post("/accounts/login/", {"username": "planner", "password": password})


def test_an_empty_site_offers_to_set_up_its_administrator(db, client):
    assert client.get("/accounts/login/").url == "/accounts/set-up/"
    client.post("/accounts/set-up/", FIRST)
    assert User.objects.get().role == "admin"
    assert client.get("/users/").status_code == 200


def test_set_up_is_closed_once_there_is_a_user(db, client):
    make.user("viewer")
    assert client.post("/accounts/set-up/", FIRST).url == "/accounts/login/"
    assert User.objects.count() == 1


def test_five_wrong_passwords_lock_the_sign_in(db, client):
    make.user("planner")
    for _ in range(5):
        sign_in(client, "wrong")
    assert sign_in(client, make.PASSWORD).status_code == 429


def test_the_right_password_signs_in_after_a_slip(db, client):
    make.user("planner")
    assert sign_in(client, "wrong").status_code == 200
    assert sign_in(client, make.PASSWORD).url == "/"


def test_the_last_administrator_cannot_step_down(signed_in):
    client, admin = signed_in("admin"), make.user("admin")
    page = client.post(f"/users/{admin.pk}/", {"username": "admin", "role": "viewer"})
    assert "at least one active administrator" in page.text
    assert User.objects.get().role == "admin"


def test_editing_a_user_keeps_the_password(signed_in):
    user = make.user("mechanic")
    values = {"username": "mechanic", "role": "planner", "is_active": "on"}
    signed_in("admin").post(f"/users/{user.pk}/", values)
    user.refresh_from_db()
    assert (user.role, user.check_password(make.PASSWORD)) == ("planner", True)


def test_a_token_is_shown_once_stored_hashed_and_can_be_revoked(signed_in):
    client = signed_in("admin")
    page = client.post("/tokens/", {"user": make.user("integration").pk, "days": 30})
    secret = re.search(r'id="secret">(.+?)<', page.text)[1]
    assert secret not in client.get("/tokens/").text + str(Token.objects.values())
    assert find_token(secret).is_live
    client.post(f"/tokens/{find_token(secret).pk}/revoke/")
    assert not find_token(secret).is_live


def test_a_chosen_language_follows_the_user_to_another_browser(signed_in):
    signed_in("viewer").post("/accounts/language/", {"language": "uk"})
    assert '<html lang="uk">' in signed_in("viewer").get("/accounts/profile/").text


def test_adduser_then_token_prints_only_the_token(db, monkeypatch):
    monkeypatch.setenv("RESURS_PASSWORD", make.PASSWORD)
    call_command("adduser", "erp", role="integration", stdout=StringIO())
    call_command("token", "erp", stdout=(printed := StringIO()))
    assert find_token(printed.getvalue().removesuffix("\n")).user.role == "integration"


def test_adduser_does_not_replace_a_user(db, monkeypatch):
    monkeypatch.setenv("RESURS_PASSWORD", "another password")
    make.user("viewer")
    with pytest.raises(CommandError, match="already exists"):
        call_command("adduser", "viewer", role="admin")

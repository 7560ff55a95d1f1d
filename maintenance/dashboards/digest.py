"""The daily e-mail of what has become due or critical since a user's last one."""

import logging
from datetime import date
from typing import Any

from django.conf import settings
from django.contrib.auth import get_user_model
from django.core.mail import send_mail
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.translation import gettext as _

from equipment import locks
from equipment.access import Role
from maintenance.dashboards.attention import past_their_limits
from maintenance.dashboards.models import Digest
from reliability.assessments.models import Assessment, State

logger = logging.getLogger(__name__)

_MOST_LINES = 200


def send_digests(today: date) -> None:
    """At most one a day for each user. A failed one is tried again at the next call."""
    users = get_user_model().objects.filter(is_active=True, digest=True).exclude(email="")
    with locks.holding("digest", wait=False) as won:
        told = Digest.objects.filter(day=today).values("user")
        waiting = list(users.exclude(role=Role.INTEGRATION).exclude(pk__in=told)) if won else []
        found = list(past_their_limits()) if waiting else []
        for user in waiting:
            try:
                _send(user, found, today)
            except OSError as error:
                logger.warning("The digest for %s was not sent: %s", user.username, error)


def _send(user: Any, found: list[Assessment], today: date) -> None:
    digest, _created = Digest.objects.get_or_create(user=user)
    news = [
        result
        for result in found
        if digest.states.get(str(result.pk)) not in (result.state, State.CRITICAL)
    ]
    if news:
        context = {
            "news": news[:_MOST_LINES],
            "more": len(news[_MOST_LINES:]),
            "site": settings.SITE_URL,
        }
        with translation.override(user.language or settings.LANGUAGE_CODE):
            subject = _("Resurs: newly due or critical: %(count)s") % {"count": len(news)}
            send_mail(
                subject, render_to_string("dashboards/digest.txt", context), None, [user.email]
            )
    digest.day, digest.states = today, {str(result.pk): result.state for result in found}
    digest.save()

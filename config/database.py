"""Creates or upgrades the database, as every command does first."""

import logging

from django.db import connections

from config.backups.saving import back_up_before
from config.backups.schema import Schema
from equipment import locks

logger = logging.getLogger(__name__)


def upgrade() -> None:
    site = connections["default"]
    with locks.holding("upgrade"):
        schema = Schema(site)
        if schema.exists and not schema.is_current and site.vendor == "sqlite":
            logger.warning("Upgrading the database. Its backup is %s", back_up_before("upgrade"))
        schema.migrate()

"""Backups. An archive holds the site as an SQLite database, whichever one the site runs on."""

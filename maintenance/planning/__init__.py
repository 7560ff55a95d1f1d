"""Scheduling, free of Django."""

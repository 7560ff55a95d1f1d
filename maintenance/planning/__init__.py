"""Scheduling, free of Django."""

from maintenance.planning.solver import solve

__all__ = ["solve"]

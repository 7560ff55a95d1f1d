"""A large plan's files take more than a second, and are made in the background."""

from typing import Any

from equipment.operations import Run, operation
from equipment.web import files
from maintenance.exports.files import plan_file
from maintenance.plans.models import Plan


@operation
def write_file(run: Run, plan: int, language: str, **choice: Any) -> None:
    files.keep(run, language, lambda: plan_file(Plan.objects.get(pk=plan), **choice))

from datetime import date
from typing import Any

from django import template

from equipment import tree
from equipment.models import Asset
from maintenance.plans.keys import done_keys
from maintenance.plans.models import current_plan

register = template.Library()

_SHOWN = 6
# Those that are done already are passed over.
_READ = 100


@register.inclusion_tag("plans/panel.html")
def jobs_panel(asset: Asset) -> dict[str, Any]:
    """The next jobs of the current plan on this asset and on everything under it."""
    if (plan := current_plan()) is None:
        return {}
    below = plan.jobs.filter(tree.under(asset))
    jobs = list(below.select_related("asset")[:_READ])
    done = done_keys(plan, (job.key for job in jobs))
    ends = tree.retirements()
    ahead = [j for j in jobs if j.key not in done and j.date < ends.get(j.asset_id, date.max)]
    return {"asset": asset, "plan": plan, "jobs": ahead[:_SHOWN]}

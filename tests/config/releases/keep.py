"""Writes this release's backup, a small site with some of every record: run it once a release.

python -m tests.config.releases.keep
"""

import io
import os
import tempfile
import tomllib
from datetime import timedelta
from pathlib import Path

import django
from django.utils import timezone
from PIL import Image

HERE = Path(__file__).parent


def fill(folder):
    from config.accounts.models import User, issue_token
    from config.starting import demo
    from equipment import records
    from equipment.imports.importing import load_and_keep
    from equipment.models import Asset, PartType
    from equipment.sheets.options import Options
    from maintenance.orders import changes, completing
    from maintenance.orders.models import WorkOrder
    from maintenance.plans.approval import approve
    from maintenance.plans.making import make_plan
    from maintenance.plans.models import Budget, Crew
    from maintenance.savings.simulating import simulate
    from maintenance.strategies import choices
    from reliability.assessments.storing import refresh
    from reliability.learning import fits
    from reliability.studies import coolers
    from tests import make

    today = make.days_ago(0)
    demo.load_example(today)
    asset = Asset.objects.in_bulk(field_name="code")
    mechanic = User.objects.create_user("механік", role="mechanic", language="uk")
    issue_token(User.objects.create_user("erp", role="integration"), "ERP", timezone.now())
    (sheet := folder / "assets.csv").write_text("code,name,parent\n007/Ґ,З’єднання,WOOD\n", "utf-8")
    load_and_keep([sheet], Options())
    records.void_reading(make.reading(asset["BF3-DRILL"], today, "wear", 12.6), "A slip")
    make.stop(asset["BF3"], make.days_ago(-400), make.days_ago(-440), renews=[asset["BF3-SHELL"]])
    records.write(Crew(hours_per_day=64))
    records.write(Budget(year=today.year + 1, amount=2e7))
    choices.save_scoring(asset["BF3"], {"no_standby": 5}, supervised=False)
    choices.save_weights({"harm": 2})
    fits.accept(PartType.objects.get(code="counter-knife"), "dm")
    coolers.mark_dead(asset["BF3-SHELL-3"], 7)
    refresh()

    approve(make_plan(horizon_days=90))
    done, *_others, deferred = WorkOrder.objects.order_by("pk")
    Image.new("RGB", (8, 8)).save(photo := io.BytesIO(), "JPEG")
    changes.assign(done, mechanic)
    report = completing.Report(
        date=today, hours=2, findings="Worn keyway", photos=[photo.getvalue()]
    )
    completing.complete(done, report)
    changes.defer(deferred, deferred.date + timedelta(1), "No crane")
    refresh()
    make_plan(horizon_days=90)
    simulate(today, asset["RM-75"], years=1, runs=10).save()


def main():
    with tempfile.TemporaryDirectory() as folder:
        os.environ.pop("RESURS_DATABASE_URL", None)
        # With a key given, none is stored, so the backup holds no secret.
        os.environ.update(RESURS_DATA_DIR=folder, RESURS_SECRET_KEY="not kept")
        os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
        django.setup()
        from config.backups.saving import back_up
        from config.database import upgrade

        upgrade()
        fill(Path(folder))
        project = tomllib.loads((HERE.parents[2] / "pyproject.toml").read_text())["project"]
        back_up(HERE / f"{project['version']}.zip")


if __name__ == "__main__":
    main()

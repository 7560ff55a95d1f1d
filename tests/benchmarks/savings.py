"""What the plan saves on the example plant.

python -m tests.benchmarks.savings [--under CODE] [--years N] [--runs N]
"""

import argparse
import os
import time
from tempfile import TemporaryDirectory

import django
from django.core.management import call_command


def report(under, years, runs):
    from config.starting import example
    from equipment.models import Asset
    from maintenance.savings import findings
    from maintenance.savings.simulating import simulate

    example.load(example.sheets())
    start = time.process_time()
    done = simulate(example.LAST_RECORD, under and Asset.objects.get(code=under), years, runs)
    print(f"{done.parts} parts, {done.runs} runs, {time.process_time() - start:.0f} s of CPU")
    tables = [
        findings.measures_table(done.comparison),
        findings.differences_table(done.comparison),
        vars(findings.cost_chart(done.comparison)),
    ]
    for table in tables:
        print()
        for row in [table["header"], *table["rows"]]:
            print("|", " | ".join(map(str, row)), "|")
    print(*done.notes, sep="\n")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--under")
    parser.add_argument("--years", type=int, default=5)
    parser.add_argument("--runs", type=int)
    with TemporaryDirectory() as folder:
        os.environ.pop("RESURS_DATABASE_URL", None)
        os.environ |= {"RESURS_DATA_DIR": folder, "DJANGO_SETTINGS_MODULE": "config.settings"}
        django.setup()
        call_command("migrate", verbosity=0)
        report(**vars(parser.parse_args()))

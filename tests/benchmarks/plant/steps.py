"""Each step prints its lines of one table. Times are by the clock, start-up included."""

import os
import re
import subprocess
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
from django.conf import settings
from django.db import connection
from django.db.models import F
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from equipment.imports.models import Import
from equipment.imports.undoing import undo
from equipment.models import Asset, Event, Reading
from maintenance.orders.models import WorkOrder
from maintenance.plans.models import current_plan
from reliability.assessments.tasks import assess_stale
from tests import make
from tests.benchmarks.plant import addresses, bare, users
from tests.benchmarks.plant.sheets import add_crews, write_plant
from tests.sites import Redis, Site, children_of, status_of, wait_for

_MOST_SECONDS = 1800
_IDLE_SECONDS = 10
_CROWD, _CROWD_SECONDS = 50, 45


def run(parts, database_url, repeats):
    site = Site(settings.DATA_DIR, RESURS_DATABASE_URL=database_url)
    try:
        show("Plant", f"{parts} parts on {connection.vendor}")
        load(site, parts)
        assess(site)
        plan(site, parts)
        serve(site, repeats)
        share_among_workers(site)
        repeat_and_undo(site)
    finally:
        site.stop()
        connection.close()


def load(site, parts):
    register, logs = write_plant(site.folder, parts, timezone.localdate())
    site.run("adduser", "admin", "--role", "admin")
    command(site, "Start a command", "token", "admin")
    command(site, "Load the register and events", "load", *register)
    least = bare.seconds_to_insert(logs[0])
    show(f"Insert {logs[0].name} bare", f"{least:.1f} s")
    for log in logs:
        command(site, f"Load {log.name}", "load", log, least=least)


def assess(site):
    least = np.median([bare.seconds_to_read() for _ in range(3)])
    show(f"Read {Reading.objects.count()} readings bare", f"{least:.1f} s")
    command(site, "Assess, learning the priors", "assess", least=least)
    make_all_stale()
    command(site, "Assess everything again", "assess", least=least)


def plan(site, parts):
    add_crews(parts)
    command(site, "Plan a year", "plan")
    made = current_plan()
    late = made.jobs.exclude(late_cause="").count()
    show("The plan", f"{made.jobs.count()} jobs, {late} late, gap {made.gap:.1%}")


def serve(site, repeats):
    server = site.serve()
    client = users.visitor(site.url, "admin")
    start = time.perf_counter()
    client.post(f"/api/v1/plans/{current_plan().pk}/approve/").raise_for_status()
    show("Approve", f"{time.perf_counter() - start:.1f} s, {WorkOrder.objects.count()} orders")
    if connection.vendor == "postgresql":  # As autovacuum does within minutes.
        connection.cursor().execute("VACUUM ANALYZE")
    everything = addresses.pages() + addresses.api_lists()
    open_pages(client, everything, repeats)
    stay_idle(server)
    follow_readings(client)
    crowd_in(site, server, everything)
    post_batches(client)
    show("Peaks of the server and its companion", f"{peak_megabytes(server)} MB")
    site.stop()
    site.processes.clear()


def open_pages(client, everything, repeats):
    """Queries and CPU time are counted in this process, on the server's database."""
    counter = Client(
        headers={"Host": "localhost", "Authorization": client.headers["Authorization"]}
    )
    counter.force_login(make.user("admin"))
    for address in everything:  # Compiles the templates.
        counter.get(address)
    rounds = [[users.seconds_to_get(client, a) for a in everything] for _ in range(repeats)]
    medians, highs = 1000 * np.percentile(rounds, [50, 95], axis=0)
    for address, median, high in sorted(
        zip(everything, medians, highs, strict=True), key=lambda row: -row[2]
    ):
        start = time.thread_time()
        with CaptureQueriesContext(connection) as queries:
            counter.get(address)
        work = f"{1000 * (time.thread_time() - start):.0f} ms of CPU, {len(queries)} queries"
        show(address, f"p95 {high:.0f} ms, median {median:.0f} ms, {work}")
    show("Pages and lists within 200 ms", f"{(highs <= 200).sum()} of {len(everything)}")
    show("All their requests", f"p95 {1000 * np.percentile(rounds, 95):.0f} ms")


def stay_idle(server):
    before = processor_seconds(server)
    time.sleep(_IDLE_SECONDS)
    show("An idle server", f"{(processor_seconds(server) - before) / _IDLE_SECONDS:.1%} of a core")


def follow_readings(client):
    """Meanwhile the server learns from these readings, and makes a fresh draft of the plan."""
    taken = []
    for code in (
        Asset.objects.filter(name="Gear").order_by("pk").values_list("code", flat=True)[:20]
    ):
        start = time.perf_counter()
        users.post_wear(client, code).raise_for_status()
        address = f"/api/v1/assessments/{code}/"
        wait_for(lambda address=address: not client.get(address).json()["stale"], _MOST_SECONDS)
        taken.append(time.perf_counter() - start)
    show("A reading to its forecast", f"median {np.median(taken):.2f} s, most {max(taken):.2f} s")


def crowd_in(site, server, everything):
    with users.Crowd(site.url, _CROWD, everything) as crowd:
        due = make_all_stale()
        time.sleep(_CROWD_SECONDS)
        done = 1 - due.count() / Asset.objects.count()
    wait_for(lambda: not due.exists(), _MOST_SECONDS)
    stored = sum(model.objects.filter(note=users.NOTE).count() for model in (Reading, Event))
    median, high = np.percentile([seconds for _outcome, seconds in crowd.answers], [50, 95])
    count, locked = crowd.count(), server.log.read_text().count("database is locked")
    show(
        f"{_CROWD} users during an assessment",
        f"{count['error']} errors, {locked} locked, {count['read']} read, {count['written']} "
        f"written, {stored} stored; median {median:.1f} s, p95 {high:.1f} s; "
        f"{done:.0%} assessed in their {_CROWD_SECONDS} s",
    )


def post_batches(client):
    codes = Asset.objects.filter(name__in=["Liner", "Gear"]).values_list("code", flat=True)[:1000]
    wear = {"date": str(make.days_ago(0)), "quantity": "wear", "value": 1.1}
    batches = {
        "readings": [wear | {"asset": code} for code in codes],
        "assets": [{"code": f"{code}-new", "name": "New", "parent": "M0"} for code in codes],
    }
    for kind, rows in batches.items():
        start = time.perf_counter()
        client.post(f"/api/v1/{kind}/", json=rows).raise_for_status()
        show(f"Post {len(rows)} {kind} at once", f"{time.perf_counter() - start:.1f} s")


def share_among_workers(site):
    """With no beat, so that the workers do nothing else."""
    redis, workers = Redis(), []
    site.env["RESURS_BROKER_URL"] = redis.url
    try:
        for count in (1, 2):
            workers.append(site.start("worker", "--no-beat"))
            wait_for(lambda: "ready" in workers[-1].log.read_text())
            due = make_all_stale()
            start = time.perf_counter()
            with assess_stale.app.connection_for_write(redis.url) as broker:
                assess_stale.apply_async(connection=broker)
            wait_for(lambda due=due: not due.exists(), _MOST_SECONDS)
            taken, peak = time.perf_counter() - start, max(peak_megabytes(w)[0] for w in workers)
            show(f"Assess everything, workers: {count}", f"{taken:.1f} s, {peak} MB")
    finally:
        site.stop()
        site.processes.clear()
        redis.stop()
        del site.env["RESURS_BROKER_URL"]


def repeat_and_undo(site):
    """The register was the first import, and the first file of readings the second."""
    command(site, "Load readings-0.csv again", "load", site.folder / "readings-0.csv")
    start = time.perf_counter()
    undo(Import.objects.order_by("pk")[1].pk)
    show("Undo the first file of readings", f"{time.perf_counter() - start:.1f} s")


def make_all_stale():
    """Returns the assets that still wait for the result of this change."""
    Asset.objects.update(revision=F("revision") + 1_000_000)
    return Asset.objects.filter(assessment__revision__lt=F("revision") - 500_000)


def command(site, title, *arguments, least=None):
    """CPU time is that of all its processes, and memory that of the largest."""
    start, before, peak = time.perf_counter(), _children_seconds(), 0
    process = site.start(*arguments)
    while process.poll() is None:
        peak = max(peak, *peak_megabytes(process))
        assert time.perf_counter() - start < _MOST_SECONDS, f"{title} takes too long"
        with suppress(subprocess.TimeoutExpired):
            process.wait(0.25)
    taken, used = time.perf_counter() - start, _children_seconds() - before
    assert process.returncode == 0, process.log.read_text()[-2000:]
    site.processes.remove(process)
    ratio = f", {taken / least:.1f} times bare" if least else ""
    show(title, f"{taken:.1f} s ({used:.1f} s of CPU), {peak} MB{ratio}")


def _children_seconds():
    return sum(os.times()[2:4])


def peak_megabytes(process):
    """Its own, then each child's."""
    peaks = []
    for pid in (process.pid, *children_of(process.pid)):
        with suppress(OSError):
            found = re.search(r"VmHWM:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())
            peaks.append(int(found[1]) // 1024 if found else 0)
    return peaks or [0]


def processor_seconds(process):
    family = (process.pid, *children_of(process.pid))
    return sum(int(n) for pid in family for n in status_of(pid)[11:13]) / os.sysconf("SC_CLK_TCK")


def show(title, figures):
    """The load average tells how much other work there was on the machine."""
    print(f"{title:<46}{figures} [load {os.getloadavg()[0]:.1f}]", flush=True)

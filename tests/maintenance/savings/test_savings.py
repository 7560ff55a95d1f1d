import pytest
from django.urls import reverse

from equipment.models import Operation
from equipment.phrases import Refusal
from maintenance.savings import findings
from maintenance.savings.models import Simulation
from maintenance.savings.simulating import simulate
from tests import make

TODAY = make.day("2026-03-02")
WEARING = {
    "life_model": "weibull",
    "life_unit": "days",
    "parameters": {"shape": 3, "scale": 300},
    "job_cost": 100,
    "failure_cost": 1000,
}


def test_a_planner_simulates_one_machine_and_a_viewer_reads_it(signed_in, tasks_run):
    make.asset("KNIFE", parent=make.asset("<M>"), installed=make.days_ago(30), **WEARING)
    make.asset("ELSEWHERE", installed=make.days_ago(30), **WEARING)
    with tasks_run():
        signed_in().post(reverse("new-simulation"), {"under": "<M>", "years": 1})
    done = Simulation.objects.get()
    assert (done.parts, Operation.objects.get().page) == (1, done.get_absolute_url())
    page = signed_in("viewer").get(reverse("savings")).text
    assert "&lt;M&gt;, simulated from" in page
    assert "Against run to failure<strong>Saves" in page
    assert "records have changed" not in page
    make.asset("NEW")
    assert "records have changed" in signed_in().get(done.get_absolute_url()).text


def test_a_viewer_cannot_start_one(signed_in):
    viewer = signed_in("viewer")
    assert "A planner can start one" in viewer.get(reverse("savings")).text
    assert viewer.post(reverse("new-simulation"), {"years": 1}).status_code == 403


def test_too_large_a_simulation_is_refused_on_the_form(signed_in, monkeypatch):
    monkeypatch.setattr("maintenance.savings.simulating.MOST_PART_YEARS", 4)
    make.asset(installed=TODAY, **WEARING)
    assert "here it is 1 × 5" in signed_in().post(reverse("new-simulation"), {"years": 5}).text
    assert not Operation.objects.exists()


def test_a_plant_in_which_nothing_can_fail_is_refused(db):
    make.asset(installed=TODAY, life_unit="weeks", interval=3)
    with pytest.raises(Refusal, match="No part here can fail"):
        simulate(TODAY)


def test_what_is_left_out_or_simplified_is_named(db):
    wear = {"life_model": "linear-wear", "parameters": {"limit": 300, "rate_mean": 1}}
    make.asset("UNREAD", installed=TODAY, **WEARING | wear)
    make.asset("OIL", installed=TODAY, life_unit="weeks", interval=3)
    make.asset("DAILY", installed=TODAY, life_unit="days", interval=1)
    make.asset("GOING", installed=TODAY, retired=make.day("2026-06-01"), **WEARING)
    make.asset("BARE")
    done = simulate(TODAY, years=1, runs=2)
    endings = [
        "life: UNREAD.",
        "policies: OIL.",
        "week: DAILY.",
        "retired: GOING.",
        "failure: BARE.",
    ]
    assert done.parts == 2
    assert all(str(note).endswith(end) for note, end in zip(done.notes, endings, strict=True))


def test_a_wearing_part_with_a_known_reading_error_is_read(db):
    wear = {"limit": 300, "rate_mean": 1, "rate_sd": 0.25, "measurement_sd": 3}
    make.asset(installed=TODAY, **WEARING | {"life_model": "linear-wear", "parameters": wear})
    measures = simulate(TODAY, years=2, runs=20).comparison["measures"]
    used = {policy: found["life_used"]["mean"] for policy, found in measures.items()}
    assert used["fixed_intervals"] < 0.8 < 0.9 < used["plan"]


@pytest.mark.parametrize(
    ("mean", "headline"), [(50, "Saves 50"), (-50, "Costs 50"), (5, "No clear difference")]
)
def test_the_verdict_is_whatever_came_out(mean, headline):
    def costs(mean):
        return {
            name: {"cost": {"mean": mean, "margin": 10}}
            for name in ("run_to_failure", "fixed_intervals")
        }

    verdict = findings.verdicts({"saved": costs(mean), "measures": costs(1000)})[0]
    assert verdict["headline"].startswith(headline)

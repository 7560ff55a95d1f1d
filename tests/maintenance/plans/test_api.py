import pytest

from equipment.models import Change
from tests.maintenance.plans.plants import START, machine, on, part, plan

pytestmark = pytest.mark.django_db


def test_a_plan_is_asked_for_and_fetched_when_done(api, tasks_run):
    part(parent=machine(), due=10)
    with tasks_run():
        answer = api().post("/api/v1/plans/", {"as_of": str(START), "horizon_days": 30})
    made = api().get(api().get(answer["Location"]).json()["result"]).json()
    assert answer.status_code == 202
    assert (made["as_of"], made["horizon_days"], made["cost"]) == (str(START), 30, 1100)
    assert [(job["asset"], job["date"]) for job in made["jobs"]] == [("A", str(on(10)))]
    assert [(stop["asset"], stop["cost"]) for stop in made["stops"]] == [("M", 1000)]
    assert Change.objects.get(model="maintenance.plan").ids == [made["id"]]


@pytest.mark.parametrize(
    "values", [{"horizon_days": 0}, {"as_of": "9999-01-01"}, {"step_days": 3}, {"horizon": 5}]
)
def test_bad_input_names_its_field(api, values):
    answer = api().post("/api/v1/plans/", values)
    assert answer.status_code == 400
    assert next(iter(values)) in answer.text


def test_only_a_planner_approves_and_then_the_plan_cannot_be_deleted(api):
    address = f"/api/v1/plans/{plan().pk}/"
    assert api().get("/api/v1/plans/approved/").status_code == 404
    assert api("integration").post(f"{address}approve/").status_code == 403
    assert api("planner").post(f"{address}approve/").json()["approved_by"] == "planner"
    assert api("viewer").get("/api/v1/plans/approved/").json() == api().get(address).json()
    assert api().delete(address).status_code == 409


def test_jobs_are_paged_and_filtered_and_look_as_in_the_plan(api):
    part(due=10, every=20)
    address = f"/api/v1/plans/{plan().pk}/"
    first = api().get(f"{address}jobs/", {"limit": 2, "date_from": on(20)}).json()
    assert first["results"] == api().get(address).json()["jobs"][1:3]
    assert api().get(first["next"]).json()["results"][0]["date"] == str(on(70))

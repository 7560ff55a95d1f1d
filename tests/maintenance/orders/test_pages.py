from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from PIL import Image

from equipment.models import Event, Reading
from equipment.recording.points import Point
from maintenance.orders import changes, photos
from maintenance.orders.models import Photo, WorkOrder
from maintenance.plans.approval import approve
from maintenance.plans.making import make_plan
from tests import make
from tests.make import days_ago


@pytest.fixture
def post(signed_in):
    def posted(route, record, role="planner", **fields):
        address = reverse(route, args=[record.pk] if record else [])
        return signed_in(role).post(address, {"date": days_ago(0)} | fields)

    return posted


def picture(size=(40, 30), name="photo.png"):
    Image.new("RGB", size).save(content := BytesIO(), "PNG")
    return SimpleUploadedFile(name, content.getvalue())


def test_my_work_is_mine_and_unassigned_with_the_overdue_first(signed_in, order_for):
    soon = order_for(in_days=6, assignee=make.user("mechanic"))
    late, later = order_for(in_days=-1), order_for(in_days=7)
    order_for(assignee=make.user("mechanic", "other"))
    page = signed_in("mechanic").get(reverse("my-work")).context
    assert [group["orders"] for group in page["groups"]] == [[late], [soon]]
    assert list(page["afterwards"]) == [later]


def test_an_order_shows_its_reason_route_and_spares(signed_in, order_for):
    page = signed_in("viewer").get(order_for(description="<b>Blunt").get_absolute_url()).text
    for words in ("&lt;b&gt;Blunt", "<li>Change the knife</li>", "In stock: 2"):
        assert words in page
    assert "/complete/" not in page


def test_the_plan_the_page_the_api_and_the_export_show_one_date(signed_in, api, db):
    make.asset(installed=days_ago(20), life_unit="days", interval=30, needs_stop=False)
    job = approve(make_plan()).jobs.first()
    order, client = WorkOrder.objects.get(job_key=job.key), signed_in()
    assert f"{job.date.day} {job.date:%b %Y}" in client.get(order.get_absolute_url()).text
    assert api().get(f"/api/v1/work-orders/{order.number}/").json()["date"] == str(job.date)
    assert f"{order.number},{job.date}," in client.get(reverse("orders"), {"export": "csv"}).text


def test_a_viewer_exports_what_a_planner_does(signed_in, order):
    viewer, planner = (
        signed_in(role).get(reverse("orders"), {"export": "csv"}).text
        for role in ("viewer", "planner")
    )
    assert order.number in viewer
    assert viewer == planner


def test_voiding_a_wrong_meter_reading_moves_the_next_plan(post, db):
    pump = make.asset(installed=days_ago(20), life_unit="hours", interval=300, needs_stop=False)
    for ago, hours in [(20, 0), (10, 100)]:
        make.reading(pump, days_ago(ago), "hours", hours)
    wrong = make.reading(pump, days_ago(1), "hours", 1900)
    assert make_plan(horizon_days=30).jobs.first().late
    post("void-reading", wrong, reason="A zero too many")
    assert make_plan(horizon_days=30).jobs.first().latest_date == days_ago(-10)


def test_a_completion_sent_twice_records_everything_once(post, order, knife):
    fields = {"hours": "1,5", "findings": "Chipped", Point(knife, "gap").key: "0,8", "once": "key"}
    for _ in range(2):
        answer = post("complete-order", order, "mechanic", photos=[picture()], **fields)
        assert answer.url == order.get_absolute_url()
    order.refresh_from_db()
    assert (order.done_by, order.hours, Event.objects.get()) == ("mechanic", 1.5, order.event)
    assert (Reading.objects.get().value, Photo.objects.count()) == (0.8, 1)


def test_the_second_to_complete_is_told_so_and_keeps_what_was_typed(post, order):
    post("complete-order", order, "mechanic", once="one")
    page = post("complete-order", order, findings="My notes", once="two").text
    assert "by mechanic" in page
    assert "My notes" in page


def test_a_reopened_order_offers_what_was_typed(post, signed_in, order, knife):
    key = Point(knife, "gap").key
    post("complete-order", order, date=days_ago(2), cost="640", **{key: "0,8"})
    post("reopen-order", order, "mechanic", reason="Wrong cost")
    form = signed_in().get(reverse("complete-order", args=[order.pk])).context["form"]
    assert [form[name].value() for name in ("date", "cost", key)] == [
        str(days_ago(2)),
        "640",
        "0.8",
    ]


@pytest.mark.parametrize("route", ["edit-event", "delete-event"])
def test_an_orders_event_is_corrected_through_the_order(post, order, route):
    post("complete-order", order)
    assert post(route, Event.objects.get(), kind="repair").url == order.get_absolute_url()
    assert Event.objects.get().kind == "replacement"


def test_a_deferral_is_saved_only_after_its_risk_was_shown(post, order):
    fields = {"date": days_ago(-40), "reason": "No crane"}
    page = post("defer-order", order, **fields).text
    assert "goes from under 0.01\xa0% to 21\xa0%" in page
    assert WorkOrder.objects.get().date == days_ago(0)
    post("defer-order", order, shown=days_ago(-40), **fields)
    assert (WorkOrder.objects.get().date, order.remarks.last().text) == (days_ago(-40), "No crane")


@pytest.mark.parametrize("day", [days_ago(0), days_ago(3), "9999-12-31", "soon"])
def test_a_deferral_needs_a_later_date(post, order, day):
    form = post("defer-order", order, date=day, shown=day, reason="Why not").context["form"]
    assert form.errors.keys() == {"date"}


def test_several_orders_are_assigned_at_once_or_none(post, order_for):
    orders = [order_for(), order_for(), order_for()]
    changes.cancel(orders[2], "")
    fields = {"assignee": make.user("mechanic").pk}
    assert (
        "is cancelled" in post("assign-orders", None, orders=[o.pk for o in orders], **fields).text
    )
    assert not make.user("mechanic").orders.exists()
    post("assign-orders", None, orders=[order.pk for order in orders[:2]], **fields)
    assert list(make.user("mechanic").orders.order_by("pk")) == orders[:2]


def test_an_order_made_by_hand_takes_its_cost_from_the_type(post, knife):
    post("new-order", None, asset="KNIFE", action="replace")
    order = WorkOrder.objects.get()
    assert (order.asset, order.planned_cost, order.planned) == (knife, 500, True)


def test_a_failure_is_reported_in_one_form(post, knife):
    post("report", knife, "mechanic", fault="replaced", hours="3")
    event = Event.objects.get()
    assert (event.kind, event.hours, event.order.planned) == ("failure", 3, False)


def test_the_list_finds_an_order_by_number_and_by_state(signed_in, order_for):
    late, due = order_for(in_days=-1), order_for()

    def found(**query):
        table = signed_in("viewer").get(reverse("orders"), query).context["table"]
        return [row.record for row in table.page]

    assert (found(q=due.number.lower()), found(status="overdue")) == ([due], [late])
    assert found(asset="M") == [late, due]


@pytest.mark.parametrize("route", ["orders", "my-work"])
def test_lists_take_as_many_queries_for_many_orders(
    signed_in, order_for, route, django_assert_max_num_queries
):
    for days in range(-10, 10):
        order_for(in_days=days, assignee=make.user())
    client = signed_in()
    with django_assert_max_num_queries(12):
        client.get(reverse(route))


def test_a_photo_is_written_anew_and_served_only_to_those_signed_in(post, signed_in, client, order):
    post("report-on-order", order, photos=[picture((3200, 100), "../../page.html")])
    photo = Photo.objects.get()
    address = reverse("order-photo", args=[photo.pk])
    served = Image.open(BytesIO(signed_in("viewer").get(address).getvalue()))
    assert (served.format, served.size, "page" in photo.file.name) == ("JPEG", (1600, 50), False)
    assert client.get(address).url.startswith(reverse("login"))


@pytest.mark.parametrize("content", [b"<svg onload=alert(1)>", picture().read()[:50], b""])
def test_what_is_no_photo_is_refused(post, order, content):
    page = post("complete-order", order, photos=[SimpleUploadedFile("a.png", content)]).text
    assert ("a.png is not a photo" in page, WorkOrder.objects.get().status) == (True, "open")


def test_too_many_or_too_large_photos_are_refused(post, order, monkeypatch):
    assert "At most 6" in post("report-on-order", order, photos=[picture() for _ in range(7)]).text
    monkeypatch.setattr(photos, "MOST_MEGABYTES", 0)
    assert "too large" in post("report-on-order", order, photos=[picture()]).text


@pytest.mark.parametrize(
    ("role", "routes"),
    [
        ("viewer", ["start-order", "complete-order", "report-on-order", "reopen-order", "report"]),
        ("viewer", ["defer-order", "cancel-order", "new-order"]),
        ("mechanic", ["defer-order", "cancel-order", "new-order", "reopen-order"]),
    ],
)
def test_roles_are_kept_to_their_own_actions(post, order, role, routes):
    changes.cancel(order, "")
    answers = [*(post(route, order, role) for route in routes), post("assign-orders", None, role)]
    assert {answer.status_code for answer in answers} == {403}


def test_a_defect_is_not_described_by_blanks(post, knife):
    assert "Describe the defect." in post("report", knife, fault="defect", findings=" \n").text
    assert not WorkOrder.objects.exists()

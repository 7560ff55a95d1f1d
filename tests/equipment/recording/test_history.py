import pytest
import segno
from django.urls import reverse

from equipment.models import Event, Reading
from equipment.phrases import Phrase
from tests import make
from tests.make import days_ago

pytestmark = pytest.mark.django_db


@pytest.fixture
def drum():
    return make.asset("DRUM", name="Барабан", parent=make.asset("M"))


def listed(client, route, **query):
    return [row.record for row in client.get(reverse(route), query).context["table"].page]


def test_an_event_is_recorded_corrected_and_deleted(signed_in, drum):
    client = signed_in("mechanic")
    fields = {"kind": "failure", "date": days_ago(1), "hours": "1,5", "cost": "85 000"}
    client.post(reverse("record-event", args=[drum.pk]), fields)
    event = Event.objects.get()
    assert (event.kind, event.hours, event.cost) == ("failure", 1.5, 85_000)
    client.post(reverse("edit-event", args=[event.pk]), fields | {"kind": "repair"})
    assert Event.objects.get().kind == "repair"
    taps = [client.post(reverse("delete-event", args=[event.pk])) for _ in range(2)]
    assert (Event.objects.count(), [tap.status_code for tap in taps]) == (0, [302, 302])


@pytest.mark.parametrize("bad", [{"date": days_ago(-2)}, {"hours": "-1"}, {"cost": "85,000"}])
def test_a_bad_event_names_its_field(signed_in, drum, bad):
    fields = {"kind": "failure", "date": days_ago(1)} | bad
    response = signed_in().post(reverse("record-event", args=[drum.pk]), fields)
    assert (response.context["form"].errors.keys(), Event.objects.count()) == (bad.keys(), 0)


def test_readings_are_listed_as_measured_and_filtered(signed_in, drum):
    late = make.reading(drum, days_ago(1), "noise", 3, time="15:00")
    early = make.reading(drum, days_ago(1), "noise", 2, time="09:00", voided=True)
    old = make.reading(make.asset("B"), days_ago(9), "hours", 1)
    Reading.objects.filter(pk=old.pk).update(flag=Phrase("Odd."))
    client = signed_in("viewer")
    assert listed(client, "readings") == [late, early, old]
    assert listed(client, "readings", q="бараб") == [late, early]
    assert listed(client, "readings", asset="M", state="counted") == [late]
    assert listed(client, "readings", state="flagged") == [old]
    assert listed(client, "readings", quantity="Running") == [old]
    assert listed(client, "readings", until=days_ago(2)) == [old]
    assert listed(client, "readings", sort="value") == [old, early, late]


def test_events_are_filtered_by_kind_and_note(signed_in, drum):
    failure = make.event(drum, days_ago(2), "failure")
    repair = make.event(drum, days_ago(1), "repair", note="Welded")
    assert listed(signed_in(), "events", kind="failure") == [failure]
    assert listed(signed_in(), "events", q="weld") == [repair]


def test_an_export_says_which_readings_are_voided(signed_in, drum):
    make.reading(drum, "2026-01-02", "hours", 12345.6, voided=True, note="Slip")
    lines = signed_in().get(reverse("readings"), {"export": "csv"}).content.decode().splitlines()
    assert lines[1:] == ["2026-01-02,,DRUM,Running hours,,12345.6,,yes,Slip"]


def test_a_label_holds_the_address_of_its_asset(signed_in, drum):
    page = signed_in("viewer").get(reverse("labels", args=[drum.parent_id]), {"below": 1})
    code = segno.make_qr(f"http://testserver{drum.get_absolute_url()}", error="q", mask=2)
    labels = dict(page.context["labels"])
    assert list(labels) == [drum, drum.parent]
    assert labels[drum] == code.svg_data_uri(omitsize=True, light="#fff")


@pytest.mark.parametrize(
    "route",
    ["record-reading", "record-survey", "record-event", "round", "void-reading", "unvoid-reading",
     "edit-event", "delete-event"],
)  # fmt: skip
def test_a_viewer_records_nothing(signed_in, route):
    assert signed_in("viewer").post(reverse(route, args=[1])).status_code == 403

from equipment.sheets.loading import load_files
from maintenance.plans.making import make_plan
from tests.benchmarks import liners


def test_field_readings_of_engine_liners_give_a_sensible_schedule(db, reference_data, tmp_path):
    liners.write_sheets(reference_data / "deg_cylinder_liner_wear.csv", tmp_path)
    load_files(tmp_path.glob("*.csv"))
    jobs = make_plan(as_of=liners.LAST_READING).jobs.filter(action="replace")
    days = {job.asset.code: job.date for job in jobs}
    # Liners 25 and 28 were read past the limit; 23 and 27 have worn 0.4 mm of 4.
    assert days["L25"] == days["L28"] == liners.LAST_READING
    assert not {"L23", "L27"} & days.keys()
    assert all(job.late or job.date <= job.latest_date for job in jobs)

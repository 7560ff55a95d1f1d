"""A seeded plant of any size, written as sheets: shops of machines, each of twenty parts."""

import csv
import json
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import islice

import numpy as np

from maintenance.plans.models import Crew

READINGS_A_PART = 100
_TRADES = ("fitters", "welders")
_MACHINES_A_SHOP = 50
_TYPES_A_FAMILY = 10
_ROWS_A_FILE = 1_100_000
_HOURS_A_DAY = 20

_BEARING = {
    "layer_mm": 3,
    "cycles_per_hour": 45000,
    "curve": {"limit": 22, "knee_cycles": 1e7, "exponent": 6, "lg_sd": 0.35,
              "specimen_volume": 1500, "size_exponent": 18},
    "zones": [{"name": "Inlet", "area": 6000, "spectrum": [[5.5, 1]]},
              {"name": "Arc", "area": 4000, "spectrum": [[7, 0.7], [8.5, 0.3]]}],
}  # fmt: skip
_SHELL = {
    "base_stresses": [100, 140], "overload_stress": 300, "overload_share": 0.1, "coolers": 192,
    "strain_variation": 0.172, "cycles_per_month": 152, "frequency_variation": 0.37,
}  # fmt: skip
_DRUM = {
    "method": "empirical", "strength": 550, "knee_cycles": 470, "cycles_per_hour": 10,
    "load_variation": 0.1, "load": 73.151,
}  # fmt: skip


@dataclass(frozen=True)
class _Family:
    code: str
    a_machine: int
    life_model: str
    life_unit: str
    strategy: str
    quantity: str
    # The shortest and the longest that its types typically serve.
    days: tuple[float, float] = (200, 2000)


_FAMILIES = (
    _Family("liner", 4, "linear-wear", "days", "condition", "wear"),
    _Family("gear", 4, "linear-wear", "hours", "condition", "wear"),
    _Family("zone", 2, "shell-fatigue", "years", "safety", "dead_coolers", (2000, 3000)),
    _Family("drum", 1, "strength-load", "hours", "reliability", "vibration", (200, 400)),
    _Family("bearing", 1, "bearing-zones", "hours", "reliability", "temperature", (400, 800)),
    _Family("pump", 2, "weibull", "hours", "reliability", "hours"),
    _Family("belt", 1, "weibull", "days", "run_to_failure", "vibration"),
    _Family("motor", 1, "lognormal", "hours", "reliability", "hours"),
    _Family("rope", 1, "dm", "days", "safety", "vibration"),
    _Family("valve", 2, "", "days", "calendar", "temperature"),
    _Family("filter", 1, "", "hours", "usage", "hours"),
)
_MACHINE = [family for family in _FAMILIES for _ in range(family.a_machine)]
PARTS_A_MACHINE = len(_MACHINE)


def write_plant(folder, parts, today):
    """Returns the files of the register, events and stops, and the files of the readings."""
    plant = _Plant(today, types_a_family=min(_TYPES_A_FAMILY, max(parts // 100, 1)))
    for number in range(parts // PARTS_A_MACHINE):
        plant.add_machine(number)
    register = [_write(folder / f"{kind}.csv", rows) for kind, rows in plant.sheets.items()]
    log, count = plant.readings(), len(plant.series) * READINGS_A_PART
    readings = [
        _write_readings(folder / f"readings-{start // _ROWS_A_FILE}.csv", islice(log, _ROWS_A_FILE))
        for start in range(0, count, _ROWS_A_FILE)
    ]
    return register, readings


def add_crews(parts):
    """Crews have no sheet."""
    for trade in _TRADES:
        Crew.objects.create(trade=trade, hours_per_day=max(parts // 100, 8))


class _Plant:
    def __init__(self, today: date, types_a_family):
        self.today, self.random = today, np.random.default_rng(1)
        self.sheets = {"types": [], "assets": [], "events": [], "stops": []}
        self.series = []
        self._add("assets", code="PLANT", name="Plant")
        self.types = {f: [self._type(f, n) for n in range(types_a_family)] for f in _FAMILIES}

    def add_machine(self, number):
        shop, code = f"S{number // _MACHINES_A_SHOP}", f"M{number}"
        if number % _MACHINES_A_SHOP == 0:
            self._add("assets", code=shop, name=f"Shop {shop}", parent="PLANT")
        cost = round(self.random.uniform(200, 5000))
        self._add("assets", code=code, name=f"Machine {number}", parent=shop, stop_cost=cost)
        self._add("assets", code=f"{code}-shell", name="Shell", parent=code, structure="yes")
        days_ago = self._weekly()
        self.series.append((code, "hours", days_ago, self._meter()))
        for kind, length in (("planned", 3), ("forbidden", 30)):
            start = self.today + timedelta(int(self.random.integers(20, 360)))
            self._add("stops", asset=code, start=start, end=start + timedelta(length), kind=kind)
        for ago in self.random.choice(days_ago, 4, replace=False):
            self._event(code, ago, "downtime", hours=int(self.random.integers(1, 24)))
        for place, family in enumerate(_MACHINE):
            parent = f"{code}-shell" if family.life_model == "shell-fatigue" else code
            self._add_part(f"{code}-{family.code}-{place}", parent, family)

    def readings(self):
        """Week after week over the whole plant, as a log runs, so a series lies scattered."""
        days = {ago: str(self.today - timedelta(ago)) for ago in range(8 * READINGS_A_PART)}
        for week in range(READINGS_A_PART):
            for code, quantity, days_ago, values in self.series:
                yield code, days[days_ago[week]], quantity, f"{values[week]:.7g}"

    def _type(self, family, number):
        """Its code, and the days that a part of it typically serves."""
        code, days = f"{family.code}-{number}", np.exp(self.random.uniform(*np.log(family.days)))
        life = days * (_HOURS_A_DAY if family.life_unit == "hours" else 1)
        cost = int(self.random.integers(50, 1500))
        self._add(
            "types",
            code=code,
            name=code.capitalize(),
            life_model=family.life_model,
            life_unit=family.life_unit,
            parameters=json.dumps(_parameters(family.life_model, life)),
            strategy=family.strategy,
            interval="" if family.life_model else round(life),
            job_cost=cost,
            failure_cost=cost * int(self.random.integers(3, 15)),
            job_hours=self.random.choice([1, 2, 4, 8]),
            trade=_TRADES[number % len(_TRADES)],
            lead_days=self.random.choice([0, 14, 30]),
        )
        return code, days

    def _add_part(self, code, parent, family):
        kind, typical = self.types[family][self.random.integers(len(self.types[family]))]
        days_ago = self._weekly()
        # Its lives, back from the present one to that of the first reading.
        lives = [typical * self.random.lognormal(0, 0.15)]
        starts = [int(self.random.uniform(0.01, 0.85) * lives[0])]
        while starts[-1] <= days_ago[0]:
            lives.append(typical * self.random.lognormal(0, 0.15))
            starts.append(starts[-1] + int(0.9 * lives[-1]))
        installed = self.today - timedelta(starts[-1])
        name = family.code.capitalize()
        self._add("assets", code=code, name=name, parent=parent, type=kind, installed=installed)
        for ago in starts[:-1]:
            self._event(code, ago, "failure" if self.random.random() < 0.2 else "replacement")
        life = np.searchsorted(starts, days_ago)
        used = (np.take(starts, life) - days_ago) / np.take(lives, life)
        self.series.append((code, family.quantity, days_ago, self._values(family.quantity, used)))

    def _values(self, quantity, used):
        """`used` is the share of its life that the part has behind it at each reading."""
        if quantity == "hours":
            return self._meter()
        if quantity == "dead_coolers":
            return np.floor(20 * used)
        noise = self.random.normal(0, 0.02, len(used))
        return np.round(np.abs(2 * used + noise) + (0 if quantity == "wear" else 40), 4)

    def _weekly(self):
        return 7 * np.arange(READINGS_A_PART)[::-1] + self.random.integers(1, 8)

    def _meter(self):
        return np.cumsum(
            np.round(7 * _HOURS_A_DAY * self.random.uniform(0.9, 1.1, READINGS_A_PART))
        )

    def _event(self, asset, days_ago, kind, **more):
        self._add(
            "events", asset=asset, date=self.today - timedelta(int(days_ago)), kind=kind, **more
        )

    def _add(self, sheet, /, **row):
        self.sheets[sheet].append(row)


def _parameters(life_model, life):
    wear = {"limit": 2, "rate_mean": 2 / life, "rate_sd": 0.3 / life, "measurement_sd": 0.02}
    return {
        "linear-wear": wear,
        "shell-fatigue": _SHELL,
        "strength-load": _DRUM,
        "bearing-zones": _BEARING,
        "weibull": {"shape": 3, "scale": 2 * life},
        "lognormal": {"shape": 0.4, "scale": 1.7 * life},
        "dm": {"shape": 0.3, "scale": 1.8 * life},
    }.get(life_model, {})


def _write(path, rows):
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, list({name: None for row in rows for name in row}))
        writer.writeheader()
        writer.writerows(rows)
    return path


def _write_readings(path, rows):
    with path.open("w", newline="") as file:
        csv.writer(file).writerow(["asset", "date", "quantity", "value"])
        csv.writer(file).writerows(rows)
    return path

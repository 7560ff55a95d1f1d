"""Other words for our kinds, columns and values: English, Ukrainian, and those of ERP lists."""

import re
from functools import cache

from django.db.models import Field
from django.utils import translation

from equipment.sheets.batches import Kind
from equipment.sheets.cells import fold
from equipment.sheets.kinds import KINDS

HELP_SHEETS = ("help", "довідка")

_KINDS = {
    "types": "type, part types, типи, типи деталей",
    "assets": "asset, equipment, register, обладнання, устаткування, реєстр",
    "readings": "reading, measurements, вимірювання, заміри, виміри, показники",
    "events": "event, history, failures, події, відмови, історія",
    "stops": "stop, shutdowns, outages, зупинки",
    "stock": "spares, запаси, склад, запчастини",
}

_EQUIPMENT = "asset code, equipment, equipment no, equipment number, equnr, код обладнання"
_LOCATION = "functional loc, functional location, func loc, tplnr, технічне місце"
# Of several headers that could be one column, the earliest here is taken.
_HEADERS = {
    "code": "код, шифр, позначення",
    "name": "назва, найменування, description, опис",
    "parent": (
        "parent code, parent asset, superord equipment, superior equipment, superord equip, "
        "superior functional location, sup funct loc, батьківський, батьківське обладнання, "
        f"батьківський код, батько, входить до, входить у, у складі, належить до, {_LOCATION}"
    ),
    "type": "part type, type code, object type, тип, тип деталі, код типу",
    "installed": (
        "installation date, install date, date installed, start-up date, commissioned, "
        "встановлено, установлено, дата встановлення, дата установлення, дата монтажу, "
        "введено в експлуатацію"
    ),
    "retired": "retirement date, списано, виведено, дата списання, виведено з експлуатації",
    "stop_cost": "вартість зупинки",
    "structure": "конструкція",
    "criticality": "критичність",
    "usage_per_day": "напрацювання за добу, напрацювання на добу, напрацювання за день",
    "external_id": "erp id, зовнішній id, зовнішній код, зовнішній ідентифікатор",
    "life_model": "модель ресурсу, модель",
    "life_unit": "одиниця ресурсу",
    "parameters": "params, параметри",
    "strategy": "стратегія",
    "interval": "інтервал, періодичність",
    "cycle": "цикл",
    "reliability": "надійність, потрібна надійність",
    "duty": "коефіцієнт використання, завантаження",
    "action": "робота, дія",
    "job_cost": "вартість роботи, вартість робіт",
    "failure_cost": "вартість відмови",
    "job_hours": "трудомісткість, години роботи",
    "trade": "бригада, спеціальність, фах",
    "needs_stop": "потребує зупинки, потрібна зупинка",
    "lead_days": "lead time, термін постачання, строк постачання",
    "inspection_cost": "вартість огляду",
    "inspection_hours": "трудомісткість огляду, години огляду",
    "inspection_needs_stop": "огляд потребує зупинки",
    "restoration_cost": "вартість відновлення",
    "restored_life_share": "ресурс після відновлення",
    "route": "маршрут, маршрут операцій",
    "severity": "тяжкість, тяжкість відмови",
    "asset": f"{_EQUIPMENT}, обладнання, устаткування, {_LOCATION}, code, код, machine, обʼєкт",
    "date": "дата, day, день, date time, timestamp, дата і час, дата й час",
    "time": "час, measurement time, meas time",
    "quantity": "величина, показник, параметр, characteristic, parameter",
    "value": "значення, reading, measured value, meas reading, counter reading, показ, результат",
    "point": "measuring point, measurement point, meas point, точка, точка вимірювання",
    "unit": "units, uom, unit of measure, одиниця, одиниці, одиниця виміру, од вим, од виміру",
    "meter_change": "заміна лічильника",
    "voided": "анульовано, скасовано",
    "note": "notes, примітка, примітки, comment, comments, remark, remarks, коментар",
    "kind": "вид, тип, type",
    "hours": "години, годин, год, тривалість, duration, downtime, простій",
    "cost": "вартість, витрати, costs, total cost, total act costs, actual cost",
    "start": "початок, дата початку, start date, from, з, bas start date, basic start date",
    "end": "кінець, закінчення, дата закінчення, end date, finish, to, до, по, basic fin date",
    "category": "категорія, категорія ремонту",
    "renews": "оновлює, замінює, відновлює",
}
_HEADERS_OF_KIND = {
    ("types", "code"): "type, type code, тип, код типу",
    ("types", "name"): "type name, назва типу",
    ("assets", "code"): f"asset, {_EQUIPMENT}, обладнання, інвентарний номер, {_LOCATION}",
    ("assets", "name"): "asset name, назва обладнання, description of technical object",
    ("readings", "date"): "measurement date, reading date, дата вимірювання, дата заміру",
    ("readings", "external_id"): "measurement document, meas document",
    ("events", "date"): (
        "event date, дата події, malfunct start, actual start, bas start date, basic start date, "
        "bsc start date"
    ),
    ("events", "kind"): "event, event type, подія, вид події, тип події, order type, pm type",
    ("events", "note"): "description, short text, original short text, опис",
    ("events", "external_id"): "order, order number, номер наряду",
    ("stops", "kind"): "вид зупинки, тип зупинки",
    ("stock", "quantity"): "кількість, залишок, qty",
}

_METERS = {
    "hours": "hour, h, hrs, running hours, operating hours, години, годин, год, мотогодини, "
    "години роботи, напрацювання",
    "tappings": "tapping, випуски, випусків",
}
_VALUES = {
    "quantity": _METERS
    | {
        "wear": "знос, зношення, зношування, спрацювання",
        "thickness": "wall thickness, товщина, товщина стінки",
        "crack_depth": "глибина тріщини",
        "hardness": "твердість",
        "dead_coolers": "відключені холодильники, непрацюючі холодильники, згорілі холодильники",
    },
    "life_unit": _METERS
    | {
        "days": "day, дні, днів, день, доби, діб, доба, дн",
        "weeks": "week, тижні, тижнів, тиждень",
        "months": "month, місяці, місяців, місяць, міс",
        "years": "year, yr, роки, років, рік, р",
    },
    "kind": {
        "failure": "failed, breakdown, відмова, поломка, аварія",
        "replacement": "replace, replaced, заміна",
        "restoration": "restore, restored, відновлення",
        "repair": "repaired, ремонт",
        "inspection": "inspect, inspected, огляд, обстеження, інспекція",
        "crack": "тріщина",
        "downtime": "простій",
        "slow_run": "тихий хід",
        "planned": "планова, плановий, запланована, заплановано",
        "forbidden": "заборонена, заборонений, заборонено, заборона",
    },
    "strategy": {
        "calendar": "за календарем, календарна, календар",
        "usage": "за напрацюванням, напрацювання",
        "reliability": "за надійністю, надійність",
        "condition": "за станом, за технічним станом, стан",
        "safety": "за індексом безпеки, за безпекою, безпека",
        "run_to_failure": "до відмови, робота до відмови",
    },
    "life_model": {"weibull": "вейбулл, вейбулла, вейбул", "lognormal": "логнормальний"},
    "cycle": {"floating": "плаваючий", "fixed": "фіксований"},
    "action": {"replace": "заміна", "restore": "відновлення", "service": "обслуговування"},
    "meter_change": {"replaced": "замінено, заміна", "rollover": "переповнення"},
    "category": {"I": "1, і", "II": "2, іі", "III": "3, ііі"},
}
_YES = "yes, y, true, t, 1, x, так, т, да, істина, х"
_NO = "no, n, false, f, 0, ні, н, нет, хибність"


def _folded(words: str) -> list[str]:
    return [fold(word) for word in words.split(",") if word]


ANSWERS = dict.fromkeys(_folded(_YES), True) | dict.fromkeys(_folded(_NO), False)


def kinds_named(name: str) -> list[Kind]:
    """The kinds that a file's or a sheet's name mentions."""
    names = {kind: {kind, *_folded(_KINDS.get(kind, ""))} for kind in KINDS}
    words = {fold(word) for word in re.split(r"[\W\d_]+", name)}
    whole = [KINDS[kind] for kind in KINDS if fold(name) in names[kind]]
    return whole or [KINDS[kind] for kind in KINDS if words & names[kind]]


@cache
def headers(kind: Kind) -> dict[str, list[str]]:
    """Each column's folded headers, its own name first."""
    return {
        name: [
            fold(name),
            *_folded(_HEADERS_OF_KIND.get((kind.name, name), "")),
            *(_in_each_language(kind.fields[name].verbose_name) if name in kind.fields else []),
            *_folded(_HEADERS.get(name, "")),
        ]
        for name in kind.columns
        # Only the user can say that a column names parts of the asset.
        if name != "part"
    }


def all_headers() -> set[str]:
    return {word for kind in KINDS.values() for words in headers(kind).values() for word in words}


@cache
def values(field: Field) -> dict[str, str]:
    """Our value for each folded word."""
    words = {value: _folded(others) for value, others in _VALUES.get(field.name, {}).items()}
    if field.choices:
        labels = {value: _in_each_language(label) for value, label in field.flatchoices}
        words = {value: words.get(value, []) + labels[value] for value in labels}
    return {word: value for value, others in words.items() for word in (fold(value), *others)}


def _in_each_language(label: object) -> list[str]:
    words = []
    for language in ("en", "uk"):
        with translation.override(language):
            words.append(fold(str(label)))
    return words

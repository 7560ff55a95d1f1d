"""Other words for our kinds, columns and values: English, Ukrainian, and those of ERP lists."""

import re
from functools import cache

from django.db.models import Field
from django.utils import translation

from equipment import spelling
from equipment.sheets.batches import Kind
from equipment.sheets.cells import fold
from equipment.sheets.kinds import KINDS

HELP_SHEETS = ("help", "довідка")

_KINDS = {
    "types": "type, part types, asset types, equipment types, типи, типи деталей, типи обладнання",
    "assets": "asset, equipment, register, обладнання, устаткування, реєстр",
    "readings": "reading, measurements, meters, вимірювання, показання, заміри, виміри, показники",
    "events": "event, history, failures, події, відмови, історія",
    "stops": "stop, shutdowns, outages, зупинки",
    "stock": "spares, запаси, склад, запчастини",
}

_EQUIPMENT = (
    "asset code, equipment code, equipment, equipment no, equipment number, equnr, asset id, "
    "asset no, equipment id, код обладнання"
)
_LOCATION = "functional loc, functional location, func loc, tplnr, технічне місце"
# Of several headers that could be one column, the earliest here is taken.
_HEADERS = {
    "code": "код, шифр, позначення",
    "name": "назва, найменування, description, опис, title",
    "parent": (
        "parent code, parent asset, parent id, parent equipment, "
        "superord equipment, superior equipment, superord equip, "
        "superior functional location, sup funct loc, батьківський, батьківське обладнання, "
        "батьківський вузол, батьківський елемент, батьківський обʼєкт, код батьківського, "
        f"батьківський код, батько, входить до, входить у, у складі, належить до, {_LOCATION}"
    ),
    "type": (
        "part type, type code, asset type, equipment type, object type, тип, тип деталі, код типу, "
        "тип обладнання"
    ),
    "installed": (
        "installation date, install date, date installed, start-up date, commissioned, "
        "встановлено, установлено, дата встановлення, дата установлення, дата монтажу, "
        "installed on, введено в експлуатацію, дата введення в експлуатацію, дата введення, "
        "дата установки"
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
    "asset": (
        f"{_EQUIPMENT}, обладнання, устаткування, {_LOCATION}, code, код, machine, обʼєкт, агрегат"
    ),
    "date": "дата, day, день, date time, timestamp, дата і час, дата й час",
    "time": "час, measurement time, meas time",
    "quantity": "величина, показник, параметр, characteristic, char, parameter",
    "value": (
        "значення, reading, measured value, meas reading, counter reading, meas/totctrrdg, показ, "
        "показання, результат"
    ),
    "point": "measuring point, measurement point, meas point, точка, точка вимірювання",
    "unit": (
        "units, uom, unit of measure, charactunit, одиниця, одиниці, одиниця виміру, од вим, "
        "од виміру, одиниця вимірювання, одиниці виміру, од вимірювання, розмірність"
    ),
    "meter_change": "заміна лічильника",
    "voided": "анульовано, скасовано",
    "note": "notes, примітка, примітки, comment, comments, remark, remarks, коментар",
    "kind": "вид, тип, type",
    "hours": "години, годин, год, тривалість, duration, downtime, простій",
    "cost": "вартість, витрати, costs, total cost, total act costs, actual cost",
    "start": "початок, дата початку, start date, from, з, bas start date, basic start date",
    "end": (
        "кінець, закінчення, дата закінчення, завершення, дата завершення, end date, finish, "
        "finish date, to, до, по, basic fin date, basic finish date"
    ),
    "category": "категорія, категорія ремонту",
    "renews": "оновлює, замінює, відновлює",
}
_HEADERS_OF_KIND = {
    ("types", "code"): "type, type code, тип, код типу",
    ("types", "name"): "type name, назва типу",
    ("assets", "code"): f"asset, {_EQUIPMENT}, обладнання, інвентарний номер, інв №, {_LOCATION}",
    ("assets", "name"): (
        "asset name, equipment name, назва обладнання, найменування обладнання, "
        "equipment description, description of technical object"
    ),
    ("readings", "date"): "measurement date, reading date, дата вимірювання, дата заміру",
    ("readings", "external_id"): "measurement document, meas document",
    ("events", "date"): (
        "event date, дата події, malfunct start, actual start, bas start date, basic start date, "
        "bsc start date"
    ),
    ("events", "kind"): (
        "event, event type, подія, вид події, тип події, вид робіт, вид роботи, order type, pm type"
    ),
    ("events", "note"): "description, short text, original short text, опис",
    ("events", "external_id"): "order, order number, номер наряду",
    ("stops", "kind"): "stop type, вид зупинки, тип зупинки",
    ("stock", "quantity"): "кількість, залишок, qty",
}

_VALUES = {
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
    if field.name in spelling.WORDS:
        return spelling.WORDS[field.name]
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

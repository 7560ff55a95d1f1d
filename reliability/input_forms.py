"""A form for any `Inputs` declaration. Nested objects become groups, and lists of them rows."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, get_args, get_origin

from django import forms
from django.utils import formats
from django.utils.translation import gettext, gettext_lazy
from pydantic.fields import FieldInfo

from equipment.phrases import Refusal
from reliability.maths.inputs import Inputs, bare, split_numbers

WORDS = {
    "empirical": gettext_lazy("Empirical, for drum chippers"),
    "fatigue_curve": gettext_lazy("Fatigue curve"),
    "bending": gettext_lazy("Bending"),
    "tension": gettext_lazy("Tension"),
    "weibull": gettext_lazy("Weibull"),
    "lognormal": gettext_lazy("Lognormal"),
    "dm": gettext_lazy("DM (Birnbaum-Saunders)"),
    "fit": gettext_lazy("Fit"),
    "limited": gettext_lazy("Limited fitness"),
    "unfit": gettext_lazy("Unfit"),
    "steady": gettext_lazy("Wear is steady."),
    "speeds_up": gettext_lazy("Wear speeds up with age."),
    "slows_down": gettext_lazy("Wear slows down with age."),
    "True": gettext_lazy("Yes"),
    "False": gettext_lazy("No"),
}
_COMMA_OR_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")
# No number in a list starts with a needless zero, and a spreadsheet's space does not break.
_SPACED_THOUSANDS = re.compile(r"\d{1,3}(?: 0\d\d|[\u00a0\u202f]\d{3})(?!\d)")


def word(choice: object) -> str:
    """A choice of a declaration in the reader's language."""
    return str(WORDS.get(str(choice), choice))


def label_of(declared: FieldInfo) -> str:
    extra = declared.json_schema_extra
    unit = extra.get("x-unit") if isinstance(extra, dict) else None
    title = gettext(declared.title or "")
    return f"{title}, {gettext(str(unit))}" if unit else title


def nested(kind: Any) -> type[Inputs] | None:
    """The declaration of an object, or of the objects in a list."""
    kind = bare(get_args(kind)[0]) if get_origin(kind) is list else kind
    return kind if isinstance(kind, type) and issubclass(kind, Inputs) else None


@dataclass
class _Group:
    """The fields of one object. With `rows`, a list of objects instead."""

    path: str
    label: str = ""
    help: str = ""
    fields: dict[str, forms.BoundField] = field(default_factory=dict)
    groups: dict[str, "_Group"] = field(default_factory=dict)
    rows: list["_Group"] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)


class InputsForm(forms.Form):
    """Once valid, `values` holds what was filled in, ready for JSON and for `inputs.parse`.

    With `partial`, any field may stay empty. `inherited` values fill in for empty fields, as a
    type's do for its asset. Show it with `{{ form }}`.
    """

    template_name = "calculators/inputs.html"

    def __init__(
        self,
        inputs: type[Inputs],
        data: Any = None,
        *,
        initial: Mapping[str, Any] | None = None,
        inherited: Mapping[str, Any] | None = None,
        prefix: str | None = None,
        partial: bool = False,
    ) -> None:
        super().__init__(data, prefix=prefix, use_required_attribute=False)
        self.inputs, self.partial, self.inherited = inputs, partial, dict(inherited or {})
        self.values: dict[str, Any] = {}
        # Where each input is on the form: an empty row shifts the positions of those after it.
        self._places: dict[str, str | _Group] = {}
        self.root = self._group(inputs, "", initial, self.inherited, required=not partial)

    def clean(self) -> None:
        self.values = self._read(self.root, "")
        # An object replaces the inherited one whole, so it takes along what was left empty.
        for name, own in self.values.items():
            if isinstance(own, dict) and isinstance(above := self.inherited.get(name), dict):
                self.values[name] = above | own
        if self.errors:
            return
        try:
            check = self.inputs.check_given if self.partial else self.inputs.parse
            check(self.inherited | self.values)
        except Refusal as refusal:
            self.refuse(refusal)

    def refuse(self, refusal: Refusal) -> None:
        """Shows the refusal at the input that it names."""
        path = refusal.field
        while path and path not in self._places:
            path = path.rpartition(".")[0]
        place, cause = self._places.get(path), str(refusal.phrase)
        if isinstance(place, str):
            self.add_error(place, cause)
        elif place:
            place.errors.append(cause)
            self.add_error(None, f"{place.label}: {cause}")
        else:
            self.add_error(None, str(refusal))

    def _group(
        self, inputs: type[Inputs], path: str, initial: Any, inherited: Any, *, required: bool
    ) -> _Group:
        group = _Group(path)
        initial = inputs.as_read(initial) if isinstance(initial, Mapping) else {}
        inherited = inputs.as_read(inherited) if isinstance(inherited, Mapping) else {}
        for name, declared in inputs.model_fields.items():
            kind, place = bare(declared.annotation), _joined(path, name)
            needed = required and declared.is_required() and name not in inherited
            if not (inner := nested(kind)):
                default = None if declared.is_required() else declared.default
                self.fields[place] = _field(declared, inherited.get(name, default), needed)
                self.initial[place] = _text(initial.get(name))
                group.fields[name] = self[place]
                continue
            if get_origin(kind) is list:
                part = _Group(place, rows=self._rows(inner, place, initial.get(name)))
            else:
                given, above = initial.get(name), inherited.get(name)
                part = self._group(inner, place, given, above, required=needed)
            part.label, part.help = label_of(declared), _help(declared)
            group.groups[name] = part
        return group

    def _rows(self, inputs: type[Inputs], path: str, initial: Any) -> list[_Group]:
        """The rows that were sent or given, or else an empty one."""
        rows = dict(enumerate(initial)) if isinstance(initial, list) else {}
        if self.is_bound:
            row_name = re.compile(re.escape(self.add_prefix(path)) + r"\.([0-9]{1,6})\.")
            sent = {int(found[1]) for found in map(row_name.match, self.data) if found}
            rows = {number: rows.get(number) for number in sorted(sent)}
        return [
            self._group(inputs, f"{path}.{number}", row, None, required=False)
            for number, row in (rows or {0: None}).items()
        ]

    def _read(self, group: _Group, path: str) -> Any:
        if group.rows:
            rows: list[Any] = []
            for row in group.rows:
                if values := self._read(row, f"{path}.{len(rows)}"):
                    rows.append(values)
            return rows
        values = {}
        for name, bound in group.fields.items():
            self._places[_joined(path, name)] = bound.name
            values[name] = self.cleaned_data.get(bound.name)
        for name, inner in group.groups.items():
            self._places[_joined(path, name)] = inner
            values[name] = self._read(inner, _joined(path, name))
        return {name: value for name, value in values.items() if value not in (None, "", [], {})}


class _Numbers(forms.CharField):
    """One number, a list of them on a line, or a list of such lines, by `depth`."""

    def __init__(self, depth: int, **options: Any) -> None:
        super().__init__(**options)
        self.depth = depth

    def to_python(self, value: Any) -> Any:
        text = super().to_python(value)
        if not text:
            return None
        if self.depth == 0:
            return _number(re.sub(r"\s(?=\d{3}(\D|$))", "", text))
        lines = text.splitlines() if self.depth == 2 else [text]
        rows = [_numbers(line) for line in lines if line.strip()]
        return rows if self.depth == 2 else rows[0]


def _field(declared: FieldInfo, fallback: Any, required: bool) -> forms.Field:
    kind, depth = bare(declared.annotation), 0
    options: dict[str, Any] = {
        "label": label_of(declared),
        "help_text": _help(declared),
        "required": required,
    }
    if kind is bool or get_origin(kind) is Literal:
        choices = {str(choice): choice for choice in get_args(kind) or (True, False)}
        empty = "—" if fallback is None else f"({word(fallback)})"
        names = [("", empty), *((text, word(text)) for text in choices)]
        return forms.TypedChoiceField(choices=names, coerce=choices.__getitem__, **options)
    attrs = {"placeholder": _text(fallback), "autocomplete": "off"}
    if kind is str:
        return forms.CharField(widget=forms.TextInput(attrs), **options)
    while get_origin(kind) in (list, tuple):
        kind, depth = bare(get_args(kind)[0]), depth + 1
    hints = ["", gettext("Separate numbers with spaces."), gettext("One pair a line.")]
    options["help_text"] = f"{options['help_text']} {hints[depth]}".strip()
    widget = forms.Textarea(attrs | {"rows": depth**2}) if depth else forms.TextInput(attrs)
    return _Numbers(depth, widget=widget, **options)


def _numbers(line: str) -> list[float]:
    if spaced := _SPACED_THOUSANDS.search(line):
        raise forms.ValidationError(
            gettext("“%(text)s” may be one number or two. Write thousands without a space."),
            params={"text": spaced[0]},
        )
    return [_number(item) for item in split_numbers(line)]


def _number(text: str) -> float:
    if _COMMA_OR_THOUSANDS.fullmatch(text) and formats.get_format("DECIMAL_SEPARATOR") != ",":
        raise forms.ValidationError(
            gettext("“%(text)s” can be read two ways. Write %(whole)s or %(fraction)s."),
            params={
                "text": text,
                "whole": text.replace(",", ""),
                "fraction": text.replace(",", "."),
            },
        )
    try:
        value = float(text.replace(",", ".").replace("−", "-"))
    except ValueError:
        refusal = Refusal("“{value}” is not a number.", value=text[:60])
        raise forms.ValidationError(str(refusal)) from None
    return int(value) if value.is_integer() and abs(value) < 1e15 else value


def _text(value: Any) -> str:
    match value:
        case None:
            return ""
        case float():
            mark = formats.get_format("DECIMAL_SEPARATOR")
            return repr(value).removesuffix(".0").replace(".", mark)
        case list() | tuple():
            by_lines = any(isinstance(item, list | tuple) for item in value)
            return ("\n" if by_lines else " ").join(map(_text, value))
    return str(value)


def _help(declared: FieldInfo) -> str:
    return gettext(declared.description) if declared.description else ""


def _joined(path: str, name: str) -> str:
    return f"{path}.{name}" if path else name

"""The upload, and the user's answers on how to read it."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from django import forms
from django.db import models
from django.http import QueryDict
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from equipment import terms
from equipment.phrases import Refusal
from equipment.sheets import limits, vocabulary
from equipment.sheets.batches import Kind
from equipment.sheets.kinds import KINDS
from equipment.sheets.options import NO_KIND, Options
from equipment.sheets.report import Outline, Report

_MOST_FILES = 20
_MOST_COLUMNS_SHOWN = 60
_FROM_FILE = ("", _("As the file shows"))
_EXTRAS = {"unit": _("Unit"), "part": _("Part of the asset")}

Choices = list[tuple[str, Any]]


class _FilesInput(forms.FileInput):
    allow_multiple_selected = True


class _FilesField(forms.FileField):
    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        clean_one = super().clean
        uploads = [clean_one(upload) for upload in data or [None]]
        for upload in uploads:
            name = Path(upload.name)
            upload.name = name.stem[:50] + name.suffix[:10]
            try:
                limits.check_bytes(upload.size)
            except Refusal as refusal:
                raise forms.ValidationError(f"{upload.name}: {refusal}") from None
        if len(uploads) > _MOST_FILES:
            message = _("Choose at most %(count)s files.") % {"count": _MOST_FILES}
            raise forms.ValidationError(message)
        if len({upload.name.casefold() for upload in uploads}) < len(uploads):
            raise forms.ValidationError(_("Two files have the same name. Rename one."))
        return uploads


class UploadForm(forms.Form):
    uploads = _FilesField(
        label=_("Files"),
        help_text=_(
            "CSV, TSV, XLSX, XLS or ODS. You will see a preview before anything is loaded."
        ),
        widget=_FilesInput({"accept": ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods,.json"}),
    )


class LoadForm(forms.Form):
    """What holds for all the files."""

    encoding = forms.ChoiceField(
        label=_("Encoding"),
        required=False,
        choices=[
            _FROM_FILE,
            ("utf-8", "UTF-8"),
            ("cp1251", _("Windows-1251 (Cyrillic)")),
            ("cp1252", _("Windows-1252 (Western)")),
            ("cp1250", _("Windows-1250 (Central European)")),
            ("cp866", "DOS 866"),
            ("koi8-u", "KOI8-U"),
        ],
    )
    separator = forms.ChoiceField(
        label=_("Separator"),
        required=False,
        choices=[
            _FROM_FILE,
            ("comma", _("Comma")),
            ("semicolon", _("Semicolon")),
            ("tab", _("Tab")),
            ("pipe", _("Vertical bar")),
        ],
    )
    skip_bad_rows = forms.BooleanField(
        label=_("Skip the rows with errors, and load the rest"), required=False
    )
    create_assets = forms.BooleanField(
        label=_("Create the assets that are not in the register"), required=False
    )


class SheetForm(forms.Form):
    """One sheet's answers. Its many columns and values are plain selects, which render faster."""

    kind = forms.ChoiceField(label=_("The sheet holds"), required=False)
    decimal = forms.ChoiceField(
        label=_("Decimal mark"),
        required=False,
        choices=[_FROM_FILE, ("point", _("Point: 1,234.5")), ("comma", _("Comma: 1.234,5"))],
    )
    dates = forms.ChoiceField(
        label=_("Order of dates"),
        required=False,
        choices=[
            _FROM_FILE,
            ("dmy", _("Day first: 31/12/2026")),
            ("mdy", _("Month first: 12/31/2026")),
            ("ymd", _("Year first: 26-12-31")),
        ],
    )

    def __init__(self, data: QueryDict | None, number: int, outline: Outline, own: Options) -> None:
        initial = {"kind": outline.kind, "decimal": own.decimal, "dates": own.dates}
        super().__init__(data, prefix=f"sheet{number}", initial=initial)
        self.outline, self.own, self.sheet_kind = outline, own, KINDS.get(outline.kind)
        kinds = [(name, kind.label) for name, kind in KINDS.items()]
        choices = [_FROM_FILE, *kinds, (NO_KIND, _("Nothing: leave it out"))]
        self.fields["kind"].choices = choices  # type: ignore[attr-defined]
        self.columns = self._columns(self.sheet_kind) if self.sheet_kind else []
        self.words = self._words(self.sheet_kind) if self.sheet_kind else []
        for name in dict.fromkeys([*outline.missing, *own.defaults]):
            self.fields[f"default-{name}"] = forms.CharField(
                label=_("Where the file gives no %(column)s") % {"column": name},
                required=False,
                initial=own.defaults.get(name),
            )

    def options(self) -> Options:
        answers = self.cleaned_data
        general = {name: answers[name] for name in ("kind", "decimal", "dates")}
        if answers["kind"] != self.outline.kind:
            return Options(**general)
        columns = dict(zip(self.outline.titles, self.outline.targets, strict=False))
        columns |= {select.label: select.answer(self.data) for select in self.columns}
        values: dict[str, dict[str, str]] = {}
        for select in self.words:
            if answer := select.answer(self.data):
                values.setdefault(select.aside[0], {})[select.label] = answer
        defaults = {n.partition("-")[2]: v for n, v in answers.items() if "-" in n and v}
        return Options(**general, columns=columns, values=values, defaults=defaults)

    def _columns(self, kind: Kind) -> list["Select"]:
        labels = _EXTRAS | {name: capfirst(f.verbose_name) for name, f in kind.fields.items()}
        choices: Choices = [("", _("— Not loaded —")), *((n, str(labels[n])) for n in kind.columns)]
        shown = zip(self.outline.titles, self.outline.samples, self.outline.targets, strict=False)
        return [
            Select(self.add_prefix(f"column{place}"), title, choices, target, samples)
            for place, (title, samples, target) in enumerate(shown)
            if place < _MOST_COLUMNS_SHOWN
        ]

    def _words(self, kind: Kind) -> list["Select"]:
        selects: list[Select] = []
        for name, model_field in kind.fields.items():
            chosen = self.own.values.get(name, {})
            words = dict.fromkeys([*chosen, *self.outline.strangers.get(name, [])])
            if words and model_field.choices:
                words["*"] = None
            for word in words:
                key = self.add_prefix(f"value{len(selects)}")
                choices = [("", _("— As it is —")), *_values(model_field)]
                selects.append(Select(key, word, choices, chosen.get(word, ""), [name]))
        return selects


@dataclass
class Select:
    name: str
    label: str
    choices: Choices
    chosen: str
    aside: list[str] = field(default_factory=list)

    def answer(self, data: Any) -> str:
        given = data.get(self.name)
        return given if given in dict(self.choices) else self.chosen


def sheet_forms(data: QueryDict | None, report: Report, options: Options) -> list[SheetForm]:
    return [
        SheetForm(data, number, outline, options.of(outline.place))
        for number, outline in enumerate(report.outlines)
    ]


def _values(model_field: models.Field) -> Choices:
    if isinstance(model_field, models.BooleanField):
        return [("yes", _("Yes")), ("no", _("No"))]
    ours = dict.fromkeys(vocabulary.values(model_field).values())
    named = [(name, terms.quantity_name(name)) for name in ours]
    return list(model_field.flatchoices) or named

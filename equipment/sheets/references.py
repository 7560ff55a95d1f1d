"""Turns the codes in a sheet into the ids of the records that they name."""

from collections.abc import Collection
from typing import Any

from equipment.models.fields import CODE_LENGTH
from equipment.phrases import Phrase
from equipment.sheets.batches import Batch
from equipment.sheets.cells import DASHES
from equipment.sheets.report import Report

# Cyrillic letters that look like Latin ones, as they get mixed on a keyboard.
_LOOKALIKES = str.maketrans("авсенікмортху", "abcehikmoptxy", " -_./")


def resolve(batch: Batch, *, apart_from: str = "") -> None:
    for name, column in batch.columns.items():
        field = batch.kind.fields[name]
        if not field.is_relation or name == apart_from:
            continue
        target: Any = field.related_model
        ids = dict(target._default_manager.values_list("code", "pk"))
        unknown = Unknown(ids, target._meta.model_name, batch.report)
        for index, cell in enumerate(column):
            if cell in ids:
                column[index] = ids[cell]
            elif cell in DASHES and field.null:
                column[index] = None
            elif cell:
                codes = _listed(cell, ids) if field.many_to_many else [cell]
                column[index] = tuple(sorted({ids[code] for code in codes if code in ids}))
                for code in codes:
                    if code not in ids:
                        batch.refuse(index, name, unknown(code), follows=unknown.follows(code))


def _listed(pieces: tuple[str, ...], known: Collection[str]) -> list[str]:
    """Commas and spaces part codes too, unless they belong to one."""
    for gap in (",", None):
        split = ([piece] if piece in known else piece.split(gap) for piece in pieces)
        pieces = tuple(code.strip() for codes in split for code in codes if code.strip())
    return list(pieces)


class Unknown:
    """Explains a code that names nothing."""

    def __init__(self, codes: Collection[str], model_name: str, report: Report) -> None:
        self._similar = {_outline(code): code for code in codes}
        self._model_name = model_name
        self._refused = report.refused_codes.get(model_name, set())
        self._unread = report.blocked

    def follows(self, code: str) -> bool:
        """Whether the code may be in a row or a file that has an error of its own."""
        return self._unread or code in self._refused

    def __call__(self, code: str) -> Phrase:
        if code in self._refused:
            return Phrase("The row of “{code}” itself was refused.", code=code)
        similar, code = self._similar.get(_outline(code)), code[:CODE_LENGTH]
        if similar:
            return Phrase(
                "“{code}” is not known. Did you mean “{other}”?", code=code, other=similar
            )
        if self._model_name == "asset":
            return Phrase(
                "There is no asset “{code}”. Correct the code, or load or create that asset.",
                code=code,
            )
        return Phrase(
            "There is no type “{code}”. Correct the code, or load that type too.", code=code
        )


def _outline(code: str) -> str:
    return code.casefold().translate(_LOOKALIKES).lstrip("0")

"""Reads a JSON body, and refuses what no route could store."""

import json
import re
from collections import Counter
from typing import IO, Any

from django.utils.translation import gettext as _
from rest_framework.exceptions import ParseError
from rest_framework.parsers import BaseParser

from equipment.api.problems import Fault, Faults, TooLarge

MOST_BYTES = 2_500_000
MOST_NESTING = 20

_UNSTORABLE = re.compile("[\0\ud800-\udfff]")
_LARGEST_FLOAT = 1e300


class Parser(BaseParser):
    media_type = "application/json"

    def parse(self, stream: IO[Any], media_type: Any = None, parser_context: Any = None) -> Any:
        body = stream.read(MOST_BYTES + 1)
        check_size(len(body))
        try:
            data = json.loads(body.decode("utf-8-sig"), object_pairs_hook=_as_object)
        except UnicodeDecodeError:
            raise ParseError(_("The body is not in UTF-8.")) from None
        except RecursionError:
            raise ParseError(_too_deep()) from None
        except ValueError as error:
            raise ParseError(_("The body is not JSON: {cause}").format(cause=error)) from None
        _check(data, ())
        return data


def check_size(size: int) -> None:
    if size > MOST_BYTES:
        message = _("A body may have at most {count} bytes. Send it in parts.")
        raise TooLarge(message.format(count=MOST_BYTES))


def _as_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    values = dict(pairs)
    if _UNSTORABLE.search("".join(values)):
        raise ParseError(_("A field's name holds a NUL character or half of a surrogate pair."))
    if len(values) < len(pairs):
        name = Counter(name for name, value in pairs).most_common(1)[0][0]
        raise ParseError(_("The field “{name}” is given twice.").format(name=name))
    return values


def _check(value: Any, path: tuple[str | int, ...]) -> None:
    if len(path) > MOST_NESTING:
        raise ParseError(_too_deep())
    if isinstance(value, dict | list):
        for step, inner in value.items() if isinstance(value, dict) else enumerate(value):
            _check(inner, (*path, step))
    elif isinstance(value, str) and _UNSTORABLE.search(value):
        cause = _("Text cannot hold a NUL character or half of a surrogate pair.")
        raise Faults([Fault(path, cause)])
    elif isinstance(value, int | float) and not abs(value) <= _LARGEST_FLOAT:
        raise Faults([Fault(path, _("Enter a finite number, no larger than 10¹⁵."))])


def _too_deep() -> str:
    return _("The body is nested more than {count} levels deep.").format(count=MOST_NESTING)

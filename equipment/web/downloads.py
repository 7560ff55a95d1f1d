import mimetypes
from collections.abc import Callable

from django.http import HttpResponse
from django.utils.http import content_disposition_header

from equipment.sheets.writing import Sheet, to_csv, to_xlsx

_CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "ics": "text/calendar; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
SHEET_WRITERS: dict[str, Callable[[Sheet], bytes]] = {"csv": to_csv, "xlsx": to_xlsx}


def download(content: bytes, filename: str) -> HttpResponse:
    filename = "".join(c if c.isprintable() and c not in "/\\" else "_" for c in filename)
    kind = _CONTENT_TYPES.get(filename.rpartition(".")[2]) or mimetypes.guess_type(filename)[0]
    response = HttpResponse(content, content_type=kind or "application/octet-stream")
    response["Content-Disposition"] = str(content_disposition_header(True, filename))
    return response


def download_sheet(sheet: Sheet, extension: str) -> HttpResponse:
    return download(SHEET_WRITERS[extension](sheet), f"{sheet.name}.{extension}")

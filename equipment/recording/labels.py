"""Printable QR labels, each of which opens its asset's page."""

import segno
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.http.request import split_domain_port
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _

from equipment import tree
from equipment.access import Ability, requires
from equipment.models import Asset

_PAGE_LABELS = 48


@requires(Ability.VIEW)
def labels(request: HttpRequest, pk: int) -> HttpResponse:
    """With `?below=1`, also for everything in service under the asset."""
    asset = get_object_or_404(Asset, pk=pk)
    below = bool(request.GET.get("below"))
    assets = Asset.objects.filter(pk=pk)
    if below:
        assets = tree.subtree(asset).exclude(pk__in=tree.retired_ids(timezone.localdate()))
    page = Paginator(assets.order_by("code"), _PAGE_LABELS).get_page(request.GET.get("page"))
    context = {
        "title": _("QR labels"),
        "asset": asset,
        "below": below,
        "page": page,
        "labels": [(each, qr_code(request, each.get_absolute_url())) for each in page],
        "is_local": split_domain_port(request.get_host())[0] in ("localhost", "127.0.0.1", "[::1]"),
    }
    return render(request, "recording/labels.html", context)


def qr_code(request: HttpRequest, path: str) -> str:
    """An image's `src`. A quarter of the code may be lost to dirt."""
    # Any mask is valid, and trying all eight takes most of the time.
    code = segno.make_qr(request.build_absolute_uri(path), error="q", mask=2)
    return code.svg_data_uri(omitsize=True, light="#fff")

from django.http import HttpRequest, JsonResponse

from equipment import search
from equipment.access import Ability, requires
from equipment.models import Asset


@requires(Ability.VIEW)
def assets(request: HttpRequest) -> JsonResponse:
    found = Asset.objects.filter(search.matching(request.GET.get("q", ""), "code", "name"))
    return JsonResponse({"results": list(found.order_by("code").values_list("code", "name")[:20])})

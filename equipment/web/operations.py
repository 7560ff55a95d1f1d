from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django_htmx.http import HttpResponseClientRedirect

from equipment.access import Ability, requires
from equipment.models import Operation
from equipment.operations import Run


@requires(Ability.VIEW)
def progress(request: HttpRequest, pk: int) -> HttpResponse:
    """A progress bar that leads on to the result."""
    operation = get_object_or_404(Operation, pk=pk)
    if operation.status == Operation.Status.DONE:
        leave = HttpResponseClientRedirect if request.headers.get("HX-Request") else redirect
        return leave(operation.page)
    share, step = Run(pk).progress()
    context = {"operation": operation, "done": round(100 * share), "step": step}
    return render(request, "layout/operation.html", context)

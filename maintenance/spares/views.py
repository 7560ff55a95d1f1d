from collections import defaultdict

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from equipment import search
from equipment.access import Ability, requires
from equipment.models import Asset, PartType
from equipment.sheets.writing import Sheet
from equipment.web.downloads import SHEET_WRITERS, download_sheet
from equipment.web.forms import RecordForm, form_page, posted
from maintenance.plans.models import Budget, Plan, current_plan
from maintenance.spares import charts
from maintenance.spares.demand import months_of
from maintenance.spares.models import Spending, Stock
from maintenance.spares.needs import needs
from maintenance.spares.stock import save_stock

_TYPES_A_PAGE = 25


class StockForm(RecordForm):
    class Meta:
        model = Stock
        fields = ["quantity", "service_level"]


@requires(Ability.VIEW)
def spares(request: HttpRequest) -> HttpResponse:
    types = PartType.objects.filter(search.matching(request.GET.get("q", ""), "code", "name"))
    pages = Paginator(types.select_related("stock").order_by("code"), _TYPES_A_PAGE)
    page, plan = pages.get_page(request.GET.get("page")), current_plan()
    found = needs(plan, map(_stock_of, page))
    context = {
        "title": _("Spares"),
        "plan": plan,
        "page": page,
        "needs": found,
        "chart": found and found[0].demand and charts.spares_by_month(found),
    }
    return render(request, "spares/list.html", context)


@requires(Ability.VIEW)
def spare(request: HttpRequest, pk: int) -> HttpResponse:
    [need] = needs(current_plan(), [_stock_of(get_object_or_404(PartType, pk=pk))])
    chart = need.demand and charts.demand_by_month(need)
    context = {"title": need.stock.type.name, "need": need, "chart": chart}
    return render(request, "spares/spare.html", context)


@requires(Ability.EDIT)
def edit_stock(request: HttpRequest, pk: int) -> HttpResponse:
    stock = _stock_of(get_object_or_404(PartType, pk=pk))
    return form_page(
        request,
        StockForm(posted(request), instance=stock),
        lambda: save_stock(stock).get_absolute_url(),
        done=_("Saved."),
        title=stock.type.name,
        back=reverse("spares"),
    )


@requires(Ability.VIEW)
def budget(request: HttpRequest, pk: int) -> HttpResponse:
    plan = get_object_or_404(Plan, pk=pk)
    spending = list(plan.spending.select_related("shop").order_by("shop__code", "month"))
    if (extension := request.GET.get("export", "")) in SHEET_WRITERS:
        header = [_("Shop"), _("Month"), _("Jobs"), _("Stops"), _("Expected failures"), _("Total")]
        rows = [[s.shop.code, s.month, s.jobs, s.stops, s.failures, s.total] for s in spending]
        return download_sheet(Sheet(str(_("Budget")), header, rows), extension)
    shops: dict[Asset, Spending] = defaultdict(Spending)
    years: dict[int, Spending] = defaultdict(Spending)
    for row in spending:
        shops[row.shop].add(row)
        years[row.month.year].add(row)
    limits = dict(Budget.objects.values_list("year", "amount"))
    context = {
        "title": _("Budget"),
        "plan": plan,
        "shops": shops.items(),
        "years": [(year, years[year], limits.get(year)) for year in sorted(years)],
        "chart": charts.money_by_shop(months_of(plan), spending),
    }
    return render(request, "spares/budget.html", context)


def _stock_of(kind: PartType) -> Stock:
    return getattr(kind, "stock", None) or Stock(type=kind)

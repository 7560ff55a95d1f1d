"""What a machine's parts cost over its service: replacements and restoration."""

from collections.abc import Sequence
from typing import Any

from equipment.phrases import Phrase, Refusal, gettext_noop
from equipment.web.charts import Chart
from reliability.calculators import plots
from reliability.calculators.base import About, Answer, Calculator, Figures
from reliability.maths import restoration
from reliability.maths.flow import Flow
from reliability.maths.inputs import Inputs, column, param

_MOST_CYCLES = 10_000
_MOST_REPLACEMENTS = 1e9


class Service(Inputs):
    service_years: float = param(
        gettext_noop("Time in service"), unit=gettext_noop("years"), gt=0, le=100
    )
    utilisation: float = param(
        gettext_noop("Utilisation"),
        help=gettext_noop("The share of calendar time that the machine runs."),
        gt=0,
        le=1,
    )


class FlowPart(Inputs):
    name: str = param(gettext_noop("Name"), "", max_length=100)
    mean_life: float = param(gettext_noop("Mean life"), unit=gettext_noop("hours"), gt=0)
    duty: float = param(gettext_noop("Duty"), 1, gt=0)


class PartFlow(Figures):
    name: str = param(gettext_noop("Part"))
    replacements: float = param(gettext_noop("Replacements"))
    spares: int = param(gettext_noop("Spares"))
    first_years: float = param(gettext_noop("First replacement"), unit=gettext_noop("years"))
    per_cycle: float = param(gettext_noop("Parts a repair cycle"))
    by_year: list[int] = param(gettext_noop("Replacements by year"))
    by_cycle: list[int] = param(gettext_noop("Replacements by repair cycle"))


class FlowResult(Answer):
    hours: float = param(gettext_noop("Running hours"))
    cycles: float = param(gettext_noop("Repair cycles"))
    parts: list[PartFlow] = param(gettext_noop("Parts"))


class ReplacementFlow(Service, Calculator):
    about = About(
        "replacement-flow",
        Phrase("Replacement flow"),
        Phrase("How many of each part a machine uses up, by year and by repair cycle."),
        Phrase(
            "H = 8760 × years × utilisation\nrepair cycles = H / the longest mean life\n"
            "replacements = H × duty / mean life\nfirst replacement = years / replacements\n"
            "parts a cycle = (replacements + 1) / cycles"
        ),
        {
            "service_years": 6,
            "utilisation": 0.83,
            "parts": [
                {"name": gettext_noop("Drum"), "mean_life": 23790, "duty": 0.8},
                {"name": gettext_noop("Counter-knife"), "mean_life": 522.82, "duty": 0.4},
                {"name": gettext_noop("Screen"), "mean_life": 2030, "duty": 0.4},
                {"name": gettext_noop("Bearing"), "mean_life": 6309, "duty": 0.8},
            ],
        },
    )
    Result = FlowResult

    parts: list[FlowPart] = param(gettext_noop("Parts"), min_length=1, max_length=200)

    def _calculate(self) -> FlowResult:
        lives, duties = column(self.parts, "mean_life"), column(self.parts, "duty")
        flow = Flow(self.service_years, self.utilisation, lives, duties)
        if flow.cycles > _MOST_CYCLES or flow.replacements.max() > _MOST_REPLACEMENTS:
            raise Refusal("The replacements are too many to list. Are the lives in hours?").at(
                "parts"
            )
        by_year, by_cycle = flow.by_year(), flow.by_cycle()
        parts = [
            PartFlow(
                name=part.name or str(at + 1),
                replacements=flow.replacements[at],
                spares=flow.spares[at],
                first_years=flow.first_years[at],
                per_cycle=flow.per_cycle[at],
                by_year=by_year[:, at],
                by_cycle=by_cycle[:, at],
            )
            for at, part in enumerate(self.parts)
        ]
        return FlowResult(hours=flow.hours, cycles=flow.cycles, parts=parts)

    def _in_words(self, result: FlowResult) -> Phrase:
        most = max(result.parts, key=lambda part: part.replacements)
        return Phrase(
            "Repair cycles in this service: {cycles}. “{name}” needs the most spares: {count}.",
            cycles=result.cycles,
            name=most.name,
            count=most.spares,
        )

    def _charts(self, result: FlowResult) -> list[Chart]:
        names = plots.distinct([part.name for part in result.parts])
        years = [part.by_year for part in result.parts]
        cycles = [part.by_cycle for part in result.parts]
        return [
            _by_period(Phrase("Replacements by year"), Phrase("Year"), names, years),
            _by_period(
                Phrase("Replacements by repair cycle"), Phrase("Repair cycle"), names, cycles
            ),
        ]


def _by_period(title: Phrase, period: Phrase, names: Sequence[Any], counts: list[Any]) -> Chart:
    periods = range(1, len(counts[0]) + 1)
    series = dict(zip(names, counts, strict=True))
    return plots.bars(title, (period, Phrase("Replacements")), periods, series)


class RestorationResult(Answer):
    cost: float = param(gettext_noop("Cost of restoring"))
    cost_per_life: float = param(gettext_noop("Cost of restoring, for a whole life"))
    saving: float = param(gettext_noop("Saving against a new part"))
    restore: bool = param(gettext_noop("Worth restoring"))


class Restoration(restoration.Route, Calculator):
    about = About(
        "restoration",
        Phrase("Restore or replace"),
        Phrase("The cost of a route of operations against the price of a new part."),
        Phrase(
            "cost = Σ hours × (wage an hour + energy price × power) + materials\n"
            "saving = new price − cost / share of a new life"
        ),
        {
            "operation_hours": [1, 1, 1, 1, 1],
            "monthly_wage": 21500,
            "monthly_hours": 176,
            "energy_price": 2.64,
            "power_kw": 7,
            "new_price": 15000,
        },
    )
    Result = RestorationResult

    new_price: float = param(gettext_noop("Price of a new part"), ge=0)
    life_share: float = param(
        gettext_noop("Life after restoration"),
        1,
        help=gettext_noop("As a share of a new part's life."),
        gt=0,
        le=2,
    )

    def _calculate(self) -> RestorationResult:
        saving = restoration.saving(self.cost, self.life_share, self.new_price)
        return RestorationResult(
            cost=self.cost,
            cost_per_life=self.cost / self.life_share,
            saving=saving,
            restore=saving > 0,
        )

    def _in_words(self, result: RestorationResult) -> Phrase:
        if result.restore:
            return Phrase("Restore it: that saves {saving} on each life.", saving=result.saving)
        return Phrase("Buy a new part: restoring costs {loss} more a life.", loss=-result.saving)

    def _charts(self, result: RestorationResult) -> list[Chart]:
        costs = {
            Phrase("Labour"): self.labour,
            Phrase("Energy"): self.energy,
            Phrase("Materials"): self.materials,
            Phrase("Restored, for a whole life"): result.cost_per_life,
            Phrase("New part"): self.new_price,
        }
        title, cost = Phrase("Restoring against buying"), Phrase("Cost")
        return [plots.bars(title, (Phrase("Item"), cost), [*costs], {cost: [*costs.values()]})]

"""The key findings of the studies that bear on an asset, for its page."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from django.urls import reverse

from equipment.models import Asset
from equipment.phrases import Phrase, Refusal
from reliability.calculators.bearings import PairRating
from reliability.studies import bearing, chipper
from reliability.studies.parts import MOST_ZONES, machine_parts, own_forecast, shell_zones, shells
from reliability.studies.shell import Zone, zones_of
from reliability.studies.wear import WearStudy

_MOST_FINDINGS = 4


@dataclass(frozen=True)
class Summary:
    title: Phrase
    url: str
    findings: list[Phrase]


def summaries(asset: Asset) -> list[Summary]:
    """Parameters that their model refuses give none: the assessment says what is wrong."""
    found: list[Summary] = []
    for study in (_shell, _chipper, _wear, _bearing):
        with suppress(Refusal):
            found += study(asset)
    return found


def _shell(asset: Asset) -> Iterator[Summary]:
    zones = shell_zones(asset)
    if not zones:
        return
    findings = []
    if len(shells(zones)) == 1 and len(zones) <= MOST_ZONES:
        findings = [finding for zone in zones_of(zones) for finding in _zone_findings(zone, asset)]
    title = Phrase("Shell: zones, coolers and hardness")
    yield Summary(title, reverse("shell-study", args=[asset.pk]), findings[:_MOST_FINDINGS])


def _zone_findings(zone: Zone, asset: Asset) -> list[Phrase]:
    found = list(filter(None, [zone.repair_finding, zone.hardness and zone.hardness[1].words]))
    if zone.asset == asset:
        return found
    return [Phrase("{part}: {finding}", part=zone.asset.name, finding=each) for each in found]


def _chipper(asset: Asset) -> Iterator[Summary]:
    if parts := machine_parts(asset):
        findings = [chipper.steadier_load(part) for part in parts[:_MOST_FINDINGS]]
        title = Phrase("Load variation and replacement flow")
        yield Summary(title, reverse("chipper-study", args=[asset.pk]), findings)


def _wear(asset: Asset) -> Iterator[Summary]:
    for part in own_forecast(asset, "linear-wear"):
        title = Phrase("Wear: reliability, influences and corrosion rates")
        yield Summary(title, reverse("wear-study", args=[asset.pk]), WearStudy(part).findings())


def _bearing(asset: Asset) -> Iterator[Summary]:
    for part in own_forecast(asset, "bearing-zones"):
        pairs = bearing.kept_pairs(asset)
        given = [bearing.lining(part), PairRating.parse(pairs) if pairs else None]
        findings = [each.explain(each.calculate())[0] for each in given if each]
        title = Phrase("Bearing: sections and friction pairs")
        yield Summary(title, reverse("bearing-study", args=[asset.pk]), findings)

"""The key findings of the studies that bear on an asset, for its page."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from django.urls import reverse

from equipment.models import Asset
from equipment.phrases import Phrase, Refusal
from reliability.assessments.results import Forecast
from reliability.calculators.bearings import PairRating
from reliability.studies import bearing, chipper
from reliability.studies.parts import MOST_ZONES, machine_parts, shell_zones, shells
from reliability.studies.shell import Zone, zones_of
from reliability.studies.wear import WearStudy

_MOST_FINDINGS = 4


@dataclass(frozen=True)
class Summary:
    title: Phrase
    url: str
    findings: list[Phrase]


def summaries(asset: Asset, own: Forecast | None) -> list[Summary]:
    """Parameters that their model refuses give none: the assessment says what is wrong."""
    model, is_node = own.settings.life_model if own else "", asset.children.exists()
    studies = [
        _shell(asset) if is_node or model == "shell-fatigue" else (),
        _chipper(asset) if is_node or model == "strength-load" else (),
        _wear(own) if own and model == "linear-wear" else (),
        _bearing(own) if own and model == "bearing-zones" else (),
    ]
    found: list[Summary] = []
    for study in studies:
        with suppress(Refusal):
            found += study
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


def _wear(part: Forecast) -> Iterator[Summary]:
    title = Phrase("Wear: reliability, influences and corrosion rates")
    yield Summary(title, reverse("wear-study", args=[part.asset.pk]), WearStudy(part).findings())


def _bearing(part: Forecast) -> Iterator[Summary]:
    pairs = bearing.kept_pairs(part.asset)
    given = [bearing.lining(part), PairRating.parse(pairs) if pairs else None]
    findings = [each.explain(each.calculate())[0] for each in given if each]
    title = Phrase("Bearing: sections and friction pairs")
    yield Summary(title, reverse("bearing-study", args=[part.asset.pk]), findings)

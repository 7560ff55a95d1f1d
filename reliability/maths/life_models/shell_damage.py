"""What hardness surveys and an open crack mean for a shell zone."""

from datetime import date

import numpy as np

from equipment.phrases import Phrase, Refusal
from reliability.maths import hardness
from reliability.maths.arrays import floats
from reliability.maths.crack_records import OpenCrack
from reliability.maths.cracks import DEEPEST, CrackGrowth, CrackLife, CrackMixture, Growth
from reliability.maths.derived_lives import Delayed, Scaled
from reliability.maths.distributions import Life
from reliability.maths.histories import History
from reliability.maths.life_models.base import Findings, Part
from reliability.maths.life_models.shell_zone import ShellZone, units_per_month

_TABLE_DEPTH_MM = 10


def read_hardness(zone: Part, found: Findings) -> float | None:
    """The toughness by the last survey, which is one day's spots. Its verdict goes to `found`."""
    spots = _spots_by_day(zone.history, zone.started)
    if not spots:
        return None
    found.last_reading = last = max(spots)
    if len(spots[last]) < hardness.FEWEST_SPOTS:
        found.notes.append(
            Phrase(
                "Hardness spots on {day}: {count}. A survey needs at least {fewest} on one day.",
                day=last,
                count=len(spots[last]),
                fewest=hardness.FEWEST_SPOTS,
            )
        )
    surveyed = last_survey(zone.history, zone.started, zone.parameters.original)
    if surveyed is None:
        return None
    day, inputs = surveyed
    try:
        survey = hardness.survey(inputs)
    except Refusal as refusal:
        found.notes.append(refusal.phrase)
        return None
    found.at_limit = survey.verdict == "unfit"
    found.notes.extend([*_survey_notes(survey, day), *survey.warnings])
    return survey.toughness


def last_survey(
    history: History, started: date, original: float | None
) -> tuple[date, hardness.Hardness] | None:
    """The last day with enough spots. Without `original`, an earlier survey stands for it."""
    spots = _spots_by_day(history, started)
    days = sorted(day for day, values in spots.items() if len(values) >= hardness.FEWEST_SPOTS)
    if not days:
        return None
    first = float(np.mean(spots[days[0]])) if len(days) > 1 else None
    given = {"values": spots[days[-1]], "original": original or first}
    return days[-1], hardness.Hardness.parse(given)


def _spots_by_day(history: History, started: date) -> dict[date, list[float]]:
    # Spots taken on a renewal day may be of the old metal.
    first = started.toordinal() + (started in history.renewals)
    spots: dict[date, list[float]] = {}
    for series in history.readings.get("hardness", {}).values():
        for day, value in zip(series.days.tolist(), series.values.tolist(), strict=True):
            if day >= first:
                spots.setdefault(date.fromordinal(int(day)), []).append(value)
    return spots


def _survey_notes(survey: hardness.Survey, day: date) -> list[Phrase]:
    fall = 100 * (survey.drop or 0)
    verdicts = {
        None: Phrase("Give the hardness when new, as “original”, for a verdict on the metal."),
        "fit": Phrase("The metal is fit: its hardness has fallen by less than 15 %."),
        "limited": Phrase(
            "The metal's fitness is limited: hardness has fallen {fall} %.", fall=fall
        ),
        "unfit": Phrase("The metal is unfit: hardness has fallen {fall} %.", fall=fall),
    }
    summary = Phrase(
        "The hardness survey of {day} gives {mean} HB and a toughness of {toughness} MPa·√m.",
        day=day,
        mean=survey.mean,
        toughness=survey.toughness,
    )
    return [summary, verdicts[survey.verdict]]


def crack_life(zone: Part, crack: OpenCrack, surveyed: float | None, found: Findings) -> Life:
    """From the finding: by growth from a depth, else the zone's crack stage, else the table."""
    parameters: ShellZone = zone.parameters
    found.in_crack_stage = True
    if crack.depths:
        measured = max(day for day, _ in crack.depths)
        found.last_reading = max(measured, found.last_reading or measured)
        law = _growth_law(parameters, surveyed)
        if missing := [name for name, value in law.items() if value is None]:
            _note_unused_depth(parameters, max(depth for _, depth in crack.depths), missing, found)
        else:
            return _growing(zone, crack, Growth.of([CrackGrowth.parse(law)]), found)
    if parameters.crack_lg_cycles is not None:
        return _in_cycles(zone, parameters.crack_lg_cycles)
    found.notes.append(
        Phrase("The crack's life is the table's, for a 10 mm crack in a 40 mm shell.")
    )
    return Scaled(CrackMixture.of_steels([parameters.steel]), floats(units_per_month(zone)))


def _growth_law(zone: ShellZone, surveyed: float | None) -> dict[str, object]:
    return {name: getattr(zone, name) for name in CrackGrowth.model_fields} | {
        "max_stress": zone.max_stress or zone.overload_stress,
        "toughness": min(filter(None, (zone.toughness, surveyed)), default=None),
    }


def _note_unused_depth(zone: ShellZone, depth: float, missing: list[str], found: Findings) -> None:
    found.notes.append(
        Phrase("To forecast from the crack's depth, give these parameters: {names}.", names=missing)
    )
    if zone.thickness_mm and depth >= DEEPEST * zone.thickness_mm:
        found.at_limit = True
        found.notes.append(Phrase("The crack is through 60 % of the wall or more."))
    elif depth > _TABLE_DEPTH_MM and zone.crack_lg_cycles is None:
        found.notes.append(
            Phrase("This crack is deeper than the table's, and may not last as long.")
        )


def _growing(zone: Part, crack: OpenCrack, growth: Growth, found: Findings) -> Life:
    """The law gives the median. The point whose guarantee ends first governs."""
    critical = float(growth.critical_depth()[0])
    deepest = max(depth for _, depth in crack.depths)
    found.by_readings = True
    found.at_limit |= deepest >= critical
    found.notes.append(
        Phrase(
            "The crack is {depth} mm deep, and turns critical at {critical} mm.",
            depth=deepest,
            critical=critical,
        )
    )
    lives = [
        Delayed(
            _in_cycles(zone, np.log10(max(growth.cycles(depth)[0], 1e-9))),
            floats(zone.clock.between(crack.found, day)),
        )
        for day, depth in crack.depths
    ]
    return min(lives, key=lambda life: life.life(zone.level)[0])


def _in_cycles(zone: Part, lg_cycles: float) -> Life:
    parameters: ShellZone = zone.parameters
    lg_sd = parameters.crack_lg_sd or CrackMixture.of_steels([parameters.steel]).lg_sd.mean()
    stage = (lg_cycles, lg_sd, parameters.cycles_per_month, parameters.frequency_variation)
    return Scaled(CrackLife(*map(floats, stage)), floats(units_per_month(zone)))

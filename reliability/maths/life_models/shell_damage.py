"""What hardness surveys and an open crack mean for a shell zone."""

from datetime import date

import numpy as np

from equipment.phrases import Phrase, Refusal
from reliability.maths import hardness
from reliability.maths.arrays import floats
from reliability.maths.crack_records import OpenCrack
from reliability.maths.cracks import CrackLife, CrackMixture
from reliability.maths.derived_lives import Scaled
from reliability.maths.distributions import Life
from reliability.maths.histories import History
from reliability.maths.life_models.base import Findings, Part
from reliability.maths.life_models.crack_growth import growing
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
    surveyed = last_survey(zone.history, zone.started, zone.parameters)
    if surveyed is None:
        return None
    day, inputs = surveyed
    if inputs.original:
        _find_unfit(spots, inputs.original, day, found)
    try:
        survey = hardness.survey(inputs)
    except Refusal as refusal:
        found.notes.append(refusal.phrase)
        return None
    found.notes.extend([*_survey_notes(survey, day), *survey.warnings])
    return survey.toughness


def _find_unfit(
    spots: dict[date, list[float]], original: float, last: date, found: Findings
) -> None:
    """The first survey that finds the metal unfit ends the guarantee, whatever later ones say."""
    for day, values in sorted(spots.items()):
        drop = hardness.drop_of(float(np.mean(values)), original)
        if len(values) >= hardness.FEWEST_SPOTS and hardness.verdict_of(drop) == "unfit":
            found.reach_limit(day)
            if day < last:
                text = Phrase(
                    "The survey of {day} found the metal unfit. If it is wrong, void its readings.",
                    day=day,
                )
                found.notes.append(text)
            return


def last_survey(
    history: History, started: date, zone: ShellZone
) -> tuple[date, hardness.Hardness] | None:
    """The last day with enough spots. Without `original`, an earlier survey stands for it."""
    spots = _spots_by_day(history, started)
    days = sorted(day for day, values in spots.items() if len(values) >= hardness.FEWEST_SPOTS)
    if not days:
        return None
    first = float(np.mean(spots[days[0]])) if len(days) > 1 else None
    given = {"values": spots[days[-1]], "original": zone.original or first}
    given |= zone.model_dump(include=set(hardness.Calibration.model_fields))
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
    life = growing(
        zone,
        crack,
        found,
        _in_cycles,
        max_stress=parameters.max_stress or parameters.overload_stress,
        toughness=min(filter(None, (parameters.toughness, surveyed)), default=None),
    )
    if life is not None:
        return life
    if parameters.crack_lg_cycles is not None:
        return _in_cycles(zone, parameters.crack_lg_cycles)
    if any(depth > _TABLE_DEPTH_MM for _, depth in crack.depths):
        found.notes.append(
            Phrase("This crack is deeper than the table's, and may not last as long.")
        )
    found.notes.append(
        Phrase("The crack's life is the table's, for a 10 mm crack in a 40 mm shell.")
    )
    return Scaled(CrackMixture.of_steels([parameters.steel]), floats(units_per_month(zone)))


def _in_cycles(zone: Part, lg_cycles: float) -> Life:
    parameters: ShellZone = zone.parameters
    lg_sd = parameters.crack_lg_sd or CrackMixture.of_steels([parameters.steel]).lg_sd.mean()
    stage = (lg_cycles, lg_sd, parameters.cycles_per_month, parameters.frequency_variation)
    return Scaled(CrackLife(*map(floats, stage)), floats(units_per_month(zone)))

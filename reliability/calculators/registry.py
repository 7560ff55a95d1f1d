"""Every calculator. The command, the API and the pages all come from this list."""

from equipment.phrases import Phrase
from reliability.calculators import (
    bearings,
    chipper,
    corrosion,
    cracks,
    inspections,
    life_fit,
    metal,
    renewals,
    safety,
    shell,
    upkeep,
    wear,
)
from reliability.calculators.base import Calculator

TOPICS: dict[Phrase, list[type[Calculator]]] = {
    Phrase("Wear and corrosion"): [
        wear.LinearWearLife,
        wear.WearForecast,
        corrosion.CorrosionRates,
    ],
    Phrase("Machine parts"): [
        chipper.DMLife,
        chipper.DrumLoad,
        chipper.StrengthLoadLife,
        upkeep.ReplacementFlow,
        upkeep.Restoration,
    ],
    Phrase("Blast furnace shell"): [
        safety.SafetyIndex,
        shell.ShellLife,
        cracks.CrackStageTime,
        cracks.CrackInterval,
        cracks.CrackGrowthCycles,
        metal.HardnessSurvey,
        metal.PeakStress,
        metal.FatigueConstants,
    ],
    Phrase("Sliding bearings"): [bearings.PairRating, bearings.Lining],
    Phrase("Failures and spares"): [life_fit.LifeFit, renewals.AgeReplacement, renewals.Renewal],
    Phrase("Inspections"): [inspections.DelayTimeInterval, inspections.InspectionRules],
}

CALCULATORS = {each.about.name: each for topic in TOPICS.values() for each in topic}

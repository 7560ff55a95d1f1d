from equipment.models.history import Event, Reading, Stop
from equipment.models.journal import Change
from equipment.models.operations import Operation
from equipment.models.register import Asset, PartType, Strategy

__all__ = ["Asset", "Change", "Event", "Operation", "PartType", "Reading", "Stop", "Strategy"]

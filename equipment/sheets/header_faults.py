"""What in a mapped header keeps its whole table from loading."""

from collections.abc import Iterator

from equipment.models import Reading
from equipment.phrases import Refusal
from equipment.sheets import units
from equipment.sheets.cells import quoted, shown
from equipment.sheets.mapping import Mapping


def find(mapping: Mapping) -> Iterator[tuple[str, Refusal]]:
    """Each fault with its column's title."""
    titles = mapping.table.titles
    for position in mapping.unknown():
        if refusal := _doubt(mapping, position):
            yield titles[position], refusal
    for name in mapping.missing():
        refusal = Refusal(
            "The header of {kind} needs this column, and has: {titles}. Add it, "
            "say which it is, or give one value for all the rows.",
            kind=mapping.kind.name,
            titles=titles[:30],
            option=f"--column HEADER={name} or --default {name}=VALUE",
        )
        yield name, refusal
    for name in sorted(set(mapping.targets.values()) - {""}):
        if refusal := _clash(mapping, name):
            yield titles[mapping.positions(name)[-1]], refusal
    if text := unit_above(mapping):
        refusal = Refusal(
            "“{text}” above the header names a unit. Put it in the header of each column "
            "that it is for, or give one unit for all the rows.",
            text=quoted(text),
            option="--default unit=VALUE",
        )
        yield "unit", refusal


def unit_above(mapping: Mapping) -> str:
    """A title such as “Wear, µm” over readings that give no unit, and so would be taken as mm."""
    if mapping.kind.model is not Reading or mapping.positions("unit") or "unit" in mapping.defaults:
        return ""
    if any(
        units.is_unit(unit) for p in mapping.positions("value") if (unit := mapping.label(p)[1])
    ):
        return ""
    above = mapping.table.grid.rows[: mapping.table.header_line]
    texts = (shown(cell) for row in above for cell in row)
    return next((text for text in texts if units.is_other_length(units.apart(text)[1] or text)), "")


def _doubt(mapping: Mapping, position: int) -> Refusal | None:
    """Why it would be wrong to drop this unknown column."""
    title = mapping.table.titles[position]
    if (other := mapping.repeated(position)) is not None:
        return Refusal(
            "The header “{name}” is there twice. Rename one column, or leave one out.",
            name=mapping.table.titles[other],
            option=f"--column “{title}=”",
        )
    if name := mapping.resembled(position):
        return Refusal(
            "Is this the column “{name}”? If so, rename it or map it. "
            "If not, say that it is not to be loaded.",
            name=name,
            option=f"--column “{title}={name}” or --column “{title}=”",
        )
    # An ERP lists a duration's unit in the next column.
    if mapping.targets.get(position - 1) == "hours":
        cells = mapping.table.column(position)
        if unit := next(filter(units.is_other_time, dict.fromkeys(cells)), None):
            return Refusal(
                "“{unit}” seems to be the unit of the column before. Convert that to hours, "
                "or say that this column is not to be loaded.",
                unit=quoted(unit),
                option=f"--column “{title}=”",
            )
    return None


def _clash(mapping: Mapping, name: str) -> Refusal | None:
    kind, positions = mapping.kind, mapping.positions(name)
    if kind.is_number(name) and name != "value":
        under = mapping.table.units.get(positions[0], "")
        # Not every bracket in a header holds a unit: “Cost (actual)”.
        beside = mapping.label(positions[0])[1]
        unit = beside if mapping.rescales(name, beside) else under
        if not units.leaves_as_is(name, unit):
            return Refusal(
                "This column cannot be in “{unit}”. Convert it, and delete that unit.", unit=unit
            )
    if len(positions) > 1 and not (kind.is_text(name) or (name == "value" and mapping.across)):
        return Refusal("Several columns are given as “{name}”. Keep one.", name=name)
    return None

"""The volume of a ring, a mould or a trimmed specimen: known, or from its size."""

import math
from collections.abc import Iterator, Sequence

from core.errors import Refused
from core.text.units import CM3, MM
from core.worksheets.detail import Detail
from core.worksheets.draft import Draft, Row
from core.worksheets.quantities import DENSITY_RANGE, between
from core.worksheets.sheet import Impossible, Place, Sheet
from core.worksheets.worksheet import Heading, Step

VOLUME = "volume_cm3"
RANGE_CM3 = (0.1, 1e8)
DETAIL = Detail(
    VOLUME,
    "Volume",
    "",
    "cm³; empty to type its size",
    parse=between(*RANGE_CM3),
    register="volumes",
)
FLAG = DETAIL.flag("CM3", "The volume, in place of the columns for its size.")
ROUND, BLOCK = ("diameter_mm", "height_mm"), ("length_mm", "width_mm", "height_mm")
_WORDS = ("volume", "mouldvolume", "moldvolume", "volumeofmould", "volumeofmold", "ringvolume")


def headings(sides: Sequence[str] = ROUND) -> tuple[Heading, ...]:
    return (
        Heading(VOLUME, _WORDS, "number", False, units=CM3),
        *(Heading(name, (name[:-3],), "number", False, units=MM) for name in sides),
    )


def steps(sheet: Sheet, of: str, sides: Sequence[str] = ROUND) -> Iterator[Step]:
    if not sheet.text(VOLUME):
        for name in sides:
            prompt = f"Type the {name[:-3]} of the {of}"
            yield Step(name, "", name[:-3].capitalize(), prompt, "mm", "keyboard")


def volume_cm3(sheet: Sheet, sides: Sequence[str] = ROUND) -> float | None:
    if sheet.text(VOLUME):
        return sheet.within(VOLUME, "", "The volume", *RANGE_CM3, unit="cm³")
    lengths = [
        sheet.within(name, "", f"The {name[:-3]}", 2, 5000, unit="mm") or 0 for name in sides
    ]
    product = math.prod(lengths) * (math.pi * lengths[0] / 4 if sides == ROUND else 1)
    return product / 1000 or None


def density(mass_g: float | None, cm3: float | None, place: Place) -> float | None:
    if mass_g is None or cm3 is None:
        return None
    if not DENSITY_RANGE[0] <= mass_g / cm3 <= DENSITY_RANGE[1]:
        raise Impossible(
            place,
            f"{mass_g:g} g in {cm3:.1f} cm³ is {mass_g / cm3:.3g} Mg/m³, which no soil is. "
            "Check the mass and the volume.",
        )
    return mass_g / cm3


def read(draft: Draft, rows: Sequence[Row], sides: Sequence[str] = ROUND) -> None:
    draft.put_once(rows, VOLUME)
    if not draft.values.get((VOLUME, "")):
        draft.put_once(rows, *sides)
        if any((name, "") not in draft.values for name in sides):
            raise Refused(f"Give the volume: {FLAG.option}, {VOLUME}, or {' and '.join(sides)}.")

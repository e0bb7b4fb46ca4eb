"""A typed mass that is possible, but looks like a slip of the fingers.

It is asked about at entry, while the load is still at hand. It is no lasting doubt, since a tray or
a peat gives such masses rightly.
"""

import re
from dataclasses import replace
from decimal import Decimal

from core.worksheets.stored import StoredSheet
from core.worksheets.tins import DRY, TARE, WET, water_contents_pct
from core.worksheets.worksheet import Step

_TIMES_WITH_NO_POINT, _TIMES_WHEN_WET = 5, 15  # the heaviest other mass of the sheet
_TIMES_THE_OTHER_TINS = 2
_WETTEST_USUAL_PCT, _HEAVY_TIN_G = 150, 100


def question_about(stored: StoredSheet, step: Step, text: str) -> str:
    if step.by != "balance" or not re.fullmatch(r"[0-9]{1,9}([.,][0-9]+)?", text):
        return ""
    mass_g = Decimal(text.replace(",", "."))
    others = [
        Decimal(each)
        for at, other in stored.steps.items()
        if other.by == "balance" and at != step.place and (each := stored.sheet.text(*at))
    ]
    if step.name == TARE:
        tare_g = max((tin.tare_g or 0 for tin in stored.tins if tin.slot != step.slot), default=0)
        if tare_g and mass_g > _TIMES_THE_OTHER_TINS * tare_g:
            return f"{text} g is heavy for an empty tin: the others weigh {tare_g} g or less."
        if not tare_g and text.isdigit() and mass_g >= _HEAVY_TIN_G:
            return f"{text} g is heavy for an empty tin, and has no decimal point. Check it."
    if (heaviest_g := max(others, default=0)) > 0:
        places = min(len(str(each).partition(".")[2]) for each in others if each)
        if text.isdigit() and places and mass_g > _TIMES_WITH_NO_POINT * heaviest_g:
            meant_g = mass_g.scaleb(-places)
            return f"{text} g has no decimal point. If you meant {meant_g}, type that."
        if step.name == WET and mass_g > _TIMES_WHEN_WET * heaviest_g:
            return f"{text} g is far above the other masses of this sheet. Check it."
    return _question_about_water(stored, step, mass_g) if step.name == DRY else ""


def _question_about_water(stored: StoredSheet, step: Step, dry_g: Decimal) -> str:
    tin = next((each for each in stored.tins if each.slot == step.slot.partition("+")[0]), None)
    if not tin or tin.tare_g is None or tin.wet_g is None or not tin.tare_g < dry_g <= tin.wet_g:
        return ""
    water_pct = replace(tin, dryings={step.slot: dry_g}).water_content_pct or 0
    if water_pct <= max([_WETTEST_USUAL_PCT, *(2 * w for w in water_contents_pct(stored.tins))]):
        return ""
    return f"{dry_g} g gives a water content of {water_pct:.0f} %, which is very high. Check it."


def has_the_same_digits(first: str, second: str) -> bool:
    """In any order, so that the second is the first typed again, and not the next mass."""
    digits = [sorted(re.sub(r"[^1-9]", "", each)) for each in (first, second)]
    return digits[0] == digits[1]

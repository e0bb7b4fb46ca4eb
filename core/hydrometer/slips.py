"""Slips that show when a reading is held against the one before it."""

import math
from collections.abc import Iterator, Sequence

from core.doubts import Concern
from core.hydrometer.reduction import BLANK, OWN_ZERO, READING, TEMPERATURE, Reading, Row
from core.hydrometer.setup import Setup

MOST_BLANK_G_L = 12.0  # the usual 5 g of dispersant in a litre reads 3 to 8
_SCATTER_G_L = 1.0  # between two careful readings of one suspension
_BLANK_STEP_G_L, _BLANK_G_L_PER_C = 1.5, 0.5
_QUICK_FALL_G_L, _QUICK_FALL_PER_DOUBLING_G_L = 2.0, 30.0
_LIKE_THE_TEMPERATURE, _TELLING_FALL_G_L, _FIRST_FALL_G_L = 0.25, 5.0, 9.0
_ROOM_C = (15, 32)


def slips_in(setup: Setup, given: Reading, earlier: Sequence[Row]) -> Iterator[str]:
    """`earlier` holds the readings before this one, in order."""
    if earlier:
        yield from _of_reading(setup, given, earlier)
    yield from _of_temperature(setup, given, earlier)
    for name in (BLANK, OWN_ZERO):
        yield from _of_blank(setup, name, given, earlier)


def _usual_fall(earlier: Sequence[Row]) -> float:
    """For each doubling of the time: what the readings so far make unremarkable."""
    if len(earlier) < 2:
        return _FIRST_FALL_G_L
    before, last = earlier[-2].given, earlier[-1].given
    doublings = max(math.log2(last.minutes / before.minutes), 1)
    return _TELLING_FALL_G_L + max(before.reading - last.reading, 0) / doublings


def _of_reading(setup: Setup, given: Reading, earlier: Sequence[Row]) -> Iterator[str]:
    hydrometer, limits, last = setup.hydrometer, setup.procedure.limits, earlier[-1].given
    rise_g_l = hydrometer.g_l_per_division * (
        hydrometer.divisions(given.reading) - hydrometer.divisions(last.reading)
    )
    change = f"from {last.reading:g} to {given.reading:g}"
    doublings = math.log2(given.minutes / last.minutes)
    most_fall_g_l = min(
        limits.fall_g_l * max(doublings / 3, 1),
        _QUICK_FALL_G_L + _QUICK_FALL_PER_DOUBLING_G_L * doublings,
    )
    like_c = min(abs(given.reading - each.temperature_c) for each in (given, last))
    if rise_g_l > max(limits.rise_g_l, _SCATTER_G_L):
        words = f"The reading rose {change}, but readings fall as soil settles. Check both."
        yield Concern(words, "reading-rose", READING, given.slot)
    elif rise_g_l > limits.rise_g_l:
        yield f"The reading rose {change}. It may be only scatter, but check the number."
    elif -rise_g_l > most_fall_g_l:
        words = f"The reading fell steeply, {change}. Check both."
        yield Concern(words, "reading-fell-steeply", READING, given.slot)
    elif -rise_g_l > _usual_fall(earlier) * max(doublings, 1) and like_c <= _LIKE_THE_TEMPERATURE:
        words = (
            f"The reading fell {change}, the same as the temperature. Check that it is not that."
        )
        yield Concern(words, "reading-like-temperature", READING, given.slot)


def _of_temperature(setup: Setup, given: Reading, earlier: Sequence[Row]) -> Iterator[str]:
    now_c, drift_c = given.temperature_c, setup.procedure.drift_c
    if not earlier:
        if not _ROOM_C[0] <= now_c <= _ROOM_C[1]:
            words = f"{now_c:g} °C is unusual for a laboratory. Check the temperature."
            yield Concern(words, "unusual-temperature", TEMPERATURE, given.slot)
        return
    last_c, first_c = earlier[-1].given.temperature_c, earlier[0].given.temperature_c
    if round(abs(now_c - last_c), 6) > drift_c:
        words = f"The temperature drifted from {last_c:g} to {now_c:g} °C. Check both."
        yield Concern(words, "temperature-jumped", TEMPERATURE, given.slot)
    elif round(abs(now_c - first_c), 6) > drift_c:
        yield f"The temperature has drifted from {first_c:g} to {now_c:g} °C."


def _of_blank(setup: Setup, name: str, given: Reading, earlier: Sequence[Row]) -> Iterator[str]:
    def in_g_l(blank: float) -> float:
        return setup.hydrometer.correction(blank) * setup.hydrometer.g_l_per_division

    if (blank := getattr(given, name)) is None:
        return
    what = "blank" if name == BLANK else "zero correction"
    givens = (row.given for row in reversed(earlier))
    last = next((each for each in givens if getattr(each, name) is not None), None)
    if last:
        before, warmed_c = getattr(last, name), abs(given.temperature_c - last.temperature_c)
        # A temperature that is itself a slip must not excuse the blank.
        allowed_g_l = _BLANK_STEP_G_L + _BLANK_G_L_PER_C * min(warmed_c, 4)
        if abs(in_g_l(blank) - in_g_l(before)) > allowed_g_l:
            words = f"The {what} jumped from {before:g} to {blank:g}. Check both."
            yield Concern(words, "blank-jumped", name, given.slot)
            return
    if in_g_l(blank) > MOST_BLANK_G_L:
        words = f"A {what} of {blank:g} is high for dispersant alone. Check it."
        yield Concern(words, "unusual-blank", name, given.slot)

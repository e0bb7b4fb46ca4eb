"""What cannot be right is refused. What is doubtful is kept, with a concern or a note."""

import math
from collections.abc import Iterator, Sequence

from core.doubts import Concern, concerns_among
from core.errors import Refused
from core.hydrometer import calibration, temperature, water
from core.hydrometer.calibration import Straight
from core.hydrometer.details import CONTROL, DETAILS
from core.hydrometer.hydrometers import Hydrometer
from core.hydrometer.reduction import (
    BLANK,
    OWN_ZERO,
    READING,
    TEMPERATURE,
    Reading,
    Row,
    reduce_reading,
)
from core.hydrometer.settling import Temperatures, diameter_by_history_mm
from core.hydrometer.setup import CT_REMEDY, Setup
from core.hydrometer.slips import MOST_BLANK_G_L, slips_in
from core.text.display import significant

_SHALLOWEST_ZERO_CM = 12.0  # the standard lines have 16.3, and 10.5 to the top of the bulb
_HISTORY_SHARE = 0.02
_BEYOND_COMPOSITE_C = 1.0
_LOWEST_BLANK = -1  # divisions; dispersant is denser than water
_MOST_MENISCUS = 2  # divisions
_SCATTER_AT_THE_ENDS_G_L = 1.0
_WARMEST_C = 49
_WETTEST_AIR_DRY_PCT = 15
_MOST_CT = 20  # divisions; water at _WARMEST_C needs 15 g/L


def refuse_impossible(setup: Setup, given: Reading) -> None:
    if given.minutes <= 0:
        raise Refused("A reading must come after time zero: nothing has settled before then.")
    hydrometer = setup.hydrometer
    hydrometer.refuse_reading(given.reading)
    refuse_temperature(given.temperature_c)
    if given.blank_reading is not None:
        refuse_blank(hydrometer, given.blank_reading)
    if given.zero_correction is not None:
        hydrometer.refuse_correction(given.zero_correction, "Zero correction")
    if given.temperature_correction is not None:
        hydrometer.refuse_difference(
            given.temperature_correction, "Temperature correction", _MOST_CT
        )
    _refuse_double_corrections(setup, given)
    reduce_reading(setup, given)


def refuse_blank(hydrometer: Hydrometer, blank: float) -> None:
    # Sheets for a density scale list the blank as 0.003 as often as 1.003.
    less_one = hydrometer.is_density and abs(blank) < 0.02
    hydrometer.refuse_reading(blank + less_one, "Blank reading")


def _refuse_double_corrections(setup: Setup, given: Reading) -> None:
    # A blank takes the place of a correction that nobody chose for this test.
    counts = setup.route in setup.chosen or given.blank_reading is None
    routes = {DETAILS[setup.route].label} if setup.route and counts else set()
    routes |= {"Zero correction"} if given.zero_correction is not None else set()
    routes |= {"Blank reading"} if given.blank_reading is not None else set()
    if len(routes) > 1:
        remedy = "Give only one."
        if setup.composite and "hydrometer_name" in setup.details:  # nobody typed that composite
            remedy = (
                f"To leave out the composite of {setup.details['hydrometer_name']}, "
                f"give the test the zero correction '{CONTROL}'."
            )
        raise Refused(f"{' and '.join(sorted(routes))} would count the dispersant twice. {remedy}")
    holds_temperature = routes - {"Zero correction"} or not setup.method.temperature_rules
    own_rule = given.blank_reading is not None and "temperature_rule" in setup.chosen
    if own_rule or (holds_temperature and given.temperature_correction is not None):
        raise Refused(
            f"The blank holds the temperature already: CT would count it twice. {CT_REMEDY}"
        )


def possible_temperature(temperature_c: float) -> bool:
    return 0 < temperature_c <= _WARMEST_C


def temperature_meant(temperature_c: float) -> float | None:
    """For one that is impossible: the same in °C, or with its decimal point put back."""
    if _WARMEST_C < temperature_c < 100:
        return round((temperature_c - 32) / 1.8, 1)
    return temperature_c / 10 if 100 <= temperature_c <= 10 * _WARMEST_C else None


def refuse_temperature(temperature_c: float) -> None:
    if possible_temperature(temperature_c):
        return
    hint = "Give it in °C."
    if meant_c := temperature_meant(temperature_c):
        hint = (
            f"Did you mean {meant_c:g}?"
            if temperature_c >= 100
            else f"If that is °F, type {meant_c:g}."
        )
    raise Refused(f"{temperature_c:g} °C is not a temperature for a settling cylinder. {hint}")


def doubts_about_setup(setup: Setup, own_blanks: bool = False) -> Iterator[str]:
    """With `own_blanks`, every reading has a correction in place of the test's."""
    limits, g_l = setup.procedure.limits, setup.hydrometer.g_l_per_division
    if setup.gs_assumed:
        yield f"Gs is assumed to be {setup.gs:g}, not measured."
    if "zero_correction" in setup.assumed and not own_blanks:
        yield Concern(
            f"The zero correction Cz is assumed to be {setup.method.zero_correction:g}, not "
            "measured. Read the hydrometer in dispersant alone.",
            "assumed-zero-correction",
            OWN_ZERO,
        )
    if "meniscus" in setup.assumed:
        yield Concern(
            f"The meniscus correction Cm is assumed to be {setup.assumed['meniscus']:g}, "
            "not measured. Measure it in clear water.",
            "assumed-meniscus",
            "meniscus",
        )
    if not limits.least_gs <= setup.gs <= limits.most_gs:
        usual = f"{limits.least_gs:g} to {limits.most_gs:g}"
        yield Concern(f"Gs {setup.gs:g} is outside the usual {usual}.", "unusual-gs", "gs")
    mass_g = setup.dry_mass_g
    if mass_g and not limits.least_dry_mass_g <= mass_g <= limits.most_dry_mass_g:
        usual = f"{limits.least_dry_mass_g:g} to {limits.most_dry_mass_g:g} g"
        words = f"Dry mass {mass_g:.2f} g is outside the usual {usual}."
        yield Concern(words, "unusual-mass", "dry_mass_g")
    if setup.depth_cm.at_zero < _SHALLOWEST_ZERO_CM:
        yield Concern(
            f"The zero mark is only {setup.depth_cm.at_zero:.1f} cm deep. "
            "Stem distances run from the centre of the bulb, not from its top.",
            "shallow-stem",
            "stem_cm",
        )
    if (setup.zero_correction or 0) < _LOWEST_BLANK:
        yield _negative("zero correction", OWN_ZERO)
    elif (setup.zero_correction or 0) * g_l > MOST_BLANK_G_L:
        words = f"A zero correction of {setup.details[OWN_ZERO]} is high for dispersant alone."
        yield Concern(f"{words} Check it.", "unusual-blank", OWN_ZERO)
    if words := high_meniscus(setup.meniscus, setup.details.get("meniscus", "")):
        yield Concern(words, "unusual-meniscus", "meniscus")
    if setup.composite:
        yield from _composite_doubts(setup)


def high_meniscus(divisions: float, text: str) -> str:
    return f"A meniscus correction of {text} is high. Check it." * (divisions > _MOST_MENISCUS)


def high_water_content(water_pct: float) -> str:
    words = f"A water content of {water_pct:g} % is high for air-dry soil."
    return words * (water_pct > _WETTEST_AIR_DRY_PCT)


def questions_about_water(setup: Setup) -> list[str]:
    """Asked at entry, and no lasting doubt, since a specimen may be moist on purpose."""
    if not (words := high_water_content(float(setup.details.get("water_content_pct", 0)))):
        return []
    leaves = f": the dry mass would be {setup.dry_mass_g:.2f} g" if setup.dry_mass_g else ""
    return [f"{words[:-1]}{leaves}."]


def slips_in_setup(setup: Setup) -> list[Concern]:
    """The doubts that are about what was given, and not about what was left out."""
    found = concerns_among(doubts_about_setup(setup))
    return [each for each in found if each.name not in setup.assumed]


def _negative(what: str, name: str, slot: str = "") -> Concern:
    return Concern(
        f"The {what} is negative. Give the reading in dispersant, which is "
        "then taken off; some sheets write it with a minus sign.",
        "negative-blank",
        name,
        slot,
    )


def _composite_doubts(setup: Setup) -> Iterator[str]:
    blanks, hydrometer = setup.composite, setup.hydrometer
    allowed = setup.procedure.limits.blank_scatter_g_l / hydrometer.g_l_per_division
    line = Straight.through(blanks)
    miss = line.worst_miss(blanks)
    if setup.method.has_constant_b:  # the method fixes the curve, so even two blanks can disagree
        mean = calibration.constant_b(hydrometer, blanks)
        miss = max(abs(calibration.constant_b(hydrometer, [each]) - mean) for each in blanks)
    if max(blank for _, blank in blanks) < _LOWEST_BLANK:
        yield _negative("composite correction", "composite")
    elif line.at(max(blanks)[0]) - line.at(min(blanks)[0]) > allowed + 1e-9:
        yield Concern(
            "The composite correction rises with temperature, but a blank falls as the water "
            "warms. Check its signs and its temperatures.",
            "odd-composite",
            "composite",
        )
    elif miss > allowed:
        yield Concern(
            f"A blank of the calibration is {miss:.1f} divisions off its line.",
            "odd-composite",
            "composite",
        )


def doubts_about_row(setup: Setup, row: Row, earlier: Sequence[Row]) -> Iterator[str]:
    """`earlier` holds the rows read before this one, in order."""
    yield from slips_in(setup, row.given, earlier)
    yield from _reading_doubts(setup, row)
    yield from _temperature_doubts(setup, row)
    limits, size = setup.procedure.limits, significant(row.diameter_mm)
    if row.diameter_mm > limits.largest_diameter_mm:
        yield (f"D {size} mm is over {limits.largest_diameter_mm:g}, beyond Stokes' law.")
    if row.diameter_mm < limits.smallest_diameter_mm:
        yield (f"D {size} mm is under {limits.smallest_diameter_mm:g}, beyond Stokes' law.")


def _reading_doubts(setup: Setup, row: Row) -> Iterator[str]:
    hydrometer, reading, slot = setup.hydrometer, row.given.reading, row.given.slot
    if not hydrometer.lowest_mark <= hydrometer.divisions(reading) <= hydrometer.highest_mark:
        words = f"Reading {reading:g} is off the scale ({hydrometer.span}). Check it."
        yield Concern(words, "off-the-scale", READING, slot)
    # Warm water is well under 1.000, so a blank on a density scale may truly be negative.
    lowest = hydrometer.lowest_mark if hydrometer.is_density else _LOWEST_BLANK
    for name in (BLANK, OWN_ZERO):
        if (own := getattr(row.given, name)) is not None and hydrometer.correction(own) < lowest:
            yield _negative("blank", name, slot)
    percent = row.percent_finer_specimen
    if percent is None and row.corrected_reading < 0 and not row.given.blank_to_come:
        words = f"Reading {reading:g} is below that of the dispersant alone."
    elif percent is not None and not 0 <= round(percent, 9) <= 100:
        words = (
            f"Percent finer of the specimen is {percent:.1f}, outside 0 to 100:"
            " check the reading, the dry mass and the corrections."
        )
    else:
        return
    # A clean sand or a pure clay lies at one end, and good readings scatter past it.
    full = 100 * row.corrected_reading / percent if percent else math.inf
    beyond = max(-row.corrected_reading, row.corrected_reading - full)
    near = beyond * hydrometer.g_l_per_division <= _SCATTER_AT_THE_ENDS_G_L
    yield words if near else Concern(words, "impossible-percent", READING, slot)


def _temperature_doubts(setup: Setup, row: Row) -> Iterator[str]:
    now_c, symbols = row.given.temperature_c, [each[0] for each in row.corrections]
    if "Cc" in symbols:
        low, high = min(setup.composite)[0], max(setup.composite)[0]
        # The slope between two close temperatures is mostly noise, and does not carry far.
        beyond_c = min(high - low, _BEYOND_COMPOSITE_C) or _BEYOND_COMPOSITE_C
        if not low - beyond_c <= now_c <= high + beyond_c:
            span = f"{low:g} to {high:g}" if low < high else f"{low:g}"
            yield (f"{now_c:g} °C is beyond the {span} °C of the composite correction.")
    by_rule = "CT" in symbols and row.given.temperature_correction is None
    low, high = temperature.RANGES_C.get(setup.temperature_rule, (now_c, now_c))
    if by_rule and not low <= now_c <= high:
        span = f"{now_c:g} °C is beyond the {low:g} to {high:g} °C"
        if setup.temperature_rule == "table":
            yield (f"{span} of the CT table, which was continued by the density of water.")
        else:
            yield (f"{span} of the CT line, which was extended.")
    low, high = water.CHECKED_RANGE_C
    if not low <= now_c <= high:
        words = f"{now_c:g} °C is outside the {low:g} to {high:g} °C of the water formulas."
        yield Concern(words, "unusual-temperature", TEMPERATURE, row.given.slot)


def doubts_about_viscosity(setup: Setup, row: Row, temperatures: Temperatures) -> Iterator[str]:
    by_history_mm = diameter_by_history_mm(row, temperatures)
    share = by_history_mm / row.diameter_mm - 1
    if abs(share) > _HISTORY_SHARE:
        basis = (
            "the true viscosity" if setup.viscosity_mpa_s else "viscosity integrated over the run"
        )
        yield (
            f"With {basis}, D would be {significant(by_history_mm)} mm ({100 * share:+.1f} %)."
            " The method's value stays the result."
        )

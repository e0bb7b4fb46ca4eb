"""A pipette sheet's details, and its steps in the order of work."""

from collections.abc import Callable, Iterator

from core.errors import Refused
from core.hydrometer import pretreatment
from core.hydrometer.run import TIME_ZERO
from core.pipette import plan, settling
from core.pipette.plan import DEPTH, GS, MINUTES, SIZE, TEMPERATURE, Planned
from core.text import typed
from core.text.display import stopwatch
from core.worksheets import tins
from core.worksheets.detail import Detail
from core.worksheets.pipette.bottles import BLANK, Bottle
from core.worksheets.quantities import ASSUMED_GS, GS_RANGE, between
from core.worksheets.sheet import Sheet
from core.worksheets.worksheet import Step

DRY_MASS, PRETREATED, BLANK_G = "dry_mass_g", "pretreated_mass_g", "blank_g"
VOLUME, DRAW, PASSED, FRACTION = "volume_ml", "draw_ml", "passed_mm", "fraction_passing"
SIZE_RANGE_MM, DEPTH_RANGE_CM = (0.0001, 0.1), (1, 50)


def _several(low: float, high: float) -> Callable[[str, str], str]:
    def parse(text: str, what: str) -> str:
        words = text.replace(";", " ").replace(", ", " ").split()
        return " ".join(between(low, high)(word, f"{what}:") for word in words)

    return parse


def _sizes(text: str, what: str) -> str:
    found = [float(each) for each in _several(*SIZE_RANGE_MM)(text, what).split()]
    if found != sorted(set(found), reverse=True):
        raise Refused(f"{what} must be given coarsest first, and each once: 0.02 0.006 0.002.")
    return " ".join(map(typed.plain, found))


def _unusual(name: str, label: str, default: str, hint: str, low: float, high: float) -> Detail:
    return Detail(name, label, default, hint, parse=between(low, high), usual=False, carried=False)


DETAILS = (
    Detail(plan.SIZES, "Sizes, mm", "0.02 0.006 0.002", "one draw for each", parse=_sizes),
    Detail(VOLUME, "Suspension, mL", "500", "in the cylinder", parse=between(50, 5000)),
    Detail(DRAW, "Pipette, mL", "10", "as calibrated", parse=between(1, 100)),
    Detail(BLANK_G, "Blank, g", "", "empty: dry one with these", parse=between(0, 5)),
    Detail(plan.CYLINDER, "Cylinder", "", "its name", parse=typed.label, carried=False),
    Detail(DEPTH, "Depth, cm", "10", "or one a size", parse=_several(*DEPTH_RANGE_CM), usual=False),
    Detail(
        pretreatment.KIND,
        "Pretreatment",
        hint="organic, carbonate or both",
        choices=(*pretreatment.REMOVED,),
        usual=False,
    ),
    _unusual(
        pretreatment.LOSS, "Its loss, %", "", "empty: weigh it after", *pretreatment.LOSS_RANGE_PCT
    ),
    Detail(PASSED, "Soil passed, mm", "2", "its sieve", parse=between(0.02, 20), usual=False),
    _unusual(FRACTION, "Fraction passing", "", "empty: from the sieve test", 0.0001, 1),
    *tins.UNUSUAL,
)


def planned_on(sheet: Sheet) -> dict[str, Planned]:
    return {each.slot: each for each in plan.planned(sheet.text(plan.SIZES), sheet.text(DEPTH))}


def slots_of(sheet: Sheet) -> list[str]:
    """Those of the draws. A draw whose bottle was skipped is left out."""
    slots = sheet.trials(len(planned_on(sheet)))
    if not slots:
        raise Refused("Give the sizes to draw for, such as 0.02 0.006 0.002.")
    return [slot for slot in slots if not sheet.skipped(tins.TIN, slot)]


def gs_on(sheet: Sheet) -> float | None:
    return sheet.within(GS, "", "Gs", *GS_RANGE)


def temperature_on(sheet: Sheet, slot: str) -> float | None:
    """A draw's own, or else that at the start."""
    own, first = (
        sheet.within(TEMPERATURE, at, "The temperature", *settling.TEMPERATURE_RANGE_C, unit="°C")
        for at in (slot, "")
    )
    return own or first


def steps(sheet: Sheet) -> Iterator[Step]:
    planned, weighs_blank = planned_on(sheet), not sheet.text(BLANK_G)
    prompt = f"Type Gs for the draw times, or / to assume {ASSUMED_GS}"
    yield Step(GS, "", "Gs", prompt, "", "keyboard", shared=GS)
    treated = sheet.text(pretreatment.KIND) or sheet.text(pretreatment.LOSS)
    prompt = f"Put the oven-dry soil on{' before pretreatment' * bool(treated)}, in a tared dish"
    yield Step(DRY_MASS, "", "Dry soil", prompt)
    if treated and not sheet.text(pretreatment.LOSS):
        prompt = "Put the pretreated, dried soil on, in a tared dish"
        yield Step(PRETREATED, "", "  after pretreatment", prompt)
    for slot in sheet.trials(len(planned)):
        name = f"{planned[slot].size_mm:g} mm" if slot in planned else f"draw {slot}"
        yield from Bottle.on(sheet, slot).steps_before(f"Bottle, {name}", name)
    if weighs_blank:
        yield from Bottle.on(sheet, BLANK).steps_before("Bottle, blank", "the dispersant blank")
    if planned:
        prompt = "Take the temperature of the suspension"
        yield Step(TEMPERATURE, "", "Temperature", prompt, "°C", "probe")
    for slot in slots_of(sheet):
        yield from _draw_steps(sheet, slot, planned.get(slot))
    if weighs_blank and not sheet.skipped(tins.TIN, BLANK):
        yield from Bottle.on(sheet, BLANK).steps_after("Blank, dried")


def _draw_steps(sheet: Sheet, slot: str, planned: Planned | None) -> Iterator[Step]:
    label = f"Draw, {planned.size_mm:g} mm" if planned else f"Draw {slot}"
    if by_size := sheet.text(SIZE, slot):
        yield Step(SIZE, slot, label, "Type the size that it measures", "mm", "keyboard")
    if not by_size or sheet.text(MINUTES, slot):
        timed, label = bool(planned and sheet.text(TEMPERATURE)), "  time" if by_size else label
        yield Step(
            MINUTES, slot, label, _minutes_prompt(sheet, planned), "min", "keyboard", timed=timed
        )
    if sheet.skipped(MINUTES, slot):
        return
    if sheet.text(DEPTH, slot):
        yield Step(DEPTH, slot, "  depth", "Type the depth of the tip", "cm", "keyboard")
    needed = sheet.text(MINUTES, slot) and not (by_size or sheet.text(TEMPERATURE))
    if needed or sheet.text(TEMPERATURE, slot):
        prompt = "Type the mean temperature up to this draw"
        yield Step(TEMPERATURE, slot, "  mean temperature", prompt, "°C", "keyboard")
    yield from Bottle.on(sheet, slot).steps_after("  dried")


def _minutes_prompt(sheet: Sheet, planned: Planned | None) -> str:
    if not (planned and (start_c := temperature_on(sheet, ""))):
        return "Type the minutes from time zero to this draw"
    if sheet.text(TIME_ZERO):
        return f"The {planned.title} is being timed. Enter shows its countdown"
    due = settling.Fall(gs_on(sheet) or ASSUMED_GS, [(0, start_c)])
    after = stopwatch(60 * due.minutes_for(planned.size_mm, planned.depth_cm))
    return f"Enter times the draws (this one at {after}). From paper, type its minutes"

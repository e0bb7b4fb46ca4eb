"""From a sheet's weighings to each draw's size and percent finer, with their error bars."""

import math
from dataclasses import dataclass
from decimal import Decimal

from core.hydrometer import pretreatment
from core.hydrometer.details import UNCERTAINTIES
from core.hydrometer.schedule import DIAMETER_TOLERANCE
from core.pipette import settling
from core.pipette.plan import DEPTH, MINUTES, SIZE
from core.worksheets.pipette import layout
from core.worksheets.pipette.bottles import BLANK, Bottle, bottles_on
from core.worksheets.quantities import ASSUMED_GS
from core.worksheets.sheet import Impossible, Sheet
from core.worksheets.tins import DRY

# Standard uncertainties. Each weighing has one digit of the balance; Gs and the temperature have
# those of the hydrometer test.
_U_TIME_S, _U_DEPTH_CM, _U_SPECIMEN_G, _U_VOLUMES = 3.0, 0.2, 0.02, 0.005
_COVERAGE_95 = 1.96
_USUAL_C, _USUAL_CM = 20.0, 10.0


@dataclass(frozen=True)
class Specimen:
    dry_mass_g: float | None
    """What is in the cylinder, after any pretreatment."""
    loss_pct: float | None
    blank_g: float | None
    draws_in_cylinder: float
    digit_g: float | None
    """The last digit of the balance, as the bottles' masses show it."""

    @classmethod
    def on(cls, sheet: Sheet) -> "Specimen":
        before_g, after_g = (
            sheet.within(name, "", "The dry soil", 0.1, 1000, unit="g")
            for name in (layout.DRY_MASS, layout.PRETREATED)
        )
        loss_pct = float(text) if (text := sheet.text(pretreatment.LOSS)) else None
        if before_g and after_g and after_g > before_g:
            why = f"The soil cannot gain in pretreatment, from {before_g:g} to {after_g:g} g."
            raise Impossible((layout.PRETREATED, ""), why)
        if before_g and after_g:
            loss_pct = 100 * (1 - after_g / before_g)
        # Until the pretreated soil is weighed, the mass before would understate every percent.
        awaited = sheet.text(pretreatment.KIND) and loss_pct is None
        blank = sheet.number(layout.BLANK_G)
        blank = Bottle.on(sheet, BLANK).residue_g if blank is None else blank
        masses = [g for each in bottles_on(sheet) for g in (each.tare_g, each.dry_g) if g]
        exponent = min((int(each.as_tuple().exponent) for each in masses), default=None)
        return cls(
            after_g
            or (before_g * (1 - (loss_pct or 0) / 100) if before_g and not awaited else None),
            loss_pct,
            None if blank is None else float(blank),
            float(sheet.text(layout.VOLUME)) / float(sheet.text(layout.DRAW)),
            None if exponent is None else float(Decimal(1).scaleb(exponent)),
        )

    def percent(self, soil_g: float | None) -> float | None:
        """Of the specimen, for this much soil in a draw."""
        if soil_g is None or self.dry_mass_g is None:
            return None
        return 100 * soil_g * self.draws_in_cylinder / self.dry_mass_g


@dataclass(frozen=True)
class Draw:
    bottle: Bottle
    planned_mm: float | None
    minutes: float | None
    depth_cm: float | None
    temperature_c: float | None
    diameter_mm: float | None
    diameter_u95_mm: float | None
    percent: float | None
    """Of the specimen."""
    percent_u95: float | None

    @property
    def title(self) -> str:
        return f"The {self.planned_mm:g} mm draw" if self.planned_mm else f"Draw {self.bottle.slot}"


def draws_on(sheet: Sheet, specimen: Specimen) -> list[Draw]:
    """Coarsest first."""
    slots = [slot for slot in layout.slots_of(sheet) if not sheet.skipped(MINUTES, slot)]
    draws = [_draw(sheet, specimen, slot) for slot in slots]
    return sorted(draws, key=lambda each: -(each.diameter_mm or each.planned_mm or 0))


def _draw(sheet: Sheet, specimen: Specimen, slot: str) -> Draw:
    bottle, planned = Bottle.on(sheet, slot), layout.planned_on(sheet).get(slot)
    given_mm = sheet.within(SIZE, slot, "The size", *layout.SIZE_RANGE_MM, unit="mm")
    planned_mm = planned.size_mm if planned else given_mm
    minutes = sheet.within(MINUTES, slot, "The time", 0.01, 100_000, unit="min")
    depth_cm = sheet.within(DEPTH, slot, "The depth", *layout.DEPTH_RANGE_CM, unit="cm")
    depth_cm = depth_cm or (planned.depth_cm if planned else None)
    at_c, gs, size_mm = layout.temperature_on(sheet, slot), layout.gs_on(sheet), given_mm
    if minutes and depth_cm and at_c:
        size_mm = settling.diameter_mm(gs or ASSUMED_GS, at_c, depth_cm, minutes)
        # A draw that is a second early must not leave the curve short of 0.002 mm.
        if planned_mm and abs(size_mm / planned_mm - 1) <= DIAMETER_TOLERANCE:
            size_mm = planned_mm
    residue_g = None if bottle.residue_g is None else float(bottle.residue_g)
    if residue_g and residue_g > (draw_ml := float(sheet.text(layout.DRAW))) * 1.5:
        why = f"{bottle.title} cannot hold {residue_g:g} g from a draw of {draw_ml:g} mL."
        raise Impossible((DRY, [*bottle.dryings][-1]), why)
    blank_g = specimen.blank_g
    percent = specimen.percent(
        None if residue_g is None or blank_g is None else residue_g - blank_g
    )
    return Draw(
        bottle,
        planned_mm,
        minutes,
        depth_cm,
        at_c if minutes else None,
        size_mm,
        size_mm and size_mm * _size_u95(gs, at_c or _USUAL_C, depth_cm or _USUAL_CM, size_mm),
        percent,
        None if percent is None else _percent_u95(specimen, percent),
    )


def _size_u95(gs: float | None, at_c: float, depth_cm: float, size_mm: float) -> float:
    """As a share of the size, which goes with the square root of each of these."""
    u_gs, gs = UNCERTAINTIES["gs" if gs else "assumed_gs"], gs or ASSUMED_GS
    speed = settling.speed(gs, at_c)
    shares = (
        _U_TIME_S / (60 * depth_cm / (speed * size_mm**2)),
        _U_DEPTH_CM / depth_cm,
        settling.speed(gs, at_c + UNCERTAINTIES["temperature_c"]) / speed - 1,
        settling.speed(gs + u_gs, at_c) / speed - 1,
    )
    return _COVERAGE_95 * math.hypot(*shares) / 2


def _percent_u95(specimen: Specimen, percent: float) -> float:
    four_weighings = 2 * (specimen.percent(specimen.digit_g) or 0)
    share = math.hypot(_U_VOLUMES, _U_SPECIMEN_G / (specimen.dry_mass_g or math.inf))
    return _COVERAGE_95 * math.hypot(four_weighings, percent * share)

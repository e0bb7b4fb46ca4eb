"""A pycnometer's weighings: its calibration, and the density of the solids in it."""

from collections.abc import Iterator
from statistics import fmean, stdev

from core.hydrometer.water import density_g_cm3
from core.worksheets.quantities import GS_RANGE
from core.worksheets.sheet import Impossible, Sheet
from core.worksheets.worksheet import Step

REGISTER = "bottles"
ID, EMPTY, SOIL, FULL, LIQUID = (
    "bottle",
    "bottle_g",
    "with_soil_g",
    "with_soil_and_liquid_g",
    "with_liquid_g",
)
VOLUME, TEMPERATURE = "volume_cm3", "temperature_c"
FILLING, FILLING_C = "with_water_g", "water_c"
_FILLINGS = ("", "+2", "+3", "+4", "+5")
WATER_AT_20 = density_g_cm3(20)


class Bottle:
    def __init__(self, sheet: Sheet, slot: str) -> None:
        self.sheet, self.slot, self.id = sheet, slot, sheet.text(ID, slot)
        self.title = f"Bottle {self.id or slot}"
        self.soil_g = sheet.gain((EMPTY, slot), (SOIL, slot), "soil")
        self.temperature_c = self._temperature(TEMPERATURE, slot)
        self.fillings_cm3 = list(self._fillings_cm3())
        self.liquid_density = float(sheet.text("liquid_density") or 0) or None
        if self.liquid_density is None and self.temperature_c is not None:
            self.liquid_density = density_g_cm3(self.temperature_c)
        self.volume_cm3 = self._volume_cm3()
        self.particle_density = self._particle_density()

    @property
    def gs(self) -> float | None:
        """Against water at 20 °C."""
        return self.particle_density and self.particle_density / WATER_AT_20

    def _temperature(self, name: str, slot: str) -> float | None:
        return self.sheet.within(name, slot, "The temperature", 1, 50, unit="°C")

    def _fillings_cm3(self) -> Iterator[float]:
        for slot in (self.slot + turn for turn in _FILLINGS):
            water_g = self.sheet.gain((EMPTY, self.slot), (FILLING, slot), "water")
            if (water_c := self._temperature(FILLING_C, slot)) and water_g:
                yield water_g / density_g_cm3(water_c)

    def _volume_cm3(self) -> float | None:
        if self.fillings_cm3:
            return fmean(self.fillings_cm3)
        liquid_g = self.sheet.gain((EMPTY, self.slot), (LIQUID, self.slot), "liquid")
        if liquid_g and self.liquid_density:
            return liquid_g / self.liquid_density
        return self.sheet.within(VOLUME, self.slot, "The volume", 1, 5000, unit="cm³")

    def _particle_density(self) -> float | None:
        sheet, slot = self.sheet, self.slot
        around_g = sheet.gain((SOIL, slot), (FULL, slot), "liquid")
        # Where the liquid alone was weighed, a wrong mass shows before the temperature is known.
        liquid = self.liquid_density or WATER_AT_20
        alone_g = sheet.gain((EMPTY, slot), (LIQUID, slot), "liquid")
        alone_g = self.volume_cm3 * liquid if self.volume_cm3 and self.liquid_density else alone_g
        if not (self.soil_g and around_g and alone_g):
            return None
        displaced_g = alone_g - around_g
        found = self.soil_g / displaced_g * liquid if displaced_g > 0 else 0
        if not GS_RANGE[0] <= found / WATER_AT_20 <= GS_RANGE[1]:
            raise Impossible(
                (FULL, slot),
                f"{self.title}: {self.soil_g:g} g of soil cannot displace {displaced_g:.2f} g of "
                "liquid. Check its weighings.",
            )
        return found if self.liquid_density else None

    @property
    def scatter_cm3(self) -> float:
        return stdev(self.fillings_cm3) if self.fillings_cm3[1:] else 0

    @property
    def calibration(self) -> dict[str, str] | None:
        """What to keep under its id: a volume that was typed, or found by all the fillings."""
        whole = len(self.fillings_cm3) == len(_FILLINGS)
        steady = self.scatter_cm3 <= self.sheet.limits["volume_deviation_cm3"]
        volume = (
            f"{self.volume_cm3:.4f}" if whole and steady else self.sheet.text(VOLUME, self.slot)
        )
        empty = self.sheet.text(EMPTY, self.slot)
        return {EMPTY: empty, VOLUME: volume} if self.id and empty and volume else None

    def steps(self, extra: bool = False) -> Iterator[Step]:
        sheet, slot, way = self.sheet, self.slot, self.sheet.text("volume")
        brings = (EMPTY, VOLUME) if way == "saved" else ()
        prompt = "Scan or type the id of a bottle"
        yield Step(ID, slot, "Bottle", prompt, "", "tin", extra, register=REGISTER, brings=brings)
        if extra or sheet.skipped(ID, slot):
            return
        put, empty_g = f"Put b{self.title[1:]} on,", sheet.number(EMPTY, slot)
        yield Step(EMPTY, slot, "  empty", f"{put} empty and dry")
        if way == "saved":
            prompt = f"{self.title} has no saved volume. Type it"
            yield Step(VOLUME, slot, "  volume", prompt, "cm³", "keyboard")
        for number, turn in enumerate(_FILLINGS if way == "calibrate" else (), start=1):
            prompt = f"{put} full of water: filling {number} of {len(_FILLINGS)}"
            yield Step(FILLING, slot + turn, f"  filling {number}", prompt, above=empty_g)
            prompt = "Take the water's temperature"
            yield Step(FILLING_C, slot + turn, f"  temperature {number}", prompt, "°C", "probe")
        liquid = "liquid" if sheet.text("liquid_density") else "water"
        yield Step(SOIL, slot, "  with dry soil", f"{put} with the dry soil", above=empty_g)
        prompt = f"{put} with the soil, de-aired and full of {liquid}"
        yield Step(FULL, slot, f"  with soil and {liquid}", prompt, above=sheet.number(SOIL, slot))
        prompt = f"Take the temperature in b{self.title[1:]}"
        yield Step(TEMPERATURE, slot, "  temperature", prompt, "°C", "probe")
        if way == "weigh":
            prompt = f"{put} full of {liquid} alone, at that temperature"
            yield Step(LIQUID, slot, f"  with {liquid} alone", prompt, above=empty_g)

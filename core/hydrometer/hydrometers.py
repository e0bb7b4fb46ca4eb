"""The types of hydrometer, and their two scales.

People type what the stem shows. The sums use divisions, R: g/L on a 152H, and 1000 × (reading − 1)
on a density scale, where 1.0215 is 21.5.
"""

from dataclasses import dataclass

from core.errors import Refused

G_L_PER_DENSITY_DIVISION = 2.65 / 1.65  # a 152H is graduated for solids of Gs 2.65
_BARE_STEM = 20  # how many divisions past the last mark a reading could still be estimated


@dataclass(frozen=True)
class Hydrometer:
    name: str
    unit: str
    """g/L or g/mL."""
    lowest_mark: float
    highest_mark: float
    meniscus: float
    depth_line_cm: tuple[float, float] | None
    """Effective depth at 0, and its change for each division. None if it must be calibrated."""

    @property
    def is_density(self) -> bool:
        return self.unit == "g/mL"

    @property
    def g_l_per_division(self) -> float:
        return G_L_PER_DENSITY_DIVISION if self.is_density else 1.0

    @property
    def span(self) -> str:
        return f"{self.mark_in_words(self.lowest_mark)} to {self.mark_in_words(self.highest_mark)}"

    def mark_in_words(self, divisions: float) -> str:
        """As it is printed on the stem."""
        whole = self.is_density and divisions % 1 == 0
        return format(self.shown(divisions), ".3f" if whole else "g")

    def shown(self, divisions: float) -> float:
        return 1 + divisions / 1000 if self.is_density else divisions

    def divisions(self, reading: float) -> float:
        return round(1000 * (reading - 1), 9) if self.is_density else reading

    def correction(self, value: float) -> float:
        """In divisions. On a density scale, 1.003 and 0.003 mean the same."""
        if not self.is_density:
            return value
        return self.divisions(value) if value > 0.5 else round(1000 * value, 9)

    def refuse_reading(self, reading: float, what: str = "Reading") -> None:
        if not self.is_density and 0.99 <= reading <= 1.06 and reading not in (1, 1.05):
            raise Refused(f"{what} {reading:g} looks like a density, but a {self.name} is in g/L.")
        low, high = self.lowest_mark, self.highest_mark
        if low - _BARE_STEM <= self.divisions(reading) <= high + _BARE_STEM:
            return
        meant = self.reading_meant(reading)
        hint = (
            "Check it."
            if meant is None
            else f"Did you mean {self.mark_in_words(self.divisions(meant))}?"
        )
        raise Refused(f"{what} {reading:g} is off the {self.name} scale ({self.span}). {hint}")

    def reading_meant(self, reading: float) -> float | None:
        """For one far off the scale: the same with its decimal point, or its leading 1.0."""
        slips = [reading / 10**places for places in range(1, 5)]
        # No stem is read finer than this, so 1.071 is a slip of the digits and not 1.00107.
        readable = round(reading, 1) == reading or 4 * reading % 1 == 0
        slips += [self.shown(reading)] if self.is_density and readable else []
        meant = [r for r in slips if self.lowest_mark <= self.divisions(r) <= self.highest_mark]
        return meant[-1 if self.is_density else 0] if meant else None

    def refuse_correction(self, value: float, what: str) -> None:
        """For the dispersant, which a density scale may give as 1.003 or as 0.003."""
        near_density = min(abs(value), abs(value - 1)) < 0.01 and value not in (0, 1)
        if not self.is_density and near_density:
            raise Refused(f"{what} {value:g} looks like g/mL, but a {self.name} is in g/L.")
        self._refuse_beyond(40, self.correction(value), f"{what} {value:g}")

    def refuse_difference(self, value: float, what: str, most: float) -> None:
        """For Cm and CT, which are never readings: 1.0 g/mL is a slip, and does not mean 0."""
        self._refuse_beyond(most, 1000 * value if self.is_density else value, f"{what} {value:g}")

    def _refuse_beyond(self, most: float, divisions: float, said: str) -> None:
        if abs(divisions) <= most:
            return
        if self.is_density:
            raise Refused(f"{said} is not on a density scale. Write it like 0.0005.")
        raise Refused(f"{said} is impossible: it must be within {most:g} g/L.")


# The ASTM depth lines are those of a 14 cm, 67 cm³ bulb lowered into a cylinder of 27.8 cm².
HYDROMETERS = {
    hydrometer.name: hydrometer
    for hydrometer in (
        Hydrometer("152H", "g/L", -5, 60, meniscus=1.0, depth_line_cm=(16.295, -0.164)),
        Hydrometer("151H", "g/mL", -5, 38, meniscus=0.0005, depth_line_cm=(16.295, -0.2645)),
        Hydrometer("density", "g/mL", -5, 30, meniscus=0.0005, depth_line_cm=None),
    )
}


def is_type(name: str) -> bool:
    """Whether a name, which may be empty, is no registered hydrometer's."""
    return name.strip().casefold() in ("", *map(str.casefold, HYDROMETERS))

"""What measuring a hydrometer and its cylinder gives: a depth line, and a blank by temperature."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean, linear_regression

from core.errors import Refused
from core.hydrometer import temperature
from core.hydrometer.details import DETAILS, pairs
from core.hydrometer.hydrometers import Hydrometer
from core.outlier import odd_one_out

_STRAIGHT_WITHIN_CM = 0.2


@dataclass(frozen=True)
class Straight:
    at_zero: float
    slope: float = 0.0

    @classmethod
    def through(cls, points: Sequence[tuple[float, float]]) -> "Straight":
        """By least squares; level if the points have only one x."""
        xs, ys = zip(*points, strict=True)
        if len(set(xs)) == 1:
            return cls(fmean(ys))
        slope, at_zero = linear_regression(xs, ys)
        return cls(at_zero, slope)

    def at(self, x: float) -> float:
        return self.at_zero + self.slope * x

    def worst_miss(self, points: Sequence[tuple[float, float]]) -> float:
        return max(abs(self.at(x) - y) for x, y in points)


def depth_line(hydrometer: Hydrometer, details: Mapping[str, str]) -> Straight:
    """Effective depth in cm against divisions at the surface."""
    bulb, area = (details.get(name) for name in ("bulb_volume_cm3", "cylinder_area_cm2"))
    if "stem_cm" not in details:
        if bulb or area:
            raise Refused(
                "The standard depth line already allows for the bulb and the cylinder. "
                "To use your own, give the stem marks too."
            )
        if hydrometer.depth_line_cm is None:
            raise Refused(
                "A density hydrometer has no standard depth line. Give its stem marks "
                "(--stem), or calibrate it under Settings (F9) and use it by name."
            )
        return Straight(*hydrometer.depth_line_cm)
    if bool(bulb) != bool(area):
        raise Refused("Give the bulb volume and the cylinder area together, or neither.")
    line = stem_line(hydrometer, details["stem_cm"])
    # The bulb lifts the surface as it goes in, and with it the layers that it then sits in.
    lifted_cm = float(bulb) / (2 * float(area)) if bulb and area else 0.0
    return Straight(line.at_zero - lifted_cm, line.slope)


def stem_line(hydrometer: Hydrometer, stored: str) -> Straight:
    """From the centre of the bulb to each mark, in cm against divisions."""
    for mark, _ in pairs(stored):
        hydrometer.refuse_reading(mark, "The stem mark")
    points = [(hydrometer.divisions(mark), cm) for mark, cm in pairs(stored)]
    line = Straight.through(points)
    if line.slope >= 0:
        raise Refused("The stem needs two marks or more, and a higher mark is nearer the bulb.")
    if line.worst_miss(points) > _STRAIGHT_WITHIN_CM:
        odd = odd_one_out(points)
        which = "One stem mark" if odd is None else f"The mark {hydrometer.mark_in_words(odd[0])}"
        raise Refused(f"{which} lies off the line of the others. Check its distance.")
    return line


def blanks(hydrometer: Hydrometer, stored: str) -> list[tuple[float, float]]:
    """Readings in the dispersant alone: °C, and divisions."""
    for _, value in pairs(stored):
        hydrometer.refuse_correction(value, DETAILS["composite"].label)
    return [(at_c, hydrometer.correction(value)) for at_c, value in pairs(stored)]


def constant_b(hydrometer: Hydrometer, points: Sequence[tuple[float, float]]) -> float:
    return fmean(blank + temperature.d7928_fall(hydrometer, at_c) for at_c, blank in points)


def cylinder_area_cm2(
    *, diameter_cm: float | None = None, marks_apart_cm: float | None = None
) -> float:
    """From the bore, or from the distance between the 100 and 1000 mL marks."""
    if diameter_cm and not marks_apart_cm:
        return math.pi * diameter_cm**2 / 4
    if marks_apart_cm and not diameter_cm:
        return 900 / marks_apart_cm
    raise Refused("Give either the inside diameter or the distance between the marks.")

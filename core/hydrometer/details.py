"""The values that set up a test. Each is kept as text, and corrected, like any observation."""

import re
from dataclasses import dataclass, replace

from core.errors import Refused
from core.hydrometer import pretreatment
from core.text import typed

Range = tuple[float, float]

UNCERTAINTIES = {
    "reading_g_l": 0.25,
    "time_s": 1.0,
    "temperature_c": 0.25,
    "mass_g": 0.1,
    "blank_g_l": 0.25,
    "gs": 0.02,
    "assumed_gs": 0.06,
}
"""Standard uncertainties, unless others are stated. Those in g/L are scaled to a density stem."""


@dataclass(frozen=True)
class Detail:
    label: str
    unit: str = ""
    possible: Range | None = None
    keys: Range | None = None
    """For pairs written KEY=VALUE: what the keys may be."""
    example: str = ""


DETAILS = {
    "gs": Detail("Gs", "", (1.1, 8)),
    "dry_mass_g": Detail("Dry mass", "g", (0.1, 1000)),
    "air_dry_mass_g": Detail("Air-dry mass", "g", (0.1, 1000)),
    "water_content_pct": Detail("Water content", "%", (0, 1000)),
    "dried_suspension_g": Detail("Dried residue", "g", (0.1, 1000)),
    "dispersant_g": Detail("Dispersant", "g", (0, 100)),
    pretreatment.KIND: Detail("Pretreatment"),
    pretreatment.LOSS: Detail("Pretreatment loss", "%", pretreatment.LOSS_RANGE_PCT),
    "retained_g": Detail("Retained", "g", (0, 1000), (0.02, 20), "0.425=1.2 0.075=5.3"),
    "fraction_passing": Detail("Fraction passing", "", (0.0001, 1)),
    "passed_mm": Detail("Specimen passed", "mm", (0.02, 20)),
    "zero_correction": Detail("Zero correction", "", (-10, 40)),
    "composite": Detail("Composite", "", (-10, 40), (1, 49), "18=7.0 26=4.5"),
    "constant_b": Detail("Constant B", "", (-10, 40)),
    "meniscus": Detail("Meniscus", "", (0, 5)),
    "temperature_rule": Detail("Temperature rule"),
    "viscosity_mpa_s": Detail("Viscosity", "mPa·s", (0.3, 3)),
    "stem_cm": Detail("Stem marks", "cm", (0, 40), (-10, 70), "0=17.5 50=9.3"),
    "bulb_volume_cm3": Detail("Bulb volume", "cm³", (10, 200)),
    "cylinder_area_cm2": Detail("Cylinder area", "cm²", (10, 100)),
    "left_in_cm": Detail("Left-in shift", "cm", (-5, 5)),
    "hydrometer_name": Detail("Calibration of"),
    "uncertainty": Detail("Uncertainties", example="reading_g_l=0.5"),
    "schedule_min": Detail("Schedule", "min"),
}
BLANK_ROUTES = ("zero_correction", "composite", "constant_b")
"""Each is a whole account of the dispersant, as a blank reading is. A test takes one."""
CONTROL = "control"
"""As the zero correction: a control cylinder is read with each reading."""


def tidy(name: str, text: str, example: str = "") -> str:
    """A detail in the form that is stored; refused if it is impossible.

    A refusal shows `example`, if the usual one is for another scale.
    """
    detail = replace(DETAILS[name], example=example) if example else DETAILS[name]
    if name == "schedule_min":
        return _schedule(text)
    if name == "zero_correction" and text.strip().lower() == CONTROL:
        return CONTROL
    if name == "uncertainty":
        return " ".join(_uncertainty(*pair) for pair in dict(_split(detail, text)).items())
    if name == pretreatment.KIND:
        fits = [each for each in pretreatment.REMOVED if each.startswith(text.strip().lower())]
        if len(fits) != 1:
            raise Refused(f"Pretreatment must be one of: {', '.join(pretreatment.REMOVED)}.")
        return fits[0]
    if detail.possible is None:
        words = typed.label(text, detail.label)
        return words.lower() if name == "temperature_rule" else words
    if detail.keys is None:
        return _within(text, detail.possible, detail.label, detail.unit)
    return " ".join(
        f"{_within(key, detail.keys, f'{detail.label} at')}="
        f"{_within(value, detail.possible, detail.label, detail.unit)}"
        for key, value in _split(detail, text)
    )


def typed_pairs(name: str, text: str, example: str) -> list[tuple[str, str]]:
    """The two sides of each KEY=VALUE, before either is judged."""
    return _split(replace(DETAILS[name], example=example), text)


def pairs(stored: str) -> list[tuple[float, float]]:
    """The numbers in a tidied detail of pairs."""
    return [
        (float(key), float(value)) for key, value in (pair.split("=") for pair in stored.split())
    ]


def uncertainties(stored: str) -> dict[str, float]:
    stated = (pair.split("=") for pair in stored.split())
    return UNCERTAINTIES | {key: float(value) for key, value in stated}


def _within(text: str, possible: Range, what: str, unit: str = "") -> str:
    value, (low, high) = typed.digits(text, what), possible
    if not low <= float(value) <= high:
        span = f"{low:g} to {high:g} {unit}".strip()
        raise Refused(f"{what} {value} is impossible. It must be from {span}.")
    return value


def _words(text: str) -> list[str]:
    # A comma before a space separates; between digits it is a decimal comma.
    return text.replace(";", " ").replace(", ", " ").split()


def _split(detail: Detail, text: str) -> list[tuple[str, str]]:
    found = [word.split("=") for word in _words(re.sub(r"\s*=\s*", "=", text))]
    if any(len(pair) != 2 for pair in found):
        raise Refused(f"{detail.label} '{text}' must be pairs, such as {detail.example}.")
    return [(key, value) for key, value in found]


def _uncertainty(key: str, value: str) -> str:
    if key not in UNCERTAINTIES:
        raise Refused(f"There is no uncertainty '{key}'. Choose from: {', '.join(UNCERTAINTIES)}.")
    return f"{key}={_within(value, (0, 100 * UNCERTAINTIES[key]), f'The uncertainty {key}')}"


def _schedule(text: str) -> str:
    if len(_words(text)) == 1 and text.count(",") == 1:
        raise Refused(f"'{text}' may be one time or two. Put a space between times, as in 1 2 4.")
    text = text.replace(",", " ") if len(_words(text)) == 1 else text
    minutes = [round(typed.duration_s(word, "Schedule entry") / 60, 4) for word in _words(text)]
    if not minutes or minutes != sorted(set(minutes)) or not 0 < minutes[0] <= minutes[-1] <= 43200:
        raise Refused("The schedule must be rising minutes within 30 days, such as 0.5 1 2 4 8.")
    return " ".join(map(typed.plain, minutes))

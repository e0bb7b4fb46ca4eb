"""From what was measured on a hydrometer or a cylinder to its entry in the register."""

from collections.abc import Mapping
from typing import Any

from acquire.bench.bench import Bench
from acquire.bench.hydrometer import defaults
from core.errors import Refused
from core.hydrometer import calibration, checks
from core.hydrometer.details import tidy, typed_pairs
from core.hydrometer.hydrometers import HYDROMETERS, Hydrometer, is_type
from core.hydrometer.procedure import Procedure, look_up
from core.hydrometer.setup import Setup
from core.text import typed

LENGTHS, SCALE = "length_unit", "cylinder_scale"
"""Among what was measured: the unit of every length, which is cm unless it is given, and the
length from the cylinder's 100 mL mark to its 1000 mL mark."""
_BULB = "bulb_length_cm"
_USUAL_BULB_CM = 10, 20  # that of a 152H is 14
_POSSIBLE_CM = {_BULB: (4, 30), SCALE: (9, 90), "left_in_cm": (-5, 5), "marks": (0, 30)}
_STEM_CM_PER_G_L = 0.04, 0.8  # a 152H has 0.164
_LABELS = {
    _BULB: "A bulb length",
    SCALE: "A distance",
    "left_in_cm": "A shift",
    "marks": "A mark's distance",
}


def examples(kind: Hydrometer, length_unit: str = "cm") -> dict[str, str]:
    """Of the measurements that are in the units of the stem."""
    far, near = ("105", "23") if length_unit == "mm" else ("10.5", "2.3")
    if kind.is_density:
        return {
            "meniscus": "0.0005",
            "blanks": "18=1.0035 26=1.0020",
            "marks": f"1.000={far} 1.030={near}",
        }
    return {"meniscus": "1", "blanks": "18=7.0 22=6.0 26=4.5", "marks": f"0={far} 50={near}"}


def hydrometer_facts(bench: Bench, measured: Mapping[str, str]) -> tuple[dict[str, Any], list[str]]:
    """The facts to register, and what is doubtful about them."""
    if is_type(measured["name"]):
        raise Refused("Give the hydrometer a name of its own, such as its serial number.")
    kind, details = _kind(measured), _details(measured)
    setup = _setup(bench, measured)
    words = f"{kind.name} · L = {setup.depth_cm.at_zero:.2f} − {-setup.depth_cm.slope:.4f} R cm"
    words += f" · Cm {setup.meniscus_in_words}" + f" · {len(setup.composite)} blanks" * bool(
        setup.composite
    )
    facts = {"type": kind.name, "details": details, "measured": dict(measured), "words": words}
    return facts, [*checks.slips_in_setup(setup), *_odd_bulb(measured)]


def depths_in_words(bench: Bench, measured: Mapping[str, str]) -> str:
    """At two marks, so that the user can hold them against a calibration chart."""
    kind, line = _kind(measured), _setup(bench, measured).depth_cm
    depths = (
        f"{_in_unit(round(line.at(mark), 1), measured)} at {kind.mark_in_words(mark)}"
        for mark in (0, 30)
    )
    return f"Its effective depth is {', and '.join(depths)}."


def _kind(measured: Mapping[str, str]) -> Hydrometer:
    return look_up(HYDROMETERS, measured["type"], "type of hydrometer")


def _details(measured: Mapping[str, str]) -> dict[str, str]:
    texts = {name: measured[name] for name in ("meniscus", "bulb_volume_cm3", defaults.AREA)}
    if measured.get(SCALE):
        apart_cm = _length_cm(SCALE, measured[SCALE], measured)
        texts[defaults.AREA] = f"{calibration.cylinder_area_cm2(marks_apart_cm=apart_cm):.2f}"
    if shift := measured["left_in_cm"]:
        texts["left_in_cm"] = typed.plain(_length_cm("left_in_cm", shift, measured))
    if measured["marks"]:  # a rule can reach the top of the bulb, but depth runs to its centre
        texts["stem_cm"] = _marks_cm(measured, _length_cm(_BULB, measured[_BULB], measured) / 2)
    texts["composite"] = measured["blanks"]
    details = {name: tidy(name, text) for name, text in texts.items() if text}
    if "stem_cm" in details and "bulb_volume_cm3" not in details:
        raise Refused("With the marks, give the bulb's volume and the cylinder's area too.")
    return details


def _setup(bench: Bench, measured: Mapping[str, str]) -> Setup:
    """Any method that takes this type will do, to put the values through a test's own checks."""
    kind = _kind(measured)
    procedure = Procedure.named(
        "bs1377" if kind.is_density else "textbook", kind.name, bench.settings.hydrometer.limits
    )
    return Setup.from_details(procedure, _details(measured))


def _unit(measured: Mapping[str, str]) -> str:
    return measured.get(LENGTHS) or "cm"


def _in_unit(length_cm: float, measured: Mapping[str, str]) -> str:
    return f"{length_cm * (10 if _unit(measured) == 'mm' else 1):g} {_unit(measured)}"


def _about_the_unit(measured: Mapping[str, str]) -> str:
    other = "cm" if _unit(measured) == "mm" else "mm"
    return f"If you measured in {other}, choose that above, under 'Unit of length'."


def _length_cm(name: str, text: str, measured: Mapping[str, str]) -> float:
    length = typed.number(text, _LABELS[name])
    length_cm, (low, high) = length / (10 if _unit(measured) == "mm" else 1), _POSSIBLE_CM[name]
    if not low <= length_cm <= high:
        raise Refused(
            f"{_LABELS[name]} of {text} {_unit(measured)} is impossible. It must be from "
            f"{_in_unit(low, measured)} to {_in_unit(high, measured)}. {_about_the_unit(measured)}"
        )
    return length_cm


def _marks_cm(measured: Mapping[str, str], added_cm: float = 0.0) -> str:
    example = examples(_kind(measured), _unit(measured))["marks"]
    return " ".join(
        f"{mark}={typed.plain(_length_cm('marks', length, measured) + added_cm)}"
        for mark, length in typed_pairs("stem_cm", measured["marks"], example)
    )


def _odd_bulb(measured: Mapping[str, str]) -> list[str]:
    """Half of its length goes into every depth, and so into every diameter."""
    if not measured["marks"]:
        return []
    length_cm, (low, high) = _length_cm(_BULB, measured[_BULB], measured), _USUAL_BULB_CM
    if low <= length_cm <= high:
        return []
    usual = f"{_in_unit(low, measured).split()[0]} to {_in_unit(high, measured)}"
    return [f"The bulb length, {_in_unit(length_cm, measured)}, is outside the usual {usual}."]


def refuse_measurement(name: str, measured: Mapping[str, str]) -> None:
    """Judge one value by itself, so that a form can refuse it on its own line."""
    text = measured[name]
    if name == "name" and is_type(text):
        raise Refused("Give the hydrometer a name of its own, such as its serial number.")
    if name in ("name", "type", LENGTHS):
        return
    kind = _kind(measured)
    if not text:
        if name == "marks" and not kind.depth_line_cm:
            raise Refused("This type has no standard depths, so its marks must be measured.")
        needed = (_BULB, "bulb_volume_cm3", *[defaults.AREA] * (not measured.get(SCALE)))
        if name in needed and measured["marks"]:
            raise Refused("This value is needed, to turn the marks into depths.")
    elif name == "meniscus":
        kind.refuse_difference(float(tidy(name, text)), "Meniscus", most=5)
    elif name == "blanks":
        calibration.blanks(kind, tidy("composite", text, examples(kind)[name]))
    elif name == "marks":
        _refuse_marks(kind, measured)
    elif name == defaults.AREA and measured.get(SCALE):
        raise Refused("Give the cylinder's 100 to 1000 mL or its area, and leave the other empty.")
    elif name in _POSSIBLE_CM:
        _length_cm(name, text, measured)
    else:
        tidy(name, text)


def _refuse_marks(kind: Hydrometer, measured: Mapping[str, str]) -> None:
    """Marks in the wrong unit still lie on a line, but on one that no stem has."""
    line = calibration.stem_line(kind, tidy("stem_cm", _marks_cm(measured)))
    low, high = _STEM_CM_PER_G_L
    if not low <= -line.slope / kind.g_l_per_division <= high:
        apart = _in_unit(round(-10 * line.slope, 2), measured)
        raise Refused(f"No stem has ten divisions in {apart}. {_about_the_unit(measured)}")


def save_cylinder(bench: Bench, measured: Mapping[str, str]) -> None:
    lengths_cm = {
        name: typed.number(measured[name], "The length")
        for name in ("marks_apart_cm", "diameter_cm")
        if measured[name]
    }
    area = tidy(defaults.AREA, f"{calibration.cylinder_area_cm2(**lengths_cm):.2f}")
    facts = {
        "details": {defaults.AREA: area},
        "measured": dict(measured),
        "words": f"cylinder · {area} cm²",
    }
    defaults.cylinders(bench).put(measured["name"], facts, bench.settings.operator)

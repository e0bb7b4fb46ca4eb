"""The form that guides the calibration of a hydrometer or a cylinder."""

from collections.abc import Callable

from acquire.bench.hydrometer import calibrate, defaults
from acquire.bench.hydrometer.calibrate import LENGTHS, SCALE
from acquire.tui.form import Ask, Form
from acquire.tui.hydrometer.method_words import TYPES
from acquire.tui.options import Choices
from core.errors import Refused
from core.hydrometer import checks
from core.hydrometer.details import tidy
from core.hydrometer.hydrometers import HYDROMETERS
from core.hydrometer.methods import METHODS
from core.hydrometer.procedure import look_up

# For each line: its label, and how to get it. An example is in the units of the stem.
_HYDROMETER = {
    "name": ("Name", "What is written on it, such as its serial number."),
    "type": ("Type", ""),
    LENGTHS: ("Unit of length", ""),
    "meniscus": (
        "Meniscus, {unit}",
        "In clear water: the reading at the flat surface, less that at the top of the meniscus. "
        "It is about {meniscus}.",
    ),
    "blanks": (
        "Blanks, °C={unit}",
        "Read it in dispersant alone at temperatures that span your tests, and type: {blanks}. "
        "Leave this empty if you read a control cylinder, or use a zero correction.",
    ),
    "marks": (
        "Marks, {unit}={length}",
        "Measure from the neck (the top of the bulb) up to two marks or more. Type them all on "
        "this line, each with its distance in {length}, like this: {marks}",
    ),
    "bulb_length_cm": ("Bulb length, {length}", "From the bottom of the bulb up to the neck."),
    "bulb_volume_cm3": (
        "Bulb volume, cm³",
        "Sink the bulb in a measuring cylinder and note the rise. Or use its mass in g.",
    ),
    SCALE: (
        "100 to 1000 mL, {length}",
        "On your usual cylinder, measure between these two marks. If it has no such marks, "
        "leave this empty and give its area.",
    ),
    "cylinder_area_cm2": ("Or its area, cm²", "The inside area of the cylinder. It is about 28."),
    "left_in_cm": (
        "Left-in shift, {length}",
        "Usually empty. If you keep a second depth line for readings with the hydrometer left in, "
        "give how much deeper that line is.",
    ),
}
_WITH_MARKS = ("bulb_length_cm", "bulb_volume_cm3", SCALE, "cylinder_area_cm2")
_EMPTY = {"blanks": "may be left empty", "left_in_cm": "usually left empty"}
_LENGTHS = {"mm": "Millimetres", "cm": "Centimetres"}
_CYLINDER = {
    "name": ("Name", "As you will name it in a test, such as 3."),
    "marks_apart_cm": ("100 to 1000 mL, cm", "Measure between these two marks, if it has them."),
    "diameter_cm": ("Or diameter, cm", "Otherwise measure the inside diameter."),
}


class CalibrationForm(Form):
    HELP = "The words under each line say how to measure its value."

    def __init__(
        self, kind: str, measured: dict[str, str], then: Callable[[str], None] = lambda name: None
    ) -> None:
        self._guide, self._then = _HYDROMETER if kind == "hydrometer" else _CYLINDER, then
        lists = {"type": Choices(TYPES), LENGTHS: Choices(_LENGTHS)}
        self._is_new = not measured.get("name")
        asks = [
            Ask(
                name,
                label,
                measured.get(name, ""),
                "",
                _EMPTY.get(name, ""),
                lists.get(name),
                guide,
            )
            for name, (label, guide) in self._guide.items()
        ]
        super().__init__(f"Calibrate a {kind}", "Save", asks)

    def on_mount(self) -> None:
        if self._guide is _HYDROMETER:
            usual = METHODS[self.bench.settings.hydrometer.method].hydrometers[0]
            self.fields["type"].value = self.values["type"] or usual
            self.fields[LENGTHS].value = self.values[LENGTHS] or "cm"
            self.left("type")

    def left(self, name: str) -> None:
        if name not in ("type", LENGTHS, "marks"):
            return
        kind = look_up(HYDROMETERS, self.values["type"], "type of hydrometer")
        if self._is_new and LENGTHS not in self.visited:  # as its standards give them
            self.fields[LENGTHS].value = "cm" if kind.depth_line_cm else "mm"
        length = self.values[LENGTHS]
        examples = calibrate.examples(kind, length) | {"unit": kind.unit, "length": length}
        for each, (label, guide) in _HYDROMETER.items():
            self.form_lines[each].label.show(label.format(**examples))
            self.form_lines[each].guide = guide.format(**examples)
        if kind.depth_line_cm:
            self.form_lines["marks"].guide += ". Leave this empty to use the standard depths."
        self.show_line("left_in_cm", kind.is_density or bool(self.values["left_in_cm"]))

    def stops_at(self, name: str) -> bool:
        if name == "cylinder_area_cm2" and self.values[SCALE]:
            return False
        return name not in _WITH_MARKS or bool(self.values["marks"])

    def leaving(self, name: str) -> None:
        if name == "name" and not self.values[name]:
            raise Refused("Type a name for it, such as its serial number.")
        if self._guide is _HYDROMETER:
            calibrate.refuse_measurement(name, self.values)
            self.left(name)

    def remark_on(self, name: str) -> str:
        if name != "meniscus" or not self.values[name]:
            return ""
        kind = look_up(HYDROMETERS, self.values["type"], "type of hydrometer")
        text = tidy(name, self.values[name])
        return checks.high_meniscus(kind.correction(float(text)), text)

    def save(self) -> bool:
        name = self.values["name"]
        for each in self.fields:
            with self.about(each):
                self.leaving(each)
        if self._guide is _CYLINDER:
            calibrate.save_cylinder(self.bench, self.values)
            self.SAVED = f"Saved: cylinder {name}."
            return True
        facts, doubts = calibrate.hydrometer_facts(self.bench, self.values)
        if not self.confirmed(doubts):
            return False
        defaults.hydrometers(self.bench).put(name, facts, self.bench.settings.operator)
        depths = calibrate.depths_in_words(self.bench, self.values)
        self.SAVED = f"Saved: hydrometer {name}. New tests offer it by that name.\n{depths}"
        self._then(name)
        return True

"""What every way of setting up a hydrometer test asks: the method and its corrections."""

from collections.abc import Sequence
from contextlib import suppress

from acquire.bench.bench import Bench
from acquire.bench.hydrometer import cylinders, defaults
from acquire.tui.form import Ask, Form
from acquire.tui.hydrometer import method_words
from acquire.tui.hydrometer.calibration_form import CalibrationForm
from acquire.tui.hydrometer.corrections import assumed_ask, detail_ask
from acquire.tui.hydrometer.method_words import CALIBRATE, ROUTES, RULES
from acquire.tui.options import Choices
from core.doubts import concerns_among
from core.errors import Refused
from core.hydrometer import checks
from core.hydrometer.details import BLANK_ROUTES, CONTROL, DETAILS, tidy
from core.hydrometer.methods import METHODS
from core.hydrometer.procedure import Procedure
from core.hydrometer.setup import Setup
from core.journal.records import Value

CORRECTIONS = (*BLANK_ROUTES, "meniscus")
_RULE = "temperature_rule"
_OF_THE_METHOD = (*CORRECTIONS, _RULE, "schedule_min", "passed_mm")
CORRECTIONS_HELP = """The zero correction and the meniscus are asked for until you have given them
    once. If you leave them empty, the usual values are assumed, and the test has a doubt."""


class MethodForm(Form):
    """Shows only the corrections that the chosen method and hydrometer use."""

    AUTO_FOCUS = ""
    FOLDED = "the schedule, the sieve that the soil passed"
    FIRST = "method"
    """The line to begin on."""

    def __init__(
        self, bench: Bench, title: str, button: str, asks: Sequence[Ask], more: Sequence[Ask]
    ) -> None:
        self._chosen = ("", "")
        self._offered: dict[str, Value] = {}
        self._assumed: dict[str, float] = {}
        self._hydrometers, self._routes = Choices({}), Choices({})
        methods = Choices(method_words.methods())
        first = [
            Ask("method", "Method", bench.settings.hydrometer.method, options=methods),
            Ask("hydrometer", "Hydrometer", options=self._hydrometers),
            *asks,
            Ask("route", "Dispersant", hint="how it is allowed for", options=self._routes),
            *(detail_ask(name, "") for name in CORRECTIONS),
        ]
        below = [
            detail_ask("schedule_min", ""),
            detail_ask("passed_mm", ""),
            Ask(_RULE, "Temperature rule", empty="the usual one", options=Choices(RULES)),
            *more,
        ]
        super().__init__(title, button, first, below)

    def on_mount(self) -> None:
        with self.reporting():
            self._follow_method()
        self.focus_on(self.fields[self.FIRST if self.values["hydrometer"] else "hydrometer"])
        if not self.values["hydrometer"]:
            self._say_uncalibrated()

    def _say_uncalibrated(self) -> None:
        if self.current_line and self.current_line.list:
            self.current_line.list.point_at(0)
        self.say(
            "This method needs the measurements of your own hydrometer. "
            "Press Enter to give them now. You do this once."
        )

    def stops_at(self, name: str) -> bool:
        if name == "route":  # a control cylinder is the most work, so the choice is shown once
            used = self.values["method"] in self.bench.settings.hydrometer.usual
            return self._route == CONTROL and not used
        return name in self._assumed or (
            name != "meniscus" and not (name in BLANK_ROUTES and self.values[name])
        )

    def _follow_method(self) -> bool:
        """Offer the defaults of the chosen method and hydrometer. Returns whether they changed."""
        method, hydrometer = self.values["method"], self.values["hydrometer"]
        if (method, hydrometer) == self._chosen:
            return False
        usable = method_words.hydrometers(self.bench, METHODS[method])
        self._hydrometers.explained = usable
        self._routes.explained = method_words.routes(METHODS[method])
        if method != self._chosen[0] and (
            hydrometer == self._chosen[1] or hydrometer not in usable
        ):
            hydrometer = self._usual_hydrometer(method)
        procedure, named = defaults.procedure_for(
            self.bench, method, hydrometer or METHODS[method].hydrometers[0]
        )
        self._chosen, self.fields["hydrometer"].value = (method, hydrometer), hydrometer
        self._offer(procedure, defaults.with_defaults(self.bench, procedure, named))
        return True

    def _usual_hydrometer(self, method: str) -> str:
        """Empty if the method's own kind needs a calibration, and none has been made."""
        usable = {name.casefold(): name for name in self._hydrometers.explained}
        with suppress(Refused):
            procedure, named = defaults.procedure_for(self.bench, method, "")
            usual = named[defaults.NAME].text if named else procedure.hydrometer.name
            if usual.casefold() in usable:
                return usable[usual.casefold()]
        first = next(iter(usable.values()))
        return "" if first == CALIBRATE else first

    def _offer(self, procedure: Procedure, offered: dict[str, Value]) -> None:
        self._offered, self._assumed = offered, cylinders.assumed_in(procedure, offered)
        route = next((name for name in BLANK_ROUTES if name in offered), CONTROL)
        if offered.get(route, Value("")).text == CONTROL:
            route = offered.pop(route).text
        self.fields["route"].value = next(words for words in ROUTES if ROUTES[words] == route)
        self._offered_route = route
        for name in _OF_THE_METHOD:
            field = self.fields[name]
            field.value, field.placeholder = offered.get(name, Value("")).text, ""
            if name in self._assumed:  # so that typing the same figure says that it was measured
                del offered[name]
                field.value, field.placeholder = "", assumed_ask(name, self._assumed[name]).empty
        if self.values[_RULE] not in RULES:
            self.fields[_RULE].value = ""
        density = procedure.hydrometer.is_density
        for name in ("zero_correction", "constant_b", "meniscus"):
            self.form_lines[name].label.show(f"{DETAILS[name].label}, {procedure.hydrometer.unit}")
        self.hints["meniscus"].show(f"Cm, such as {'0.0005' if density else '1'}")
        self.hints["zero_correction"].show(
            "dispersant alone, as 1.0030" if density else "Cz, such as 5"
        )
        self.hints["composite"].show(f"°C=reading, as 18={'1.0035' if density else '7'} 26=…")
        self._follow_route()

    @property
    def _route(self) -> str:
        return ROUTES.get(self.values["route"], self._offered_route)

    def _follow_route(self) -> None:
        for name in BLANK_ROUTES:
            self.show_line(name, name == self._route)
        rules = METHODS[self._chosen[0]].temperature_rules
        self.show_line(_RULE, self._route == "zero_correction" and len(rules) > 1)

    def left(self, name: str) -> None:
        if name == "route":
            self._follow_route()
        elif name in ("method", "hydrometer") and self.values["hydrometer"] != CALIBRATE:
            self._follow_method()

    def action_onward(self) -> None:
        line = self.current_line
        if line and line.list and line.list.pointed == CALIBRATE:
            line.field.offer(self._chosen[1])
            line.close_list()
            self.say()
            usual = {"type": METHODS[self._chosen[0]].hydrometers[0]}
            self.app.push_screen(CalibrationForm("hydrometer", usual, self._calibrated))
            return
        super().action_onward()
        if self.focused is self.fields["hydrometer"] and not self.values["hydrometer"]:
            self._say_uncalibrated()

    def _calibrated(self, name: str) -> None:
        usable = method_words.hydrometers(self.bench, METHODS[self._chosen[0]])
        self._hydrometers.explained = usable
        if chosen := self._hydrometers.meant_by(name):
            self.fields["hydrometer"].value, self._chosen = chosen, (self._chosen[0], "")
            self._follow_method()
            self.go_on()

    def leaving(self, name: str) -> None:
        text = self.values[name]
        if name in ("sample", "operator") and not text:
            raise Refused(f"Type the {name}'s name.")
        if text and name in DETAILS:
            try:
                tidy(name, text)
            except Refused as error:
                label = self.bench.settings.standards.gs_label
                raise Refused(str(error).replace("Gs", label)) from error
        self.left(name)

    def method_changed(self) -> bool:
        """Before saving: whether the corrections have only now followed the method."""
        if self.values["hydrometer"] == CALIBRATE:
            self.focus_on(self.fields["hydrometer"])
            raise Refused("Choose the hydrometer first.")
        if changed := self._follow_method():
            self.say("The corrections and the schedule now follow this method. Check them.", "ask")
        return changed

    def procedure(self) -> tuple[Procedure, dict[str, Value]]:
        """With the details that the user has set. What was left as offered keeps its source."""
        self._follow_route()
        values, route = self.values, self._route
        procedure, given = defaults.procedure_for(self.bench, *self._chosen)
        given |= {
            name: Value(text)
            for name, text in values.items()
            if name in DETAILS and self.form_lines[name].display
            if text != self._offered.get(name, Value("")).text
        }
        if route == CONTROL and route != self._offered_route:
            given["zero_correction"] = Value(CONTROL)
        elif route != CONTROL and not values[route] and route not in self._assumed:
            self.focus_on(self.fields[route])
            raise Refused("Fill in this line, or choose another way under Dispersant.")
        return procedure, given

    def setup_confirmed(self, setup: Setup) -> bool:
        """Ask about what is doubtful, and about a correction that is assumed unseen."""
        unasked = [
            str(each)  # as a plain sentence, so that going on does not accept it
            for each in concerns_among(checks.doubts_about_setup(setup))
            if each.name in setup.assumed and each.name not in self.visited
        ]
        wet = checks.questions_about_water(setup)  # it leaves no doubt, so it must be read
        confirmed = self.confirmed([*checks.slips_in_setup(setup), *wet, *unasked])
        return confirmed and (self.question_was_read or not wet)

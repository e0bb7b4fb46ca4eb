"""Setting up a new hydrometer test."""

from collections.abc import Callable, Sequence

from acquire.bench.bench import Bench
from acquire.bench.hydrometer import cylinders, defaults
from acquire.tui.form import Ask
from acquire.tui.hydrometer.corrections import detail_ask, gs_ask
from acquire.tui.hydrometer.method_form import CORRECTIONS_HELP, MethodForm
from acquire.tui.known_names import SampleNames, operator_ask, origin_in_words
from core.errors import Refused, SoilbenchError
from core.hydrometer import checks, pretreatment
from core.hydrometer.details import DETAILS, tidy
from core.hydrometer.procedure import Procedure
from core.hydrometer.run import KIND, Run
from core.journal.records import Value
from core.sample.shared_values import SharedValue, fraction_key, shared_values
from core.text import typed

_WATER = "water_content_pct"
_LATER = ("later", "-")


class SpecimenForm(MethodForm):
    """The method, and one specimen."""

    weighs = False
    """Enter on an empty mass reads the balance."""

    def __init__(
        self, bench: Bench, title: str, button: str, sample: str, *more: Sequence[Ask]
    ) -> None:
        """`more` holds the lines that follow the mass, and those below the button."""
        self._weighed: Value | None = None
        self._flowed: dict[str, SharedValue] = {}
        self._moisture: SharedValue | None = None
        how = "Enter reads the balance" if self.weighs else "usually 50; - for later"
        asks = [
            Ask(
                "sample",
                "Sample",
                sample,
                "any name, such as BH1 3.0 m",
                "",
                SampleNames(bench, KIND),
            ),
            operator_ask(bench),
            gs_ask(bench),
            detail_ask(_WATER, "", "oven-dry"),
            Ask("mass", "Mass of soil, g", "", how),
            *more[0],
        ]
        treated = [detail_ask(name, "", "none") for name in (pretreatment.KIND, pretreatment.LOSS)]
        below = [detail_ask("fraction_passing", "1"), *more[1], *treated]
        super().__init__(bench, title, button, asks, below)

    def _follow_sample(self) -> bool:
        """Offer what the sample's other tests have found. Returns whether a line changed."""
        sample = self.bench.journal.find_sample(self.values["sample"])
        shared = shared_values(self.bench.journal.tests_of(sample)) if sample else {}
        passed_mm = typed.number(self.values["passed_mm"] or "0", DETAILS["passed_mm"].label)
        changed = False
        for name, key, usual in (
            ("gs", "gs", ""),
            ("fraction_passing", fraction_key(passed_mm), "1"),
        ):
            before, found = self._flowed.pop(name, None), shared.get(key)
            if self.values[name] != (before.text if before else usual):
                continue  # the user has typed their own
            if found:
                self._flowed[name] = found
            self.fields[name].value = found.text if found else usual
            self.hints[name].show(found.origin if found else self.form_lines[name].ask.hint)
            changed |= found != before
        if "fraction_passing" in self._flowed:
            self.unfold()
        # Offered and not filled in: it may be of the soil as dug, and not of the air-dry specimen.
        self._moisture = shared.get(_WATER)
        self.hints[_WATER].show(
            f"+ takes {self._moisture.text}, as tested"
            if self._moisture
            else self.form_lines[_WATER].ask.hint
        )
        return changed

    def leaving(self, name: str) -> None:
        text = self.values[name]
        if name == _WATER and text == "+" and self._moisture:
            self._flowed[name], self.fields[name].value = self._moisture, self._moisture.text
            self.hints[name].show(origin_in_words(self._moisture))
        elif name == "mass" and not text:
            self._weigh()
        elif name == "mass" and text not in _LATER:
            tidy(self._mass_name, text)
        super().leaving(name)
        if name in ("sample", "passed_mm"):
            self._follow_sample()

    def remark_on(self, name: str) -> str:
        if name != _WATER or not self.values[name]:
            return ""
        return checks.high_water_content(float(tidy(name, self.values[name])))

    def _weigh(self) -> None:
        if not self.weighs:
            raise Refused("Type the mass of the soil, or - if you will find it after the test.")
        weighed = self.bench.instruments.stable_mass()
        if float(weighed.text) <= 0:
            raise Refused(f"The balance shows {weighed.text} g. Put the soil on the pan.")
        self._weighed = weighed
        self.fields["mass"].value = weighed.text
        self.hints["mass"].show("from the balance")

    @property
    def _mass_name(self) -> str:
        return "air_dry_mass_g" if self.values[_WATER] else "dry_mass_g"

    def checked(self) -> tuple[Procedure, dict[str, Value]] | None:
        """The procedure and the details given; or None while the user has something to look at."""
        if self.method_changed():
            return None
        if self._follow_sample():
            gs = self.bench.settings.standards.gs_label
            words = f"{gs} or the fraction passing now follows the sample's tests. Check them."
            self.say(words, "ask")
            return None
        values, bench = self.values, self.bench
        for name in ("sample", "operator", "mass"):
            if not values[name]:
                self.focus_on(self.fields[name])
                raise Refused(f"The {name} is missing.")
        procedure, given = self.procedure()
        given |= {
            name: each.value for name, each in self._flowed.items() if each.text == values[name]
        }
        if self._weighed and self._weighed.text == values["mass"]:
            given[self._mass_name] = self._weighed
        elif values["mass"] not in _LATER:
            given[self._mass_name] = Value(values["mass"])
        setup = cylinders.check_setup(procedure, defaults.with_defaults(bench, procedure, given))
        if not self.setup_confirmed(setup):
            return None
        bench.settings.operator = typed.label(values["operator"], "The operator")
        return procedure, given


class NewTestForm(SpecimenForm):
    HELP = f"""Enter leads from the sample to the button. The other lines rarely change: the arrows
    reach them, and the method, the corrections and the schedule are remembered.

    For air-dry soil, give its water content and its air-dry mass. With a balance, leave the mass
    empty and press Enter to take what is on the pan, so tare the dish first. If you will dry the
    suspension afterwards, type - for the mass.

    {CORRECTIONS_HELP}

    If the cylinder has been mixed already, give time zero."""
    FOLDED = "the schedule, the cylinder, a soak, time zero"
    FIRST = "sample"

    def __init__(self, bench: Bench, sample: str, then: Callable[[Run, str], None]) -> None:
        self._then, self.weighs = then, bool(bench.instruments.first("mass"))
        more = [
            Ask("cylinder", "Cylinder", cylinders.free_cylinder(bench)),
            Ask("soak", "Soak first, h", "", "a timer before the mixing", "no soak"),
            Ask("zero", "Time zero", "", "if mixed already: 14:30:05", "when you press Space"),
        ]
        super().__init__(bench, "New hydrometer test", "Begin", sample, [], more)

    def save(self) -> bool:
        values, bench = self.values, self.bench
        zero = (
            typed.moment(values["zero"], bench.now().utc, "Time zero") if values["zero"] else None
        )
        if not (checked := self.checked()):
            return False
        run = cylinders.begin(
            bench,
            values["sample"],
            *checked,
            cylinder=values["cylinder"],
            soak_h=values["soak"],
            started_at=zero,
            kept=self.kept,
        )
        trouble = ""
        try:
            defaults.remember(bench, run)
        except SoilbenchError as error:  # the test itself is safe
            trouble = str(error)
        self._then(run, trouble)
        return True

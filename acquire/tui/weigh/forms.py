"""Beginning a worksheet, and changing one. The original always stays in the history."""

from collections.abc import Callable
from contextlib import suppress

from acquire.bench.bench import Bench
from acquire.bench.weighing import mistyped_mass, sheets
from acquire.tui import known_names
from acquire.tui.form import REASON, Ask, Form
from acquire.tui.weigh.choices import detail_ask
from acquire.tui.weigh.panel import value_label
from core.doubts import Concern
from core.errors import Refused, SoilbenchError
from core.grading import sizes
from core.journal.records import Value
from core.text import typed
from core.worksheets import moisture, tins
from core.worksheets.stored import StoredSheet
from core.worksheets.worksheet import Step, Worksheet

_KEPT = "What you replace stays in the history, with your name and the reason."


class NewSheetForm(Form):
    HELP = """Enter leads through the lines to the button. Where a list opens, choose with the
    arrows or type the first letters.

    For a stack you may also type the sieves, such as: 3/8 in, No. 4, 2, 425 µm, #200.

    If you weigh in a bowl, tare it on the balance before you press Begin."""

    def __init__(
        self,
        bench: Bench,
        worksheet: Worksheet,
        sample: str,
        last: dict[str, str],
        then: Callable[[StoredSheet, str], None],
    ) -> None:
        """`last` holds what was typed for the last sheet of this kind, and is kept up to date."""
        self._worksheet, self._last, self._then = worksheet, last, then
        names, standards = known_names.SampleNames(bench, worksheet.kind), bench.settings.standards
        batched = worksheet.kind == "moisture"
        hint = "any name; one at a time" if batched else "any name, such as BH1 3.0 m"
        asks = [Ask("sample", "Sample", sample, hint, options=names)]
        more: list[Ask] = []
        operator = known_names.operator_ask(bench)
        (more if operator.value else asks).append(operator)
        for each in worksheet.details:
            usual = standards.default(worksheet.kind, each.name, each.default)
            ask = detail_ask(bench, each, last.get(each.name, usual))
            (asks if each.usual else more).append(ask)
            if each.register:
                hint = "a name, to use it again"
                more.append(Ask(each.register, f"Save {each.label.lower()} as", hint=hint))
        super().__init__(worksheet.new, "Begin", asks, more)
        self._next_of_batch = batched and bool(last)

    def on_mount(self) -> None:
        if self._next_of_batch:
            self.say("Give the sample and its number of tins. The rest is as for the last one.")
        self._say_least_mass()

    def stops_at(self, name: str) -> bool:
        return not self._next_of_batch or name == "tins" or not self.values[name]

    def _say_least_mass(self) -> None:
        if self._worksheet.kind == "moisture":
            with suppress(Refused, KeyError):
                largest_mm = float(sizes.size(self.values["largest_mm"], ""))
                least_g = moisture.least_mass_g(self.values["method"], largest_mm)
                self.hints["largest_mm"].show(f"{least_g} g of soil in each tin")
                self.form_lines[
                    "largest_mm"
                ].guide = (
                    "It sets the least mass of wet soil in a tin. For a silt or clay, type 0.063."
                )

    def leaving(self, name: str) -> None:
        if name in ("sample", "operator") and not self.values[name]:
            self.focus_on(self.fields[name])
            raise Refused(f"Type the {name}'s name.")
        if name == "sample":  # a slip in its name would part this test from the sample's others
            known = self.bench.journal.find_sample(self.values[name])
            self.hints[name].show("joins this sample's tests" if known else "a NEW sample")
        for detail in self._worksheet.details:
            if detail.name == name:
                tidied = sheets.tidy(self.bench, detail, self.values[name])
                if detail.choices:
                    self.fields[name].value = tidied
        self._say_least_mass()

    def _oven_questions(self) -> list[str]:
        """Asked once, as the next sheets of this kind begin with the same temperature."""
        text = self.values.get(tins.OVEN.name)
        if not text or text == self._last.get(tins.OVEN.name):
            return []
        oven_c = typed.number(text, tins.OVEN.label)
        low_c, high_c = tins.USUAL_OVEN_C
        if oven_c == tins.GENTLE_OVEN_C or low_c <= oven_c <= high_c:
            return []
        return [f"An oven at {oven_c:g} °C is outside the usual {low_c} to {high_c} °C."]

    def save(self) -> bool:
        for name in self.fields:
            with self.about(name):
                self.leaving(name)
        if not self.confirmed(self._oven_questions()):
            return False
        given, bench, trouble = self.values, self.bench, ""
        before, bench.settings.operator = (
            bench.settings.operator,
            typed.label(given["operator"], "The operator"),
        )
        with bench.journal.store.writing():
            stored = sheets.begin(bench, self._worksheet, given["sample"], given)
            for detail in self._worksheet.details:
                if name := given.get(detail.register, ""):
                    sheets.save_detail(bench, detail, name, stored.sheet.text(detail.name))
        self._last |= {
            each.name: given[each.name] for each in self._worksheet.details if each.carried
        }
        try:
            if bench.settings.operator != before:
                bench.settings.save({"operator": bench.settings.operator})
        except SoilbenchError as error:  # the sheet itself is safe
            trouble = str(error)
        self._then(stored, trouble)
        return True


class ValueForm(Form):
    HELP = _KEPT

    def __init__(self, stored: StoredSheet, step: Step, typed_already: str = "") -> None:
        self._stored, self._step = stored, step
        seen = stored.at(step)
        label = value_label(step)
        shown, _ = stored.shown(step)
        self._was = shown if stored.sheet.text(*step.place) else ""
        hint = f"it is {shown} now" if seen else ""
        asks = [Ask("value", label, typed_already or self._was, hint)]
        title = f"{'Correct' if seen else 'Enter'}: {stored.name_of(step)} · {stored.title}"
        super().__init__(title, "Save", [*asks, REASON] if seen else asks)

    def save(self) -> bool:
        stored, step, text = self._stored, self._step, self.values["value"]
        if text and text == self._was:
            raise Refused("Nothing was changed.")
        reason = self.reason() if stored.at(step) else ""
        question = mistyped_mass.question_about(stored, step, text)
        if not self.confirmed([Concern(question, "mistyped", "value")] * bool(question)):
            return False
        if question and not self.question_was_read:
            return False
        after = sheets.enter(self.bench, stored, step, Value(text), reason)
        value = " ".join(after.shown(step)).strip()
        self.SAVED = f"Saved: {after.name_of(step)} is {value}."
        return True


class VoidForm(Form):
    HELP = _KEPT
    SAVED = "Saved: the value is voided, and does not count. It stays in the history."

    def __init__(self, stored: StoredSheet, step: Step) -> None:
        self._stored, self._step = stored, step
        super().__init__(f"Void: {stored.name_of(step)} · {stored.title}", "Void", [REASON])

    def save(self) -> bool:
        sheets.void(self.bench, self._stored, self._step, self.reason())
        return True


class DetailsForm(Form):
    HELP = _KEPT
    SAVED = "Saved. The first values stay in the history."

    def __init__(self, bench: Bench, stored: StoredSheet) -> None:
        self._stored = stored
        asks = [
            detail_ask(bench, each, stored.sheet.text(each.name))
            for each in stored.worksheet.details
        ]
        super().__init__(f"Details · {stored.title}", "Save", [*asks, REASON])

    def save(self) -> bool:
        sheets.correct_details(self.bench, self._stored, self.values, self.reason())
        return True


class AbandonForm(Form):
    HELP = "The sheet leaves the Weigh screen. Its weighings are kept, under Samples."

    def __init__(self, stored: StoredSheet) -> None:
        self._stored = stored
        super().__init__(f"Abandon {stored.title}", "Abandon", [Ask(REASON.name, "Reason")])

    def save(self) -> bool:
        self.bench.end(self._stored.record, "abandoned", self.reason())
        return True

"""Setting up a whole rack: the method once, and then a row for each cylinder."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cached_property

from textual import events
from textual.app import ComposeResult

from acquire.bench.bench import Bench
from acquire.bench.hydrometer import cylinders, defaults
from acquire.bench.hydrometer.specimen_pan import SpecimenPan
from acquire.bench.sound.sounds import Sound
from acquire.tui.grid_page import Column, GridPage
from acquire.tui.hydrometer.corrections import DetailsForm
from acquire.tui.known_names import SampleNames
from acquire.tui.mend_forms import MoveForm
from acquire.tui.page import says
from acquire.tui.text_page import Question
from acquire.tui.widgets.option_list import OptionLines
from core.doubts import OPEN, Concern
from core.errors import Refused, SoilbenchError
from core.hydrometer import checks
from core.hydrometer.details import tidy
from core.hydrometer.procedure import Procedure
from core.hydrometer.run import KIND, Run
from core.journal.records import Value
from core.sample.shared_values import fraction_key, shared_values
from core.text import typed

_WATER = "water_content_pct"


class RackTable(GridPage):
    HELP = """Each row is one cylinder, and it is stored as soon as its mass is in. Enter on an
    empty name ends the table. The Bench then tells you when to mix each one.

    With a balance, tare it for the dish, and put on one specimen after another: each is taken with
    a beep. You can always type a mass, or - if you will dry the suspension afterwards.

    A sample that has its own test of the solids' density, or a sieve test, brings those values with
    it. The arrows reach the other cells. Enter on a stored row corrects it."""

    def __init__(
        self,
        bench: Bench,
        procedure: Procedure,
        shared: Mapping[str, Value],
        *,
        air_dry: bool,
        soak_h: str,
        kept: list[Concern],
        then: Callable[[Run, str], None],
    ) -> None:
        self._procedure, self._shared, self._soak_h, self._then = procedure, shared, soak_h, then
        self._mass = "air_dry_mass_g" if air_dry else "dry_mass_g"
        self._stops = ["sample", *[_WATER] * air_dry, self._mass]
        gs = bench.settings.standards.gs_label
        columns = [
            Column("cylinder", "Cyl.", 4),
            Column("sample", "Sample", 19),
            *[Column(_WATER, "Water, %", 8)] * air_dry,
            Column(self._mass, "Mass, g", 8),
            Column("gs", gs, max(len(gs), len("2.65 assumed"))),
        ]
        named = shared.get(defaults.NAME, Value(procedure.hydrometer.name)).text
        title = f"Set up a rack · {procedure.method.name} · hydrometer {named}"
        super().__init__(title, columns, "", "Done")
        self.kept, self._passed = set(kept), set(kept)
        self._names = OptionLines(SampleNames(bench, KIND))
        self._run_ids: list[str] = []
        self._values: dict[str, Value] = {}
        """The cells of the open row that were not typed, with their sources."""
        self._queried = self._trouble = ""

    def under_table(self) -> ComposeResult:
        yield self._names

    @cached_property
    def _pan(self) -> SpecimenPan:
        return SpecimenPan(self.bench)

    def on_mount(self) -> None:
        self._new_row()

    def on_screen_suspend(self) -> None:
        self._pan.interrupt()

    def _new_row(self) -> None:
        cells = {each.name: "" for each in self.columns}
        self.table.append(cells | {"cylinder": cylinders.free_cylinder(self.bench)})
        self._values = {}
        self.go(len(self.table) - 1, "sample")

    @property
    def _open(self) -> bool:
        """The cursor is on the row that is not stored yet."""
        return self.row == len(self._run_ids)

    def _run(self, row: int) -> Run | None:
        return self.bench.runs.get(self._run_ids[row]) if row < len(self._run_ids) else None

    def record_changed(self) -> None:
        for row, cells in enumerate(self.table):
            if run := self._run(row):
                cells |= {name: run.details.get(name, "") for name in (_WATER, self._mass)}
                cells["sample"] = run.record.sample.name
                cells["gs"] = f"{run.setup.gs:g}" + " assumed" * run.setup.gs_assumed

    def note(self, row: int) -> str:
        if not (run := self._run(row)):
            return ""
        doubted = any(each.state == OPEN for each in run.doubts)
        return "saved" + ", doubt: F8" * doubted

    def _also_in(self) -> str:
        """Two cylinders of one sample may be meant, so this is said and not asked."""
        sample = self.bench.journal.find_sample(self.table[self.row]["sample"])
        for run in self.bench.runs.values():
            if sample and run.record.sample.id == sample.id:
                return f"{sample.name} is in cylinder {run.cylinder} too. ← changes the name."
        return ""

    def arrived(self) -> None:
        self._queried = ""
        self._names.close()
        self.say(self._instruction())
        self._show_enter()

    @property
    def _at_end(self) -> bool:
        return self.on_button or (self._open and self.column == "sample" and not self.text)

    def _show_enter(self) -> None:
        done = self._at_end and (self._run_ids or self.on_button)
        enter = "Done" if done else "Next" if self._open else "Correct"
        self.show_keys([says("enter", enter), *self.KEYS[1:]])

    def _instruction(self) -> str:
        if self.on_button:
            return "Press Enter to go to the Bench, which tells you when to mix each cylinder."
        if not self._open:
            return "This cylinder is saved. Press Enter to correct it."
        if self.column == "sample":
            done = " If there is none, Enter alone ends." * bool(self._run_ids)
            return f"Type the sample's name, then Enter.{done}"
        if self.column != self._mass:
            return "Type the value, then Enter."
        if not self.bench.instruments.balance:
            return "Type the mass of the soil, then Enter."
        if self._pan.must_lift or not self.bench.settings.weighing.hands_free:
            return "Put the specimen on the tared balance, and press Enter. Or type its mass."
        return "Put the specimen on the tared balance, and wait for the beep. Or type its mass."

    def put(self, text: str) -> None:
        if not self._open:
            raise Refused("This cylinder is saved already. Press Enter to correct it.")
        super().put(text)
        self._values.pop(self.column, None)
        if self.column == "sample":
            self._names.open(text.strip(), typed=True) if text.strip() else self._names.close()
            self._show_enter()

    def take_key(self, event: events.Key) -> bool:
        if self._names.display and event.key in ("up", "down"):
            return self._names.move(1 if event.key == "down" else -1) or True
        return super().take_key(event)

    def action_take_option(self, index: int) -> None:
        self._names.point_at(index)
        self.action_enter()

    def tick(self) -> None:
        with self.reporting():
            wanted = self._open and self.column == self._mass and not self.text
            if weighed := self._pan.look(wanted=wanted):
                self._take(weighed)
                self._store()
            elif concern := self._pan.doubt_if_changed():
                self.say(f"{concern} F8 lists it.", "ask")
                self.sound(Sound.QUESTION)
        super().tick()

    def _take(self, weighed: Value) -> None:
        self.put(weighed.text)
        self._values[self._mass], self.selected = weighed, True

    def action_enter(self) -> None:
        if self._at_end and not (self._run_ids or self.on_button):
            raise Refused("Type the first sample's name. Esc leaves without a rack.")
        if self._at_end:
            self.action_back()
        elif not self._open:
            if (run := self._run(self.row)) and self.column == "sample":
                self.app.push_screen(MoveForm(self.bench, run.record))
            elif run:
                self.app.push_screen(DetailsForm(run, self.bench.now(), first=self.column))
        elif self.column == "sample" and self._typed_past_the_query():
            self._keep_new_name()
        elif self.column != "sample" or self._named():
            cells = self.table[self.row]
            if self.column == self._mass and not self.text:
                self._take(self._pan.take())
            elif self.column in (_WATER, self._mass):
                self._value(self.column)
            if needy := next((name for name in self._stops if not cells[name].strip()), None):
                twice = self.column == "sample" and self._also_in()
                self.go(self.row, needy)
                if twice:
                    self.ask(f"{twice}\n{self._instruction()}")
            else:
                self._store()

    def _typed_past_the_query(self) -> bool:
        """Someone with eyes on the sheet types the row's next number over the queried name."""
        return bool(re.fullmatch(r"[\d.,]+", self.text)) and any(map(str.isalpha, self._queried))

    def _keep_new_name(self) -> None:
        name, number, row = self._queried, self.text, self.row
        self.put(name)
        self.go(row, self._stops[1])
        self.put(number)
        self.action_enter()
        if self.row != row:
            self.ask(f"Saved: {number} g of {name}, as a new name. Samples (F4) can mend a name.")

    def _named(self) -> bool:
        """Take the name, unless it must first be queried."""
        if (chosen := self._names.pointed) is not None:
            self.put(chosen)
        if self.text != self._queried and (words := self._names.options.question_about(self.text)):
            self._queried, self.selected = self.text, True
            self.ask(words)
            return False
        if self.text != self._queried and (known := self._names.options.alike(self.text)):
            self._queried, self.selected = self.text, True
            self._names.offer(known, "")
            words = f"Press ↓ and Enter to use {known}, or Enter to keep the new name."
            self.ask(f"{known} is already known, and {self.text} is a new name. {words}")
            return False
        return True

    def _value(self, name: str) -> Value:
        text = self.table[self.row][name].strip()
        if name == self._mass and text == "-":
            return Value("")
        try:
            return self._values.get(name) or Value(tidy(name, text))
        except Refused:
            self.go(self.row, name)
            raise

    def _given(self) -> dict[str, Value]:
        """The row's own values, over those of the sample's tests, over those of the rack."""
        cells, given = self.table[self.row], dict(self._shared)
        if sample := self.bench.journal.find_sample(cells["sample"]):
            found = shared_values(self.bench.journal.tests_of(sample))
            passed_mm = defaults.with_defaults(self.bench, self._procedure, given)["passed_mm"]
            keys = {"gs": "gs", "fraction_passing": fraction_key(float(passed_mm.text))}
            given |= {name: found[key].value for name, key in keys.items() if key in found}
        own = [name for name in (_WATER, self._mass, "gs") if cells.get(name, "").strip()]
        given |= {name: self._value(name) for name in own}
        if not given[self._mass].text:
            given.pop(_WATER, None)
        return given

    def _store(self) -> None:
        cells, bench = self.table[self.row], self.bench
        if needy := next((name for name in self._stops if not cells[name].strip()), None):
            self.go(self.row, needy)
            return
        given = self._given()
        details = defaults.with_defaults(bench, self._procedure, given, cells["cylinder"])
        setup = cylinders.check_setup(self._procedure, details)
        slips = checks.slips_in_setup(setup)
        wet = [
            Concern(each, "wet-specimen", _WATER) for each in checks.questions_about_water(setup)
        ]
        if not self.confirmed([*wet, *slips], self._mass):
            return
        if unread := [each for each in wet if each not in self.kept]:
            self.ask_again(unread, self._mass)  # it leaves no doubt, so it must have been read
            return
        run = cylinders.begin(
            bench,
            typed.label(cells["sample"], "The sample"),
            self._procedure,
            given,
            cylinder=cells["cylinder"],
            soak_h=self._soak_h,
            kept=[each for each in slips if each in self.kept],
        )
        self._run_ids.append(run.id)
        self._pan.stored(run.id, self._mass, given[self._mass])
        try:
            defaults.remember(bench, run)
        except SoilbenchError as error:  # the test itself is safe
            self._trouble = str(error)
        self._new_row()
        mass = f", {given[self._mass].text} g" * bool(given[self._mass].text)
        self.say(f"Saved: {run.title}{mass}.\n{self._instruction()}", "good")
        self.sound(Sound.STORED)

    def action_back(self) -> None:
        cells = self.table[-1]
        if not (cells["sample"].strip() or cells[self._mass].strip()):
            super().action_back()
            with suppress(KeyError, IndexError):
                self._then(self.bench.runs[self._run_ids[0]], self._trouble)
            return
        lines = [f"Cylinder {cells['cylinder']} is not saved. The rows above it are."]
        self.app.push_screen(Question("Leave the last row out?", lines, "Leave it out", self._drop))

    def _drop(self) -> None:
        self.table[-1] |= {"sample": "", self._mass: ""}
        self.app.call_later(self.action_back)

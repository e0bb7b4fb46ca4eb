"""The Bench: the running tests, one in front, and what to do next."""

from typing import TYPE_CHECKING

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding

from acquire.bench.hydrometer import cylinders, readings
from acquire.bench.hydrometer.selection import CylinderSelection, meant_by_space
from acquire.bench.hydrometer.space_key import HOW_TO_MIX, SpaceKey
from acquire.bench.message import Message
from acquire.bench.sound.sounds import Sound
from acquire.tui.hydrometer import welcome
from acquire.tui.hydrometer.bench_keys import (
    BENCH_KEYS,
    WITH_NO_TEST,
    entry_headline,
    keys_now,
    space_words,
)
from acquire.tui.hydrometer.cue_panel import CuePanel
from acquire.tui.hydrometer.queue_words import next_cylinder_words
from acquire.tui.hydrometer.reading_keys import ReadingKeys
from acquire.tui.hydrometer.run_page import COLUMNS_HELP
from acquire.tui.hydrometer.set_up_page import SetUpPage
from acquire.tui.hydrometer.set_up_words import BEFORE_MIXING, set_up_words
from acquire.tui.text_page import Question
from acquire.tui.widgets.field import character
from acquire.tui.widgets.text import Text
from core.clock import Instant
from core.doubts import OPEN
from core.errors import Refused
from core.hydrometer import start_plan
from core.hydrometer.cues import Call, Cue
from core.hydrometer.run import READING, Run
from core.hydrometer.timing import slot_at

if TYPE_CHECKING:
    from acquire.tui.hydrometer.demo_picture import DemoPicture
    from acquire.tui.hydrometer.rack_panel import RackPanel

_FINISH_FIRST = "Finish this reading first. Enter goes on, and Esc drops it."
_ROWS_TO_STACK, _CELLS_SIDE_BY_SIDE = 36, 150  # or the rack would leave no room for the curve
_TRY_AGAIN_S, _EARLY_S, _REMARK_S = 10.0, 5.0, 30.0
_ABOUT_A_LINE = ("e", "asterisk", "multiply", "x", "w", "v")


class BenchPage(SetUpPage):
    HELP = f"""The panel says what to do next, and the bell rings when it is time. At each reading:
    press Space at the moment you read the stem, type the number, and press Enter. Without Space,
    your first key counts as that moment, and you are asked if it is far from the cue. Space between
    the cues takes an extra reading. Any key quiets an overdue alarm.

    The reading, the temperature, the blank and the time each have a cell. Enter goes to the next
    one that needs a value, and after the last it saves. ← or * goes back a cell, and typing changes
    that cell alone. If you leave a reading half entered, it is saved as it stands, with a doubt.

    {COLUMNS_HELP}"""
    KEYS = BENCH_KEYS
    AUTO_FOCUS = ""

    def __init__(self, visiting: bool = False) -> None:
        """A visiting Bench lies over another page, until Esc."""
        super().__init__()
        self.visiting, self._way_back = visiting, Text(id="way-back")
        self._panel = CuePanel()
        self._panel.visiting = visiting
        self._welcome = welcome.Welcome()
        self._rack_panel: RackPanel | None = None
        self._demo_picture: DemoPicture | None = None
        self._selection, self._space_key = CylinderSelection(), SpaceKey()
        self._reading_keys = ReadingKeys(self, self._space_key)
        self._pointed: tuple[str, str] | None = None
        self._said: tuple[str, Instant] | None = None

    def body(self) -> ComposeResult:
        if self.visiting:
            yield self._way_back
        yield self._panel
        yield self._welcome
        yield self.message
        if demo := self.soilbench.demo:
            from acquire.tui.hydrometer.demo_picture import DemoPicture

            self._demo_picture = DemoPicture(self.readings_view, demo)
        yield self._demo_picture or self.readings_view

    def on_mount(self) -> None:
        self._tried = self.bench.now()
        if not self.bench.runs:
            self._show_welcome()

    def welcome_text(self) -> str:
        return welcome.MORE_IN_DEMO if self.soilbench.demo else welcome.MORE

    def _show_welcome(self) -> None:
        standards = None if self.soilbench.switcher.away else self.bench.settings.standards
        pipettes = len(self.bench.draws_to_come())
        self._welcome.show(self.welcome_text(), standards, pipettes, self.soilbench.sync.elsewhere)

    def keys_that_act(self) -> list[Binding]:
        if self.bench.runs or self.soilbench.switcher.away:
            return self.KEYS
        return [each for each in self.KEYS if each.action in WITH_NO_TEST]

    def help_now(self) -> str:
        return self.HELP if self.bench.runs else welcome.HELP

    def _show_rack(self, cue: Cue | None) -> None:
        stacked = self.size.height >= _ROWS_TO_STACK
        roomy = self.has_class("-wide") and (stacked or self.size.width >= _CELLS_SIDE_BY_SIDE)
        wide = bool(cue) and roomy and not self.soilbench.switcher.away
        if wide and self._rack_panel is None:
            from acquire.tui.hydrometer.rack_panel import RackPanel

            self.mount(panel := RackPanel())
            self._rack_panel = panel
        if self._rack_panel:
            self._rack_panel.display = wide
            self.readings_view.set_class(wide and stacked, "stacked")
            if wide:
                self._rack_panel.show(self.bench, self.soilbench.cues, self._selection.run_id)

    @property
    def hinting(self) -> bool:
        return True

    def stem_reading(self, cue: Cue) -> float | None:
        """In divisions, if there is a simulated stem to be read."""
        return self.soilbench.demo.stem_reading(cue) if self.soilbench.demo else None

    @property
    def run(self) -> Run:
        if self._selection.run_id not in self.bench.runs:
            raise Refused("No test is running. Press Enter to set one up.")
        return self.bench.runs[self._selection.run_id]

    @property
    def cue(self) -> Cue:
        run = self.run
        return next(cue for cue in self.bench.cues() if cue.run is run)

    @property
    def attending(self) -> bool:
        return self._reading_keys.entry is not None

    def shown_run_id(self) -> str | None:
        return self._selection.run_id

    def say_of_run(self, text: str, tone: str = "") -> None:
        text = text.replace("Esc takes", "/ takes") if self.visiting else text
        # The words outlast the cylinder's turn in front, and the next must not be mixed for them.
        on_a_rack = text and len(self.bench.runs) > 1
        self.say(f"Cylinder {self.run.cylinder}: {text}" if on_a_rack else text, tone)

    def tick(self) -> None:
        cues = self.soilbench.cues
        self._welcome.display = not cues
        self._panel.display = self.readings_view.display = bool(cues)
        keys, now = self._reading_keys, self.bench.now()
        if keys.entry and keys.entry.run.id not in self.bench.runs:
            keys.entry = None
            self.complain("That test was ended elsewhere, so what you typed was not saved.")
        self._keep_what_is_held()
        cue = self._selection.follow(self.soilbench.cues, self.attending, now)
        self.show_keys(keys_now(self.keys_that_act(), cue, keys.entry, len(self.bench.runs)))
        if self.visiting:
            first = "When this reading is saved, " * self.attending
            self._way_back.show(first + self.way_back_in_words())
        self._show_rack(cue)
        if self._demo_picture:
            self._demo_picture.follow(cue)
        if cue is None:
            self._show_welcome()
            return
        self._drop_old_words(cue)
        other = next_cylinder_words(self.soilbench.cues, cue, now)
        hinting, headline = self.hinting and not keys.entry, entry_headline(keys.entry, cue)
        self._panel.show(cue, other, keys.cells(cue.run), hinting=hinting, headline=headline)
        self.readings_view.show(cue.run, now, start_plan.starts_in_s(cue))
        if keys.saved and keys.saved != self._pointed and keys.saved[0] == cue.run.id:
            self.readings_view.rows.point_at(keys.saved[1])
        self._pointed = keys.saved
        self.readings_view.show_stem(self.stem_reading(cue), pointing=self.hinting)
        awake = self.soilbench.awake
        if awake.failed and not awake.told and not self.message.plain and cue.call is Call.WAIT:
            awake.told = True
            self.say(
                "Soilbench could not keep this computer awake, and asleep it rings no bell. "
                "Turn off sleep in the computer's power settings."
            )

    def _drop_old_words(self, cue: Cue) -> None:
        """An instruction goes when it stops being true, and a remark when a reading calls."""
        said, now = self.message.plain, self.bench.now()
        if not self._said or self._said[0] != said:
            self._said = said, now
        old = now.since(self._said[1]) > _REMARK_S and not self.message.classes - {"good"}
        if (
            (cue.call is not Call.MIXING and HOW_TO_MIX.partition("\n")[0] in said)
            or (said.endswith(BEFORE_MIXING) and (cue.run.started or cue.call is Call.MIXING))
            or ("Doubt (F8)" in said and not self._still_doubted(said))
            or (old and said and cue.call.to_read and not self.attending)
        ):
            self.say()

    def _still_doubted(self, said: str) -> bool:
        doubts = (each for run in self.bench.runs.values() for each in run.doubts)
        return any(each.state == OPEN and each.concern in said for each in doubts)

    def _keep_what_is_held(self) -> None:
        """Store a reading that was left half entered, and try again a Space that was not stored."""
        version, now = self.bench.version, self.bench.now()
        with self.reporting():
            if self._space_key.unsaved and now.since(self._tried) >= _TRY_AGAIN_S:
                self._tried = now
                self._tell(self._space_key.save_unsaved(self.bench))
            self._reading_keys.leave_if_left(self.soilbench.cues)
        if version != self.bench.version:
            self.soilbench.cues = self.bench.cues()

    def on_screen_suspend(self) -> None:
        if self.message.has_class("good"):  # it would be old news when this page comes back
            self.say()
        entry = self._reading_keys.entry
        if entry and entry.cells[READING].done:
            with self.reporting():
                self._reading_keys.leave()

    def end_visit(self) -> None:
        """Uncover the page below, unless a reading is in hand."""
        if self.attending:
            raise Refused(_FINISH_FIRST)
        self.action_back()

    def on_paste(self, event: events.Paste) -> None:
        with self.reporting():
            self._reading_keys.type("".join(event.text.strip().splitlines()[:1]), self.run)
        self.soilbench.tick()

    def take_key(self, event: events.Key) -> bool:
        """Whatever can store a number is handled here, so that a burst of keys stays in order."""
        typed, keys = character(event), self._reading_keys
        if self._selection.run_id not in self.bench.runs:
            if event.key in ("enter", "space"):
                self._choose_offer()
            return event.key in ("enter", "space") or self._welcome.rows.move(event.key)
        self._keep_what_is_held()
        self._back_to_saved(event.key)
        self._selection.touch(self.bench.now())
        for cue in self.soilbench.cues:
            if cue.run.id == self._selection.run_id:
                self.soilbench.alarm.acknowledge(cue)
        if typed == " ":
            self.action_onward()
        elif keys.entry:
            return keys.take_key(event) or self._cancels(event)
        elif event.key == "enter" and self._space_key.unsaved:
            self._tell(self._space_key.save_unsaved(self.bench))
        elif event.key == "enter" and self.cue.call is Call.COMPLETE:
            self.app.call_later(self.action_finish)
        elif typed and (typed.isdigit() or typed in ".,-"):
            keys.type(typed, self.run)
        elif event.key != "enter":
            return self._cancels(event) or super().take_key(event)
        elif not self.message.plain or self.message.plain.endswith(BEFORE_MIXING):
            self.say(f"Enter has nothing to do now. Space: {space_words(self.cue).lower()}.")
        return True

    def _choose_offer(self) -> None:
        self.app.call_later(self.app.run_action, self._welcome.rows.current or "new", self)

    def explain_line(self) -> None:
        if self.bench.runs:
            super().explain_line()
        else:  # a click on the welcome
            self._choose_offer()

    def _cancels(self, event: events.Key) -> bool:
        if cancels := event.key in ("escape", "slash", "divide"):
            self.action_cancel(leaves=event.key == "escape")
        return cancels

    def _back_to_saved(self, key: str) -> None:
        """Right after "Saved", a key about a line means that one, though another cylinder shows."""
        (run_id, slot), self._reading_keys.saved = self._reading_keys.saved or ("", ""), None
        if key in _ABOUT_A_LINE and run_id in self.bench.runs and run_id != self._selection.run_id:
            self._selection.bring(run_id, self.soilbench.cues)
            self.readings_view.show(self.run, self.bench.now())
            self.readings_view.rows.point_at(slot)

    def action_onward(self) -> None:
        """Space always has its effect, whatever is half typed: its moment does not come again."""
        keys, cue = self._reading_keys, self._cue_for_space()
        self._tried = self.bench.now()
        said = self._space_key.press(self.bench, cue)
        if said is None:
            return
        if entry := keys.entry:
            run = self.bench.runs[cue.run.id]
            slot = slot_at(run, run.elapsed_s(self.bench.now())) if run.started else ""
            if (run.id, slot) == (entry.run.id, entry.timing.slot):
                entry.marked_again = True
                self.say("Marked. To use this moment, type the reading again.")
                return
            try:
                keys.leave()
            finally:
                keys.saved = None
                self._selection.run_id = (keys.entry or cue).run.id
            self.say_of_run(f"{said.text}\n{self.message.plain}", "ask")
            return
        self._selection.run_id = cue.run.id
        self._tell(said)

    def _cue_for_space(self) -> Cue:
        """A number that is in hand holds its cylinder on the screen, though another may call."""
        own, entry = self.cue, self._reading_keys.entry
        if entry is None:
            return meant_by_space(own, self.bench.cues(), self.bench.now())
        if own.call.to_read and own.key[2] != entry.timing.slot:
            return own
        others = (cue for cue in self.bench.cues() if cue.run is not own.run)
        due = (cue for cue in others if cue.call.rings and (cue.seconds or 0) <= _EARLY_S)
        return own if own.call.to_read and not entry.cells[READING].done else next(due, own)

    def _tell(self, message: Message) -> None:
        self.say_of_run(message.text, "ask" if message.doubt else "")
        if message.doubt:
            self.sound(Sound.QUESTION)

    async def action_mix(self) -> None:
        run = self.run
        if run.started and not run.readings:
            lines = ["Time zero and any marks are voided, and the mixing starts again."]
            await self.app.push_screen(
                Question(f"Mix {run.title} again?", lines, "Mix", lambda: self._mix(run))
            )
        else:
            self._mix(run)

    def _mix(self, run: Run) -> None:
        cylinders.mix(self.bench, run)
        self.say_of_run(HOW_TO_MIX)

    def action_cancel(self, *, leaves: bool = True) -> None:
        """On a visit, Esc only `leaves`: meant for that, it must not take back a mixing."""
        cue = self.cue if self._selection.run_id else None
        mixing = cue and cue.call in (Call.MIXING, Call.SET_DOWN)
        if self._reading_keys.entry:
            self._reading_keys.entry = None
            self.say("Dropped: that number was not saved.")
        elif self.visiting and (leaves or not mixing):
            self.action_back()
        elif cue and mixing:
            cylinders.stop_mixing(self.bench, cue.run)
            self.say_of_run("The mixing is taken back. It waits to be mixed again.", "ask")
        elif cue and cue.call is Call.MARKED and cue.line:
            readings.void(self.bench, cue.run, cue.line.slot, "mark withdrawn")
            self.say_of_run("The mark is withdrawn.")
        else:
            self.say()

    def action_skip(self) -> None:
        line = self.run.next_line(self.bench.now())
        if line is None:
            raise Refused("No reading is left to skip.")
        readings.skip(self.bench, self.run, line.slot)
        self.readings_view.rows.point_at(line.slot)
        self.say_of_run(f"The {line.title} is skipped. x on its line brings it back.", "ask")

    def action_next_cylinder(self) -> None:
        self._selection.step(list(self.bench.runs), self.soilbench.cues)
        self.say()
        self.soilbench.tick()

    async def action_rack(self) -> None:
        from acquire.tui.hydrometer.rack import RackPage

        await self.app.push_screen(RackPage(self.action_bring, self.action_new))

    def action_bring(self, run_id: str) -> None:
        if self.attending:
            raise Refused(_FINISH_FIRST)
        self._selection.bring(run_id, self.soilbench.cues)

    def begun(self, run: Run, trouble: str, *, rack: bool = False) -> None:
        cues = self.bench.cues()
        # The cylinder that is mixed first stays on the screen, so that Space means that one.
        first = run if run.started else next((c.run for c in cues if c.call.to_mix), run)
        self._selection.run_id = first.id
        hours = None if self.soilbench.demo else self.bench.settings.hydrometer.working_hours
        if trouble:
            self.complain(trouble)
        else:
            said = set_up_words(cues, None if rack else run, first, hours, self.bench.now())
            self.say(said.text, "ask" if said.doubt else "")

    async def action_finish(self) -> None:
        run = self.run
        left = sum(
            line.state in ("next", "waiting", "marked") for line in run.lines(self.bench.now())
        )
        lines = [
            run.results.fractions_in_words(),
            "It leaves the Bench, and is kept under Samples.",
        ]
        if left:
            lines.append(f"Readings not yet taken, which will be shown as missed: {left}.")
        await self.app.push_screen(
            Question(f"Finish {run.title}?", lines, "Finish", lambda: self._finish(run))
        )

    def _finish(self, run: Run) -> None:
        self.bench.end(run.record, "finished")
        kept = " Find it under Samples (F4)." * ("samples" in self.soilbench.tabs)
        self.say(f"{run.title} is finished.{kept}", "good")
        if self.soilbench.demo:
            from acquire.tui.hydrometer.demo_end import DemoEndPage

            self.app.call_later(self.app.push_screen, DemoEndPage(run))

    async def action_abandon(self) -> None:
        from acquire.tui.hydrometer.corrections import AbandonForm

        await self.app.push_screen(AbandonForm(self.run))

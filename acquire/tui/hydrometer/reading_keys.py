"""The keys of one reading, and what the page says after each."""

from textual import events
from textual.content import Content

from acquire.bench.hydrometer.cells import TIME, waiting_cells
from acquire.bench.hydrometer.reading_entry import ReadingEntry
from acquire.bench.hydrometer.space_key import SpaceKey
from acquire.bench.sound.sounds import Sound
from acquire.tui.hydrometer.bench_keys import CELL_NAMES
from acquire.tui.hydrometer.cells_view import draw_cells
from acquire.tui.page import Page
from acquire.tui.widgets.field import character
from core.doubts import OPEN
from core.errors import NotSaved, Refused
from core.hydrometer.cues import Cue
from core.hydrometer.run import BLANK, READING, TEMPERATURE, Run
from core.text.display import significant, stopwatch

_MOVES = {"left": -1, "shift+tab": -1, "asterisk": -1, "multiply": -1, "right": 1, "tab": 1}
_OTHER_TIME = {"plus": 1, "add": 1, "down": 1, "up": -1}
_LEFT_AFTER_S, _LEFT_FOR_A_CUE_AFTER_S, _CUE_WITHIN_S = 90.0, 10.0, 3.0


class ReadingKeys:
    def __init__(self, page: Page, space_key: SpaceKey) -> None:
        self._page, self._space_key = page, space_key
        self.entry: ReadingEntry | None = None
        self.saved: tuple[str, str] | None = None
        """The test and the slot of the reading that was just saved."""

    def cells(self, run: Run) -> Content:
        if entry := self.entry:
            asking = bool(entry.asked or entry.suggested)
            return draw_cells(entry.cells, entry.cursor, selected=entry.selected, asking=asking)
        if not run.started:
            return Content("")
        return draw_cells(
            waiting_cells(self._page.bench, run), READING, selected=False, asking=False
        )

    def type(self, characters: str, run: Run) -> None:
        if self.entry is None:
            self.entry = ReadingEntry(self._page.bench, run, self._space_key.unsaved_mark(run))
            self._page.say()
        self.entry.type(characters)
        self.entry.last_key = self._page.bench.now()

    def take_key(self, event: events.Key) -> bool:
        """A key while a reading is being entered. Returns whether it was one for the cells."""
        entry = self.entry
        assert entry
        entry.last_key = self._page.bench.now()
        if event.key == "enter":
            self._enter(entry)
        elif event.key == "backspace":
            entry.erase()
            if entry.cursor == READING and not any(
                c.origin == "typed" for c in entry.cells.values()
            ):
                self.entry = None
        elif event.key in _MOVES:
            entry.move(_MOVES[event.key])
            self._prompt(entry)
        elif event.key in _OTHER_TIME and entry.cursor == TIME:
            entry.next_time(_OTHER_TIME[event.key])
            self._prompt(entry)
        elif event.key in _OTHER_TIME:
            self._page.complain("Finish this reading first. Enter goes on, and Esc drops it.")
        elif (typed := character(event)) and typed not in " /?":
            entry.type(typed)
        else:
            return False
        return True

    def _enter(self, entry: ReadingEntry) -> None:
        try:
            run = entry.enter()
        except NotSaved as error:
            raise _held(error, entry) from error
        except Refused as error:
            meant = entry.cells[entry.cursor].text
            how = f"Enter takes {meant}, or type another." if entry.suggested else ""
            raise Refused(f"{error}\nNot saved yet. {how}".strip()) from error
        if run:
            self._tell_saved(run, entry, "Saved")
        else:
            self._prompt(entry)

    def _prompt(self, entry: ReadingEntry) -> None:
        cell = entry.cells[entry.cursor]
        if entry.asked:
            what = {TEMPERATURE: "temperature", BLANK: "blank"}.get(entry.cursor, "reading")
            keys = f"Not saved yet. Enter keeps {cell.text}, or type the {what} again."
            self._page.say(f"{' '.join(entry.asked)}\n{keys}", "ask")
            self._page.sound(Sound.QUESTION)
        elif entry.cursor == TIME and len(entry.choices) > 1:
            other = entry.choices[(entry.choices.index(entry.timing) + 1) % len(entry.choices)]
            self._page.say(
                f"When did the stem show {entry.cells[READING].text}? Not saved yet.\n"
                f"Enter takes {entry.timing.words}. + changes it to {other.words}.",
                "ask",
            )
            self._page.sound(Sound.QUESTION)
        elif entry.cursor != READING and entry.reading_is_impossible:
            self._page.say(
                f"Go on with the {CELL_NAMES[entry.cursor]} now.\nThe reading "
                f"{entry.cells[READING].text} cannot be right, so you type it again at the end.",
                "ask",
            )
        else:
            self._page.say(self._instruction(entry))

    def _instruction(self, entry: ReadingEntry) -> str:
        cell, reading = entry.cells[entry.cursor], entry.cells[READING].text
        still = (
            f"\nEnter alone says that it is still {cell.text}."
            if cell.text and not cell.done
            else ""
        )
        if entry.cursor == TEMPERATURE:
            failed = self._page.bench.instruments.probe_for(entry.run.cylinder) and not cell.given
            lead = "The probe has no usable value for that time. " * bool(failed)
            return f"{lead}Type the temperature for reading {reading}.{still}"
        if entry.cursor == BLANK:
            later = "\nEnter alone leaves it for later."
            return f"Type the blank: the control cylinder's reading.{still or later}"
        if entry.cursor == TIME:
            return "Type the time since time zero, like 4:30, if this one is wrong. Then Enter."
        return "Type the reading, then Enter."

    def leave_if_left(self, cues: list[Cue]) -> None:
        """Someone who walks away, or turns to the next reading, must not lose this one."""
        if (entry := self.entry) is None:
            return
        idle_s = self._page.bench.now().since(entry.last_key)
        another = any(
            cue.call.to_read and (cue.seconds or 0) <= _CUE_WITHIN_S
            for cue in cues
            if (cue.run.id, cue.key[2]) != (entry.run.id, entry.timing.slot)
        )
        if idle_s >= (_LEFT_FOR_A_CUE_AFTER_S if another else _LEFT_AFTER_S):
            self.leave()

    def leave(self) -> None:
        """Save what is typed, with a doubt on whatever was not confirmed."""
        if (entry := self.entry) is None:
            return
        entry.last_key = self._page.bench.now()
        try:
            self._tell_saved(entry.leave(), entry, "Saved as it stood")
        except NotSaved as error:
            raise _held(error, entry) from error
        except Refused as error:
            self.entry = None
            raise Refused(f"Not saved, cylinder {entry.run.cylinder}. {error}") from error

    def _tell_saved(self, run: Run, entry: ReadingEntry, lead: str) -> None:
        slot, self.entry = entry.timing.slot, None
        self.saved = run.id, slot
        self._space_key.forget(run)
        line = run.line(slot, self._page.bench.now())
        assert line and line.row
        row, late = line.row, " (late)" if line.late else ""
        percent, size_mm = run.setup.percent_text(row.percent_finer), significant(row.diameter_mm)
        gives = f" gives {percent} % finer than {size_mm} mm" * percent[-1].isdigit()
        saved = (
            f"{lead}, cylinder {run.cylinder}: {entry.cells[READING].text} at "
            f"{stopwatch(line.at_s or 0)}{late}{gives}."
        )
        before = {each.id for each in entry.run.doubts}
        doubts = [each for each in run.doubts if each.state == OPEN and each.id not in before]
        if doubts:
            self._page.say(f"{saved}\nDoubt (F8): {doubts[0].concern}", "ask")
        else:
            notes = [each for each in line.warnings if type(each) is str]
            self._page.say("\n".join([saved, *notes]), "good")
        self._page.sound(Sound.QUESTION if doubts else Sound.STORED)


def _held(error: NotSaved, entry: ReadingEntry) -> NotSaved:
    return NotSaved(f"{error}\nReading {entry.cells[READING].text} is held: Enter tries again.")

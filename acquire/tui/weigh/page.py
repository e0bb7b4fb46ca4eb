"""The Weigh screen: one for every worksheet."""

import re
from collections import defaultdict
from functools import cached_property

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding
from textual.widgets import OptionList

from acquire.bench.message import Message
from acquire.bench.sound.sounds import Sound
from acquire.bench.weighing.balance_input import BalanceInput
from acquire.bench.weighing.cursor import SheetCursor
from acquire.bench.weighing.held_number import HeldNumber
from acquire.practice.demo import pan_loads
from acquire.tui.page import HELP_KEY, Page, key
from acquire.tui.pipette.page import PipettePage
from acquire.tui.scanning import scanned
from acquire.tui.weigh.forms import NewSheetForm, ValueForm
from acquire.tui.weigh.mass_sign import MassSign
from acquire.tui.weigh.menu import Menu
from acquire.tui.weigh.panel import WeighPanel
from acquire.tui.weigh.sheet_page import SheetPage
from acquire.tui.weigh.sheet_view import SheetView
from acquire.tui.weigh.tin_completion import matching_tins, offer_in_words
from acquire.tui.weigh.tins_page import TinsPage
from acquire.tui.widgets.field import character
from core.errors import Refused
from core.journal.records import Sample
from core.pipette.plan import KIND as PIPETTE
from core.worksheets import WORKSHEETS, oven
from core.worksheets.stored import StoredSheet


class WeighPage(Page):
    HELP = """The panel says what to put on the balance. When a new load has settled, it is stored
    with a beep and the sheet moves on; lift it off before the next. Enter, Space or the balance's
    PRINT key takes a mass at once, and you can always type one. Tare a bowl before you begin. When
    the soil of every sieve goes into one bowl, press one of these keys after each sieve.

    When tins come out of the oven, scan or type each id, in any order: it finds its own sheet.

    The arrows go to another line. No letter is a command here, so that a scanner may send any id.
    While a line is being typed, the signs below are typed too. Ctrl+Q quits."""
    KEYS = [
        key("equals_sign", "do('nothing')", "Nothing", "Nothing is on this sieve"),
        key(
            "asterisk,multiply",
            "do('repeat')",
            "Repeat",
            "Take the last value again; or the likelier mass, if a doubt offers one",
        ),
        key("delete,ctrl+z", "do('undo')", "Undo", "Take back the last entry (also Ctrl+Z)"),
        key("slash,divide", "do('skip')", "Skip", "Leave this step out"),
        key("plus,add", "do('one_more')", "More", "One more portion, drying, tin or trial"),
        key("tab", "sheet", "Sheet", "Correct, finish or abandon the sheet; results and history"),
        key("escape", "cancel", "List", "Drop what is typed, or go to the sheets and the oven"),
        key("ctrl+b", "balance", "Balance", "Use the next balance", show=False),
        HELP_KEY,
    ]
    LIST_KEYS = [
        key("enter", "open", "Open", ""),
        key("tab", "sheet", "Results and corrections", ""),
        key("ctrl+q", "app.quit", "Quit", ""),
        HELP_KEY,
    ]
    """The bottom bar while no sheet is in front."""
    AUTO_FOCUS = "Field"

    def __init__(self) -> None:
        super().__init__()
        self._panel, self._view, self._menu = WeighPanel(), SheetView(), Menu()
        self._field = self._panel.field
        self._last_details: defaultdict[str, dict[str, str]] = defaultdict(dict)
        self._left_with: tuple[str, int] | None = None
        """The message and the record's version when another page came on top."""
        self._sign = MassSign()

    def body(self) -> ComposeResult:
        yield self._panel
        yield self.message
        yield self._menu
        yield self._view

    @cached_property
    def balance_input(self) -> BalanceInput:
        return BalanceInput(SheetCursor(self.bench))

    @property
    def cursor(self) -> SheetCursor:
        return self.balance_input.cursor

    @cached_property
    def _held(self) -> HeldNumber:
        return HeldNumber(self.cursor)

    def on_screen_suspend(self) -> None:
        self.balance_input.leave()
        self._left_with = self.message.plain, self.bench.version
        if held := self._held.drop():  # in its field it would stop hands-free, and Enter store it
            self.say(f"{held} was not stored here.", "ask")
            self._field.clear()
        if self.soilbench.demo:
            self.soilbench.demo.loader.rest()

    def on_screen_resume(self, event: events.ScreenResume) -> None:
        left, self._left_with = self._left_with, None
        if left and left[0] == self.message.plain and left[1] != self.bench.version:
            self.say()  # the value that it speaks of may have been corrected meanwhile

    def record_changed(self) -> None:
        self.cursor.refresh()

    def tick(self) -> None:
        with self.reporting():
            if message := self.balance_input.poll(typing=bool(self._field.value)):
                self._tell(message, aloud=True)
        cursor, demo = self.cursor, self.soilbench.demo
        advice = demo.loader.serve(cursor.current, cursor.wanted) if demo else ""
        tins = matching_tins(cursor, self._field.value)
        self._panel.show(self.balance_input, offer_in_words(tins) or advice)
        shown = not cursor.current, bool(cursor.current)
        if shown != (self._menu.display, self._view.display):
            self._menu.display, self._view.display = shown
        self.show_keys(self._keys_now())
        if cursor.current:
            self._view.show(cursor.current, cursor.wanted, self.message.plain)
            self._view.point_at(cursor.step)
        else:
            self._menu.list_work(list(cursor.sheets.values()), self.bench.now().utc)
        if self.focused is None:
            self.set_focus(self._field)

    def _keys_now(self) -> list[Binding]:
        if self.cursor.current is None:
            on_sheet = self._menu.current.startswith("open")
            return [each for each in self.LIST_KEYS if on_sheet or each.action != "sheet"]
        step = self.cursor.wanted
        on_sieve = step is not None and step.nothing is not None
        return [each for each in self.KEYS if on_sieve or each.action != "do('nothing')"]

    def _tell(self, message: Message, *, aloud: bool = False) -> None:
        self.say(message.text, "ask" if message.doubt else "good")
        if aloud:
            self.sound(Sound.QUESTION if message.doubt else Sound.STORED)

    def take_key(self, event: events.Key) -> bool:
        """Every key that writes is handled here, so that a scanner's burst stays in order."""
        text, typed = self._field.value.strip(), character(event)
        self._sign.follow(event, self.cursor, typing=bool(self._field.value))
        if event.key == "enter" and (sample := scanned(self.bench, self._field)):
            self._refuse_while_unsaved()
            self.go_to_sample(sample)
        elif event.key == "enter":
            self._typed(text) if text else self._enter()
        elif event.key in ("up", "down", "pageup", "pagedown"):
            self._move(event.key)
        elif event.key == "right" and (tins := matching_tins(self.cursor, text)):
            self._field.value = tins[0]
            self._field.cursor_position = len(self._field.value)
        elif event.key == "escape":
            self.action_cancel()
        elif self._field.value:
            return self._field.type_key(event) or event.key in ("delete", "ctrl+z", "tab")
        elif typed == " ":
            self._space()
        elif binding := next((b for b in self.KEYS if event.key in b.key.split(",")), None):
            if not binding.action.startswith("do"):
                return False
            self.action_do(binding.action.split("'")[1])
        else:
            return self._field.type_key(event)
        return True

    def go_to_sample(self, sample: Sample) -> None:
        """Its label was scanned."""
        own = [each for each in self.cursor.sheets.values() if each.record.sample.id == sample.id]
        if not own:
            raise Refused(
                f"That is the label of {sample.name}, which has no open sheet. Begin one."
            )
        self._choose(f"open {next((each for each in own if each.next_step), own[0]).id}")

    def _space(self) -> None:
        """It takes a mass, as a foot pedal must; but never when it may be meant for a cylinder."""
        cues, step = self.soilbench.cues, self.cursor.wanted
        if cues and (cues[0].call.pressing or cues[0].call.rings):
            raise Refused(f"Cylinder {cues[0].run.cylinder} is calling. Press F2, and then Space.")
        if draw := next((cue for cue in self.bench.draws() if cue.fresh), None):
            raise Refused(f"{draw.run.title} is calling. Press F2, and then Space.")
        if step and step.by == "balance" and self.bench.instruments.balance:
            self._enter()
        elif not (step and step.by == "balance"):  # a balance that types pads its mass with spaces
            self.say("Space takes a mass from the balance, and none is asked for now.")

    def action_do(self, what: str) -> None:
        self._refuse_while_unsaved()
        self._field.clear()
        if what == "repeat" and (mended := self.balance_input.take_likely()):
            self._tell(mended, aloud=True)
            return
        self._tell(getattr(self.cursor, what)())
        self.balance_input.after_key(undone=what == "undo")

    def _refuse_while_unsaved(self) -> None:
        if value := self.cursor.unsaved:
            raise Refused(f"NOT SAVED: {value.text}. Enter tries again; Esc drops it.")

    def _query_number(self, text: str) -> None:
        cues = self.soilbench.cues
        reading = (cue for cue in cues if cue.call.pressing and cue.run.started)
        calling = next((cue.run.cylinder for cue in reading), "")
        if words := self._held.query(text, calling):
            self._field.select_all()  # or the next number would be joined to it
            raise Refused(words)

    def _typed(self, text: str) -> None:
        cursor = self.cursor
        current, step = cursor.current, cursor.step
        if current and step and step.by != "tin" and re.fullmatch(r"[\d.,]+", text):
            self._query_number(text)
        self._field.clear()  # or the next scan would be joined to a refused one
        self._refuse_while_unsaved()
        if (
            current
            and step
            and not cursor.wanted
            and not oven.find_tin(cursor.sheets.values(), text)
        ):
            self.app.push_screen(ValueForm(current, step, text))
            cursor.choose(None)
            return
        message = cursor.take_typed(text)
        if held := self._held.drop():  # a tin was scanned over it
            message = Message(f"{held} was not stored. {message.text}", doubt=True)
        self._tell(message, aloud=True)
        if step and step.by == "balance" and not (cursor.step and cursor.step.oven):
            self.balance_input.after_key()

    def _enter(self) -> None:
        cursor = self.cursor
        current, step = cursor.current, cursor.step
        if current is None:
            self._choose(self._menu.current)
        elif cursor.wanted and cursor.wanted.timed and not cursor.unsaved:
            self.app.push_screen(PipettePage(current.id))
        elif cursor.wanted:
            self._tell(self.balance_input.enter(), aloud=True)
        elif step:
            self.app.push_screen(ValueForm(current, step))
            cursor.choose(None)
        elif current.next_step:
            self._choose(f"open {current.id}")
        elif current.complete:
            self._tell(cursor.finish([current]))
        elif any(tin.dryings for tin in current.tins):  # a form would take the next scan for a name
            raise Refused("Scan or type a tin's id first. Esc shows the oven.")
        else:
            self._choose(f"new {current.record.kind}")

    def _move(self, key_name: str) -> None:
        if self.cursor.current is None:
            self._menu.move(key_name)
            return
        self._refuse_while_unsaved()
        self._view.rows.move(key_name)
        self._go_to_line()

    def _go_to_line(self) -> None:
        if step := self._view.current:
            self.cursor.choose(step.place)
            self.balance_input.after_key()

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        with self.reporting():
            if self.cursor.current:
                self._refuse_while_unsaved()
                self._go_to_line()
            else:
                self._choose(event.option_id or "")

    def _choose(self, row_id: str) -> None:
        verb, _, what = row_id.partition(" ")
        cursor = self.cursor
        self.say()
        if verb == "new":
            sample = pan_loads.SAMPLE if self.soilbench.demo else ""
            if what == PIPETTE and self.soilbench.demo:
                sample = self.soilbench.demo.sample
            last = self._last_details[what]
            self.app.push_screen(
                NewSheetForm(self.bench, WORKSHEETS[what], sample, last, self._begun)
            )
        elif verb == "open":
            cursor.open(what)
            self.balance_input.after_key()
        elif verb == "tin":
            self._tell(cursor.find_tin(what))
        elif verb == "finish":
            self._tell(cursor.finish([each for each in cursor.sheets.values() if each.complete]))
        elif verb == "kinds":
            self._menu.every_kind = True
        elif verb == "tins":
            self.app.push_screen(TinsPage())

    def _begun(self, stored: StoredSheet, trouble: str) -> None:
        self.cursor.refresh()
        self.cursor.open(stored.id)
        self._menu.every_kind = False
        doubts = [trouble, *self.bench.instruments.balance_warnings(), *stored.warnings]
        self.say(" ".join(filter(None, doubts)), "ask" if any(doubts) else "")

    def action_cancel(self) -> None:
        cursor = self.cursor
        self.say("Dropped: it was not stored." if self._field.value or cursor.unsaved else "")
        self._held.drop()
        if self._field.value:
            self._field.clear()
        elif cursor.unsaved or (
            cursor.current
            and cursor.step not in (None, cursor.current.next_step)
            and not cursor.at_scanned_tin
        ):
            cursor.choose(None)
        else:
            cursor.open(None)
        self.balance_input.after_key()

    def action_row(self, row_id: str) -> None:
        """Do what this line of the list does, from wherever the user is."""
        self._refuse_while_unsaved()
        self.cursor.refresh()
        self._choose(row_id)

    def action_open(self) -> None:
        self._enter()

    async def action_sheet(self) -> None:
        verb, _, what = self._menu.current.partition(" ")
        if self.cursor.current is None and verb != "open":
            raise Refused("Choose a sheet with the arrows first.")
        await self.app.push_screen(
            SheetPage(self.cursor.current.id if self.cursor.current else what)
        )

    def action_balance(self) -> None:
        if (balance := self.bench.instruments.next_balance()) is None:
            raise Refused("No balance is set up. See Instruments (F5).")
        self.say(f"The balance in use is {balance.connection.name}.")

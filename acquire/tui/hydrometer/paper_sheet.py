"""Typing in a hydrometer test that was read onto paper."""

from collections.abc import Callable
from contextlib import suppress
from datetime import datetime, timedelta

from textual import events

from acquire.bench.bench import Bench
from acquire.bench.hydrometer.cells import TIME
from acquire.bench.hydrometer.paper_sheet import PaperSheet
from acquire.bench.sound.sounds import Sound
from acquire.tui.form import Ask
from acquire.tui.grid_page import Column, GridPage
from acquire.tui.hydrometer.method_form import CORRECTIONS_HELP
from acquire.tui.hydrometer.new_test import SpecimenForm
from acquire.tui.hydrometer.run_page import StoredRunPage
from acquire.tui.page import says
from acquire.tui.text_page import Question
from core.doubts import Concern, concerns_among
from core.errors import Refused
from core.hydrometer.reduction import Row
from core.hydrometer.run import BLANK, READING, TEMPERATURE, Run
from core.text import typed
from core.text.display import significant

Table = list[dict[str, str]]
_NAMES = (TIME, READING, TEMPERATURE, BLANK)


class PaperForm(SpecimenForm):
    HELP = f"""Copy the head of the sheet here. The readings come on the next page. Nothing that you
    type here becomes a default for later tests.

    {CORRECTIONS_HELP}"""
    FOLDED = "the schedule, the fraction passing"

    def __init__(self, bench: Bench) -> None:
        guide = "When the mixing stopped. Type it like 9:00, yesterday 9:00 or 2026-03-09 9:00."
        zero = Ask("zero", "Time zero", hint="such as: yesterday 9:00", guide=guide)
        super().__init__(bench, "Enter a paper sheet", "Go to the readings", "", [zero], [])
        self._table: Table = []
        self._entering_again: tuple[str, datetime] | None = None
        if bench.settings.standards.name:  # they have settled the method
            self.FIRST = "sample"

    def stops_at(self, name: str) -> bool:
        return True  # the sheet has its own corrections, whatever the bench uses today

    def leaving(self, name: str) -> None:
        if name == "zero":
            if not self.values[name]:
                raise Refused("Type time zero: when the mixing stopped, such as yesterday 9:00.")
            zero = typed.moment(self.values[name], self.bench.now().utc, "Time zero")
            if zero >= self.bench.now().utc:
                raise Refused("Time zero is in the future. Give the time when mixing stopped.")
            self.hints[name].show(f"{zero.astimezone():%a %d %b %Y, %H:%M:%S}")
        super().leaving(name)

    def save(self) -> bool:
        with self.about("zero"):
            self.leaving("zero")
        if checked := self.checked():
            zero = typed.moment(self.values["zero"], self.bench.now().utc, "Time zero")
            sheet = PaperSheet(self.bench, self.values["sample"], *checked, zero, self.kept)
            if sheet.stored_already() and self._entering_again != (sheet.sample, zero):
                self._entering_again = sheet.sample, zero
                self.ask(
                    f"A test of {sheet.sample} with this time zero is saved already. Press Enter "
                    "to enter another, or Esc to leave this sheet."
                )
                return False
            self.app.push_screen(PaperGrid(sheet, self._table, self._stored))
        return False

    def _stored(self, run: Run) -> None:
        count = len(run.readings)
        words = f"Saved: {run.record.sample.name}, with {count} reading{'s' * (count > 1)}."
        if run.record.status == "running":
            self.tell_below(
                f"{words} It is cylinder {run.cylinder} until its last reading.\n"
                "If the test is over, bring it to the front with +, and finish it with f."
            )
            self.action_back()
        else:
            self.app.switch_screen(page := StoredRunPage(run.id))
            page.say(f"{words} It is kept under Samples (F4).", "good")

    @property
    def warns_of_leaving(self) -> bool:
        return super().warns_of_leaving and not any(cells[READING] for cells in self._table)

    def action_back(self) -> None:
        if any(cells[READING] for cells in self._table):
            lines = ["The readings that you have typed are not saved, and will be lost."]
            self.app.push_screen(Question("Leave this sheet?", lines, "Leave", self._drop))
        else:
            super().action_back()

    def _drop(self) -> None:
        self._table.clear()
        self.app.call_later(self.action_back)


class PaperGrid(GridPage):
    HELP = """Type each reading and its temperature, with Enter after each. Enter on an empty
    reading passes over a time that was not read. Nothing is stored until you save.

    Press ← to change a time. Type minutes, m:ss or h:mm:ss since time zero, or a clock time with
    its day, such as: today 9:05. The empty row at the end takes further readings. Delete empties a
    cell, and a row with no reading is left out."""

    def __init__(self, sheet: PaperSheet, table: Table, then: Callable[[Run], None]) -> None:
        """`table` outlasts this page, so that Esc can go back to the form and lose nothing."""
        self._sheet, self._setup, self._then = sheet, sheet.setup, then
        unit = sheet.procedure.hydrometer.unit
        columns = [
            Column(TIME, "Time, min", 9),
            Column(READING, f"Reading, {unit}", 13),
            Column(TEMPERATURE, "°C", 5),
            *[Column(BLANK, f"Blank, {unit}", 11)] * self._setup.needs_blanks,
        ]
        details = sheet.bench.settings.standards.briefly(self._setup.in_words())
        title = f"Paper sheet · {sheet.sample} · {details}"
        super().__init__(title, columns, f"{'Clock':<10}{'D, mm':>8}  Finer, %", "Save the sheet")
        self.table, self.column = table, READING
        self._worked: dict[int, Row] = {}
        self._warnings: dict[int, list[str]] = {}
        if not any(cells[READING] for cells in table):
            past = [each for each in self._setup.schedule_min if each <= sheet.elapsed_min]
            times = [*map(typed.plain, past), ""]
            table[:] = [dict.fromkeys(_NAMES, "") | {TIME: each} for each in times]

    def on_mount(self) -> None:
        self._work_out()
        # After Esc and back, typing goes on below the readings, and not over them.
        self.row = max((at for at, cells in enumerate(self.table) if cells[READING]), default=-1)
        self._next_row()

    def _cells(self, row: int) -> dict[str, str]:
        return {each.name: self.table[row][each.name].strip() for each in self.columns}

    def _earlier(self, row: int) -> list[Row]:
        return [worked for at, worked in self._worked.items() if at < row]

    def _work_out(self) -> None:
        self._worked, self._warnings = {}, {}
        for row in range(len(self.table)):
            with suppress(Refused):
                if self.table[row][READING]:
                    worked, warnings = self._sheet.review(self._cells(row), self._earlier(row))
                    self._worked[row], self._warnings[row] = worked, warnings

    def put(self, text: str) -> None:
        super().put(text)
        self._worked.pop(self.row, None)
        if self.row == len(self.table) - 1:
            self.table.append(dict.fromkeys(_NAMES, ""))

    def note(self, row: int) -> str:
        try:
            at = self._sheet.zero + timedelta(minutes=self._sheet.minutes(self.table[row][TIME]))
        except Refused:
            return ""
        clock = f"{at.astimezone():%a %H:%M}"
        if not (worked := self._worked.get(row)):
            return clock
        finer = self._setup.percent_text(worked.percent_finer)
        warnings = self._warnings[row]
        doubt = " doubt" if concerns_among(warnings) else " note" * bool(warnings)
        return f"{clock:<10}{significant(worked.diameter_mm):>8}  {finer:>5}{doubt}"

    def arrived(self) -> None:
        name, density = self.column, self._setup.hydrometer.is_density
        if self.on_button:
            words = self._about_saving()
        elif name == TIME:
            last = " If there are no more readings, press Enter." * (not self.text)
            words = f"Type the minutes since time zero, such as 4 or 4:30.{last}"
        elif name == READING:
            words = f"Type the reading{', such as 1.0185 or 18.5' * density}, then Enter.\n"
            words += "If it was not read, press Enter alone. If it was read at another time, ←."
        else:
            what = "temperature" if name == TEMPERATURE else "blank: the control cylinder's reading"
            words = f"Type the {what}." + f" Enter alone keeps {self.text}." * bool(self.text)
        self.say(words)
        self._say_notes(self.row)
        over = [says("f", "Save as finished")] * (self.on_button and bool(self._to_come_min()))
        self.show_keys([says("enter", "Save" if self.on_button else "Next"), *over, *self.KEYS[1:]])

    def _say_notes(self, row: int) -> None:
        warnings = self._warnings[row] if row in self._worked else []
        if notes := [each for each in warnings if not isinstance(each, Concern)]:
            lead = f"At {self.table[row][TIME]} min: {' '.join(notes)}"
            self.say(f"{lead}\n{self.message.plain}", "ask")

    def _to_come_min(self) -> list[float]:
        read_min = [each.given.minutes for each in self._worked.values()]
        return self._sheet.to_come_min(max(read_min)) if read_min else []

    def _about_saving(self) -> str:
        if not (to_come := self._to_come_min()):
            return "Press Enter to save the sheet. Nothing is stored until then."
        due = self._sheet.zero + timedelta(minutes=to_come[0])
        return (
            f"The {typed.plain(to_come[0])} min reading is still to come, on "
            f"{due.astimezone():%a at %H:%M}.\n"
            "Enter saves, and the Bench rings for it. If the test is over, press f instead."
        )

    def take_key(self, event: events.Key) -> bool:
        if self.on_button and event.key == "f":
            self._save(over=True)
            return True
        return super().take_key(event)

    def action_enter(self) -> None:
        if self.on_button:
            self._save()
            return
        names, cells = [each.name for each in self.columns], self.table[self.row]
        if not cells[READING].strip() and not (self.column == TIME and self.text):
            self._next_row()
            return
        if not self.asking:
            self._tidy(self.column)
        if self.column == names[-1] or (self.asking and all(self._cells(self.row).values())):
            if self.leaving_row():
                self._next_row()
                self._say_notes(self.row - 1)
        elif self._cell_confirmed():
            following = names[names.index(self.column) + 1]
            if following != READING and not cells[following] and (above := self._above()):
                cells[following] = above[following]
            self.go(self.row, following)

    def _cell_confirmed(self) -> bool:
        """Query a value while the eye is on it. The row above stands in for the cells to come."""
        above = self._above() or {}
        cells = {name: text or above.get(name, "") for name, text in self._cells(self.row).items()}
        try:
            concerns = concerns_among(self._sheet.review(cells, self._earlier(self.row))[1])
        except Refused:
            return True  # the whole row is judged at its end
        return self.confirmed([each for each in concerns if each.name == self.column], self.column)

    def _above(self) -> dict[str, str] | None:
        return next((each for each in reversed(self.table[: self.row]) if each[READING]), None)

    def _next_row(self) -> None:
        after = self.table[self.row + 1 :]
        self.go(self.row + 1, READING if not after or after[0][TIME] else TIME)

    def _tidy(self, name: str) -> None:
        cells = self.table[self.row]
        try:
            cells[name] = self._sheet.tidy(name, cells[name])
        except Refused as error:
            self.go(self.row, name)
            raise Refused(f"{error}\nType it again, and press Enter.") from error

    def may_go(self, arrow: str) -> bool:
        """The slip may be in the row above. This one is judged again before the sheet is saved."""
        self._work_out()
        return arrow == "up" or self.leaving_row()

    def leaving_row(self) -> bool:
        if not self.table[self.row][READING].strip():
            return True
        for each in self.columns:
            self._tidy(each.name)
        try:
            warnings = self._sheet.review(self._cells(self.row), self._earlier(self.row))[1]
        except Refused as error:
            self.go(self.row, TIME if str(error).startswith("The time") else READING)
            raise
        self._work_out()
        return self.confirmed(concerns_among(warnings), READING)

    def action_back(self) -> None:
        if any(cells[READING] for cells in self.table):
            self.tell_below("The readings are kept, but not saved yet. Enter goes back to them.")
        super().action_back()

    def _save(self, *, over: bool = False) -> None:
        read = [row for row, cells in enumerate(self.table) if cells[READING].strip()]
        if not read:
            self.go(0, READING)
            raise Refused("There is no reading to save. Type the first one here.")
        for self.row in read:  # a change to one row may have made another impossible
            if not self.leaving_row():
                return
        self.go(len(self.table))
        run = self._sheet.store([self._cells(row) for row in read], self.kept, over=over)
        self.table.clear()
        self.row = 0
        self.sound(Sound.STORED)
        self.action_back()
        self._then(run)

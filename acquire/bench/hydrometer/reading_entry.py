"""One reading on its way from the keys to the record.

Each quantity has a cell of its own. Nothing is judged until the last cell has had its Enter, so
that numbers typed ahead reach the cells they were meant for. A refusal or a doubt then puts the
cursor in the cell that it is about.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from acquire.bench.bench import Bench
from acquire.bench.hydrometer import readings
from acquire.bench.hydrometer.cells import TIME, Cell, blank_cell, temperature_cell
from acquire.bench.hydrometer.shorthand import in_full, most_decimals
from acquire.bench.question import AskedAt
from core.clock import Instant
from core.doubts import Concern
from core.errors import Refused
from core.hydrometer import checks, timing
from core.hydrometer.run import BLANK, READING, TEMPERATURE, Run
from core.journal.records import Source, Value
from core.text import typed
from core.text.display import stopwatch

_RETYPED_WITHIN_S = 15.0
_EARLY_S = 3.0
_RIVAL = "another-cylinder-due"
_ASSUMED_C = "20"


class ReadingEntry:
    def __init__(self, bench: Bench, run: Run, marked_at: Instant | None = None) -> None:
        """Made at the first key. `marked_at` is a press of Space that could not be stored."""
        if not run.started:
            raise Refused("The clock has not started. Space starts mixing, then the clock.")
        self.bench, self.run = bench, run
        self.cells = {READING: Cell(), TEMPERATURE: Cell()}
        self.cells |= {BLANK: Cell()} if run.setup.needs_blanks else {}
        self.cursor = READING
        self.selected = True
        """The next digit replaces what is in the cell."""
        self.asked: list[Concern] = []
        """The doubts about the cell under the cursor that wait for an answer."""
        self.suggested = False
        """The cell holds what was probably meant, in place of what was typed."""
        self.marked_again = False
        self.last_key = bench.now()
        self._answers: dict[Concern, bool] = {}
        """Whether there was time to read each doubt before it was kept."""
        self._shown: AskedAt | None = None
        self._find_times(marked_at)

    @property
    def timing(self) -> timing.Timing:
        return self.choices[self._chosen]

    def _find_times(self, marked_at: Instant | None = None) -> None:
        run, now = self.run, self.bench.now()
        self._first_key, self.marked_again = now, False
        at_s = run.elapsed_s(now) - now.since(marked_at or now)
        if marked_at:
            self.choices = [timing.Timing(timing.slot_at(run, at_s), at_s, timing.BY_SPACE)]
        else:
            habit = self.bench.settings.hydrometer.unmarked_reading
            self.choices = timing.timings(run, at_s, now, habit)
        self._choose_time(0)

    def _choose_time(self, index: int) -> None:
        self._chosen = index % len(self.choices)
        at = self.timing
        self._due_then = self._also_due()
        self.cells[TIME] = Cell(stopwatch(at.at_s), at.origin, done=len(self.choices) == 1)
        now, then = (
            self.cells[TEMPERATURE],
            temperature_cell(self.bench, self.run, at.slot, at.at_s),
        )
        if now.given or not now.done:  # what the operator gave stays
            self.cells[TEMPERATURE] = then
        self._offer_blank()

    def _offer_blank(self) -> None:
        if (cell := self.cells.get(BLANK)) and not cell.done and (cell.given or not cell.text):
            self.cells[BLANK] = blank_cell(self.bench, self.run, self.cells[TEMPERATURE].text)

    def type(self, characters: str) -> None:
        if self.cursor == READING and self.selected:
            self.run = self.bench.runs.get(self.run.id, self.run)
            # A number retyped at once keeps its moment; one typed later is a new look at the stem.
            if self.marked_again or self.bench.now().since(self._first_key) > _RETYPED_WITHIN_S:
                self._find_times()
        self._put(self.cells[self.cursor].text * (not self.selected) + characters)

    def erase(self) -> None:
        if not self.cells[self.cursor].text:
            self.move(-1)
        else:
            self._put("" if self.selected else self.cells[self.cursor].text[:-1])

    def _put(self, text: str) -> None:
        self.cells[self.cursor] = Cell(text, "typed" * bool(text))
        self.selected, self.asked, self.suggested = False, [], False

    def move(self, by: int) -> None:
        names, cell = list(self.cells), self.cells[self.cursor]
        cell.done |= cell.origin == "typed"
        self._go(names[(names.index(self.cursor) + by) % len(names)])

    def next_time(self, by: int = 1) -> None:
        self._choose_time(self._chosen + by)
        self._go(TIME)
        self._shown = None  # whoever chooses has looked

    def _go(self, name: str) -> None:
        self.cursor, self.selected, self.asked, self.suggested = name, True, [], False
        self._shown = AskedAt(self.bench.clock)
        self._offer_blank()

    @property
    def _had_time_to_look(self) -> bool:
        return self._shown is None or self._shown.could_be_read

    def enter(self) -> Run | None:
        """Returns the test once the reading is saved. After NotSaved it can be called again."""
        self._take_retyped_density()
        cell = self.cells[self.cursor]
        if self.cursor in (READING, TEMPERATURE) and not cell.text:
            raise Refused(f"Type the {self.cursor} first.")
        if self.suggested:
            self._answers[self._unfinished(self.cursor, "was a guess")] = self._had_time_to_look
        if self.cursor == TIME and not cell.done and self.timing.origin != timing.BY_FIRST_KEY:
            self._answers[self._unconfirmed_time()] = self._had_time_to_look
        self._answers |= dict.fromkeys(self.asked, self._had_time_to_look)
        cell.done = True
        if needy := next((name for name, each in self.cells.items() if not each.done), None):
            self._go(needy)
            return None
        draft = self._draft()
        concerns = self._concerns(draft)
        if new := [each for each in concerns if each not in self._answers]:
            self._go(new[0].name if new[0].name in self.cells else READING)
            self.asked = [each for each in new if each.name == new[0].name]
            return None
        return self._save(draft, concerns, [])

    def _take_retyped_density(self) -> None:
        """After an impossible reading, 1.0265 is that reading again, in whichever cell."""
        text, at = self.cells[self.cursor].text, self.timing
        like_a_reading = {TEMPERATURE: r"1[.,]0[0-9]{1,3}", BLANK: r"1[.,]0[1-9][0-9]{0,2}"}
        if self.cursor not in like_a_reading or not re.fullmatch(like_a_reading[self.cursor], text):
            return
        if self.run.setup.hydrometer.is_density and self.reading_is_impossible:
            if self.cursor == TEMPERATURE:
                self.cells[TEMPERATURE] = temperature_cell(self.bench, self.run, at.slot, at.at_s)
            else:
                self.cells[BLANK] = Cell()
            self._go(READING)
            self._put(text)

    def _holds(self, concern: Concern) -> bool:
        """Whether a doubt about how a cell was filled still applies to what is in it."""
        guess = self._unfinished(concern.name, "was a guess") if concern.name in self.cells else ""
        return concern in (guess, self._unconfirmed_time())

    def leave(self) -> Run:
        """Save it as it stands, with a doubt on whatever nobody confirmed."""
        unseen = [self._unfinished(self.cursor, "was a guess")] * self.suggested
        for name in (READING, TEMPERATURE, BLANK):
            if name in self.cells:
                unseen += self._make_do(name)
        if not self.cells[TIME].done:
            self.cells[TIME] = Cell(stopwatch(self.timing.at_s), self.timing.origin, done=True)
            unseen.append(self._unconfirmed_time())
        draft = self._draft()
        return self._save(draft, self._concerns(draft), unseen)

    def _make_do(self, name: str) -> list[Concern]:
        cell = self.cells[name]
        with suppress(Refused):
            self._value(name)
            if cell.done:
                return []
            if name != BLANK:
                return [self._unfinished(name, "was not confirmed with Enter")]
        if name == BLANK:
            self.cells[name] = Cell(done=True)
            return []
        meant = self._meant(name)
        if name == TEMPERATURE and not meant:
            last = temperature_cell(self.bench, self.run, self.timing.slot, self.timing.at_s)
            meant = last.text or _ASSUMED_C
        if meant:
            self.cells[name] = Cell(meant, "guess", Value(meant, Source("default")), done=True)
        return [self._unfinished(name, "was a guess")]

    def _unfinished(self, name: str, why: str) -> Concern:
        words = f"The {name} {self.cells[name].text} at {stopwatch(self.timing.at_s)} {why}."
        return Concern(f"{words} Check it.", "not-confirmed", name, self.timing.slot)

    def _unconfirmed_time(self) -> Concern:
        at = self.timing
        words = f"The reading was timed at {at.words}, but nobody confirmed that. Check its time."
        return Concern(words, readings.TIME_NOT_CONFIRMED, READING, at.slot)

    def _value(self, name: str) -> Value:
        cell, hydrometer = self.cells[name], self.run.setup.hydrometer
        if name == BLANK and not cell.text:
            return cell.value
        what = f"The {name.replace('_reading', '')}"
        digits = typed.digits(cell.text, what)
        digits = digits if name == TEMPERATURE else in_full(hydrometer, digits, what)
        if name == TEMPERATURE:
            checks.refuse_temperature(float(digits))
        elif name == BLANK:
            checks.refuse_blank(hydrometer, float(digits))
        else:
            hydrometer.refuse_reading(float(digits))
        if cell.origin == "typed":
            typed.refuse_extra_decimals(digits, most_decimals(hydrometer, name), what)
        return replace(cell.value, text=digits)

    @property
    def reading_is_impossible(self) -> bool:
        """It is refused only after the last cell, since the next number may be typed ahead."""
        try:
            self._value(READING)
        except Refused:
            return True
        return False

    def _meant(self, name: str) -> str:
        try:
            number = typed.number(self.cells[name].text, name)
        except Refused:
            return ""
        guess = checks.temperature_meant if name == TEMPERATURE else None
        meant = (guess or self.run.setup.hydrometer.reading_meant)(number)
        if meant is None or abs(number) < 2:
            return ""
        # What would itself be refused is no guess: 35.521 was never meant for 3.5521.
        text, most = typed.plain(meant), most_decimals(self.run.setup.hydrometer, name)
        return text if len(text.partition(".")[2]) <= most else ""

    def _draft(self) -> readings.Draft:
        values: dict[str, Value] = {}
        for name in self.cells:
            try:
                values |= {name: self._value(name)} if name != TIME else self._typed_time()
                if name != TIME and self.run.setup.hydrometer.is_density:
                    self.cells[name].text = values[name].text  # 18.5 is shown as it is stored
            except Refused:
                self._go(name)
                if name == TIME:
                    self._choose_time(self._chosen)
                elif meant := self._meant(name):
                    self.cells[name], self.suggested = Cell(meant, "meant?"), True
                self.cells[name].done = False
                raise
        reading, temperature = values.pop(READING).text, values.pop(TEMPERATURE)
        at = self.timing
        return readings.Draft(at.slot, at.at_s, reading, temperature, values, blank_may_wait=True)

    def _typed_time(self) -> dict[str, Value]:
        """Take a time that was typed. It needs its colon, which no stray temperature has."""
        cell = self.cells[TIME]
        if cell.text != stopwatch(self.timing.at_s):
            if ":" not in cell.text:
                raise Refused(f"'{cell.text}' is not a time. Type it like 4:30, or press Enter.")
            at_s = typed.duration_s(cell.text, "The time")
            if not 0 < at_s <= self.run.elapsed_s(self.bench.now()):
                raise Refused(f"{cell.text} has not come yet. Give the time since time zero.")
            self.choices.append(timing.Timing(timing.slot_at(self.run, at_s), at_s, "typed"))
            self._chosen, self._due_then = len(self.choices) - 1, []
            cell.text = stopwatch(at_s)
        return {}

    def _concerns(self, draft: readings.Draft) -> list[Concern]:
        self.run = self.bench.runs.get(self.run.id, self.run)
        if draft.slot in self.run.readings:
            raise Refused(
                f"That reading was just entered elsewhere, so {draft.reading} was not saved."
            )
        return [*readings.review(self.bench, self.run, draft), *self._rivals()]

    def _also_due(self) -> list[str]:
        """The other cylinders that were due when this one was read, and still wait."""
        age_s = self.run.elapsed_s(self.bench.now()) - self.timing.at_s
        return [
            cue.run.cylinder
            for cue in self.bench.cues()
            if cue.run.id != self.run.id
            and cue.call.to_read
            and (cue.seconds or 0) <= _EARLY_S - age_s
        ]

    def _rivals(self) -> Iterator[Concern]:
        """The number may be another cylinder's, even if Space has marked that one since."""
        if due := dict.fromkeys([*self._due_then, *self._also_due()]):
            words = f"This goes to cylinder {self.run.cylinder}; also due: {', '.join(due)}."
            yield Concern(words, _RIVAL, READING, self.timing.slot)

    def _save(self, draft: readings.Draft, concerns: list[Concern], unseen: list[Concern]) -> Run:
        kept = [each for each in concerns if self._answers.get(each)]
        if draft.slot not in self.run.planned_s:  # nothing was due here, so Enter is not enough
            kept = [each for each in kept if each.kind != _RIVAL]
        unseen += [each for each, seen in self._answers.items() if not seen and self._holds(each)]
        unseen += [each for each in concerns if each not in kept]
        return readings.save(self.bench, self.run, draft, kept=kept, unseen=unseen)

"""The sheet in front of the operator, the step it is at, and what each key does to it."""

from collections.abc import Callable

from acquire.bench.bench import Bench
from acquire.bench.message import Message
from acquire.bench.weighing import sheets, typed_mass
from core.doubts import concerns_among
from core.errors import NotSaved, Refused
from core.journal.records import Entry, Record, Source, Value
from core.journal.register import Register
from core.sample.shared_values import SharedValue, shared_values
from core.text.display import span_in_words
from core.worksheets import oven
from core.worksheets.sheet import Impossible, Place
from core.worksheets.stored import StoredSheet
from core.worksheets.tins import DRY, WET
from core.worksheets.worksheet import Step


class SheetCursor:
    def __init__(self, bench: Bench) -> None:
        self.bench = bench
        self.sheets: dict[str, StoredSheet] = {}
        """Those that are open, by id."""
        self.unsaved: Value | None = None
        """A good value for the present step, which could not be written."""
        self.repeating = False
        self._current: str | None = None
        self._chosen: Place | None = None
        self._unloading = False
        self._shared: dict[str, dict[str, SharedValue]] = {}
        self.refresh()

    def refresh(self) -> None:
        self.sheets = {each.id: each for each in sheets.running(self.bench)}
        self._shared.clear()
        if self._current not in self.sheets:
            self.open(None)

    @property
    def current(self) -> StoredSheet | None:
        return self.sheets.get(self._current or "")

    @property
    def step(self) -> Step | None:
        """The step under the cursor."""
        current = self.current
        if current is None:
            return None
        if self._chosen in current.steps:
            return current.steps[self._chosen]
        # While the oven is unloaded, the next thing on the pan belongs to some other sheet.
        return None if self._unloading else current.next_step

    @property
    def at_scanned_tin(self) -> bool:
        """A tin from the oven brought this sheet to the front, and waits for its weighing."""
        return self._unloading and self.wanted is not None and not self.repeating

    @property
    def wanted(self) -> Step | None:
        """The step under the cursor, if a value may go there with no reason given."""
        current, step = self.current, self.step
        filled = current and step and current.sheet.text(*step.place)
        return None if filled and not self.repeating else step

    @property
    def offer(self) -> SharedValue | None:
        """What the sample's other tests have found for the step."""
        current, step = self.current, self.wanted
        if not (current and step and step.shared):
            return None
        if current.id not in self._shared:
            others = self.bench.journal.tests_of(current.record.sample)
            self._shared[current.id] = shared_values(
                each for each in others if each.id != current.id
            )
        return self._shared[current.id].get(step.shared)

    def open(self, sheet_id: str | None, place: Place | None = None) -> None:
        self._current, self._unloading = sheet_id, False
        self.choose(place)

    def choose(self, place: Place | None) -> None:
        self._chosen, self.repeating, self.unsaved = place, False, None

    def find_tin(self, tin_id: str) -> Message:
        """Bring a tin's sheet to the front, at its next dry weighing."""
        found = oven.find_tin(self.sheets.values(), tin_id)
        if found is None:
            typed_mass.refuse_as_an_id(tin_id)
            where = "Esc shows the list" if self.current else "Check its id against the list"
            raise Refused(f"No tin '{tin_id}' is in the oven. {where}.")
        self.open(found.stored.id, found.step.place)
        self._unloading = True
        now = self.bench.now().utc
        words = f"{found.tin.title} holds soil from {found.stored.record.sample.name}."
        if not found.tin.in_oven:
            return Message(f"{words} It has a dry mass already; this will be a further one.", True)
        if now < found.due:
            dried = span_in_words((now - found.since).total_seconds())
            return Message(f"{words} It is not due yet: it has dried for {dried}.", True)
        return Message(words)

    def take_typed(self, text: str) -> Message:
        """A value for the step, or the id of a tin that is back from the oven."""
        current, step = self.current, self.wanted
        if current is None or step is None:
            return self.find_tin(text)
        if step.by == "tin" and not Register(self.bench.journal, sheets.TINS).get(text):
            typed_mass.refuse_as_an_id(text)
        # A scanner may send a tin's id where a mass is due, and an id may be all digits.
        if step.by != "tin" and (current.tins or not text[0].isdigit()):
            if oven.find_tin(self.sheets.values(), text) and (step.oven or not text.isdigit()):
                return self.find_tin(text)
            here = any(tin.id.casefold() == text.casefold() for tin in current.tins)
            if here or Register(self.bench.journal, sheets.TINS).get(text):
                instead = (
                    f"For a number, type {text}.0" if text.isdigit() else "A number is due here"
                )
                raise Refused(f"{text} is the id of a tin. {instead}.")
        return self.store(Value(typed_mass.in_grams(text) if step.by == "balance" else text))

    def store(self, value: Value, reason: str = "") -> Message:
        current, step = self._at_step()
        reason = reason or ("taken again" if self.repeating else "taken after all")
        self.unsaved = None
        try:
            after = sheets.enter(self.bench, current, step, value, reason)
        except NotSaved as error:
            self.unsaved = value
            raise NotSaved(f"{error} Enter tries {value.text} again; Esc drops it.") from error
        except Impossible as error:
            if step.name not in (WET, DRY):
                raise
            earlier = "If the earlier mass is the wrong one, go up to it with ↑ and press Enter."
            raise Impossible(error.place, f"{error} {earlier}") from error
        self._moved_on(after)
        said = f"{after.name_of(step)}: {after.sheet.text(*step.place)} {step.unit}".rstrip()
        if step.by == "tin" and (tare := after.sheet.text("tare_g", step.slot)):
            said += f", tare {tare} g"
        note = after.results.notes.get(step.place, "").strip()
        new = [text for text in after.warnings if text not in current.warnings]
        about_it = (
            (each.name, each.slot) == step.place or each.kind == "penetrations-disagree"
            for each in concerns_among(new)
        )
        if value.source.kind == "typed" and any(about_it):
            new.append("Del takes this entry back.")
        return Message(" ".join([f"{said}, {note}." if note else f"{said}.", *new]), bool(new))

    def notice(self, sheet_id: str, entries: Callable[[Record], list[Entry]]) -> None:
        """Keep with a sheet, open or not, something that was seen about its values."""
        record = self.bench.journal.record(sheet_id)
        if found := entries(record):
            after = self.bench.add(record, found)
            if sheet_id in self.sheets:
                self.sheets[sheet_id] = StoredSheet(after)

    def nothing(self) -> Message:
        _, step = self._at_step()
        if step.nothing is None:
            raise Refused("This step needs a value. / skips it.")
        return self.store(Value(str(step.nothing), Source("key")))

    def skip(self) -> Message:
        current, step = self._at_step()
        if step.extra or current.at(step):
            self.choose(None)
            return Message("Left as it was.")
        self._moved_on(sheets.skip(self.bench, current, step))
        return Message(f"{current.name_of(step)} is skipped. Del brings it back.", True)

    def undo(self) -> Message:
        current = self._sheet()
        after, step = sheets.undo(self.bench, current)
        self._moved_on(after)
        self._chosen = None if after.at(step) else step.place
        return Message(
            f"Undone: {current.name_of(step)}, {current.sheet.values[step.place]}.", True
        )

    def repeat(self) -> Message:
        """Take again the value under the cursor, or else the last one."""
        current, step = self._sheet(), self.step
        if step is None or not current.at(step):
            last = current.last_entry()
            if last is None:
                raise Refused("There is nothing to repeat yet.")
            step = last[0]
        self.choose(step.place)
        self.repeating = True
        was = f"{current.sheet.values[step.place]} {step.unit}".rstrip()
        return Message(f"The next value replaces {was}. Esc keeps it.", True)

    def one_more(self) -> Message:
        """A further portion, drying or tin, for the line under the cursor or the last one."""
        current, step = self._sheet(), self.step
        if not (step and current.at(step)) and (last := current.last_entry()):
            step = last[0]
        onward = list(current.steps.values())[
            list(current.steps).index(step.place) if step else 0 :
        ]
        extra = next((each for each in onward if each.extra and not current.at(each)), None)
        if extra is None:
            raise Refused("There is nothing to add to yet. Weigh the first portion.")
        self.choose(extra.place)
        return Message(f"One more: {current.name_of(extra)}. Esc leaves it out.")

    def finish(self, finished: list[StoredSheet]) -> Message:
        with self.bench.journal.store.writing():
            for each in finished:
                self.bench.end(each.record, "finished")
        self.refresh()
        names = ", ".join(each.record.sample.name for each in finished)
        kinds = ", ".join(dict.fromkeys(each.worksheet.title for each in finished))
        return Message(f"Finished: {names} · {kinds}. The results are under Samples (F4).")

    def _sheet(self) -> StoredSheet:
        if self.current is None:
            raise Refused("No sheet is in front. Choose one with the arrows and Enter.")
        return self.current

    def _at_step(self) -> tuple[StoredSheet, Step]:
        current, step = self._sheet(), self.wanted
        if step is None:
            why = "That line is filled: * takes it again" if self.step else "Nothing is asked for"
            raise Refused(f"{why}.")
        return current, step

    def _moved_on(self, after: StoredSheet) -> None:
        self.sheets[after.id] = after
        self.choose(None)

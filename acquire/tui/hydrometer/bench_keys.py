"""The Bench's keys, and what they do at this moment, for the bottom bar and the headline."""

from dataclasses import replace

from textual.binding import Binding

from acquire.bench.hydrometer.cells import TIME
from acquire.bench.hydrometer.reading_entry import ReadingEntry
from acquire.tui.hydrometer.run_page import RUN_KEYS
from acquire.tui.page import HELP_KEY, QUIT_KEY, key, says
from core.hydrometer.cues import Call, Cue
from core.hydrometer.run import BLANK, READING, TEMPERATURE

BENCH_KEYS = [
    key("space", "onward", "Mark", "Start mixing; set time zero; mark the moment of a reading"),
    *RUN_KEYS,
    key("s", "skip", "Skip", "Skip the next reading", show=False),
    key(
        "escape,slash,divide",
        "cancel",
        "Cancel",
        "Drop what is typed, or else the mark, or take back the mixing (also /)",
        show=False,
    ),
    key(
        "plus,add,tab",
        "next_cylinder",
        "Next cylinder",
        "Bring the next cylinder to the front",
    ),
    key("m", "mix", "Mix", "Mix again, before the first reading", show=False),
    key("f", "finish", "Finish", "Finish the test now", show=False),
    key("a", "abandon", "Abandon", "Abandon the test, with a reason", show=False),
    key("r", "rack", "Rack", "The queue of all cylinders; calendar; calibrations"),
    key("n", "new", "New", "Set up a new test"),
    key("k", "new_rack", "New rack", "Set up several cylinders in one table"),
    key("p", "paper", "Paper sheet", "Enter a test that was read onto paper"),
    key("c", "calibrate", "Calibrate", "Calibrate a hydrometer", show=False),
    HELP_KEY,
    QUIT_KEY,
]
WITH_NO_TEST = ("new", "new_rack", "paper", "calibrate", "app.help", "app.quit")
_LESS_NEEDED = ("working", "details", "new_rack", "paper", "app.help", "app.quit")
_OF_A_READING = ("correct", "void", "working", "move", "uncertainty", "temperatures")
_MAY_BE_OVER_S = 1800  # with so long until the next reading, someone may want to end the test
CELL_NAMES = {READING: "reading", TEMPERATURE: "temperature", BLANK: "blank", TIME: "time"}


def keys_now(
    keys: list[Binding], cue: Cue | None, entry: ReadingEntry | None, cylinders: int
) -> list[Binding]:
    """Those of `keys` that belong in the bottom bar. While a test runs, the first is Space."""
    if cue is None:
        return [says("enter", "Choose"), *keys]
    if entry:
        return _entry_keys(entry)
    idle = [*_OF_A_READING * (not cue.run.started), *["next_cylinder"] * (cylinders < 2)]
    others = [each for each in keys[1:] if each.action not in idle]
    space = replace(keys[0], description=space_words(cue))
    first = says("enter", "Finish the test") if cue.call is Call.COMPLETE else space
    if cue.call is Call.WAIT and cue.run.readings and (cue.seconds or 0) > _MAY_BE_OVER_S:
        finish = [replace(each, show=True) for each in others if each.action == "finish"]
        others = [*others[:1], *finish, *others[1:]]
    # Those that do not fit are left out from the end.
    return [first, *sorted(others, key=lambda each: each.action in _LESS_NEEDED)]


def space_words(cue: Cue) -> str:
    if cue.call.to_mix or cue.call is Call.SOAKING:
        return "Start mixing"
    if not cue.run.started:
        return "Start the clock"
    if cue.call in (Call.WAIT, Call.COMPLETE):
        return "Extra reading"
    return "Mark again" if cue.call is Call.MARKED else "Mark the moment"


def entry_headline(entry: ReadingEntry | None, cue: Cue) -> str:
    """What the cell under the cursor wants. A call to another reading keeps the headline."""
    if entry is None or (cue.call.to_read and cue.line and cue.line.slot != entry.timing.slot):
        return ""
    verb = "Check" if entry.asked or entry.suggested or entry.cursor == TIME else "Type"
    return f"{verb} the {CELL_NAMES[entry.cursor]}."


def _entry_keys(entry: ReadingEntry) -> list[Binding]:
    others = (cell for name, cell in entry.cells.items() if name != entry.cursor)
    enter = "Save" if all(cell.done for cell in others) else "Next cell"
    return [
        says("enter", "Keep it" if entry.asked else enter),
        says("left", "Cell before"),
        says("escape", "Drop this reading"),
    ]

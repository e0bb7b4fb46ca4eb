"""A table that is filled in cell by cell, with a button under it."""

from collections.abc import Sequence
from dataclasses import dataclass

from textual import events
from textual.app import ComposeResult
from textual.content import Content

from acquire.bench.question import AskedAt
from acquire.bench.sound.sounds import Sound
from acquire.tui.page import HELP_KEY, Page, key
from acquire.tui.widgets.field import character
from acquire.tui.widgets.rows import Rows
from acquire.tui.widgets.text import Text
from core.doubts import Concern

_ACROSS = {"left": -1, "shift+tab": -1, "right": 1, "tab": 1}


@dataclass(frozen=True)
class Column:
    name: str
    label: str
    cells: int


class GridPage(Page):
    """Every key is taken in order, so that a burst from a keypad cannot land in another cell."""

    KEYS = [
        key("enter", "enter", "Next", "Take the cell, and go to the next that needs a value"),
        key("↑↓←→", "", "Move", "Go to another cell. Typing replaces what is in it"),
        HELP_KEY,
        key("escape", "back", "Back", "Go back"),
    ]
    AUTO_FOCUS = ""

    def __init__(self, title: str, columns: Sequence[Column], notes: str, button: str) -> None:
        super().__init__()
        self.columns, self._notes, self._button = columns, notes, button
        self.about, self._rows = Text(title, id="about"), Rows()
        self.unsaved_work = " · ".join(title.split(" · ")[:2])
        self.table: list[dict[str, str]] = []
        self.row, self.column = 0, columns[0].name
        """On the button, `row` is the length of the table."""
        self.selected = True
        """The next key replaces what is in the cell."""
        self.kept: set[Concern] = set()
        """The doubts that the user has had time to read, and has confirmed."""
        self._asked: tuple[Sequence[Concern], AskedAt] | None = None
        self._passed: set[Concern] = set()

    def body(self) -> ComposeResult:
        labels = "".join(f" {each.label:<{each.cells}} " for each in self.columns)
        yield self.about
        yield Text(f"{labels} {self._notes}", classes="heading")
        yield self._rows
        yield from self.under_table()
        yield self.message

    def under_table(self) -> ComposeResult:
        yield from ()

    @property
    def on_button(self) -> bool:
        return self.row == len(self.table)

    @property
    def text(self) -> str:
        return "" if self.on_button else self.table[self.row][self.column].strip()

    def note(self, row: int) -> str:
        """What stands at the end of a row."""
        raise NotImplementedError

    def action_enter(self) -> None:
        raise NotImplementedError

    def arrived(self) -> None:
        """Called when the cursor has come to a cell, to say what it wants."""

    def leaving_row(self) -> bool:
        """Whether an arrow may take the cursor off its row."""
        return True

    def may_go(self, arrow: str) -> bool:
        return self.leaving_row()

    def put(self, text: str) -> None:
        """Change the cell under the cursor."""
        self.table[self.row][self.column], self.selected, self._asked = text, False, None

    def go(self, row: int, column: str = "") -> None:
        self.row, self.column = min(max(row, 0), len(self.table)), column or self.column
        self.selected, self._asked = True, None
        self.arrived()

    def confirmed(self, concerns: Sequence[Concern], column: str) -> bool:
        """True if nothing is doubtful, or if this is the Enter that answers the question."""
        if self._asked:
            asked, at = self._asked
            self._passed |= set(asked)
            self.kept |= set(asked) if at.could_be_read else set()
        if not (new := [each for each in concerns if each not in self._passed]):
            return True
        self.go(self.row, new[0].name if new[0].name in self.table[self.row] else column)
        self._asked = [each for each in new if each.name == new[0].name], AskedAt(self.bench.clock)
        words = " ".join(self._asked[0])
        above = " ↑ goes to the row above." * bool(self.row)
        self.say(f"{words}\nEnter keeps {self.text or 'it'}, or type it again.{above}", "ask")
        self.sound(Sound.QUESTION)
        return False

    def ask_again(self, concerns: Sequence[Concern], column: str) -> None:
        self._passed, self._asked = self._passed - set(concerns), None
        self.confirmed(concerns, column)

    @property
    def asking(self) -> bool:
        return self._asked is not None

    def take_key(self, event: events.Key) -> bool:
        names = [each.name for each in self.columns]
        if event.key == "enter":
            self.action_enter()
        elif event.key in ("up", "down"):
            if self.on_button or self.may_go(event.key):
                self.go(self.row + (1 if event.key == "down" else -1))
        elif event.key in _ACROSS:
            self.go(self.row, names[(names.index(self.column) + _ACROSS[event.key]) % len(names)])
        elif self.on_button or event.key == "question_mark":
            return False
        elif event.key in ("backspace", "delete"):
            whole = self.selected or event.key == "delete"
            self.put("" if whole else self.table[self.row][self.column][:-1])
        else:
            return self.take_paste(character(event))
        return True

    def take_paste(self, text: str) -> bool:
        if self.on_button or not text:
            return False
        if text.strip() or not self.selected:  # a stray Space must not wipe a cell
            text = "".join(each if each.isprintable() else " " for each in text)
            self.put(self.table[self.row][self.column] * (not self.selected) + text)
        return True

    def tick(self) -> None:
        rows = {str(at): self._drawn(at) for at in range(len(self.table))}
        button = Content.styled(f" {self._button} ", "bold reverse" if self.on_button else "bold")
        self._rows.show(rows | {str(len(rows)): Content.assemble("[", button, "]")})
        if self._rows.current != str(self.row):
            self._rows.point_at(str(self.row))

    def on_option_list_option_selected(self) -> None:
        with self.reporting():
            if self.on_button or self.leaving_row():
                self.go(int(self._rows.current or 0))
                if self.on_button:
                    self.action_enter()

    def _drawn(self, row: int) -> Content:
        cells = []
        for each in self.columns:
            here = (row, each.name) == (self.row, self.column)
            text = self.table[row][each.name]
            text += "_" * (here and not (self.selected and text))
            text = text if len(text) <= each.cells else "…" + text[1 - each.cells :]
            cell = Content.styled(text, "reverse" if here and self.selected else "")
            frame = "[]" if here else "  "  # so that the cursor shows without colour
            cells += [Content(frame[0]), cell.truncate(each.cells, pad=True), Content(frame[1])]
        return Content.assemble(*cells, f" {self.note(row)}")

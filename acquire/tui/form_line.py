"""One line of a form: its label, its field, its hint, and its list of options."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from rich.cells import cell_len
from textual import events
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, VerticalGroup
from textual.widgets.input import Selection

from acquire.tui.options import Choices, Options
from acquire.tui.page import says
from acquire.tui.widgets.field import Field
from acquire.tui.widgets.option_list import OptionLines
from acquire.tui.widgets.text import Text
from core.errors import Refused

_HINT_CELLS, _FIELD_CELLS, _FRAME_CELLS = 29, 60, 7  # as in form.tcss
_NUMBER = r"[0-9]+(?:[.,][0-9]+)?"


@dataclass(frozen=True)
class Ask:
    name: str
    label: str
    value: str = ""
    hint: str = ""
    empty: str = ""
    """What leaving it empty means."""
    options: Options | None = None
    guide: str = ""
    """A longer explanation, shown under the line while the cursor is on it."""


class FormLine(VerticalGroup):
    def __init__(self, ask: Ask) -> None:
        super().__init__()
        self.ask, self.label = ask, Text(ask.label, classes="label")
        self.field = Field(ask.value, placeholder=ask.empty)
        self.hint = Text(ask.hint, classes="hint")
        self.list = OptionLines(ask.options) if ask.options else None
        self._sign = Text("▾" if ask.options and ask.options.chooses else "", classes="sign")
        self.guide, self._guide = ask.guide, Text(classes="guide")
        self._guide.display = False
        self._queried = ask.value
        self.typed_in = False
        self._label_cells = 0
        self._browsing = False
        """The user has typed in the list or moved in it, so that Esc means the list."""

    def compose(self) -> ComposeResult:
        yield Horizontal(self.label, self.field, self._sign, self.hint, classes="ask-line")
        yield self._guide
        if self.list:
            yield self.list

    def fit(self, label_cells: int, width: int, *, current: bool) -> None:
        """A long value takes the hint's room. A hint that does not fit goes under its line."""
        if label_cells != self._label_cells:
            self.label.styles.width = self._label_cells = label_cells
        room = min(width - label_cells - _HINT_CELLS - _FRAME_CELLS, _FIELD_CELLS)
        self.hint.display = cell_len(self.field.value or self.field.placeholder) < room
        hint_cells = width - label_cells - room - _FRAME_CELLS
        lost = not self.hint.display or cell_len(self.hint.plain) > hint_cells
        words = (self.guide or self.hint.plain * lost) * current
        if words != self._guide.plain:
            self._guide.show(words)
            self._guide.display = bool(words)
            if words:
                self.call_after_refresh(self.scroll_visible, animate=False)

    def keys(self) -> list[Binding]:
        """For the bottom bar, if its list changes what the keys do."""
        if self.closed_choice:
            return [says("enter", "Show the choices"), says("↑↓", "Another line")]
        if not (self.list and self.listing):
            return []
        taken = "Next" if self.list.pointed is None else "Take this one"
        return [says("enter", taken), says("↑↓", "Choose in the list"), says("tab", "Line below")]

    @property
    def text(self) -> str:
        return self.field.value.strip()

    @property
    def listing(self) -> bool:
        return bool(self.list and self.list.display)

    @property
    def offered(self) -> bool:
        """Its value is selected whole, so that typing replaces it."""
        return bool(self.text) and self.field.selected_text == self.field.value

    @property
    def closed_choice(self) -> bool:
        """A list that the arrows have come to, and that Enter will open."""
        choice = self.list and isinstance(self.list.options, Choices)
        return bool(choice and not self.listing and self.field.selected_text == self.field.value)

    def set_current(self, current: bool) -> None:
        self.label.set_class(current, "asked")
        self._browsing = False
        if not current:
            self.field.cursor_position = 0  # left at its end, "1 2 4 …" would read "2 4 …"
            self.close_list()
        elif self.list and (self.list.options.chooses or not self.text):
            self._open(typed=False)

    def _open(self, *, typed: bool) -> None:
        if self.list:
            self.list.open(self.text, typed=typed)
            self.call_after_refresh(self.scroll_visible, animate=False)

    def close_list(self) -> None:
        if self.list:
            self.list.close()

    def take_key(self, event: events.Key) -> bool:
        if self.list and self.listing and event.key in ("up", "down"):
            self._browsing = True
            return self.list.move(1 if event.key == "down" else -1)
        chooses = self.list and self.list.options.chooses
        if event.key == "backspace" and self.offered and self.text[0].isalpha() and not chooses:
            # A name loses its last letter. A number goes whole, or the next would be joined to it.
            self.field.action_end()
        if event.key == "escape" and self.listing and self._browsing:
            self._browsing = False
            self.close_list()
        elif event.key == "space" and self.closed_choice:
            self._browsing = True
            self._open(typed=False)
        elif self.field.type_key(event):
            self._browsing = self.typed_in = True
            self._open(typed=True)
        else:
            return False
        return True

    def paste(self, text: str) -> None:
        self.field.replace(text, *self.field.selection)
        self.typed_in = True
        self._open(typed=True)

    def enter(self) -> bool:
        """Take the option that is pointed at. Returns whether Enter may go on to the next line."""
        if self.closed_choice:
            self._browsing = True
            self._open(typed=False)
            return not self.listing
        if self.list and (option := self.list.pointed) is not None:
            self.field.value = self._queried = option
            self.field.cursor_position = len(option)
            if self.list.options.leads_on(option):
                self._open(typed=True)
                return False
        self.settle()
        return True

    def settle(self) -> None:
        """Write a choice out in full, and refuse what is not one."""
        if not self.list or not isinstance(choices := self.list.options, Choices):
            return
        if not self.text and self.ask.empty:
            return
        if (meant := choices.meant_by(self.text)) is not None:
            self.field.value = meant
        elif choices.fixed:
            self.field.select_all()
            self._open(typed=False)
            given = f"'{self.text}' is not on the list. " * bool(self.text)
            raise Refused(f"{given}Choose one with ↓ and Enter.")

    def select_refused(self, refusal: str) -> None:
        """One value is typed again whole. In a list of pairs, only the value that is named."""
        if not re.search(r"[ =]", self.text):
            self.field.select_all()
        elif named := re.search(_NUMBER, refusal):
            pairs = list(re.finditer(rf"({_NUMBER})\s*=\s*({_NUMBER})", self.field.value))
            meant = [p for side in (2, 1) for p in pairs if _same(p[side], named[0])]
            if meant and "must be pairs" not in refusal:
                self.field.selection = Selection(*meant[0].span(2))

    def name_to_query(self) -> str:
        """Its text, the first time that it is asked for."""
        text, self._queried = self.text * (self.text != self._queried), self.text
        return text

    def offer_known(self, name: str) -> None:
        if self.list:
            self.list.offer(name, self.list.options.matching(name).get(name, ""))


def _same(first: str, second: str) -> bool:
    return float(first.replace(",", ".")) == float(second.replace(",", "."))


def line_meant(refusal: str, lines: Sequence[FormLine]) -> FormLine | None:
    """The line that a refusal is about: it quotes that line's value, or names the line first."""
    quoted = [line for line in lines if line.text and f"'{line.text}'" in refusal]
    named = [
        (found.start(), -len(found[0]), at)
        for at, line in enumerate(quoted or lines)
        for words in (line.label.plain.partition(",")[0], line.ask.name.replace("_", " "))
        if len(words) > 1 and words not in ("at", "to")
        if (found := re.search(rf"\b{re.escape(words)}\b", refusal, re.IGNORECASE))
    ]
    return (quoted or lines)[min(named)[2]] if named else next(iter(quoted), None)

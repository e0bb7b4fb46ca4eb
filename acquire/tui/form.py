"""A form that is filled from top to bottom with Enter."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from textual import events
from textual.app import ComposeResult
from textual.containers import VerticalGroup, VerticalScroll
from textual.content import Content
from textual.widget import Widget
from textual.widgets import Button

from acquire.bench.question import AskedAt
from acquire.bench.sound.sounds import Sound
from acquire.files.paths import typed_path
from acquire.tui.form_line import Ask, FormLine, line_meant
from acquire.tui.page import BACK_KEY, HELP_KEY, Page, key, says
from acquire.tui.widgets.field import Field
from acquire.tui.widgets.text import Text
from core.doubts import Concern, concerns_among
from core.errors import Refused

__all__ = ["REASON", "Ask", "Form"]

_LINES_WORTH_A_WARNING = 3
_NOT_SAVED = "This form is not saved. Esc again drops what you have typed; or go on with it."
_REASONS = {"1": "typing slip", "2": "misread", "3": "wrong time"}
REASON = Ask(
    "reason",
    "Reason",
    guide="Type why. For short: 1 means a typing slip, 2 misread, and 3 a wrong time.",
)


class Form(Page):
    """Enter leads through `asks` to the button. `more` stands below it, for those who want it."""

    KEYS = [
        key("enter", "onward", "Next", "Go to the next line; on the button, save"),
        key("down,tab", "move(1)", "Line below", "Go down a line"),
        key("up,shift+tab", "move(-1)", "Line above", "Go up a line"),
        HELP_KEY,
        BACK_KEY,
    ]
    AUTO_FOCUS = "Field"
    SAVED = ""
    """What the page below says once this form has saved."""
    FOLDED = ""
    """What `more` holds, if it is to stay out of sight until the cursor goes there."""

    def __init__(
        self, title: str, button: str, asks: Sequence[Ask], more: Sequence[Ask] = ()
    ) -> None:
        super().__init__()
        self._title, self._asks, self._more = title, asks, more
        self.unsaved_work = title
        self.form_lines = {ask.name: FormLine(ask) for ask in (*asks, *more)}
        self.fields = {name: line.field for name, line in self.form_lines.items()}
        self.hints = {name: line.hint for name, line in self.form_lines.items()}
        self._button = Button(button, compact=True)
        self._order: list[Widget] = [*self.fields.values()]
        self._order.insert(len(asks), self._button)
        self._below = VerticalGroup(*(self.form_lines[ask.name] for ask in more))
        self._fold = Text(f"↓ More: {self.FOLDED}", classes="fold")
        self._below.display, self._fold.display = not self.FOLDED, bool(self.FOLDED)
        self.visited: set[str] = set()
        """The lines that the cursor has been on."""
        self._arrived: Widget | None = None
        self._doubted: dict[str, str] | None = None
        self._doubted_line: tuple[FormLine, Widget | None] | None = None
        """With the place from which ↑ goes straight to it."""
        self._mending: Widget | None = None
        """The doubted field that ↑ went back to from the button, to which Enter then returns."""
        self._warned_of_leaving = False
        self._asked_at: AskedAt | None = None
        self.kept: list[Concern] = []
        """The doubts that the user has had time to read, and has confirmed."""

    def body(self) -> ComposeResult:
        self._fit_lines(None)  # now, so that the page is laid out once
        with VerticalScroll(classes="titled fill", can_focus=False) as box:
            box.border_title = Content(self._title)
            yield from (self.form_lines[ask.name] for ask in self._asks)
            yield self._button
            yield self._fold
            yield self._below
        yield self.message

    def repaint(self) -> None:
        super().repaint()
        here = self._follow_focus()
        self._fit_lines(here)
        enter, down, up = (says("enter", "Next"), *Form.KEYS[1:3])
        keys = [enter, down, up] if here else [says("enter", str(self._button.label)), down, up]
        if not self._button.display:
            keys = [says("enter", str(self._button.label))]
        if here and here.offered:
            keys.append(says("right", "Edit the value"))
        own = [each for each in self.KEYS if each not in Form.KEYS[:3]]
        self.show_keys([*((here and here.keys()) or keys), *own])

    def _fit_lines(self, here: FormLine | None) -> None:
        shown = [line for line in self.form_lines.values() if line.display]
        label_cells = max([17, *(len(line.label.plain) for line in shown)]) + 2
        for line in shown:
            line.fit(label_cells, self.app.size.width, current=line is here)

    def unfold(self) -> None:
        self._below.display, self._fold.display = True, False

    @property
    def values(self) -> dict[str, str]:
        """Of every line, hidden ones too."""
        return {name: field.value.strip() for name, field in self.fields.items()}

    @property
    def current_line(self) -> FormLine | None:
        """The one that the cursor is on."""
        return next((each for each in self.form_lines.values() if each.field is self.focused), None)

    def show_line(self, name: str, shown: bool) -> None:
        """Enter and the arrows pass over a hidden line."""
        self.form_lines[name].display = shown

    @contextmanager
    def about(self, name: str) -> Iterator[None]:
        """A refusal inside it puts the cursor on this line."""
        try:
            yield
        except Refused:
            self.focus_on(self.fields[name])
            raise

    def path(self, name: str) -> Path:
        with self.about(name):
            return typed_path(self.values[name])

    def reason(self) -> str:
        given = self.values[REASON.name]
        if not given:
            self.focus_on(self.fields[REASON.name])
            raise Refused("Give a reason: it stays in the history beside the original.")
        return _REASONS.get(given, given)

    def leaving(self, name: str) -> None:
        """Called on Enter in a field. A refusal keeps the user there."""

    def left(self, name: str) -> None:
        """Called when an arrow leaves a line whose choice has been made."""

    def remark_on(self, name: str) -> str:
        """What is doubtful about a line by itself. It is told at once, and asked on saving."""
        return ""

    def stops_at(self, name: str) -> bool:
        """Whether Enter stops at this line. The arrows always do."""
        return True

    def save(self) -> bool:
        """Act on the values, and return whether the form may close."""
        raise NotImplementedError

    @property
    def question_was_read(self) -> bool:
        return bool(self._asked_at and self._asked_at.could_be_read)

    def confirmed(self, doubts: Sequence[str], enter: str = "keeps it") -> bool:
        """True if there are no doubts, or the user saw them and saved the same values again."""
        if not doubts or self._doubted == self.values:
            self.kept = concerns_among(doubts) if self.question_was_read else []
            return True
        self._doubted, self._asked_at = self.values, AskedAt(self.bench.clock)
        shown = {name: line for name, line in self.form_lines.items() if line.display}
        named = (shown[each.name] for each in concerns_among(doubts) if each.name in shown)
        line = next(named, None) or line_meant(doubts[0], [*shown.values()])
        self._doubted_line = (line, self._button) if line else None
        self.say(f"{' '.join(doubts)} Enter {enter}; ↑ goes back to change it.", "ask")
        self.sound(Sound.QUESTION)
        return False

    def take_key(self, event: events.Key) -> bool:
        line = self._follow_focus()
        typing = line and line.field.selected_text != line.field.value
        if event.key == "question_mark" and not typing:
            self.app.call_later(self.soilbench.action_help)
            return True
        warned, self._warned_of_leaving = self._warned_of_leaving, False
        if line.take_key(event) if line else super().take_key(event):
            return True
        if event.key == "escape" and not warned and self.warns_of_leaving:
            self._warned_of_leaving = True
            self.ask(_NOT_SAVED)
            return True
        if warned and self.message.plain == _NOT_SAVED:
            self.say()
        return False

    @property
    def warns_of_leaving(self) -> bool:
        """So much has been typed that one stray Esc must not drop it."""
        typed = [line for line in self.form_lines.values() if line.typed_in and line.text]
        return len(typed) >= _LINES_WORTH_A_WARNING

    def take_paste(self, text: str) -> bool:
        if line := self._follow_focus():
            line.paste(text)
        return line is not None

    def on_descendant_focus(self) -> None:
        self._follow_focus()

    def _follow_focus(self) -> FormLine | None:
        """Textual tells of a change of focus later, and a burst of keys must not wait for it."""
        here = self.current_line
        if self._arrived is not self.focused:
            self._arrived = self.focused
            for line in self.form_lines.values():
                line.set_current(line is here)
            self.visited |= {here.ask.name} if here else set()
        return here

    def focus_on(self, widget: Widget) -> None:
        if any(widget is self.fields[ask.name] for ask in self._more):
            self.unfold()
        self.set_focus(widget)
        if isinstance(widget, Field):
            widget.select_on_focus = False  # that happens later, and would select new typing
            widget.select_all()
        self._follow_focus()

    def _in_view(self) -> list[Widget]:
        hidden = [line.field for line in self.form_lines.values() if not line.display]
        shown = (each for each in self._order if each.display)
        return [each for each in shown if each not in hidden or each is self.focused]

    def _go_by(self, by: int) -> None:
        order = self._in_view()
        at = order.index(self.focused) if self.focused in order else 0
        self.focus_on(order[(at + by) % len(order)])

    def action_move(self, by: int) -> None:
        doubted, self._doubted_line = self._doubted_line, None
        if by < 0 and doubted and self.focused is doubted[1]:
            self._mending = doubted[0].field if self.focused is self._button else None
            self.focus_on(doubted[0].field)
            return
        if (line := self.current_line) and line.ask.options and line.ask.options.fixed:
            with suppress(Refused):  # it is refused when the form is saved
                line.settle()
                self.left(line.ask.name)
        self._go_by(by)
        if line := self.current_line:  # or the next arrow would go into its list
            line.close_list()

    def action_take_option(self, index: int) -> None:
        if (line := self.current_line) and line.list:
            line.list.point_at(index)
            self.action_onward()

    def action_onward(self) -> None:
        if self.focused is self._button:
            self.on_button_pressed()
            return
        if line := self._follow_focus():
            if not line.enter() or self._queried(line):
                return
            try:
                self.leaving(line.ask.name)
            except Refused as refusal:
                line.select_refused(str(refusal))
                raise
        self.say()
        self.go_on()
        if line and (remark := self.remark_on(line.ask.name)):
            self._doubted_line = line, self.focused
            self.ask(f"{remark} ↑ goes back to change it.")

    def go_on(self) -> None:
        """To the next line that Enter stops at, or else to the button."""
        mending, self._mending = self._mending, None
        if mending and self.focused is mending:
            self.focus_on(self._button)
            return
        order = self._in_view()
        passed = [field for name, field in self.fields.items() if not self.stops_at(name)]
        after = order[order.index(self.focused) + 1 :] if self.focused in order else order
        self.focus_on(next((each for each in after if each not in passed), self._button))

    def _queried(self, line: FormLine) -> bool:
        """Ask once about a new name that is odd, or very like an old one."""
        if not (text := line.name_to_query()) or not (options := line.ask.options):
            return False
        if question := options.question_about(text):
            self.focus_on(line.field)
            self.ask(question)
            return True
        if not (known := options.alike(text)):
            return False
        self.focus_on(line.field)
        line.offer_known(known)
        self.say(
            f"{known} is already known, and {line.field.value.strip()} is a new name. Press ↓ "
            f"and Enter to use {known}, or Enter to keep the new name.",
            "ask",
        )
        self.sound(Sound.QUESTION)
        return True

    def on_button_pressed(self) -> None:
        with self.reporting():
            if self._checked_and_saved():
                if self.SAVED:
                    self.tell_below(self.SAVED)
                    self.sound(Sound.STORED)
                self.action_back()

    def _checked_and_saved(self) -> bool:
        shown = [line for line in self.form_lines.values() if line.display]
        before = self.focused
        try:
            for line in shown:
                with self.about(line.ask.name):
                    line.settle()
                    if self._queried(line):
                        return False
            return self.save()
        except Refused as refusal:
            if self.focused is before and (meant := line_meant(str(refusal), shown)):
                self.focus_on(meant.field)
            raise

"""What every screen shares: the top bar with its cues, a line for messages, and the keys."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property
from inspect import cleandoc
from typing import cast

from rich.cells import cell_len
from textual import events
from textual.app import ComposeResult
from textual.binding import Binding
from textual.content import Content
from textual.screen import Screen

from acquire.bench.bench import Bench
from acquire.bench.sound.sounds import Sound
from acquire.tui.cut_off import cut_off_lines
from acquire.tui.host import Host
from acquire.tui.key_bar import KeyBar, key_name
from acquire.tui.widgets.field import Field, character
from acquire.tui.widgets.text import Text
from acquire.tui.widgets.top_bar import TopBar
from core.errors import SoilbenchError

WIDE_CELLS = 130
"""From this width on, a page has the class -wide."""
_TONES = ("good", "ask", "bad")


def key(keys: str, action: str, label: str, tooltip: str, *, show: bool = True) -> Binding:
    """A key of a page. Its label goes in the bottom bar if shown, and its tooltip in the help."""
    return Binding(keys, action, label, show=show, priority=True, id=action, tooltip=tooltip)


def says(keys: str, label: str) -> Binding:
    """For the bottom bar alone: what a key that the page takes by itself does now."""
    return Binding(keys, "", label)


HELP_KEY = key("question_mark", "app.help", "Help", "Explain this screen")
QUIT_KEY = key("q", "app.quit", "Quit", "Leave Soilbench; running tests go on")
BACK_KEY = key("escape", "back", "Back", "Go back")
_EVERYWHERE = {
    "ctrl+p": "Find any action, sample or running test",
    "F8": "List the open doubts",
    "F9": "Settings: the standards, the operators, the colours and the sounds",
}


class Page(Screen[None]):
    HELP = ""
    KEYS: list[Binding] = []
    """Becomes BINDINGS, in the order of the bottom bar."""
    live = True
    """It shows something that changes faster than once a second."""
    last = False
    """No other tab may be opened from it."""
    unsaved_work = ""
    """The name of what is being typed here, if it is lost when the page is left."""

    def __init_subclass__(cls) -> None:
        # Not inherited, or a key that a page leaves out would still do what its parent's does.
        cls.BINDINGS = [*cls.KEYS, *Screen.BINDINGS]
        super().__init_subclass__(inherit_bindings=False)

    def __init__(self) -> None:
        super().__init__()
        self.ready = False
        self.message = Text(id="message")
        self._top_bar, self._key_bar = TopBar(), KeyBar()
        self._version: int | None = None
        self._theme = ""

    @property
    def soilbench(self) -> Host:
        return cast(Host, self.app)

    @cached_property
    def bench(self) -> Bench:
        """The one it was opened on, so that a training page can never reach the laboratory's."""
        return self.soilbench.bench

    @property
    def attending(self) -> bool:
        """The user is in the middle of something, so simulated time should not skip."""
        return True

    def compose(self) -> ComposeResult:
        self._theme = self.app.theme
        yield self._top_bar
        yield from self.body()
        self.show_keys(self.KEYS)
        yield self._key_bar

    def show_keys(self, keys: Iterable[Binding]) -> None:
        self._key_bar.show_keys(keys)

    def body(self) -> ComposeResult:
        """The page's own widgets, `self.message` among them."""
        yield self.message

    def on_mount(self) -> None:
        self.ready = self.bench is not None  # which also ties it to its bench

    def on_screen_resume(self, event: events.ScreenResume) -> None:
        # To style and draw the whole page again is slow, and only a new theme calls for it.
        event.refresh_styles, self._theme = self.app.theme != self._theme, self.app.theme
        self.soilbench.tick(after_key=True)

    def repaint(self) -> None:
        if self._version != self.bench.version:
            self._version = self.bench.version
            with self.reporting():
                self.record_changed()
        self.tick()
        self._top_bar.show(self.soilbench, self.shown_run_id(), self.last)

    def record_changed(self) -> None:
        """Called at first, and whenever anything has been written since the last call."""

    def tick(self) -> None:
        """Called after each key, and as time passes, while the page is on top."""

    def shown_run_id(self) -> str | None:
        """The test whose cue this page shows by itself."""
        return None

    def take_key(self, event: events.Key) -> bool:
        """Handle a key at once, ahead of any binding. Returns whether it was taken."""
        return isinstance(self.focused, Field) and self.focused.type_key(event)

    def take_paste(self, text: str) -> bool:
        """As `take_key`, for the first line of what is pasted."""
        if isinstance(field := self.focused, Field):
            field.replace(text, *field.selection)
        return isinstance(field, Field)

    def say(self, text: str | Content = "", tone: str = "") -> None:
        message, lines = self.message, str(text).split("\n")
        # It keeps two lines free, and most messages fit them.
        fits = (
            len(lines) <= message.size.height == 2
            and max(map(cell_len, lines)) <= message.size.width
        )
        # Good news is coloured by its text, since to restyle the widget would delay each "Saved".
        words = Content(text) if isinstance(text, str) else text
        good = tone == "good"
        message.show(words.stylize_before("$text-success") if good else words, same_size=fits)
        for each in _TONES:
            message.set_class(each == tone, each, update=each != "good")

    def complain(self, text: str) -> None:
        self.say(text, "bad")
        self.sound(Sound.REFUSED)

    def ask(self, text: str) -> None:
        self.say(text, "ask")
        self.sound(Sound.QUESTION)

    def sound(self, sound: Sound) -> None:
        self.soilbench.sounder.make(sound)

    def tell_below(self, text: str) -> None:
        """Leave good news on the page that this one lies over."""
        for below in self.app.screen_stack[-2:-1]:
            if isinstance(below, Page):
                below.say(text, "good")

    @contextmanager
    def reporting(self) -> Iterator[None]:
        try:
            yield
        except SoilbenchError as error:
            self.complain(str(error))

    def help_now(self) -> str:
        return self.HELP

    def help_text(self) -> list[str]:
        parts = cleandoc(self.help_now()).split("\n\n")
        paragraphs = [" ".join(part.split()) for part in parts]
        keys = [f"{key_name(each):>7}  {each.tooltip}" for each in self.keys_that_act()]
        keys += [f"{name:>7}  {words}" for name, words in _EVERYWHERE.items()]
        cut = cut_off_lines(self)
        in_full = ["In full, what the page had no room for:", *cut, ""] * bool(cut)
        return [*in_full, "\n\n".join(paragraphs), "", *keys]

    def keys_that_act(self) -> list[Binding]:
        """For the help and the palette: the keys that can do something now."""
        return self.KEYS

    def say_unused(self, event: events.Key) -> None:
        """For a key that the page did not take. A question or a refusal is left standing."""
        typed = character(event)
        waiting = self.message.has_class("ask") or self.message.has_class("bad")
        if not typed or waiting or event.key in self.active_bindings:
            return
        if typed.isspace():
            bench = " For a cylinder, press F2 first." * bool(self.soilbench.cues)
            self.say(f"Space does nothing on this page.{bench}")
        else:
            caps = " Is Caps Lock on?" * typed.isupper()
            self.say(f"The key {typed} does nothing on this page.{caps} Press ? to see the keys.")

    def action_back(self) -> None:
        if self.app.screen is self:
            self.app.pop_screen()

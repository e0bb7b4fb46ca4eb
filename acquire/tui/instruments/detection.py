"""Finding out what is on one port."""

from collections.abc import Callable
from dataclasses import replace

from textual import events
from textual.app import ComposeResult
from textual.content import Content
from textual.widgets import OptionList

from acquire.bench.instruments.detection import Search
from acquire.bench.instruments.in_words import raw_bytes
from acquire.tui.form import Ask, Form
from acquire.tui.instruments.edit import InstrumentForm, free_name
from acquire.tui.instruments.lines import LinesPage
from acquire.tui.page import BACK_KEY, HELP_KEY, Page, key
from acquire.tui.text_page import Question
from acquire.tui.widgets.rows import Rows
from acquire.tui.widgets.text import Text
from core.errors import Refused
from core.text import typed
from drivers import detect, learning
from drivers.connection import Connection
from drivers.every_protocol import MODELS, PROTOCOLS
from drivers.link import Link
from drivers.protocols import MAKES
from drivers.recognise import frames_of

_CONSENT = [
    "Soilbench will send short queries on this port only, at the usual baud rates.",
    "None of them tares, calibrates or resets a make that it knows.",
    "",
    "Go on only if a balance or a thermometer is on this port.",
    "Do not ask a Shimadzu balance: a command that it does not know can change its settings.",
]


class PortForm(Form):
    HELP = "Type the name of a port, or a pyserial URL such as socket://HOST:PORT."

    def __init__(self, saved: Callable[[Link], None]) -> None:
        ask = Ask("port", "Port", hint="COM3, /dev/ttyUSB0 or a URL")
        super().__init__("New instrument", "Listen there", [ask])
        self._saved = saved

    def save(self) -> bool:
        if not (port := typed.label(self.values["port"], "The port")):
            raise Refused("Type the port first.")
        self.app.switch_screen(DetectionPage(port, self._saved))
        return False


class DetectionPage(Page):
    HELP = """Soilbench listens on this port, and sends nothing unless you let it ask. Press the
    balance's PRINT key. If what comes is garbled, it tries the next baud rate: press PRINT again.

    Some makes send the very same lines. Then all are listed, and you choose."""
    KEYS = [
        key("enter", "choose", "Choose", "Take the protocol under the cursor"),
        key("a", "ask", "Ask it", "Send harmless queries, after you agree"),
        key("p", "point", "Point", "For any other make: point at the number in its lines"),
        key("r", "listen", "Listen", "Begin again, sending nothing"),
        key("m", "by_hand", "Makes", "List every protocol, and choose yourself"),
        BACK_KEY,
        HELP_KEY,
    ]

    def __init__(self, port: str, saved: Callable[[Link], None]) -> None:
        super().__init__()
        self._port, self._saved = port, saved
        self._state, self._rows = Text(id="detection", classes="titled"), Rows()
        self._state.border_title = Content(port)
        self._search: Search | None = None
        self._asking = self._by_hand = False
        self._choices: tuple[Connection, ...] = ()

    def body(self) -> ComposeResult:
        yield self._state
        yield self._rows
        yield self.message

    def on_mount(self) -> None:
        self.action_listen()

    def on_unmount(self) -> None:
        if self._search:
            self._search.stop()

    def take_key(self, event: events.Key) -> bool:
        return self._rows.move(event.key)

    def tick(self) -> None:
        if not (search := self._search):
            return
        running, progress = search.running, search.progress or detect.Progress(detect.LINES[0])
        if not self._by_hand:
            self._choices = progress.found or self._choices
        lines = [self._next_step(search, progress, running), "", *raw_bytes(progress.received)]
        self._state.show("\n".join(lines))
        self._rows.show({str(at): _row(each) for at, each in enumerate(self._choices)})

    def _next_step(self, search: Search, progress: detect.Progress, running: bool) -> str:
        line = "{} {}".format(*progress.line)
        if self._by_hand:
            return "Choose the make and model, and press Enter."
        if search.trouble:
            return f"{search.trouble} Then press r."
        if running and self._asking:
            return f"Asking at {line}. This can take a minute."
        if not self._choices and not self._asking and _readable(progress):
            return f"No protocol reads these lines at {line}. Press p to point at the number."
        if running:
            again = " again: that was not readable" if progress.received else ""
            return (
                f"Press the balance's PRINT key{again}. If it has none, or it is a probe, press a "
                f"to let Soilbench ask it. Listening at {line}."
            )
        if self._choices and all(each.protocol.name.startswith("text-") for each in self._choices):
            frames = frames_of(self._choices[0].protocol, progress.received)
            read = next((each.in_words() for each in reversed(frames) if each.value), "nothing")
            return (
                f"The make is not known, and {self._choices[0].protocol.name} reads {read}. If the "
                "instrument shows that, press Enter. If not, press p to point at its number."
            )
        only_heard = any(each.mode == "listen" and each.protocol.poll for each in self._choices)
        ask = " If it sends only on PRINT, press a first: that may give a live value."
        ask *= only_heard and not self._asking and self._choices[0].protocol.quantity == "mass"
        if len(self._choices) > 1:
            return f"These makes send the same lines. Choose yours, and press Enter.{ask}"
        if self._choices:
            return f"Found it. Press Enter.{ask}"
        if self._asking:
            return "No answer. Check the cable, then press r and its PRINT key, or m to choose."
        return "Nothing readable was heard. Press a to let Soilbench ask, or r to listen again."

    def action_listen(self) -> None:
        self._asking, self._by_hand, self._choices = False, False, ()
        self._search = Search(detect.listen(self._port), after=self._search)

    async def action_ask(self) -> None:
        await self.app.push_screen(Question(f"Ask on {self._port}?", _CONSENT, "Ask", self._probe))

    def _probe(self) -> None:
        if self._by_hand:
            self._choices = ()
        first = self._choices[0].line if self._choices else detect.LINES[0]
        self._asking, self._by_hand = True, False
        self._search = Search(detect.probe(self._port, first), after=self._search)

    def action_by_hand(self) -> None:
        if self._search:
            self._search.stop()
        every = (each for models in MODELS.values() for each in models)
        self._choices = tuple(Connection("", self._port, each) for each in every)
        self._by_hand = True

    def on_option_list_option_selected(self, _: OptionList.OptionSelected) -> None:
        with self.reporting():
            self.action_choose()

    def action_choose(self) -> None:
        if self._rows.current is None or not self._choices:
            raise Refused("Nothing is found yet. Press PRINT on the balance, or a, or m.")
        chosen = self._choices[int(self._rows.current)]
        name = free_name(self.bench.instruments, chosen.protocol.quantity)
        self.app.switch_screen(InstrumentForm(replace(chosen, name=name), self._saved))

    def action_point(self) -> None:
        heard = (self._search and self._search.progress) or detect.Progress(detect.LINES[0])
        heard = heard if _readable(heard) else detect.Progress(heard.line)
        connection = Connection("", self._port, PROTOCOLS["text-balance"], *heard.line)
        watching = Search(detect.watch(self._port, heard), after=self._search)
        self.app.switch_screen(LinesPage(connection, watching, self._saved))


def _readable(progress: detect.Progress) -> bool:
    return bool(learning.numbers_in(learning.lines_in(progress.received, headless=False)))


def _row(connection: Connection) -> Content:
    protocol, (baud, framing) = connection.protocol, connection.line
    make = MAKES[protocol.name]
    return Content(f" {make:20} {protocol.name:17} {protocol.model:13} {baud:6} {framing}")

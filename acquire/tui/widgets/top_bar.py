from functools import lru_cache

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.content import Content

from acquire.bench.instruments.connected import Instruments
from acquire.bench.instruments.in_words import live_value
from acquire.tui.host import Host
from acquire.tui.tabs import KEYS
from acquire.tui.widgets.text import Text, clickable
from core.hydrometer.cues import Call
from core.text.display import span_in_words, stopwatch

_LEAST = 80, 24
_FIND = clickable(Content("Ctrl+P Find"), "app.palette")
_MORE_KEYS = (Content("  ").join([clickable(Content("F9 Settings"), "app.settings"), _FIND]), _FIND)


class TopBar(Vertical):
    """The pages, the time, the instruments, and any cue that the page itself does not show."""

    def __init__(self) -> None:
        super().__init__()
        self._tabs, self._badge = Text(id="tabs"), Text(id="badge")
        self._clock, self._operator = Text(id="clock"), Text(id="operator")
        self._instruments, self._calling = Text(id="instruments"), Text(id="calling")
        self._doubt, self._count = Text(id="doubt"), Text(id="count")
        self._sync = Text(id="sync")
        self._sync.display = False
        self._count.display, self._more = False, Text(id="more-keys")
        self._badge.display = self._calling.display = self._doubt.display = False

    def compose(self) -> ComposeResult:
        yield Horizontal(self._tabs, self._clock)
        yield Horizontal(
            *(self._instruments, self._calling, self._doubt, self._count, self._sync),
            *(self._more, self._operator, self._badge),
        )

    def show(self, app: Host, shown_run_id: str | None, last_page: bool) -> None:
        bench = app.bench
        self._tabs.show(self._too_small() or _tabs(tuple(app.tabs.items()), app.shown_mode))
        self._badge.show(app.simulation.badge if app.simulation else "")
        self._badge.display = bool(app.simulation)
        self._clock.show(f"{bench.now().utc.astimezone():%H:%M:%S}")
        recorded = app.simulation.instruments_in_words() if app.simulation else ""
        self._instruments.show(recorded or _live_values(bench.instruments))
        real = [cue for cue in app.laboratory_cues if cue.call.rings]
        own = app.cues if "bench" in app.tabs and not last_page else []
        ready = [
            c for c in own if c.call is Call.READY and len(own) > 1 and shown_run_id in bench.runs
        ]
        cue = next(
            (c for c in (*real, *own) if (c.call.rings or c in ready) and c.run.id != shown_run_id),
            None,
        )
        draws = bench.draws() if "bench" in app.tabs and not last_page else []
        draw = next((c for c in draws if c.call.rings and c.run.id != shown_run_id), None)
        calls = bool(cue or draw)
        self._calling.display, self._instruments.display = calls, not calls
        self._doubt.show(_instrument_warnings(bench.instruments, briefly=calls))
        count = app.doubt_count
        words = Content(f"F8 {count} doubt{'s' * (count > 1)}")
        self._count.show(clickable(words, "app.doubts") if count else "")
        self._count.display = bool(count)
        self._doubt.display = bool(self._doubt.plain)
        self._operator.show(bench.settings.operator[:12])
        self._operator.display = bool(self._operator.plain and not calls and not self._doubt.plain)
        self._sync.show("" if app.simulation or calls else app.sync.words)
        self._sync.set_class(bool(app.sync.trouble or app.sync.refusals), "trouble")
        self._sync.display = bool(self._sync.plain)
        self._offer_keys(not calls and not last_page and not app.switcher.away)
        if draw and not (cue and cue.call.rings):
            how = "+" if shown_run_id in bench.pipettes else "F2"
            name = draw.run.cylinder or draw.run.record.sample.name
            self._calling.show(f"Pipette {name:.12}: {draw.words} · {how} goes there")
        elif cue:
            left = stopwatch(cue.seconds) if cue.seconds else ""
            left = f"({span_in_words(cue.seconds or 0)} late)" if (cue.seconds or 0) <= -1 else left
            how = "+ goes there" if shown_run_id in bench.runs else "F2 goes there"
            which, how = ("REAL cylinder", "q leaves") if real else ("Cylinder", how)
            lines = [
                f"{which} {cue.run.cylinder}: {call} {left} · {how}"
                for call in (cue.call.value, cue.call.value.partition(":")[0])
            ]
            fits = len(lines[0]) + 2 <= self._room()
            self._calling.show(lines[0] if fits else lines[1])

    def _too_small(self) -> Content:
        width, height = self.app.size
        if width >= _LEAST[0] and height >= _LEAST[1]:
            return Content("")
        words = f"Enlarge this window: {width}x{height} is under {_LEAST[0]}x{_LEAST[1]}"
        return Content.styled(words, "bold reverse")

    def _room(self) -> int:
        """The cells that the instruments and the warnings leave."""
        others = (self._instruments, self._doubt, self._count, self._operator, self._badge)
        shown = [each for each in (*others, self._sync) if each.display]
        return self.app.size.width - sum(len(each.plain) + 2 for each in shown)

    def _offer_keys(self, wanted: bool) -> None:
        room = self._room()
        fits = [each for each in _MORE_KEYS if wanted and each.cell_length + 2 <= room]
        self._more.show(fits[0] if fits else "")
        self._more.display = bool(fits)


@lru_cache(maxsize=1)
def _tabs(modes: tuple[tuple[str, str], ...], current: str) -> Content:
    return Content("  ").join(_tab(tab, KEYS[tab], mode == current) for tab, mode in modes)


def _tab(tab: str, key: str, current: bool) -> Content:
    text = Content.styled(f"{key.upper()} {tab.title()}", "bold reverse" if current else "")
    return clickable(text, f"app.go('{tab}')")


def _live_values(instruments: Instruments) -> str:
    """Of the balance and the probe in use. One balance among several goes by its name."""
    words = []
    if balance := instruments.balance:
        several = sum(link.quantity == "mass" for link in instruments.links) > 1
        words.append(f"{balance.connection.name if several else 'Balance'} {live_value(balance)}")
    if probe := instruments.first("temperature"):
        words.append(f"Probe {live_value(probe)}")
    return "   ".join(words) or "No instruments: values are typed"


def _instrument_warnings(instruments: Instruments, *, briefly: bool) -> str:
    doubts = [(link, each) for link in instruments.links for each in instruments.doubts(link)]
    if not doubts:
        return ""
    link, doubt = min(doubts, key=lambda each: each[0] is not instruments.balance)
    more = f", {len(doubts) - 1} more (F5)" if len(doubts) > 1 else ""
    return doubt.words if briefly else f"{link.connection.name:.10}: {doubt.words}{more}"

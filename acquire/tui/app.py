"""Wiring: the pages, the tick that drives them, and the bell."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from textual import events
from textual.binding import Binding
from textual.timer import Timer

from acquire import faults
from acquire.bench.alert_command import Alerts
from acquire.bench.bell import Alarm
from acquire.bench.bench import Bench
from acquire.bench.hydrometer.probe import log_temperature
from acquire.bench.pipette import draws
from acquire.bench.stay_awake import StayAwake
from acquire.practice.simulation import Simulation
from acquire.records.backup_timer import DailyBackup
from acquire.records.sync_timer import BackgroundSync
from acquire.settings.laboratory import THEMES
from acquire.tui import tabs, uncover
from acquire.tui.base_app import BaseApp
from acquire.tui.bench_switcher import BenchSwitcher, ShownBench
from acquire.tui.hydrometer.bench_page import BenchPage
from acquire.tui.page import WIDE_CELLS, Page
from acquire.tui.sounder import Sounder
from acquire.tui.text_page import Question, TextPage
from core.clock import RealClock
from core.errors import Refused, SoilbenchError
from core.hydrometer.cues import Cue, quiet_for_s
from core.pipette.run import DrawCue

if TYPE_CHECKING:
    from acquire.bench.doubts import OpenDoubts
    from acquire.practice.demo.demo import Demo
    from acquire.practice.training.course import Course
    from acquire.tui.bench_switcher import Practice

_QUICK_TICK_S = 0.1
_QUIET_S = 0.7  # before the doubts are worked out, which would hold up the launch or the next key
_JUST_AFTER_S = 0.002


class SoilbenchApp(BaseApp):
    TITLE = "Soilbench"
    ENABLE_COMMAND_PALETTE = False
    CSS_PATH = [*sorted(Path(__file__).parent.rglob("*.tcss"))]
    HORIZONTAL_BREAKPOINTS = [(WIDE_CELLS, "-wide")]  # a class for the rest would restyle each page
    MODES = dict(tabs.PAGES)
    DEFAULT_MODE = "bench"
    BINDINGS = [
        *(Binding(key, f"go('{tab}')", priority=True) for tab, key in tabs.KEYS.items()),
        Binding("f8", "doubts", priority=True),
        Binding("f9", "settings", priority=True),
        Binding("ctrl+p", "palette", priority=True),
        Binding("ctrl+q,ctrl+c", "quit", priority=True),
    ]

    def __init__(
        self,
        bench: Bench,
        simulation: Simulation | None = None,
        course: "Course | None" = None,
        opening: "Practice | None" = None,
    ) -> None:
        """With a `course` there is only the Training tab, or only the `opening` practice."""
        self.DEFAULT_MODE = "training" if course else "bench"  # type: ignore[misc]
        super().__init__()
        self._home, self._course = bench, course
        pages = {"training": tabs.PAGES["training"]} if course else tabs.PAGES
        self.switcher = BenchSwitcher(
            self, ShownBench(bench, simulation, pages), only_practice=bool(opening)
        )
        self._opening = opening
        self.laboratory_cues: list[Cue] = []
        self.alarm, self._laboratory_alarm = Alarm(), Alarm()
        self.awake, self.sounder = StayAwake(), Sounder(self, bench.settings)
        self._open_doubts: tuple[Bench, OpenDoubts] | None = None
        self._last_key_s = time.monotonic()
        self._alerts = Alerts(bench.settings.hydrometer)
        self.cues: list[Cue] = bench.cues()
        self.notices: list[str] = []
        """Trouble that waits for a page to say it."""
        self._cautions = [*bench.settings.warnings]
        """As `notices`, for what needs a look although nothing has failed."""
        self._backup = DailyBackup(bench.journal.store.path, bench.now())
        self.sync = BackgroundSync(bench)
        self._troubles: dict[str, str] = {}
        self._next_tick: Timer | None = None
        self.follow_theme()

    @property
    def bench(self) -> Bench:
        return self.switcher.shown.bench

    @property
    def simulation(self) -> Simulation | None:
        return self.switcher.shown.simulation

    @property
    def tabs(self) -> dict[str, str]:
        return self.switcher.shown.modes

    @property
    def page(self) -> Page | None:
        top = self.screen_stack[-1] if self.screen_stack else None
        return top if isinstance(top, Page) and top.ready and top.bench is self.bench else None

    @property
    def shown_mode(self) -> str:
        visited = any(isinstance(each, BenchPage) and each.visiting for each in self.screen_stack)
        return self.tabs["bench"] if visited else self.current_mode

    @property
    def demo(self) -> "Demo | None":
        return (
            cast("Demo", self.simulation) if self.simulation and self.simulation.is_demo else None
        )

    @cached_property
    def course(self) -> "Course":
        from acquire.practice.training.attempts import folder_beside
        from acquire.practice.training.course import Course

        folder = folder_beside(self._home.journal.store.path)
        return self._course or Course(folder, self._home.settings.operator)

    @property
    def open_doubts(self) -> "OpenDoubts":
        from acquire.bench.doubts import OpenDoubts

        if not self._open_doubts or self._open_doubts[0] is not self.bench:
            self._open_doubts = self.bench, OpenDoubts(self.bench)
        return self._open_doubts[1]

    @property
    def doubt_count(self) -> int:
        known = self._open_doubts
        return len(known[1].all) if known and known[0] is self.bench else 0

    def follow_theme(self) -> None:
        self.theme = THEMES.get(self._home.settings.laboratory.theme, self.theme)

    def on_mount(self) -> None:
        faults.keep_log()  # for the drivers' threads
        self.tick()
        if self._opening:
            self.call_after_refresh(self.switcher.enter, self._opening)

    def on_unmount(self) -> None:
        self.awake.want(False)
        with self.switcher.shown.opened:
            if self.switcher.away:
                self.course.keep_unfinished(self.simulation)

    def tick(self, *, after_key: bool = False) -> None:
        """Each part is guarded alone, so that a fault in one never stops the bell."""
        writes = not self.simulation or self.simulation.writes
        if self.demo and self.page:
            self.demo.pause()  # or its quick clock would run past a stop while that is worked out
        if writes:
            with self._guarded("record"):
                self._watch_record(self.bench)
        with self._guarded("cues"):
            self.cues = self.bench.cues()
            calls: list[Cue | DrawCue] = [*self.cues]
            with self._guarded("draws"):
                calls += self.bench.draws()
            if writes and (due := self.alarm.due(calls, self.bench.now())):
                self.sounder.make(*due)
            # It comes again for as long as a cylinder waits, and must not cover a question.
            if isinstance(self.page, BenchPage) and not self.page.attending:
                self._cautions += self.bench.starts.moved
                self.bench.starts.moved = []
        if after_key:
            self._last_key_s = time.monotonic()
        elif writes and (self.is_headless or time.monotonic() - self._last_key_s > _QUIET_S):
            with self._guarded("doubts"):
                self.open_doubts.update()
        if laboratory := self.switcher.laboratory:
            with self._guarded("laboratory"):
                self._watch_laboratory(laboratory)
            if not after_key:
                with self._guarded("sync"):
                    self.notices += self.sync.start_if_due()
        if page := self.page:
            with self._guarded("page"):
                if self.simulation:
                    self.simulation.pace(self.cues, page.attending)
                page.repaint()
            if words := " ".join(dict.fromkeys(self.notices + self._cautions)):
                if page.message.has_class("good"):  # it may not have been read yet
                    words = f"{page.message.plain}\n{words}"
                page.complain(words) if self.notices else page.ask(words)
                self.notices.clear()
                self._cautions.clear()
        self._plan_tick()

    def _plan_tick(self) -> None:
        """Once a second is enough while waiting, so long as a tick lands on each cue."""
        if isinstance(self.bench.clock, RealClock):
            quick = not self.page or self.page.live
            wait_s = min(quiet_for_s(self.cues), _QUICK_TICK_S if quick else 1.0)
        else:  # its seconds are not the timer's
            wait_s = _QUICK_TICK_S
        if self._next_tick:
            self._next_tick.stop()
        self._next_tick = self.set_timer(wait_s + _JUST_AFTER_S, self.tick)

    @contextmanager
    def _guarded(self, part: str) -> Iterator[None]:
        """Trouble that comes back on every tick is told once."""
        try:
            yield
        except Exception as error:
            if repr(error) != self._troubles.get(part):
                self._troubles[part] = repr(error)
                self.notices.append(_in_words(error))
        else:
            self._troubles.pop(part, None)

    def _watch_laboratory(self, laboratory: Bench) -> None:
        cues, now, self.laboratory_cues = self.cues, laboratory.now(), []
        if laboratory is not self.bench:  # a command may have started a real test meanwhile
            with self._guarded("laboratory record"):
                self._watch_record(laboratory)
            cues = self.laboratory_cues = laboratory.cues()
            if due := self._laboratory_alarm.due(cues, now):
                self.sounder.make(*due)
        self.notices += self._alerts.send(cues, now, laboratory.draws())
        self.notices += self._backup.start_if_due(now)
        self.awake.want(laboratory.timing)

    def _watch_record(self, bench: Bench) -> None:
        bench.refresh()
        self.notices += bench.watch_clock()
        log_temperature(bench)
        draws.log_temperature(bench)

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key) and not event.is_forwarded:
            event = self.as_enter(event)
            if self._page_takes(event):
                self.tick(after_key=True)
                return
        elif isinstance(event, events.Paste) and not event.is_forwarded and self._page_takes(event):
            self.tick(after_key=True)
            return
        await super().on_event(event)

    def _page_takes(self, event: events.Key | events.Paste) -> bool:
        # Widgets handle their keys side by side, so in a burst (a scanner, a slow terminal) a
        # digit can overtake the Enter before it. Typing is therefore handled here, in order.
        if (page := self.page) is None:
            return False
        try:
            if isinstance(event, events.Paste):
                return page.take_paste("".join(event.text.strip("\r\n").splitlines()[:1]))
            if self.bench.pipettes or len(self.screen_stack) > 1:
                from acquire.tui import pipette_keys

                if pipette_keys.take_key(page, event.key):
                    return True
            if not (taken := page.take_key(event)):
                page.say_unused(event)
            return taken
        except Exception as error:
            page.complain(_in_words(error))
            return True

    async def run_action(self, *arguments: Any, **options: Any) -> bool:
        try:
            return await super().run_action(*arguments, **options)
        except Exception as error:
            self.notices.append(_in_words(error))
            return True
        finally:
            self.call_later(self.tick, after_key=True)

    async def action_go(self, tab: str) -> None:
        if tab not in self.tabs or (self.page and self.page.last):
            raise Refused("That page is not open during training or a replay. q leaves.")
        mode = self.tabs[tab]
        calling = any(cue.call.pressing or cue.call.rings for cue in self.cues)
        visits = tab == "bench" and not isinstance(self.screen, BenchPage)
        if visits and (calling or self.current_mode == mode):
            # On top of the page, so that a half-filled form is still there afterwards.
            await self.push_screen(self.switcher.shown.pages["bench"](visiting=True))
        elif tab != "bench" or self.current_mode != mode:
            await self.switch_mode(mode)
            uncover.tab_page(self, is_bench=tab == "bench")

    async def action_doubts(self) -> None:
        from acquire.tui.doubts_page import DoubtsPage

        if self.simulation and not self.simulation.writes:
            raise Refused("A replay cannot be changed, so its doubts cannot be answered.")
        await self._lay_over(DoubtsPage)

    async def action_settings(self) -> None:
        from acquire.tui.settings.page import SettingsPage
        from acquire.tui.settings.sounds_page import SoundsPage

        # In training, the settings on the bench are the scenario's.
        await self._lay_over(SoundsPage if self.switcher.away else SettingsPage)

    async def action_standards(self) -> None:
        from acquire.tui.settings.page import SettingForm

        await self.push_screen(SettingForm(self.bench, "standards"))

    async def action_sync_page(self) -> None:
        from acquire.tui.files.sync_page import SyncPage

        await self._lay_over(SyncPage)

    async def action_report(self) -> None:
        """Over the page in front, so that the user comes back to it."""
        from acquire.tui.files.page import FilesPage

        if self.page:
            await self.push_screen(FilesPage.JOBS["Report"].page(self.page))

    async def action_palette(self) -> None:
        from acquire.tui.palette import Palette

        if self.page and not self.page.last and not isinstance(self.page, Palette):
            await self.push_screen(Palette(self.page))

    async def act_on(self, tab: str, action: str, *values: str) -> None:
        """Go to a tab and do an action of its page. Whatever is half done there is kept."""
        await self.action_go(tab)
        if tab == "bench" and not isinstance(self.screen, BenchPage):
            await self.action_go(tab)
        page = self.screen if tab == "bench" else self.screen_stack[0]
        await self.run_action(f"{action}({', '.join(map(repr, values))})", page)

    async def _lay_over(self, page: type[Page]) -> None:
        if self.page and not self.page.last and not isinstance(self.screen, page):
            await self.push_screen(page())

    async def action_help(self) -> None:
        if self.page:
            await self.push_screen(TextPage("Help", self.page.help_text()))

    async def action_quit(self) -> None:
        asked = isinstance(self.screen, Question)
        if asked or not (self.switcher.away or (self.bench.timing and not self.simulation)):
            self.exit()
        elif self.switcher.away:
            from acquire.tui.training.briefing import leave_practice

            leave_practice(self, self)
        else:
            await self._ask_to_quit()

    async def _ask_to_quit(self) -> None:
        from acquire.bench.status import next_draw, whats_next

        lines = [whats_next(run, self.bench.now()) for run in self.bench.runs.values()]
        lines += [next_draw(cue, self.bench.now()) for cue in self.bench.draws_to_come()]
        lines += ["", "Tests go on while Soilbench is closed, but no bell rings."]
        await self.push_screen(Question("Quit with a test running?", lines, "Quit", self.exit))


def _in_words(error: Exception) -> str:
    return str(error) if isinstance(error, SoilbenchError) else faults.report(error)

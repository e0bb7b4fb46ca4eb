"""The Training tab: scenarios to practise, and attempts and samples to replay."""

from collections.abc import Awaitable, Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

from textual import events
from textual.app import ComposeResult
from textual.content import Content

from acquire.practice.replay import recording
from acquire.practice.replay.player import open_player
from acquire.practice.training import attempts, scenario
from acquire.practice.training.course import NEXT, START, in_a_line
from acquire.tui.bench_switcher import replaying, training
from acquire.tui.page import HELP_KEY, QUIT_KEY, Page, key
from acquire.tui.training.forms import MarksForm, OpenForm, StartForm
from acquire.tui.widgets.rows import Rows
from core.journal.samples import search

_MOST_SHOWN = 20
_COURSE, _RESUME = "Practise, in this order", "Resume an attempt"


class TrainingPage(Page):
    HELP = """A scenario is a simulated test with a known right answer. You do the work on the real
    screens, and a debrief shows what each slip cost. A replay plays an attempt, a sample or a file
    again, at any speed. Neither writes to the laboratory's record.

    Neither opens here while a real hydrometer test is running, so that no real number is typed
    into a simulated screen. Use another terminal then: soilbench train."""
    KEYS = [
        key("enter", "open", "Open", "Begin the scenario, or play the replay, under the cursor"),
        key("o", "file", "Open a file", "A scenario or a replay file, or any sample by its name"),
        key("m", "marks", "Marks as CSV", "Write every attempt's score, for a teacher"),
        HELP_KEY,
        QUIT_KEY,
    ]

    def __init__(self) -> None:
        super().__init__()
        self._rows = Rows()
        self._opens: dict[str, Callable[[], Awaitable[object]]] = {}
        self._progress: dict[str, str] = {}

    def body(self) -> ComposeResult:
        yield self._rows
        yield self.message

    def on_screen_resume(self, event: events.ScreenResume) -> None:
        with self.reporting():
            self._list()

    def _list(self) -> None:
        course = self.soilbench.course
        folder = course.folder
        found, troubles = scenario.offered(folder)
        kept, unread = attempts.kept_in(folder)
        kept.sort(key=lambda each: each.attempt.made_at, reverse=True)
        # Only to show: on a shared computer, the next trainee must still give a name.
        if kept and not course.trainee:
            course = replace(course, trainee=kept[0].attempt.trainee)
        titles = {each.name: each.title for each in found}
        progress = course.progress(found, (each.attempt for each in kept))
        paused = [each for each in kept if each.attempt.paused_at]
        ended = [each for each in kept if not each.attempt.paused_at]
        lists: dict[str, list[tuple[str, Callable[[], Awaitable[object]]]]] = {
            _COURSE: [(in_a_line(s, progress[s.name]), partial(self._start, s)) for s in found],
            _RESUME: [
                (_in_words(each, titles), partial(self._resume, each.path))
                for each in paused[:_MOST_SHOWN]
            ],
            "Replay an attempt": [
                (_in_words(each, titles), partial(self._play_file, each.path))
                for each in ended[:_MOST_SHOWN]
            ],
            "Replay a sample": [
                (
                    f"   {s.sample.name:16} {s.tests_in_words}",
                    partial(self._play_sample, s.sample.name),
                )
                for s in search(self.bench.journal, "", _MOST_SHOWN)
            ],
        }
        rows: dict[str, Content] = {}
        self._opens = {}
        for heading, lines in lists.items():
            if lines:
                whose = f"   Marks of {course.trainee}" * (heading == _COURSE and bool(kept))
                rows[heading] = Content.assemble((f" {heading}", "bold underline"), whose)
            for at, (words, opens) in enumerate(lines):
                rows[f"{heading} {at}"] = Content(f" {words}")
                self._opens[f"{heading} {at}"] = opens
        self._rows.show(rows)
        if self._rows.current not in self._opens or progress != self._progress:
            to_do = (at for at, words in enumerate(progress.values()) if words in (START, NEXT))
            self._rows.point_at(f"{_COURSE} {next(to_do, 0)}")
        self._progress = progress
        if kept and kept[0].attempt.paused_at and course.is_own(kept[0].attempt):
            self._rows.point_at(f"{_RESUME} 0")
        trouble = next(iter([*troubles, *unread]), "")
        if not self.message.has_class("good"):
            self.say(trouble or "Choose with the arrows, then Enter.", "ask" if trouble else "")

    def take_key(self, event: events.Key) -> bool:
        moved = self._rows.move(event.key)
        if moved and self._rows.current not in self._opens:
            self._rows.move("up" if event.key.endswith("up") and self._rows.highlighted else "down")
        return moved

    async def on_option_list_option_selected(self) -> None:
        with self.reporting():
            await self.action_open()

    async def action_open(self) -> None:
        if opens := self._opens.get(self._rows.current or ""):
            self.soilbench.switcher.refuse_while_testing()
            await opens()

    async def _start(self, chosen: scenario.Scenario) -> None:
        await self.app.push_screen(StartForm(self.soilbench.course, chosen))

    async def _resume(self, path: Path) -> None:
        self.soilbench.switcher.enter(training(self.soilbench.course.resume(path)))

    async def _play_file(self, path: Path) -> None:
        self.soilbench.switcher.enter(replaying(open_player(recording.read(path))))

    async def _play_sample(self, name: str) -> None:
        journal = self.bench.journal
        sample = journal.find_sample(name)
        assert sample
        self.soilbench.switcher.enter(replaying(open_player(recording.of_sample(journal, sample))))

    async def action_file(self) -> None:
        self.soilbench.switcher.refuse_while_testing()
        await self.app.push_screen(OpenForm())

    async def action_marks(self) -> None:
        await self.app.push_screen(MarksForm(lambda words: self.say(words, "good")))


def _in_words(kept: attempts.Kept, titles: Mapping[str, str]) -> str:
    made = kept.attempt
    when = f"{made.made_at.astimezone():%Y-%m-%d %H:%M}"
    score = "unfinished" if made.paused_at else f"score {made.score}"
    title = titles.get(made.scenario, made.scenario)
    return f"   {made.trainee:10.10} {title:22.22} {when} seed {made.seed}, {score}"
